"""Random rows of random schemas give the same values in any mix of layouts as in the plain one."""
import os
import random
import unittest
from dataclasses import dataclass, field as new

from harness import PK, CommandTest

ROUNDS = int(os.environ.get("DEVIAN_TEST_ROUNDS", "3"))
TABLES = 25

# For each type, values and the texts that a cell may have for them.
SCALARS = {
    "int32": [(0, ["0"]), (-7, ["-7"]), (42, ["42", "+42"])],
    "int64": [("9007199254740993", ["9007199254740993"]), ("5", ["5"])],
    "double": [(0.25, ["0.25", "0.250"]), (-1500, ["-1.5e3"])],
    "bool": [(True, ["true", "y"]), (False, ["false", "0"])],
    "string": [("axe", ["axe"]), ("a,b;c", ["a\\,b\\;c"]), ("검 2", ["검 2"])],
    "Tier": [("LOW", ["LOW", "low"]), ("HIGH", ["HIGH", "전설"])],
}
KEYS = {"string": ["hp", "max mp", "b2"], "int32": ["-1", "2", "10"]}


@dataclass
class Field:
    name: str
    type: object  # a key of SCALARS, or a Message
    shape: str  # "one", "list", or the type of a map's keys
    default: object = None


@dataclass
class Message:
    name: str
    fields: list = new(default_factory=list)


class Case:
    """One table: its schema, its rows, and sheets that hold them."""

    def __init__(self, rng, name):
        self.rng, self.messages = rng, []
        self.vertical = rng.random() < 0.3
        self.row = self.new_message(name, 0)
        self.rows = [{"id": i + 1, **self.new_value(self.row)} for i in range(rng.randint(1, 6))]

    def new_message(self, name, depth):
        message = Message(name)
        for i in range(self.rng.randint(1, 4 - depth)):
            nests = depth < 2 and self.rng.random() < 0.45
            kind = (self.new_message(f"{name}N{i}", depth + 1) if nests
                    else self.rng.choice(list(SCALARS)))
            shape = self.rng.choice(["one", "one", "list", "list", *KEYS])
            has_default = shape == "one" and not nests and self.rng.random() < 0.3
            default = self.rng.choice(SCALARS[kind]) if has_default else None
            message.fields.append(Field(f"f_{i}", kind, shape, default))
        self.messages.append(message)
        return message

    def proto(self, name, vertical):
        text = ""
        for message in self.messages:
            if message is not self.row and name != self.row.name:
                continue
            text += f"message {name if message is self.row else message.name} {{\n"
            if message is self.row:
                text += f"option (devian.table).vertical = {str(vertical).lower()};\n"
                text += f"int32 id = 1 [{PK}];\n"
            for number, field in enumerate(message.fields, 2):
                kind = getattr(field.type, "name", field.type)
                kind = {"one": kind, "list": f"repeated {kind}"}.get(
                    field.shape, f"map<{field.shape}, {kind}>")
                default = field.default and field.default[1][-1].replace("\\", "\\\\")
                option = f' [(devian.field).default = "{default}"]' if default else ""
                text += f"{kind} {field.name} = {number}{option};\n"
            text += "}\n"
        return text

    def new_value(self, kind):
        if not isinstance(kind, Message):
            return self.rng.choice(SCALARS[kind])[0]
        value = {}
        always = self.rng.choice(kind.fields)
        for field in kind.fields:
            count = self.rng.randint(1, 3)
            if field is not always and self.rng.random() < 0.35:
                continue
            if field.shape == "one":
                value[field.name] = self.new_value(field.type)
            elif field.shape == "list":
                value[field.name] = [self.new_value(field.type) for _ in range(count)]
            else:
                value[field.name] = {key: self.new_value(field.type)
                                     for key in self.rng.sample(KEYS[field.shape], count)}
        return value

    # One cell.

    def item_text(self, kind, value):
        if isinstance(kind, Message):
            return "; ".join(self.members(kind, value, ""))
        return self.rng.choice(next(texts for each, texts in SCALARS[kind] if each == value))

    def members(self, kind, value, path):
        """Dotted key=value pairs for one item."""
        if not isinstance(kind, Message):
            return [f"{path}={self.item_text(kind, value)}"]
        pairs = []
        for field in kind.fields:
            name = f"{path}.{field.name}".lstrip(".")
            if field.name not in value:
                pairs += [f"{name}=-"] if field.default else []
            elif field.shape == "one":
                pairs += self.members(field.type, value[field.name], name)
            elif field.shape == "list":
                pairs += [f"{name}={self.field_text(field, value[field.name])}"]
            else:
                for key, item in value[field.name].items():
                    pairs += self.members(field.type, item, f"{name}.{key}")
        return pairs

    def field_text(self, field, value):
        if field.shape == "one":
            return self.item_text(field.type, value)
        if field.shape == "list":
            return "[" + ", ".join(self.item_text(field.type, item) for item in value) + "]"
        return "; ".join(pair for key, item in value.items()
                         for pair in self.members(field.type, item, key))

    def plain_sheet(self):
        names = ["id"] + [field.name for field in self.row.fields]
        return [names] + [[row["id"]] + [self.field_text(field, row[field.name])
                                         if field.name in row else "-"
                                         for field in self.row.fields] for row in self.rows]

    # A layout. `values` maps a place, (record, row within it), to what the path holds there. The
    # columns go to `out`, each as a map from places to texts.

    def spread_item(self, kind, path, values, out):
        if isinstance(kind, Message) and self.rng.random() < 0.8:
            self.spread_fields(kind, path + ".", values, out)
        else:
            out[path] = {place: self.item_text(kind, value) for place, value in values.items()}

    def spread_fields(self, kind, path, values, out):
        for field in kind.fields:
            name = path + self.rng.choice([field.name, field.name.replace("f_", "F")])
            own = {place: value[field.name] for place, value in values.items()
                   if field.name in value}
            self.spread_field(field, name, own, out)
            for place, value in values.items() if field.default else []:
                # A message whose cells are all empty would be left out.
                has_other = any(each.name in value and not each.default for each in kind.fields)
                if place not in own:
                    out[name][place] = self.rng.choice(["-", "null"])
                elif own[place] == field.default[0] and has_other:
                    out[name][place] = ""

    def spread_field(self, field, path, values, out):
        if field.shape == "one":
            self.spread_item(field.type, path, values, out)
        elif self.rng.random() < 0.2:
            out[path] = {place: self.field_text(field, value) for place, value in values.items()}
        elif field.shape != "list":
            for key in KEYS[field.shape]:
                step = self.rng.choice([".{}", "[{}]", '["{}"]']).format(key)
                self.spread_item(field.type, path + step, {
                    place: value[key] for place, value in values.items() if key in value}, out)
        else:
            slots = [{} for _ in range(4)]
            for place, items in values.items():
                for slot, item in zip(sorted(self.rng.sample(range(4), len(items))), items):
                    slots[slot][place] = item
            if "[]" not in path and self.rng.random() < 0.5:
                self.spread_item(field.type, path + "[]", {
                    (record, row): item for row, slot in enumerate(slots)
                    for (record, _), item in slot.items()}, out)
                return
            indexes = sorted(self.rng.sample([0, 1, 2, 3, 9, 10, 999999999], 4))
            for index, slot in zip(indexes, slots):
                self.spread_item(field.type, f"{path}[{index}]", slot, out)

    def laid_out_sheet(self, rows):
        out = {"id": {(i, 0): str(row["id"]) for i, row in enumerate(rows)}}
        self.spread_fields(self.row, "", {(i, 0): row for i, row in enumerate(rows)}, out)
        names = list(out)
        self.rng.shuffle(names)
        grid = [names]
        for record, row in sorted({place for column in out.values() for place in column}):
            repeats = row > 0 and self.rng.random() < 0.3
            grid.append([out[name].get((record, 0 if repeats and "[]" not in name else row), "")
                         for name in names])
        return [list(line) for line in zip(*grid)] if self.vertical else grid

    def laid_out_sheets(self):
        cuts = sorted(self.rng.choices(range(len(self.rows) + 1), k=self.rng.randint(0, 2)))
        parts = zip(["", "@B", "@a"], [0, *cuts], [*cuts, len(self.rows)])
        return {self.row.name + suffix: self.laid_out_sheet(self.rows[start:end])
                for suffix, start, end in parts}


