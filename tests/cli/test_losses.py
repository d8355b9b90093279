"""What a designer fills in is exported as the sheet shows it, or gets a message."""
import json
import re
import unittest
import zipfile

import openpyxl
from harness import PK, CommandTest
from openpyxl.worksheet.table import Table

HEADER = [["id", "n"], ["string", "int"], ["pk"], ["The key", "How many"]]


class LossTest(CommandTest):
    def messages(self, words, status=0):
        """Maps Sheet!A1 to what is said about it."""
        said = {}
        for line in self.export(f"--json {words}", status).stderr.splitlines():
            message = json.loads(line)
            if "sheet" in message:
                place = f"{message['sheet']}!{message.get('cell', '')}"
                said[place] = said.get(place, "") + f"{message['severity']}: {message['message']}"
        return said

    def assert_said(self, said, expected):
        self.assertEqual(sorted(said), sorted(expected), said)
        for place, pattern in expected.items():
            self.assertRegex(said[place], pattern, place)

    def sheets(self, flags="", status=0, **sheets):
        for name, rows in sheets.items():
            self.csv(f"{name}.csv", *rows)
        files = " ".join(f"{name}.csv" for name in sheets)
        return self.messages(f"--domain Game {flags} {files}", status)

    def edit_workbook(self, change):
        """Rewrites T.xlsx with change(name, text), which gives None to drop a part."""
        with zipfile.ZipFile(self.dir / "T.xlsx") as old:
            parts = {name: change(name, old.read(name).decode()) for name in old.namelist()}
        with zipfile.ZipFile(self.dir / "T.xlsx", "w") as new:
            for name, text in parts.items():
                if text is not None:
                    new.writestr(name, text)


class Strict(LossTest):
    def test_the_closing_line_counts_and_strict_fails(self):
        self.csv("T.csv", *HEADER, ["a", 1], ["#b", 2], ["", "bad"], ["## c", "bad"], ["##"])
        self.csv("Keyless.csv", ["x"], ["int"], [], [], [1])
        self.csv("Class.csv", ["x"], ["int"])
        words = "--domain Game T.csv Keyless.csv Class.csv"
        self.assert_said(self.messages(f"--strict {words}", 1), {
            "T!A6": "error: a single #", "T!A7": r"error: .*empty key.*B7 \(n\)",
            "Keyless!": "error: .*holds rows"})
        self.assertFalse((self.dir / "out").exists())
        counts = "; 2 sheets skipped, 1 warning, 1 row left out, 2 rows commented out.\n"
        self.assertTrue(self.export(words).stdout.endswith("unchanged" + counts))
        self.assertEqual(self.devian(f"check {words}").stdout,
                         "Checked 3 tables (2 rows)" + counts)
        self.assertIn("3 errors", self.devian(f"check --strict {words}", 1).stderr)

    def test_what_is_marked_on_purpose_passes(self):
        self.csv("T.csv", ["Items"], ["Version:", 3], ["# 1", 2], ["id", "#memo", "n", "", "#"],
                 ["string", "", "int"], ["pk"], [], ["a", "any", 1, "", "thing"], ["##b"])
        self.assertEqual(self.devian("check --strict --domain Game T.csv").stdout,
                         "Checked 1 table (1 row): no errors; 1 row commented out.\n")

    def test_a_repeated_warning_lists_its_other_cells(self):
        said = self.sheets(T=[["id", "n", ""]] + HEADER[1:]
                           + [[f"k{i}", i, "" if i == 9 else "x"] for i in range(5, 99)])
        self.assert_said(said, {"T!C5": "no name", "T!C6": "no name", "T!C7": "no name",
                                "T!C8": "same as at C7, in 90 more cells: C8, C10:C98$"})

    def test_rows_left_out_are_named_when_no_row_is_left(self):
        self.assert_said(self.sheets(T=HEADER + [["", 1]]), {"T!A5": r"note: .*B5 \(n\)"})


