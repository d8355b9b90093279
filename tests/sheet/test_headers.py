"""Headers: where they are, what they say, and which rows and columns they make a table of."""
import unittest

from sheets import SheetCase, row, workbook

BASES = ("none byte ubyte short ushort int uint long ulong float double bool string text bytes "
         "timestamp duration variant enum class named").split()
SINGLE, LIST, MAP = 0, 2, 3
KEY, NULLABLE, TEXT, REQUIRED, MIN, MAX, UNIQUE, INDEX, FLAGS = (1 << i for i in range(9))
HEADER = "id,name\nint,string\npk,\nKey,Name\n"


def one_column(kind="int", options=""):
    return f"id\tx\tcode\nint\t{kind}\tint\npk\t{options}\n"


class Headers(SheetCase):
    def table(self, content):
        lines = self.dump(content, "table")
        self.assertEqual([line for line in lines if "error" in line], [])
        return (lines[1], [line for line in lines if "column" in line],
                {line["row"]: [c[3] for c in line["cells"]] for line in lines if "row" in line})

    def test_four_physical_rows(self):
        self.assertEqual(self.table(HEADER + "1,a\n\n \u00a0,\n2\n")[2],
                         {5: ["1", "a"], 8: ["2", ""]})
        self.assertEqual(self.table("id,name\nint,string\n\n\n1,a\n")[2], {5: ["1", "a"]})
        header, columns, rows = self.table("x,y\nfloat,Vec\n")
        self.assertEqual((header["has_types"], len(columns), rows), (1, 2, {}))

    def test_pk_tells_that_bare_names_are_types(self):
        for options in ("pk", "unique, PK", "min:1,pk:true"):
            self.assertEqual(self.table(f"id\tat\nKind\tVec\n{options}\n")[0]["has_types"], 1)

    def test_names_alone(self):
        header, _, rows = self.table("id,range,kind\n1,long,5\nbow,long,EPIC\n")
        self.assertEqual((header["has_types"], list(rows)), (0, [2, 3]))

    def test_title_rows(self):
        for title in ("Items\n", "Items,,\n,,\n", "Exported:,2026-03-01\nid\n\n", "# a, b, c\n"):
            header, _, rows = self.table(title + HEADER + "1,a\n")
            self.assertEqual(header["names_row"], title.count("\n") + 1)
            self.assertEqual(list(rows.values()), [["1", "a"]])

    def test_spaces_and_case(self):
        _, columns, _ = self.table("\u00a0Id , name\n INT\u00a0,String \n PK ,\n The key ,\n")
        self.assertEqual([(c["name"], BASES[c["base"]], c["flags"], c["comment"]) for c in columns],
                         [("Id", "int", KEY, "The key"), ("name", "string", 0, "")])

    def test_which_columns_count(self):
        _, columns, rows = self.table(
            ",id,#memo,name,,lost\n,int,?,string\n,pk,any thing\n\n,1,x,a,y,z\n,,only a note\n")
        self.assertEqual([column["column"] for column in columns], [2, 4])
        self.assertEqual(rows, {5: ["1", "a"]})

    def test_empty_sheets(self):
        for content in ("", "\n,,\n", "#note\nx\n", workbook(row(" "))):
            self.assertEqual(self.table(content)[1:], ([], {}))

    def test_types(self):
        cases = [(word, word, SINGLE, "none", None) for word in BASES[1:18]] + [
            ("int32", "int", SINGLE, "none", None), ("UInt64[]", "ulong", LIST, "none", None),
            ("Enum : Rarity", "enum", SINGLE, "none", "Rarity"),
            ("class:Common.Price[]", "class", LIST, "none", "Common.Price"),
            ("Mapper", "named", SINGLE, "none", "Mapper"), ("Int [ ]", "int", LIST, "none", None),
            ("MAP< ubyte , enum:E >", "enum", MAP, "ubyte", "E")]
        names = "\t".join(f"c{i}" for i in range(len(cases)))
        _, columns, _ = self.table(names + "\n" + "\t".join(case[0] for case in cases))
        self.assertEqual([(BASES[c["base"]], c["shape"], BASES[c["key"]], c["type_name"])
                          for c in columns], [case[1:] for case in cases])

    def test_options(self):
        for options, expected in [
                ("optional:true, group:TRUE, Parser:DFF", {"flags": NULLABLE | INDEX}),
                ("optional:false, group:false,", {"flags": REQUIRED}),
                ("unique, index, required, flags, text",
                 {"flags": UNIQUE | INDEX | REQUIRED | FLAGS | TEXT}),
                ("min: -1.5, max:1e3", {"flags": MIN | MAX, "min": -1.5, "max": 1000}),
                ("pk, gen:ItemId, code", {"flags": KEY, "gen": "ItemId", "code": 1}),
                ("ref:Common.Item, path:c:/{}.png, foreign:Money, format:uuid",
                 {"ref": "Common.Item", "path": "c:/{}.png", "foreign": "Money", "format": 1})]:
            column = self.table(one_column(options=options))[1][1]
            self.assertEqual({key: column[key] for key in expected}, expected)

    def test_bad_types(self):
        for kind, words in [("", "has no type"), ("int[", "not a type"), ("enum:", "not a type"),
                            ("int[][]", "cannot hold lists"), ("map<int,int[]>", "hold lists"),
                            ("map<int,int>[]", "hold maps"), ("map<float,int>", "a map's key"),
                            ("map<int>", "map<string,int>"), ("#REF!", "spreadsheet error")]:
            self.assert_refused(one_column(kind), words, at="B2", mode="table")

    def test_bad_options(self):
        for options, words in [("uniqe", 'did you mean "unique"'), ("parser:json", "only parser"),
                               ("min:low", "min:0.5"), ("ref", "ref:Item"), ("pk,pk", "twice"),
                               ("min:2,max:1", "greater"), ("group:maybe", "group:true"),
                               ("ref:A.B.C", "ref:Item"), ("ref:a b", "ref:Item"),
                               ("gen:E", "needs pk"), ("code", "needs gen"), ("gen:a b", "gen:")]:
            self.assert_refused(one_column(options=options), words, at="B3", mode="table")

    def test_bad_headers(self):
        for content, words, at in [
                ("id,a,a\nint,int,int\n", "twice, here and at B1", "C1"),
                ('id\tn\nE\tint\npk,gen:E,code\n', "named code", "A3"),
                ("id,name\n\nstring,string\n\npk\n", "remove the blank row", "A2"),
                ("id,name\nint,string\n\npk\nKey\n", "remove the blank row", "A4"),
                ("id,m\nint,map<int,int>\npk\n", "double quotes", "C2")]:
            self.assert_refused(content, words, at=at, mode="table")

    def test_an_unquoted_separator_is_not_misread(self):
        self.assert_refused(HEADER + "1,a,b\n2,c\n", "3 cells", at="C5", mode="table")
        self.assert_refused(HEADER + "1,a\n2,5,\n", "3 cells", at="C6", mode="table")
        self.assertEqual(len(self.table(HEADER + "1,a,\n2,b,\n")[2]), 2)

    def test_merged_cells(self):
        rows = (row("Title") + row("id", "#memo", "name") + row("int", "", "string") + row("pk")
                + row() + row("1", "", "a") + row("2"))
        for address, at in [("A1:C1", None), ("B6:B7", None), ("D6:E7", None), ("A5:C5", None),
                            ("A8:C9", None), ("C6:C7", "C6"), ("A7:B7", "A7"), ("C2:D2", "C2")]:
            content = workbook(rows, after=f'<mergeCells><mergeCell ref="{address}"/></mergeCells>')
            self.assertEqual([(place, address + " are merged" in error)
                              for place, error in self.faults(content, mode="table")],
                             [(at, True)] if at else [])


if __name__ == "__main__":
    unittest.main()
