"""A game links only what it uses, and the build's switches leave out the dialects and DFF."""
from workspace import C_FLAGS, PLUGIN, SOURCE, Workspace

DIALECT_CALLS = ("dialect load", "dialect save", "dialect object", "dialect message")
DFF_CALLS = ("dff load", "dff parse")
COMPRESSION = r"inflate|deflate|crc32|zlib"


class SmallGame(Workspace):
    def build_game(self, prefix, **variables):
        self.configure("small_game", CMAKE_PREFIX_PATH=prefix, DEVIAN_PLUGIN=PLUGIN, **variables)
        self.build()
        self.assertEqual(self.call(self.build_dir / "json_only"), "Sword\n")

    def imports(self, program):
        return self.call("nm", "-D", "--undefined-only", self.build_dir / program)

    def answers(self):
        lines = self.call(self.build_dir / "optional_parts").splitlines()
        return dict(line.split(": ", 1) for line in lines)

    def assert_reading_a_table_needs_no_library(self):
        lookup, = self.build_dir.rglob("lookup.c.o")
        needed = self.call("nm", "--undefined-only", "--format=just-symbols", lookup).split()
        self.assertIn("strcmp", needed)
        self.assertEqual([name for name in needed if not name.startswith(("str", "mem", "_"))], [])

    def test_json_needs_no_compression_library(self):
        self.build_game(self.install(), CMAKE_C_FLAGS=C_FLAGS)
        self.assertIn("json_loadb", self.imports("json_only"))
        self.assertNotRegex(self.imports("json_only"), COMPRESSION)
        self.assertNotRegex(self.imports("optional_parts"), COMPRESSION)
        self.assertEqual(self.answers(), dict.fromkeys(DIALECT_CALLS + DFF_CALLS, "ok"))

    def test_switches(self):
        self.configure(SOURCE, folder="runtime", DEVIAN_BUILD_GENERATOR="OFF",
                       CMAKE_BUILD_TYPE="MinSizeRel", DEVIAN_WERROR="ON",
                       DEVIAN_WITH_DIALECTS="OFF", DEVIAN_WITH_DFF="OFF")
        self.build()
        self.assert_reading_a_table_needs_no_library()
        self.build_game(self.install(self.build_dir), CMAKE_BUILD_TYPE="MinSizeRel")
        self.assertLessEqual((self.build_dir / "json_only").stat().st_size, 128 * 1024)
        answers = self.answers()
        for call in DIALECT_CALLS:
            self.assertRegex(answers[call], "leaves out the dialects.*-DDEVIAN_WITH_DIALECTS=ON")
        for call in DFF_CALLS:
            self.assertRegex(answers[call], "leaves out DFF.*-DDEVIAN_WITH_DFF=ON")
