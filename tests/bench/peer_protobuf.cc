// protobuf's own JSON parser, filling generated C++ messages.
#include "bench.pb.h"
#include "peers.h"

#include <google/protobuf/util/json_util.h>

#include <deque>
#include <stdexcept>
#include <string_view>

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
    for (const bench::Item &row : table->rows) {
        plain_item item = {
            row.id(),           row.rarity(),           row.level(),
            row.damage(),       row.price().currency(), row.price().amount(),
            row.crit(),         row.tradable(),         row.weight(),
            row.uid(),          row.code().c_str(),     row.name().c_str(),
            row.desc().c_str(), row.effects().data(),   static_cast<size_t>(row.effects_size())};
        digest = digest_item(digest, &item);
    }
    return digest;
}

void protobuf_free(protobuf_table *table) {
    delete table;
}
