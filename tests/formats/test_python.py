"""Our files against Python's gzip, json and YAML, and bombs against a real cap on memory."""
import base64
import gzip
import io
import json
import os
import resource
import struct
import unittest
import zlib

import yaml

import peers


def gzip_as_specified(data):
    deflate = zlib.compressobj(9, zlib.DEFLATED, -15)
    return (b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x02\x03" + deflate.compress(data) + deflate.flush()
            + struct.pack("<II", zlib.crc32(data), len(data)))


def gzip_with_name_and_time(data):
    out = io.BytesIO()
    with gzip.GzipFile("rows.bin", "wb", 1, out, mtime=1234567) as file:
        file.write(data)
    return out.getvalue()


class Assets(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.ndjson = peers.run_tool("random", "Everything", 1500, "json")
        cls.asset = peers.run_tool("random", "Everything", 1500, "asset")
        cls.stream = peers.join_rows(peers.lines(cls.ndjson))

    def test_gzip_reads_our_blocks(self):
        blocks = peers.read_blocks("Everything", self.asset)
        self.assertGreater(len(blocks), 2)
        self.assertTrue(b"".join(blocks) == self.stream)

    def test_zlib_at_level_9_writes_the_same_file(self):
        expected = peers.write_asset("Everything", self.stream, gzip_as_specified)
        self.assertTrue(self.asset == expected)

    def test_we_read_what_gzip_writes(self):
        for compress in gzip_with_name_and_time, lambda data: gzip.compress(data, 0):
            asset = peers.write_asset("Everything", self.stream, compress)
            self.assertTrue(peers.convert("Everything", asset, "json") == self.ndjson)

    def test_we_read_our_rows_as_json_respells_them(self):
        rows = peers.lines(self.ndjson)[:200]
        respelled = "\r\n".join(json.dumps(json.loads(row), sort_keys=True) for row in rows)
        self.assertEqual(peers.lines(peers.convert("Everything", respelled.encode(), "json")), rows)

    def test_we_read_every_style_that_a_yaml_library_writes(self):
        ndjson = peers.run_tool("random", "Item", 20, "json")
        script = base64.encodebytes(peers.join_rows(peers.lines(ndjson))).decode()
        for style in None, "'", '"', "|", ">":
            for text in script, script.replace("\n", " ").strip(), script.replace("\n", ""):
                with self.subTest(style=style, text=text):
                    node = yaml.compose("TextAsset:\n  m_Name: Item\n  m_Script: x\n")
                    scalar = node.value[0][1].value[1][1]
                    scalar.value, scalar.style = text, style
                    asset = yaml.serialize(node, version=(1, 1), width=50).encode()
                    self.assertEqual(peers.convert("Item", asset, "json"), ndjson)


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))


@unittest.skipIf("sanitize" in os.environ.get("DEVIAN_C_FLAGS", ""), "sanitizers map terabytes")
class Bombs(unittest.TestCase):
    def test_each_names_its_limit_within_400_mib(self):
        zeros = (peers.BLOCK, gzip.compress(bytes(peers.BLOCK)))
        huge_row = (peers.BLOCK, gzip.compress(peers.varint(900 << 20).ljust(peers.BLOCK, b"\0")))
        for blocks, limit in [([zeros] * 4000, "max_table_bytes"),
                              ([zeros] * 1000, "max_table_bytes"),
                              ([huge_row] + [zeros] * 900, "max_row_bytes")]:
            text = base64.b64encode(peers.container(blocks))
            with self.assertRaisesRegex(AssertionError, f"exit status 1: .*{limit}"):
                peers.convert("Item", text, "json", preexec_fn=cap_memory)


if __name__ == "__main__":
    unittest.main()
