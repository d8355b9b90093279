#!/usr/bin/env python3
"""Checks that includes follow the layers of docs/architecture.md, and that folders stay small.

Usage: check_layers.py [ROOT]
"""
import re
import sys
from pathlib import Path
from typing import Iterator, Optional

RUNTIME = Path("runtime/src")
TOOLS = Path("generator")
PUBLIC = Path("runtime/include")
# The one private header of the runtime that the tools may include.
INTERNAL_INTERFACE = RUNTIME / "internal_api.h"
# A folder may include itself and those before it.
LAYERS = {
    RUNTIME: ["base", "text", "message", "table", "dff", "json", "pb64", "dialect", "io"],
    TOOLS: ["support", "schema", "plugin", "sheet", "import", "draft", "output", "sql", "cli"],
}
MAX_FILES_IN_FOLDER = 30
SOURCE_SUFFIXES = {".c", ".cc", ".h"}
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def layer_of(file: Path) -> Optional[tuple[Path, int]]:
    """The tree that holds the file and its layer's position, or None if it is in no layer."""
    if file.is_relative_to(PUBLIC):
        return RUNTIME, -1
    if file == INTERNAL_INTERFACE:
        return RUNTIME, len(LAYERS[RUNTIME])
    for tree, folders in LAYERS.items():
        for position, folder in enumerate(folders):
            if file.is_relative_to(tree / folder):
                return tree, position
    return None


def may_include(file: Path, header: Path) -> bool:
    user, used = layer_of(file), layer_of(header)
    if not user or not used:
        return False
    if user[0] == used[0]:
        return used[1] <= user[1]
    return user[0] == TOOLS and (header.is_relative_to(PUBLIC) or header == INTERNAL_INTERFACE)


def includes(root: Path, file: Path) -> Iterator[tuple[int, Path]]:
    """The line and the path of each of the project's own headers that the file includes."""
    for number, line in enumerate((root / file).read_text(encoding="utf-8").splitlines(), 1):
        match = INCLUDE.match(line)
        if not match:
            continue
        for folder in (file.parent, TOOLS, RUNTIME, PUBLIC):
            header = (root / folder / match[1]).resolve()
            if header.is_file() and header.is_relative_to(root):
                yield number, header.relative_to(root)
                break


def problems(root: Path) -> Iterator[str]:
    files = [path.relative_to(root) for tree in (PUBLIC, *LAYERS)
             for path in sorted((root / tree).rglob("*")) if path.is_file()]
    for folder in sorted({file.parent for file in files}):
        count = sum(file.parent == folder for file in files)
        if count > MAX_FILES_IN_FOLDER:
            yield f"{folder}: has {count} files; split a folder of more than {MAX_FILES_IN_FOLDER}"
    for file in files:
        if file.suffix not in SOURCE_SUFFIXES:
            continue
        if not layer_of(file):
            yield f"{file}: is in no layer; add its folder to LAYERS in {Path(__file__).name}"
            continue
        for number, header in includes(root, file):
            if not may_include(file, header):
                yield f"{file}:{number}: may not include {header}; see docs/architecture.md"


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.parent
    found = list(problems(root.resolve()))
    for problem in found:
        print(problem, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
