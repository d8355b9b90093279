"""docs/getting-started.md and the README, followed as printed with an install of this build."""
import os
import re
import unittest
from pathlib import Path

from workspace import C_FLAGS, CMAKE, SOURCE, Workspace

# A block, and the file that the line above it names, if it does.
BLOCK = re.compile(r"(?:^`([^`\n]+)`:\n\n)?^```(\w+)\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ (.*)\n((?:[^$].*\n)*)", re.M)


class GettingStarted(Workspace):
    def test_the_page(self):
        path = os.pathsep.join([str(self.install() / "bin"), str(Path(CMAKE).parent),
                                self.env["PATH"]])
        folder = self.root / "my game"
        commands = []
        for name, language, text in BLOCK.findall((SOURCE / "docs/getting-started.md").read_text()):
            if name:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_text(text)
            elif language == "proto":
                self.assertIn(text, (folder / "game.proto").read_text())
            else:
                self.assertEqual(language, "console")
                for command, shown in COMMAND.findall(text):
                    printed = self.call("sh", "-c", command, cwd=folder, fails="error" in shown,
                                        PATH=path, CFLAGS=C_FLAGS)
                    if not command.startswith("cmake"):
                        self.assertEqual(printed, shown)
                    commands.append(command)
        self.assertEqual(commands.index("build/game"), 4)

    def test_the_readme(self):
        folder = self.root / "readme"
        folder.mkdir()
        blocks = {}
        for name, language, text in BLOCK.findall((SOURCE / "README.md").read_text()):
            blocks[language] = text
            if name:
                (folder / name).write_text(text)
        (folder / "main.c").write_text(
            '#include "Game.g.h"\n#include <stdio.h>\nint main(void) {\n' + blocks["c"] + "}\n")
        (folder / "CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.21)\nproject(game C)\n"
            "add_executable(my_game main.c)\n" + blocks["cmake"])
        build = folder / "build"
        self.call(CMAKE, "-S", folder, "-B", build, f"-DCMAKE_PREFIX_PATH={self.install()}",
                  CFLAGS=C_FLAGS)
        self.call(CMAKE, "--build", build)
        self.assertEqual(self.call(build / "my_game", cwd=build), "Rusty Sword\n")
        (folder / "Item.csv").write_text(blocks["csv"].replace(",1002", ",1020"))
        self.assertIn(blocks["text"], self.call(CMAKE, "--build", build, fails=True))


if __name__ == "__main__":
    unittest.main()
