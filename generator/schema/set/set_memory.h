/* The memory of a dv_schema_set's C tables. */
#ifndef DV_SCHEMA_SET_MEMORY_H
#define DV_SCHEMA_SET_MEMORY_H

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <vector>

namespace devian {

/* Each result lasts as long as this object. No items give null, as in generated code. */
class SetMemory {
public:
    template <typename T> T *zeroed(size_t count) {
        if (count == 0)
            return nullptr;
        blocks_.emplace_back(nullptr, std::free);
        blocks_.back().reset(std::calloc(count, sizeof(T)));
        if (!blocks_.back())
            throw std::bad_alloc();
        return static_cast<T *>(blocks_.back().get());
    }

    template <typename T> T *copy(const std::vector<T> &items) {
        T *array = zeroed<T>(items.size());
        std::copy(items.begin(), items.end(), array);
        return array;
    }

private:
    std::vector<std::unique_ptr<void, void (*)(void *)>> blocks_;
};

} // namespace devian

#endif