class Rows(LossTest):
    def test_a_commented_row_is_not_read_and_cannot_be_referred_to(self):
        self.workbook("T.xlsx", {"T": [
            ["#", "id", "next"], ["", "string", "string"], ["", "pk, gen:Kind", "ref:T"], [],
            ["## all of it", "a"], ["note", " ##b", "x, y", "z"], ["", "c", "a"]]})
        self.assert_said(self.messages("--domain Game T.xlsx", 1), {"T!C7": "error: "})

    def test_hashes_that_are_data(self):
        names = [["id", "text"], ["string", "text"], ["pk"], []]
        said = self.sheets(Tags=names + [["#new"], ["#old"], ["#hot"], ["# more"]],
                           Colours=names + [["red", "## Heading"], ["#FF00aa"], ['"##"']])
        self.assert_said(said, {"Tags!A8": "warning: .*##"})
        self.assertEqual([row["id"] for row in self.rows("Colours")], ["red", "#FF00aa", "##"])

    def test_notes_below_the_data(self):
        said = self.sheets(Words=HEADER + [["axe", 1], [], ["To do"], ["more bows"], ["cap"]],
                           Names=HEADER + [["Iron axe", 1], [], ["Long bow"]])
        self.assert_said(said, {"Words!A7": "like a note", "Words!A8": "like a note"})

    def test_headings_between_the_rows(self):
        header = [["id", "n", "m"], ["string", "int", "int"], ["pk"], []]
        rows = [["axe", 1], ["bow", 2]]
        odd = ["Weapons", "무기", "more to come", "--- bows ---", "notes:", "<old>"]
        sheets = {f"Odd{i}": header + rows + [[text], ["none"]] for i, text in enumerate(odd)}
        said = self.sheets(
            Names=header + [["Iron axe", 1], ["활", 2], ["Bare hands"], ["검"]],
            Narrow=HEADER + rows + [["None"]], **sheets)
        self.assert_said(said, {f"{name}!A7": "note or a heading" for name in sheets})

    def test_other_marks_of_a_comment(self):
        said = self.sheets(
            Marks=HEADER + [["axe", 1], ["// bow", 2], ["＃＃cap", 3]],
            Paths=HEADER + [["//a", 1], ["//b", 2], ["//c", 3]],
            Second=[["n", "id"], ["int", "string"], ["", "pk"], [], [1, "axe"], [2, "##bow"]])
        self.assert_said(said, {"Marks!A6": "// does not", "Marks!A7": "＃ does not",
                                "Second!B6": "only in the first cell"})

    def test_a_mistyped_number_does_not_hide_data_in_the_row_of_comments(self):
        cases = {"Data": ["5g", "10%", "$5", "TBD"], "Comment": ["0-100", "1..9", "0 is free"]}
        sheets = {f"{name}{i}": HEADER[:3] + [["slug", text], ["bow", 6]]
                  for name, texts in cases.items() for i, text in enumerate(texts)}
        places = ["Data0!B4", "Data1!B4", "Data2!B4", "Data3!A4"]
        self.assert_said(self.sheets(**sheets), dict.fromkeys(places, "like data"))

    def test_keys_of_joined_words_in_the_row_of_comments(self):
        header = [["id", "name"], ["string", "string"], ["pk"]]
        keys = {"ui.ok": "ui.no", "IronAxe": "LongBow", "iron-axe": "long-bow", "It_Axe": "It_Bow"}
        sheets = {f"T{i}": header + [[first, "One"], [second, "Two"]]
                  for i, (first, second) in enumerate(keys.items())}
        said = self.sheets(Caption=header + [["ItemId", "Shown"], ["LongBow", "Two"]], **sheets)
        self.assert_said(said, {f"{name}!A4": "like data" for name in sheets})

    def test_a_row_without_its_key_in_the_row_of_comments(self):
        header = [["id", "name", "n"], ["int", "string", "int"], ["pk"]]
        rows = {"Empty": ["", "Axe", 5], "Hash": ["#1", "Axe", 5], "Comments": ["", "Name", "Gold"]}
        said = self.sheets(**{name: header + [row, [2, "Bow", 6]] for name, row in rows.items()})
        self.assert_said(said, {"Empty!C4": "like data", "Hash!C4": "like data"})

    def test_a_list_of_keys_above_a_wider_header(self):
        self.proto(f"message T {{ string id = 1 [{PK}]; int32 n = 2; }}")
        said = self.sheets("--proto game.proto", T=[["id"], ["a"], ["b"], ["id", "n"], ["c", 1]])
        self.assert_said(said, {"T!A2": "above the header", "T!A3": "above the header"})

    def test_totals_and_merged_comments(self):
        self.proto(f"message T {{ string id = 1 [{PK}]; int32 n = 2; }}")
        book = openpyxl.Workbook()
        sheet = book.active
        sheet.title = "T"
        for row in [["id", "n"], ["a", 1], ["total", 2], ["Total", 3], ["## Bows"], ["Sum:", 4],
                    ["all", "=SUM(B2:B6)"]]:
            sheet.append(row)
        sheet.merge_cells("A5:B5")
        sheet.add_table(Table(displayName="Items", ref="A1:B4", totalsRowCount=1))
        book.save(self.dir / "T.xlsx")
        self.edit_workbook(lambda _, text: re.sub("</f><v ?/>|</f><v></v>", "</f><v>10</v>", text))
        self.assert_said(self.messages("--proto game.proto T.xlsx"),
                         {"T!A6": "warning: .*totals", "T!A7": "warning: .*totals"})
        self.assertEqual([row["id"] for row in self.rows("T")], ["a", "total", "Sum:", "all"])


