"""Designers' habits, applied to random sheets: each filled cell is exported or named in a message,
and no earlier export is removed."""
import json
import os
import random
import re
import unittest

from harness import PK, CommandTest

SEED = int(os.environ.get("DEVIAN_TEST_SEED", 1))
SHEETS = int(os.environ.get("DEVIAN_TEST_ROUNDS", 50))
TYPES = {"int": "int32", "string": "string", "double": "double", "int[]": "repeated int32"}


class Data(str):
    """The text of a cell that must not be lost. No two are alike."""


class Sheet:
    """A random table as {(row, column): text}, counted from 1."""

    def __init__(self, dice, name, has_schema):
        self.dice, self.name, self.has_schema = dice, name, has_schema
        self.serial = 1000
        self.types = [dice.choice(["int", "string"])] + dice.choices(list(TYPES),
                                                                     k=dice.randint(1, 4))
        self.names = ["id", "cost", "label", "rate", "drop"][:len(self.types)]
        self.has_types = not has_schema or dice.random() < 0.5
        self.cells = {}
        self.put(1, 1, self.table(self.names, self.types, self.has_types, dice.randint(1, 6)))
        self.habits = []

    def value(self, kind):
        self.serial += 1
        return Data({"string": "s{}", "double": "{}.5"}.get(kind, "{}").format(self.serial))

    def table(self, names, types, has_types, n_rows, key="pk"):
        comments = ["The key"] + self.dice.choice([[], ["What it is"] * (len(types) - 1)])
        header = [names, types, [key], comments] if has_types else [names]
        return header + [[self.value(kind) for kind in types] for _ in range(n_rows)]

    def other_table(self):
        width = self.dice.randint(2, 6)
        names = self.dice.choice([self.names + ["more"], list("uvwxyz")])[:width]
        types = (self.types + self.dice.choices(list(TYPES), k=6))[:len(names)]
        return self.table(names, types, self.dice.random() < 0.6, self.dice.randint(1, 3),
                          self.dice.choice(["pk", ""]))

    def notes(self):
        return [[self.value("string") for _ in range(self.dice.randint(1, 7))]
                for _ in range(self.dice.randint(1, 3))]

    def put(self, top, left, rows):
        self.cells.update({(top + r, left + c): text for r, row in enumerate(rows)
                           for c, text in enumerate(row) if text})

    def size(self, axis):
        return max(place[axis] for place in self.cells)

    def insert(self, axis, at, count):
        self.cells = {tuple(n + count * (a == axis and n >= at) for a, n in enumerate(place)): text
                      for place, text in self.cells.items()}

    def block(self):
        return self.dice.choice([self.notes, self.other_table])()

    def block_below(self):
        gap = self.dice.choice([0, 1, 3])
        self.put(self.size(0) + 1 + gap, self.dice.choice([1, 1, 2, 8]), self.block())

    def block_beside(self):
        self.put(self.dice.randint(1, 6), self.size(1) + self.dice.randint(1, 3), self.block())

    def block_on_the_left(self):
        self.insert(1, 1, 8)
        self.put(self.dice.randint(1, 6), 1, self.block())

    def data_above(self):
        self.insert(0, 1, self.dice.randint(1, 2))
        self.put(1, 1, [[self.value(kind) for kind in self.types]])

    def missing_header_row(self):
        gone = self.dice.randint(1, 4 if self.has_types else 1)
        self.cells = {place: text for place, text in self.cells.items() if place[0] != gone}
        self.insert(0, gone, -1)

    def spacer_column(self):
        self.insert(1, self.dice.randint(1, len(self.names)), 1)

    def unnamed_column(self):
        self.cells.pop((1, self.dice.randint(1, len(self.names))), None)

    def totals(self):
        label = self.dice.choice(["Total", ""])
        self.put(self.size(0) + self.dice.randint(1, 2), 1,
                 [[label] + [self.value("int") for _ in self.types[1:]]])

    def take_habits(self):
        every = [self.unnamed_column, self.missing_header_row, self.totals, self.spacer_column,
                 self.block_below, self.block_beside, self.data_above, self.block_on_the_left]
        for habit in sorted(self.dice.sample(every, self.dice.randint(1, 2)), key=every.index):
            self.habits.append(habit.__name__)
            habit()

    def rows(self):
        return [[self.cells.get((r, c)) for c in range(1, self.size(1) + 1)]
                for r in range(1, self.size(0) + 1)]

    def message(self):
        fields = "".join(f"{TYPES[kind]} {name} = {i + 1}{'' if i else f' [{PK}]'}; "
                         for i, (name, kind) in enumerate(zip(self.names, self.types)))
        return f"message {self.name} {{ {fields}}}\n" if self.has_schema else ""

    def __str__(self):
        return "\n".join([f"{self.name}, seed {SEED}, {self.habits}, {self.message()}",
                          *(",".join(text or "" for text in row) for row in self.rows())])


def named_places(messages):
    """Each (row, column) that the messages name. The column is None for a whole row."""
    said = {message.get("cell"): message["message"] for message in messages}
    for message in messages:
        text, rows = message["message"], [message.get("row")]
        repeated = re.match(r"the same as at (\w+), .*: (.*)", text)
        if repeated:
            text = said[repeated[1]]
            spans = re.findall(r"[A-Z](\d+)(?::[A-Z](\d+))?", repeated[2])
            rows = [row for top, end in spans for row in range(int(top), int(end or top) + 1)]
        column = None if re.match("(this )?row ", text) else message.get("column")
        yield from ((row, column) for row in rows)


class Habits(CommandTest):
    def export_all(self, sheets, as_csv, status):
        if as_csv:
            for sheet in sheets:
                self.csv(f"{sheet.name}.csv", *sheet.rows())
        else:
            self.workbook("all.xlsx", {sheet.name: sheet.rows() for sheet in sheets})
        files = " ".join(f"{sheet.name}.csv" for sheet in sheets) if as_csv else "all.xlsx"
        done = self.export(f"--json --max-errors 0 --proto game.proto --domain Game {files}",
                           status)
        return [json.loads(line) for line in done.stderr.splitlines()]

    def check(self, as_csv):
        dice = random.Random(SEED * 2 + as_csv)
        sheets = [Sheet(dice, f"T{i}", dice.random() < 0.5) for i in range(SHEETS)]
        self.proto("".join(sheet.message() for sheet in sheets))
        self.assertEqual(self.export_all(sheets, as_csv, 0), [])
        for sheet in sheets:
            sheet.take_habits()

        # A sheet with an error loses nothing, since nothing is written. The others go on.
        while True:
            messages = self.export_all(sheets, as_csv, None)
            failed = {m["sheet"] for m in messages if m["severity"] == "error"}
            if not failed:
                break
            sheets = [sheet for sheet in sheets if sheet.name not in failed]
        self.assertGreater(len(sheets), SHEETS // 5)

        for sheet in sheets:
            path = self.dir / f"out/Game/ndjson/{sheet.name}.json"
            self.assertTrue(path.exists(), f"the earlier export is gone: {sheet}")
            exported = set(re.findall(r"s?\d+(?:\.5)?", path.read_text()))
            said = [message for message in messages if message.get("sheet") == sheet.name]
            named = set(named_places(said))
            lost = [text for (row, column), text in sheet.cells.items()
                    if isinstance(text, Data) and text not in exported
                    and not named & {(row, column), (row, None)}]
            self.assertEqual(lost, [], f"{sheet}\n{said}")

    def test_csv_files(self):
        self.check(True)

    def test_workbooks(self):
        self.check(False)


if __name__ == "__main__":
    unittest.main()
