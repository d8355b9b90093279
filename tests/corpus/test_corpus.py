"""Real Devian files load and save back to the same lines."""
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

import peers

SOURCE = pathlib.Path(os.environ["DEVIAN_SOURCE_DIR"])
SHARED = pathlib.Path(os.environ["DEVIAN_SHARED"])
CORPUS = SHARED / "corpus"


def expected_rows(table):
    """The exporter's lines, with a last line end and without nulls."""
    text = (CORPUS / "ndjson" / f"{table}.json").read_bytes()
    return text.replace(b',"UserProfile":null', b"") + b"\n"


class Corpus(unittest.TestCase):
    def assert_saves_back(self, pattern, count):
        files = sorted(CORPUS.glob(pattern))
        self.assertEqual(len(files), count)
        for file in files:
            with self.subTest(file=file):
                table, rows = file.stem, expected_rows(file.stem)
                self.assertEqual(peers.run_tool("load", table, file, "json"), rows)
                asset = peers.run_tool("load", table, file, "asset")
                self.assertEqual(peers.read_asset(table, asset), peers.lines(rows))
                wire = peers.run_tool("load", table, file, "base64")
                self.assertEqual(peers.convert(table, wire, "json"), rows)

    def test_ndjson_files(self):
        self.assert_saves_back("ndjson/*.json", 7)

    def test_assets(self):
        self.assert_saves_back("pb64*/*.asset", 8)

    def test_folders(self):
        for folder in CORPUS, CORPUS / "ndjson", CORPUS / "pb64":
            for table in "SOUND", "TestSheet":
                self.assertEqual(peers.run_tool("folder", table, folder, "json"),
                                 expected_rows(table))

    def test_bench_rows_come_back_across_blocks(self):
        rows = subprocess.run([sys.executable, SHARED / "bench" / "make_items.py", "9000"],
                              check=True, capture_output=True).stdout
        self.assertTrue(peers.convert("Item", rows, "json") == rows)
        asset = peers.convert("Item", rows, "asset")
        self.assertGreater(len(peers.read_blocks("Item", asset)), 2)
        self.assertTrue(peers.read_asset("Item", asset) == peers.lines(rows))
        self.assertTrue(peers.convert("Item", asset, "json") == rows)

    def test_domains_compile_without_warnings_under_gcc_and_clang(self):
        with tempfile.TemporaryDirectory() as folder:
            for domain in "Common", "Game", "Sound":
                subprocess.run([os.environ["PROTOC"], f"--plugin={os.environ['DEVIAN_PLUGIN']}",
                                f"--devian_out={folder}", f"-I{SOURCE}/proto",
                                f"-I{CORPUS}/schemas", f"{domain.lower()}.proto"], check=True)
                for compiler in "gcc", "clang":
                    subprocess.run([compiler, "-std=c99", "-O2", "-Wall", "-Wextra", "-Wpedantic",
                                    "-Wconversion", "-Werror", f"-I{SOURCE}/runtime/include", "-c",
                                    f"{domain}.g.c"], cwd=folder, check=True)


if __name__ == "__main__":
    unittest.main()