class Headers(LossTest):
    def test_a_second_table_names_both_headers(self):
        self.proto(f"message Plain {{ string id = 1 [{PK}]; string a = 2; optional bool b = 3; }}")
        words = [["id", "a"], ["string", "string"], ["pk"], [], ["x", "y"]]
        said = self.sheets(
            "--proto game.proto", 1,
            Wider=HEADER + [["a", 1], [], ["id", "n", "m"], ["string", "int", "int"], ["pk"]],
            Far=words + [[f"k{i}"] for i in range(60)] + words,
            Other=words + [[], ["Odds"], ["tier", "low"], ["int", "float"]],
            Plain=[["id", "a"], ["x", "y"], [], ["id", "a", "b"], ["z", "y", "x"]])
        self.assert_said(said, {"Wider!A7": "error: .*at A7.*at A1", "Far!A66": "A66.*at A1",
                                "Other!A9": "error: .*at A8.*at A1", "Plain!A4": "A4.*at A1"})

    def test_data_above_the_header_is_no_title(self):
        numbers = [["id", "n"], ["int", "int"], ["pk"], [], [1, 2]]
        said = self.sheets(Sorted=[["axe", 5]] + HEADER + [["bow", 6]],
                           Block=[["tier", "odds"], ["low", 0.5], []] + numbers,
                           Legend=[["x", "y"], ["text", "text"], ["a", "b"]] + numbers,
                           Titled=[["Items of 2026"], ["Version", 3], ["Key", "Count"]] + numbers,
                           Old=[["##id", "a", "b", "c"], ["##int", "int", "int", "int"]] + numbers)
        self.assert_said(said, {place: "warning: .*above the header at A" for place in
                                ("Sorted!A1", "Block!A2", "Legend!A2", "Legend!A3")})

    def test_columns_that_are_not_read(self):
        self.proto(f"message A {{ int32 id = 1 [{PK}]; }} message B {{ int32 id = 1 [{PK}]; }}")
        said = self.sheets("--proto game.proto", A=[["#memo", "", "id", ""], ["x", "y", 1, "z"]],
                           B=[["id", "", "later"], [1, "", 2]],
                           C=[["id", ""], ["int", "int"], ["pk"], [], [1]])
        self.assert_said(said, {"A!B2": "no name", "A!D2": "no name", "C!B2": "no name",
                                "B!C1": "the table ends", "B!C2": "the table ends"})
        self.assertEqual(self.rows("A"), [{"id": 1}])

    def test_data_in_the_row_of_comments(self):
        self.proto("enum Kind { Small = 0; Big = 1; }")
        cases = {"bool": ("TRUE", "Is it sold?"), "int[]": ("[1, 2]", "Ids, in order"),
                 "string[]": ("new, rare", "Tags, with commas"), "enum:Kind": ("BIGGER", "Size"),
                 "map<string,int>": ("hp=1", "Stats"), "duration": ("1h", "How long"),
                 "string": ("icon_2", "Icon")}
        below = {"enum:Kind": "SMALL", "string": "icon_3"}
        sheets = {f"{name}{i}": [["id", "v"], ["string", kind], ["pk"], ["Axe", texts[row]],
                                 ["Bow", below.get(kind, "")]]
                  for i, (kind, texts) in enumerate(cases.items())
                  for row, name in enumerate(["Data", "Comment"])}
        self.assert_said(self.sheets("--proto game.proto", **sheets),
                         {f"Data{i}!B4": "looks like data" for i in range(len(cases))})

    def test_the_only_row_in_the_place_of_the_comments(self):
        header = [["id", "name"], ["string", "string"], ["pk"]]
        said = self.sheets(Data=header + [["Sword", "Iron"]], Empty=header + [["Key", "Name"]])
        self.assert_said(said, {"Data!A4": "looks like data"})

    def test_a_header_without_its_types(self):
        self.proto(f"message T {{ string id = 1 [{PK}]; }}")
        self.assert_said(self.sheets("--proto game.proto", T=[["id"], ["pk"], ["Key"], ["a"]]),
                         {"T!A2": "warning: .*options"})

    def test_a_guess_removes_no_earlier_export(self):
        self.proto(f"message C {{ string id = 1 [{PK}]; int32 n = 2; }}")
        self.sheets("--proto game.proto", **{name: HEADER + [["a", 1]] for name in "ABC"})
        before = self.files()
        said = self.sheets("--proto game.proto --allow-unknown-fields", 1,
                           A=HEADER[:3] + [["a", 1]], C=[["a", 1]],
                           B=[["n", "", "id"], ["int", "", "string"], ["", "", "pk"]])
        for name in "ABC":
            self.assertRegex(said[f"{name}!"], "error: .*earlier export is not removed")
        self.assertEqual(self.files(), before)

    def test_an_option_with_an_equals_sign(self):
        self.assertEqual(self.sheets(T=[["id"], ["int"], ["pk, parser=dff"], [], [1]]), {})


