/* The steps from sheets to an inferred schema, in order. */
#include "draft/infer/infer.h"

#include "draft/draft.h"
#include "draft/infer/inferred.h"
#include "draft/infer/words.h"
#include "import/layout/split_sheets.h"
#include "import/strings/detection.h"

#include <jansson.h>

enum { MOST_RENAMES = 3 };

static inferred_tables gather_tables(sheet_list *sheets) {
    inferred_tables all = {0};
    for (size_t i = 0, n_parts = 0; i < sheets->count; i += n_parts) {
        n_parts = sheet_list_parts(sheets, i);
        input_sheet *first = &sheets->sheets[i];
        bool can_infer = true;
        for (size_t part = 0; part < n_parts; part++)
            can_infer &= needs_draft(&first[part]);
        if (can_infer)
            *PUSH(all.tables, all.count) = (inferred_table){
                .sheet_name = first->table_name, .parts = first, .n_parts = n_parts};
    }
    return all;
}

static bool is_taken(const inferred_tables *all, const char *name) {
    const char *loose = loose_name(name);
    for (size_t i = 0; i < all->count; i++)
        if (same_text(loose_name(all->tables[i].parts->table_name), loose))
            return true;
    return false;
}

static void rename_table(const inferred_tables *all, inferred_table *table, const char *wanted) {
    table->parts->table_name = "";
    const char *name = wanted;
    for (size_t number = 2; is_taken(all, name); number++)
        name = alloc_format("%s%zu", wanted, number);
    for (size_t part = 0; part < table->n_parts; part++)
        table->parts[part].table_name = name;
}

/* Some names collide only in the generated code: Item_New with the function TB_Item_New. The
 * schema's own checks know them all. False if no error is at a table's name. */
static bool rename_refused(const inferred_tables *all, const char *errors) {
    bool has_renamed = false;
    for (size_t i = 0; i < all->count; i++) {
        inferred_table *table = &all->tables[i];
        if (!strstr(errors, alloc_format(DRAFT_NAME ":%zu:", table->line)))
            continue;
        const char *name = table->parts->table_name;
        const char *joined = pascal_case(name);
        rename_table(all, table,
                     strchr(name, '_') && is_identifier(joined) ? joined
                                                                : alloc_format("%sTable", name));
        table->holds_texts = false; /* only a message can name another sheet */
        has_renamed = true;
    }
    return has_renamed;
}

/* An export finds each header by its schema, and must find the same one. A first row of data such
 * as "text, string, x" reads as types then. */
static void check_header(const input_sheet *sheet, const dv_table_schema *schema) {
    input_sheet declared = *sheet;
    declared.declared_row = schema->row;
    declared.reported_cells = NULL;
    sheet_table *rows = input_sheet_open_rows(&declared);
    const sheet_header *header = rows ? sheet_table_header(rows) : &sheet->header;
    if (header->names_row != sheet->header.names_row ||
        header->has_types != sheet->header.has_types)
        cell_error(&declared, (sheet_cell){.place.row = sheet->header.names_row}, DV_ERROR_FORMAT,
                   "it is not clear where the header ends and the data starts: start title rows "
                   "with #, and do not start the data with a row that reads like types");
    sheet_table_close(rows);
    json_decref(declared.reported_cells);
}

static void check_headers(const inferred_tables *all, const dv_schema_set *set,
                          const char *domain) {
    for (const inferred_table *table = all->tables; table < DV_END(all->tables, all->count);
         table++)
        for (size_t part = 0; table->n_keys && part < table->n_parts; part++)
            check_header(&table->parts[part], catalog_get(set, domain, table->parts->table_name));
}

/* Loads the text too, to be sure that the plugin will accept it. */
static dv_buffer write_schema(const draft_request *request, const inferred_tables *all) {
    for (size_t round = 0;; round++) {
        memory_proto draft = {.name = DRAFT_NAME};
        write_inferred(&draft, request, all);
        dv_schema_set *set = catalog_load_silently(request->options, &draft);
        bool is_refused = set->errors != NULL;
        bool tries_again = is_refused && round < MOST_RENAMES && report_error_count() == 0 &&
                           rename_refused(all, set->errors);
        if (!is_refused && all->count)
            check_headers(all, set, request->options->domain);
        dv_schema_set_free(set);
        if (is_refused && !tries_again)
            dv_schema_set_free(catalog_load(request->options, &draft));
        if (!tries_again)
            return draft.text;
        dv_buffer_free(&draft.text);
    }
}

static void doubt_header(inferred_table *table) {
    const input_sheet *sheet = table->parts;
    for (size_t i = 0; i < sheet->header.n_columns; i++) {
        const char *name = sheet->columns[i].name;
        if (dv_parse_double(name, strlen(name), &(double){0}) == DV_NUMBER_OK) {
            list_add(&table->doubts,
                     alloc_format("A column is named %s. If that row is data, put a row of names "
                                  "above it and start again.",
                                  name));
            return;
        }
    }
}

