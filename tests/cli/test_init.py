"""devian init: what it infers, and that an export of its project then keeps every value."""
import datetime
import json
import os
import pty
import re
import subprocess
import unittest

import openpyxl

from harness import DEVIAN, CommandTest, posix_only


class InitTest(CommandTest):
    def sheets(self, **tables):
        for name, text in tables.items():
            self.write(f"s/{name}.csv", text.replace("|", "\n") + "\n")

    def init(self, words="s", export="--strict"):
        """Starts the project, exports it, and returns what init told."""
        told = self.devian(f"init {words}").stderr
        self.export(export)
        return told

    def fields(self):
        """Each field's line without its number and the options' prefix, by Table.field."""
        found, path = {}, []
        for line in self.read("game.proto").splitlines():
            if opened := re.match(r" *(?:message|enum) (\w+) \{", line):
                path.append(opened[1])
            elif line.strip() == "}":
                path.pop()
            elif field := re.match(r" +([^/=]+) (\w+) = \d+(.*);", line):
                options = field[3].replace("(devian.field).", "").replace(" = true", "")
                found[".".join([*path, field[2]])] = field[1] + options
        return found

    def marked(self, word):
        return [name for name, text in self.fields().items() if re.search(rf"\b{word}\b", text)]

    def refs(self):
        return {name: re.search(r'ref = "(\w+)"', self.fields()[name])[1]
                for name in self.marked("ref")}

    def assert_unsure(self, told, *texts):
        comments = " ".join(re.findall(r"// (.*)", self.read("game.proto")))
        for text in texts:
            self.assertIn(text, told)
            self.assertIn(text, comments)


