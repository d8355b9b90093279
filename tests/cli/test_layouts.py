"""Fields over columns, lists over rows, split tables, vertical sheets, defaults and aliases."""
import json
import re
import unittest
from zipfile import ZipFile

import openpyxl

from harness import PK, CommandTest

TYPES = f"""
enum Rarity {{
  COMMON = 0;
  EPIC = 1 [(devian.value).alias = "전설", (devian.value).alias = "purple"];
}}
message Price {{ optional int32 gold = 1 [(devian.field).min = 0]; optional int32 gems = 2; }}
message Reward {{
  optional int32 item = 1 [(devian.field).ref = "Item"];
  optional int32 count = 2 [(devian.field).max = 99];
  optional Rarity rarity = 3;
}}
message Item {{ int32 id = 1 [{PK}]; }}
"""
VERTICAL = "option (devian.table).vertical = true;"


class LayoutTest(CommandTest):
    def table(self, fields, more="", key=f"int32 id = 1 [{PK}];"):
        self.proto(f"{TYPES} {more} message T {{ {key} {fields} }}")
        self.write("Item.csv", "id\n1\n2\n3\n")

    def run_sheets(self, *sheets, status=0, flags="", name="T.csv"):
        """Each sheet is CSV text with | between its lines, or its file's name and that."""
        sheets = [sheet if isinstance(sheet, tuple) else (name, sheet) for sheet in sheets]
        for path, text in sheets:
            self.write(path, text.replace("|", "\n") + "\n")
        paths = " ".join(path for path, _ in sheets)
        return self.export(f"--proto game.proto {flags} Item.csv {paths}", status)

    def assert_rows(self, sheet, *rows, flags="--strict"):
        self.run_sheets(sheet, flags=flags)
        self.assertEqual(self.rows("T"), list(rows))

    def assert_fails(self, sheet, *errors, flags=""):
        self.assert_errors(self.run_sheets(sheet, status=1, flags=flags),
                           *((f"T.csv:T!{cell}", *texts) for cell, *texts in errors))

    def export_merged(self, rows, merged, status=0):
        book = openpyxl.Workbook()
        book.active.title = "T"
        for row in rows:
            book.active.append(row)
        for cells in merged:
            book.active.merge_cells(cells)
        book.save(self.dir / "Book.xlsx")
        return self.export("--proto game.proto Item.csv Book.xlsx", status)