class RandomLayouts(CommandTest):
    def check_round(self, seed):
        rng = random.Random(seed)
        cases = [Case(rng, f"T{i}") for i in range(TABLES)]
        self.proto('enum Tier { LOW = 0; HIGH = 1 [(devian.value).alias = "전설"]; }\n' + "".join(
            case.proto(case.row.name, case.vertical) + case.proto(f"Plain{i}", False)
            for i, case in enumerate(cases)))
        sheets = [sheet for case in cases for sheet in case.laid_out_sheets().items()]
        sheets += [(f"Plain{i}", case.plain_sheet()) for i, case in enumerate(cases)]
        rng.shuffle(sheets)
        in_book = len(sheets) // 4
        for name, grid in sheets[in_book:]:
            self.csv(f"{seed}/{name}.csv", *grid)
        self.workbook(f"{seed}/Book.xlsx", {
            name: [[cell or None for cell in line] for line in grid]
            for name, grid in sheets[:in_book]})
        self.export(f"--proto game.proto {seed}")
        for i, case in enumerate(cases):
            self.assertEqual(self.rows(f"Plain{i}"), case.rows, f"Plain{i}")
            self.assertEqual(self.rows(f"T{i}"), self.rows(f"Plain{i}"), f"T{i}")

    def test_any_mix_of_layouts_gives_the_plain_layouts_values(self):
        for seed in range(ROUNDS):
            with self.subTest(seed=seed):
                self.check_round(seed)


if __name__ == "__main__":
    unittest.main()
