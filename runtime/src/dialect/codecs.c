/* Baboon's foreign values and map keys: the caller's codec turns one JSON value into another, and
 * what it gives is parsed before it is used. */
#include "dialect/dialects.h"
#include "message/scalar.h"

typedef struct dv_codec_result {
    const char *name;
    bool is_encoding;
    bool is_key;
    const dv_options *options;
    dv_error *error;
    bool has_failed;
    dv_json_tree tree; /* its root is NULL until the codec gives a value */
} codec_call;

static bool refuse(codec_call *call, dv_error_code code, const char *what, const char *detail) {
    call->has_failed = true;
    if (code == DV_ERROR_MEMORY)
        return dv_fail_memory(call->error);
    return dv_fail(call->error, code, "the codec %s %s%s",
                   dv_quote(call->name, strlen(call->name)).text, what, detail);
}

static bool refuse_result(codec_call *call, const dv_error *fault) {
    return refuse(call, fault->code == DV_ERROR_SYNTAX ? DV_ERROR_VALUE : fault->code,
                  "gave a bad value: ", fault->reason);
}

bool dv_codec_fail(dv_codec_result *result, const char *reason) {
    return refuse(result, DV_ERROR_VALUE,
                  "refused the value: ", reason ? reason : "no reason given");
}

bool dv_codec_json(dv_codec_result *result, const char *json, size_t size) {
    dv_error fault;
    json_decref(result->tree.root);
    result->tree.root = NULL;
    size_t limit = result->options->max_row_bytes;
    if (!(size <= limit || dv_fail_row_size(&fault, limit)) ||
        !dv_json_parse_value(&result->tree, json ? json : "", json ? size : 0, result->options, 0,
                             &fault))
        return refuse_result(result, &fault);
    if (result->tree.bad_string.code != DV_OK)
        return refuse_result(result, &result->tree.bad_string);
    dv_json_type type = dv_json_view(result->tree.root).type;
    if (type == DV_JSON_NULL)
        return refuse(result, DV_ERROR_VALUE, "gave null, which means an unset field", "");
    if (result->is_key && (type == DV_JSON_ARRAY || type == DV_JSON_OBJECT))
        return refuse(result, DV_ERROR_VALUE, "gave an array or an object for a map's key", "");
    return true;
}

bool dv_codec_string(dv_codec_result *result, const char *text, size_t size) {
    dv_buffer json = dv_buffer_make(&result->options->allocator);
    bool ok = dv_json_append_string(&json, text ? text : "", text ? size : 0)
                  ? dv_codec_json(result, json.data, json.size)
                  : refuse(result, DV_ERROR_MEMORY, "", "");
    dv_buffer_free(&json);
    return ok;
}

static const dv_codec *find_codec(const dv_options *options, const char *name) {
    for (size_t i = 0; i < options->n_codecs; i++) {
        if (options->codecs[i].name && strcmp(options->codecs[i].name, name) == 0)
            return &options->codecs[i];
    }
    return NULL;
}

/* On success, `value` becomes the result. Either way the caller releases call->tree.root. */
static bool run_codec(codec_call *call, dv_json_value *value) {
    const dv_codec *codec = find_codec(call->options, call->name);
    if (!codec)
        return refuse(call, DV_ERROR_ARGUMENT, "is not registered",
                      "; in a C program, add it to dv_options.codecs");
    dv_codec_function *function = call->is_encoding ? codec->encode : codec->decode;
    if (!function)
        return refuse(call, DV_ERROR_ARGUMENT, "has no function to ",
                      call->is_encoding ? "encode" : "decode");
    dv_buffer json = dv_buffer_make(&call->options->allocator);
    dv_codec_value given = {true, value->text, value->size};
    if (value->type != DV_JSON_STRING) {
        if (!dv_json_append_value(&json, *value))
            refuse(call, DV_ERROR_MEMORY, "", "");
        given = (dv_codec_value){false, json.data, json.size};
    }
    bool ok = !call->has_failed && function(codec->context, given, call);
    dv_buffer_free(&json);
    if (call->has_failed)
        return false;
    if (!ok || !call->tree.root)
        return refuse(call, DV_ERROR_VALUE, "gave no value for ",
                      dv_quote(value->text, value->size).text);
    *value = dv_json_view(call->tree.root);
    if (call->is_key)
        value->type = DV_JSON_STRING;
    return true;
}

/* Appends the foreign form of the JSON in `own`. */
static bool encode(codec_call *call, const char *own, size_t size, dv_buffer *out) {
    dv_json_tree tree;
    if (!dv_json_parse_value(&tree, own, size, call->options, 0, call->error))
        return false;
    dv_json_value value = dv_json_view(tree.root);
    bool ok = run_codec(call, &value) &&
              (dv_json_append_value(out, value) || dv_fail_memory(call->error));
    json_decref(call->tree.root);
    json_decref(tree.root);
    return ok;
}

/* Replaces the text from `start` to `at`. Apart, so that recursion does not hold its trees. */
static DV_NOINLINE char *rewrite(dv_json_writer *writer, const dv_write_value *value, size_t start,
                                 const char *at) {
    codec_call call = {.name = value->owner->foreign,
                       .is_encoding = true,
                       .is_key = value->converter == &dv_foreign_key_converter,
                       .options = writer->options,
                       .error = writer->output.error};
    char *own = writer->output.buffer->data + start;
    writer->scratch.size = 0;
    if (!encode(&call, own, (size_t)(at - own), &writer->scratch))
        return NULL;
    return dv_json_write_text(writer, own, writer->scratch.data, writer->scratch.size);
}

static char *write_foreign(dv_json_writer *writer, char *at, dv_write_value *value,
                           const void *slot) {
    bool is_key = value->converter == &dv_foreign_key_converter;
    size_t start = (size_t)(at - writer->output.buffer->data);
    writer->risks.calls_codec = true;
    at = (is_key ? dv_json_write_key : dv_json_write_value)(writer, at, value->inner, slot);
    return at ? rewrite(writer, value, start, at) : NULL;
}

/* `value` becomes the result, whose tree the caller releases; NULL on failure. */
static DV_NOINLINE json_t *decode(const dv_builder *builder, dv_site site, dv_json_value *value) {
    codec_call call = {.name = site.owner->foreign,
                       .is_key = site.part == DV_SITE_KEY,
                       .options = builder->options,
                       .error = builder->error};
    if (run_codec(&call, value))
        return call.tree.root;
    json_decref(call.tree.root);
    return NULL;
}

static bool read_foreign(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    if (!dv_json_check_strings(reader))
        return false;
    if (value.type == DV_JSON_NULL)
        return dv_json_fail_type(reader, "a foreign value", site.owner->foreign, value);
    json_t *decoded = decode(reader->builder, site, &value);
    if (!decoded)
        return false;
    /* Choices are remembered by address, so those within the result must go with it. A trial does
     * not enter a message there, since it would then make them again for each branch. */
    struct dv_sum_choices *choices = reader->choices;
    reader->choices = NULL;
    bool ok = reader->is_trial && site.field->kind == DV_KIND_MESSAGE
                  ? dv_slot_set_zero(reader->builder, site.field, slot)
                  : dv_json_read_value(reader, dv_bare_site(site), value, slot);
    reader->choices = choices;
    json_decref(decoded);
    return ok;
}

const dv_converter dv_foreign_value_converter = {write_foreign, read_foreign, .is_outer = true};
const dv_converter dv_foreign_key_converter = {write_foreign, read_foreign, .is_outer = true};
