"""--for leaves other audiences' fields and tables out of the files, after checking all of them."""
import json
import unittest

from harness import PK, CommandTest, row_stream

SERVER = '(devian.field).only = "server"'
SCHEMA = f"""
message Price {{ int32 gold = 1; float cost = 2 [{SERVER}]; }}
message Item {{
  int32 id = 1 [{PK}];
  int32 loot = 2 [(devian.field) = {{only: "server", ref: "Loot", required: true}}];
  Price price = 3;
  repeated Price steps = 4;
  map<string, Price> shops = 5;
  oneof effect {{ int32 heal = 6; int32 ban = 7 [{SERVER}]; }}
  optional string icon = 8 [(devian.field).only = "client"];
}}
message Loot {{
  option (devian.table).only = "server";
  int32 id = 1 [{PK}];
  int32 item = 2 [(devian.field).ref = "Item"];
}}
"""
NAMES = ["id", "loot", "price", "steps", "shops", "heal", "ban", "icon"]
CLIENT_ROWS = [{"id": 1, "price": {"gold": 5}, "steps": [{}, {"gold": 2}],
                "shops": {"a": {"gold": 3}}, "icon": "a.png"},
               {"id": 2, "heal": 4}]


class Views(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto(SCHEMA)
        self.write_items()
        self.csv("s/Loot.csv", ["id", "item"], [7, 1])

    def write_items(self, loot=7):
        self.csv("s/Item.csv", NAMES,
                 [1, loot, "gold=5; cost=0.1", "[cost=1, gold=2]", "a.gold=3; a.cost=2", "", 9,
                  "a.png"], [2, 7, "", "", "", 4, "", ""])

    def test_each_audience_gets_its_own(self):
        self.export("--proto game.proto s")
        whole = self.rows("Item")
        self.assertEqual((whole[0]["loot"], whole[0]["icon"]), (7, "a.png"))
        self.export("--proto game.proto --for server s")
        del whole[0]["icon"]
        self.assertEqual((self.rows("Item"), len(self.rows("Loot"))), (whole, 1))

        done = self.export("--proto game.proto --for client s")
        self.assertNotIn("warning", done.stderr)
        self.assertIn("1 table (2 rows)", done.stdout)
        self.assertNotIn("skipped", done.stdout)
        self.assertEqual(self.rows("Item"), CLIENT_ROWS)
        files = self.files()
        self.assertEqual(sorted(files), ["Game/ndjson/Item.json", "Game/pb64/Item.asset"])
        self.assertEqual([json.loads(row) for row in row_stream(files["Game/pb64/Item.asset"])],
                         CLIENT_ROWS)

    def test_compat_leaves_out_the_same(self):
        self.export("--proto game.proto --for client --compat --allow-null s")
        text = self.read("out/Game/ndjson/Item.json").lower()
        self.assertIn('"gold":5', text)
        self.assertNotRegex(text, "loot|cost|ban")

    def test_what_is_left_out_is_checked(self):
        self.write_items(loot=8)
        self.csv("s/Loot.csv", ["id", "item"], [7, 3], [9, "x"])
        for command in ("export --out out", "check"):
            done = self.devian(f"{command} --proto game.proto --for client s", 1)
            for cell in ("Item!B2", "Loot!B2", "Loot!B3"):
                self.assertIn(cell, done.stderr)
        self.assertEqual(self.files(), {})

    def test_data_files_are_read_as_the_audience_would(self):
        self.export("--proto game.proto --for client s")
        self.devian("export --proto game.proto --out whole s")
        self.devian("check --proto game.proto --for client out")
        self.assertIn("required", self.devian("check --proto game.proto out", 1).stderr)
        self.assertIn("loot", self.devian("check --proto game.proto --for client whole", 1).stderr)
        done = self.devian("convert --proto game.proto --for client --to ndjson "
                           "out/Game/pb64/Item.asset")
        self.assertEqual([json.loads(line) for line in done.stdout.splitlines()], CLIENT_ROWS)

    def test_a_kept_ref_to_a_table_that_is_left_out(self):
        self.proto(SCHEMA.replace('only: "server", ', ""))
        self.export("--proto game.proto --for server s")
        for command in ("export --out client", "check"):
            self.assert_errors(self.devian(f"{command} --proto game.proto --for client s", 1),
                               ("game.proto:8:3", "loot", "Loot, which is only for server"))
        self.assertEqual(self.files("client"), {})

    def test_layouts_leave_out_the_same(self):
        self.csv("s/Item.csv", ["id", "loot", "price.gold", "price.cost", "steps[].cost",
                                "steps[].gold", "shops.a.gold", "shops.a.cost", "ban", "icon"],
                 [1, 7, 5, 0.1, 1, "", 3, 2, 9, "a.png"], ["", "", "", "", "", 2])
        self.csv("s/Item@winter.csv", ["id", "heal", "loot"], [2, 4, 7])
        self.export("--proto game.proto --for client s")
        self.assertEqual(self.rows("Item"), CLIENT_ROWS)

    def test_a_misspelt_audience(self):
        for audience in ("sever", "Server", "cleint"):
            self.assertIn("misspelt", self.export(f"--proto game.proto --for {audience} s").stderr)
        self.assertNotIn("warning", self.export("--proto game.proto --for editor s").stderr)
        self.assertIn("one word", self.export("--proto game.proto --for client,server s", 2).stderr)


class OptionsRow(CommandTest):
    def sheet(self, options, *rows, kind="int"):
        self.csv("Item.csv", ["id", "x"], ["int", kind], ["pk", options], ["Id", "X"], *rows)

    def declare(self, options=""):
        self.proto(f"message Item {{ int32 id = 1 [{PK}]; int32 x = 2 {options}; }}")

    def test_only_holds_with_and_without_a_proto(self):
        self.sheet("only:server", [1, 5])
        self.declare()
        for schema in ("--domain Game", "--proto game.proto"):
            self.export(f"{schema} --for client Item.csv")
            self.assertEqual(self.rows("Item"), [{"id": 1}])
            self.export(f"{schema} --for server Item.csv")
            self.assertEqual(self.rows("Item"), [{"id": 1, "x": 5}])
            done = self.export(f"{schema} --for sever Item.csv")
            self.assertRegex(done.stderr, "Item!B3: warning: .*misspelt")

    def test_a_draft_keeps_default_and_only(self):
        self.sheet('default:say "hi", only:server', kind="text")
        self.assertIn(r'(devian.field).default = "say \"hi\"", (devian.field).only = "server"',
                      self.devian("schema --domain Game Item.csv").stdout)

    def test_a_default_may_hold_commas(self):
        for kind, text, value in [("int[]", "[1, 2]", [1, 2]), ("string", '"a, b"', "a, b"),
                                  ("string", r"a\, b", "a, b")]:
            self.sheet(f"default:{text}, only:server", [1, ""], kind=kind)
            self.export("--domain Game Item.csv")
            self.assertEqual(self.rows("Item"), [{"id": 1, "x": value}])
            self.export("--domain Game --for client Item.csv")
            self.assertEqual(self.rows("Item"), [{"id": 1}])

    def test_only_in_one_sheet_of_a_table_holds_for_all(self):
        self.declare()
        self.csv("Item.csv", ["id", "x"], [1, 5])
        self.csv("Item@dlc.csv", ["id", "x"], ["int", "int"], ["pk", "only:server"], [], [2, 6])
        self.export("--proto game.proto --for client Item.csv Item@dlc.csv")
        self.assertEqual(self.rows("Item"), [{"id": 1}, {"id": 2}])

    def test_only_on_a_part_of_a_field_belongs_in_the_proto(self):
        self.proto("message P { int32 n = 1; int32 m = 2; }"
                   f"message Item {{ int32 id = 1 [{PK}]; P p = 2; }}")
        self.csv("Item.csv", ["id", "p.n", "p.m"], ["int"] * 3, ["pk", "only:server"], [], [2, 6])
        self.assert_errors(self.export("--proto game.proto --for client Item.csv", 1),
                           ("Item.csv:Item!B3", "in the .proto"))

    def test_bad_options_name_their_cell(self):
        for options, declared, reason in [
                ("default:lots", "", 'the default "lots" is not valid'),
                ("default:5, max:3", "", "above the maximum"),
                ("max:3", '[(devian.field).default = "5"]', "above the maximum"),
                ("default:1", '[(devian.field).default = "5"]', "the schema says 5"),
                ("only:client", f"[{SERVER}]", "the schema says server"),
                ("only:server", "[(devian.field).required = true]", "in the .proto"),
                ("only:a b", "", "one word")]:
            self.sheet(options, [1, 2])
            self.declare(declared)
            self.assert_errors(self.export("--proto game.proto Item.csv", 1),
                               ("Item.csv:Item!B3", reason))
        self.sheet("default:300", [1, 2], kind="ubyte")
        self.assert_errors(self.export("--domain Game Item.csv", 1),
                           ("Item.csv:Item!B3", "above the maximum of 255"))

    def test_a_key_cannot_be_only(self):
        self.declare()
        self.csv("Item.csv", ["id", "x"], ["int", "int"], ["only:server", ""], ["", ""], [1, 2])
        self.assert_errors(self.export("--proto game.proto Item.csv", 1),
                           ("Item.csv:Item!A3", "a key cannot have `only`"))


if __name__ == "__main__":
    unittest.main()
