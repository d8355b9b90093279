/* Timestamps and durations as designers type them. */
#include "dff/tree.h"

#include "base/error.h"
#include "message/scalar.h"
#include "text/clock.h"

#define DEFAULT_TIME_ZONE "+09:00"
#define NANOS_PER_SECOND INT64_C(1000000000)

/* Each take_ function moves `text` past what it reads. */

static bool take(dv_span *text, const char *word) {
    if (!dv_span_starts(*text, word))
        return false;
    *text = dv_span_after(*text, strlen(word));
    return true;
}

static bool take_number(dv_span *text, size_t least_digits, size_t most_digits, int64_t *number) {
    size_t count = 0;
    for (*number = 0; count < text->size && dv_is_digit(text->text[count]); count++) {
        if (count == most_digits)
            return false;
        *number = *number * 10 + (text->text[count] - '0');
    }
    *text = dv_span_after(*text, count);
    return count >= least_digits;
}

/* An optional fraction, in billionths. */
static bool take_fraction(dv_span *text, int64_t *billionths) {
    *billionths = 0;
    if (!take(text, "."))
        return true;
    size_t before = text->size;
    if (!take_number(text, 1, 9, billionths))
        return false;
    for (size_t digits = before - text->size; digits < 9; digits++)
        *billionths *= 10;
    return true;
}

/* :30:15.25, after the hours. */
static bool take_clock(dv_span *text, int64_t hours, bool needs_seconds, dv_time *time) {
    int64_t minutes = 0;
    int64_t seconds = 0;
    int64_t nanos = 0;
    if (!take(text, ":") || !take_number(text, 2, 2, &minutes))
        return false;
    if (take(text, ":") ? !take_number(text, 2, 2, &seconds) || !take_fraction(text, &nanos)
                        : needs_seconds)
        return false;
    *time = (dv_time){hours * 3600 + minutes * 60 + seconds, (int32_t)nanos};
    return minutes < 60 && seconds < 60;
}

static bool take_date(dv_span *text, int64_t date[3]) {
    if (!take_number(text, 4, 4, &date[0]))
        return false;
    const char *separator = dv_span_starts(*text, "/") ? "/" : "-";
    return take(text, separator) && take_number(text, 1, 2, &date[1]) && take(text, separator) &&
           take_number(text, 1, 2, &date[2]);
}

/* All that may follow a date. Leaves `offset` unless one is typed. */
static bool parse_time_of_day(dv_span text, dv_time *time, int32_t *offset) {
    if (!text.size)
        return true;
    dv_span rest = dv_span_trim(text);
    int64_t hours = 0;
    if ((rest.text == text.text && !take(&rest, "t")) || !take_number(&rest, 1, 2, &hours) ||
        hours > 23 || !take_clock(&rest, hours, false, time))
        return false;
    rest = dv_span_trim(rest);
    if (dv_span_is(rest, "z"))
        rest.text = "Z";
    return !rest.size || dv_parse_utc_offset(rest.text, rest.size, offset);
}

static bool parse_timestamp(const dv_builder *builder, dv_span text, dv_time *time) {
    const char *zone =
        builder->options->time_zone ? builder->options->time_zone : DEFAULT_TIME_ZONE;
    int32_t offset = 0;
    if (!dv_parse_utc_offset(zone, strlen(zone), &offset))
        return dv_fail(builder->error, DV_ERROR_ARGUMENT,
                       "the time zone %s is not an offset such as \"+09:00\"",
                       dv_quote(zone, strlen(zone)).text);
    dv_span rest = text;
    int64_t date[3] = {0};
    int64_t days = 0;
    if (!take_date(&rest, date) || !parse_time_of_day(rest, time, &offset))
        return dv_fail(builder->error, DV_ERROR_VALUE,
                       "expected a date with the year first and a 24-hour time, as in 2026-03-01 "
                       "or 2026-03-01 09:30, found %s",
                       dv_quote(text.text, text.size).text);
    if (!dv_days_from_date((int)date[0], (int)date[1], (int)date[2], &days))
        return dv_fail(builder->error, DV_ERROR_VALUE, "the day %s does not exist",
                       dv_quote(text.text, text.size).text);
    time->seconds += days * 86400 - offset;
    return true;
}

/* From the largest down, which is the order that they are typed in. */
static const struct unit {
    char name[3];
    int64_t seconds; /* over `parts` */
    int64_t parts;
} units[] = {{"d", 86400, 1}, {"h", 3600, 1},     {"m", 60, 1},         {"s", 1, 1},
             {"ms", 1, 1000}, {"us", 1, 1000000}, {"ns", 1, 1000000000}};
enum { UNIT_SECONDS = 3 };

static bool take_unit(dv_span *text, size_t *unit) {
    /* Backwards, so that ms is tried before m. */
    for (*unit = DV_COUNT(units); (*unit)-- > 0;)
        if (take(text, units[*unit].name))
            return true;
    return false;
}

static bool add_amount(dv_time *time, int64_t whole, int64_t billionths, const struct unit *unit) {
    int64_t nanos = time->nanos + whole % unit->parts * (NANOS_PER_SECOND / unit->parts) +
                    billionths * unit->seconds / unit->parts;
    time->seconds += whole * unit->seconds / unit->parts + nanos / NANOS_PER_SECOND;
    time->nanos = (int32_t)(nanos % NANOS_PER_SECOND);
    return billionths % unit->parts == 0;
}

static bool parse_unsigned_duration(dv_span text, dv_time *time) {
    size_t least_unit = 0;
    do {
        int64_t whole = 0;
        int64_t billionths = 0;
        size_t unit = UNIT_SECONDS;
        /* Thirteen digits of days still fit 64 bits as seconds. */
        if (!take_number(&text, !dv_span_starts(text, "."), 13, &whole))
            return false;
        if (!least_unit && dv_span_starts(text, ":"))
            return take_clock(&text, whole, true, time) && !text.size;
        if (!take_fraction(&text, &billionths))
            return false;
        text = dv_span_trim(text);
        bool is_bare_number = !least_unit && !text.size;
        if ((!is_bare_number && !take_unit(&text, &unit)) || unit < least_unit ||
            !add_amount(time, whole, billionths, &units[unit]))
            return false;
        least_unit = unit + 1;
        text = dv_span_trim(text);
    } while (text.size);
    return true;
}

static bool parse_duration(const dv_builder *builder, dv_span text, dv_time *time) {
    dv_span rest = text;
    bool is_negative = !take(&rest, "+") && take(&rest, "-");
    if (!parse_unsigned_duration(rest, time))
        return dv_fail(builder->error, DV_ERROR_VALUE,
                       "expected a duration, as in 90, 1.5s, 250ms, 1h30m, 2d or 00:01:30 (hours, "
                       "minutes and seconds), found %s",
                       dv_quote(text.text, text.size).text);
    if (is_negative)
        *time = (dv_time){-time->seconds, -time->nanos};
    return true;
}

bool dv_dff_convert_time(const dv_builder *builder, const dv_message *type, dv_span text,
                         void *slot) {
    dv_time time = {0, 0};
    bool ok = type->role == DV_ROLE_TIMESTAMP ? parse_timestamp(builder, text, &time)
                                              : parse_duration(builder, text, &time);
    return ok && dv_store_time(builder, type, time.seconds, time.nanos, slot);
}
