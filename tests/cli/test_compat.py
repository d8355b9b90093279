"""--compat: the rows that Devian's Node builder writes."""
import unittest
import zipfile

import openpyxl
from harness import CommandTest, row_stream
from openpyxl.worksheet.table import Table

COLUMNS = {"id": "int", "n": "short", "big": "long", "rate": "float", "on": "bool",
           "name": "string", "list": "float[]", "rarity": "enum:Rarity", "at": "class:Point",
           "any": "variant"}
HEADER = [list(COLUMNS), list(COLUMNS.values()), ["pk"], []]


class Compat(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto("enum Rarity { COMMON = 0; } message Point { float x = 1; float y = 2; }",
                   "types.proto")

    def export_rows(self, *rows, status=0, header=HEADER):
        self.csv("T.csv", *header, *rows)
        return self.export("--compat --domain Game --proto types.proto T.csv", status)

    def test_rows_are_the_builders_and_load_in_generated_code(self):
        done = self.export_rows([1], [2, 3, 4, "0.123456789", "y", "[Rare] a, b", "16777217,1.5",
                                      "COMMON", '{"x": 0.987654321, "y": 1}', "f:3.14159265358"])
        lines = ['{"Id":1,"N":0,"Big":"0","Rate":0,"On":false,"Name":"","List":[],'
                 '"Rarity":null,"At":null,"Any":null}',
                 '{"Id":2,"N":3,"Big":"4","Rate":0.123456789,"On":true,"Name":"[Rare] a, b",'
                 '"List":[16777217,1.5],"Rarity":"COMMON","At":{"x":0.987654321,"y":1},'
                 '"Any":{"f":3.14159265358}}']
        self.assertEqual(self.read("out/Game/ndjson/T.json"), "\n".join(lines))
        self.assertEqual(row_stream(self.files()["Game/pb64/T.asset"]),
                         [line.encode() for line in lines])
        self.assertEqual(done.stderr, "")
        self.devian("schema --domain Game --proto types.proto -o game.proto T.csv")
        self.devian(["out/Game"], program=self.build_loader("Game", "game.proto"))

    def test_strings_keep_every_space(self):
        names = [" a ", " ", "\u00a0a", "a\u00a0"]
        done = self.export_rows(*([i, "", "", "", "", name] for i, name in enumerate(names)))
        self.assertEqual([row["Name"] for row in self.rows("T")], names)
        self.assertRegex(done.stderr, r"^T.csv:T!F7: warning: .*non-breaking.*\n$")

    def test_a_variant_is_json_or_text_as_typed(self):
        cells = ['{"f": 0.123456789}', 's:a, "b"\\,', "i:1"]
        self.export_rows(*([i] + [""] * 8 + [cell] for i, cell in enumerate(cells)))
        self.assertEqual([row["Any"] for row in self.rows("T")],
                         [{"f": 0.123456789}, {"s": 'a, "b"\\,'}, {"i": 1}])

    def test_bad_values_are_still_errors(self):
        done = self.export_rows([1, 40000, "x", "1e39", "", "", "", "RARE", '{"z":1}'], status=1)
        self.assert_errors(done, *((f"T.csv:T!{column}5",) for column in "BCDHI"))

    def test_rules_see_what_is_written_for_an_empty_cell(self):
        header = [["id", "a", "b", "c"], ["int"] * 4, ["pk", "min:1", "required", "unique"], []]
        self.assert_errors(self.export_rows([1], [2, 1, 1], status=1, header=header),
                           ("T.csv:T!B5", "--compat"), ("T.csv:T!C5", "required"),
                           ("T.csv:T!D6", "row 5"))

    def test_json_in_a_cell_points_to_the_flag(self):
        self.proto()
        self.csv("Item.csv", ["id", "price"], [1, '{"amount": 1}'])
        self.assert_errors(self.export("--proto game.proto Item.csv", 1),
                           ("Item.csv:Item!B2", "--compat"))

    def test_an_empty_key_is_not_zero(self):
        self.assertIn("(empty PK row): T", self.export_rows([1], ["", 5]).stderr)
        self.assertEqual([row["Id"] for row in self.rows("T")], [1])

    def test_a_null_that_the_schema_will_refuse_is_told_once(self):
        self.proto()
        self.csv("Item.csv", ["id", "rarity"], [1], [2])
        text = self.export("--compat --proto game.proto Item.csv").stderr
        self.assertRegex(text, r"^.* no column .*\nItem.csv:Item!B2: warning: .*nullable\n$")


class Workbooks(CommandTest):
    """What the builder writes was seen by running it on such workbooks."""

    def setUp(self):
        super().setUp()
        self.proto("enum E { A = 0; B = 1; } message P { float x = 1; float y = 2; }",
                   "types.proto")

    def run_export(self, flags="", status=0):
        return self.export(f"--compat --domain Game --proto types.proto {flags} a.xlsx", status)

    def run_sheet(self, *rows, **more):
        self.workbook("a.xlsx", {"T": rows})
        return self.run_export(**more)

    def run_column(self, kind, *cells, options=None):
        return self.run_sheet(["id", "v"], ["int", kind], ["pk", options], [],
                              *([i, cell] for i, cell in enumerate(cells, 1)))

    def assert_warnings(self, done, *expected):
        """Each is a cell and a text that its warning holds."""
        found = [line[len("a.xlsx:T!"):].split(": warning: ") for line in done.stderr.splitlines()
                 if ": warning: " in line]
        self.assertEqual([cell for cell, _ in found], [cell for cell, _ in expected], done.stderr)
        for (_, message), (_, text) in zip(found, expected):
            self.assertIn(text, message)

    def assert_values(self, done, *values):
        self.assertEqual([row["V"] for row in self.rows("T")], list(values))
        self.assertEqual(done.stderr, "")

    def test_rows_end_at_the_first_empty_string_or_enum_key(self):
        for kind, options in (("string", "pk"), ("enum:E", "pk"), ("K", "pk, gen:K"), (None, "pk")):
            header = [["id", "v"], [kind, "int"], [options], []]
            for rest, text in (([[], ["B", "bad"]], "the row of A7 is"),
                               ([[None, 5], ["B", 2]], "2 rows, from B6 to B7"),
                               ([[], *header], "3 rows")):
                with self.subTest(kind=kind, rest=rest):
                    self.assert_warnings(self.run_sheet(*header, ["A", 1], *rest), ("A6", text))
                    self.assertEqual(row_stream(self.files()["Game/pb64/T.asset"]),
                                     [b'{"Id":"A","V":1}'])
        self.run_export("--strict", 1)
        self.assert_values(self.run_sheet(*header, ["A", 1], [], ["## a note"]), 1)

    def test_rows_go_on_past_an_empty_number_key(self):
        done = self.run_sheet(["id", "v"], ["int", "int"], ["pk"], [],
                              [1, 1], [], [None, 5], [2, 2])
        self.assert_warnings(done, ("A7", 'would have written {"Id":0,"V":5}'))
        self.assertEqual([row["Id"] for row in self.rows("T")], [1, 2])

    def test_a_column_without_a_type_holds_strings(self):
        self.assert_values(self.run_column(None, "abc", 5, None), "abc", "5", "")
        self.assert_values(self.run_sheet(["id", "v"], [], ["pk"], [], ["a", 1]), "1")

    def test_unknown_options_are_passed_over_only_with_a_value(self):
        self.assert_values(self.run_column("int", 1, options="note:abc, min:1, ui : a=b"), 1)
        for options in ("note", "key:true", "note:a, min:2"):
            self.run_sheet(["id", "v"], ["int", "int"], ["pk", options], [], [1, 1], status=1)

    def test_sheets_of_prose_are_skipped(self):
        self.workbook("a.xlsx", {"T": [["id"], ["int"], ["pk"], [], [1]],
                                 "Read me": [["to do", "to do"], ["a, b", 1, 2], ["x", 3, 4]]})
        self.assertEqual(self.run_export().stderr,
                         "[Skip] Table export skipped (no primaryKey defined): Read me\n")
        self.assertEqual(self.rows("T"), [{"Id": 1}])
        self.run_export("--strict", 1)

    def test_items_of_a_string_list_are_as_typed(self):
        done = self.run_column("string[]", "a,-,null", "-", '"a, b",,c\\n', "{a,\u3000b\u200b]", 7)
        self.assert_values(done, ["a", "-", "null"], ["-"], ['"a', 'b"', "c\\n"],
                           ["a", "b\u200b"], ["7"])

    def test_a_bracket_that_the_builder_drops_gets_a_warning(self):
        done = self.run_column("string[]", "Sword [rare]", "[Sword [rare]]")
        self.assertEqual([row["V"] for row in self.rows("T")], [["Sword [rare"], ["Sword [rare]"]])
        self.assert_warnings(done, ("B5", "drops the bracket"))

    def test_a_line_break_is_as_the_workbook_stores_it(self):
        self.workbook("b.xlsx", {"T": [["id", "v"], ["int", "string"], ["pk"], [], [1, "a|b\nc"]]})
        with zipfile.ZipFile(self.dir / "b.xlsx") as plain, \
                zipfile.ZipFile(self.dir / "a.xlsx", "w") as windows:
            for name in plain.namelist():
                windows.writestr(name, plain.read(name).replace(b"a|b", b"a\r\nb"))
        self.assert_values(self.run_export(), "a\r\nb\nc")
        self.export("--domain Game a.xlsx")
        self.assertEqual(self.rows("T")[0]["v"], "a\nb\nc")

    def test_only_floats_and_strings_take_hidden_digits(self):
        self.assert_values(self.run_column("float", 1 / 3), 1 / 3)
        self.assert_values(self.run_column("string", 1 / 3), "0.3333333333333333")
        self.assert_values(self.run_column("int", 3.000000000000001), 3)

    def test_a_cell_that_differs_names_both_values(self):
        for kind, cell, ours, theirs in (
                ("bool", 1, "true", "false"), ("bool", "TRUE", "true", "false"),
                ("bool[]", "y,1", "[true,true]", "[false,true]"),
                ("int", 2.999999999999999, "3", "2"), ("int", "-", "0", "null"),
                ("long", "007", '"7"', '"007"'), ("enum:E", "b", '"B"', '"b"'),
                ("Int", "5", "5", '"5"'), ("text", None, '""', "null"),
                ("class:P", "x=1", '{"x":1}', "null"),
                ("class:P", '{"y": 1.0, "x": 2}', '{"x":2,"y":1}', '{"y":1,"x":2}'),
                ("duration", "1h", '"3600s"', '"1h"'), ("duration", None, "nothing", "null")):
            with self.subTest(kind=kind, cell=cell):
                self.assert_warnings(self.run_column(kind, cell), (
                    "B5", f"writes {ours}, but the Node builder would have written {theirs}"))
        self.assert_warnings(self.run_column("variant", "I:1"), ("B5", "stopped with an error"))
        self.assert_warnings(self.run_column("int", None, options="default:3"),
                             ("B5", "writes 3, but the Node builder would have written 0"))

    def test_comment_and_totals_rows_are_left_out_with_the_builders_row(self):
        self.workbook("a.xlsx", {"T": [["id", "v"], ["string", "int"], ["pk"], ["Id", "V"],
                                       ["a", 1], ["## b", 2], ["c", 3], ["Total", 6]]})
        book = openpyxl.load_workbook(self.dir / "a.xlsx")
        book.active.add_table(Table(displayName="Rows", ref="A4:B8", totalsRowCount=1))
        book.save(self.dir / "a.xlsx")
        self.assert_warnings(self.run_export(), ("A6", '{"Id":"## b","V":2}'),
                             ("A8", '{"Id":"Total","V":6}'))
        self.assertEqual([row["Id"] for row in self.rows("T")], ["a", "c"])

    def test_a_header_that_the_builder_reads_otherwise(self):
        done = self.run_sheet(["id", "#note", "v ", "w"], ["int", None, "int", " int"], ["pk"], [],
                              [1, "x", 2, 3])
        self.assert_warnings(done, ("B1", '"#note"'), ("C1", '"V "'), ("D2", "unconverted"))
        self.assert_warnings(self.run_sheet(["Title"], ["id", "v"], ["int", "bool"], ["pk"], [],
                                            [1, 1]), ("A2", "no such table"))

    def test_keys_that_a_schema_changes(self):
        self.proto("message P { int32 x = 1; } message T { int32 id = 1 [(devian.field).pk = true];"
                   'int32 a = 2 [json_name = "other"]; P p = 3;'
                   'int32 d = 4 [(devian.field).default = "1"]; }', "types.proto")
        done = self.run_sheet(["id", "a", "p.x"], ["int"] * 3, ["pk"], [], [1, 2, 3])
        self.assert_warnings(done, ("B1", 'would have written "A"'), ("1", "default of d"),
                             ("C1", '"P.x"'))


class SecondRowOfNames(CommandTest):
    def warnings(self, *rows):
        self.proto("message T { string id = 1 [(devian.field).pk = true]; string label = 2; }")
        self.csv("T.csv", ["id", "label"], ["sword", "Sword"], [], *rows)
        return self.export("--proto game.proto T.csv").stderr

    def test_it_shows_by_its_words_or_the_numbers_below(self):
        for rows in ([["id", "owner"], ["a", "b"]], [["npcId", "town"], ["a", "b"]],
                     [["monster", "name"], ["a", "b"]], [["monster", "hp"], ["slime", 5]]):
            self.assertRegex(self.warnings(*rows), r"^T.csv:T!A4: warning: .*second table.*\n$")

    def test_groups_of_rows_are_data(self):
        self.assertEqual(self.warnings(["bow", "Bow"], ["axe", "Axe"], [], ["cap", "Cap"]), "")


if __name__ == "__main__":
    unittest.main()
