/* Which types each cell fits, and the narrowest that all of a column's cells fit. */
#include "draft/infer/cell_types.h"

#include "draft/infer/words.h"

enum {
    FITS_INT = 1 << 0,
    FITS_LONG = 1 << 1,
    FITS_ULONG = 1 << 2,
    FITS_DOUBLE = 1 << 3,
    FITS_BOOL = 1 << 4,
    FITS_TEXT = 1 << 5,
    FITS_WHOLE = FITS_INT | FITS_LONG | FITS_ULONG,
    FITS_NUMBER = FITS_WHOLE | FITS_DOUBLE,

    /* These only give doubts. */
    LIKE_NUMBER = 1 << 6,
    LIKE_DATE = 1 << 7,
    LIKE_LIST = 1 << 8,
    LIKE_AMOUNT = 1 << 9 /* $5, 5% or 1 500 */
};

enum { LONGEST_NUMBER = 64 };

typedef struct number_parts {
    bool is_negative;
    dv_span whole;
    bool has_point;
    dv_span fraction;
    dv_span exponent; /* with its e */
} number_parts;

bool is_unset_mark(dv_span text) {
    return text.size == 1 ? text.text[0] == '-' || text.text[0] == '~' : dv_span_is(text, "null");
}

static dv_span take_digits(dv_span *rest) {
    dv_span digits = {rest->text, 0};
    while (digits.size < rest->size && dv_is_digit(rest->text[digits.size]))
        digits.size++;
    *rest = dv_span_after(*rest, digits.size);
    return digits;
}

static bool take(dv_span *rest, char character) {
    bool is_there = rest->size && rest->text[0] == character;
    *rest = dv_span_after(*rest, is_there);
    return is_there;
}

static bool split_number(dv_span rest, bool has_decimal_comma, number_parts *parts) {
    parts->is_negative = take(&rest, '-');
    parts->whole = take_digits(&rest);
    parts->has_point = take(&rest, '.') || (has_decimal_comma && take(&rest, ','));
    parts->fraction = take_digits(&rest);
    parts->exponent = rest;
    if (take(&rest, 'e') || take(&rest, 'E')) {
        /* 12E3 is more likely a code than 12000. */
        bool has_sign = take(&rest, '-') || take(&rest, '+');
        if (!take_digits(&rest).size || !(has_sign || parts->has_point))
            return false;
    }
    return !rest.size && (parts->has_point ? parts->fraction.size : parts->whole.size);
}

static unsigned whole_number_fits(const number_parts *parts) {
    dv_integer number;
    if (dv_parse_integer(parts->whole.text, parts->whole.size, &number) != DV_NUMBER_OK ||
        (parts->is_negative && number.magnitude == 0))
        return 0;
    uint64_t size = number.magnitude - parts->is_negative;
    return (size <= INT32_MAX ? FITS_INT : 0U) | (size <= INT64_MAX ? FITS_LONG : 0U) |
           (parts->is_negative ? 0U : FITS_ULONG) |
           (number.magnitude <= DV_MAX_SAFE_INTEGER ? FITS_DOUBLE : 0U);
}

/* Leaves only the digits before the exponent, without the zeros at both ends. */
static void keep_significant_digits(char *number) {
    size_t size = 0;
    for (const char *at = number; *at && dv_to_lower(*at) != 'e'; at++)
        if (dv_is_digit(*at) && (size || *at != '0'))
            number[size++] = *at;
    while (size && number[size - 1] == '0')
        size--;
    number[size] = '\0';
}

/* Whether a double gives the same digits back. */
static bool is_exact_double(dv_span text, const number_parts *parts) {
    if (!parts->exponent.size && parts->whole.size + parts->fraction.size <= DBL_DIG)
        return true;
    if (text.size > LONGEST_NUMBER)
        return false;
    char typed[LONGEST_NUMBER + 1] = {0};
    memcpy(typed, text.text, text.size);
    if (parts->has_point)
        typed[parts->fraction.text - 1 - text.text] = '.';
    double value = 0;
    if (dv_parse_double(typed, text.size, &value) != DV_NUMBER_OK)
        return false;
    char written[DV_NUMBER_ROOM + 1];
    *dv_format_double(written, value) = '\0';
    keep_significant_digits(typed);
    keep_significant_digits(written);
    return strcmp(typed, written) == 0;
}

