/* One part of a workbook, unpacked a block at a time. Inflating costs as much as all the rest of
 * reading, so a thread may run some blocks ahead. */
#include "sheet/xlsx/zip_part.h"

#include "sheet/xlsx/deflate_size.h"
#include "support/os.h"

#include <stdlib.h>

enum { RING_BLOCKS = 8 };

/* The most that packing shrinks a sheet of real data by. */
enum { USUAL_RATIO = 24 };

struct sheet_part {
    dv_span memory;
    zip_file_t *file;
    zip_uint64_t unread; /* of the size that the archive gives */
    dv_error error;

    /* Block n lies at n % RING_BLOCKS. An empty one is the last, and `error` is then final. */
    char *ring;
    size_t sizes[RING_BLOCKS];
    size_t n_filled;
    size_t n_taken; /* the last of which is still in use */

    os_thread *thread; /* NULL unless it reads ahead */
    os_lock *lock;
    bool is_closing;
};

bool sheet_fail_damaged(dv_error *error, const char *detail) {
    return dv_fail(
        error, DV_ERROR_FORMAT,
        "the workbook is damaged (%s): open it in a spreadsheet program and save it again", detail);
}

bool sheet_fail_zip(dv_error *error, zip_error_t *cause) {
    switch (zip_error_code_zip(cause)) {
    case ZIP_ER_MEMORY:
        return dv_fail_memory(error);
    case ZIP_ER_NOPASSWD:
    case ZIP_ER_ENCRNOTSUPP:
        return dv_fail(error, DV_ERROR_FORMAT,
                       "the workbook is encrypted: remove its password and save it again");
    case ZIP_ER_NOZIP:
        return sheet_fail_damaged(error, "the end of the file is missing");
    default:
        return sheet_fail_damaged(error, zip_error_strerror(cause));
    }
}

static bool fail_past_size(dv_error *error) {
    return sheet_fail_damaged(error, "a part unpacks to more than its stated size limit");
}

bool sheet_part_check_size(zip_t *archive, zip_uint64_t index, dv_error *error) {
    zip_stat_t status;
    if (zip_stat_index(archive, index, 0, &status) != 0)
        return sheet_fail_zip(error, zip_get_error(archive));
    if (status.comp_size >= status.size / USUAL_RATIO || status.encryption_method != ZIP_EM_NONE)
        return true;
    if (status.comp_method != ZIP_CM_DEFLATE)
        return sheet_fail_damaged(error,
                                  "a part uses a compression that spreadsheet programs do not use");
    uint8_t *packed = malloc((size_t)status.comp_size + 1);
    if (!packed)
        return dv_fail_memory(error);
    zip_file_t *file = zip_fopen_index(archive, index, ZIP_FL_COMPRESSED);
    zip_int64_t size = file ? zip_fread(file, packed, status.comp_size) : -1;
    /* Any other fault is found when the part is read. */
    bool is_within =
        size < 0 || sheet_deflate_size(packed, (size_t)size, status.size) <= status.size;
    if (file)
        zip_fclose(file);
    free(packed);
    return is_within || fail_past_size(error);
}

static size_t unpack(sheet_part *part, size_t slot) {
    zip_int64_t size =
        zip_fread(part->file, part->ring + slot * SHEET_BLOCK_SIZE, SHEET_BLOCK_SIZE);
    if (size >= 0 && (zip_uint64_t)size <= part->unread) {
        part->unread -= (zip_uint64_t)size;
        return (size_t)size;
    }
    if (size < 0)
        sheet_fail_zip(&part->error, zip_file_get_error(part->file));
    else
        fail_past_size(&part->error);
    return 0;
}

static void unpack_ahead(void *context) {
    sheet_part *part = context;
    for (bool has_more = true; has_more;) {
        size_t slot = part->n_filled % RING_BLOCKS;
        part->sizes[slot] = unpack(part, slot);
        os_lock_acquire(part->lock);
        part->n_filled++;
        os_lock_notify_all(part->lock);
        while (!part->is_closing && part->n_filled - part->n_taken >= RING_BLOCKS - 1)
            os_lock_wait(part->lock);
        has_more = part->sizes[slot] && !part->is_closing;
        os_lock_release(part->lock);
    }
}

sheet_part *sheet_part_open_memory(dv_span bytes, dv_error *error) {
    sheet_part *part = malloc(sizeof *part);
    if (part)
        *part = (sheet_part){.memory = bytes};
    else
        dv_fail_memory(error);
    return part;
}

sheet_part *sheet_part_open(zip_t *archive, zip_uint64_t index, bool read_ahead, dv_error *error) {
    sheet_part *part = sheet_part_open_memory(sheet_span(""), error);
    if (!part)
        return NULL;
    zip_stat_t status;
    if (zip_stat_index(archive, index, 0, &status) == 0)
        part->file = zip_fopen_index(archive, index, 0);
    if (!part->file) {
        sheet_fail_zip(error, zip_get_error(archive));
        sheet_part_close(part);
        return NULL;
    }
    part->unread = status.size;
    read_ahead = read_ahead && status.size > RING_BLOCKS * SHEET_BLOCK_SIZE;
    part->ring = malloc((read_ahead ? RING_BLOCKS : 1) * SHEET_BLOCK_SIZE);
    if (!part->ring) {
        dv_fail_memory(error);
        sheet_part_close(part);
        return NULL;
    }
    part->lock = read_ahead ? os_lock_new() : NULL;
    if (part->lock)
        part->thread = os_thread_start(unpack_ahead, part);
    return part;
}

static dv_span take_block(sheet_part *part) {
    os_lock_acquire(part->lock);
    while (part->n_taken == part->n_filled)
        os_lock_wait(part->lock);
    size_t slot = part->n_taken % RING_BLOCKS;
    part->n_taken += part->sizes[slot] != 0;
    os_lock_notify_all(part->lock);
    os_lock_release(part->lock);
    return (dv_span){part->ring + slot * SHEET_BLOCK_SIZE, part->sizes[slot]};
}

bool sheet_part_read(sheet_part *part, dv_span *block, dv_error *error) {
    if (!part->file) {
        *block = part->memory;
        if (block->size > SHEET_BLOCK_SIZE)
            block->size = SHEET_BLOCK_SIZE;
        part->memory = dv_span_after(part->memory, block->size);
        return true;
    }
    *block = part->thread ? take_block(part) : (dv_span){part->ring, unpack(part, 0)};
    if (block->size || part->error.code == DV_OK)
        return true;
    if (error)
        *error = part->error;
    return false;
}

void sheet_part_close(sheet_part *part) {
    if (!part)
        return;
    if (part->thread) {
        os_lock_acquire(part->lock);
        part->is_closing = true;
        os_lock_notify_all(part->lock);
        os_lock_release(part->lock);
        os_thread_join(part->thread);
    }
    if (part->file)
        zip_fclose(part->file);
    if (part->lock)
        os_lock_free(part->lock);
    free(part->ring);
    free(part);
}
