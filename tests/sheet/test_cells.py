"""Cells to values, through `devian export`."""
import json
import os
import subprocess
import unittest

from sheets import FILES, SheetCase, number, row, workbook

PROTO = """syntax = "proto3";
package game;
import "devian/options.proto";
import "google/protobuf/wrappers.proto";
enum Reach { SHORT = 0; LONG = 1; }
message Price { int32 gold = 1; }
message Item {
  string id = 1 [(devian.field).pk = true];
  string name = 2;
  Reach reach = 3;
  string story = 4 [(devian.field).text = true];
  google.protobuf.Int32Value level = 5;
  Price price = 6;
  repeated Price prices = 7;
  oneof gift { string card = 8 [(devian.field).text = true]; int32 gold = 9; }
}
"""
FORMATS = [14, 21, 3]
DATE, TIME, GROUPED = 1, 2, 3


class Cells(SheetCase):
    def export(self, content, *flags, name=None):
        """The rows, and the errors as (cell, field, message)."""
        out = self.folder / "out" / "Game" / "ndjson" / "Item.json"
        out.unlink(missing_ok=True)
        done = subprocess.run([os.environ["DEVIAN"], "export", "--json", "--domain", "Game",
                               "--out", self.folder / "out", *flags, self.save(content, name)],
                              capture_output=True, timeout=60)
        lines = [json.loads(line) for line in (done.stdout + done.stderr).splitlines()]
        errors = [(line.get("cell"), line.get("field"), line["message"]) for line in lines
                  if line.get("severity") == "error"]
        self.assertEqual(done.returncode, 1 if errors else 0, done.stderr)
        return ([] if errors else [json.loads(line) for line in out.read_bytes().splitlines()],
                errors)

    def with_proto(self, content, *flags):
        return self.export(content, "--proto", self.save(PROTO, "game.proto"), *flags)

    def one_row(self, cases, separator):
        """A table of a column for each (type, cell, _), as a workbook or as CSV."""
        rows = [["id"] + [f"c{i}" for i in range(len(cases))], ["int"] + [c[0] for c in cases],
                ["pk"], [], ["1"] + [c[1] for c in cases]]
        if separator:
            return "\n".join(separator.join(cells) for cells in rows)
        return workbook("".join(row(*cells) for cells in rows), formats=FORMATS)

    def assert_values(self, cases, separator=None):
        rows, errors = self.export(self.one_row(cases, separator))
        self.assertEqual(errors, [])
        self.assertEqual([rows[0].get(f"c{i}") for i in range(len(cases))], [c[2] for c in cases])

    def assert_errors(self, cases, separator=None):
        _, errors = self.export(self.one_row(cases, separator))
        self.assertEqual([error[0] for error in errors],
                         [chr(ord("B") + i) + "5" for i in range(len(cases))])
        for error, case in zip(errors, cases):
            self.assertIn(case[2], error[2])

    def test_one_workbook_as_other_programs_save_it(self):
        expected = [
            {"id": 1, "name": "전설의 검", "story": 'Sharp, "very"\n& <old>', "rate": 0.3,
             "price": 1200, "uid": "9007199254740993", "sold": True, "tags": ["new", "rare"],
             "opens": "2026-03-01T00:30:15Z", "lasts": "90s", "stats": {"hp": 1, "mp": 2}},
            {"id": 2, "name": "hero's axe", "story": "-", "rate": 0.05, "price": 0, "uid": "42",
             "sold": False, "tags": ["7"], "opens": "2026-12-23T15:00:00Z", "lasts": "129600s"}]
        for name in ("openpyxl.xlsx", "openpyxl-1904.xlsx", "openpyxl-iso.xlsx", "libreoffice.xlsx",
                     "libreoffice.xlsm", "libreoffice.csv"):
            with self.subTest(name):
                path = FILES / name
                self.assertEqual(self.export(path.read_bytes(), name="Item" + path.suffix),
                                 (expected, []))
        _, errors = self.export((FILES / "openpyxl-formulas.xlsx").read_bytes())
        self.assertEqual([(cell, "without its value" in message) for cell, _, message in errors],
                         [("E7", True), ("B9", True), ("H9", True), ("L9", True)])

    def test_number_cells(self):
        self.assert_values([
            ("int", number("1E+3"), 1000), ("int", number("2.9999999999999996"), 3),
            ("long", number("-9007199254740991"), "-9007199254740991"),
            ("ulong", "18446744073709551615", "18446744073709551615"),
            ("double", number("1e20"), 1e20), ("string", number("1.50"), "1.5"),
            ("text", number(7), "7"), ("bool", number(1), True), ("duration", number(90), "90s"),
            ("int", number(100200, GROUPED), 100200), ("int[]", number(100200), [100200]),
            ("int[]", number(7, GROUPED), [7]),
            ("timestamp[]", number(46082, DATE), ["2026-02-28T15:00:00Z"]),
            ("duration", '<c t="d"><v>PT1H30M</v></c>', "5400s")])

    def test_what_the_spreadsheet_changed_is_named(self):
        self.assert_errors([
            ("long", number("9007199254740992"), "type it as text"),
            ("ulong[]", number("1.2345678901234567E+19"), "type it as text"),
            ("string", number("1e21"), "type it as text"), ("int", number(1.5), "whole number"),
            ("string", number(46024, DATE), "1-2"), ("int", number(46024, DATE), "is a date"),
            ("text", number(46024, DATE), "is a date"), ("float", number(0.5, TIME), "is a time"),
            ("duration", number(46024, DATE), "formatted as a date"),
            ("timestamp", number(0.5, TIME), "without a date"),
            ("timestamp", number(60, DATE), "not a day"),
            ("timestamp", number(46082), "plain number"),
            ("int[]", number(100200, GROUPED), "thousands separators"),
            ("string", number(100200, GROUPED), "thousands separators"),
            ("text", '<c t="e"><v>#N/A</v></c>', "#N/A"), ("string", "a_x0000_", "NUL")])
        self.assert_errors([("string", "#REF!", "#REF!"), ("long", "1.23457E+15", "whole")], ",")

    def test_text_columns_take_prose_as_typed(self):
        prose = [' [Rare] "Axe", a\\,b ', "null", "'Tis", "\u3000勇者"]
        self.assert_values([("text", value, value) for value in prose] + [
            ("text", " ", None), ("text", "\u00a0a\u00a0b\u00a0", "a\u00a0b"),
            ("text", " \u00a0 a ", "a "), ("text", " a\u00a0 ", " a"),
            ("string", "\u00a0a\u00a0", "a"), ("int", "\u202f5\u00a0", 5),
            ("text[]", "a,b", ["a", "b"])])
        self.assert_errors([("string", "a, b", "the type text"),
                            ("int[]", "  1,x", "at character 5")])

    def test_decimal_commas(self):
        self.assert_values([("float", "1,5", 1.5), ("double", " -1,25E-2", -0.0125),
                            ("float", "2.5", 2.5), ("duration", "0,25", "0.250s"),
                            ("duration", "1,5h", "5400s"), ("variant", "f:1,5", {"f": 1.5}),
                            ("float[]", "1,5", [1, 5]), ("text", "1,5", "1,5")], ";")
        self.assert_errors([("float", "1.234,5", "thousands"), ("float", "1,2,3", "comma"),
                            ("int", "1,000", "thousands"), ("int", "1.000", "whole number"),
                            ("string", "1,5", "comma"), ("variant", "s:1,5", "comma"),
                            ("duration", "1h,5m", "comma")], ";")
        self.assert_errors([("float", '"1,5"', "decimal point")], ",")
        self.assert_errors([("float", "1,5", "decimal point")], "\t")

    def test_narrow_integers(self):
        self.assert_values([("byte[]", "-128,127", [-128, 127]), ("ubyte", "255", 255),
                            ("short", "-32768", -32768), ("ushort", "65535", 65535),
                            ("map<byte,ubyte>", "-1=255", {"-1": 255}), ("byte", "-", None)])
        self.assert_errors([("byte", "128", "-128 to 127"), ("ubyte[]", "1,256", "0 to 255"),
                            ("short", "-32769", "short"), ("ushort", "-1", "out of range"),
                            ("map<byte,int>", "200=1", "byte"), ("map<int,byte>", "1=200", "byte")])
        _, errors = self.with_proto("id,level\nstring,byte\npk\n\na,300\n")
        self.assertIn("-128 to 127", errors[0][2])

    def test_a_schema_finds_names_under_titles(self):
        self.assertEqual(
            self.with_proto("Name\nA title,wider,than,the header\n\n ID ,story\na,\"x, y\"\n"),
            ([{"id": "a", "story": "x, y"}], []))

    def test_data_that_looks_like_types_is_data(self):
        self.assertEqual(self.with_proto("id,name,reach\nbow,text,long\n"),
                         ([{"id": "bow", "name": "text", "reach": "LONG"}], []))
        self.assertEqual(len(self.with_proto("id,name,story\nduration,int,5\na,b,c\n")[0]), 2)
        self.assertEqual(len(self.with_proto("id,name\nJP,Japan\nPK,Pakistan\n")[0]), 2)

    def test_types_with_a_typo_are_not_data(self):
        _, errors = self.with_proto("id,name\nstring,strng\npk\n\na,b\n")
        self.assertEqual([error[0] for error in errors], ["B2"])
        _, errors = self.with_proto("id,level\nKey,string\n\n\na,1\n")
        self.assertEqual([(cell, "header says" in message) for cell, _, message in errors],
                         [("A2", True), ("B2", True)])

    def test_two_members_of_a_oneof(self):
        for names in ("card,gold", "gold,card"):
            _, errors = self.with_proto(f"id,{names}\na,1,1\n")
            self.assertEqual([(cell, field, "oneof" in text) for cell, field, text in errors],
                             [("C2", names[-4:], True)])

    def test_compat_takes_strings_as_typed_and_json(self):
        header = row("id", "name", "price", "prices")
        content = workbook(header + row("a", '[x], "y" ', '{"gold":\n1}', '[ {"gold":2}]')
                           + row("b", "-", "gold=3", "[gold=4]"))
        self.assertEqual(self.with_proto(content, "--compat")[0], [
            {"Id": "a", "Name": '[x], "y" ', "Price": {"gold": 1}, "Prices": [{"gold": 2}]},
            {"Id": "b", "Name": "-", "Price": {"gold": 3}, "Prices": [{"gold": 4}]}])
        self.assertEqual([error[0] for error in self.with_proto(content)[1]], ["B2", "C2", "D2"])
        bad = workbook(header + row("a", "", '{"gold":"x"}', '[{"gold":1.5}]')
                       + row("b", "", '{},"name":"x"'))
        self.assertEqual([error[:2] for error in self.with_proto(bad, "--compat")[1]],
                         [("C2", "price.gold"), ("D2", "prices[0].gold"), ("C3", "price")])


if __name__ == "__main__":
    unittest.main()