static unsigned number_fits(const sheet_cell *cell, dv_span text, const number_parts *parts) {
    if ((parts->whole.size > 1 && parts->whole.text[0] == '0') ||
        cell->flags & (SHEET_CELL_POINT_MAY_GROUP | SHEET_CELL_COMMA_MAY_GROUP))
        return 0;
    if (!parts->has_point && !parts->exponent.size)
        return whole_number_fits(parts);
    return is_exact_double(text, parts) ? FITS_DOUBLE : 0;
}

/* A workbook holds a double, and rounds large numbers. */
static unsigned number_cell_fits(const sheet_cell *cell, unsigned as_text) {
    double value = 0;
    if (cell->size > DBL_DIG || !(as_text & FITS_WHOLE))
        (void)dv_parse_double(cell->text, cell->size, &value);
    if ((value < 0 ? -value : value) > (double)DV_MAX_SAFE_INTEGER)
        return LIKE_NUMBER | FITS_DOUBLE;
    return LIKE_NUMBER | FITS_DOUBLE | (cell->flags & SHEET_CELL_PERCENT ? 0 : as_text) |
           (cell->flags & SHEET_CELL_GROUPED ? 0U : FITS_TEXT);
}

static unsigned text_likeness(dv_span text) {
    dv_span rest = text;
    if (take_digits(&rest).size == 4 && (take(&rest, '-') || take(&rest, '/')) &&
        take_digits(&rest).size == 2 && (take(&rest, '-') || take(&rest, '/')))
        return LIKE_DATE;
    bool is_numbers = strspn(text.text, "0123456789-., ") >= text.size;
    if (is_numbers)
        return LIKE_LIST | LIKE_AMOUNT;
    if (text.text[0] == '[' && sheet_span_ends(text, "]"))
        return LIKE_LIST;
    if (strspn(text.text, "0123456789-., +%$€£¥₩\xC2\xA0") >= text.size &&
        strpbrk(text.text, "0123456789"))
        return LIKE_AMOUNT;
    return dv_span_is(text, "true") || dv_span_is(text, "false") ? FITS_BOOL : 0;
}

static void keep_example(example_cell *example, const char *sheet, const sheet_cell *cell,
                         dv_span text) {
    if (!example->text)
        *example =
            (example_cell){alloc_string(dv_quote(text.text, text.size).text), sheet, cell->place};
}

/* 1.10 beside 2.50 is a number in a fixed format. Beside 1.9 it may be a version. */
static void note_decimals(type_evidence *evidence, const char *sheet, const sheet_cell *cell,
                          dv_span text, const number_parts *parts) {
    if (!parts->has_point || parts->exponent.size)
        return;
    evidence->has_other_decimals |=
        evidence->decimals && evidence->decimals != parts->fraction.size;
    evidence->decimals = parts->fraction.size;
    bool is_below_one = !parts->whole.size || parts->whole.text[0] == '0';
    if (parts->fraction.size > 1 && !is_below_one && !dv_span_is(parts->fraction, "00") &&
        sheet_span_ends(text, "0"))
        keep_example(&evidence->first_end_zero, sheet, cell, text);
}

void evidence_add(type_evidence *evidence, const char *sheet, const sheet_cell *cell,
                  dv_span text) {
    if (is_unset_mark(text)) {
        keep_example(&evidence->first_unset, sheet, cell, text);
        return;
    }
    unsigned fits = 0;
    number_parts parts;
    if (cell->kind == SHEET_CELL_DATE) {
        evidence->n_dates++;
    } else if (cell->kind == SHEET_CELL_TIME) {
        evidence->n_times++;
    } else if (split_number(text, cell->flags & SHEET_CELL_DECIMAL_COMMA, &parts)) {
        fits = number_fits(cell, text, &parts);
        fits = cell->kind == SHEET_CELL_NUMBER ? number_cell_fits(cell, fits)
                                               : fits | LIKE_NUMBER | LIKE_LIST | FITS_TEXT;
        note_decimals(evidence, sheet, cell, text, &parts);
        if (cell->flags & SHEET_CELL_LEADING_ZEROS)
            keep_example(&evidence->first_padded, sheet, cell, text);
    } else {
        fits = text_likeness(text) | FITS_TEXT;
        evidence->has_comma |= fits & LIKE_LIST && memchr(text.text, ',', text.size);
    }
    fits |= fits & LIKE_NUMBER ? LIKE_AMOUNT : 0U;
    evidence->misfits |= ~fits;
    evidence->n_values++;
    evidence->n_like_numbers += (fits & LIKE_NUMBER) != 0;
    if (!(fits & FITS_NUMBER))
        keep_example(&evidence->first_text, sheet, cell, text);
}

static bool all_fit(const type_evidence *evidence, unsigned bit) {
    return !(evidence->misfits & bit);
}