class Columns(LayoutTest):
    def test_empty_slots_are_left_out_and_never_zeros(self):
        self.table("Price price = 2; repeated Reward rewards = 3; repeated int32 n = 4;"
                   "map<string, int32> stats = 5;")
        self.assert_rows("id,price.gold,price.gems,rewards[0].item,rewards[0].count,rewards[1],"
                         "n[0],n[1],n[2],stats.hp,stats[mp]"
                         "|1,,,,,,,,,,|2,-,null,~, ,-,-,,~,-,|3,0,,,,count=1,,0,7,,5",
                         {"id": 1}, {"id": 2},
                         {"id": 3, "price": {"gold": 0}, "rewards": [{"count": 1}], "n": [0, 7],
                          "stats": {"mp": 5}})

    def test_indexes_only_order_the_items(self):
        self.table("repeated string a = 2;")
        self.assert_rows("id,a[999999999],A[10],a [ 9 ],a[999999999999999999]|1,z,y,x,last",
                         {"id": 1, "a": ["x", "y", "z", "last"]})

    def test_map_keys(self):
        self.table("map<string, int32> a = 2; map<int32, Price> b = 3; map<bool, string> c = 4;")
        self.assert_rows("id,a.x.y,a[max hp],a['[0]'],a[007],b.10.gold,b[10].gems,b[-2],c.yes"
                         "|1,1,2,3,4,5,6,gold=7,s",
                         {"id": 1, "a": {"007": 4, "[0]": 3, "max hp": 2, "x.y": 1},
                          "b": {"-2": {"gold": 7}, "10": {"gold": 5, "gems": 6}},
                          "c": {"true": "s"}})
        self.assertIn('"b":{"-2"', self.read("out/Game/ndjson/T.json"))

    def test_a_json_name_with_a_dot_wins(self):
        self.table('optional Price price = 2; int32 flat = 3 [json_name = "price.gold"];')
        self.assert_rows("id,price.gems,price.gold|1,2,3",
                         {"id": 1, "price": {"gems": 2}, "price.gold": 3})

    def test_a_schema_from_headers_stays_flat(self):
        self.write("T.csv", "id,price.gold,a[0]\nint,int,int\npk\n\n1,2,3\n")
        self.export("--domain Game T.csv")
        self.assertEqual(self.rows("T"), [{"id": 1, "price.gold": 2, "a[0]": 3}])

    def test_bad_headers(self):
        self.table("optional Price p = 2; repeated Reward r = 3; map<int32, int32> m = 4;"
                   "repeated T t = 5; optional T next = 6;")
        for names, text in [("p,p.gold", "whole"), ("p.gold,p", "whole"), ("r[0].item,r", "whole"),
                            ("r[0],r[0].item", "whole"), ("r[1],r[01]", "already has"),
                            ("p.gold,P.Gold", "already has"), ("m[1],m.01", "already has"),
                            ("r[],r[0]", "both [] and"), ("p,t[].r[].item", "[] within a []"),
                            ("r,p.glod", 'did you mean "gold"'), ("p,r.item", "is a list"),
                            ("p,r[-1]", "is a list"), ("p,r[0", "without its ]"),
                            ("p,r[0]item", "needs a dot"), ("r,p.", "needs a name"),
                            ("r,p[0]", "cannot follow"), ("p,id.x", "cannot follow"),
                            ("p,m[]", "is a map"), ("p,m.x", '"x"'),
                            ("p,r[" + "9" * 19 + "]", "18 digits"),
                            ("p," + "next." * 32 + "id", "32 parts")]:
            with self.subTest(names):
                self.assert_fails(f"id,{names}|1", ("C1", text))

    def test_a_path_has_the_depth_limit_of_a_cell(self):
        self.table("optional T next = 2;")
        for name, cell in ("next", "next.id=2"), ("next.next.id", "2"):
            self.run_sheets(f"id,{name}|1,{cell}", flags="--max-depth 3")
            done = self.run_sheets(f"id,{name}|1,{cell}", flags="--max-depth 2", status=1)
            self.assertIn("deeper than the limit of 2", done.stderr)

    def test_a_four_row_header_gives_the_type_and_rules_of_the_end(self):
        self.table("Price p = 2; repeated int32 a = 3; map<string, int32> m = 4;"
                   "repeated string s = 5;")
        header = ("id,p.gold,a[0],a[1],m.hp,m.crit,s[0]|int,ubyte,int,int,int,int,text"
                  "|pk,,required,ref:Item,max:999,max:9,|")
        self.assert_rows(header + '|1,1,1,2,500,9,"a, b"',
                         {"id": 1, "p": {"gold": 1}, "a": [1, 2], "m": {"crit": 9, "hp": 500},
                          "s": ["a, b"]})
        self.assert_fails(header + "|1,300,,9,1000,10,", ("B5", "p.gold: 300"), ("C5", "required"),
                          ("D5", "a[1]: 9 is not a key"), ("E5", "of 999"), ("F5", "of 9"))
        self.assert_fails("id,p.gold,a[0]|int,Price,int[]|pk||1", ("B2", "T.p.gold is int32"),
                          ("C2", "T.a[0] is int32"))

    def test_each_error_names_the_cell_that_holds_the_value(self):
        self.table("repeated Reward r = 2; map<string, Reward> m = 3;"
                   "repeated string codes = 4 [(devian.field).unique = true];")
        self.assert_fails("id,r[1].item,r[1].count,r[2].item,r[2].count,r[3],m.a.item,m.b.item,"
                          "codes[0],codes[1]"
                          "|1,,,9,100,item=8,1,7,a,b|2,x,100,9,y,,6,,,b",
                          ("D2", "r[2].item: 9 is not a key"), ("E2", "r[2].count: 100 is above"),
                          ("F2", "r[3].item: 8"), ("H2", 'm["b"].item: 7'), ("B3", '"x"'),
                          ("C3", "above"), ("D3", "9 is not"), ("E3", '"y"'), ("G3", "6 is not"),
                          ("J3", "codes[1]: duplicate", "row 2"))

    def test_required_holds_where_its_message_is_present(self):
        self.table("repeated P a = 2; P b = 3 [(devian.field).required = true];",
                   "message P { int32 x = 1 [(devian.field).required = true]; int32 y = 2; }")
        self.assert_fails("id,a[0].x,a[0].y,b.x,b.y|1,,,1,|2,,5,,", ("B3", "a[0].x: a value is"),
                          ("D3", "b: a value is required"))
        self.assert_fails("id,a,b.y|1", ("1", "required field b.x"), ("C2", "required"))

    def test_two_members_of_a_oneof(self):
        self.table("oneof cost { Price price = 2; Reward swap = 3; }")
        self.assert_fails("id,price.gold,swap.item,swap.count|1,5,,|2,,1,|3,5,,1", ("D4", "oneof"))

    def test_a_field_without_a_column_gets_a_warning(self):
        self.table("int32 a = 2; optional int32 b = 3; oneof o { int32 c = 4; } repeated P e = 6;"
                   'int32 d = 5 [(devian.field).default = "1"];',
                   "message P { int32 x = 1; int32 y = 2; optional int32 z = 3; }")
        warnings = self.run_sheets("id,e[0].x,e[1].x|1").stderr
        self.assertRegex(warnings, r"^T.csv:T!1: warning: .* the fields a, e\[0\].y: .*\n$")
        self.run_sheets("id,e[0].x,e[1].x|1", flags="--strict", status=1)

    def test_compat_writes_what_it_does_for_one_cell(self):
        self.table("P p = 2 [(devian.field).nullable = true]; repeated float f = 3;",
                   "message P { float x = 1; int32 y = 2; }")
        rows = [{"Id": 1, "P": {"x": 0.123456789012}, "F": [0.1, 1.23456789012]},
                {"Id": 2, "P": None, "F": []}]
        self.assert_rows('id,p,f|1,x=0.123456789012,"0.1,1.23456789012"|2,,', *rows,
                         flags="--compat")
        self.assert_rows("id,p.x,p.y,f[]|1,0.123456789012,,0.1|,,,1.23456789012|2,,,", *rows,
                         flags="--compat")

    def test_only_in_a_header_takes_all_columns_of_a_field(self):
        self.table("Price p = 2;")
        header = "id,p.gold,p.gems|int,int,int|pk,only:server,"
        self.assert_rows(header + "only:server||1,2,3", {"id": 1}, flags="--for client")
        self.assert_fails(header + "||1,2,3", ("B3", "every column of p"))


