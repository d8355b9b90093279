"""devian schema: the .proto that it writes, as protoc reads it, and its numbers over time."""
import json
import os
import unittest

from google.protobuf import descriptor_pb2

from harness import SOURCE, CommandTest


class SchemaTest(CommandTest):
    def schema(self, words, status=0):
        return self.devian(f"schema --domain Game -o game.proto {words}", status)

    def descriptor(self):
        self.devian(["-I.", f"-I{SOURCE}/proto", "--include_source_info", "-ogame.pb",
                     "game.proto"], program=os.environ["PROTOC"])
        return descriptor_pb2.FileDescriptorSet.FromString((self.dir / "game.pb").read_bytes()
                                                           ).file[0]

    def numbers(self):
        """For each type, its members' numbers and then those that are reserved."""
        file = self.descriptor()
        found = {}
        for kind in file.message_type:
            found[kind.name] = ({field.name: field.number for field in kind.field},
                                [n for r in kind.reserved_range for n in range(r.start, r.end)])
        for kind in file.enum_type:
            found[kind.name] = ({v.name[len(kind.name) + 1:]: v.number for v in kind.value},
                                [n for r in kind.reserved_range for n in range(r.start, r.end + 1)])
        return found


class Writing(SchemaTest):
    def test_text(self):
        self.proto("enum Rarity { COMMON = 0; }", "types.proto")
        self.csv("Item.csv", ["id", "hp", "rarity", "at", "story"],
                 ["int", "short", "Rarity", "class:Point", "text"],
                 ["pk", "min:1", "group:true", "optional:false"], ["The key.\nNever reused."])
        self.csv("Point.csv", ["x"], ["float"])
        text = self.devian("schema --domain Game --proto types.proto Item.csv Point.csv").stdout
        self.assertEqual(text[text.index("syntax"):], """\
syntax = "proto3";
package game;

import "devian/options.proto";
import "types.proto";

option (devian.file).domain = "Game";

message Item {
  // The key.
  // Never reused.
  int32 id = 1 [(devian.field).pk = true];
  int32 hp = 2 [(devian.field).min = 1, (devian.field).max = 32767];
  Rarity rarity = 3 [(devian.field).nullable = true, (devian.field).index = true];
  Point at = 4 [(devian.field).required = true];
  string story = 5 [(devian.field).text = true];
}

message Point {
  option (devian.table) = {};
  float x = 1;
}
""")

    def test_every_type_and_odd_text_goes_from_sheet_to_generated_code(self):
        columns = [
            ("id", "enum:Kind", "pk, gen:Kind", 'say "x"\\', 'say "x"\\'),
            ("a", "byte", "", "-128", -128),
            ("b", "ushort[]", "", "1,65535", [1, 65535]),
            ("c", "ulong", "max:100000000000000000000", "18446744073709551615",
             "18446744073709551615"),
            ("message", "double", "", "0.1", 0.1),
            ("int", "bool", "", "yes", True),
            ("max hp", "bytes", "", "hex:0a1b", "Chs="),
            ("이름", "text", "path:a\\b/$x/{}", "a, b", "a, b"),
            ('2"; }', "timestamp", "", "2026-03-01", "2026-02-28T15:00:00Z"),
            ("wait", "duration", "", "1h", "3600s"),
            ("any", "variant[]", "", "i:1,s:x", [{"i": 1}, {"s": "x"}]),
            ("by", "map<long,Kind>", "", "5=a_b", {"5": "a_b"}),
            ("sub", "class:optional[]", "", "[x=1]", [{"x": 1}]),
        ]
        names, types, options, cells, values = zip(*columns)
        comments = ["*/ int x; /*", "ends in \\", '$name$ "q" ??/', "one\r\n}\nmessage X {"]
        keys = ["a_b", "A_B", "AB", "검", "1st", "int"]
        self.csv("No.csv", names, types, options, comments, cells, *([key] for key in keys))
        self.csv("optional.csv", ["x"], ["int"])
        self.schema("No.csv optional.csv")
        self.assertEqual([kind.name for kind in self.descriptor().message_type], ["No", "optional"])

        expected = [dict(zip(names, values))] + [{"id": key} for key in keys]
        self.export("--domain Game No.csv optional.csv")
        self.assertEqual(self.rows("No"), expected)
        self.devian("export --proto game.proto --out declared No.csv optional.csv")
        self.assertEqual(self.files("declared"), self.files())
        loaded = self.devian(["No", "out/Game/pb64/No.asset"],
                             program=self.build_loader("Game", "game.proto"))
        self.assertEqual([json.loads(line) for line in loaded.stdout.splitlines()], expected)

    def test_a_sheet_whose_name_a_message_cannot_have(self):
        self.csv("Tables.csv", ["id"], ["int"], ["pk"], [], [1])
        self.csv("Kind.csv", ["id", "a", "b"], ["Kind", "int", "Tables"], ["pk, gen:Kind"])
        self.schema("Kind.csv Tables.csv")
        self.csv("Kind.csv", ["id", "b"], ["Kind", "Tables"], ["pk, gen:Kind"], [], ["A", "id=1"])
        self.schema("Kind.csv Tables.csv")
        self.assertEqual(self.numbers()["KindRow"], ({"id": 1, "b": 3}, [2]))
        self.export("--domain Game Kind.csv Tables.csv")
        self.assertEqual(self.rows("Kind"), [{"id": "A", "b": {"id": 1}}])

    def test_a_type_of_another_domain(self):
        self.proto("message Cost { int32 n = 1; }", "lib/common.proto", "shared.common")
        self.csv("T.csv", ["id", "cost"], ["int", "class:Common.Cost"], ["pk"])
        text = self.devian("schema --domain Game -I . --proto lib/common.proto T.csv").stdout
        self.assertIn('import "lib/common.proto";', text)
        self.assertIn("  .shared.common.Cost cost = 2", text)

    def test_faults_name_their_cells_and_leave_the_file(self):
        self.proto("enum Rarity { COMMON = 0; }", "types.proto")
        self.csv("T.csv", ["id", "a", "b", "c", "d"],
                 ["int", "enum:Rarty", "class:Rarity", "int", "float"],
                 ["pk", "", "", "ref:Nowhere", "pk"])
        self.assert_errors(self.schema("--proto types.proto T.csv", 1),
                           ("T.csv:T!B2", 'did you mean "Rarity"'), ("T.csv:T!C2", "enum:Rarity"),
                           ("T.csv:T!D3", "Nowhere"), ("T.csv:T!E3", "pk needs"))
        self.assertFalse((self.dir / "game.proto").exists())

    def test_enums_from_keys_and_codes(self):
        self.csv("A.csv", ["id"], ["enum:Ea"], ["pk, gen:Ea"], [], ["b"], ["Z"], ["UNKNOWN"])
        header = [["id", "code"], ["enum:Eb", "int"], ["pk, gen:Eb, code"], []]
        self.csv("B.csv", *header, ["UNKNOWN", 7], ["LOW", -1])
        self.csv("C.csv", ["id"], ["string"], ["pk, gen:Ec"])
        self.schema("A.csv B.csv C.csv")
        numbers = self.numbers()
        self.assertEqual(numbers["Ea"], ({"UNKNOWN": 0, "Z": 1, "b": 2}, []))
        self.assertEqual(numbers["Eb"], ({"UNSPECIFIED": 0, "LOW": -1, "UNKNOWN": 7}, []))
        self.assertEqual(numbers["Ec"], ({"UNSPECIFIED": 0}, []))

        self.csv("B.csv", *header, ["A", 1], ["B", 1], ["C"], ["D", "x"], ["A", 5])
        self.assert_errors(self.export("--domain Game B.csv", 1), ("B.csv:B!B6", "both be 1"),
                           ("B.csv:B!B7", "needs a code"), ("B.csv:B!B8", '"x"'),
                           ("B.csv:B!A9", "row 5"))


