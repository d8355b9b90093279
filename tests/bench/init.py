"""Time `devian init` on 200 sheets with a million rows, beside Python's csv: init.py DEVIAN."""
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from export import report

TABLES = 200
ROWS = 5_000
WORDS = "the old sword of a king 검 용사 opens gate north".split()


def write_sheets(folder: Path) -> None:
    """Each table refers to the next one."""
    dice = random.Random(1)
    phrases = [" ".join(dice.choices(WORDS, k=4)) for _ in range(1000)]
    folder.mkdir()
    for number in range(TABLES):
        with (folder / f"table{number}.csv").open("w", newline="", encoding="utf-8") as file:
            sheet = csv.writer(file)
            sheet.writerow(["id", "name", f"table{(number + 1) % TABLES}_id", "rate", "is_rare",
                            "price.gold", "price.gems", "code"])
            sheet.writerows([row, phrases[row % 1000], dice.randrange(ROWS), row / 8, row % 9 == 0,
                             row * 10, row % 7, f"c{row:05}"] for row in range(ROWS))


def time_python(folder: Path) -> float:
    start = time.process_time()
    for path in folder.iterdir():
        with path.open(newline="", encoding="utf-8") as file:
            if sum(1 for _ in csv.DictReader(file)) != ROWS:
                sys.exit(f"{path} has other rows than were written")
    return time.process_time() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_sheets(Path(folder, "sheets"))
        process = subprocess.Popen([os.path.abspath(sys.argv[1]), "init", "-q", "sheets"],
                                   cwd=folder)
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0 or Path(folder, "game.proto").read_text().count(".ref = ") != TABLES:
            sys.exit("init did not find every reference")
        theirs = time_python(Path(folder, "sheets"))
    ours = usage.ru_utime + usage.ru_stime
    report(f"devian init, {TABLES * ROWS:,} rows ({ours:.2f} s of processor time, "
           f"{usage.ru_maxrss / 1024:.0f} MiB), vs. only reading them with Python's csv",
           f"{theirs / ours:.2f}x", "under 10 s", ours < 10)


if __name__ == "__main__":
    main()
