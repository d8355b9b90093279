"""Runs the devian command in a fresh folder, and reads its files without its help."""
import base64
import csv
import gzip
import json
import os
import shlex
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

import openpyxl

DEVIAN = os.environ["DEVIAN"]
SOURCE = Path(os.environ["DEVIAN_SOURCE_DIR"])
# Whether the command is devian.exe, under Wine.
WINDOWS = os.environ.get("DEVIAN_TEST_SYSTEM") == "windows"
posix_only = unittest.skipIf(WINDOWS, "needs POSIX")

PK = "(devian.field).pk = true"
GAME = f"""
enum Rarity {{ COMMON = 0; RARE = 1; EPIC = 2; }}
message Price {{ int32 currency = 1; int32 amount = 2; }}
message Item {{
  int32 id = 1 [{PK}];
  string name = 2;
  Rarity rarity = 3;
  repeated string tags = 4;
  Price price = 5;
}}
message Drop {{
  string id = 1 [{PK}];
  int32 item = 2 [(devian.field).ref = "Item"];
  float rate = 3 [(devian.field).min = 0, (devian.field).max = 1];
}}
"""

LOADER = """
#include "DOMAIN.g.h"
#include <stdio.h>
#include <string.h>

/* Loads a folder, or prints the rows of a table's file. */
int main(int argc, char **argv) {
    DOMAIN_Tables tables;
    dv_table *each[sizeof tables / sizeof(dv_table *)];
    dv_buffer out = {0};
    dv_error error;
    bool ok = DOMAIN_Bootstrap_Init(&tables, NULL, &error);
    memcpy(each, &tables, sizeof each);
    if (argc == 2)
        ok = DOMAIN_Bootstrap_LoadDirectory(&tables, argv[1], &error);
    for (size_t i = 0; argc == 3 && i < sizeof each / sizeof *each; i++)
        if (strcmp(dv_table_get_schema(each[i])->name, argv[1]) == 0)
            ok = dv_table_load_file(each[i], argv[2], DV_LOAD_REPLACE, &error) &&
                 dv_table_save_json(each[i], &out, &error);
    fputs(!ok ? error.message : out.data ? out.data : "", stdout);
    dv_buffer_free(&out);
    DOMAIN_Bootstrap_Shutdown(&tables);
    return !ok;
}
"""


def row_stream(asset):
    """The rows of a Unity asset, as bytes."""
    data = base64.b64decode(asset.split(b"m_Script: ")[1])
    magic, version, block_size, count = struct.unpack_from("<4sBII", data)
    assert (magic, version, block_size) == (b"DVGB", 1, 1 << 20)
    stream, at = b"", 13
    for index in range(count):
        plain, packed = struct.unpack_from("<II", data, at)
        assert plain == block_size or index == count - 1
        stream += gzip.decompress(data[at + 8:at + 8 + packed])
        at += 8 + packed
    assert at == len(data)
    rows, at = [], 0
    while at < len(stream):
        size = shift = 0
        while shift == 0 or stream[at - 1] & 0x80:
            size |= (stream[at] & 0x7F) << shift
            at, shift = at + 1, shift + 7
        rows.append(stream[at:at + size])
        at += size
    return rows


class CommandTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="devian cli ")
        self.addCleanup(folder.cleanup)
        self.dir = Path(folder.name)

    def write(self, name, content):
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)

    def read(self, name):
        return (self.dir / name).read_bytes().decode()

    def proto(self, body=GAME, name="game.proto", package="game"):
        self.write(name, f'syntax = "proto3";\npackage {package};\n'
                         f'import "devian/options.proto";\n{body}')

    def csv(self, name, *rows):
        (self.dir / name).parent.mkdir(parents=True, exist_ok=True)
        with open(self.dir / name, "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)

    def workbook(self, name, sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(self.dir / name)

    def devian(self, words, status=0, program=DEVIAN, **more):
        words = shlex.split(words) if isinstance(words, str) else words
        more.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run([program, *words], cwd=self.dir, stderr=subprocess.PIPE,
                              encoding="utf-8", timeout=120, **more)
        self.assertFalse("Sanitizer" in done.stderr, done.stderr)
        self.assertIn(done.returncode, (0, 1) if status is None else (status,), done.stderr)
        return done

    def export(self, words, status=0, **more):
        return self.devian(f"export --out out {words}", status, **more)

    def assert_errors(self, done, *expected):
        """The errors are these and no others, each given as its place and texts that it holds."""
        lines = [line for line in done.stderr.splitlines() if ": error: " in line]
        found = sorted(line.split(": error: ", 1) for line in lines)
        expected = sorted(expected)
        self.assertEqual([e[0] for e in found], [e[0] for e in expected], done.stderr)
        for (_, message), (_, *texts) in zip(found, expected):
            for text in texts:
                self.assertIn(text, message)

    def rows(self, table, domain="Game"):
        return [json.loads(line)
                for line in self.read(f"out/{domain}/ndjson/{table}.json").split("\n") if line]

    def files(self, folder="out"):
        root = self.dir / folder
        return {str(path.relative_to(root)): path.read_bytes()
                for path in sorted(root.rglob("*")) if path.is_file()}

    def build_loader(self, domain, proto, *import_dirs, source=LOADER):
        """Compiles a domain's generated code into a program, and returns its path."""
        includes = [f"-I{folder}" for folder in (".", SOURCE / "proto", *import_dirs)]
        plugin = "--plugin=protoc-gen-devian=" + os.environ["DEVIAN_PLUGIN"]
        self.devian([plugin, *includes, "--devian_out=.", proto], program=os.environ["PROTOC"])
        self.write("loader.c", source.replace("DOMAIN", domain))
        library = os.environ["DEVIAN_LIBRARY"]
        needs = [{"zlib": "-lz", "libdeflate": "-ldeflate"}.get(name, f"-l{name}")
                 for name in os.environ["DEVIAN_LIBRARY_NEEDS"].split()]
        self.devian([*shlex.split(os.environ["DEVIAN_C_FLAGS"]), "-O0", "-Wall", "-Werror",
                     f"-I{SOURCE}/runtime/include", "loader.c", f"{domain}.g.c", library,
                     f"-Wl,-rpath,{Path(library).parent}", *needs, "-lm", "-pthread",
                     "-o", f"load{domain}"], program=os.environ["CC"])
        return str(self.dir / f"load{domain}")