class Project(InitTest):
    def test_the_two_files(self):
        self.sheets(Item="id,name|1,Axe")
        done = self.devian(["init", "--domain", "CardGame", "--timezone", "+01:00", "s"])
        self.assertEqual((done.stdout, done.stderr),
                         ("Wrote cardgame.proto and devian.json: 1 table (1 row).\n", ""))
        self.assertEqual(json.loads(self.read("devian.json")),
                         {"proto": ["cardgame.proto"], "sheets": ["s"],
                          "exports": [{"out": "data"}]})
        self.assertIn('timezone = "+01:00"', self.read("cardgame.proto"))
        self.devian("export --strict")
        self.assertEqual(self.read("data/CardGame/ndjson/Item.json"), '{"id":1,"name":"Axe"}\n')
        self.assertIn("did not write", self.devian(
            "schema --domain CardGame -o cardgame.proto s", 1).stderr)

    def test_neither_is_overwritten(self):
        self.sheets(Item="id|1")
        for name in ["game.proto", "devian.json"]:
            self.write(name, "")
            self.assert_errors(self.devian("init s", 1), (name, "does not overwrite"))
            self.assertEqual(self.files("."), {name: b"", "s/Item.csv": b"id\n1\n"})
            (self.dir / name).unlink()

    def test_schema_points_here(self):
        self.sheets(Item="id,name|1,Axe")
        self.assertIn("`devian init`", self.devian("schema --domain Game s", 1).stderr)

    def test_the_encoding_and_other_schemas_are_kept(self):
        self.write("s/Item.csv", "id,name\n1,도끼\n".encode("cp949"))
        self.sheets(Coin="id|1")
        self.proto("message Coin { int64 id = 1 [(devian.field).pk = true]; }", "c.proto", "common")
        self.init("--encoding CP949 --proto c.proto s")
        self.assertEqual(self.rows("Item"), [{"id": 1, "name": "도끼"}])
        self.assertEqual(self.rows("Coin", "Common"), [{"id": "1"}])

    def test_a_sheet_without_a_key_is_named_and_left_out(self):
        self.sheets(**{"Item": "id|1", "more/Log": "a,b|1,x|1,x", "more/Zone": "id|1",
                       "rest/Npc": "id|1"})
        told = self.init()
        self.assertRegex(told, r"^s/more/Log.csv:Log: warning: found no key.* row 3 of Log .*\n$")
        self.assertEqual(json.loads(self.read("devian.json"))["sheets"],
                         ["s/Item.csv", "s/more/Zone.csv", "s/rest"])
        self.assertEqual(len(self.files()), 6)

    def test_a_workbook_with_such_sheets_still_exports(self):
        self.workbook("All.xlsx", {
            "Read me": [["Ask Kim before you change any price"], ["Thank you."]],
            "Log": [["a"], [1], [1], ["=A2"]], "Item": [["id"], [1]], "Empty": []})
        told = self.init("All.xlsx", export="")
        self.assertEqual(re.findall(r"xlsx:(.*): warning: found no key", told), ["Read me", "Log"])
        self.assertEqual(list(self.files()), ["Game/ndjson/Item.json", "Game/pb64/Item.asset"])

    def test_what_an_export_would_refuse_is_an_error_and_nothing_is_written(self):
        self.sheets(Long="id,name|1,Axe, rusty|2,Bow", Twice="id,a,a|1,2,3")
        self.workbook("s/B.xlsx", {"B": [["id", "code"], [1, "3-40"], [2, "5-60"], [3, "#REF!"],
                                         [4, datetime.date(2026, 1, 2)]]})
        self.assert_errors(self.devian("init s", 1), ("s/Long.csv:Long!C2", "has 3 cells"),
                           ("s/Twice.csv:Twice!C1", "twice"), ("s/B.xlsx:B!B4", "#REF!"),
                           ("s/B.xlsx:B!B5", "is a date"))
        self.assertEqual([path.name for path in self.dir.iterdir()], ["s"])

    @posix_only
    def test_progress_on_a_terminal(self):
        self.sheets(Item="id|" + "|".join(map(str, range(5000))))
        ours, theirs = pty.openpty()
        subprocess.run([DEVIAN, "init", "s"], cwd=self.dir, stderr=theirs,
                       stdout=subprocess.DEVNULL, env={**os.environ, "TERM": "xterm"}, check=True)
        os.write(theirs, b"\0")
        text = b""
        while not text.endswith(b"\0"):
            text += os.read(ours, 4096)
        os.close(theirs)
        os.close(ours)
        self.assertIn(b"Reading Item: 4096 rows", text)


