"""Bakes the benchmark's rows, and times the compiler: compile.py DEVIAN BUILD_FOLDER [ROWS]..."""
import os
import shutil
import subprocess
import sys
from itertools import islice
from pathlib import Path

BENCH = Path(__file__).resolve().parents[1]
ROOT = BENCH.parents[1]
MOST_SECONDS, MOST_MIB, MOST_GROWTH = 60, 2048, 1.25


def verdict(value: float, most: float) -> str:
    return f"at most {most}: {'met' if value <= most else 'MISSED'}"


def bake(devian: str, data: Path, count: int) -> Path:
    folder = data / "baked" / str(count)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    with open(data / "rows/canonical.json", "rb") as rows:
        (folder / "Item.json").write_bytes(b"".join(islice(rows, count)))
    source = folder / "Bench.baked.c"
    subprocess.run([devian, "bake", "--quiet", "--proto", BENCH / "bench.proto", "-o", source,
                    folder], check=True)
    return source


def compile_rows(source: Path, build: Path) -> tuple[float, float]:
    """With a Release build's flags. Returns CPU seconds and the peak of memory in MiB."""
    compiler = subprocess.Popen([
        os.environ.get("CC", "cc"), "-O3", "-fPIC", "-Wall", "-Wextra", "-Wconversion",
        f"-I{ROOT}/runtime/include", f"-I{build}/tests/bench/bench_tables.devian/code",
        "-c", str(source), "-o", str(source.with_suffix(".o"))])
    _, status, usage = os.wait4(compiler.pid, 0)
    if status != 0:
        sys.exit(f"{source} does not compile")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    devian, build = sys.argv[1], Path(sys.argv[2])
    counts = [int(word) for word in sys.argv[3:]] or [20_000, 100_000]
    print("\nCompiling baked rows")
    costs = []
    for count in counts:
        source = bake(devian, build / "bench-data", count)
        seconds, mib = compile_rows(source, build)
        costs.append((seconds / count, mib / count))
        print(f"  {count:7,} rows, {source.stat().st_size / 2**20:3.0f} MiB of C: "
              f"{seconds:4.1f} s ({verdict(seconds, MOST_SECONDS)}), "
              f"{mib:4.0f} MiB ({verdict(mib, MOST_MIB)})", flush=True)
    if len(counts) > 1:
        for what, first, last in zip(("time", "memory"), costs[0], costs[-1]):
            print(f"  {what} for a row, at {counts[-1]:,} against {counts[0]:,}: "
                  f"{last / first:.2f}x ({verdict(last / first, MOST_GROWTH)})")


if __name__ == "__main__":
    main()
