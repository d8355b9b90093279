"""Random headers and cells: an export either names a cell, or writes files that load."""
import os
import random
import re
import subprocess
import unittest

from harness import DEVIAN, CommandTest

CELLS = {
    "int": ["0", "7", "-3"], "ubyte": ["0", "255"], "long": ["1", "9007199254740993"],
    "float": ["0.1", "1e-7", "16777217"], "double": ["1e20", "2"], "bool": ["y", "0"],
    "string": ["a", "b c", '""', "-"], "text": ["a, b", "x\ny"], "bytes": ["hex:00", "b64:"],
    "timestamp": ["2026-03-01"], "duration": ["1.5s"], "variant": ["i:1", "f:0.3", "s:"],
    "Kind": ["A", "b"], "class:Point": ["x=0.123456789", "y=1,2", "-"], "int[]": ["[]", "1,2"],
    "Point[]": ["[x=1, y=[]]"], "map<string,float>": ["b=1; a=0.1"], "Kind[]": ["A,A"]}
OPTIONS = ["min:1", "max:9", "unique", "group:true", "required", "optional:true", "ref:T"]
NAMES = ["a", "B", "max hp", "이름", "class", "n_a", "base", "1", "x.y", 'q"']


class Random(CommandTest):
    def write_sheets(self, dice):
        types = dice.choices(list(CELLS), k=dice.randint(1, 5))
        options = [dice.choice(OPTIONS) if dice.random() < 0.15 else "" for _ in types]
        rows = [[key, *(dice.choice(["", *CELLS[kind]]) for kind in types)]
                for key in dice.sample([0, 1, 7, -3, ""], 3)]
        self.csv("in/T.csv", ["id", *dice.sample(NAMES, len(types))], ["int", *types],
                 ["pk", *options], [], *rows)
        self.csv("in/Kind.csv", ["id"], ["Kind"], ["pk, gen:Kind"], [], ["A"], ["B"])
        self.csv("in/Point.csv", ["x", "y"], ["float", "float[]"])

    def test_what_is_exported_loads_by_the_written_schema(self):
        exported = 0
        for seed in range(int(os.environ.get("DEVIAN_ROUNDS", 8))):
            with self.subTest(seed):
                self.write_sheets(random.Random(seed))
                flags = ["--domain", "Game", "--out", f"out{seed}", *["--compat"] * (seed % 2)]
                done = subprocess.run([DEVIAN, "export", *flags, "in"], cwd=self.dir,
                                      capture_output=True, encoding="utf-8")
                if done.returncode:
                    self.assertRegex(done.stderr, re.compile(r"^in/T.csv:T![A-F]\d: error: ", re.M))
                    self.assertTrue(done.stderr.endswith("; nothing was exported.\n"), done.stderr)
                    continue
                self.devian("schema --domain Game -o game.proto in")
                self.devian(f"check --proto game.proto out{seed}")
                exported += 1
        self.assertGreater(exported, 0)


if __name__ == "__main__":
    unittest.main()
