"""Random plain sheets go through init and export, and every cell comes out as it was typed."""
import csv
import json
import os
import random
import unittest
from decimal import Decimal

from harness import CommandTest

ROUNDS = int(os.environ.get("DEVIAN_TEST_ROUNDS", 6))
NAMES = ["name", "Name", "max hp", "max_hp", "class", "이름", "t0_id", "t1", "parent_id", "x.y",
         "x.z", "p.q.r", "v[0]", "v[1]", "m[a]", "m[b]", "w[1].a", "w[1].b", "w[2].a",
         "3d", "n.", "%"]
TEXTS = ["Axe, rusty", '"quoted"', "[x]", "a\\b", "a;b=c", " padded ", "two\nlines", "도끼",
         "007", "1.10", "+1", "1e5", "TRUE", "no", "2026-03-01", "int", "string",
         "0.1234567890123456789"]
CELLS = [
    lambda dice: str(dice.randrange(4)),
    lambda dice: str(dice.randrange(-2 ** 31, 2 ** 31)),
    lambda dice: str(
        dice.choice([-1, 1]) * 2 ** dice.choice([31, 53, 63, 64]) - dice.randrange(2)),
    lambda dice: repr(dice.uniform(-1, 1) * 10.0 ** dice.randint(-20, 12)),
    lambda dice: f"{dice.uniform(0, 100):.2f}",
    lambda dice: dice.choice(["true", "False"]),
    lambda dice: dice.choice(TEXTS),
]


def leaves(value):
    if isinstance(value, (dict, list)):
        return [leaf for each in (value.values() if isinstance(value, dict) else value)
                for leaf in leaves(each)]
    return [value]


def is_same(cell, value):
    if isinstance(value, bool):
        return cell.lower() == str(value).lower()
    if isinstance(value, str):
        return cell == value
    return Decimal(cell) == value and cell[0] != "+" and cell != "007"


class RandomSheets(CommandTest):
    def make_sheet(self, dice, path):
        # In this order the parts of a field stand together, so the values keep their order.
        names = sorted(dice.sample(NAMES, dice.randint(1, 10)), key=NAMES.index)
        kinds = [dice.sample(CELLS, dice.choice([1, 1, 2])) for _ in names]
        rows = [[key, *(dice.choice(kind)(dice) if dice.random() < 0.8 else "" for kind in kinds)]
                for key in dice.sample(range(60), dice.randint(1, 60))]
        self.csv(path, ["id", *names], *rows)

    def test_every_cell_is_exported_as_typed(self):
        root = self.dir
        for seed in range(ROUNDS):
            with self.subTest(seed=seed):
                dice = random.Random(seed)
                self.dir = root / str(seed)
                tables = [f"T{number}" for number in range(12)]
                for table in tables:
                    self.make_sheet(dice, f"s/{table}.csv")
                self.devian("init s")
                self.export("--strict")
                for table in tables:
                    self.compare(table)

    def compare(self, table):
        with open(self.dir / f"s/{table}.csv", newline="", encoding="utf-8") as file:
            typed = list(csv.reader(file))[1:]
        lines = self.read(f"out/Game/ndjson/{table}.json").split("\n")[:-1]
        self.assertEqual(len(lines), len(typed))
        for cells, line in zip(typed, lines):
            cells = [cell for cell in cells if cell]
            values = leaves(json.loads(line, parse_float=Decimal))
            self.assertTrue(len(cells) == len(values) and all(map(is_same, cells, values)),
                            f"{table}: {cells} gave {line}")


if __name__ == "__main__":
    unittest.main()
