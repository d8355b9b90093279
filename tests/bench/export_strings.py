"""Time the export of a string table in 20 languages, at two sizes: export_strings.py DEVIAN."""
import csv
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from export import Cost, report

TEXTS = 100_000
LANGUAGES = [f"Language{number}" for number in range(20)]
WORDS = "the old sword of a king 검 용사 勇者 épée меч opens gate north".split()


def write_sheet(path: Path, count: int) -> None:
    choose = random.Random(1).choices
    phrases = [" ".join(choose(WORDS, k=6)) for _ in range(1000)]
    with path.open("w", newline="", encoding="utf-8") as file:
        sheet = csv.writer(file)
        sheet.writerow(["id", "description", *LANGUAGES])
        for number in range(count):
            ending = " {0}" if number % 4 == 0 else ""
            texts = [phrase + ending for phrase in choose(phrases, k=len(LANGUAGES))]
            sheet.writerow([f"quest.line{number}", "", *texts])


def export(devian: str, count: int) -> Cost:
    """The cost in processor time, since most of the rest is waiting for the disk."""
    with tempfile.TemporaryDirectory() as folder:
        write_sheet(Path(folder, "Text.csv"), count)
        command = [devian, "export", "--domain", "Game", "--compat", "--strict", "--strings-out",
                   "out", "Text.csv"]
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        files = [Path(folder, "out/ndjson", language, "Text.json") for language in LANGUAGES]
        if status != 0 or any(len(file.read_bytes().splitlines()) != count for file in files):
            sys.exit("the export did not write every text")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def main() -> None:
    devian = os.path.abspath(sys.argv[1])
    tenth, whole = export(devian, TEXTS // 10), export(devian, TEXTS)
    ratio = whole.seconds / tenth.seconds
    report(f"Ten times the texts, in 20 languages: time ({TEXTS:,} take {whole.seconds:.2f} s, "
           f"{whole.mebibytes:.0f} MiB)", f"{ratio:.2f}x", "at most 12.0x", ratio <= 12)


if __name__ == "__main__":
    main()
