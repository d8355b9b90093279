"""docs/getting-started.md, followed as printed with an install of this build."""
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


if __name__ == "__main__":
    unittest.main()
