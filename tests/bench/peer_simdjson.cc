// A loader written by hand for this one table: simdjson On-Demand, a vector of
// structs, one block for all strings and lists, and an open-addressed index.
#include "peers.h"

#include <simdjson.h>

#include <cstring>
#include <memory>
#include <stdexcept>
#include <vector>

struct simdjson_table {
    std::vector<plain_item> rows;
    std::unique_ptr<char[]> heap;
    char *cursor = nullptr;
    std::vector<uint32_t> index;
};

namespace {

const char *keep(simdjson_table &table, std::string_view text) {
    char *copy = table.cursor;
    std::memcpy(copy, text.data(), text.size());
    copy[text.size()] = '\0';
    table.cursor += text.size() + 1;
    return copy;
}

int32_t rarity_of(std::string_view name) {
    static constexpr std::string_view names[] = {"COMMON", "UNCOMMON", "RARE", "EPIC", "LEGENDARY"};
    for (int32_t number = 0; number < 5; number++) {
        if (name == names[number])
            return number;
    }
    throw std::runtime_error("unknown rarity");
}

template <typename Value> [[gnu::always_inline]] inline int32_t int32_of(Value &&value) {
    return static_cast<int32_t>(int64_t(value.get_int64()));
}

void bind(simdjson_table &table, simdjson::ondemand::object row) {
    plain_item &item = table.rows.emplace_back();
    item.id = int32_of(row.find_field("id"));
    item.code = keep(table, row.find_field("code").get_string());
    item.name = keep(table, row.find_field("name").get_string());
    item.rarity = rarity_of(row.find_field("rarity").get_string());
    item.level = int32_of(row.find_field("level"));
    item.damage = int32_of(row.find_field("damage"));
    item.crit = static_cast<float>(double(row.find_field("crit").get_double()));
    item.weight = row.find_field("weight").get_double();
    item.tradable = row.find_field("tradable").get_bool();
    item.uid = row.find_field("uid").get_int64_in_string();
    table.cursor += -reinterpret_cast<uintptr_t>(table.cursor) % alignof(int32_t);
    auto *effects = reinterpret_cast<int32_t *>(table.cursor);
    for (auto effect : row.find_field("effects").get_array())
        effects[item.n_effects++] = int32_of(effect);
    item.effects = effects;
    table.cursor += item.n_effects * sizeof *effects;
    simdjson::ondemand::object price = row.find_field("price").get_object();
    item.currency = int32_of(price.find_field("currency"));
    item.amount = int32_of(price.find_field("amount"));
    item.desc = keep(table, row.find_field("desc").get_string());
}

void build_index(simdjson_table &table) {
    unsigned bits = 1;
    while ((size_t{1} << bits) < 2 * table.rows.size())
        bits++;
    table.index.assign(size_t{1} << bits, 0);
    for (uint32_t i = 0; i < table.rows.size(); i++) {
        size_t slot = static_cast<uint32_t>(table.rows[i].id) * 0x9E3779B1U >> (32 - bits);
        while (table.index[slot])
            slot = (slot + 1) & (table.index.size() - 1);
        table.index[slot] = i + 1;
    }
}

// Moves `at` to the start of the row that comes next, and returns the row's length.
size_t next_row(const char *&at, const char *end, simdjson_framing framing) {
    if (framing == BY_LINE) {
        const void *newline = std::memchr(at, '\n', static_cast<size_t>(end - at));
        return static_cast<size_t>(static_cast<const char *>(newline) + 1 - at);
    }
    size_t length = 0;
    for (unsigned shift = 0;; shift += 7) {
        auto byte = static_cast<unsigned char>(*at++);
        length |= size_t{byte & 0x7FU} << shift;
        if (byte < 0x80)
            return length;
    }
}

} // namespace

simdjson_table *simdjson_load(const char *text, size_t size, simdjson_framing framing) {
    auto table = std::make_unique<simdjson_table>();
    table->rows.reserve(size / 200);
    table->heap.reset(new char[size]);
    table->cursor = table->heap.get();
    simdjson::ondemand::parser parser;
    if (framing == BY_DOCUMENT_STREAM) {
#ifdef SIMDJSON_THREADS_ENABLED
        parser.threaded = false;
#endif
        simdjson::ondemand::document_stream rows = parser.iterate_many(text, size, 1 << 16);
        for (auto row : rows)
            bind(*table, row.get_object());
    } else {
        for (const char *at = text, *end = text + size; at < end;) {
            size_t length = next_row(at, end, framing);
            simdjson::ondemand::document row =
                parser.iterate(at, length, length + simdjson::SIMDJSON_PADDING);
            bind(*table, row.get_object());
            at += length;
        }
    }
    build_index(*table);
    return table.release();
}

uint64_t simdjson_digest(const simdjson_table *table) {
    uint64_t digest = 0;
    for (const plain_item &item : table->rows)
        digest = digest_item(digest, &item);
    return digest;
}

void simdjson_free(simdjson_table *table) {
    delete table;
}
