"""Numbers and strings against Node's JSON.stringify, also where the decimal point is a comma."""
import base64
import os
import pathlib
import subprocess
import tempfile
import unittest

import peers

DROP_RATE = b"\x29"  # the tag of Item.drop_rate


def node(*arguments, **options):
    return subprocess.run(["node", *arguments], check=True, capture_output=True, **options).stdout


class Doubles(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        printed = peers.lines(node(pathlib.Path(__file__).with_name("doubles.js")))
        # -0 prints as 0, so it cannot come back.
        cases = [line.split() for line in printed if not line.startswith(b"0000000000000080")]
        cls.wire = [b"\x08" + peers.varint(key) + DROP_RATE + bytes.fromhex(bits.decode())
                    for key, (bits, _) in enumerate(cases)]
        cls.json = [b'{"id":%d,"drop_rate":%s}' % (key, text)
                    for key, (_, text) in enumerate(cases)]

    def assert_same_rows(self, found, expected):
        self.assertEqual(len(found), len(expected))
        for pair in zip(found, expected):
            self.assertEqual(*pair)

    def assert_both_ways(self, environment):
        stream = base64.b64encode(peers.join_rows(self.wire))
        printed = peers.convert("Item", stream, "json", env=environment)
        self.assert_same_rows(peers.lines(printed), self.json)
        parsed = peers.convert("Item", printed, "base64", env=environment)
        self.assert_same_rows(peers.split_rows(base64.b64decode(parsed)), self.wire)

    def test_doubles_print_as_node_prints_them_and_read_back(self):
        self.assert_both_ways({**os.environ, "LC_ALL": "C"})

    def test_a_decimal_comma_changes_nothing(self):
        with tempfile.TemporaryDirectory(dir=os.environ["DEVIAN_BUILD_DIR"]) as folder:
            subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", f"{folder}/de_DE"],
                           check=True)
            # glibc leaks its copy of LOCPATH.
            german = {**os.environ, "LOCPATH": folder, "LC_ALL": "de_DE",
                      "LSAN_OPTIONS": "detect_leaks=0"}
            self.assertEqual(peers.run_tool("half", env=german), b"0,5")
            self.assert_both_ways(german)

            # Spaces, escapes and floats, which take other paths through the reader.
            rows = peers.run_tool("random", "Everything", 100, "json")
            respelled = rows.replace(b'{"id":', b' { "\\u0069d" : ')
            self.assertEqual(peers.convert("Everything", respelled, "json", env=german), rows)


class Strings(unittest.TestCase):
    def test_node_writes_our_rows_again_to_the_byte(self):
        rewrite = """for (const line of require("fs").readFileSync(0, "utf8").split("\\n"))
            if (line) console.log(JSON.stringify(JSON.parse(line)))"""
        every_character = "".join(f"\\u{code:04x}" for code in range(1, 0x2100))
        rows = peers.run_tool("random", "Item", 500, "json")
        rows += peers.convert("Line", f'{{"text":"{every_character}"}}'.encode(), "json")
        self.assertEqual(node("-e", rewrite, input=rows), rows)


if __name__ == "__main__":
    unittest.main()
