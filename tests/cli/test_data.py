"""check, convert and diff, on data files."""
import base64
import json
import shlex
import shutil
import unittest

from harness import DEVIAN, PK, CommandTest, row_stream

OLD = ('{"id":1,"name":"Axe","tags":[],"price":{"currency":1,"amount":50}}\n'
       '{"id":2,"name":"Bow"}\n{"id":3}\n')
NEW = ('{"id":3}\n{"id":4,"name":"Club"}\n'
       '{"id":1,"rarity":"EPIC","tags":[],"price":{"currency":1,"amount":60}}\n')


class DataTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto()

    def run_on(self, command, words, status=0, **more):
        return self.devian(f"{command} --proto game.proto {words}", status, **more)


class Check(DataTest):
    def test_every_bad_line_of_a_folder(self):
        self.write("data/Game/ndjson/Item.json", '{"id":1}\n{"id":1}\n')
        self.write("data/Game/ndjson/Drop.json",
                   '{"id":"a","rate":2}\n{"id":\n{"id":"c","item":9}\n{"id":"d","item":1}\n')
        self.write("data/Game/ndjson/Other.json", "not a table")
        before = self.files(".")
        done = self.run_on("check", "data", 1)
        self.assert_errors(done, ("data/Game/ndjson/Item.json:2", "line 1"),
                           ("data/Game/ndjson/Drop.json:1", "rate", "max"),
                           ("data/Game/ndjson/Drop.json:2",),
                           ("data/Game/ndjson/Drop.json:3", "item", "9", "Item"))
        self.assertIn("Other.json: warning: not checked", done.stderr)
        self.assertEqual(self.files("."), before)

    def test_in_a_folder_a_table_without_a_file_is_empty(self):
        self.write("data/Drop.json", '{"id":"a","item":1}\n')
        self.assert_errors(self.run_on("check", "data", 1), ("data/Drop.json:1", "Item"))
        done = self.run_on("check", "data/Drop.json")
        self.assertIn("warning: the table Game.Item was not given", done.stderr)
        self.assertEqual(done.stdout, "Checked 1 table (1 row); 1 warning.\n")

    def test_references_go_to_the_asset_as_in_a_game(self):
        self.write("data/ndjson/Item.json", '{"id":2}\n')
        self.run_on("convert", "--to asset -o data/pb64/Item.asset data/ndjson/Item.json")
        self.write("data/ndjson/Item.json", '{"id":1}\n')
        self.write("data/ndjson/Drop.json", '{"id":"a","item":1}\n{"id":"b","item":2}\n')
        self.assert_errors(self.run_on("check", "data", 1), ("data/ndjson/Drop.json:1",))

    def test_a_folder_without_tables(self):
        (self.dir / "data").mkdir()
        self.assert_errors(self.run_on("check", "data", 1), ("data", "no data file"))
        self.write("data/package.json", "{}")
        self.assert_errors(self.run_on("check", "data", 1), ("devian", "no file for any table"))

    def test_relaxations_and_limits(self):
        self.write("Item.json", '{"id":1,"x":1}\n{"id":2,"rarity":1}\n'
                                '{"id":3,"name":null}\n{"id":4,"price":"amount=5"}\n')
        self.assert_errors(self.run_on("check", "Item.json", 1),
                           *((f"Item.json:{line}",) for line in (1, 2, 3, 4)))
        self.run_on("check", "--allow-unknown-fields --allow-enum-numbers --allow-null "
                             "--allow-dff-text Item.json")
        self.write("Item.json", OLD)
        self.assert_errors(self.run_on("check", "--max-depth 1 Item.json", 1),
                           ("Item.json:1", "--max-depth"))