class Evolution(SchemaTest):
    def sheet(self, columns, *rows):
        self.csv("T.csv", list(columns), list(columns.values()), ["pk, gen:Kind"], [], *rows)
        return self.schema("T.csv")

    def test_old_base64_loads_after_columns_and_values_change(self):
        self.sheet({"id": "enum:Kind", "hp": "int", "old": "string", "name": "string"},
                   ["BOW", 5, "gone", "Bow"], ["SWORD", -7, "gone", "Sword"])
        self.export("--proto game.proto T.csv")
        self.devian("convert --proto game.proto --to base64 -o T.b64 out/Game/ndjson/T.json")
        self.sheet({"id": "enum:Kind", "name": "string", "new": "string", "HP": "long"},
                   ["AXE"], ["BOW"], ["SWORD"])
        self.assertEqual(self.numbers(), {"T": ({"id": 1, "name": 4, "new": 5, "HP": 2}, [3]),
                                          "Kind": ({"BOW": 0, "SWORD": 1, "AXE": 2}, [])})
        loaded = self.devian(["T", "T.b64"], program=self.build_loader("Game", "game.proto"))
        self.assertEqual(loaded.stdout, '{"id":"BOW","name":"Bow","HP":"5"}\n'
                                        '{"id":"SWORD","name":"Sword","HP":"-7"}\n')

    def test_no_number_is_used_twice(self):
        self.sheet({"id": "Kind", "a": "int", "b": "int", "c": "int"}, ["A"], ["B"], ["C"])
        done = self.sheet({"id": "Kind", "a": "float"}, ["B"])
        self.assertIn("T.csv:T!B2: warning: the type of a has changed", done.stderr)
        self.sheet({"id": "Kind", "a": "float", "c": "string"}, ["B"], ["D"])
        self.assertEqual(self.numbers(), {"T": ({"id": 1, "a": 5, "c": 6}, [2, 3, 4]),
                                          "Kind": ({"UNSPECIFIED": 0, "B": 1, "D": 3}, [2])})

    def test_a_number_is_kept_only_where_saved_values_read_the_same(self):
        self.proto("""// Written by `devian schema`
                      message T { sint32 zigzag = 1; uint32 narrow = 2 [(devian.field).max = 255];
                      uint32 wide = 3; uint32 wider = 4; map<fixed32, bool> by = 5; }""")
        self.sheet({"id": "Kind", "zigzag": "int", "narrow": "int", "wide": "int", "wider": "long",
                    "by": "map<uint,bool>"})
        self.assertEqual(self.numbers()["T"], (
            {"id": 6, "zigzag": 7, "narrow": 2, "wide": 8, "wider": 4, "by": 9}, [1, 3, 5]))

    def test_a_changed_code_keeps_its_number(self):
        for code in [5, 6]:
            self.csv("T.csv", ["id", "code"], ["Kind", "int"], ["pk, gen:Kind, code"], [],
                     ["A", code])
            done = self.schema("T.csv")
        self.assertIn("T.csv:T!B5: warning: A keeps its number 5", done.stderr)
        self.assertEqual(self.numbers()["Kind"][0]["A"], 5)

    def test_a_code_that_is_used_again_is_told(self):
        def run(*rows):
            self.csv("T.csv", ["id", "code"], ["Kind", "int"], ["pk, gen:Kind, code"], [], *rows)
            return self.schema("T.csv").stderr
        run(["A", 5], ["B", 6])
        self.assertRegex(run(["C", 5]), r"^T.csv:T!B5: warning: 5 was the number of A .*\n$")
        self.assertRegex(run(["D", 6], ["E", 7], ["NONE", 0]),
                         r"^T.csv:T!B5: warning: 6 was the number of a removed value .*\n$")

    def test_a_second_run_changes_nothing(self):
        self.csv("T.csv", ["id", "이름"], ["Kind", "string"], ["pk, gen:Kind"], [], ["A"])
        self.schema("--timezone +01:00 T.csv")
        self.assertIn('timezone = "+01:00"', self.read("game.proto"))
        self.proto('import "game.proto"; message Extra { Kind kind = 1; }', "extra.proto")
        for flags in ["", "--proto game.proto", "--proto extra.proto"]:
            self.assertIn("is up to date", self.schema(f"{flags} T.csv").stdout)

    def test_a_dropped_table_is_told_and_a_damaged_file_is_left(self):
        self.csv("U.csv", ["id"], ["int"], ["pk"])
        self.schema("U.csv")
        self.assertIn("warning: U is removed", self.sheet({"id": "Kind"}).stderr)
        damaged = "<<<<<<< HEAD\n" + self.read("game.proto")
        self.write("game.proto", damaged)
        self.assertIn("game.proto must load", self.schema("T.csv", 1).stderr)
        self.assertEqual(self.read("game.proto"), damaged)

    def test_letter_case_and_underscores_in_names_keep_the_numbers(self):
        self.csv("LootDrop.csv", ["id", "a", "max hp"], ["Kind", "int", "int"], ["pk, gen:Kind"],
                 [], ["axe"], ["bow"], ["club"])
        self.schema("LootDrop.csv")
        self.csv("new/loot_drop.csv", ["id", "Max HP"], ["KIND", "int"], ["pk, gen:KIND"], [],
                 ["Axe"], ["CLUB"], ["Club"], ["BOW"], ["bow"])
        self.assertEqual(self.schema("new").stderr, "")
        self.assertEqual(self.numbers()["loot_drop"], ({"id": 1, "Max_HP": 3}, [2]))
        for name, number in {"Axe": 0, "bow": 1, "CLUB": 2, "BOW": 3, "Club": 4}.items():
            self.assertIn(f'= {number} [(devian.value).name = "{name}"]', self.read("game.proto"))

    def test_a_new_table_does_not_take_the_numbers_of_one_with_a_like_name(self):
        self.csv("ab.csv", ["x", "id"], ["int", "int"], ["", "pk"])
        self.schema("ab.csv")
        self.csv("a_b.csv", ["id"], ["int"], ["pk"])
        self.schema("a_b.csv ab.csv")
        self.assertEqual(self.numbers(), {"a_b": ({"id": 1}, []), "ab": ({"x": 1, "id": 2}, [])})

    def test_the_zero_of_a_removed_value_gets_no_new_meaning_in_silence(self):
        def run(*rows):
            self.csv("T.csv", ["id", "code"], ["Kind", "int"], ["pk, gen:Kind, code"], [], *rows)
            return self.schema("T.csv").stderr
        run(["A", 0], ["B", 1])
        self.assertRegex(run(["B", 1]),
                         r"^T.csv:T!A3: warning: A is removed .* load as UNSPECIFIED.*\n$")
        self.assertEqual(run(["B", 1]), "")
        self.assertIn("0 was the number of a removed value", run(["B", 1], ["C", 0]))

    def test_only_its_own_file_is_overwritten(self):
        self.csv("T.csv", ["id"], ["int"], ["pk"])
        self.proto("// By hand.\nmessage T { int32 id = 7; }")
        by_hand = self.read("game.proto")
        for flags in ["", "--proto game.proto"]:
            self.assert_errors(self.schema(f"{flags} T.csv", 1), ("game.proto", "did not write"))
            self.assertEqual(self.read("game.proto"), by_hand)
        first_release = (
            "// Written by `devian schema` from the sheets' headers: change those,\r\n"
            "// and run it again. Keep this file, as it remembers the numbers.\r\n")
        for above in ["", "\ufeff", "// A licence.\n"]:
            self.write("game.proto", above + first_release + by_hand)
            self.schema("T.csv")
            self.assertEqual(self.numbers(), {"T": ({"id": 7}, [])})


if __name__ == "__main__":
    unittest.main()
