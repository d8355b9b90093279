/* Adds up the lengths in a deflate stream (RFC 1951). zlib could only tell by writing every byte,
 * which takes seconds for the gigabyte that one megabyte can stand for. */
#include "sheet/xlsx/deflate_size.h"

#include <stdbool.h>
#include <string.h>

enum { LONGEST_CODE = 15, LITERALS = 288, DISTANCES = 32, END_OF_BLOCK = 256, LONGEST_MATCH = 285 };

typedef struct counter {
    const uint8_t *bytes;
    uint64_t n_bits;
    uint64_t at;
    uint64_t total;
    uint64_t most;
    bool is_stopped; /* by a fault, or past `most` */
} counter;

/* A canonical Huffman code: its symbols by length, and then by value. */
typedef struct code {
    uint16_t n_of_length[LONGEST_CODE + 1];
    uint16_t symbols[LITERALS];
} code;

static unsigned take_bits(counter *input, unsigned count) {
    input->is_stopped |= input->n_bits - input->at < count;
    unsigned value = 0;
    for (unsigned i = 0; i < count && !input->is_stopped; i++, input->at++)
        value |= ((unsigned)input->bytes[input->at / 8] >> input->at % 8 & 1U) << i;
    return value;
}

static void make_code(code *made, const uint8_t *lengths, unsigned count) {
    memset(made->n_of_length, 0, sizeof made->n_of_length);
    for (unsigned i = 0; i < count; i++)
        made->n_of_length[lengths[i]]++;
    unsigned next[LONGEST_CODE + 1] = {0};
    for (unsigned length = 1; length < LONGEST_CODE; length++)
        next[length + 1] = next[length] + made->n_of_length[length];
    for (unsigned i = 0; i < count; i++)
        if (lengths[i])
            made->symbols[next[lengths[i]]++] = (uint16_t)i;
}

static unsigned take_symbol(counter *input, const code *from) {
    unsigned rank = 0; /* among the codes that are at least this long */
    unsigned shorter = 0;
    for (unsigned length = 1; length <= LONGEST_CODE; length++) {
        rank = rank * 2 + take_bits(input, 1);
        if (rank < from->n_of_length[length])
            return from->symbols[shorter + rank];
        rank -= from->n_of_length[length];
        shorter += from->n_of_length[length];
    }
    input->is_stopped = true;
    return 0;
}

static void add(counter *input, unsigned size) {
    input->total += input->is_stopped ? 0 : size;
    input->is_stopped |= input->total > input->most;
}

static unsigned take_match_length(counter *input, unsigned symbol) {
    input->is_stopped |= symbol > LONGEST_MATCH;
    if (symbol >= LONGEST_MATCH)
        return 258;
    unsigned step = symbol - (END_OF_BLOCK + 1);
    if (step < 8)
        return 3 + step;
    unsigned extra = step / 4 - 1;
    return 3 + ((4 + step % 4) << extra) + take_bits(input, extra);
}

static void count_symbols(counter *input, const uint8_t *lengths, unsigned n_literals,
                          unsigned n_distances) {
    code literals = {0};
    code distances = {0};
    make_code(&literals, lengths, n_literals);
    make_code(&distances, lengths + n_literals, n_distances);
    unsigned symbol = 0;
    while (!input->is_stopped && (symbol = take_symbol(input, &literals)) != END_OF_BLOCK) {
        if (symbol < END_OF_BLOCK) {
            add(input, 1);
            continue;
        }
        add(input, take_match_length(input, symbol));
        unsigned distance = take_symbol(input, &distances);
        take_bits(input, distance < 4 ? 0 : distance / 2 - 1);
    }
}

static void count_stored_block(counter *input) {
    take_bits(input, (unsigned)(-input->at % 8));
    unsigned size = take_bits(input, 16);
    take_bits(input, 16);
    input->is_stopped |= (input->n_bits - input->at) / 8 < size;
    input->at += input->is_stopped ? 0 : (uint64_t)size * 8;
    add(input, size);
}

static void count_fixed_block(counter *input) {
    uint8_t lengths[LITERALS + DISTANCES];
    memset(lengths, 8, LITERALS);
    memset(lengths + 144, 9, 256 - 144);
    memset(lengths + 256, 7, 280 - 256);
    memset(lengths + LITERALS, 5, DISTANCES);
    count_symbols(input, lengths, LITERALS, DISTANCES);
}

static void count_dynamic_block(counter *input) {
    static const uint8_t order[] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                    11, 4,  12, 3, 13, 2, 14, 1, 15};
    unsigned n_literals = 257 + take_bits(input, 5);
    unsigned n_distances = 1 + take_bits(input, 5);
    unsigned n_given = 4 + take_bits(input, 4);
    uint8_t lengths[LITERALS + DISTANCES] = {0};
    for (unsigned i = 0; i < n_given && i < sizeof order; i++)
        lengths[order[i]] = (uint8_t)take_bits(input, 3);
    code of_lengths = {0};
    make_code(&of_lengths, lengths, sizeof order);
    for (unsigned done = 0; done < n_literals + n_distances && !input->is_stopped;) {
        unsigned length = take_symbol(input, &of_lengths);
        unsigned times = 1;
        if (length > LONGEST_CODE) {
            times = length == 18 ? 11 + take_bits(input, 7) : 3 + take_bits(input, length - 14);
            length = length == 16 && done ? lengths[done - 1] : 0;
        }
        for (; times && done < n_literals + n_distances; times--)
            lengths[done++] = (uint8_t)length;
    }
    count_symbols(input, lengths, n_literals, n_distances);
}

uint64_t sheet_deflate_size(const uint8_t *packed, size_t size, uint64_t most) {
    counter input = {.bytes = packed, .n_bits = (uint64_t)size * 8, .most = most};
    for (bool is_last = false; !is_last && !input.is_stopped;) {
        is_last = take_bits(&input, 1);
        unsigned type = take_bits(&input, 2);
        if (type == 0)
            count_stored_block(&input);
        else if (type == 1)
            count_fixed_block(&input);
        else if (type == 2)
            count_dynamic_block(&input);
        else
            break;
    }
    return input.total;
}
