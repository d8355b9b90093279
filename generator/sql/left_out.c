/* What sql.h does in a build without SQLite: it says so. */
#include "schema/facts.h"
#include "sql/sql.h"

#define NO_SQLITE                                                                                  \
    "this devian was built without SQLite: install it (on Debian: libsqlite3-dev) and build again"

void sql_run_checks(const sql_input *input) {
    for (size_t i = 0; i < input->tables->count; i++) {
        const dv_table_schema *schema = input->tables->tables[i]->schema;
        const dv_table_facts *facts = dv_facts_of_message(schema->row)->table;
        if (facts && facts->n_checks > 0)
            report_error(NULL, DV_ERROR_ARGUMENT, "the table %s has a check, but " NO_SQLITE,
                         schema->name);
    }
}

bool sql_print_query(const sql_input *input, const char *statement, bool as_json) {
    (void)input, (void)statement, (void)as_json;
    return report_error(NULL, DV_ERROR_ARGUMENT, "query needs SQLite, but " NO_SQLITE);
}
