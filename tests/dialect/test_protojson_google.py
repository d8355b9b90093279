"""ProtoJSON against Google's own library, in both directions."""
import base64
import json
import math
import struct
import unittest

from google.protobuf import json_format

import harness
import peers
from test_google import compile_schemas, encode

ROWS = 200


def as_floats(value):
    """Makes digits that differ only past a float's precision compare as equal."""
    if isinstance(value, dict):
        return [(key, as_floats(value[key])) for key in sorted(value)]
    if isinstance(value, list):
        return [as_floats(item) for item in value]
    is_number = isinstance(value, (int, float)) and not isinstance(value, bool)
    return struct.pack("f", value) if is_number and abs(value) < 3.4028236e38 else value


class ProtoJson(harness.CommandTest):
    @classmethod
    def setUpClass(cls):
        cls.kinds = compile_schemas()

    def convert(self, table, text, source, to):
        self.write("rows", text)
        folder = harness.SOURCE / "tests/support"
        return self.devian(["convert", "--proto", str(folder / "sample.proto"), "--proto",
                            str(folder / "legacy.proto"), "--table", table, "--from", source,
                            "--to", to, "rows"]).stdout

    def decode(self, table, text):
        rows = peers.split_rows(base64.b64decode(text))
        return [self.kinds[table].FromString(row) for row in rows]

    def random_messages(self, table):
        messages = self.decode(table, peers.run_tool("random", table, ROWS, "base64"))
        self.assertEqual(len(messages), ROWS)
        return messages

    def our_lines(self, table, messages):
        text = encode(message.SerializeToString() for message in messages)
        return self.convert(table, text, "base64", "protojson").split("\n")[:-1]

    def assert_same(self, found, expected):
        for pair in zip(found, expected, strict=True):
            self.assertEqual(*(each.SerializeToString(deterministic=True) for each in pair))

    def assert_google_reads(self, table, messages):
        lines = self.our_lines(table, messages)
        self.assert_same([json_format.Parse(line, self.kinds[table]()) for line in lines], messages)

    def assert_we_read(self, table, messages, **how):
        text = "".join(json_format.MessageToJson(message, indent=None, **how) + "\n"
                       for message in messages)
        self.assert_same(self.decode(table, self.convert(table, text, "protojson", "base64")),
                         messages)

    def test_google_reads_what_we_write(self):
        for table in self.kinds:
            self.assert_google_reads(table, self.random_messages(table))

    def test_we_write_the_keys_and_spellings_that_google_writes(self):
        for table in self.kinds:
            messages = self.random_messages(table)
            for line, message in zip(self.our_lines(table, messages), messages, strict=True):
                ours, theirs = json.loads(line), json_format.MessageToDict(message)
                self.assertEqual(list(ours), list(theirs))
                self.assertEqual(as_floats(ours), as_floats(theirs))

    def test_we_read_what_google_writes(self):
        for table in self.kinds:
            messages = self.random_messages(table)
            self.assert_we_read(table, messages)
            self.assert_we_read(table, messages, preserving_proto_field_name=True,
                                use_integers_for_enums=True)

    def test_values_that_only_protojson_can_hold(self):
        largest, = struct.unpack("<f", b"\xff\xff\x7f\x7f")
        rounds_twice, = struct.unpack("<f", b"\xfd\x43\xae\x15")
        reals = [math.inf, -math.inf, math.nan, -0.0, largest, -largest]
        kind = self.kinds["Everything"]
        message = kind(id=1, list_double=reals, list_float=reals, one_enum=55, one_double=-0.0)
        self.assert_we_read("Everything", [message])
        message.list_float.append(rounds_twice)
        self.assert_google_reads("Everything", [message])


if __name__ == "__main__":
    unittest.main()
