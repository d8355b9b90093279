"""Protobuf rows against Google's own library, in both directions."""
import base64
import importlib
import json
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

from google.protobuf import json_format

import peers

SOURCE = pathlib.Path(os.environ["DEVIAN_SOURCE_DIR"])
ROWS = 200


def compile_schemas():
    with tempfile.TemporaryDirectory() as folder:
        protoc = os.environ.get("OWN_PROTOC", os.environ["PROTOC"])  # as old as Python's library
        subprocess.run([protoc, f"-I{SOURCE}/proto", f"-I{SOURCE}/tests/support",
                        f"--python_out={folder}", "sample.proto", "legacy.proto",
                        "devian/options.proto", "devian/variant.proto"], check=True)
        sys.path.insert(0, folder)
        return {"Everything": importlib.import_module("sample_pb2").Everything,
                "Legacy": importlib.import_module("legacy_pb2").Legacy}


def from_json(kind, row):
    """Google reads our JSON, once a renamed enum value has its declared name."""
    row = row.replace(b'"MYTHIC"', b'"RARITY_MYTHIC"')
    return json_format.ParseDict(json.loads(row), kind())


def encode(rows):
    return base64.b64encode(peers.join_rows(rows))


class Protobuf(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.kinds = compile_schemas()

    def messages(self, table, ndjson):
        return [from_json(self.kinds[table], row) for row in peers.lines(ndjson)]

    def assert_same_messages(self, found, expected):
        self.assertEqual(len(found), len(expected))
        for pair in zip(found, expected):
            self.assertEqual(*pair)

    def test_google_reads_what_we_write(self):
        for table, kind in self.kinds.items():
            expected = self.messages(table, peers.run_tool("random", table, ROWS, "json"))
            self.assertEqual(len(expected), ROWS)
            text = peers.run_tool("random", table, ROWS, "base64")
            rows = peers.split_rows(base64.b64decode(text, validate=True))
            self.assert_same_messages([kind.FromString(row) for row in rows], expected)

    def test_we_read_what_google_writes(self):
        for table in self.kinds:
            expected = self.messages(table, peers.run_tool("random", table, ROWS, "json"))
            text = encode(message.SerializeToString() for message in expected)
            found = self.messages(table, peers.convert(table, text, "json"))
            self.assert_same_messages(found, expected)

    def test_we_merge_a_repeated_message_as_google_does(self):
        kind = self.kinds["Everything"]
        ndjson = peers.run_tool("random", "Everything", ROWS, "json")
        rows = [message.SerializeToString() * 2 for message in self.messages("Everything", ndjson)]
        found = self.messages("Everything", peers.convert("Everything", encode(rows), "json"))
        # Google's == still sees the map entries that later ones have replaced.
        as_dict = json_format.MessageToDict
        self.assert_same_messages([as_dict(message) for message in found],
                                  [as_dict(kind.FromString(row)) for row in rows])


if __name__ == "__main__":
    unittest.main()