class Rows(LayoutTest):
    HEADER = "id,name,drops[].item,drops[].count,tags[]"

    def setUp(self):
        super().setUp()
        self.table("string name = 2; repeated Reward drops = 3; repeated string tags = 4;")

    def test_lists_side_by_side(self):
        self.assert_rows(self.HEADER + "|1,Slime,1,5,a|,,,,b||01, Slime ,2,,|-,-,3,,|2,Bat,,,",
                         {"id": 1, "name": "Slime", "tags": ["a", "b"],
                          "drops": [{"item": 1, "count": 5}, {"item": 2}, {"item": 3}]},
                         {"id": 2, "name": "Bat"})

    def test_a_later_row_never_overwrites_the_first(self):
        self.assert_fails(self.HEADER + "|1,Slime,1,,|,Bat,2,,|2,,1,,|2,Rat,,,",
                          ("B3", "B2", '"Slime"'), ("B5", "B4", "is empty"))

    def test_errors_name_the_row_of_the_item(self):
        self.assert_fails(self.HEADER + "|1,A,,,x|,,1,100,|,,9,,|2,B,,,|,,z,,|,,8,,|1,C,,,",
                          ("D3", "above"), ("C4", "9 is not a key"), ("C6", '"z"'),
                          ("C7", "8 is not a key"), ("A8", "duplicate key 1", "A2"))

    def test_rows_above_the_first_key_are_left_out(self):
        log = self.run_sheets(self.HEADER + "|,,1,,|,,2,,|1,A,3,,").stderr
        self.assertEqual(self.rows("T"), [{"id": 1, "name": "A", "drops": [{"item": 3}]}])
        self.assertRegex(log, "row 2 has an empty key.*\n.*row 3 has an empty key")

    def test_a_key_of_two_columns(self):
        self.table(f"int32 wave = 2 [{PK}]; repeated int32 a = 3;")
        self.assert_rows("id,wave,a[]|1,1,1|1,,2|,,3|1,2,4|,2,5",
                         {"id": 1, "wave": 1, "a": [1, 2, 3]}, {"id": 1, "wave": 2, "a": [4, 5]})
        self.assert_rows("id,wave,a[]|1,1,1|,2,2|,,3", {"id": 1, "wave": 1, "a": [1]}, flags="")

    def test_the_items_of_a_commented_record_do_not_join_the_one_above(self):
        self.assert_fails(self.HEADER + "|1,A,1,,|##2,B,2,,|,,3,,", ("A4", "row 3", "commented"))
        self.assert_rows(self.HEADER + "|1,A,1,,|##,,2,,|,,3,,|##2,B,2,,|##,,3,,|3,C,,,",
                         {"id": 1, "name": "A", "drops": [{"item": 1}, {"item": 3}]},
                         {"id": 3, "name": "C"})

    def test_a_comment_mark_that_was_typed_over_the_key(self):
        self.assert_fails(self.HEADER + "|1,A,1,,|##,B,2,,|,,3,,", ("A4", "row 3", "commented"))

    def test_a_merged_key_comments_out_its_whole_record(self):
        rows = [self.HEADER.split(","), [1, "A", 1], ["##2", "B", 2], [None, None, 3],
                [None, None, 1], [3, "C", 2]]
        done = self.export_merged(rows, ["A3:A5", "B3:B5"])
        self.assertIn("3 rows commented out", done.stdout)
        self.assertEqual([(row["id"], len(row["drops"])) for row in self.rows("T")],
                         [(1, 1), (3, 1)])
        self.assert_errors(self.export_merged(rows, ["A3:A4"], 1), ("Book.xlsx:T!A5", "commented"))
        rows[2] = ["##", None, 2]
        self.assert_errors(self.export_merged(rows, ["A3:A5"], 1), ("Book.xlsx:T!A3", "no key"))

    def test_a_commented_row_satisfies_no_reference(self):
        done = self.run_sheets(self.HEADER + "|1,A,1,,|,,4,,", ("Item@b.csv", "id|##4|5"), status=1)
        self.assert_errors(done, ("T.csv:T!C3", "4 is not a key"))

    def test_merged_cells(self):
        rows = [self.HEADER.split(","), [1, "A", 1, 5], [None, None, 2], [2, None, 3]]
        self.export_merged(rows, ["A2:A3", "B2:B3"])
        self.assertEqual([len(row["drops"]) for row in self.rows("T")], [2, 1])
        for cells in "B2:B4", "D2:D3", "B2:C2":
            self.assert_errors(self.export_merged(rows, [cells], 1),
                               (f"Book.xlsx:T!{cells[:2]}", "are merged"))

    def test_merged_cells_in_a_row_that_is_left_out(self):
        self.export_merged([["id", "name", "drops", "tags"], [None, "Bosses"], [1]], ["B2:D2"])
        self.assertEqual(self.rows("T"), [{"id": 1}])

    def test_a_total_below_the_last_record_gets_a_warning(self):
        self.workbook("Made.xlsx", {"T": [self.HEADER.split(","), [1, "A", 1, 5],
                                          [None, None, 2, 6], [None, None, None, "=SUM(D2:D3)"]]})
        with ZipFile(self.dir / "Made.xlsx") as made, ZipFile(self.dir / "T.xlsx", "w") as saved:
            for name in made.namelist():
                saved.writestr(name, re.sub(b"<v ?/>|<v></v>", b"<v>11</v>", made.read(name)))
        self.assertRegex(self.export("--proto game.proto Item.csv T.xlsx").stderr,
                         "^T.xlsx:T!D4: warning: .*total")

    def test_a_record_has_the_limit_of_a_row(self):
        self.assert_fails(self.HEADER + "|1,A,,,x" + "|,,,,0123456789" * 20, ("2", "100 bytes"),
                          flags="--max-row-bytes 100")


