/* export --watch: the loop. A round is one attempt to export. It reads the command line and the
 * project again, and has its own memory, which is freed once no later round needs its tables.
 * Changes are found by polling, which works on every system and on network drives. */
#include "cli/watch.h"

#include "cli/kept_tables.h"

#include <stdio.h>

/* A change counts once the files have stayed as they are for QUIET_MS. */
enum { POLL_MS = 50, QUIET_MS = 100 };

typedef struct watch_round {
    struct watch_round *earlier; /* the next one that is still in memory */
    dv_arena *memory;
    const char *mistake; /* in the flags, or NULL */
    export_run run;
    input_notes planned;   /* the project, the listed .proto files and the sheets */
    input_notes schemas;   /* the imports too */
    kept_tables *kept;     /* of each reading */
    input_notes published; /* the exported files */
} watch_round;

typedef struct watcher {
    const command_args *args; /* as they were at the start */
    watch_round *last;
    watch_round *good; /* the last that succeeded, if its tables still hold */
    struct kept_database *database;
} watcher;

static void add_notes(input_notes *to, input_notes from) {
    for (size_t i = 0; i < from.count; i++) {
        noted_input note = from.inputs[i];
        note.path = alloc_string(note.path);
        *PUSH(to->inputs, to->count) = note;
    }
}

static bool are_current(input_notes notes) {
    for (size_t i = 0; i < notes.count; i++)
        if (os_stat(notes.inputs[i].path).version != notes.inputs[i].version)
            return false;
    return true;
}

/* Appends the notes as text, which is equal for equal notes. */
static void describe(dv_buffer *text, input_notes notes, bool with_rows) {
    append(text, "");
    for (const noted_input *note = notes.inputs; note < DV_END(notes.inputs, notes.count); note++)
        if (with_rows || note->kind == INPUT_SETTINGS)
            need_memory(
                dv_buffer_format(text, "%llx %s\n", (unsigned long long)note->version, note->path));
}

static void describe_round(dv_buffer *text, const watch_round *round) {
    text->size = 0;
    append(text, round->mistake ? round->mistake : "");
    describe(text, round->planned, true);
    describe(text, round->schemas, true);
}

/* Reads the flags and finds the sheets. A silent round reports nothing. */
static void plan_round(watch_round *round, const watcher *watch, bool is_silent) {
    command_args args;
    args_mistake mistake = args_read(&args, watch->args->command, watch->args->words);
    if (!mistake.reason)
        mistake.reason = export_missing_flag(&args);
    report_options report = mistake.reason ? watch->args->report : args.report;
    report.is_silent = is_silent;
    report_start(&report);
    round->mistake = mistake.reason;
    if (mistake.reason)
        report_error(&mistake.place, DV_ERROR_ARGUMENT, "%s", mistake.reason);
    else
        round->run = export_run_plan(&args);
    add_notes(&round->planned, inputs_noted());
}

/* What a round that started now would read. */
static void describe_disk(dv_buffer *text, const watcher *watch) {
    dv_arena *outer = alloc_swap(NULL);
    watch_round trial = {0};
    plan_round(&trial, watch, true);
    inputs_forget();
    const input_notes *schemas = &watch->last->schemas;
    for (size_t i = 0; i < schemas->count; i++)
        input_note(schemas->inputs[i].path, INPUT_SETTINGS);
    trial.schemas = inputs_noted();
    describe_round(text, &trial);
    inputs_forget();
    dv_arena_free(alloc_swap(outer));
}

static void wait_for_change(const watcher *watch) {
    dv_buffer exported = {0};
    dv_buffer seen = {0};
    dv_buffer later = {0};
    describe_round(&exported, watch->last);
    for (bool is_ready = false; !is_ready;) {
        describe_disk(&seen, watch);
        bool has_changed = !same_text(seen.data, exported.data);
        os_sleep(has_changed ? QUIET_MS : POLL_MS);
        if (has_changed)
            describe_disk(&later, watch);
        is_ready = has_changed && same_text(seen.data, later.data);
    }
    dv_buffer_free(&exported);
    dv_buffer_free(&seen);
    dv_buffer_free(&later);
}

/* The kept tables hold while the flags and schemas are the same, and nobody touched the export. */
static bool can_build_on(const watch_round *good, const watch_round *round) {
    dv_buffer before = {0};
    dv_buffer now = {0};
    describe(&before, good->planned, false);
    describe(&now, round->planned, false);
    bool is_same = same_text(before.data, now.data);
    dv_buffer_free(&before);
    dv_buffer_free(&now);
    return is_same && are_current(good->schemas) && are_current(good->published);
}

