"""devian bake: the file that it writes, and games that are built on it."""
import base64
import difflib
import json
import os
import re
import shlex
import shutil
import struct
from pathlib import Path

from harness import GAME, PK, SOURCE, CommandTest

INDEX = "(devian.field).index = true"
STRICT = ["-std=c11", "-Wall", "-Wextra", "-Wconversion", "-Wcast-qual", "-Wwrite-strings",
          "-Wundef", "-pedantic", "-Werror", f"-I{SOURCE}/runtime/include"]
ITEMS = [["id", "name", "rarity", "tags", "price"],
         [1, "Sword", "RARE", "a,b", "currency=1; amount=5"], [2, "Shield", "", "", ""]]
DROPS = [["id", "item", "rate"], ["first", 2, 0.1]]
TWINS = ["363398w5981", "598797w35560"]  # their names in C have the same hash

GET = """
#include "Game.g.h"
#include <stdio.h>
int main(void) {
    return puts(TB_Item_Get(Game_Bootstrap_Baked()->Item, 1)->name) < 0;
}
"""
SAVE = """
#include "Game.g.h"
#include <stdio.h>
int main(void) {
    dv_buffer out = {0};
    bool ok = TB_Item_SaveToFORMAT(Game_Bootstrap_Baked()->Item, &out, NULL);
    fputs(ok ? out.data : "", stdout);
    dv_buffer_free(&out);
    return !ok;
}
"""


class BakeTest(CommandTest):
    def game(self):
        self.proto()
        self.csv("sheets/Item.csv", *ITEMS)
        self.csv("sheets/Drop.csv", *DROPS)

    def bake(self, words="sheets", status=0, to="baked.c"):
        return self.devian(f"bake --proto game.proto -o {to} {words}", status)

    def generate(self, options=""):
        self.devian(["--plugin=protoc-gen-devian=" + os.environ["DEVIAN_PLUGIN"], "-I.",
                     f"-I{SOURCE}/proto", f"--devian_out={options}:.", "game.proto"],
                    program=os.environ["PROTOC"])

    def cc(self, *words, status=0):
        flags = [*shlex.split(os.environ["DEVIAN_C_FLAGS"]), "-O0", *STRICT]
        return self.devian([*flags, *words], status, program=os.environ["CC"])

    def link(self, *files, libraries=True, status=0):
        library = os.environ["DEVIAN_LIBRARY"]
        needs = [{"zlib": "-lz", "libdeflate": "-ldeflate"}.get(name, f"-l{name}")
                 for name in os.environ["DEVIAN_LIBRARY_NEEDS"].split()] + ["-lm", "-pthread"]
        return self.cc(*files, library, f"-Wl,-rpath,{Path(library).parent}",
                       *(needs if libraries else []), "-o", "game", status=status)

    def play(self, source, libraries=True):
        self.write("main.c", source + "\n")
        self.link("main.c", "baked.c", "Game.g.c", libraries=libraries)
        return self.devian([], program=str(self.dir / "game")).stdout

    def saved_rows(self):
        lines = self.play(SAVE.replace("FORMAT", "Json")).split("\n")
        return [json.loads(line) for line in lines if line]


