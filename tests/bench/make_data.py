"""Write the benchmark's seeded data: make_data.py FOLDER rows|world|workbooks."""
import json
import random
import sys
from itertools import islice
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator

ROWS = 200_000
WORKBOOK_ROWS = (10_000, 100_000)
WORLD_TABLES, WORLD_ROWS, ZONES, CREATURES = 183, 540_000, 200, 20_000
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
    import openpyxl  # only the export's benchmark needs it

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Item")
    for header in (list(rows[0]), COLUMN_TYPES, ["pk"], ["The item's number"]):
        sheet.append(header)
    for row in rows:
        effects = "[" + ",".join(map(str, row["effects"])) + "]"
        price = "; ".join(f"{name}={value}" for name, value in row["price"].items())
        sheet.append(list({**row, "effects": effects, "price": price}.values()))
    book.save(path)


def write_workbooks(folder: Path) -> None:
    write_lines(folder / "canonical.json", map(compact, islice(items(), max(WORKBOOK_ROWS))))
    for count in WORKBOOK_ROWS:
        write_workbook(list(islice(items(), count)), folder / f"items-{count}.xlsx")


def write_lines(path: Path, lines: Iterable[str]) -> None:
    path.write_bytes("".join(line + "\n" for line in lines).encode())


def with_new_key(row: Row, rng: random.Random) -> Row:
    """As a later version of the game would write it."""
    skin = {"set": rng.choice(WORDS), "tier": rng.randint(1, 12), "colors": [rng.randrange(256), 7]}
    return {**row, "skin": skin}


def write_rows(folder: Path) -> None:
    rows = list(items())
    rng = random.Random(2)
    spellings: dict[str, Callable[[Row], str]] = {
        "canonical": compact,
        "spaced": lambda row: json.dumps(row, ensure_ascii=False),
        "shuffled": lambda row: compact(shuffled(row, rng)),
        "pascal": lambda row: compact(pascal_case(row)),
        "newer": lambda row: compact(with_new_key(row, rng)),
    }
    for name, spell in spellings.items():
        write_lines(folder / f"{name}.json", map(spell, rows))


def world_row(kind: str, number: int, rng: random.Random) -> Row:
    creature, zone, level = rng.randint(1, CREATURES), rng.randint(1, ZONES), rng.randint(1, 80)
    words = " ".join(rng.choices(WORDS, k=rng.randint(2, 8 if kind == "Saying" else 3)))
    if kind == "Zone":
        return {"id": number, "name": f"{words} {number}", "level": level}
    if kind == "Creature":
        return {"id": number, "name": words, "zone": zone, "level": level, "health": 57 * level}
    if kind == "Loot":
        return {"creature": creature, "item": number, "chance": decimal(rng, 100, 100),
                "least": 1, "most": rng.randint(1, 20)}
    if kind == "Spawn":
        return {"id": number, "creature": creature, "zone": zone, "x": decimal(rng, 9000, 100),
                "y": decimal(rng, 9000, 100), "delay": 30 * rng.randint(1, 20)}
    return {"id": number, "creature": creature, "text": words}


def write_world(folder: Path) -> None:
    """A few tables are large and most are small: the nth has an nth of the first one's rows."""
    rng = random.Random(3)
    ranks = range(1, WORLD_TABLES - 1)
    first = (WORLD_ROWS - ZONES - CREATURES) / sum(1 / rank for rank in ranks)
    tables = [("Zone", "", ZONES), ("Creature", "", CREATURES)]
    tables += [(("Loot", "Spawn", "Saying")[n % 3], str(n), round(first / n)) for n in ranks]
    for form in "ndjson", "csv":
        (folder / form).mkdir()
    for kind, suffix, count in tables:
        rows = [world_row(kind, number + 1, rng) for number in range(count)]
        write_lines(folder / "ndjson" / f"{kind}{suffix}.json", map(compact, rows))
        write_lines(folder / "csv" / f"{kind}{suffix}.csv",
                    (",".join(map(str, cells)) for cells in [rows[0], *map(dict.values, rows)]))


def main() -> None:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True)
    {"rows": write_rows, "world": write_world, "workbooks": write_workbooks}[sys.argv[2]](folder)


if __name__ == "__main__":
    main()
