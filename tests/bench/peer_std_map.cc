// std::unordered_map as an index of rows.
#include "peers.h"

#include <string>
#include <unordered_map>
#include <vector>

struct std_maps {
    std::unordered_map<int32_t, const int32_t *> by_id;
    std::unordered_map<std::string, const int32_t *> by_code;
    std::vector<int32_t> asked_ids;
    std::vector<std::string> asked_codes;
};

namespace {

template <typename Map, typename Keys> uint64_t sum(const Map &map, const Keys &keys) {
    uint64_t total = 0;
    for (const auto &key : keys)
        total += static_cast<uint64_t>(*map.find(key)->second);
    return total;
}

} // namespace

std_maps *std_maps_new() {
    return new std_maps;
}

void std_maps_add(std_maps *maps, int32_t id, const int32_t *damage_by_id, const char *code,
                  const int32_t *damage_by_code) {
    maps->by_id.emplace(id, damage_by_id);
    maps->by_code.emplace(code, damage_by_code);
}

void std_maps_ask(std_maps *maps, int32_t id, const char *code) {
    maps->asked_ids.push_back(id);
    maps->asked_codes.emplace_back(code);
}

uint64_t std_maps_sum_by_id(const std_maps *maps) {
    return sum(maps->by_id, maps->asked_ids);
}

uint64_t std_maps_sum_by_code(const std_maps *maps) {
    return sum(maps->by_code, maps->asked_codes);
}

void std_maps_free(std_maps *maps) {
    delete maps;
}