class Convert(DataTest):
    def test_through_each_format_with_the_table_detected(self):
        self.write("Item.json", OLD)
        done = self.run_on("convert", "--to asset -o named-inside Item.json")
        self.assertEqual(done.stdout, "Wrote named-inside: 3 rows of Item.\n")
        self.assertEqual(row_stream(self.read("named-inside").encode()), OLD.encode().split())
        text = self.run_on("convert", "--to base64 named-inside").stdout
        self.assertTrue(base64.b64decode(text).endswith(b"\x07\x08\x02\x12\x03Bow\x02\x08\x03"))
        done = self.run_on("convert", "--table Game.Item --from base64 --to ndjson -", input=text)
        self.assertEqual(done.stdout, OLD.replace('"tags":[],', ""))
        self.assertEqual(self.run_on("convert", "--to ndjson -", input=OLD).stdout, OLD)
        self.assertIn("--table", self.run_on("convert", "--to ndjson -", 2, input="").stderr)

    def test_bad_input_leaves_the_output(self):
        self.write("Item.json", '{"id":1}\n{"id":"x"}\n')
        self.write("out.asset", "earlier")
        self.assert_errors(self.run_on("convert", "--to asset -o out.asset Item.json", 1),
                           ("Item.json:2", "id"))
        self.assertEqual(self.read("out.asset"), "earlier")

    def test_a_value_that_json_cannot_hold(self):
        self.write("Item.b64", base64.b64encode(b"\x04\x08\x01\x18\x09"))
        for command, words in [("convert", "--to ndjson"), ("diff", "/dev/null")]:
            self.assert_errors(self.run_on(command, f"{words} Item.b64", 1),
                               ("Item.b64:row 1", "rarity", "9"))


class Diff(DataTest):
    def setUp(self):
        super().setUp()
        self.write("old/Item.json", OLD)
        self.write("new.json", NEW)

    def test_text(self):
        self.assertEqual(self.run_on("diff", "old/Item.json new.json", 1).stdout, """\
~ id=1
    name: "Axe" -> (unset)
    rarity: (unset) -> "EPIC"
    price.amount: 50 -> 60
- id=2  {"id":2,"name":"Bow"}
+ id=4  {"id":4,"name":"Club"}
Item: 1 added, 1 removed, 1 changed.
""")

    def test_json(self):
        lines = self.run_on("diff", "--json old/Item.json new.json", 1).stdout.splitlines()
        self.assertEqual([json.loads(line) for line in lines], [
            {"change": "changed", "table": "Item", "key": {"id": 1}, "fields": [
                {"field": "name", "old": "Axe", "new": None},
                {"field": "rarity", "old": None, "new": "EPIC"},
                {"field": "price.amount", "old": 50, "new": 60}]},
            {"change": "removed", "table": "Item", "key": {"id": 2},
             "row": {"id": 2, "name": "Bow"}},
            {"change": "added", "table": "Item", "key": {"id": 4},
             "row": {"id": 4, "name": "Club"}}])

    def test_equal_rows_in_other_formats(self):
        for name in ["asset", "base64"]:
            self.run_on("convert", f"--to {name} -o {name} old/Item.json")
            self.assertEqual(self.run_on("diff", f"{name} old/Item.json").stdout, "")

    def test_composite_keys_and_none(self):
        self.proto(f"message Pair {{ int32 a = 1 [{PK}]; string b = 2 [{PK}]; int32 n = 3; }}"
                   "message Bare { option (devian.table) = {};"
                   "int32 a = 1; string b = 2; int32 n = 3; }")
        self.write("a", '{"a":1,"b":"x","n":1}\n')
        self.write("b", '{"a":1,"b":"x","n":0}\n')
        for table, key in [("Pair", 'a=1 b="x"'), ("Bare", "row 1")]:
            self.assertEqual(self.run_on("diff", f"-q --table {table} a b", 1).stdout,
                             f"~ {key}\n    n: 1 -> 0\n")

    @unittest.skipUnless(shutil.which("git"), "needs git")
    def test_git_shows_an_asset_as_rows(self):
        self.write(".gitattributes", "**/pb64/*.asset diff=devian\n")
        self.run_on("convert", "--to asset -o data/pb64/Item.asset old/Item.json")
        self.devian("init -q", program="git")
        self.devian("add .", program="git")
        self.run_on("convert", "--to asset -o data/pb64/Item.asset new.json")
        textconv = f"{shlex.quote(DEVIAN)} convert --proto game.proto --to ndjson"
        done = self.devian(["-c", f"diff.devian.textconv={textconv}", "diff", "--no-color"],
                           program="git")
        self.assertIn('\n+{"id":4,"name":"Club"}\n', done.stdout)


if __name__ == "__main__":
    unittest.main()