class Types(InitTest):
    def columns(self, **cells):
        height = max(map(len, cells.values()))
        self.csv("s/T.csv", ["id", *cells],
                 *([row, *(each[row] if row < len(each) else "" for each in cells.values())]
                   for row in range(height)))
        told = self.init()
        return told, {name: self.fields()[f"T.{name}"] for name in cells}

    def test_the_narrowest_type_that_holds_every_cell(self):
        told, types = self.columns(
            small=["-2147483648", "2147483647", ""], wide=["1", "2147483648"], flag=["0", "1"],
            low=["-9223372036854775808"], huge=["1", "18446744073709551615"], on=["TRUE", "false"],
            rate=["1", "0.1", "-2.5e-3", "0.30000000000000004", "0.50"], price=["1.50", "2.25"],
            answer=["yes", "no"], prose=['[Rare] "Axe", old\\n', "-", " null "],
            version=["1.1", "2"], late=["1"] * 500 + ["1.5"])
        self.assertEqual(types, {
            "small": "int32", "wide": "int64", "flag": "int32", "low": "int64", "huge": "uint64",
            "on": "bool", "rate": "double", "price": "double", "answer": "string",
            "prose": "string", "version": "string", "late": "double"})
        self.assertEqual([row["prose"] for row in self.rows("T")[:3]],
                         ['[Rare] "Axe", old\\n', "-", " null "])
        self.assertEqual(told, "")

    def test_no_type_that_would_change_a_value(self):
        cells = {f"c{i}": ["1", "2.5", text] for i, text in enumerate([
            "007", "+5", "-0", "12E3", "1.", "0x10", "1_000", "NaN", "Infinity", "1e-400", "5%",
            "9007199254740993", "0.1234567890123456789", "1.10", "1.0e999", "true", "١"])}
        cells.update(over=["18446744073709551616"], mixed=["-1", "18446744073709551615"])
        told, types = self.columns(**cells)
        self.assertEqual(set(types.values()), {"string"})
        for name, texts in cells.items():
            self.assertEqual([row[name] for row in self.rows("T") if name in row], texts)
            self.assertIn(f" {name}: It is text", told)
        self.assert_unsure(told, 'T!B4 holds "007"')

    def test_guesses_are_told(self):
        told, types = self.columns(none=[""], day=["2026-03-01"], dash=["1", "-"],
                                   many=["1,2", "3"], cost=["$5", "7%"])
        self.assertEqual(types, {"none": "string", "day": "string", "dash": "int32",
                                 "many": "string", "cost": "string"})
        self.assert_unsure(told, "No cell has a value", "looks like dates", 'T!D3 holds "-"',
                           "looks like lists", "type them without units")

    def test_decimal_commas(self):
        self.sheets(T="id;rate;gold|1;1,5;1.200|2;2;7")
        self.init()
        self.assertEqual(self.rows("T")[0], {"id": 1, "rate": 1.5, "gold": "1.200"})

    def test_the_kinds_of_a_workbook(self):
        book = openpyxl.Workbook()
        sheet = book.active
        sheet.append(["id", "on", "day", "wait", "share", "code", "big"])
        sheet.append([1, True, datetime.datetime(2026, 3, 1, 9), datetime.time(0, 1, 30), 1, "007",
                      1e20])
        sheet.append([2, False, "2026-03-02 09:00", "1h", 0, 12, 1])
        sheet["E2"].number_format = "0%"
        book.save(self.dir / "B.xlsx")
        self.init("B.xlsx")
        self.assertEqual(self.rows("Sheet")[0], {
            "id": 1, "on": True, "day": "2026-03-01T00:00:00Z", "wait": "90s", "share": 1,
            "code": "007", "big": 1e20})
        self.assertEqual(self.rows("Sheet")[1]["wait"], "3600s")

    def test_padded_numbers_and_the_time_zone_are_guesses(self):
        book = openpyxl.Workbook()
        for row in ["id", "code", "day"], [1, 7, datetime.date(2026, 3, 2)]:
            book.active.append(row)
        book.active["B2"].number_format = "000"
        book.save(self.dir / "B.xlsx")
        self.assert_unsure(self.init("B.xlsx"), 'Sheet!B2 holds "7"', "+09:00")

    def test_a_column_that_no_type_fits_says_why(self):
        self.workbook("B.xlsx", {"T": [["id", "day"], [1, datetime.date(2026, 3, 2)], [2, "TBD"]]})
        self.assert_errors(self.devian("init B.xlsx", 1), ("B.xlsx:T!B3", "has date cells", "TBD"))


