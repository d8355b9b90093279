/* A workbook's zip archive, and the relationships that lead from one of its parts to others. */
#ifndef DV_SHEET_PACKAGE_H
#define DV_SHEET_PACKAGE_H

#include "sheet/xlsx/xml.h"

/* So much XML is read in a fraction of a second. */
enum { QUICK_BYTES = 32 << 20 };

typedef struct xlsx_package {
    dv_options limits;
    dv_arena arena;
    zip_t *archive;
} xlsx_package;

typedef enum role {
    ROLE_WORKBOOK,
    ROLE_SHEET,
    ROLE_STRINGS,
    ROLE_STYLES,
    ROLE_TABLE,
    ROLE_OTHER
} role;

typedef struct relationship {
    const char *id;
    role role;
    const char *target; /* from the package's root */
} relationship;

/* The state of opening a workbook. Its functions fill `error` when they fail. */
typedef struct package_reader {
    xlsx_package *package;
    dv_error *error;
    dv_span folder;           /* of the part whose relationships these are, with its slash */
    dv_buffer relationships;  /* sorted by id */
    bool wants_tables_only;   /* a worksheet has a relationship for each of its links too */
    size_t n_relationships;   /* of all parts so far */
    zip_uint64_t sheet_bytes; /* of the parts that were counted for each use */
} package_reader;

/* A copy in the package's arena, or NULL. */
char *package_copy_text(const package_reader *reader, dv_span text);

/* Counts a part against the limit. */
bool package_add_size(const package_reader *reader, zip_uint64_t index, zip_uint64_t *total);

/* A part's index, or -1. */
zip_int64_t package_locate(zip_t *archive, const char *name);

/* The same, but a missing part is an error. */
zip_int64_t package_require(const package_reader *reader, const char *name);

/* These give NULL on failure, and for the index -1. */
sheet_part *package_open_index(const xlsx_package *package, zip_int64_t index, dv_error *error);

sheet_part *package_open_part(const package_reader *reader, const char *name);

/* A part that many sheets may name, and so is counted against the limit each time. */
sheet_part *package_open_counted(package_reader *reader, zip_int64_t index);

/* Those of the part `owner`, or of the package for "". */
bool package_read_relationships(package_reader *reader, const char *owner, bool is_required);

/* The part that has that role, else the one of the usual name, else NULL. */
const char *package_find_role(const package_reader *reader, role wanted, const char *usual);

/* Opens the archive, and checks its size. The package then needs closing, after a failure too. */
bool package_open(package_reader *reader, dv_span bytes);

/* Of the relationships that were read last; NULL if none has that id. */
const relationship *package_find_id(const package_reader *reader, const char *id);

void package_close(xlsx_package *package);

#endif
