"""Sheets to tables, columns to fields, keys and skips."""
import random
import unittest
import zipfile

from harness import PK, CommandTest, row_stream

ITEMS = [["id", "name", "rarity", "tags", "price"],
         [1, "Axe", "epic", "new,rare", "currency=1; amount=50"],
         [2, None, None, "[]"]]
ITEM_LINES = ('{"id":1,"name":"Axe","rarity":"EPIC","tags":["new","rare"],'
              '"price":{"currency":1,"amount":50}}\n{"id":2,"tags":[]}\n')


class Export(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto()

    def test_writes_both_files_under_each_folder_and_stages_them(self):
        self.workbook("Items.xlsx", {"Item@weapons": ITEMS, "#Notes": [["any"]], "Blank": []})
        done = self.export("--proto game.proto --out 'other out' --temp temp Items.xlsx")
        files = self.files()
        self.assertEqual(list(files), ["Game/ndjson/Item.json", "Game/pb64/Item.asset"])
        self.assertEqual(files["Game/ndjson/Item.json"].decode(), ITEM_LINES)
        self.assertEqual(row_stream(files["Game/pb64/Item.asset"]), ITEM_LINES.encode().split())
        self.assertEqual(self.files("other out"), files)
        self.assertEqual(self.files("temp/Game/data"), self.files("out/Game"))
        self.assertEqual(done.stderr, "")
        self.assertEqual(done.stdout, "Exported 1 table (2 rows) to out, other out: "
                                      "4 files written, 0 unchanged.\n")

    def test_many_blocks_give_the_same_bytes_on_any_threads_and_as_a_save(self):
        dice = random.Random(1)
        rows = [[i, dice.randbytes(400).hex()] for i in range(4000)]
        self.csv("Item.csv", ["id", "name"], *rows)
        self.export("--proto game.proto --threads 1 Item.csv")
        self.devian("export --proto game.proto --threads 3 --out three Item.csv")
        self.assertEqual(self.files(), self.files("three"))
        asset = self.read("out/Game/pb64/Item.asset")
        self.assertEqual(row_stream(asset.encode()),
                         [f'{{"id":{i},"name":"{name}"}}'.encode() for i, name in rows])
        saved = self.devian("convert --proto game.proto --to asset out/Game/ndjson/Item.json")
        self.assertTrue(saved.stdout == asset)

    def test_takes_a_folder_and_passes_over_lock_files(self):
        self.csv("sheets/deep/item.csv", *ITEMS)
        self.write("sheets/~$Items.xlsx", "locked")
        self.write("sheets/notes.txt", "no sheet")
        self.export("--proto game.proto sheets sheets/~$Items.xlsx sheets/deep/item.csv")
        self.assertEqual(self.read("out/Game/ndjson/Item.json"), ITEM_LINES)

    def test_keys_follow_the_columns_with_a_warning(self):
        self.csv("Item.csv", [" NAME ", "#note", "Id"], ["Axe", "x", 1])
        done = self.export("--proto game.proto Item.csv")
        self.assertEqual(self.read("out/Game/ndjson/Item.json"), '{"name":"Axe","id":1}\n')
        self.assertIn("Item.csv:Item!C1: warning: the column order differs", done.stderr)

    def test_every_bad_cell_gives_one_error_and_nothing_is_written(self):
        self.workbook("Items.xlsx", {
            "Item": [ITEMS[0], [1, "a,b", "EPCI", None, "amount=lots"], ["two"], [3], [3]],
            "Drop": [["id", "item", "rate"], ["a", 1, 500], ["b", 77, "x"]]})
        done = self.export("--proto game.proto --temp temp Items.xlsx", 1)
        self.assert_errors(
            done,
            ("Items.xlsx:Item!B2", '"a,b"', "text"),
            ("Items.xlsx:Item!C2", '"EPCI"', 'did you mean "EPIC"'),
            ("Items.xlsx:Item!E2", "price.amount", '"amount=lots"'),
            ("Items.xlsx:Item!A3", '"two"'),
            ("Items.xlsx:Item!A5", "row 4", "3"),
            ("Items.xlsx:Drop!C2", "500", "max"),
            ("Items.xlsx:Drop!B3", "77", "Item"),
            ("Items.xlsx:Drop!C3", '"x"'))
        self.assertEqual(done.stdout, "")
        self.assertFalse((self.dir / "out").exists())

    def test_faults_of_a_header_do_not_hide_those_of_cells(self):
        self.csv("Item.csv", ["id", "nmae", "rarity", "tags"], ["int", "string", "Rarity", "int[]"],
                 ["pk", "", "pk"], [], [1, "Axe", "NO", "x"])
        self.assert_errors(self.export("--proto game.proto Item.csv", 1),
                           ("Item.csv:Item!B1", 'did you mean "name"'),
                           ("Item.csv:Item!D2", '"int[]"', "string[]"),
                           ("Item.csv:Item!C3", "not a key"),
                           ("Item.csv:Item!C5", '"NO"'))

    def test_two_sheets_for_one_table(self):
        self.csv("Item@a.csv", ["id"], [1])
        self.csv("b/Item@a.csv", ["id"], [2])
        self.assert_errors(self.export("--proto game.proto Item@a.csv b", 1),
                           ("b/Item@a.csv:Item@a", "two sheets", "Item@a.csv"))

    def test_a_sheet_without_a_schema(self):
        self.csv("Itme.csv", ["id"], [1])
        self.csv("Hero.csv", ["id"], ["int"], ["pk"], [], [1])
        self.assert_errors(self.export("--proto game.proto Itme.csv Hero.csv", 1),
                           ("Itme.csv:Itme", 'did you mean "Item"'), ("Hero.csv:Hero", "--domain"))
        self.assert_errors(self.export("--proto game.proto --domain Game Itme.csv Hero.csv", 1),
                           ("Itme.csv:Itme", "no row of types"))
        self.csv("Item.csv", *ITEMS)
        self.export("--proto game.proto --domain Extra Item.csv Hero.csv")
        self.assertEqual(self.rows("Hero", "Extra"), [{"id": 1}])
        self.assertEqual(self.read("out/Game/ndjson/Item.json"), ITEM_LINES)

    def test_a_table_of_two_domains_needs_a_choice(self):
        self.proto(f"message Item {{ int32 id = 1 [{PK}]; }}", "shop.proto", "shop")
        self.csv("Item.csv", ["id"], [1])
        both = "--proto game.proto --proto shop.proto Item.csv"
        self.assert_errors(self.export(both, 1), ("Item.csv:Item", "--domain"))
        self.export(f"--domain Shop {both}")
        self.assertEqual(list(self.files()), ["Shop/ndjson/Item.json", "Shop/pb64/Item.asset"])

    def test_a_sheet_name_never_leaves_the_folder(self):
        self.workbook("plain.xlsx", {"NAME": [["id"], ["int"], ["pk"], [], [1]],
                                     "KEYLESS": [["x"], ["int"]]})
        with zipfile.ZipFile(self.dir / "plain.xlsx") as old, \
                zipfile.ZipFile(self.dir / "odd.xlsx", "w") as new:
            for name in old.namelist():
                new.writestr(name, old.read(name).replace(b'"NAME"', b'"../x"')
                             .replace(b'"KEYLESS"', b'"../y"'))
        self.assert_errors(self.export("--domain Game odd.xlsx", 1),
                           ("odd.xlsx:../x", "cannot be a table's name"),
                           ("odd.xlsx:../y", "cannot be a table's name"))
        with zipfile.ZipFile(self.dir / "odd.xlsx") as old, \
                zipfile.ZipFile(self.dir / "keyless.xlsx", "w") as new:
            for name in old.namelist():
                new.writestr(name, old.read(name).replace(b'"../x"', b'"#x"'))
        self.write("out/Game/y.json", "mine")
        self.write("out/Game/ndjson/other", "")
        self.export("--proto game.proto keyless.xlsx")
        self.assertEqual(list(self.files()), ["Game/ndjson/other", "Game/y.json"])

    def test_oneof_members_in_columns(self):
        self.proto(f"message T {{ int32 id = 1 [{PK}]; oneof o {{ int32 a = 2; string b = 3; }} }}")
        self.csv("T.csv", ["id", "a", "b"], [1, 0, "-"], [2, "", "x"])
        self.export("--proto game.proto T.csv")
        self.assertEqual(self.rows("T"), [{"id": 1, "a": 0}, {"id": 2, "b": "x"}])
        self.csv("T.csv", ["id", "a", "b"], [1, 5, "x"], [2, "bad", "x"])
        self.assert_errors(self.export("--proto game.proto T.csv", 1),
                           ("T.csv:T!C2", "oneof"), ("T.csv:T!B3", '"bad"'))


class Flags(CommandTest):
    def test_encoding_and_time_zone(self):
        self.write("T.csv", "id,at\nstring,timestamp\npk\n\n검,2026-03-01 09:00\n".encode("cp949"))
        self.assertIn("--encoding", self.export("--domain Game T.csv", 1).stderr)
        for flag, time in [("", "00:00"), ("--timezone -05:00", "14:00")]:
            self.export(f"--domain Game --encoding CP949 {flag} T.csv")
            self.assertEqual(self.rows("T"), [{"id": "검", "at": f"2026-03-01T{time}:00Z"}])

    def test_relaxations(self):
        self.proto()
        self.csv("Item.csv", ["id", "rarity", "later"], [1, 2, "x"])
        self.assert_errors(self.export("--proto game.proto Item.csv", 1),
                           ("Item.csv:Item!C1", "later"), ("Item.csv:Item!B2", "2"))
        self.export("--proto game.proto --allow-enum-numbers --allow-unknown-fields Item.csv")
        self.assertEqual(self.rows("Item"), [{"id": 1, "rarity": "EPIC"}])

    def test_limits_hold_for_the_rows_that_a_game_will_load(self):
        self.proto()
        self.csv("Item.csv", ["id", "name"], [1, "x" * 90])
        self.assert_errors(self.export("--proto game.proto --max-row-bytes 100 Item.csv", 1),
                           ("Item.csv:Item!2", "--max-row-bytes"))
        self.csv("Item.csv", ["id", "name"], *([i, "x"] for i in range(9000)))
        done = self.export("--proto game.proto --max-table-bytes 100K Item.csv", 1)
        self.assertEqual(done.stderr.count("--max-table-bytes"), 1, done.stderr)


class Skips(CommandTest):
    def setUp(self):
        super().setUp()
        self.csv("A.csv", ["id", "n"], ["string", "int"], ["pk"], [], ["a", 1])
        self.csv("B.csv", ["id"], ["int"], ["pk"], [], [1])
        self.export("--domain Game A.csv B.csv")

    def assert_skip(self, line, removed):
        text = self.export("--domain Game A.csv B.csv").stderr
        self.assertIn(line, text.splitlines())
        everything = {"Game/ndjson/A.json", "Game/ndjson/B.json",
                      "Game/pb64/A.asset", "Game/pb64/B.asset"}
        self.assertEqual(set(self.files()), everything - removed)
        for name in removed:
            self.assertIn(f"Removed the earlier export out/{name}\n", text)
        return text

    def test_no_key_column(self):
        self.csv("A.csv", ["id"], ["string"], [], [], ["a"])
        self.assert_skip("[Skip] Table export skipped (no primaryKey defined): A",
                         {"Game/ndjson/A.json", "Game/pb64/A.asset"})
        self.assertIn("(no primaryKey defined): A", self.export("A.csv").stderr)

    def test_a_sheet_of_a_plain_message_has_no_key(self):
        self.proto("message A { string id = 1; int32 n = 2; }")
        self.assert_errors(self.export("--proto game.proto A.csv", 1), ("A.csv:A!A3", "not a key"))
        self.csv("A.csv", ["id"], ["a"])
        text = self.export("--proto game.proto --domain Game A.csv B.csv").stderr
        self.assertIn("(no primaryKey defined): A", text)

    def test_no_row_has_a_key(self):
        self.csv("A.csv", ["id", "n"], ["string", "int"], ["pk"], [], ["", 1])
        self.assert_skip("[Skip] Table export skipped (no valid PK rows): A",
                         {"Game/ndjson/A.json", "Game/pb64/A.asset"})

    def test_some_key_is_empty(self):
        self.csv("A.csv", ["id", "n"], ["string", "int"], ["pk", "required"], [],
                 ["a", 1], ["", 2], ['""'], ["b", 3])
        text = self.assert_skip("[Skip] Asset export skipped (empty PK row): A",
                                {"Game/pb64/A.asset"})
        self.assertRegex(text, r"\n  A.csv:A!A6: .*\n  A.csv:A!A7: ")
        self.assertEqual(self.rows("A"), [{"id": "a", "n": 1}, {"id": "b", "n": 3}])

    def test_an_error_elsewhere_removes_nothing(self):
        before = self.files()
        self.csv("A.csv", ["id"], ["string"])
        self.csv("B.csv", ["id"], ["int"], ["pk"], [], ["x"])
        self.export("--domain Game A.csv B.csv", 1)
        self.assertEqual(self.files(), before)


if __name__ == "__main__":
    unittest.main()