class Headers(InitTest):
    def test_the_names_are_found(self):
        self.sheets(Title="All items,,||id,name,hp|1,a,5", Captions="번호,이름|id,name|1,a",
                    Words="name,type|hp,int|speed,float|title,string|alive,bool",
                    Numbers="stone,5,6|a,1,2")
        self.workbook("s/B.xlsx", {"Noted": [["id", "name"], ["a", "b"], ["c", "d", "a note"]]})
        self.assertIn("Noted!C3: warning: this column has no name", self.init(export=""))
        self.assertEqual(self.rows("Title"), [{"id": 1, "name": "a", "hp": 5}])
        self.assertEqual(self.rows("Captions"), [{"id": 1, "name": "a"}])
        self.assertEqual(len(self.rows("Words")), 4)
        self.assertEqual(self.rows("Numbers"), [{"stone": "a", "5": 1, "6": 2}])
        self.assertEqual(self.rows("Noted")[0], {"id": "a", "name": "b"})

    def test_headers_that_may_mean_something_else_are_told(self):
        self.sheets(Bare="1,Axe,5|2,Bow,7", Text="id,description,English|hi,,Hello")
        self.assert_unsure(self.init(), "A column is named 1", "is taken as a language")

    def test_a_header_that_an_export_would_read_otherwise_is_an_error(self):
        self.sheets(T="a,b,c|text,string,x y|q,r,s")
        self.assertIn('"x y" is not a type', self.devian("init s", 1).stderr)

    def test_four_row_headers_among_plain_ones(self):
        self.sheets(Kind='id,cost,name,a.b|enum:Kind,class:Cost,string,ubyte|"pk, gen:Kind",,,|'
                         ',The price,,|AXE,gold=5,"""a, b""",7',
                    Cost="gold,gems|int,int", Zone="id,n|long,int|pk,|,|5,1",
                    Npc='id,zone,says|1,5,"a, b"')
        self.init()
        self.assertEqual(self.rows("Kind"),
                         [{"id": "AXE", "cost": {"gold": 5}, "name": "a, b", "a.b": 7}])
        self.assertEqual(self.rows("Npc"), [{"id": 1, "zone": 5, "says": "a, b"}])
        self.assertEqual(self.refs(), {"Npc.zone": "Zone"})
        self.assertIn("// The price", self.read("game.proto"))

    def test_odd_names_keep_their_values_and_compile(self):
        names = ["id", "class", "message", "optional", "이름", "max hp", "max_hp", "MaxHP", "1st",
                 "_", "%", "base", "has_id", "Sp. Atk", "No.", "Weight [kg]", "v1.2", "devian",
                 'a"b\\', "*/ ??/", "two\nlines", "column_5", "a[", "errno", "Pokémon"]
        sheets = ["Item", "Item_New", "Item_schema", "shop items", "shop_items", "아이템",
                  "2026", "Tables", "TablesRow", "devian", "int", "a.b"]
        for sheet in sheets:
            self.csv(f"s/{sheet}.csv", names, ["of " + sheet, *range(1, len(names))])
        self.csv("s/아이템@2.csv", names, ["of part", *range(1, len(names))])
        self.init()
        rows = [json.loads(line) for name, data in self.files().items() if name.endswith(".json")
                for line in data.splitlines()]
        self.assertCountEqual(rows, [dict(zip(names, ["of " + key, *range(1, len(names))]))
                                     for key in [*sheets, "part"]])
        self.devian(["out/Game"], program=self.build_loader("Game", "game.proto"))


class Paths(InitTest):
    def test_messages_lists_and_maps(self):
        self.sheets(Q="id,Price.gold,Price.gems,rewards[0].item,rewards[0].count,rewards[1],"
                      "rewards[2].item,tags[1],tags[2],stats[max hp],names[en]|"
                      '1,50,3,1001,2,item=1002; count=1.5; rare=true,7,"a, b",5,10,"[x]"')
        self.assertEqual(self.init(), "")
        self.assertEqual(self.rows("Q"), [{
            "id": 1, "Price": {"gold": 50, "gems": 3}, "tags": ["a, b", "5"],
            "rewards": [{"item": 1001, "count": 2}, {"item": 1002, "count": 1.5, "rare": True},
                        {"item": 7}], "names": {"en": "[x]"}, "stats": {"max hp": 10}}])

    def test_names_that_disagree_stay_flat(self):
        names = ["id", "a", "a.b", "c[0]", "c.d", "e[0][1]", "f[0].g", "f[1]", "h[0]", "h[00]"]
        self.csv("s/T.csv", names, range(len(names)))
        self.assert_unsure(self.init(), "not read as a path")
        self.assertEqual(self.rows("T"), [dict(zip(names, range(len(names))))])

    def test_lists_over_rows(self):
        self.workbook("B.xlsx", {"M": [["id", "name", "drops[].item", "tags[]"], [1, "a", 5, "x"],
                                       [None, None, 6], [1, "a", 7, "y"], [2, "a"]]})
        book = openpyxl.load_workbook(self.dir / "B.xlsx")
        book["M"].merge_cells("A2:A3")
        book.save(self.dir / "B.xlsx")
        self.init("B.xlsx")
        self.assertEqual(self.rows("M"), [
            {"id": 1, "name": "a", "drops": [{"item": 5}, {"item": 6}, {"item": 7}],
             "tags": ["x", "y"]}, {"id": 2, "name": "a"}])

    def test_split_sheets_are_one_table(self):
        self.sheets(**{"Item": "id,hp,old|1,5,x", "Item@dlc": "HP,ID,tags[0],by[a]|0.5,2,x,1"})
        self.init()
        self.assertEqual([(row["id"], row["hp"]) for row in self.rows("Item")], [(1, 5), (2, 0.5)])
        self.assertEqual(self.fields()["Item.old"], "optional string")


