"""The programs under test write what this build's own do: on another system, with another protobuf,
or under another protoc. See tests/support/run_script.py."""
import os
import shutil
import unittest
from pathlib import Path

from harness import DEVIAN, SOURCE, CommandTest

OURS = Path(os.environ["DEVIAN_BUILD_DIR"]) / "bin"
PROGRAMS = os.environ.get("DEVIAN_TEST_PROGRAMS")
BUF = PROGRAMS and shutil.which("buf", path=PROGRAMS)
SCHEMAS = ["examples/dungeon", "tests/plugin/schemas", "tests/support", "tests/dialect",
           "tests/table", "tests/frozen", "tests/fuzz"]


@unittest.skipUnless(PROGRAMS, "there are no other programs to compare")
class SameBytes(CommandTest):
    def assert_same(self, left, right):
        left, right = self.files(left), self.files(right)
        self.assertTrue(left)
        self.assertEqual(list(left), list(right))
        self.assertEqual([name for name in left if left[name] != right[name]], [])

    def test_exports(self):
        example = SOURCE / "examples/dungeon"
        for number, flags in enumerate([[], ["--compat"]]):
            for out, program in [(f"ours{number}", OURS / "devian"), (f"theirs{number}", DEVIAN)]:
                self.devian(["export", *flags, "--proto", example / "game.proto", "--out", out,
                             example / "sheets"], program=program)
            self.assert_same(f"ours{number}", f"theirs{number}")

    def test_numbers_and_times(self):
        reals = [f"{digits}e{power}" for digits in ("1", "9.999999999999999", "1.2345678901234567")
                 for power in range(-37, 38)]
        self.workbook("Book.xlsx", {"T": [
            ["id", "a", "b", "c"], ["long", "double", "float", "timestamp"], ["pk"], [],
            *([f"{2 ** 63 - 1 - i}", float(real), real, f"{1900 + i}-02-28 23:59:59.5"]
              for i, real in enumerate(reals))]})
        for out, program in [("ours", OURS / "devian"), ("theirs", DEVIAN)]:
            self.devian(f"export --domain Game --timezone +09:00 --out {out} Book.xlsx",
                        program=program)
            self.devian(f"schema --domain Game -o {out}/game.proto Book.xlsx", program=program)
        self.assert_same("ours", "theirs")

    def generate(self, folder, out, protoc, plugin):
        (self.dir / out).mkdir(parents=True)
        names = sorted(path.name for path in (SOURCE / folder).glob("*.proto"))
        self.devian([f"-I{SOURCE / folder}", f"-I{SOURCE}/proto", f"--devian_out={out}",
                     f"--plugin=protoc-gen-devian={plugin}", *names], program=protoc)

    def test_generated_code(self):
        for folder in SCHEMAS:
            self.generate(folder, f"ours/{folder}", "protoc", OURS / "protoc-gen-devian")
            self.generate(folder, f"theirs/{folder}", os.environ["PROTOC"],
                          os.environ["DEVIAN_PLUGIN"])
        self.assert_same("ours", "theirs")

    @unittest.skipUnless(BUF, "needs buf")
    def test_code_from_buf(self):
        for folder in SCHEMAS:
            self.generate(folder, f"ours/{folder}", "protoc", OURS / "protoc-gen-devian")
            module = self.dir / "modules" / folder
            shutil.copytree(SOURCE / "proto", module)
            for path in (SOURCE / folder).glob("*.proto"):
                shutil.copy(path, module)
            self.write("buf.gen.yaml", f"version: v2\nplugins:\n"
                                       f"  - local: {os.environ['DEVIAN_PLUGIN']}\n"
                                       f"    out: theirs/{folder}\n    strategy: all\n")
            self.devian(["generate", module], program=BUF)
        self.assert_same("ours", "theirs")


if __name__ == "__main__":
    unittest.main()
