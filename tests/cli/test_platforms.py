"""What must be the same on every system, and what only Windows has."""
import contextlib
import os
import subprocess
import threading
import unittest

from harness import DEVIAN, WINDOWS, CommandTest

HEADER = [["id", "name"], ["int", "string"], ["pk"], []]


class Paths(CommandTest):
    def tables(self):
        return sorted(path.stem for path in (self.dir / "out/Game/ndjson").iterdir())

    def test_korean_and_long_paths(self):
        for folder in ["기획 자료/🗡", "/".join(["아주 긴 폴더 이름 " * 4 + "끝"] * 9)]:
            self.proto("message Price { int32 gold = 1; }", f"{folder}/common.proto", "common")
            self.proto('import "common.proto";\nmessage Item { '
                       "int32 id = 1 [(devian.field).pk = true]; common.Price price = 2; }",
                       f"{folder}/게임.proto")
            for gold in (5, 6):
                self.workbook(f"{folder}/무기.xlsx", {"Item": [["id", "price"], [1, f"gold={gold}"]]})
                self.devian(["export", "--proto", f"{folder}/게임.proto", "--out", f"{folder}/결과",
                             folder])
                self.assertEqual(self.read(f"{folder}/결과/Game/ndjson/Item.json"),
                                 f'{{"id":1,"price":{{"gold":{gold}}}}}\n')
            self.devian(["workbook", "--proto", f"{folder}/게임.proto", "-o", f"{folder}/새 표.xlsx"])
            self.assertEqual((self.dir / folder / "새 표.xlsx").read_bytes()[:2], b"PK")

    def test_an_error_is_utf8_and_ends_with_a_line_feed_alone(self):
        self.csv("표/Item.csv", *HEADER, ["하나", "검"])
        done = subprocess.run([DEVIAN, "check", "--domain", "Game", "표"], cwd=self.dir,
                              capture_output=True)
        self.assertRegex(done.stderr.decode(), "표/Item.csv:Item!A5: error: .*하나")
        self.assertNotIn(b"\r", done.stderr)

    def test_standard_input_and_output_pass_bytes_unchanged(self):
        self.proto()
        rows = b'{"id":10,"name":"\\r\\n\\u001a"}\n'
        for start, end in [("ndjson", "asset"), ("asset", "ndjson")]:
            rows = subprocess.check_output(
                [DEVIAN, "convert", "--proto", "game.proto", "--table", "Item", "--from", start,
                 "--to", end, "-"], cwd=self.dir, input=rows)
        self.assertEqual(rows, b'{"id":10,"name":"\\r\\n\\u001a"}\n')

    def test_wildcards(self):
        for name in ["a/Item.csv", "a/Drop.CSV", "a/.Hidden.csv", "a/~$Item.csv", "검/Shop.csv",
                     "ab/Quest.csv"]:
            self.csv(name, *HEADER, [1, "x"])
        for pattern, tables in [("a/*.csv", ["Drop", "Item"]), ("a/*t*m.c?v", ["Item"]),
                                ("?/*", ["Drop", "Item", "Shop"]), ("*/Quest.csv", ["Quest"]),
                                (f"{self.dir}/a?", ["Quest"])]:
            with self.subTest(pattern):
                self.export(["--domain", "Game", pattern])
                self.assertEqual(self.tables(), tables)
            for path in self.files():
                (self.dir / "out" / path).unlink()
        done = self.export(["--domain", "Game", "a/*.xlsx"], 2)
        self.assertIn("a/*.xlsx: no such file", done.stderr)

    def test_a_wildcard_for_protos(self):
        self.proto(name="schemas/game.proto")
        self.csv("Item.csv", ["id"], [1])
        self.export(["--proto", "schemas/*.proto", "Item.csv"])
        self.assertEqual(self.rows("Item"), [{"id": 1}])

    def test_a_table_with_the_name_of_a_windows_device(self):
        self.workbook("Book.xlsx", {"Aux": [*HEADER, [1, "x"]]})
        self.assertIn("Aux.json: error: Windows keeps this name",
                      self.export(["--strict", "--domain", "Game", "Book.xlsx"], 1).stderr)
        self.assertEqual(self.files(), {})

    def test_a_proto_in_utf16(self):
        self.write("game.proto", 'syntax = "proto3";'.encode("utf-16"))
        self.csv("Item.csv", ["id"], [1])
        self.assert_errors(self.export(["--proto", "game.proto", "Item.csv"], 1),
                           ("game.proto", "save it as UTF-8"))

    def export(self, words, status=0):
        return self.devian(["export", "--out", "out", *words], status)


