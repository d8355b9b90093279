// protobuf's C++ messages: from delimited binary rows, and through its own JSON parser.
#include "bench.pb.h"
#include "peers.h"

#include <google/protobuf/io/zero_copy_stream_impl.h>
#include <google/protobuf/util/delimited_message_util.h>
#include <google/protobuf/util/json_util.h>

#include <deque>
#include <fcntl.h>
#include <stdexcept>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace {

uint64_t digest_row(uint64_t digest, const bench::Item &row) {
    plain_item item = {
        row.id(),           row.rarity(),           row.level(),
        row.damage(),       row.price().currency(), row.price().amount(),
        row.crit(),         row.tradable(),         row.weight(),
        row.uid(),          row.code().c_str(),     row.name().c_str(),
        row.desc().c_str(), row.effects().data(),   static_cast<size_t>(row.effects_size())};
    return digest_item(digest, &item);
}

struct ArenaTable {
    google::protobuf::Arena arena;
    std::vector<const bench::Item *> rows;
    std::unordered_map<int32_t, const bench::Item *> by_id;
};

void *open_file(const char *path) {
    const int buffer_bytes = 128 << 10;
    auto table = std::make_unique<ArenaTable>();
    google::protobuf::io::FileInputStream file(open(path, O_RDONLY), buffer_bytes);
    file.SetCloseOnDelete(true);
    google::protobuf::io::CodedInputStream stream(&file);
    for (bool has_ended = false; !has_ended;) {
        auto *row = google::protobuf::Arena::CreateMessage<bench::Item>(&table->arena);
        if (google::protobuf::util::ParseDelimitedFromCodedStream(row, &stream, &has_ended))
            table->rows.push_back(row);
        else if (!has_ended)
            throw std::runtime_error(path);
    }
    table->by_id.reserve(table->rows.size());
    for (const bench::Item *row : table->rows)
        table->by_id.emplace(row->id(), row);
    return table.release();
}

uint64_t sum_damage(void *table, const int32_t *ids, size_t count) {
    const auto &by_id = static_cast<const ArenaTable *>(table)->by_id;
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += static_cast<uint64_t>(by_id.at(ids[i])->damage());
    return sum;
}

uint64_t digest_rows(void *table) {
    uint64_t digest = 0;
    for (const bench::Item *row : static_cast<const ArenaTable *>(table)->rows)
        digest = digest_row(digest, *row);
    return digest;
}

} // namespace

const file_reader protobuf_reader = {nullptr, open_file, sum_damage, digest_rows};

struct protobuf_table {
    std::deque<bench::Item> rows;
};

protobuf_table *protobuf_load_json(const char *text, size_t size) {
    auto table = std::make_unique<protobuf_table>();
    for (std::string_view rest(text, size); !rest.empty();) {
        size_t length = rest.find('\n');
        auto status = google::protobuf::util::JsonStringToMessage({rest.data(), length},
                                                                  &table->rows.emplace_back());
        if (!status.ok())
            throw std::runtime_error(status.ToString());
        rest.remove_prefix(length + 1);
    }
    return table.release();
}

uint64_t protobuf_digest(const protobuf_table *table) {
    uint64_t digest = 0;
    for (const bench::Item &row : table->rows)
        digest = digest_row(digest, row);
    return digest;
}

void protobuf_free(protobuf_table *table) {
    delete table;
}
