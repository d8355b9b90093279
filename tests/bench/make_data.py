"""Write the benchmark's seeded rows, in each spelling and as workbooks: make_data.py FOLDER."""
import json
import random
import sys
from pathlib import Path
from typing import Any, Callable, Iterator

import openpyxl

ROWS = 200_000
WORKBOOK_ROWS = (10_000, 100_000)
RARITIES = ["COMMON", "UNCOMMON", "RARE", "EPIC", "LEGENDARY"]
WORDS = (
    "ancient iron blade shield of the fallen king storm ember frost warden grants "
    "bonus damage against undead while equipped 검 방패 전설의 불꽃 勇者 つるぎ épée"
).split()
COLUMN_TYPES = (
    "int string string enum:Rarity int int float double bool long int[] class:Price text"
).split()

Row = dict[str, Any]


def decimal(rng: random.Random, top: int, scale: int) -> float:
    value = rng.randrange(top * scale) / scale
    return int(value) if value.is_integer() else value


def items() -> Iterator[Row]:
    rng = random.Random(1)
    key = 1000
    for _ in range(ROWS):
        key += rng.randint(1, 9)
        desc = " ".join(rng.choices(WORDS, k=rng.randint(3, 14)))
        if rng.random() < 0.05:
            desc += f'\n"{rng.choice(WORDS)}"'
        yield {
            "id": key,
            "code": f"item_{key:07d}",
            "name": " ".join(rng.choices(WORDS, k=rng.randint(1, 3))),
            "rarity": rng.choice(RARITIES),
            "level": rng.randint(1, 99),
            "damage": rng.randint(0, 5000),
            "crit": decimal(rng, 2, 1000),
            "weight": decimal(rng, 200, 100),
            "tradable": rng.random() < 0.7,
            "uid": str(rng.getrandbits(62)),
            "effects": [rng.randint(1, 9999) for _ in range(rng.randint(0, 5))],
            "price": {"currency": rng.randint(0, 6), "amount": rng.randint(1, 10**6)},
            "desc": desc,
        }


def compact(row: Row) -> str:
    return json.dumps(row, ensure_ascii=False, separators=(",", ":"))


def pascal_case(row: Row) -> Row:
    return {k.capitalize(): pascal_case(v) if isinstance(v, dict) else v for k, v in row.items()}


def shuffled(row: Row, rng: random.Random) -> Row:
    """Gives every row, and every object in it, an order of its own."""
    pairs = rng.sample(list(row.items()), len(row))
    return {k: shuffled(v, rng) if isinstance(v, dict) else v for k, v in pairs}


def write_workbook(rows: list[Row], path: Path) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Item")
    for header in (list(rows[0]), COLUMN_TYPES, ["pk"], ["The item's number"]):
        sheet.append(header)
    for row in rows:
        effects = "[" + ",".join(map(str, row["effects"])) + "]"
        price = "; ".join(f"{name}={value}" for name, value in row["price"].items())
        sheet.append(list({**row, "effects": effects, "price": price}.values()))
    book.save(path)


def main() -> None:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    rows = list(items())
    rng = random.Random(2)
    spellings: dict[str, Callable[[Row], str]] = {
        "canonical": compact,
        "spaced": lambda row: json.dumps(row, ensure_ascii=False),
        "shuffled": lambda row: compact(shuffled(row, rng)),
        "pascal": lambda row: compact(pascal_case(row)),
    }
    for name, spell in spellings.items():
        (folder / f"{name}.json").write_bytes("".join(spell(row) + "\n" for row in rows).encode())
    for count in WORKBOOK_ROWS:
        write_workbook(rows[:count], folder / f"items-{count}.xlsx")


if __name__ == "__main__":
    main()
