"""The example game, its reload, and what the docs quote of them."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["DEVIAN_SOURCE_DIR"])
DATA = Path(os.environ["DUNGEON_DATA"])


def replace(path, old, new):
    path.write_text(path.read_text().replace(old, new))


class Dungeon(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name)

    def assert_quoted(self, page, text):
        self.assertTrue(text.strip())
        self.assertIn(text, (SOURCE / "docs" / page).read_text())

    def test_tour(self):
        output = subprocess.check_output([os.environ["DUNGEON"], DATA], text=True)
        self.assertIn("Ember Blade, 900 gold (epic)", output)
        self.assertIn("It drops 3 x Drake Scale", output)

    def test_two_languages(self):
        commands = "language Korean\nshop potion\nlanguage Latin\nshop potion\n"
        done = subprocess.run([os.environ["DUNGEON"], DATA, "--play"], input=commands,
                              capture_output=True, encoding="utf-8", check=True)
        self.assertEqual(done.stdout.count("  Healing Potion, 25 골드\n"), 2)
        self.assertIn('no file for the language "Latin"', done.stderr)

    def test_only_the_server_gets_the_loot_rate(self):
        for data, has_it in (DATA, False), (Path(os.environ["DUNGEON_SERVER_DATA"]), True):
            self.assertEqual("loot_rate" in (data / "ndjson/Settings.json").read_text(), has_it)

    def test_the_baked_game_plays_the_same(self):
        loaded = subprocess.check_output([os.environ["DUNGEON"], DATA], text=True)
        baked = subprocess.check_output([os.environ["DUNGEON_BAKED"]], cwd=self.root, text=True)
        self.assertIn("Ember Blade", baked)
        self.assertEqual(baked, loaded.split("\n", 1)[1])

    def test_a_broken_reference_in_a_sheet(self):
        example = shutil.copytree(SOURCE / "examples/dungeon", self.root / "dungeon")
        replace(example / "sheets/Drop.csv", "6,drake,1002", "6,drake,1020")
        sheets = [f"sheets/{name}.csv" for name in ("Drop", "Item", "Monster", "Settings")]
        done = subprocess.run([os.environ["DEVIAN"], "check", "--proto", "game.proto", *sheets],
                              cwd=example, capture_output=True, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn("Drop!C7: error: item: 1020 is not a key of the table Item", done.stderr)

    def test_reload_takes_all_tables_or_none(self):
        data = shutil.copytree(DATA / "ndjson", self.root / "data/Game/ndjson")
        shutil.copytree(DATA / "strings", self.root / "data/Game/strings")
        with subprocess.Popen([os.environ["DUNGEON"], "data/Game", "--play"], cwd=self.root,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True, bufsize=1) as game:
            def ask(command, lines):
                game.stdin.write(command + "\n")
                return [game.stdout.readline() for _ in range(lines)]

            self.assertEqual(ask("shop potion", 4)[-1], "  Healing Potion, 25 gold\n")
            replace(data / "Item.json", '"price":25', '"price":30')
            replace(data / "Drop.json", '"item":1002', '"item":1020')
            self.assert_quoted("reloading.md", "".join(ask("reload", 2)))
            self.assertEqual(ask("shop potion", 2)[-1], "  Healing Potion, 25 gold\n")
            replace(data / "Drop.json", '"item":1020', '"item":1002')
            self.assertIn("Loaded 6 items", ask("reload", 1)[0])
            self.assertEqual(ask("shop potion", 2)[-1], "  Healing Potion, 30 gold\n")
        self.assertEqual(game.returncode, 0)
