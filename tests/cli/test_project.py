"""devian.json: the flags of a project, for every command."""
import json
import re
import subprocess
import unittest

from harness import DEVIAN, PK, CommandTest

SHOP = f"""
message Item {{
  int32 id = 1 [{PK}];
  string name = 2;
  int32 cost = 3 [(devian.field).only = "server"];
}}
message Loot {{
  option (devian.table).only = "server";
  int32 id = 1 [{PK}];
  int32 item = 2 [(devian.field).ref = "Item"];
}}
"""
BOTH = [{"out": "server"}, {"out": "client", "for": "client"}]


class ProjectTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto(SHOP)
        self.csv("sheets/Item.csv", ["id", "name", "cost"], [1, "Axe", 5])
        self.csv("sheets/Loot.csv", ["id", "item"], [7, 1])
        self.project()

    def project(self, name="devian.json", **keys):
        keys = {"proto": ["game.proto"], "sheets": ["sheets"], "exports": [{"out": "out"}], **keys}
        self.write(name, json.dumps({key.replace("_", "-"): value for key, value in keys.items()
                                     if value is not None}))

    def test_every_command_takes_it(self):
        self.devian("export")
        self.assertEqual(self.rows("Item"), [{"id": 1, "name": "Axe", "cost": 5}])
        self.assertIn("Checked 2 tables", self.devian("check").stdout)
        self.assertEqual(self.devian("check .").stderr, "")
        done = self.devian("convert --to ndjson out/Game/pb64/Loot.asset")
        self.assertEqual(done.stdout, '{"id":7,"item":1}\n')
        self.devian("diff out/Game/pb64/Loot.asset out/Game/ndjson/Loot.json")

    def test_the_nearest_file_above_counts_and_paths_start_at_it(self):
        self.write("sheets/deep/down/keep", "")
        subprocess.run([DEVIAN, "export", "-q"], cwd=self.dir / "sheets/deep/down", check=True)
        self.assertEqual(len(self.files()), 4)
        self.project("sheets/devian.json", proto="../game.proto", sheets="..\\sheets\\Item.csv",
                     exports=None, out="near")
        subprocess.run([DEVIAN, "export", "-q"], cwd=self.dir / "sheets/deep/down", check=True)
        self.assertEqual(list(self.files("sheets/near")),
                         ["Game/ndjson/Item.json", "Game/pb64/Item.asset"])

    def test_exported_files_among_the_sheets_are_not_read(self):
        self.project(sheets=["."])
        self.devian("export")
        self.csv("sheets/Item.csv", ["id", "name", "cost"], [1, "Axe", 6])
        self.assertIn("Checked 2 tables", self.devian("check").stdout)
        done = self.devian(["query", "--json", "SELECT cost FROM Item"])
        self.assertEqual(done.stdout, '{"cost":6}\n')

    def test_check_finds_what_any_of_the_exports_would(self):
        self.project(exports=BOTH)
        self.assertIn("Checked 2 tables (2 rows): no errors", self.devian("check").stdout)
        self.assertFalse((self.dir / "client").exists())
        self.csv("dlc/Item@dlc.csv", ["id", "name", "cost"], ["x", "Bow", 1])
        self.project(exports=[{"out": "a"}, {"out": "b", "sheets": ["sheets", "dlc"]}])
        self.assert_errors(self.devian("check", 1), ("dlc/Item@dlc.csv:Item@dlc!A2",))
        self.devian("check sheets")
        self.project(exports=BOTH)
        self.proto(SHOP.replace('only = "server"]', 'ref = "Loot"]'))
        self.csv("sheets/Item.csv", ["id", "name", "cost"], [1, "Axe", 7])
        self.assertIn("only for server", self.devian("check", 1).stderr)

    def test_a_named_project(self):
        self.project("other/game.json", proto=["../game.proto"], sheets=["../sheets"])
        self.devian("export --project other/game.json")
        self.assertEqual(len(self.files("other/out")), 4)
        self.devian("export --project . --proto game.proto")
        self.assertEqual(len(self.files()), 4)
        self.assert_errors(self.devian("export --project none.json", 2), ("none.json",))

    def test_a_command_with_a_schema_does_not_look_for_it(self):
        self.write("devian.json", "not JSON")
        self.export("--proto game.proto sheets")
        self.export("sheets game.proto")
        self.assertIn("needs a sheet", self.export("--domain Game", 2).stderr)
        self.assertIn("usage", self.devian("export --help").stdout)

    def test_flags_override_it(self):
        self.project(strict=True, max_errors=1, max_row_bytes="1K")
        self.csv("sheets/Loot.csv", ["id", "item"], [7, 1], ["", 1])
        self.assertIn("(--strict)", self.devian("export", 1).stderr)
        self.devian("export --no-strict --out elsewhere")
        self.assertEqual((len(self.files("elsewhere")), self.files()), (3, {}))
        self.csv("sheets/Loot.csv", ["id", "item"], [7, 2], [8, 3])
        self.assertIn("Stopped after 1 error", self.devian("check", 1).stderr)
        self.assertIn("2 errors", self.devian("check --max-errors 5", 1).stderr)
        self.assertIn("Checked 1 table", self.devian("check sheets/Item.csv").stdout)

    def test_each_flag_in_the_help_is_a_key(self):
        overview = self.devian("--help").stdout
        helps = [self.devian([command, "--help"]).stdout
                 for command in re.findall(r"^  ([a-z]+)  ", overview, re.M)]
        flags = re.findall(r"^  (?:-\w, )?--([\w-]+) ([A-Z]*)", "".join(helps), re.M)
        keys = {name: {"": True, "N": 1, "SIZE": "1K"}.get(value, "x") for name, value in flags
                if name not in ("help", "project", "json")}
        self.assertLess({"out", "to", "strict"}, set(keys))
        self.write("devian.json", json.dumps({**keys, "last": 1}))
        self.assert_errors(self.devian("check", 2), ("devian.json", 'unknown key "last"'))

    def test_several_exports(self):
        self.project(exports=[*BOTH, {"out": ["old", "older"], "compat": True}])
        done = self.devian("export")
        self.assertIn("Exported 2 tables (2 rows) to server, client, old, older: 14 files written",
                      done.stdout)
        for folder, flags in (("server", ""), ("client", "--for client"), ("old", "--compat")):
            self.devian(f"export --proto game.proto --out alone/{folder} {flags} sheets")
            self.assertEqual(self.files(folder), self.files(f"alone/{folder}"))
        self.assertEqual(self.read("client/Game/ndjson/Item.json"), '{"id":1,"name":"Axe"}\n')

    def test_exports_share_one_reading_and_fail_together(self):
        self.project(exports=BOTH)
        self.csv("sheets/Loot.csv", ["id", "item"], [7, 2])
        self.assert_errors(self.devian("export", 1), ("sheets/Loot.csv:Loot!B2",))
        self.csv("sheets/Loot.csv", ["id", "item"], [7, 1])
        self.write("client", "a file")
        self.devian("export", 1)
        self.assertEqual(self.files("server"), {})

    def test_a_flag_never_sends_rows_to_another_audiences_folder(self):
        self.project(exports=BOTH)
        self.assert_errors(self.devian("export --for server", 2), ("devian.json", "--out"))
        self.devian("export --out everything")
        self.devian("export --for client")
        self.assertEqual([len(self.files(name)) for name in ("everything", "client", "server")],
                         [4, 2, 0])
        before = self.files("client")
        for folder in ("client", "./client/", "everything --out sheets/../client"):
            self.assert_errors(self.devian(f"export --out {folder}", 2),
                               ("devian.json", "use --for client"))
        self.assertEqual(self.files("client"), before)
        self.devian("export --out client --for client")
        self.devian("export --out server")
        self.project(exports=[{"out": "same"}, {"out": "./same/", "for": "client"}])
        self.assertIn("two exports", self.devian("export", 1).stderr)
        self.assertEqual(self.files("same"), {})

    def test_folders_that_differ_only_in_letter_case_count_as_one(self):
        self.project(exports=BOTH)
        self.assert_errors(self.devian("export --out Client", 2), ("devian.json", "--for client"))
        self.project(exports=[{"out": "same"}, {"out": "SAME", "for": "client"}])
        self.assertIn("two exports", self.devian("export", 1).stderr)
        self.csv("sheets/Item.csv", ["id", "name", "cost"], [1, "Axe", ""])  # only Loot differs
        self.assertIn("two exports", self.devian("export", 1).stderr)
        self.assertEqual(self.files("same"), {})

    def test_a_named_part_of_a_table_does_not_drop_the_others_in_silence(self):
        self.csv("sheets/Item@winter.csv", ["id", "name", "cost"], [2, "Sled", 5])
        self.csv("new/Item@winter.csv", ["id", "name", "cost"], [3, "Skis", 5])
        self.devian("export")
        before = self.files()
        self.assert_errors(self.devian("export --strict sheets/Item@winter.csv", 1),
                           ("sheets/Item.csv:Item", "was not given"))
        self.assertEqual(self.files(), before)
        self.assertIn("Item@winter: warning", self.devian("bake -o a.c sheets/Item.csv").stderr)
        self.devian("export --strict sheets/Item.csv new/Item@winter.csv")
        self.assertEqual([row["id"] for row in self.rows("Item")], [1, 3])

    def test_a_single_backslash_in_a_path(self):
        for folder in "build\\data", "build\\tables":
            self.write("devian.json", '{"proto": "game.proto", "out": "%s"}' % folder)
            self.assertIn("write / or", self.devian("export sheets", 2).stderr)

    def test_errors_name_the_file_and_the_key(self):
        for keys, text in (
                ({"protos": []}, 'unknown key "protos" (did you mean "proto"?)'),
                ({"help": True}, 'unknown key "help"'),
                ({"exports": [{"out": "a"}, {"otu": "b"}]}, 'unknown key "exports[1].otu"'),
                ({"exports": [{"out": "a", "exports": []}]}, 'unknown key "exports[0].exports"'),
                ({"exports": {"out": "a"}}, '"exports" takes a list'),
                ({"exports": ["a"]}, '"exports[0]" takes an object'),
                ({"exports": [{"for": "client"}]}, '"exports[0]" needs "out"'),
                ({"exports": [{"out": "a", "json": True}]}, '"exports[0].json" holds for all'),
                ({"exports": [{"out": "a", "timezone": "x"}]}, '"exports[0].timezone" takes'),
                ({"strict": "yes"}, '"strict" takes true or false'),
                ({"threads": -1}, '"threads" takes a whole number above 0'),
                ({"to": 3}, '"to" takes text'),
                ({"encoding": "none"}, '"encoding": unknown encoding'),
                ({"sheets": ["sheets", ""]}, '"sheets" needs a value'),
                ({"sheets": ["gone"]}, '"sheets" names gone: no such file'),
                ({"proto": "gone.proto"}, '"proto" names gone.proto: no such file')):
            with self.subTest(text):
                self.project(**keys)
                self.assert_errors(self.devian("export", 2), ("devian.json", text))
        self.assertEqual(self.files(), {})

    def test_a_file_that_is_not_json(self):
        for content, place, text in (('{\n"strict": true,\n}', "devian.json:3:1", "not valid JSON"),
                                     ('{"json":true,"json":true}', "devian.json:1:19", "duplicate"),
                                     ("[]", "devian.json", "expected an object"),
                                     (" " * (2 << 20), "devian.json", "1 MiB")):
            self.write("devian.json", content)
            self.assert_errors(self.devian("check", 2), (place, text))
        for encoding in ("utf-8-sig", "utf-16"):
            self.write("devian.json", '{"proto": "game.proto", "sheets": "."}'.encode(encoding))
            self.devian("check")


if __name__ == "__main__":
    unittest.main()
