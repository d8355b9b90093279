"""The tree follows its layers, and the check notices when one does not."""
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["DEVIAN_SOURCE_DIR"])
HEADERS = ["runtime/include/devian/table.h", "runtime/src/base/arena.h", "runtime/src/io/load.h",
           "runtime/src/internal_api.h", "generator/sheet/book.h", "generator/cli/flags.h"]


def check(root):
    return subprocess.run([sys.executable, SOURCE / "scripts/check_layers.py", root],
                          capture_output=True, text=True)


def check_tree(files):
    with tempfile.TemporaryDirectory() as root:
        for name, text in {**dict.fromkeys(HEADERS, ""), **files}.items():
            path = Path(root, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        return check(root)


class Layers(unittest.TestCase):
    def test_the_project_follows_them(self):
        result = check(SOURCE)
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_an_include_of_an_earlier_layer_passes(self):
        result = check_tree({
            "runtime/src/io/a.c": '#include "base/arena.h"\n#include <stdio.h>\n',
            "generator/cli/a.c": '#include "sheet/book.h"\n#include "internal_api.h"\n'})
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_an_include_the_wrong_way_fails(self):
        for file, header in [("runtime/src/table/a.c", '"io/load.h"'),
                             ("runtime/src/table/a.c", '"../io/load.h"'),
                             ("runtime/src/table/a.c", "<io/load.h>"),
                             ("runtime/src/io/a.c", '"internal_api.h"'),
                             ("runtime/src/io/a.c", '"sheet/book.h"'),
                             ("runtime/include/devian/a.h", '"base/arena.h"'),
                             ("generator/sheet/xlsx/a.c", '"cli/flags.h"'),
                             ("generator/cli/a.c", '"base/arena.h"')]:
            with self.subTest(file=file, header=header):
                result = check_tree({file: f"\n#include {header}\n"})
                self.assertEqual(result.returncode, 1)
                self.assertIn(f"{file}:2: may not include", result.stderr)

    def test_a_folder_outside_the_layers_fails(self):
        self.assertIn("is in no layer", check_tree({"generator/misc/a.c": ""}).stderr)

    def test_a_large_folder_fails(self):
        files = {f"generator/draft/{number}.c": "" for number in range(31)}
        self.assertIn("generator/draft: has 31 files", check_tree(files).stderr)