class KeysAndRefs(InitTest):
    def test_keys(self):
        self.sheets(First="name,n|a,1|b,2", Named="name,id|a,1|b,2",
                    Later="kind,hp,sku|a,1,x|a,1,y",
                    Pair="a,b,c|1,1,1|1,2,1|2,1,2|2,2,2", Gap="id,name|1,a|,b",
                    Text="named_id,language,text|1,1,a|1,2,b|2,1,c",
                    Rate="rate,on|0.5,true|1,false",
                    **{"Part": "id,n|1,1", "Part@2": "id,n|1,2"})
        told = self.init()
        self.assertCountEqual(self.marked("pk"), [
            "First.name", "Named.id", "Later.sku", "Pair.a", "Pair.b", "Gap.name", "Text.named_id",
            "Text.language", "Rate.on", "Part.n"])
        self.assert_unsure(told, "The key (a + b) is a guess", "empty in row 3 of Gap",
                           "row 2 of Part@2 repeats")
        self.assertNotRegex(told, "First|Named")

    def test_names_that_point_at_tables(self):
        tables = ["items", "abilities", "egg_groups", "Classes", "SkillTable", "item_pockets", "T1",
                  "T2", "몬스터"]
        self.sheets(**dict.fromkeys(tables, "id|1|2"), Zone="name|007|7")
        refs = {"item_id": "items", "Item": "items", "rewardItemID": "items", "item2": "items",
                "ability_id": "abilities", "EggGroupId": "egg_groups", "class_id": "Classes",
                "skill": "SkillTable", "pocket_id": "item_pockets", "t2_id": "T2",
                "parent_id": "Npc", "item_count": None, "base_item": None, "pocket": None}
        self.csv("s/Npc.csv",
                 ["id", *refs, "zone_name", "items[0]", "abilities[0].id", "몬스터ID"],
                 [1, *[1] * len(refs), 7, 1, 2, 1], [2, *[0] * len(refs), "", "", "", ""])
        told = self.init()
        found = self.refs()
        self.assertRegex(found.pop("Npc.column_19"), r"Table_\d+")
        self.assertEqual(found, {
            **{f"Npc.{name}": table for name, table in refs.items() if table},
            "Npc.zone_name": "Zone", "Npc.items": "items", "Npc.Abilities.id": "abilities"})
        self.assert_unsure(told, "The ref to item_pockets is a guess")

    def test_every_value_must_be_a_key(self):
        self.sheets(Item="item_id|1|2", Pair="a,b|1,1|1,2|2,1",
                    Drop="id,item_id,pair_id,item|1,1,1,|2,3,1,")
        self.assert_unsure(self.init(), "1 value that is no key there, first in row 3 of Drop")
        self.assertEqual(self.refs(), {})


if __name__ == "__main__":
    unittest.main()
