"""Runs protoc with the plugin, and compilers on its output, in a folder of the test's own."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["DEVIAN_SOURCE_DIR"])
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror"]
INCLUDES = ["-I.", f"-I{SOURCE}/runtime/include"]
C_COMPILERS = [name for name in ("gcc", "clang") if shutil.which(name)] or [os.environ["CC"]]
CXX_COMPILERS = [name for name in ("g++", "clang++") if shutil.which(name)] or [os.environ["CXX"]]
KEY = "int32 id = 1 [(devian.field).pk = true];"


def proto(body, package="game", syntax="proto3", imports=()):
    """A file whose body starts on line 2."""
    head = f'syntax = "{syntax}";' + (f" package {package};" if package else "")
    head += "".join(f' import "{name}";' for name in ("devian/options.proto", *imports))
    return f"{head}\n{body}\n"


class PluginCase(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_here(self, *command):
        return subprocess.run([str(word) for word in command], cwd=self.folder, check=False,
                              capture_output=True, encoding="utf-8", errors="replace")

    def succeed(self, *command):
        result = self.run_here(*command)
        self.assertEqual(result.returncode, 0, result.stderr[:4000])
        return result

    def write(self, files):
        for name, text in files.items():
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8", errors="surrogateescape")

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def protoc_release(self):
        """21 for 3.21.12, and 36 for 36.2."""
        version = self.succeed(os.environ["PROTOC"], "--version").stdout
        return int(re.search(r" (?:3\.)?(\d+)", version)[1])

    def outputs(self):
        return sorted(path.name for path in self.folder.glob("*.g.[ch]"))

    def protoc(self, *arguments, option=""):
        return self.run_here(os.environ["PROTOC"], "-I.", f"-I{SOURCE}/proto",
                             f"--plugin=protoc-gen-devian={os.environ['DEVIAN_PLUGIN']}",
                             f"--devian_out={option}:." if option else "--devian_out=.", *arguments)

    def generate(self, files, *arguments, option=""):
        """Writes `files` and generates from `arguments`, or from all of them."""
        self.write(files)
        result = self.protoc(*(arguments or files), option=option)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result

    def compile_cleanly(self, domains, use=""):
        """Compiles the sources as C99, and the headers and `use` also as C++ after libc's."""
        self.write({
            "all.c": "".join(f'#include "{name}.g.c"\n' for name in domains) + use,
            "all.cc": "".join(f"#include <{name}.h>\n" for name in ("errno", "stdio", "stdlib"))
            + "".join(f'#include "{name}.g.h"\n' for name in domains) + use})
        for compiler in C_COMPILERS:
            self.succeed(compiler, "-std=c99", *STRICT, "-Wcast-qual", *INCLUDES, "-fsyntax-only",
                         "all.c")
        for compiler in CXX_COMPILERS:
            self.succeed(compiler, "-std=gnu++20", *STRICT, "-Wcast-qual", "-Wold-style-cast",
                         *INCLUDES, "-fsyntax-only", "all.cc")
