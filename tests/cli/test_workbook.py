"""devian workbook, as openpyxl reads its files and as export reads them back."""
import base64
import json
import random
import struct

import openpyxl

from harness import PK, CommandTest

SHOP = f"""
enum Rarity {{ COMMON = 0; EPIC = 1 [(devian.value).alias = "전설"]; }}
message Price {{ int32 gold = 1; int32 gems = 2; }}
message Item {{
  // The key.
  int32 id = 1 [{PK}];
  string name = 2 [(devian.field).text = true]; // Shown in the bag.
  Rarity rarity = 3;
  bool sold = 4;
  int32 level = 5 [(devian.field) = {{min: 1, max: 99}}];
  Price price = 6;
  int64 owner = 7;
  repeated int32 slots = 8;
  double weight = 9;
}}
message Settings {{
  option (devian.table).vertical = true;
  string id = 1 [{PK}];
  Price start = 2;
}}
"""

TEXTS = ["", " ", "a", "-", "~", "null", "NULL", "=1+1", "+1", "@x", "007", "1-2", "1e5", "#x",
         "##", "#REF!", "'", '"', "\\", ",", ";", "[", "]", "{", "}", ".", "=", "\n", "\r\n", "\t",
         "\x01", "\u00a0", "_x0041_", "<r>", "</r>", "&", "전설", "😀", "\ufffe", "true", "b64:"]


def random_text(rng):
    return "".join(rng.choices(TEXTS, k=rng.choice([1, 1, 2, 4])))


def random_integer(low, high):
    in_json = str if high > 2**32 else int
    return lambda rng: in_json(rng.choice([low, high, 0, 1, rng.randint(low, high)]))


def random_float(rng):
    return struct.unpack("<f", struct.pack("<I", rng.randrange(0x7F000000)))[0]


SCALARS = {
    "int32": random_integer(-2**31, 2**31 - 1), "uint32": random_integer(0, 2**32 - 1),
    "sint64": random_integer(-2**63, 2**63 - 1), "fixed64": random_integer(0, 2**64 - 1),
    "bool": lambda rng: rng.random() < 0.5, "string": random_text, "float": random_float,
    "double": lambda rng: rng.choice([0.1 + 0.2, 5e-324, 1.7e308, -1.5, 1e21, rng.random()]),
    "bytes": lambda rng: base64.b64encode(rng.randbytes(rng.randrange(4))).decode(),
    "Kind": lambda rng: rng.choice(["NONE", "NULL", "a,b"]),
    "google.protobuf.Timestamp": lambda rng: rng.choice(
        ["0001-01-01T00:00:00Z", "9999-12-31T23:59:59.999999999Z", "2026-03-01T20:00:00Z"]),
    "google.protobuf.Duration": lambda rng: rng.choice(["0s", "-1.500s", "315576000000s"]),
    "google.protobuf.StringValue": random_text,
    "google.protobuf.DoubleValue": lambda rng: rng.random(),
    "devian.Variant": lambda rng: rng.choice([{"i": -1}, {"f": 0.5}, {"s": random_text(rng)}]),
}
KEYS = ["int32", "fixed64", "bool", "string"]
PRELUDE = """
import "devian/variant.proto";
import "google/protobuf/duration.proto";
import "google/protobuf/timestamp.proto";
import "google/protobuf/wrappers.proto";
enum Kind { NONE = 0; NULL = 1; ODD = 2 [(devian.value).name = "a,b"]; }
"""


