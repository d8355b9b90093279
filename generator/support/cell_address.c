/* A cell's address as a spreadsheet writes it. */
#include "support/cell_address.h"

#include <stdio.h>

sheet_address sheet_address_of(sheet_place place) {
    place = sheet_place_shown(place);
    sheet_address address = {""};
    char letters[8];
    size_t first = sizeof letters - 1;
    letters[first] = '\0';
    for (uint32_t column = place.column; column; column = (column - 1) / 26)
        letters[--first] = (char)('A' + (column - 1) % 26);
    if (place.row)
        snprintf(address.text, sizeof address.text, "%s%u", letters + first, (unsigned)place.row);
    else
        snprintf(address.text, sizeof address.text, "%s", letters + first);
    return address;
}

sheet_address sheet_row_name(uint32_t number) {
    sheet_address name;
    snprintf(name.text, sizeof name.text, "%s %.12s", number & SHEET_TURNED ? "column" : "row",
             sheet_address_of((sheet_place){number, 0}).text);
    return name;
}