class Games(BakeTest):
    def test_reading_needs_no_library_and_no_heap(self):
        self.game()
        self.assertEqual(self.bake().stdout, "Wrote baked.c: 2 tables (3 rows).\n")
        self.generate()
        self.assertEqual(self.play(GET, libraries=False), "Sword\n")
        if not re.search("sanitize|coverage", os.environ["DEVIAN_C_FLAGS"]):  # which use the heap
            symbols = self.devian(["game"], program="nm").stdout
            self.assertIn("puts", symbols)
            self.assertNotRegex(symbols, r"\b(malloc|calloc|realloc|free)\b")

    def test_text_stays_text(self):
        texts = ["??/", "???=??)", '"; exit(1); "', "*/ /* //", "\\", "a\\\nb\r\t", "%s%n", "'",
                 "\x011", "검\u202e🗡", "x" * 1000, "y" * 1001, "é'\\??/" * 12000, *TWINS]
        rows = [{"id": text, "name": text[::-1], "tags": [text],
                 "blob": base64.b64encode(b"\0" + text.encode() + b"\xff").decode()}
                for text in texts]
        rows.append({"id": "empty", "name": "", "tags": [], "blob": ""})
        self.proto(f"message Item {{ string id = 1 [{PK}]; string name = 2;"
                   f"repeated string tags = 3 [{INDEX}]; bytes blob = 4; }}")
        self.write("Item.json", "".join(json.dumps(row) + "\n" for row in rows))
        self.bake("Item.json")
        self.assertTrue(self.read("baked.c").isascii())
        self.assertRegex(self.read("baked.c"), r"dv_Game_[0-9a-f]{8}_1\[\]")
        self.generate()
        self.assertEqual(self.saved_rows(), rows)
        if shutil.which("clang"):
            self.devian([*STRICT, "-fsyntax-only", "baked.c"], program="clang")

    def test_what_only_protobuf_can_hold(self):
        self.proto(f"enum E {{ A = 0; }} message Item {{ int32 id = 1 [{PK}];"
                   "repeated double reals = 2; E e = 3; }")
        reals = struct.pack("<7d", -0.0, 5e-324, 1.7976931348623157e308, 0.1, -2.0625,
                            float("-inf"), float("nan"))
        minus_two = b"\xfe" + b"\xff" * 8 + b"\x01"
        row = b"\x08\x01\x12\x38" + reals + b"\x18" + minus_two + b"\x4a\x06secret"
        stream = base64.b64encode(bytes([len(row)]) + row).decode()
        self.write("Item.b64", stream)
        self.bake("Item.b64 --for client")
        self.assertNotIn("secret", self.read("baked.c"))
        self.bake("Item.b64")
        self.generate()
        packed = self.play("""
            #include "Game.g.h"
            #include <stdio.h>
            int main(void) {
                uint8_t bytes[100];
                const Game_Item *row = TB_Item_At(Game_Bootstrap_Baked()->Item, 0);
                for (size_t i = 0; i < protobuf_c_message_pack(&row->base, bytes); i++)
                    printf("%02x", bytes[i]);
            }""")
        self.assertEqual(packed, row.hex())

    def test_an_audience_gets_only_its_own(self):
        server = '(devian.field).only = "server"'
        self.proto(f"message Item {{ int32 id = 1 [{PK}]; string loot = 2 [{server}];"
                   "string name = 3; string note = 4; }"
                   'message Cheat { option (devian.table).only = "server";'
                   f'int32 id = 1 [{PK}]; }}')
        self.csv("sheets/Item.csv", ["id", "loot", "name", "note"], ["int"] + ["string"] * 3,
                 ["pk", "", "", "only:server"], ["a"] * 4, [1, "hidden", "Sword", "hidden"])
        self.csv("sheets/Cheat.csv", ["id"], [7])
        self.bake("sheets --for client")
        self.assertNotRegex(self.read("baked.c"), "hidden|loot|Cheat")
        self.generate("for=client")
        self.assertEqual(self.saved_rows(), [{"id": 1, "name": "Sword"}])

    def test_data_files_of_another_audience_are_refused(self):
        self.proto(f"message Item {{ int32 id = 1 [{PK}];"
                   'int32 loot = 2 [(devian.field).only = "server"]; }'
                   'message Cheat { option (devian.table).only = "server";'
                   f'int32 id = 1 [{PK}]; }}')
        self.csv("sheets/Item.csv", ["id", "loot"], [1, 2])
        self.csv("sheets/Cheat.csv", ["id"], [7])  # a row that Item would take too
        self.devian("export --proto game.proto --out all sheets")
        self.write("renamed.asset", self.read("all/Game/pb64/Cheat.asset"))
        client = "--proto game.proto --for client"
        left_out = 'the table Cheat is not for the audience "client"'
        for command in ("bake", "check", "convert --to ndjson"):
            for file in ("all/Game/ndjson/Cheat.json", "renamed.asset"):
                done = self.devian(f"{command} {client} {file}", 2)
                self.assertIn(left_out, done.stderr)
                self.assertEqual(done.stdout, "")
        done = self.devian(f"convert --to ndjson {client} --table Cheat renamed.asset", 2)
        self.assertIn(left_out, done.stderr)
        done = self.devian(f"bake {client} all/Game", 1)
        self.assertIn(f"not checked: {left_out}", done.stderr)
        self.assertIn("files that were exported with --for client", done.stderr)
        self.write("Item.json", '{"id":1,"typo":2}\n')
        self.assertNotIn("audience", self.devian(f"bake {client} Item.json", 1).stderr)

    def test_another_schema_or_runtime_is_refused(self):
        self.game()
        self.bake()
        self.generate()
        self.write("main.c", GET)
        self.cc("-c", "main.c", "baked.c", "Game.g.c")
        self.write("later.c", self.read("baked.c").replace("VERSION != 1", "VERSION != 0"))
        self.assertIn("incompatible devian runtime", self.cc("-c", "later.c", status=1).stderr)

        reordered = GAME[GAME.index("message Drop"):] + GAME[:GAME.index("message Drop")]
        self.proto("// A comment.\n" + reordered)
        self.generate()
        self.cc("-fsyntax-only", "baked.c")
        for old, new in [("RARE = 1", "RARE = 7"), ("int32 amount", "int64 amount"),
                         ("string name = 2", f"string name = 2 [{INDEX}]"), ("max = 1", "max = 2"),
                         ("Price price = 5;", "Price price = 5; string note = 6;")]:
            self.proto(GAME.replace(old, new))
            self.generate()
            self.assertIn("another schema", self.cc("-fsyntax-only", "baked.c", status=1).stderr)
        self.assertIn("Game_baked_tables",
                      self.link("main.c", "baked.o", "Game.g.o", status=1).stderr)
        self.assertIn("Game_schema", self.link("main.o", "baked.o", "Game.g.c", status=1).stderr)

    def test_a_type_may_have_the_name_of_the_function(self):
        self.proto(GAME + "message Bootstrap { message Baked {} }")
        self.csv("sheets/Item.csv", *ITEMS)
        self.bake()
        self.generate()
        self.assertEqual(self.play(GET.replace("Baked()", "Baked_()")), "Sword\n")


