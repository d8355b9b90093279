"""Time `devian export` beside SheetJS: export.py DEVIAN DATA_FOLDER."""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROUNDS = 3
ROWS = 100_000


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def run(command: list[str], result: Path, rows: int, data: Path) -> Cost:
    """Runs one export, and checks that it wrote the benchmark's own first rows."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0 and process.stderr:
        sys.exit(f"{command[0]} failed: {process.stderr.read().decode()}")
    with result.open("rb") as written, (data / "canonical.json").open("rb") as expected:
        same = [line == expected.readline() for line in written]
    if len(same) != rows or not all(same):
        sys.exit(f"{command[0]} wrote other rows than the workbook holds")
    return Cost(seconds, usage.ru_maxrss / 1024)


def export_with_devian(devian: str, data: Path, rows: int) -> Cost:
    with tempfile.TemporaryDirectory() as out:
        workbook = str(data / f"items-{rows}.xlsx")
        command = [devian, "export", "--proto", str(HERE / "bench.proto"), "--out", out, workbook]
        return run(command, Path(out, "Bench/ndjson/Item.json"), rows, data)


def export_with_sheetjs(data: Path) -> Cost:
    with tempfile.TemporaryDirectory() as out:
        command = ["node", str(HERE / "sheetjs_export.js"), str(data / f"items-{ROWS}.xlsx"), out]
        return run(command, Path(out, "Item.json"), ROWS, data)


def report(what: str, figure: str, target: str, is_met: bool) -> None:
    print(f"{what:83} | {figure:>7}  {target}: {'met' if is_met else 'MISSED'}")


def main() -> None:
    devian, data = sys.argv[1], Path(sys.argv[2])
    rounds = [
        (
            export_with_devian(devian, data, ROWS),
            export_with_devian(devian, data, ROWS // 10),
            export_with_sheetjs(data),
        )
        for _ in range(ROUNDS)
    ]
    ours, tenth, theirs = (min(costs) for costs in zip(*rounds))
    ratio = theirs.seconds / ours.seconds
    race = f"{'devian export':30} {ours.seconds:6.2f} s    | {'SheetJS':26} {theirs.seconds:6.2f} s"
    report(race, f"{ratio:.2f}x", "needs 6.0x", ratio >= 6)
    report(f"Its peak memory, in MiB (SheetJS: {theirs.mebibytes:.0f})",
           f"{ours.mebibytes:.0f}", "under 150", ours.mebibytes < 150)
    for name, whole, part in zip(("time", "peak memory"), ours, tenth):
        report(f"Ten times the rows: an export's {name}",
               f"{whole / part:.2f}x", "at most 12.0x", whole / part <= 12)


if __name__ == "__main__":
    main()
