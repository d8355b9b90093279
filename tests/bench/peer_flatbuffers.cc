// FlatBuffers: the file is read and verified, and then used where it lies.
#include "items_generated.h"
#include "peers.h"

#include <fstream>
#include <memory>
#include <stdexcept>
#include <vector>

namespace {

struct Table {
    std::unique_ptr<char[]> bytes;
    const flatbuffers::Vector<flatbuffers::Offset<flat::Item>> *rows = nullptr;
};

void write_file(const char *path, const plain_item *items, size_t count) {
    flatbuffers::FlatBufferBuilder builder;
    std::vector<flatbuffers::Offset<flat::Item>> rows;
    for (const plain_item *item = items; item < items + count; item++) {
        const flat::Price price(item->currency, item->amount);
        const std::vector<int32_t> effects(item->effects, item->effects + item->n_effects);
        rows.push_back(flat::CreateItemDirect(
            builder, item->id, item->code, item->name, item->rarity, item->level, item->damage,
            item->crit, item->weight, item->tradable, item->uid, &effects, &price, item->desc));
    }
    builder.Finish(flat::CreateItems(builder, builder.CreateVectorOfSortedTables(&rows)));
    std::ofstream file(path, std::ios::binary);
    if (!file.write(reinterpret_cast<const char *>(builder.GetBufferPointer()), builder.GetSize()))
        throw std::runtime_error(path);
}

void *open_file(const char *path) {
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    const auto size = static_cast<size_t>(file.tellg());
    auto table = std::make_unique<Table>();
    table->bytes.reset(new char[size]);
    file.seekg(0).read(table->bytes.get(), static_cast<std::streamsize>(size));
    flatbuffers::Verifier verifier(reinterpret_cast<const uint8_t *>(table->bytes.get()), size);
    if (!file || !flat::VerifyItemsBuffer(verifier))
        throw std::runtime_error(path);
    table->rows = flat::GetItems(table->bytes.get())->rows();
    return table.release();
}

uint64_t sum_damage(void *table, const int32_t *ids, size_t count) {
    const auto *rows = static_cast<const Table *>(table)->rows;
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += static_cast<uint64_t>(rows->LookupByKey(ids[i])->damage());
    return sum;
}

uint64_t digest_rows(void *table) {
    uint64_t digest = 0;
    for (const flat::Item *row : *static_cast<const Table *>(table)->rows) {
        plain_item item = {row->id(),
                           row->rarity(),
                           row->level(),
                           row->damage(),
                           row->price()->currency(),
                           row->price()->amount(),
                           row->crit(),
                           row->tradable(),
                           row->weight(),
                           row->uid(),
                           row->code()->c_str(),
                           row->name()->c_str(),
                           row->desc()->c_str(),
                           row->effects()->data(),
                           row->effects()->size()};
        digest = digest_item(digest, &item);
    }
    return digest;
}

} // namespace

const file_reader flatbuffers_reader = {write_file, open_file, sum_damage, digest_rows};
