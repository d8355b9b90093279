/* Gives each domain the string tables that its files declare, and checks their names. */
#include "schema/model.h"

#include "internal_api.h"

#include <algorithm>

namespace devian {
namespace {

constexpr size_t max_name_size = 200;

/* A sheet finds its table without regard to letter case and underscores. */
bool share_a_sheet(std::string left, std::string right) {
    for (std::string *name : {&left, &right})
        name->erase(std::remove(name->begin(), name->end(), '_'), name->end());
    return lower_case(left) == lower_case(right);
}

const Declaration *find_namesake(const Domain &domain, const std::string &name) {
    for (const Table *table : domain.tables) {
        if (share_a_sheet(table->name, name))
            return table;
    }
    for (const StringTable &table : domain.strings) {
        if (share_a_sheet(table.name, name))
            return &table;
    }
    return nullptr;
}

void add_string_table(Model &model, const File &file, const std::string &name) {
    if (!is_identifier(name) || name.size() > max_name_size) {
        model.fail(file.strings_place,
                   "the string table's name " +
                       std::string(dv_quote(name.data(), name.size()).text) +
                       " must be an identifier (letters, digits and _, with no digit first) of "
                       "at most " +
                       std::to_string(max_name_size) + " characters");
    } else if (const Declaration *other = find_namesake(*file.domain, name)) {
        model.fail(file.strings_place, "the string table " + name + " has the name of " +
                                           other->name + " at " + to_string(other->place) +
                                           "; rename one, or remove it");
    } else {
        StringTable &table = file.domain->strings.emplace_back();
        table.name = table.full_name = name;
        table.place = file.strings_place;
    }
}

} // namespace

void add_string_tables(Model &model) {
    for (const File &file : model.files) {
        for (const char *name : file.strings)
            add_string_table(model, file, name);
    }
}

} // namespace devian
