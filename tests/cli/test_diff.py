"""diff and convert of sheets and folders, with git, and the page in a browser."""
import html
import json
import os
import re
import shlex
import shutil
import subprocess
import unittest

from harness import DEVIAN, PK, CommandTest, posix_only

SCHEMA = f"""
message Price {{ int32 gold = 1; optional int32 gems = 2; }}
message Item {{
  int32 id = 1 [{PK}];
  optional string name = 2 [(devian.field).text = true];
  optional int64 power = 3;
  optional Price price = 4;
  optional int32 margin = 5 [(devian.field).only = "server"];
}}
message Drop {{ int32 id = 1 [{PK}]; optional int32 item = 2 [(devian.field).ref = "Item"]; }}
"""
NAMES = ["id", "name", "power", "price.gold", "margin"]
OLD = {"Item": [NAMES, [1, "Axe", 10, 50, 1], [2, "Bow", 0, "", 1]], "Drop": [["id"], [7]]}
NEW = {"Item": [NAMES, [3, "Club", "", "", ""], [1, "Axe", 12, 50, 2]], "Drop": [["id"], [7], [8]]}
ITEM_CHANGES = """~ id=1
    power: "10" -> "12"
    margin: 1 -> 2
- id=2  {"id":2,"name":"Bow","power":"0","margin":1}
+ id=3  {"id":3,"name":"Club"}
Item: 1 added, 1 removed, 1 changed.
"""
DROP_CHANGES = '+ id=8  {"id":8}\nDrop: 1 added, 0 removed, 0 changed.\n'
CHROMIUM = os.environ.get("CHROMIUM") or shutil.which("chromium")


