"""Running the tool of tool.h, and Devian's binary formats in Python's standard library alone."""
import base64
import gzip
import os
import struct
import subprocess
import tempfile

BLOCK = 1 << 20
ASSET_HEAD = """%YAML 1.1
%TAG !u! tag:unity3d.com,2011:
--- !u!49 &4900000
TextAsset:
  m_ObjectHideFlags: 0
  m_CorrespondingSourceObject: {{fileID: 0}}
  m_PrefabInstance: {{fileID: 0}}
  m_PrefabAsset: {{fileID: 0}}
  m_Name: {}
  m_Script: """


def run_tool(*arguments, **options):
    command = [os.environ["TOOL"], *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, check=False, **options)
    if result.returncode != 0:
        raise AssertionError(f"exit status {result.returncode}: {result.stderr.decode()}")
    return result.stdout


def convert(table, content, to, **options):
    with tempfile.NamedTemporaryFile() as file:
        file.write(content)
        file.flush()
        return run_tool("load", table, file.name, to, **options)


def varint(value):
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + varint(value >> 7)


def join_rows(rows):
    return b"".join(varint(len(row)) + row for row in rows)


def split_rows(stream):
    rows, at = [], 0
    while at < len(stream):
        size = shift = 0
        while shift == 0 or stream[at - 1] & 0x80:
            size |= (stream[at] & 0x7F) << shift
            shift += 7
            at += 1
        assert at + size <= len(stream)
        rows.append(stream[at:at + size])
        at += size
    return rows


def container(blocks):
    """Of pairs of a plain length and a gzip member."""
    head = struct.pack("<4sBII", b"DVGB", 1, BLOCK, len(blocks))
    return head + b"".join(struct.pack("<II", size, len(data)) + data for size, data in blocks)


def write_asset(name, stream, compress):
    parts = [stream[at:at + BLOCK] for at in range(0, len(stream), BLOCK)]
    data = container([(len(part), compress(part)) for part in parts])
    return ASSET_HEAD.format(name).encode() + base64.b64encode(data) + b"\n"


def read_blocks(name, asset):
    head = ASSET_HEAD.format(name).encode()
    assert asset.startswith(head) and asset.endswith(b"\n")
    data = base64.b64decode(asset[len(head):-1], validate=True)
    *header, count = struct.unpack_from("<4sBII", data)
    assert header == [b"DVGB", 1, BLOCK]
    blocks, at = [], 13
    for _ in range(count):
        plain_size, size = struct.unpack_from("<II", data, at)
        blocks.append(gzip.decompress(data[at + 8:at + 8 + size]))
        assert len(blocks[-1]) == plain_size
        at += 8 + size
    assert at == len(data) and all(len(block) == BLOCK for block in blocks[:-1])
    return blocks


def read_asset(name, asset):
    return split_rows(b"".join(read_blocks(name, asset)))


def lines(ndjson):
    return ndjson.split(b"\n")[:-1]
