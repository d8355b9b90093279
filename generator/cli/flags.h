/* The table of flags. It does not know where a value comes from. */
#ifndef DV_CLI_FLAGS_H
#define DV_CLI_FLAGS_H

#include "cli/arguments.h"

/* The type of a flag's member. */
typedef enum flag_kind {
    FLAG_SWITCH, /* bool */
    FLAG_TEXT,   /* const char * */
    FLAG_LIST,   /* text_list */
    FLAG_NUMBER, /* unsigned, from 1 */
    FLAG_COUNT,  /* size_t, from 0 */
    FLAG_BYTES   /* size_t, from 1, with K, M or G */
} flag_kind;

typedef struct flag_info {
    const char *name;
    const char *alias;
    const char *value_name; /* in the help; FILE and DIR are paths */
    flag_kind kind;
    unsigned groups;  /* flag_group: a subcommand takes the flag if it has all of these */
    size_t offset;    /* of its member in command_args */
    const char *help; /* NULL for one that only devian.json has */
} flag_info;

extern const flag_info all_flags[];
extern const size_t n_flags;

/* By "--output" or "-o"; NULL if there is none. */
const flag_info *flag_find(const char *name);

bool flag_applies(const flag_info *flag, const subcommand *command);
bool flag_takes_path(const flag_info *flag);

/* Its key in devian.json; NULL if it has no meaning there. */
const char *flag_key(const flag_info *flag);

/* Whether exports that differ only in such flags can share one reading of the sheets. */
bool flag_is_about_output(const flag_info *flag);

/* Whether it cannot differ between the exports of one run. */
bool flag_is_for_whole_run(const flag_info *flag);

/* Stores a value, which must outlive `args`; it is NULL for a switch. Returns what is wrong with
 * it, starting with the flag's name, or NULL. */
const char *flag_set(command_args *args, const flag_info *flag, const char *value);

#endif