/* A program that saves in place empties the file first, and a slow one leaves it so for a while.
 * Taking that as an empty sheet would prune the table, or drop a part of a split one. */
static void refuse_emptied_files(const watch_round *good, const watch_round *round) {
    const input_notes *now = &round->planned;
    const input_notes *before = &good->planned;
    for (const noted_input *note = now->inputs; note < DV_END(now->inputs, now->count); note++) {
        os_path_info file = os_stat(note->path);
        if (file.kind != OS_FILE || file.size > 0)
            continue;
        for (const noted_input *old = before->inputs; old < DV_END(before->inputs, before->count);
             old++)
            if (same_text(old->path, note->path) && old->version != note->version)
                report_error(&(report_place){.file = note->path}, DV_ERROR_IO,
                             "the file is empty, as in the middle of a save; save it again, or "
                             "remove it");
    }
}

static bool is_needed(const watcher *watch, const watch_round *round) {
    const watch_round *good = watch->good;
    for (size_t i = 0; good && i < good->run.count && i < round->run.count; i++)
        if (kept_tables_need(&good->kept[i], &round->run.reads[i].work))
            return true;
    return round == good || round == watch->last;
}

/* From new to old, as a round's rows may need an earlier round's schemas until they are freed. */
static void free_unneeded_rounds(watcher *watch) {
    for (watch_round **link = &watch->last; *link;) {
        watch_round *round = *link;
        if (is_needed(watch, round)) {
            link = &round->earlier;
            continue;
        }
        *link = round->earlier;
        export_run_free(&round->run);
        dv_arena_free(round->memory);
    }
}

static const kept_tables *kept_of(const watcher *watch, size_t index) {
    static const kept_tables nothing;
    return watch->good ? &watch->good->kept[index] : &nothing;
}

static void read_changes(watch_round *round, watcher *watch) {
    for (size_t i = 0; i < round->run.count; i++)
        round->run.reads[i].work.tables.kept_database = &watch->database;
    round->kept = alloc(round->run.count, sizeof *round->kept);
    size_t n_planned = inputs_noted().count;
    for (size_t i = 0; i < round->run.count && (i == 0 || report_error_count() == 0); i++)
        round->kept[i] =
            kept_tables_update(kept_of(watch, i), &round->run.reads[i], round->planned);
    input_notes noted = inputs_noted();
    if (!watch->good) {
        add_notes(&round->schemas,
                  (input_notes){noted.inputs + n_planned, noted.count - n_planned});
        return;
    }
    add_notes(&round->schemas, watch->good->schemas);
    for (size_t i = 0; i < round->schemas.count; i++) /* for the guard in publishing */
        input_note(round->schemas.inputs[i].path, INPUT_SETTINGS);
}

static void publish_round(watch_round *round, watcher *watch) {
    text_list paths = {0};
    if (!export_run_publish(&round->run, &paths))
        return;
    inputs_forget();
    for (size_t i = 0; i < paths.count; i++)
        input_note(paths.items[i], INPUT_ROWS);
    round->published = inputs_noted();
    for (size_t i = 0; i < round->run.count; i++)
        kept_tables_release(kept_of(watch, i), &round->kept[i], &round->run.reads[i].work);
    watch->good = round;
}

static void run_round(watcher *watch) {
    dv_arena *outer = alloc_swap(NULL);
    watch_round *round = alloc(1, sizeof *round);
    round->earlier = watch->last;
    watch->last = round;
    plan_round(round, watch, false);
    if (watch->good && !round->mistake)
        refuse_emptied_files(watch->good, round);
    if (watch->good && !round->mistake && !can_build_on(watch->good, round))
        watch->good = NULL;
    free_unneeded_rounds(watch);
    if (!round->mistake)
        read_changes(round, watch);
    /* A file that changed meanwhile may have been read half written; the next round has it. */
    if (report_error_count() > 0 || are_current(round->planned))
        publish_round(round, watch);
    for (size_t i = 0; i < round->run.count; i++) /* the kept files are not this round's */
        export_content_free(&round->run.reads[i].work.content);
    report_flush();
    (void)fflush(stdout);
    if (!watch->args->report.quiet)
        report_log(NULL, "Watching for changes; Ctrl+C stops.");
    inputs_forget();
    free_unneeded_rounds(watch);
    round->memory = alloc_swap(outer);
}

_Noreturn void watch_and_export(const command_args *args) {
    watcher watch = {.args = args};
    inputs_forget();
    for (;;) {
        run_round(&watch);
        wait_for_change(&watch);
    }
}