class CodePages(CommandTest):
    def test_every_character_is_read_as_python_reads_it(self):
        for name in ["cp932", "cp936", "cp949", "cp950", "cp874", "cp1250", "cp1251", "cp1252",
                     "cp1253", "cp1254", "cp1256", "cp1257", "ISO-8859-1"]:
            codes = [bytes([byte]) for byte in range(0x81, 0x100)]
            if name[:3] == "cp9":
                codes += [lead + bytes([byte]) for lead in codes for byte in range(0x40, 0x100)]
            # Python has letters of its own where Windows has characters for private use.
            codes = [code for code in codes if len(code.decode(name, "replace")) == 1
                     and not "\ue000" <= code.decode(name, "replace") <= "\uf8ff"
                     and code.decode(name, "replace") != "\ufffd"
                     and not (name == "cp950" and b"\xc6\xa1" <= code <= b"\xc8\xfe")]
            text = b"<" + b"".join(codes) + b">"
            with self.subTest(name):
                self.write("T.csv", b"id,name\nint,string\npk\n\n1," + text)
                self.export(f"--domain Game --encoding {name} T.csv")
                self.assertTrue(self.rows("T") == [{"id": 1, "name": text.decode(name)}])

    def test_other_names(self):
        for name, codec, text in [("shift_jis", "cp932", "表①\\~"), ("EUC-KR", "cp949", "전설의 똠"),
                                  ("GBK", "gbk", "传说"), ("big5", "big5", "傳說"),
                                  ("Windows-1252", "cp1252", "5 €"), ("utf8", "utf-8", "검"),
                                  ("UTF-16BE", "utf-16-be", "검" * 900)]:
            with self.subTest(name):
                self.write("T.csv", f"id,name\nint,string\npk\n\n1,{text}".encode(codec))
                self.export(f"--domain Game --encoding {name} T.csv")
                self.assertEqual(self.rows("T"), [{"id": 1, "name": text}])

    def test_half_a_character(self):
        for end in (b"\xb0", b"\xb0\n", b"\xb0,"):
            self.write("T.csv", b"id,name\nint,string\npk\n\n1," + end)
            self.assertRegex(self.export("--domain Game --encoding CP949 T.csv", 1).stderr,
                             "5: error: the text is not CP949")