class Parts(LayoutTest):
    def setUp(self):
        super().setUp()
        self.table("optional string name = 2 [(devian.field).unique = true];"
                   "optional Reward r = 3;")

    def test_the_order_is_that_of_the_suffixes(self):
        self.workbook("Book.xlsx", {"T@b": [["r.item", "id"], [1, 4]], "T@Z": [["id"], [2]]})
        sheets = [("T@a.csv", "id,r|3,count=1"), ("z/T.csv", "id,name|1,x")]
        for order in sheets, sheets[::-1]:
            self.run_sheets(*order, flags="--strict Book.xlsx")
            self.assertEqual(self.read("out/Game/ndjson/T.json"),
                             '{"id":1,"name":"x"}\n{"id":2}\n{"id":3,"r":{"count":1}}\n'
                             '{"id":4,"r":{"item":1}}\n')

    def test_errors_name_their_own_sheet(self):
        done = self.run_sheets("id,name|1,x|2,y", ("T@a.csv", "name,r.item,id|z,9,3|w,,2|x,,4"),
                               status=1)
        self.assert_errors(done, ("T@a.csv:T@a!C3", "duplicate key 2", "T.csv:T!A3"),
                           ("T@a.csv:T@a!A4", "duplicate value", "T.csv:T!B2"),
                           ("T@a.csv:T@a!B2", "9 is not a key"))

    def test_a_reference_finds_any_part(self):
        self.run_sheets("id,r.item|1,4", ("Item@dlc.csv", "id|4"), flags="--strict")

    def test_a_rule_in_one_header_holds_for_its_sheet(self):
        self.run_sheets("id|int|pk||1", ("T@a.csv", 'id|int|"pk,min:9"||9'), flags="--strict")

    def test_what_stays_an_error(self):
        for second, flags, text in [(("b/T.csv", "id|2"), "", "two sheets"),
                                    (("T@a.csv", "id|2"), "--compat", "--compat takes one"),
                                    (("T@a.csv", "name|x"), "", "a column for each key")]:
            done = self.run_sheets("id|1", second, status=1, flags=flags)
            self.assert_errors(done, (f"{second[0]}:{second[0].split('/')[-1][:-4]}", text))


