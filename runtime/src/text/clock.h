/* Timestamps and durations to and from their JSON text. */
#ifndef DV_TEXT_CLOCK_H
#define DV_TEXT_CLOCK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The room that any dv_format_ function here may write over. */
#define DV_TIME_ROOM 64

typedef struct dv_time {
    int64_t seconds;
    int32_t nanos;
} dv_time;

/* Years 1 to 9999, and durations up to 10,000 years with both parts of one sign. */
bool dv_timestamp_is_valid(dv_time time);
bool dv_duration_is_valid(dv_time time);

/* Days since 1970-01-01. False if there is no such date in the years 1 to 9999. */
bool dv_days_from_date(int year, int month, int day, int64_t *days);

/* "Z", or "+09:00", to seconds east of UTC. */
bool dv_parse_utc_offset(const char *text, size_t size, int32_t *seconds);

/* RFC 3339 with any offset, and "-1.5s". False if malformed or not valid. */
bool dv_parse_timestamp(const char *text, size_t size, dv_time *time);
bool dv_parse_duration(const char *text, size_t size, dv_time *time);

/* Each takes a valid time, writes 0, 3, 6 or 9 decimals but at least `min_decimals`, writes no
 * terminator, and returns the end of its text. */
char *dv_format_timestamp(char *out, dv_time time, int min_decimals);
char *dv_format_duration(char *out, dv_time time, int min_decimals);

#endif
