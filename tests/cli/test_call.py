"""Help, wrong command lines, and how errors are reported."""
import json
import os
import pty
import re
import subprocess
import unittest

from harness import DEVIAN, SOURCE, CommandTest, posix_only

COMMANDS = ["init", "export", "schema", "check", "convert", "diff"]


class Help(CommandTest):
    def test_version(self):
        self.assertRegex(self.devian("--version").stdout, r"^devian \d+\.\d+\.\d+\n$")

    def test_each_command_has_an_example_and_each_flag_is_documented(self):
        overview = self.devian("--help").stdout
        manual = (SOURCE / "generator/cli/devian.1").read_text().replace("\\-", "-")
        page = (SOURCE / "docs/command.md").read_text()
        for command in COMMANDS:
            text = self.devian([command, "--help"]).stdout
            self.assertIn(f"\n  devian {command} ", overview)
            self.assertIn(f"Example:\n  devian {command} ", text)
            for flag in re.findall(r"--[a-z-]+", text):
                self.assertIn(flag, manual)
                self.assertIn(flag, page)


class GoodCommandLines(CommandTest):
    def test_several_files_after_one_proto_flag(self):
        self.proto("message Price { int32 gold = 1; }", "common.proto", "common")
        self.proto()
        self.csv("Item.csv", ["id"], [1])
        self.export("--proto common.proto game.proto Item.csv")
        self.assertEqual(self.rows("Item"), [{"id": 1}])


class WrongCommandLines(CommandTest):
    def test_each_names_its_cause_and_exits_with_2(self):
        self.proto()
        self.csv("Item.csv", ["id"], [1])
        self.write("Item.json", '{"id":1}\n')
        for words, cause in [
            ("", "usage: devian"),
            ("exprot", 'did you mean "export"'),
            ("export --porto game.proto Item.csv", 'did you mean "--proto"'),
            ("export --to asset Item.csv", "--to is not an option of export"),
            ("export Item.csv", "needs --out"),
            ("export --out out", "needs a sheet"),
            ("export --out --compat Item.csv", "--out needs a value"),
            ("export --out out Nothing.csv", "Nothing.csv: no such file"),
            ("export --out out --proto no.proto Item.csv", "no.proto: no such file"),
            ("export --out out --domain ../x Item.csv", "--domain takes letters"),
            ("export --out out --threads 0 Item.csv", "above 0"),
            ("export --out out --max-row-bytes 1X Item.csv", "a size such as"),
            ("export --out out --timezone Paris Item.csv", "an offset such as"),
            ("export --out out --encoding KLINGON Item.csv", "unknown encoding"),
            ("export --out out --asset-root none Item.csv", "is not a folder"),
            ("schema Item.csv", "needs --domain"),
            ("schema --domain Game -o Item.csv Item.csv", "not a sheet"),
            ("check Item.json", "needs --proto"),
            ("convert --proto game.proto Item.json", "needs --to"),
            ("convert --proto game.proto --to aset Item.json", 'did you mean "asset"'),
            ("convert --proto game.proto --to asset --table Itme Item.json", 'mean "Item"'),
            ("diff --proto game.proto Item.json", "two files"),
        ]:
            with self.subTest(words):
                done = self.devian(words, 2)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, "")
        self.assertFalse((self.dir / "out").exists())

    def test_ways_to_write_a_flag(self):
        self.proto(name="schemas/game.proto")
        self.csv("-a/Item.csv", ["id"], [1])
        self.devian("export -Ischemas --proto=schemas/game.proto --out=out -- -a/Item.csv")
        self.assertEqual(self.rows("Item"), [{"id": 1}])


class Reports(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto("enum Rarity { COMMON = 0; EPIC = 1; }"
                   "message Item { int32 id = 1 [(devian.field).pk = true]; Rarity rarity = 2; }")
        self.csv("Item.csv", ["id", "rarity"], [1, "EPCI"], [2, "\x1b[2J\nx"])

    def on_terminal(self, **environment):
        ours, theirs = pty.openpty()
        known = {key: value for key, value in os.environ.items() if key != "NO_COLOR"}
        subprocess.run([DEVIAN, "check", "--proto", "game.proto", "Item.csv"], cwd=self.dir,
                       stderr=theirs, env={**known, "TERM": "xterm", **environment})
        os.write(theirs, b"\0")
        text = b""
        while not text.endswith(b"\0"):
            text += os.read(ours, 4096)
        os.close(theirs)
        os.close(ours)
        return text.decode()

    @posix_only
    def test_colour_and_progress_on_a_terminal_only(self):
        self.assertIn("\x1b[1;31merror:", self.on_terminal())
        plain = self.on_terminal(NO_COLOR="1")
        self.assertIn("Reading Item", plain)
        self.assertNotIn("\x1b", plain)
        piped = self.devian("check --proto game.proto Item.csv", 1).stderr
        self.assertNotRegex(piped, "\x1b|Reading")
        self.assertEqual(len(piped.splitlines()), 3)

    def test_json_gives_an_object_an_error(self):
        done = self.devian("check --json --proto game.proto Item.csv", 1)
        first, second = map(json.loads, done.stderr.splitlines())
        self.assertIn('did you mean "EPIC"', first.pop("message"))
        self.assertEqual(first, {
            "severity": "error", "code": "value", "file": "Item.csv", "sheet": "Item",
            "cell": "B2", "row": 2, "column": 2, "field": "rarity", "text": "EPCI"})
        self.assertEqual(second["text"], "\x1b[2J\nx")

    def test_errors_stop_at_a_cap(self):
        self.csv("Item.csv", ["id", "rarity"], *([i, "NO"] for i in range(150)))
        for flag, count in [("", 100), ("--max-errors 3", 3), ("--max-errors 0", 150)]:
            text = self.devian(f"check --proto game.proto {flag} Item.csv", 1).stderr
            self.assertEqual(text.count(": error: "), count)
            self.assertEqual("there are more" in text, count < 150)

    def test_a_bad_proto_is_reported_with_its_line(self):
        self.proto("message Item { Missing id = 1; }")
        done = self.devian("check --proto game.proto Item.csv", 1)
        self.assert_errors(done, ("game.proto:4:16", "Missing"))


if __name__ == "__main__":
    unittest.main()
