/* Timestamps and durations to and from their JSON text, on the proleptic Gregorian calendar. */
#include "text/clock.h"

#include "text/ascii.h"
#include "text/number.h"

#define SECONDS_A_DAY 86400
#define NANOS_A_SECOND 1000000000
#define DAYS_BEFORE_1970 719162
#define FIRST_SECOND INT64_C(-62135596800) /* 0001-01-01T00:00:00Z */
#define LAST_SECOND INT64_C(253402300799)  /* 9999-12-31T23:59:59Z */
#define LONGEST_DURATION INT64_C(315576000000)

bool dv_timestamp_is_valid(dv_time time) {
    return time.seconds >= FIRST_SECOND && time.seconds <= LAST_SECOND && time.nanos >= 0 &&
           time.nanos < NANOS_A_SECOND;
}

bool dv_duration_is_valid(dv_time time) {
    if (time.seconds < -LONGEST_DURATION || time.seconds > LONGEST_DURATION ||
        time.nanos <= -NANOS_A_SECOND || time.nanos >= NANOS_A_SECOND)
        return false;
    return (time.seconds >= 0 && time.nanos >= 0) || (time.seconds <= 0 && time.nanos <= 0);
}

/* Since 0001-01-01. */
static int days_before_year(int year) {
    int past = year - 1;
    return past * 365 + past / 4 - past / 100 + past / 400;
}

/* Since January 1st; month 13 is the year's end. */
static int days_before_month(int year, int month) {
    static const int16_t days[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] + (is_leap && month > 2);
}

bool dv_days_from_date(int year, int month, int day, int64_t *days) {
    if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 ||
        day > days_before_month(year, month + 1) - days_before_month(year, month))
        return false;
    *days = days_before_year(year) + days_before_month(year, month) + day - 1 - DAYS_BEFORE_1970;
    return true;
}

/* Whether `text` starts as `pattern` does, in which 0 stands for a digit and ? for anything. */
static bool starts_like(const char *text, size_t size, const char *pattern) {
    for (size_t i = 0; pattern[i]; i++) {
        if (i == size)
            return false;
        if (pattern[i] == '0' ? !dv_is_digit(text[i]) : pattern[i] != '?' && pattern[i] != text[i])
            return false;
    }
    return true;
}

static int two_digits(const char *text) {
    return (text[0] - '0') * 10 + (text[1] - '0');
}

bool dv_parse_utc_offset(const char *text, size_t size, int32_t *seconds) {
    if (size == 1 && (text[0] == 'Z' || text[0] == 'z')) {
        *seconds = 0;
        return true;
    }
    if (size != 6 || !starts_like(text, size, "?00:00") || (text[0] != '+' && text[0] != '-'))
        return false;
    int hours = two_digits(text + 1);
    int minutes = two_digits(text + 4);
    if (hours > 23 || minutes > 59)
        return false;
    *seconds = (hours * 3600 + minutes * 60) * (text[0] == '-' ? -1 : 1);
    return true;
}

/* Takes a point and its decimals, if they are at *at. Any past the ninth must be zeros. */
static bool scan_nanos(const char *text, size_t size, size_t *at, int32_t *nanos) {
    *nanos = 0;
    if (*at == size || text[*at] != '.')
        return true;
    size_t first = ++*at;
    for (int32_t unit = NANOS_A_SECOND / 10; *at < size && dv_is_digit(text[*at]);
         ++*at, unit /= 10) {
        if (unit == 0 && text[*at] != '0')
            return false;
        *nanos += (text[*at] - '0') * unit;
    }
    return *at > first;
}

bool dv_parse_timestamp(const char *text, size_t size, dv_time *time) {
    static const char pattern[] = "0000-00-00?00:00:00";
    size_t at = sizeof pattern - 1;
    int64_t days;
    int32_t offset;
    dv_time parsed;
    if (!starts_like(text, size, pattern) || (text[10] != 'T' && text[10] != 't'))
        return false;
    int year = two_digits(text) * 100 + two_digits(text + 2);
    int hour = two_digits(text + 11);
    int minute = two_digits(text + 14);
    int second = two_digits(text + 17);
    if (hour > 23 || minute > 59 || second > 59 ||
        !dv_days_from_date(year, two_digits(text + 5), two_digits(text + 8), &days) ||
        !scan_nanos(text, size, &at, &parsed.nanos) ||
        !dv_parse_utc_offset(text + at, size - at, &offset))
        return false;
    parsed.seconds = days * SECONDS_A_DAY + (hour * 3600 + minute * 60 + second - offset);
    if (!dv_timestamp_is_valid(parsed))
        return false;
    *time = parsed;
    return true;
}

bool dv_parse_duration(const char *text, size_t size, dv_time *time) {
    bool negative = size > 0 && text[0] == '-';
    size_t first = negative ? 1 : 0;
    size_t at = first;
    dv_time parsed = {0, 0};
    for (; at < size && dv_is_digit(text[at]); at++) {
        parsed.seconds = parsed.seconds * 10 + (text[at] - '0');
        if (parsed.seconds > LONGEST_DURATION)
            return false;
    }
    if (at == first || !scan_nanos(text, size, &at, &parsed.nanos) || at + 1 != size ||
        text[at] != 's')
        return false;
    *time = negative ? (dv_time){-parsed.seconds, -parsed.nanos} : parsed;
    return true;
}

static char *write_padded(char *out, int32_t value, int width) {
    for (int i = width; i-- > 0; value /= 10)
        out[i] = (char)('0' + value % 10);
    return out + width;
}

static char *write_part(char *out, char separator, int32_t value) {
    *out = separator;
    return write_padded(out + 1, value, 2);
}

static char *write_nanos(char *out, int32_t nanos, int min_decimals) {
    int decimals = 9;
    for (; decimals >= 3 && decimals - 3 >= min_decimals && nanos % 1000 == 0; decimals -= 3)
        nanos /= 1000;
    if (decimals == 0)
        return out;
    *out = '.';
    return write_padded(out + 1, nanos, decimals);
}

/* `days` count from 0001-01-01. Year and month start from a guess that is never too late. */
static char *write_date(char *out, int days) {
    int year = days / 366 + 1;
    year += (days - days_before_year(year)) / 366;
    while (days_before_year(year + 1) <= days)
        year++;
    days -= days_before_year(year);
    int month = days / 31 + 1;
    while (month < 12 && days_before_month(year, month + 1) <= days)
        month++;
    out = write_part(write_padded(out, year, 4), '-', month);
    return write_part(out, '-', days - days_before_month(year, month) + 1);
}

char *dv_format_timestamp(char *out, dv_time time, int min_decimals) {
    int64_t elapsed = time.seconds - FIRST_SECOND;
    int32_t second = (int32_t)(elapsed % SECONDS_A_DAY);
    out = write_date(out, (int)(elapsed / SECONDS_A_DAY));
    out = write_part(out, 'T', second / 3600);
    out = write_part(out, ':', second / 60 % 60);
    out = write_part(out, ':', second % 60);
    out = write_nanos(out, time.nanos, min_decimals);
    *out = 'Z';
    return out + 1;
}

char *dv_format_duration(char *out, dv_time time, int min_decimals) {
    if (time.seconds < 0 || time.nanos < 0) {
        *out++ = '-';
        time = (dv_time){-time.seconds, -time.nanos};
    }
    out = write_nanos(dv_format_int64(out, time.seconds), time.nanos, min_decimals);
    *out = 's';
    return out + 1;
}