class Cells(LossTest):
    def row_of(self, cases):
        return [["id"] + [f"c{i}" for i in range(len(cases))], ["int"] + [c[0] for c in cases],
                ["pk"], [], [1] + [case[1] for case in cases]]

    def expected(self, cases):
        return {f"T!{chr(ord('B') + i)}5": case[-1] for i, case in enumerate(cases) if case[-1]}

    def test_formats_that_show_something_else(self):
        cases = [("string", 7, "0000", "0007"), ("string", 7000, "0000", None),
                 ("text", 1.1, "0.00", "zeros"), ("string", 7, '"ID-"0', "signs"),
                 ("string", 7, "0_);[Red]\\(0\\)", None), ("text", 0.05, "0%", "signs"),
                 ("int", 7, "0000", None), ("int", 2, "0%", "percentage"),
                 ("float", 0.05, "0%", None), ("double", 1.5, '"$"0.00', None),
                 ("duration", 5, '0" min"', "as seconds"), ("duration", 1.5, "h:mm", "longer"),
                 ("duration", 0.0625, "mm:ss", "longer"), ("duration", 1.5, "[h]:mm", None),
                 ("long", 1234567890123450, "0", "15 digits"), ("long", 10 ** 15, "0", None),
                 ("float", 123456789, "0", "rounded"), ("double", 123456789, "0", None)]
        self.workbook("T.xlsx", {"T": self.row_of(cases)})
        book = openpyxl.load_workbook(self.dir / "T.xlsx")
        for cell, case in zip(book["T"][5][1:], cases):
            cell.number_format = case[2]
        book.save(self.dir / "T.xlsx")
        self.assert_said(self.messages("--domain Game T.xlsx"), self.expected(cases))

    def test_separators_that_are_read_otherwise(self):
        cases = [("int[]", "1,000", "two items"), ("float[]", "[0,05]", "two items"),
                 ("int[]", "100,200,0", None), ("string[]", "01,02", None),
                 ("string[]", "a\nb", "use a comma"), ("string[]", '[a,\n"b\nc"\n]', None),
                 ("map<string,string>", "a=1\nb=2", "use ;"), ("text", "a=1\nb=1,000", None),
                 ("map<string,string>", 'a=1;\nb="x\nc=2"; d=two\nlines', None),
                 ("string", "1.23457E+15", "shortened")]
        self.assert_said(self.sheets(T=self.row_of(cases)), self.expected(cases))

    def test_thousands_in_a_file_with_semicolons(self):
        for name, rows in {"A": "1;1.200;0,5\n2;1,250;", "B": "1;1.200;1,2\n2;0.5;",
                           "C": "1;1,200;0.5", "D": "1;1.200;"}.items():
            self.write(f"{name}.csv", f"id;a;b\nint;double;double\npk\n\n{rows}\n")
        self.assert_said(self.messages("--domain Game A.csv B.csv C.csv D.csv"),
                         {"A!B5": "1.200 is 1.2", "C!B5": "1,200 is 1.2", "D!B5": "1.200 is 1.2"})

    def test_formula_errors_in_any_language(self):
        cases = [("text", text, "error: .*spreadsheet error")
                 for text in ("Err:502", "#FIELD!", "#WERT!", "#¡VALOR!", "#Н/Д", "#NV")]
        cases += [("text", text, None) for text in ("#WIN!", "#N", "Err:5")]
        self.assert_said(self.sheets(status=1, T=self.row_of(cases)), self.expected(cases))

    def test_keys_with_characters_that_cannot_be_seen(self):
        keys = [["ax\u200be"], ["bow "], ["iron\u00a0cap"], ["검 one"]]
        self.assert_said(self.sheets(T=[["id"], ["text"], ["pk"], []] + keys),
                         {f"T!A{row}": "cannot be seen" for row in (5, 6, 7)})

    def export_cells(self, cells, status=0, calculation="", drop=""):
        """Exports a workbook whose string cells B5, C5... have these attributes and content."""
        self.workbook("T.xlsx", {"T": self.row_of([("string", 0)] * len(cells))})

        def change(name, text):
            text = re.sub(r'<c r="([B-Z])5".*?</c>',
                          lambda found: f"<c {cells[ord(found[1]) - ord('B')]}</c>", text)
            return None if name == drop else re.sub("<calcPr.*?>", f"<calcPr {calculation}/>", text)
        self.edit_workbook(change)
        return self.messages("--domain Game T.xlsx", status)

    def test_formulas_that_were_not_computed(self):
        cells = ["><f>A5*2</f><v>0</v>", "><f>A5</f><v>1</v>", "><v>0</v>"]
        self.assertEqual(self.export_cells(cells, calculation='calcMode="manual"'), {})
        self.assert_said(self.export_cells(cells, calculation='fullCalcOnLoad="1"'),
                         {"T!B5": "never computed"})
        self.assert_said(self.export_cells(cells, calculation='calcMode="manual" calcOnSave="0"'),
                         {"T!B5": "may be old", "T!C5": "may be old"})

    def test_pictures(self):
        said = self.export_cells(['t="e" vm="1"><v>#VALUE!</v>', 't="str"><f>IMAGE("a")</f><v/>',
                                  't="str"><f>_xlfn.DISPIMG("a",1)</f><v>=DISPIMG("a",1)</v>'], 1)
        self.assert_said(said, {f"T!{column}5": "error: .*picture" for column in "BCD"})

    def test_a_workbook_without_its_styles(self):
        said = self.export_cells(["><v>2</v>", 's="1"><v>3</v>'], drop="xl/styles.xml")
        self.assert_said(said, {"T!C5": "warning: .*lost this cell's format"})
        self.assertEqual(self.rows("T"), [{"id": 1, "c0": "2", "c1": "3"}])


if __name__ == "__main__":
    unittest.main()
