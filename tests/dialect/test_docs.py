"""The rows and the code of docs/dialects.md are what the product gives and takes."""
import json
import re
import unittest

import harness

PAGE = (harness.SOURCE / "docs/dialects.md").read_text(encoding="utf-8")
FORMATS = ["ndjson", "baboon", "baboon-wrapped", "hyve", "protojson"]
HEAD = """
#include "Game.g.h"
#include <devian/dialect.h>
#include <stdio.h>
#include <string.h>
"""
MAIN = """
int main(void) {
    TB_Item *items = new_baboon_table();
    TB_Item *copies = new_baboon_table();
    dv_buffer text = {0};
    dv_error error;
    bool ok = TB_Item_LoadFile(items, "Item.json", DV_LOAD_REPLACE, &error) &&
              TB_Item_SaveToJson(items, &text, &error) &&
              TB_Item_LoadFromJson(items, text.data, text.size, DV_LOAD_REPLACE, &error) &&
              copy_as_text(TB_Item_At(items, 0), copies, &error);
    if (ok) {
        printf("%s%s\\n", text.data, TB_Item_At(copies, 0)->name);
        print_meta(copies);
    } else {
        fputs(error.message, stderr);
    }
    dv_buffer_free(&text);
    TB_Item_Free(items);
    TB_Item_Free(copies);
    return !ok;
}
"""


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.M | re.S)


def file_shown(name):
    return re.search(rf"^`{name}`[^\n]*\n\n```\w+\n(.*?)^```", PAGE, re.M | re.S).group(1)


def cell(line, field):
    row = json.loads(line, parse_float=lambda text: f"#{text}#")
    row = row.get("value", row)
    value = row.get(field, row.get(re.sub("_(.)", lambda m: m.group(1).upper(), field), ...))
    text = "" if value is ... else json.dumps(value, separators=(",", ":"))
    return "`" + re.sub('"#|#"', "", text).replace("|", r"\|") + "`" if text else "left out"


class Page(harness.CommandTest):
    def setUp(self):
        super().setUp()
        self.write("game.proto", blocks("proto")[0])
        self.write("Item.json", file_shown("ndjson"))

    def convert(self, to):
        return self.devian(f"convert --proto game.proto --to {to} Item.json").stdout

    def test_the_files(self):
        for name in [*FORMATS, "base64", "asset"]:
            self.assertEqual(self.convert(name).splitlines(), file_shown(name).splitlines())

    def test_the_table(self):
        lines = [self.convert(name) for name in FORMATS]
        for field in json.loads(lines[1]):
            cells = [f"`{field}`", *(cell(line, field) for line in lines)]
            self.assertIn("\n| " + " | ".join(cells) + " |\n", PAGE)

    def test_the_commands(self):
        for command in blocks("sh")[0].splitlines():
            done = self.devian(command.removeprefix("devian "))
        self.assertEqual(json.loads(done.stdout), {**json.loads(file_shown("ndjson")), "level": 0})

    def test_the_code(self):
        foreign = re.search(r"string name = 2 \[.*?\];", PAGE).group()
        self.write("game.proto", blocks("proto")[0].replace("string name = 2;", foreign))
        program = self.build_loader("Game", "game.proto", source=HEAD + "".join(blocks("c")) + MAIN)
        self.assertEqual(self.devian([], program=program).stdout,
                         file_shown("baboon").replace("@Axe", "urn:@Axe") + "@Axe\n"
                         + blocks("json")[-1])


if __name__ == "__main__":
    unittest.main()