class Languages(BakeTest):
    SAY = """
        #include "Game.g.h"
        #include <stdio.h>
        int main(void) {
            const ST_UIText *texts = Game_Bootstrap_Baked()->UIText;
            return printf("%s %s %s", ST_UIText_Get(texts, "hi"), ST_UIText_Get(texts, "bye"),
                          ST_UIText_Get(texts, "other")) < 0;
        }"""

    def test_one_language_with_the_first_as_its_fallback(self):
        self.proto('option (devian.file).strings = "UIText";')
        self.csv("sheets/UIText.csv", ["id", "English", "Korean"], ["hi", "Hello", "안녕"],
                 ["bye", "Goodbye", ""])
        self.generate()
        self.export("--proto game.proto sheets")
        for words, said in [("sheets", "Hello Goodbye other"),
                            ("sheets --language Korean", "안녕 Goodbye other"),
                            ("out/Game --language Korean", "안녕 bye other")]:
            self.bake(words)
            self.assertEqual(self.play(self.SAY, libraries=False), said)
        self.assertNotIn("Hello", self.read("baked.c"))
        self.assertIn("choose one with --language", self.bake("out/Game", 1).stderr)
        self.assertIn("English, Korean", self.bake("sheets --language Thai", 1).stderr)

    def test_all_tables_get_the_same_language(self):
        self.proto('option (devian.file).strings = "Menu"; option (devian.file).strings = "Story";')
        self.csv("sheets/Menu.csv", ["id", "English", "German"], ["a", "Quit", "Beenden"])
        self.csv("sheets/Story.csv", ["id", "German", "English"], ["a", "Ende", "Fin"])
        self.bake()
        self.assertEqual(re.findall("Quit|Beenden|Ende|Fin", self.read("baked.c")), ["Quit", "Fin"])