/* Whether an export would accept it as a string table: text columns, and unique ids. */
static bool can_hold_texts(const inferred_table *table) {
    bool fits =
        table->n_keys == 1 && table->key == table->root->children[0] && !table->key->has_loose_hash;
    for (size_t i = 0; i < table->n_parts; i++)
        fits &= looks_like_string_sheet(&table->parts[i], false);
    for (size_t i = 0; i < table->root->n_children; i++) {
        const inferred_field *field = table->root->children[i];
        fits &= field->shape == DV_SHAPE_SINGLE && !field->n_children &&
                field->type.base == SHEET_TYPE_TEXT &&
                dv_check_language_name(field->name, &(dv_error){0});
    }
    return fits && same_text(table->sheet_name, table->parts->table_name);
}

static void find_texts(inferred_table *table) {
    if (!table->n_keys || !looks_like_string_sheet(table->parts, false))
        return;
    table->holds_texts = can_hold_texts(table);
    list_add(&table->doubts,
             table->holds_texts
                 ? "It looks like translated text, so each column after the description is taken "
                   "as a language. If it is an ordinary table, write a message for it."
                 : alloc_format("It looks like translated text, but not all its ids and columns "
                                "fit that. To load one language at a time, correct them and "
                                "replace this message with option (devian.file).strings = \"%s\";",
                                table->parts->table_name));
}

static void doubt_type(inferred_field *field, const char *time_zone) {
    if (field->type.doubt)
        list_add(&field->doubts, field->type.doubt);
    if (field->evidence.n_dates && !field->is_declared && !time_zone)
        list_add(&field->doubts, "Its dates are read in the time zone " DEFAULT_TIME_ZONE
                                 ". For another, set (devian.file).timezone.");
}

static void infer_tables(const inferred_tables *all, const char *time_zone) {
    inferred_table *end = all->tables + all->count;
    for (inferred_table *table = all->tables; table < end; table++) {
        name_for_refs(table);
        const char *name =
            identifier_from(table->sheet_name, "Table", (size_t)(table - all->tables) + 1);
        if (!same_text(name, table->sheet_name))
            rename_table(all, table, name);
    }
    for (inferred_table *table = all->tables; table < end && !report_is_full(); table++) {
        survey_table(all, table);
        doubt_header(table);
        find_key(table);
        find_texts(table);
        if (table->n_keys)
            report_faults(table);
    }
    for (inferred_table *table = all->tables; table < end && !report_error_count(); table++) {
        find_refs(all, table);
        for (size_t i = 0; i < table->n_fields && record_count(table) > 0; i++)
            doubt_type(table->fields[i], time_zone);
    }
}

static size_t report_doubts(const inferred_table *table) {
    report_place place = cell_place(table->parts, NULL);
    size_t count = table->doubts.count;
    for (size_t i = 0; i < table->doubts.count; i++)
        report_log(&place, "%s", table->doubts.items[i]);
    if (!same_text(table->sheet_name, table->parts->table_name))
        report_log(&place, "The table is named %s, since C cannot use the sheet's name.",
                   table->parts->table_name);
    for (size_t i = 0; !table->holds_texts && i < table->n_fields; i++) {
        const inferred_field *field = table->fields[i];
        place = cell_place(field->sheet, NULL);
        place.cell = header_cell(field->sheet, field->column, SHEET_NAMES_ROW).place;
        for (size_t k = 0; k < field->doubts.count; k++)
            report_log(&place, "%s: %s", field->name, field->doubts.items[k]);
        count += field->doubts.count;
    }
    return count;
}

static void sum_up(const sheet_list *sheets, const inferred_tables *all, inferred_schema *result) {
    text_list needed = {0};
    for (size_t i = 0; i < sheets->count; i++)
        if (sheets->sheets[i].table)
            list_add(&needed, sheets->sheets[i].path);
    const inferred_table *end = all->tables + all->count;
    for (const inferred_table *table = all->tables; table < end; table++) {
        if (!table->n_keys)
            continue;
        for (size_t part = 0; part < table->n_parts; part++)
            list_add(&needed, table->parts[part].path);
        result->n_tables++;
        result->n_rows += record_count(table);
        result->n_doubts += report_doubts(table);
    }
    for (const inferred_table *table = all->tables; table < end; table++) {
        for (size_t part = 0; !table->n_keys && part < table->n_parts; part++) {
            report_place place = cell_place(&table->parts[part], NULL);
            bool is_left_out = !list_has(&needed, place.file);
            report_warning(&place,
                           "found no key, so this sheet is left out. %s To export it, give it a "
                           "key in the .proto%s",
                           table->doubts.items[table->doubts.count - 1],
                           is_left_out ? ", and add its file to devian.json" : "");
            if (is_left_out)
                list_add(&result->left_out, place.file);
        }
    }
}

inferred_schema infer_schema(const import_options *options, const text_list *files) {
    inferred_schema result = {0};
    import_options inferring = *options;
    inferring.infers_schemas = true;
    dv_schema_set *set = catalog_load(&inferring, NULL);
    if (!set)
        return result;
    sheet_list sheets = sheet_list_open(&inferring, files, set);
    inferred_tables all = gather_tables(&sheets);
    if (all.count)
        infer_tables(&all, options->runtime.time_zone);
    if (report_error_count() == 0)
        result.text = write_schema(
            &(draft_request){.options = &inferring, .set = set, .sheets = &sheets}, &all);
    if (all.count && report_error_count() == 0)
        sum_up(&sheets, &all, &result);
    for (size_t i = 0; i < all.count; i++)
        free_values(&all.tables[i]);
    sheet_list_close(&sheets);
    dv_schema_set_free(set);
    return result;
}