class Vertical(LayoutTest):
    def setUp(self):
        super().setUp()
        self.table(f"{VERTICAL} optional string colour = 2; optional Reward start = 3;"
                   "repeated int32 levels = 4;", key=f"string id = 1 [{PK}];")

    def test_titles_notes_and_blank_rows(self):
        self.assert_rows("Game settings||id,normal,#why,hard,##old|colour,#f00,red,#0f0,x"
                         "|,,a note|# Start||start.count,5,,,y|levels[0],1,,2,z",
                         {"id": "normal", "colour": "#f00", "start": {"count": 5}, "levels": [1]},
                         {"id": "hard", "colour": "#0f0", "levels": [2]})

    def test_values_that_start_with_a_hash_above_the_key(self):
        self.assert_rows("colour,#ff0000,#note|id,a,|levels,1,x",
                         {"id": "a", "colour": "#ff0000", "levels": [1]}, flags="")

    def test_four_header_columns_and_a_list_over_columns(self):
        self.assert_rows("id,string,pk,The mode,a,,b|levels[],int,min:1,,1,2,3",
                         {"id": "a", "levels": [1, 2]}, {"id": "b", "levels": [3]})

    def test_errors_name_the_cell_as_the_sheet_shows_it(self):
        self.assert_fails("id,a,b,,a|colour,x,y,z,|start.item,1,9,,|start.count,100,,,"
                          "|levels[],1,2,q,",
                          ("B4", "above"), ("C3", "9 is not a key"), ("D2", "column D", "C2"),
                          ("D5", '"q"'), ("E1", "column B already has it, at B1"))
        self.assert_fails("id,a|colur,x", ("A2", "a row whose name starts with #"))
        self.assert_fails("id,a|colour,red, dark", ("2", "double quotes"))
        done = self.run_sheets("id,a,b|levels,1,x", status=1, flags="--json")
        error = json.loads(done.stderr)
        self.assertEqual((error["cell"], error["row"], error["column"]), ("C2", 2, 3))

    def test_a_column_without_a_key_is_named(self):
        self.assertIn("column C has an empty key", self.run_sheets("id,a,|levels,1,2").stderr)

    def test_merged_cells(self):
        rows = [["id", "a", None, "b"], ["colour", "red"], ["levels[]", 1, 2]]
        self.export_merged(rows, ["B1:C1"])
        self.assert_errors(self.export_merged(rows, ["B2:D2"], 1), ("Book.xlsx:T!B2", "B2:D2"))

    def test_the_limit_of_rows(self):
        self.assert_fails("id,a" + "|" * 16384 + "levels,1", ("16385", "16384 rows"))