bool evidence_fits_text(const type_evidence *evidence) {
    return all_fit(evidence, FITS_TEXT);
}

static const char *describe(example_cell example) {
    return alloc_format("%s!%s holds %s", example.sheet, sheet_address_of(example.place).text,
                        example.text);
}

static const char *doubt_text(const type_evidence *evidence) {
    if (evidence->n_values == 0)
        return "No cell has a value, so text is only a guess.";
    if (all_fit(evidence, LIKE_NUMBER) && !evidence->first_text.text)
        return "It is text, since no one type of number holds all its cells exactly.";
    if (all_fit(evidence, LIKE_NUMBER))
        return alloc_format("It is text, since %s, which a number would change.",
                            describe(evidence->first_text));
    if (all_fit(evidence, LIKE_DATE))
        return "It is text, but looks like dates. For those, make it a google.protobuf.Timestamp "
               "and import google/protobuf/timestamp.proto.";
    if (all_fit(evidence, LIKE_LIST) && evidence->has_comma)
        return "It is text, but looks like lists, or numbers with commas. For lists, make it "
               "repeated.";
    if (all_fit(evidence, LIKE_AMOUNT))
        return alloc_format(
            "It is text, since %s. For numbers, type them without units and separators.",
            describe(evidence->first_text));
    if (evidence->n_like_numbers * 2 > evidence->n_values)
        return alloc_format("It is text, though most cells are numbers, since %s.",
                            describe(evidence->first_text));
    return NULL;
}

static bool is_version(const char *name) {
    text_list words = split_words(name);
    return list_has(&words, "version") || list_has(&words, "ver") || list_has(&words, "patch");
}

static sheet_base narrowest_type(const type_evidence *evidence) {
    static const struct {
        unsigned bit;
        sheet_base base;
    } types[] = {{FITS_BOOL, SHEET_TYPE_BOOL},
                 {FITS_INT, SHEET_TYPE_INT},
                 {FITS_LONG, SHEET_TYPE_LONG},
                 {FITS_ULONG, SHEET_TYPE_ULONG},
                 {FITS_DOUBLE, SHEET_TYPE_DOUBLE}};
    if (evidence->n_values == 0)
        return SHEET_TYPE_TEXT;
    if (evidence->n_dates * 2 >= evidence->n_values)
        return SHEET_TYPE_TIMESTAMP;
    if (evidence->n_times * 2 >= evidence->n_values)
        return SHEET_TYPE_DURATION;
    for (size_t i = 0; i < DV_COUNT(types); i++)
        if (all_fit(evidence, types[i].bit))
            return types[i].base;
    return SHEET_TYPE_TEXT;
}

static const char *explain_misfit(const type_evidence *evidence, sheet_base base) {
    if (base == SHEET_TYPE_TIMESTAMP || base == SHEET_TYPE_DURATION)
        return base == SHEET_TYPE_TIMESTAMP ? "the column has date cells"
                                            : "the column has time cells";
    if (base != SHEET_TYPE_TEXT || evidence_fits_text(evidence))
        return NULL;
    return evidence->first_text.text
               ? alloc_format("the column is text, since %s", describe(evidence->first_text))
               : "the column is text, since no one type of number holds all its cells";
}

inferred_type evidence_type(const type_evidence *evidence, const char *name) {
    sheet_base base = narrowest_type(evidence);
    if (base == SHEET_TYPE_TEXT)
        return (inferred_type){base, doubt_text(evidence), explain_misfit(evidence, base)};
    if (base == SHEET_TYPE_DOUBLE && evidence_fits_text(evidence)) {
        if (is_version(name))
            return (inferred_type){.base = SHEET_TYPE_TEXT};
        if (evidence->first_end_zero.text && evidence->has_other_decimals)
            return (inferred_type){
                .base = SHEET_TYPE_TEXT,
                .doubt = alloc_format("It is text, since %s, and a double would drop the last 0. "
                                      "If that does no harm, make it a double.",
                                      describe(evidence->first_end_zero))};
    }
    inferred_type type = {.base = base, .misfit_cause = explain_misfit(evidence, base)};
    if (evidence->first_unset.text)
        type.doubt = alloc_format("%s, which is read as no value. To keep it, make this a string.",
                                  describe(evidence->first_unset));
    else if (evidence->first_padded.text)
        type.doubt =
            alloc_format("%s, and the zeros that its format shows before that are dropped. To keep "
                         "them, format the cells as Text, type them again, and make this a string.",
                         describe(evidence->first_padded));
    return type;
}
