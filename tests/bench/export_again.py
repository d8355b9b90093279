"""Time an export after one cell has changed, and --watch: export_again.py DEVIAN."""
import csv
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from export import report

ROUNDS = 3
SAVES = 10
TABLES = 50
ROWS = 20_000
WORDS = "iron oak ancient cursed royal swift heavy sword bow helm ring potion of the wolf".split()
TABLE = """message Table{} {{
  int32 id = 1 [(devian.field).pk = true];
  string name = 2;
  int32 level = 3;
  float weight = 4;
  repeated string tags = 5;
  int32 kind = 6 [(devian.field).ref = "Kind"];
}}
"""
KIND = """message Kind {
  option (devian.table).check = "bonus < 1000 + (SELECT level FROM Table0 WHERE id = Kind.id)";
  int32 id = 1 [(devian.field).pk = true];
  int32 bonus = 2;
}
"""


def save_kinds(folder: Path, bonus: int) -> None:
    rows = "".join(f"{kind},{bonus if kind == 0 else 1}\n" for kind in range(100))
    (folder / "sheets/Kind.csv").write_text("id,bonus\n" + rows)


def make_project(folder: Path) -> None:
    """A million rows, each of which refers to the small table Kind, whose check looks rows up."""
    pick = random.Random(1)
    (folder / "sheets").mkdir()
    for table in range(TABLES):
        with (folder / f"sheets/Table{table}.csv").open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["id", "name", "level", "weight", "tags", "kind"])
            writer.writerows([row, " ".join(pick.sample(WORDS, 3)), pick.randrange(100),
                              pick.randrange(1000) / 10, ",".join(pick.sample(WORDS, 2)),
                              pick.randrange(100)] for row in range(ROWS))
    (folder / "game.proto").write_text(
        'syntax = "proto3";\npackage game;\nimport "devian/options.proto";\n'
        + KIND + "".join(TABLE.format(table) for table in range(TABLES)))
    (folder / "devian.json").write_text(
        '{"proto": ["game.proto"], "sheets": ["sheets"], "exports": [{"out": "data"}]}')


def is_out(folder: Path, bonus: int) -> bool:
    text = (folder / "data/Game/ndjson/Kind.json").read_text()
    return text.startswith(f'{{"id":0,"bonus":{bonus}}}')


def time_export(devian: str, folder: Path, bonus: int) -> float:
    save_kinds(folder, bonus)
    start = time.perf_counter()
    subprocess.run([devian, "export", "--quiet"], cwd=folder, check=True)
    seconds = time.perf_counter() - start
    if not is_out(folder, bonus):
        sys.exit("the export does not have the changed cell")
    return seconds


def time_both_exports(devian: str, folder: Path) -> tuple[float, float]:
    shutil.rmtree(folder / "data", ignore_errors=True)
    return time_export(devian, folder, 1), time_export(devian, folder, 2)


def time_watch(devian: str, folder: Path) -> float:
    """The longest time from saving the small sheet until its new row can be read."""
    longest = 0.0
    with subprocess.Popen([devian, "export", "--watch"], cwd=folder, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as watch:
        try:
            assert watch.stdout and watch.stdout.readline().startswith(b"Exported")
            for bonus in range(10, 10 + SAVES):
                time.sleep(0.2 + bonus / 100)
                start = time.perf_counter()
                save_kinds(folder, bonus)
                while not is_out(folder, bonus):
                    if time.perf_counter() - start > 60:
                        sys.exit("--watch did not export the changed cell")
                    time.sleep(0.005)
                longest = max(longest, time.perf_counter() - start)
        finally:
            watch.terminate()
    return longest


def main() -> None:
    devian = str(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        make_project(folder)
        first, again = map(min, zip(*(time_both_exports(devian, folder) for _ in range(ROUNDS))))
        race = f"{'Export after one changed cell':30} {again:6.2f} s    | {'the first':26} "
        report(f"{race}{first:6.2f} s", f"{again / first:.2f}x", "at most 0.5x", again <= first / 2)
        longest = time_watch(devian, folder)
        report(f"--watch beside {TABLES * ROWS:,} rows: the slowest of {SAVES} saves, in seconds",
               f"{longest:.2f}", "under 0.5", longest < 0.5)


if __name__ == "__main__":
    main()