class Defaults(LayoutTest):
    PART = ('message P { int32 x = 1; int32 n = 2 [(devian.field).default = "1"]; '
            'Rarity r = 3 [(devian.field).default = "purple"]; }')

    def test_an_empty_cell_or_a_missing_column(self):
        self.table('float a = 2 [(devian.field).default = "1.5"]; int32 b = 3;'
                   'string c = 4 [(devian.field) = {default: "x, y", text: true, required: true}];'
                   'repeated int32 d = 5 [(devian.field).default = "1,2"];')
        self.run_sheets("id,a,b,d[0],d[1]|int,float,int,int,int|pk,,default:7||1,,,,|2,-,null,-,"
                        "|3,0,0,,5", flags="--strict")
        self.assertEqual(self.read("out/Game/ndjson/T.json"),
                         '{"id":1,"a":1.5,"b":7,"c":"x, y","d":[1,2]}\n{"id":2,"c":"x, y"}\n'
                         '{"id":3,"a":0,"b":0,"c":"x, y","d":[5]}\n')

    def test_within_a_message_only_where_it_is_present(self):
        self.table("P p = 2; repeated P a = 3; map<string, P> m = 4;", self.PART)
        full = {"x": 5, "n": 1, "r": "EPIC"}
        rows = [{"id": 1}, {"id": 2, "p": full, "a": [{"x": 5, "r": "EPIC"}], "m": {"k": full}}]
        self.assert_rows("id,p,a,m|1,,,|2,x=5,[x=5; n=-],k.x=5", *rows)
        self.assert_rows("id,p.x,p.n,a[].x,a[].n,m.k|1,,,,,|2,5,,5,-,x=5", *rows)

    def test_a_oneof_takes_its_default_only_if_no_member_is_set(self):
        self.table('oneof o { int32 a = 2 [(devian.field).default = "1"]; int32 b = 3; }')
        self.assert_rows("id,a,b|1,,|2,,5", {"id": 1, "a": 1}, {"id": 2, "b": 5})

    def test_a_default_is_checked_once_and_its_reference_in_each_row(self):
        self.table('optional Reward r = 2; int32 a = 3 [(devian.field) = {default: "9", '
                   'ref: "Item"}];')
        self.assert_fails("id,r.item,r.count,a|int,int,int,int|pk,,default:100||1,1,,1|2,1,,",
                          ("C3", "above"), ("D6", "9 is not a key"))
        self.assert_fails("id|1", ("2", "a: 9 is not a key"))

    def test_compat_writes_a_default_before_a_zero(self):
        self.write("game.proto", 'syntax = "proto2"; package game; import "devian/options.proto";'
                   f"enum E {{ A = 0; B = 1; }} message T {{ optional int32 id = 1 [{PK}];"
                   'optional float a = 2 [default = 0.1]; optional string b = 3 [default = "x"];'
                   "optional E c = 4 [default = B]; optional int32 d = 5;"
                   'optional float e = 6 [(devian.field).default = "0.123456789012"]; }')
        self.write("T.csv", "id,a,b,c,d,e\n1,,,,,\n")
        self.export("--compat --proto game.proto T.csv")
        self.assertEqual(self.read("out/Game/ndjson/T.json"),
                         '{"Id":1,"A":0.1,"B":"x","C":"B","D":0,"E":0.123456789012}')

    def test_compat_gives_json_cells_their_defaults(self):
        self.table("repeated P a = 2; map<string, P> m = 3;", self.PART)
        self.csv("T.csv", ["id", "a", "m"], [1, '[{"x":5},{"n":2}]', '{"k":{"r":"COMMON"}}'])
        self.export("--compat --proto game.proto T.csv")
        self.assertEqual(self.rows("T"), [
            {"Id": 1, "A": [{"x": 5, "n": 1, "r": "EPIC"}, {"n": 2, "r": "EPIC"}],
             "M": {"k": {"n": 1, "r": "COMMON"}}}])

    def test_aliases_at_any_depth(self):
        self.table("repeated Rarity a = 2; map<string, Rarity> m = 3; repeated Reward r = 4;",
                   key=f"Rarity id = 1 [{PK}];")
        row = {"id": "EPIC", "a": ["EPIC", "EPIC"], "m": {"k": "EPIC"}, "r": [{"rarity": "EPIC"}]}
        self.assert_rows('id,a,m,r|전설,"전설,PURPLE",k=전설,[rarity=전설]', row)
        self.assert_rows("id,a[],m.k,r[0].rarity|전설,전설,purple,전설|EPIC,purple,epic,", row)

    def test_prose_by_default(self):
        self.table("P p = 2; string code = 3 [(devian.field).text = false];",
                   "option (devian.file).text = true; message P { string s = 1; }")
        self.assert_rows('id,p.s,code|1,"[A], b",-|2,-,', {"id": 1, "p": {"s": "[A], b"}},
                         {"id": 2, "p": {"s": "-"}})