@unittest.skipUnless(WINDOWS, "needs Windows")
class Windows(CommandTest):
    SHEETS = "--domain Game A.csv B.csv"

    @contextlib.contextmanager
    def held_open(self, name, how):
        program = os.path.join(os.environ["DEVIAN_TEST_PROGRAMS"], "hold_open")
        with subprocess.Popen([program, how, name], cwd=self.dir, stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as holder:
            self.assertEqual(holder.stdout.readline(), b"open\n")
            yield holder

    def fill(self, name):
        for table in "AB":
            self.csv(f"{table}.csv", *HEADER, [1, name])

    def test_backslashes_and_drive_letters(self):
        self.proto(name="schemas/game.proto")
        self.csv("my sheets/Item.csv", ["id"], [1])
        drive = "Z:" + str(self.dir).replace("/", "\\")
        for number, sheets in enumerate([r".\my sheets\Item.csv", r"my sheets\*.csv", 'my sheets"',
                                         "my sheets\\", rf"{drive}\my sheets",
                                         rf"\\?\{drive}\my sheets\Item.csv"]):
            with self.subTest(sheets):
                self.devian(["export", r"--proto=schemas\game.proto", "--out",
                             rf"{drive}\out\{number}", sheets])
                self.assertEqual(self.read(f"out/{number}/Game/ndjson/Item.json"), '{"id":1}\n')

    def test_another_spelling_of_a_name_overwrites_no_source(self):
        self.proto()
        self.csv("Item.csv", ["id"], [1])
        for name in "old.proto", "Old.csv":
            self.write(name, "mine")
            for spelling in name + ".", name + " ", name.upper():
                self.devian(["convert", "game.proto", "--to", "ndjson", "Item.csv", "-o", spelling],
                            None)
                self.assertEqual(self.read(name), "mine", spelling)

    def test_a_file_that_keeps_its_old_letter_case_gets_a_warning(self):
        for table in "ITEM", "Item":
            self.workbook("Book.xlsx", {table: [*HEADER, [1, "x"]]})
            told = self.export("--domain Game Book.xlsx").stderr
            self.assertEqual("spelt ITEM.json" in told, table == "Item", told)
        self.assertIn("spelt Game,", self.export("--domain GAME Book.xlsx").stderr)

    def test_a_workbook_that_is_open_in_excel(self):
        self.workbook("Book.xlsx", {"A": [*HEADER, [1, "x"]]})
        self.write("~$Book.xlsx", "the owner's name")
        with self.held_open("Book.xlsx", "excel"), self.held_open("~$Book.xlsx", "alone"):
            self.export("--domain Game .")
            self.export("--domain Game *.xlsx")
        self.assertEqual(self.rows("A"), [{"id": 1, "name": "x"}])

    def test_a_sheet_that_is_locked(self):
        self.fill("old")
        with self.held_open("A.csv", "alone"):
            self.assert_errors(self.export(self.SHEETS, 1), ("A.csv", "another program"))

    def test_a_game_that_is_reading_keeps_the_old_file(self):
        self.fill("old")
        self.export(self.SHEETS)
        names = list(self.files())
        self.fill("new")
        with self.held_open("out/Game/ndjson/B.json", "game") as game:
            self.export(self.SHEETS)
            self.assertEqual(self.rows("B"), [{"id": 1, "name": "new"}])
            self.assertEqual(game.communicate()[0], b'{"id":1,"name":"old"}\n')
        self.assertEqual(list(self.files()), names)

    def test_a_file_that_stays_open_stops_the_whole_export(self):
        self.fill("old")
        self.export(self.SHEETS)
        before = self.files()
        self.fill("new")
        with self.held_open("out/Game/pb64/B.asset", "editor"):
            self.assert_errors(self.export(self.SHEETS, 1),
                               ("out/Game/pb64/B.asset", "another program has the file open"))
        self.assertEqual(self.files(), before)

    def test_a_file_that_is_open_for_a_moment(self):
        self.fill("old")
        self.export(self.SHEETS)
        self.fill("new")
        with self.held_open("out/Game/pb64/B.asset", "editor") as editor:
            export = threading.Thread(target=self.export, args=[self.SHEETS])
            export.start()
            while export.is_alive() and not list(self.dir.glob("out/Game/*/.devian-*")):
                export.join(0.01)
            export.join(0.5)
            editor.stdin.close()
            export.join()
        self.assertEqual(self.rows("B"), [{"id": 1, "name": "new"}])

    def test_a_read_only_file_is_replaced_as_elsewhere(self):
        self.fill("old")
        self.export(self.SHEETS)
        names = list(self.files())
        (self.dir / "out/Game/ndjson/B.json").chmod(0o444)
        self.fill("new")
        self.export(self.SHEETS)
        self.assertEqual(self.rows("B"), [{"id": 1, "name": "new"}])
        self.assertEqual(list(self.files()), names)


if __name__ == "__main__":
    unittest.main()