class TwoVersions(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto(SCHEMA)
        self.write("devian.json", '{"proto": "game.proto", "sheets": "new"}')
        for version, sheets in (("old", OLD), ("new", NEW)):
            self.workbook(f"{version}.xlsx", sheets)
            for name, rows in sheets.items():
                self.csv(f"{version}/{name}.csv", *rows)


class SheetsTest(TwoVersions):
    def test_workbooks_folders_and_exports_in_any_mix(self):
        self.devian("export --out old-data old")
        self.devian("export --out new-data")
        for words in ("old.xlsx new.xlsx", "old new", "old-data new-data/Game", "old-data new.xlsx",
                      "old.xlsx new"):
            with self.subTest(words):
                self.assertIn(self.devian(f"diff {words}", 1).stdout,
                              (f"Item:\n{ITEM_CHANGES}\nDrop:\n{DROP_CHANGES}",
                               f"Drop:\n{DROP_CHANGES}\nItem:\n{ITEM_CHANGES}"))
        self.assertEqual(self.devian("diff new.xlsx new-data").stdout, "")
        lines = self.devian("diff --json old new", 1).stdout.splitlines()
        self.assertEqual([json.loads(line)["table"] for line in lines], ["Drop"] + ["Item"] * 3)
        self.assertNotIn("margin", self.devian("diff --for client old new", 1).stdout)

    def test_a_file_of_one_table_picks_that_table(self):
        self.devian("export --out data old")
        shutil.copy(self.dir / "old/Item.csv", self.dir / "before.csv")
        shutil.copy(self.dir / "old/Item.csv", self.dir / "a1B2c3_Item.csv")
        for words in ("before.csv new/Item.csv", "a1B2c3_Item.csv new", "old/Item.csv new.xlsx",
                      "data/Game/pb64/Item.asset new.xlsx", "--table item old new",
                      "--table Item before.csv new"):
            self.assertEqual(self.devian(f"diff {words}", 1).stdout, ITEM_CHANGES, words)
        self.assertIn('no --proto declares a table "before"',
                      self.devian("diff before.csv new", 1).stderr)
        self.assertIn("neither side", self.devian("diff --table Nope old new", 2).stderr)

    def test_a_sheet_that_is_named_otherwise_than_its_table(self):
        self.proto(SCHEMA.replace("Item {", 'Item { option (devian.table).sheet = "Shop list";'))
        for version in ("old", "new"):
            (self.dir / version / "Item.csv").rename(self.dir / version / "Shop list.csv")
        for words in ("'old/Shop list.csv' 'new/Shop list.csv'", "--table 'Shop list' old new"):
            self.assertEqual(self.devian(f"diff {words}", 1).stdout, ITEM_CHANGES)

    def test_tables_on_one_side_only(self):
        self.workbook("items.xlsx", {"Item": NEW["Item"]})
        self.assertEqual(self.devian("diff items.xlsx new").stdout, "")
        self.assertIn("Drop: 0 added, 2 removed", self.devian("diff new.xlsx items.xlsx", 1).stdout)
        self.write("nothing", "")
        self.assertIn("Item: 2 added", self.devian("diff nothing new.xlsx", 1).stdout)
        self.devian("export --out both/a --out both/b")
        self.assertIn("holds this table too", self.devian("diff both new", 1).stderr)

    def test_a_bad_cell_compares_nothing(self):
        self.csv("new/Drop.csv", ["id"], ["x"])
        done = self.devian("diff old new --html page.html", 1)
        self.assert_errors(done, ("new/Drop.csv:Drop!A2",))
        self.assertEqual((done.stdout, (self.dir / "page.html").exists()), ("", False))
        self.assertIn("does not overwrite",
                      self.devian("diff old.xlsx new.xlsx --html old.xlsx", 1).stderr)

    def test_headers_that_differ(self):
        self.csv("a/Hero.csv", ["id", "hp", "mp"], ["int"] * 3, ["pk"], [], [1, 5, 6], [2, 1, ""])
        self.csv("b/Hero.csv", ["name", "hp", "id"], ["string", "float", "int"], ["", "", "pk"], [],
                 ["", 1, 2], ["Ann", 5.5, 1])
        self.assertEqual(self.devian("diff --domain Game a b", 1).stdout,
                         '~ id=1\n    name: (unset) -> "Ann"\n    hp: 5 -> 5.5\n'
                         "    mp: 6 -> (unset)\nHero: 0 added, 0 removed, 1 changed.\n")

    def test_convert_gives_what_an_export_would(self):
        self.devian("export --out out --for client new.xlsx")
        item, drop = (self.read(f"out/Game/ndjson/{name}.json") for name in ("Item", "Drop"))
        convert = "convert --for client"
        self.assertEqual(self.devian(f"{convert} --to ndjson new.xlsx").stdout,
                         f"Item:\n{item}Drop:\n{drop}")
        self.assertEqual(self.devian(f"{convert} --to ndjson new/Item.csv").stdout, item)
        self.devian(f"{convert} --to asset --table Item -o Item.asset new.xlsx")
        self.assertEqual(self.read("Item.asset"), self.read("out/Game/pb64/Item.asset"))
        for flags in ("--to asset", "--to ndjson -o all.json", "--to ndjson --table Nope"):
            self.devian(f"convert {flags} new.xlsx", 2)

    @posix_only
    def test_git_shows_a_workbook_as_rows(self):
        def git(words):
            return self.devian(f"-c user.name=Test -c user.email=test@example.com {words}",
                               program="git").stdout
        git("init -q")
        self.write(".gitattributes", "*.xlsx diff=devian\n")
        command = f"{shlex.quote(DEVIAN)} convert --to ndjson --allow-unknown-fields --no-strict"
        git(f"config diff.devian.textconv {shlex.quote(command)}")
        for version in ("old", "new"):
            shutil.copy(self.dir / f"{version}.xlsx", self.dir / "Game.xlsx")
            shutil.copy(self.dir / f"{version}/Item.csv", self.dir / "Item.csv")
            git("add Game.xlsx Item.csv")
            git(f"commit -qm {version}")
        changes = git("diff -U0 HEAD~ HEAD Game.xlsx")
        self.assertIn('\n-{"id":2,"name":"Bow","power":"0","margin":1}\n', changes)
        self.assertIn('@@ Drop:\n+{"id":8}\n', changes)
        self.assertIn('+{"id":2,', git("log -p Game.xlsx"))
        tool = shlex.quote(f"{shlex.quote(DEVIAN)} diff")
        self.assertEqual(git(f"difftool -y -x {tool} HEAD~ HEAD Item.csv"), ITEM_CHANGES)
        for old, new in (("old.xlsx", "Game.xlsx"), ("old/Item.csv", "Item.csv")):
            with subprocess.Popen(["cat", old], cwd=self.dir, stdout=subprocess.PIPE) as cat:
                done = self.devian(f"diff - {new}", 1, stdin=cat.stdout)
            self.assertIn(ITEM_CHANGES, done.stdout)


# Reads the page as the browser laid it out. It runs in another page, as ours allows no script.
INSPECTOR = """<meta charset="utf-8"><pre></pre><iframe width="1200" src="page.html"></iframe>
<script>onload = () => {
  const page = document.querySelector("iframe").contentDocument;
  const cells = row => [...row.cells].map(cell => ({
    text: cell.innerText, left: cell.getBoundingClientRect().left,
    fill: getComputedStyle(cell).backgroundColor}));
  document.querySelector("pre").textContent = JSON.stringify({
    tags: [...new Set([...page.querySelectorAll("body *")].map(node => node.localName))],
    loaded: page.defaultView.performance.getEntriesByType("resource").length,
    tables: [...page.querySelectorAll("table")].map(table => [...table.rows].map(cells))});
}</script>"""


class PageTest(TwoVersions):
    def inspect(self):
        self.write("inspector.html", INSPECTOR)
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        done = self.devian(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                            "--disable-background-networking", "--disable-component-update",
                            "--disable-sync", f"--user-data-dir={self.dir / 'browser'}",
                            "--allow-file-access-from-files", *["--no-sandbox"] * is_root,
                            "--dump-dom", (self.dir / "inspector.html").as_uri()], program=CHROMIUM)
        return json.loads(html.unescape(re.search("<pre>(.*)</pre>", done.stdout, re.S)[1]))

    @unittest.skipUnless(CHROMIUM, "needs Chromium")
    def test_in_a_browser(self):
        text = '</td><script>alert(1)</script><img src="x.png"> &lt; \'검\'\n  end'
        self.csv("old/Item.csv", NAMES, [1, "Axe", 10, 50, -8], [2, "Bow", 0, "", 1], [4, "Gone"])
        self.csv("new/Item.csv", NAMES, [1, text, 12, 50, -9], [2, "Bow", 5, 7, 1], [3, "Club", 9])
        self.csv("old/Drop.csv", ["id", "item"], [7, 1])
        self.csv("new/Drop.csv", ["id", "item"], [7, 2])
        self.assertEqual(self.devian("diff --html page.html old new", 1).stdout,
                         "Wrote page.html: 2 tables with changes.\n")
        page = self.inspect()
        drop, item = ([[cell["text"] for cell in row] for row in rows] for rows in page["tables"])
        self.assertEqual(drop, [["", "id", "item"], ["old", "new"], ["changed", "7", "1", "2"]])
        self.assertEqual(item, [
            ["", "id", "name", "power", "price.gold", "margin"],
            ["old", "new", "old", "new", "change", "old", "new", "old", "new", "change"],
            ["changed", "1", "Axe", text, "10", "12", "+20%", "50", "50", "-8", "-9", "-12.5%"],
            ["changed", "2", "Bow", "Bow", "0", "5", "", "unset", "7", "1", "1", ""],
            ["removed", "4", "Gone", "", "", "", "", "", "", "", "", ""],
            ["added", "3", "", "Club", "", "9", "", "", "", "", "", ""]])
        _, sides, changed, *_ = page["tables"][1]
        self.assertEqual([cell["left"] for cell in sides], [cell["left"] for cell in changed[2:]])
        self.assertEqual(len({changed[i]["fill"] for i in (4, 5, 7)}), 3)
        self.assertEqual((page["loaded"], {"script", "img"} & set(page["tags"])), (0, set()))

    def test_no_change_and_too_many(self):
        self.devian("diff --html page.html new new.xlsx")
        self.assertIn("No row has changed", self.read("page.html"))
        self.csv("new/Drop.csv", ["id"], *zip(range(10_005)))
        self.devian("diff --html page.html old/Drop.csv new", 1)
        self.assertIn("first 10000 of 10004 rows", self.read("page.html"))


if __name__ == "__main__":
    unittest.main()