class RandomTables:
    """Tables that together have every kind of field in every shape."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.messages = {}
        self.text = PRELUDE
        for name in ("Leaf", "Branch", "Trunk"):
            self.messages[name] = []  # so that it may hold itself
            self.add_message(name, self.random_fields(4))
        fields = [(shape, kind, self.rng.choice(KEYS)) for kind in [*SCALARS, *self.messages]
                  for shape in ("single", "list", "map", "oneof", "text", "default")]
        self.rng.shuffle(fields)
        self.tables = [f"T{index}" for index in range(6)]
        for index, name in enumerate(self.tables):
            vertical = "option (devian.table).vertical = true;" * (index == 0)
            text = ", (devian.field).text = true" * (index % 2)
            self.add_message(name, fields[index::6], f"{vertical} string id = 999 [{PK}{text}];")

    def random_fields(self, count):
        kinds = [*SCALARS, "string", "int32", *self.messages, *self.messages]
        shapes = ["single", "single", "list", "map", "oneof", "text", "default"]
        return [(self.rng.choice(shapes), self.rng.choice(kinds), self.rng.choice(KEYS))
                for _ in range(count)]

    def add_message(self, name, fields, first=""):
        self.messages[name] = fields
        lines, members = [first], []
        for number, (shape, kind, key) in enumerate(fields, 1):
            options = {("text", "string"): "text: true",
                       ("text", "google.protobuf.StringValue"): "text: true",
                       ("default", "string"): 'text: true, default: "x"',
                       ("default", "int32"): 'default: "5"',
                       ("default", "bool"): 'default: "true"'}.get((shape, kind), "")
            kind = {"list": f"repeated {kind}", "map": f"map<{key}, {kind}>"}.get(shape, kind)
            line = f"{kind} f{number} = {number} [(devian.field) = {{{options}}}];"
            (members if shape == "oneof" else lines).append(line)
        lines += ["oneof choice {", *members, "}"] if members else []
        self.text += f"message {name} {{\n" + "\n".join(lines) + "\n}\n"

    def value(self, kind, depth):
        return SCALARS[kind](self.rng) if kind in SCALARS else self.message(kind, depth + 1)

    def key(self, kind):
        key = SCALARS[kind](self.rng)
        return key if isinstance(key, str) else json.dumps(key)

    def message(self, name, depth=0):
        message, has_member = {}, False
        for number, (shape, kind, key) in enumerate(self.messages[name], 1):
            if self.rng.random() < 0.3 * depth + 0.1 or (shape == "oneof" and has_member):
                continue
            has_member |= shape == "oneof"
            items = [self.value(kind, depth) for _ in range(self.rng.choice([0, 1, 1, 2, 2, 4]))]
            message[f"f{number}"] = (items if shape == "list" else
                                     {self.key(key): item for item in items} if shape == "map" else
                                     self.value(kind, depth))
        return message

    def rows(self, name):
        return [{"id": f"{random_text(self.rng)}{index}", **self.message(name)}
                for index in range(self.rng.choice([1, 2, 12]))]


class Workbook(CommandTest):
    def write_rows(self, table, rows):
        self.write(f"data/{table}.json", "".join(json.dumps(row) + "\n" for row in rows))

    def make(self, data="", status=0):
        done = self.devian(f"workbook --proto game.proto -o Game.xlsx {data}", status)
        self.assertEqual([path.name for path in self.dir.glob("*.xlsx")] +
                         [path.name for path in self.dir.glob(".*")], ["Game.xlsx"][status:])
        return done if status else openpyxl.load_workbook(self.dir / "Game.xlsx")

    def test_the_header_formats_and_rules_of_an_empty_workbook(self):
        self.proto(SHOP)
        book = self.make()
        self.assertEqual(book.sheetnames, ["Item", "Settings"])
        item = book["Item"]
        names, types, options, comments = item.iter_rows(values_only=True)
        self.assertEqual(names, ("id", "name", "rarity", "sold", "level", "price.gold",
                                 "price.gems", "owner", "slots", "weight"))
        self.assertEqual(types, ("int", "text", "enum:Rarity", "bool", "int", "int", "int", "long",
                                 "int[]", "double"))
        self.assertEqual((options[0], *comments[:2]), ("pk", "The key.", "Shown in the bag."))
        self.assertEqual((item.freeze_panes, book["Settings"].freeze_panes), ("B5", "E2"))
        self.assertEqual([cell.value for cell in book["Settings"]["A"]],
                         ["id", "start.gold", "start.gems"])
        self.assertEqual([name for name in "ABCDEFGHIJ"
                          if item.column_dimensions[name].number_format == "@"], list("BCHI"))
        rules = {str(rule.sqref): rule for rule in item.data_validations.dataValidation}
        self.assertEqual(rules["C5:C1048576"].formula1, '"COMMON,EPIC,전설"')
        self.assertEqual(rules["D5:D1048576"].formula1, '"TRUE,FALSE"')
        level = rules["E5:E1048576"]
        self.assertEqual((level.type, level.formula1, level.formula2), ("whole", "1", "99"))

    def test_reading_it_back_tells_nothing_twice_and_skips_nothing(self):
        self.proto(SHOP + 'option (devian.file).strings = "Text";')
        done = self.devian("workbook --proto game.proto -o Empty.xlsx")
        self.assertEqual(done.stderr, "")
        self.assertTrue(done.stdout.endswith("(0 rows).\n"), done.stdout)
        self.csv("Text.csv", ["id", "description", "English", "Thai"], ["a", "note", "A", ""])
        done = self.devian("workbook --proto game.proto -o Game.xlsx Text.csv")
        self.assertEqual(done.stderr.count("Thai is missing"), 1)
        self.assertIn("descriptions of texts stay in the old sheets", done.stderr)

    def test_a_designer_fills_it_in(self):
        self.proto(SHOP)
        book = self.make()
        book["Item"].append([1, "Axe, old", "전설", True, 5, 50, None, str(2**60), "1,2", 0.5])
        book.save(self.dir / "Game.xlsx")
        self.export("--proto game.proto Game.xlsx")
        self.assertEqual(self.rows("Item"), [{
            "id": 1, "name": "Axe, old", "rarity": "EPIC", "sold": True, "level": 5,
            "price": {"gold": 50}, "owner": str(2**60), "slots": [1, 2], "weight": 0.5}])

    def test_numbers_are_numbers_and_no_text_is_a_formula(self):
        self.proto(SHOP)
        self.write_rows("Item", [{"id": 1, "name": "=1+1", "sold": False, "price": {"gold": 5},
                                  "owner": "7", "weight": 0.1 + 0.2}])
        cells = [(cell.data_type, cell.value) for cell in self.make("data")["Item"][5]
                 if cell.value is not None]
        self.assertEqual(cells, [("n", 1), ("s", "=1+1"), ("b", False), ("n", 5), ("s", "7"),
                                 ("s", "0.30000000000000004")])

    def test_a_long_drop_down_is_on_a_hidden_sheet(self):
        names = [f"VALUE_{number}" for number in range(100)]
        self.proto("enum Big {" + "".join(f"{name} = {i};" for i, name in enumerate(names)) +
                   f"}} message History {{ int32 id = 1 [{PK}]; Big big = 2; }}")
        self.write_rows("History", [{"id": 1, "big": "VALUE_99"}])
        book = self.make("data")
        self.assertEqual([cell.value for cell in book["#lists"]["A"]], names)
        self.assertEqual(book["#lists"].sheet_state, "hidden")
        self.assertIn("'#lists'!$A$1:$A$100",
                      [rule.formula1 for rule in book["History_"].data_validations.dataValidation])
        self.export("--proto game.proto --strict Game.xlsx")
        self.assertEqual(self.rows("History"), [{"id": 1, "big": "VALUE_99"}])

    def test_rules_that_only_the_old_header_has_get_a_warning(self):
        self.proto("message T { int32 id = 1 [(devian.field).pk = true]; int32 secret = 2;"
                   "int32 cost = 3 [(devian.field).min = 1]; }")
        self.csv("T.csv", ["id", "secret", "cost"], ["int", "ubyte", "int"],
                 ["pk", "only:server, min:1", "min:0"], [], [1, 42, 5])
        told = self.devian("workbook --proto game.proto -o New.xlsx T.csv").stderr
        self.assertEqual(told.count("warning"), 1, told)
        self.assertRegex(told, "T!B3: warning: .*range, min, only")

    def test_it_overwrites_nothing(self):
        self.proto(SHOP)
        self.write("Game.xlsx", "mine")
        self.assertIn("exists", self.devian("workbook --proto game.proto -o Game.xlsx", 1).stderr)
        self.assertEqual(self.read("Game.xlsx"), "mine")

    def test_a_value_that_no_cell_can_hold_leaves_no_workbook(self):
        self.proto(SHOP)
        self.write_rows("Item", [{"id": 1, "name": "x" * 40000}])
        self.assert_errors(self.make("data", 1), ("Game.xlsx:Item!B5", "32767"))
        unknown_field = b"\x04\x08\x01\x78\x01"
        self.write("Item.b64", base64.b64encode(unknown_field))
        self.assertIn("Item.b64:row 1: error", self.make("Item.b64", 1).stderr)

    def test_a_large_workbook(self):
        self.proto(SHOP)
        rows = [{"id": i, "name": f" <{i}>\r_x0041_", "price": {"gold": i}} for i in range(20001)]
        self.write_rows("Item", rows)
        self.devian("workbook --proto game.proto -o Game.xlsx data")
        self.export("--proto game.proto Game.xlsx")
        self.assertEqual(self.rows("Item"), rows)

    def test_random_rows_come_back(self):
        for seed in range(5):
            with self.subTest(seed=seed):
                tables = RandomTables(seed)
                self.proto(tables.text)
                for table in tables.tables:
                    self.write_rows(table, tables.rows(table))
                self.devian(f"workbook --proto game.proto -o {seed}.xlsx data")
                self.export(f"--proto game.proto {seed}.xlsx")
                self.devian("diff --proto game.proto data out")
