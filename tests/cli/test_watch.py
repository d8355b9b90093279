"""export --watch. After each change, its files must be those of a fresh export."""
import json
import os
import queue
import re
import shutil
import subprocess
import threading
import unittest
import zipfile
from pathlib import Path

from harness import DEVIAN, PK, CommandTest, posix_only

SCHEMA = f"""
import "types.proto";
message Item {{ int32 id = 1 [{PK}]; optional Rarity rarity = 2; }}
message Drop {{ int32 id = 1 [{PK}]; int32 item = 2 [(devian.field).ref = "Item"]; }}
message Note {{ int32 id = 1 [{PK}]; string text = 2; }}
"""


class WatchTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto(SCHEMA)
        self.proto("enum Rarity { COMMON = 0; }", "lib/types.proto")
        self.csv("sheets/Item.csv", ["id"], [1], [2])
        self.csv("sheets/Drop.csv", ["id", "item"], [1, 2])
        self.csv("sheets/Note.csv", ["id", "text"], [1, "a"])
        self.project()

    def project(self, **keys):
        self.write("devian.json", json.dumps({"proto": "game.proto", "proto-path": "lib",
                                              "sheets": "sheets", "prune": True,
                                              "exports": [{"out": "out"}], **keys}))

    def start(self, *words):
        self.process = subprocess.Popen([DEVIAN, "export", "--watch", *words], cwd=self.dir,
                                        text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.lines = queue.Queue()
        reader = threading.Thread(target=lambda: [*map(self.lines.put, self.process.stdout),
                                                  self.lines.put(None)], daemon=True)
        reader.start()
        self.addCleanup(self.process.stdout.close)
        self.addCleanup(reader.join, 10)
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.terminate)

    def until(self, text):
        """All that the first round to print `text` prints. One save can give several rounds."""
        printed = earlier = ""
        while True:
            try:
                line = self.lines.get(timeout=60)
            except queue.Empty:
                line = None
            self.assertIsNotNone(line, f"no {text!r} in:\n{earlier}")
            printed, earlier = printed + line, earlier + line
            if line.startswith("Watching"):
                if text in printed:
                    return printed
                printed = ""

    def exported(self, text, out="out"):
        printed = self.until(f"Exported {text}")
        shutil.rmtree(self.dir / "fresh", ignore_errors=True)
        self.devian("export --out fresh")
        self.assertEqual(self.files(out), self.files("fresh"))
        return printed

    def test_a_part_that_is_not_named_gets_a_warning(self):
        self.csv("sheets/Item@dlc.csv", ["id"], [3])
        self.start("sheets/Item.csv")
        self.assertIn("Item@dlc: warning: this part", self.until("Exported"))

    def test_a_language_is_renamed(self):
        self.proto('option (devian.file).strings = "Text";\n'
                   + SCHEMA.replace("text = 2", 'text = 2 [(devian.field).ref = "Text"]'))
        self.csv("sheets/Text.csv", ["id", "English", "Korean"], ["a", "A", "K"])
        self.start()
        self.exported("4 tables")
        self.csv("sheets/Note.csv", ["id", "text"], [1, "b"])
        self.until('"b" is not a key of the table Text')
        self.csv("sheets/Text.csv", ["id", "English", "Thai"], ["b", "B", "T"])
        self.exported("2 tables")

    def test_only_what_changed_is_read_and_references_still_hold(self):
        self.start()
        self.exported("3 tables")
        self.csv("sheets/Note.csv", ["id", "text"], [1, "b"])
        self.exported("1 table (1 row) to out: 2 files written, 0 unchanged.")
        before = self.files()
        for rows in ([[1]], [[1], [3]]):
            self.csv("sheets/Item.csv", ["id"], *rows)
            self.assertIn("sheets/Drop.csv:Drop!B2: error", self.until("nothing was exported"))
        self.csv("sheets/Note.csv", ["id", "text"], [1, "c"])
        self.until("Drop!B2: error")
        self.assertEqual(self.files(), before)
        self.csv("sheets/Drop.csv", ["id", "item"], [1, 3])
        self.exported("3 tables")
        self.csv("sheets/Drop.csv", ["id", "item"], [1, 2])
        self.until("Drop!B2: error")

    def test_sql_checks_across_tables_still_hold(self):
        self.write("game.proto", self.read("game.proto").replace("message Note {", """message Note {
            option (devian.table).check = "id <= (SELECT count(*) FROM Item)";"""))
        self.csv("sheets/Note.csv", ["id", "text"], [2, "a"])
        self.start()
        self.exported("3 tables")
        self.csv("sheets/Item.csv", ["id"], [2])
        self.assertIn("sheets/Note.csv:Note!2: error", self.until("is false"))
        self.csv("sheets/Item.csv", ["id"], [2], [3])
        self.exported("1 table")
        self.csv("sheets/Note.csv", ["id", "text"], [3, "a"])
        self.until("is false")
        self.csv("sheets/Note.csv", ["id", "text"], [1, "a"])
        self.exported("1 table")
        self.csv("sheets/Drop.csv", ["id", "item"], [5, 3])
        self.exported("1 table")
        self.csv("sheets/Item.csv", ["id"], [2], [3], [4])
        self.exported("1 table")
        self.csv("sheets/Note.csv", ["id", "text"], [3, "b"])
        self.exported("1 table")

    def test_string_tables(self):
        self.write("game.proto", self.read("game.proto").replace(
            "string text = 2;", 'string text = 2 [(devian.field).ref = "UI"];')
            + 'option (devian.file).strings = "UI";')
        self.csv("sheets/UI.csv", ["id", "English", "Korean"], ["a", "A", "ga"], ["b", "B", "na"])
        self.start()
        self.exported("4 tables")
        self.csv("sheets/Note.csv", ["id", "text"], [1, "b"])
        self.exported("1 table")
        self.csv("sheets/UI.csv", ["id", "English"], ["a", "A"])
        self.until("Note!B2: error")
        self.csv("sheets/UI.csv", ["id", "English"], ["b", "Bee"])
        self.assertIn("2 removed", self.exported("1 table"))

    def test_a_file_that_a_save_has_emptied_removes_nothing(self):
        self.start()
        self.exported("3 tables")
        before = self.files()
        self.write("sheets/Note.csv", "")
        self.assertIn("nothing was exported", self.until("Note.csv: error: the file is empty"))
        self.assertEqual(self.files(), before)
        self.csv("sheets/Note.csv", ["id", "text"], [1, "b"])
        self.exported("1 table")

    def test_files_that_come_and_go(self):
        self.start()
        self.exported("3 tables")
        self.csv("sheets/more/Item@dlc.csv", ["id"], [9])
        self.exported("1 table (3 rows)")
        self.csv("sheets/more/Note.csv", ["id", "text"], [2, "b"])
        self.until("two sheets")
        shutil.rmtree(self.dir / "sheets/more")
        self.exported("1 table (2 rows)")
        (self.dir / "sheets/Note.csv").unlink()
        self.assertIn("Note has no sheet", self.exported("0 tables"))
        self.assertEqual(len(self.files()), 4)
        shutil.rmtree(self.dir / "out")
        self.csv("sheets/Note.csv", ["id", "text"], [1, "a"])
        self.exported("3 tables")

    def test_schemas_their_imports_and_the_project(self):
        self.csv("sheets/Item.csv", ["id", "rarity"], [2, "EPIC"])
        self.start()
        self.until('unknown Rarity "EPIC"')
        (self.dir / "lib/types.proto").unlink()
        self.until("types.proto")
        self.proto("enum Rarity { COMMON = 0; EPIC = 1; }", "types.proto")
        self.exported("3 tables")
        self.csv("sheets/Note.csv", ["id", "text"], [1, "b"])
        self.exported("1 table")
        self.proto("enum Rarity { COMMON = 0; }", "types.proto")
        self.until('unknown Rarity "EPIC"')
        self.write("devian.json", '{"proto": ')
        self.until("not valid JSON")
        self.proto("enum Rarity { EPIC = 0; }", "types.proto")
        self.project(exports=[{"out": "other", "compat": True}])
        self.exported("3 tables", "other")

    def save_workbook(self, strings, note):
        """As Excel does: with shared strings, beside a lock file, and by two renames."""
        self.workbook("plain.xlsx", {"Note": [["id", "text"], [1, "x"]], "Item": [["id"], [2]]})
        cell = '<c r="{}" t="s"><v>{}</v></c>'.format
        rows = {"1": f'<row r="1">{cell("A1", 0)}{cell("B1", 1)}</row>'
                     f'<row r="2"><c r="A2"><v>{note}</v></c>{cell("B2", 2)}</row>',
                "2": f'<row r="1">{cell("A1", 0)}</row><row r="2">{cell("A2", 3)}</row>'}
        self.write("sheets/~$Game.xlsx", "locked")
        with zipfile.ZipFile(self.dir / "plain.xlsx") as plain, \
                zipfile.ZipFile(self.dir / "sheets/A1B2C3D4", "w") as saved:
            for name in set(plain.namelist()) - {"xl/sharedStrings.xml"}:
                sheet = re.fullmatch(r"xl/worksheets/sheet(\d).xml", name)
                saved.writestr(name, f"<worksheet><sheetData>{rows[sheet[1]]}</sheetData>"
                                     "</worksheet>" if sheet else plain.read(name))
            texts = "".join(f"<si><t>{text}</t></si>" for text in ["id", "text", *strings])
            saved.writestr("xl/sharedStrings.xml", f"<sst>{texts}</sst>")
        if (self.dir / "sheets/Game.xlsx").exists():
            os.replace(self.dir / "sheets/Game.xlsx", self.dir / "sheets/E5F6.tmp")
        os.replace(self.dir / "sheets/A1B2C3D4", self.dir / "sheets/Game.xlsx")

    def test_a_workbook_is_read_sheet_by_sheet(self):
        for name in ("Item", "Note", "Drop"):
            (self.dir / f"sheets/{name}.csv").unlink()
        self.save_workbook(["a", "2"], 1)
        self.start()
        self.exported("2 tables")
        for strings, note in ((["a", "2"], 5), (["b", "2"], 5), (["b", "3"], 5)):
            self.save_workbook(strings, note)
            self.exported("1 table (1 row) to out: 2 files written")
        whole = (self.dir / "sheets/Game.xlsx").read_bytes()
        self.write("sheets/Game.xlsx", whole[:len(whole) // 2])
        self.until("sheets/Game.xlsx: error")
        self.assertEqual(len(self.files()), 4)
        self.save_workbook(["c", "4"], 6)
        self.exported("2 tables")

    def test_schemas_from_headers(self):
        def item(kind):
            self.csv("sheets/Item.csv", ["id", "kind"], ["int", "enum:Kind"], ["pk", ""], [],
                     [1, kind])

        def kinds(*names):
            self.csv("sheets/Kind.csv", ["id"], ["string"], ["pk, gen:Kind"], [], *zip(names))
        shutil.rmtree(self.dir / "sheets")
        self.project(proto=[], domain="Game")
        item("Axe")
        kinds("Axe", "Bow")
        self.start()
        self.exported("2 tables")
        item("Bow")
        self.exported("1 table")
        kinds("Axe")
        self.until("Item!B5: error")
        kinds("Axe", "Bow", "Club")
        self.exported("2 tables")

    @posix_only
    def test_memory_does_not_grow(self):
        self.csv("sheets/Note.csv", ["id", "text"], [0, ""])
        os.environ["ASAN_OPTIONS"] = os.environ.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=0"
        os.environ["MALLOC_MMAP_THRESHOLD_"] = "65536"  # or glibc keeps some of what is freed
        self.start()
        self.until("Exported")
        status = Path(f"/proc/{self.process.pid}/status")
        if not status.exists():
            self.skipTest("needs /proc")
        sizes = []
        for n in range(1, 9):
            self.csv("sheets/Note.csv", ["id", "text"], *([i, "x" * 99999] for i in range(20 + n)),
                     ["bad" if n % 2 else 99, ""])
            self.until(f"A{22 + n}: error" if n % 2 else f"({21 + n} rows)")
            sizes.append(int(re.search(r"VmRSS:\s*(\d+)", status.read_text())[1]))
        # Each round holds more than 5 MB while it runs.
        self.assertLess(sizes[-1] - sizes[3], 12_000, sizes)


if __name__ == "__main__":
    unittest.main()