class Views(LayoutTest):
    def test_references_are_checked_before_the_view_is_cut(self):
        self.table('repeated Reward drops = 2 [(devian.field).only = "server"]; S s = 3;',
                   'message S { int32 a = 1; int32 b = 2 [(devian.field).only = "server"]; }')
        self.assert_fails("id,drops[].item,s.a,s.b|1,1,,|,9,,", ("B3", "9 is not a key"),
                          flags="--for client")
        self.assert_rows("id,drops[].item,s.a,s.b|1,1,2,3", {"id": 1, "s": {"a": 2}},
                         flags="--for client")


class Mistakes(LayoutTest):
    def test_a_path_without_its_dots_and_brackets(self):
        self.table("Price sale_price = 2; repeated Reward rewards = 3; repeated string tags = 4;")
        meant = {"sale_price_gold": "sale_price.gold", "Rewards 1 Item": "Rewards[1].Item",
                 "rewards2count": "rewards[2].count", "tags1": "tags[1]", "tags(2)": "tags[2]"}
        self.assert_fails(f"id,{','.join(meant)}|1", *[
            (f"{column}1", f'did you mean "{path}"')
            for column, path in zip("BCDEF", meant.values())])

    def test_a_missing_header(self):
        self.table("string name = 2;")
        self.assert_fails("1,Axe|2,Bow", ("A1", "header is missing", "such as id"),
                          ("B1", "header is missing"))

    def test_settings_that_are_not_on_their_side(self):
        self.table(f"{VERTICAL} int32 level = 2;")
        self.assert_fails("id,level|1,60", ("A2", "run down the first column"), ("B1", "id"))

    def test_a_total_below_a_list_over_rows(self):
        self.table("repeated Reward drops = 2;")
        rows = "id,drops[].item,drops[].count|1,1,5||,2,6|## x,,|2,1,1|##,3,3|,,4|,3,1"
        self.run_sheets(rows, flags="--strict")
        self.assert_fails(rows + "||,,17", ("C11", "follows a blank row"), flags="--strict")

    def test_a_list_of_colours_above_the_key_holds_no_notes(self):
        self.proto(f"{TYPES} message T {{ {VERTICAL} repeated string colours = 1; "
                   f"int32 id = 2 [{PK}]; }}")
        self.write("Item.csv", "id\n1\n")
        self.assert_rows("colours[],#ff0000,#00ff00|id,1,",
                         {"colours": ["#ff0000", "#00ff00"], "id": 1})


if __name__ == "__main__":
    unittest.main()