class TheFile(BakeTest):
    def test_it_is_the_same_from_any_input(self):
        self.game()
        self.bake()
        self.export("--proto game.proto sheets")
        for words in ("sheets/Item.csv sheets/Drop.csv", "out/Game", "out/Game/pb64 --threads 3",
                      shlex.quote(str(self.dir / "out/Game/ndjson"))):
            self.bake(words, to="again.c")
            self.assertEqual(self.read("again.c"), self.read("baked.c"), words)
        self.assertEqual(self.devian("bake --proto game.proto sheets").stdout, self.read("baked.c"))

    def test_a_changed_cell_is_a_small_diff(self):
        self.proto('message Item { option (devian.table).sorted = {name: "Order", by: ["level"]};'
                   f"int32 id = 1 [{PK}]; string name = 2; repeated int32 marks = 3;"
                   f"int32 level = 4; string kind = 5 [{INDEX}]; int32 shelf = 6 [{INDEX}];"
                   "string code = 7 [(devian.field).unique = true]; }")
        header = ["id", "name", "marks", "level", "kind", "shelf", "code"]
        rows = [[n, f"Name {n // 2}", "1,2", n % 50, f"kind{n % 3}", n // 4, f"c{n}"]
                for n in range(1, 1001)]

        def baked(rows):
            self.csv("sheets/Item.csv", header, *rows)
            self.bake()
            return self.read("baked.c").splitlines()

        before = baked(rows)
        self.assertEqual(sum("{&Game_Item_descriptor" in line for line in before), len(rows))
        self.assertEqual(sum(line.count('"kind1"') for line in before), 1)
        for column, value, most in [(2, "1,2,3,4", 2), (1, "New", 5), (3, 49, 4), (4, "kind2", 8),
                                    (5, 9999, 16), (6, "other", 10), (0, 1001, 10)]:
            after = baked([rows[0][:column] + [value] + rows[0][column + 1:]] + rows[1:]
                          if column != 1 else [rows[0], [2, value] + rows[1][2:]] + rows[2:])
            changed = [line for line in difflib.unified_diff(before, after, n=0)
                       if re.match(r"[-+](?![-+])", line)]
            self.assertTrue(0 < len(changed) <= most, (header[column], changed[:20]))

    def test_a_large_domain_gets_advice(self):
        self.proto(f"message Item {{ int32 id = 1 [{PK}]; }}")
        for count, is_advised in (100_000, False), (100_001, True):
            self.write("Item.json", "".join(f'{{"id":{n}}}\n' for n in range(count)))
            said = self.bake("Item.json --strict").stderr
            self.assertEqual("export files and load them instead" in said, is_advised, said)


class Mistakes(BakeTest):
    def test_bad_rows_leave_the_earlier_file(self):
        self.game()
        self.write("baked.c", "earlier")
        self.csv("sheets/Drop.csv", *DROPS, ["second", 9, 0.5], ["third", 1, 7])
        done = self.bake(status=1)
        self.assert_errors(done, ("sheets/Drop.csv:Drop!B3", "9 is not a key"),
                           ("sheets/Drop.csv:Drop!C4", "7"))
        self.assertIn("nothing was baked", done.stderr)
        self.assertEqual(self.read("baked.c"), "earlier")

    def test_checks_in_sql_run(self):
        self.proto('message Item { option (devian.table).check = "id < 5";'
                   f'int32 id = 1 [{PK}]; }}')
        self.csv("sheets/Item.csv", ["id"], [7])
        self.assertIn("id < 5", self.bake(status=1).stderr)

    def test_a_table_without_input_or_with_two(self):
        self.game()
        self.assertIn("Drop has no sheet or data file", self.bake("sheets/Item.csv").stderr)
        self.bake("sheets/Item.csv --strict", status=1, to="strict.c")
        self.write("Item.json", '{"id":2}\n')
        self.assertIn("give only one", self.bake("sheets Item.json", 1, to="strict.c").stderr)
        self.assertFalse((self.dir / "strict.c").exists())

    def test_no_input_is_overwritten(self):
        self.game()
        self.write("Item.json", '{"id":2}\n')
        before = self.files(".")
        for path, status in ("sheets/Drop.csv", 2), ("Item.json", 1), ("game.proto", 1):
            self.bake("sheets/Drop.csv Item.json", status, to=path)
        self.assertEqual(self.files("."), before)

    def test_only_its_own_c_file_is_overwritten(self):
        self.game()
        self.write("main.c", GET)
        self.assert_errors(self.bake(status=1, to="main.c"), ("main.c", "did not write"))
        self.assertEqual(self.read("main.c"), GET)
        self.bake()
        baked = self.read("baked.c")
        self.write("baked.c", "/* A licence. */\n" + baked)
        self.bake()
        self.assertEqual(self.read("baked.c"), baked)

    def test_ndjson_that_differs_from_the_asset_beside_it(self):
        self.game()
        self.export("--proto game.proto sheets")
        path = "out/Game/ndjson/Item.json"
        for text in self.read(path).replace("Sword", "Spear"), "":
            self.write(path, text)
            self.assert_errors(self.bake("out/Game", 1), ("out/Game/pb64/Item.asset", "other rows"))

    def test_two_domains_need_a_choice(self):
        self.game()
        self.proto(f"message Offer {{ int32 id = 1 [{PK}]; }}", "shop.proto", "shop")
        self.csv("sheets/Offer.csv", ["id"], [7])
        self.assertIn("choose one with --domain", self.bake("shop.proto sheets", 1).stderr)
        self.assertIn("1 table (1 row)", self.bake("shop.proto sheets --domain Shop").stdout)
        self.assertIn("no table to bake", self.bake("shop.proto sheets --domain Shoq", 1).stderr)
