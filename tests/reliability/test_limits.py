"""Small files that stand for huge ones are refused within a second, in 400 MiB."""
import base64
import gzip
import io
import struct
import unittest
import zipfile
import zlib

from capped import MIB, CappedCase
from peers import BLOCK, container, join_rows, varint
from sheets import number, pack, parts, row, workbook

DEEP = 100000


def block(start=b"", filling=b"\0"):
    return BLOCK, gzip.compress((start + filling * BLOCK)[:BLOCK])


class Containers(CappedCase):
    def refuse(self, words, binary, table="Line"):
        path = self.file(b"TextAsset:\n  m_Script: " + base64.b64encode(binary) + b"\n", ".asset")
        self.assert_refused(words, table, path)
        self.assert_refused(words, table, "threads", path)

    def test_a_lying_block_count(self):
        sound = container([block()])
        for count in 2, 1 << 20, (1 << 32) - 1:
            self.refuse("block count", sound[:9] + struct.pack("<I", count) + sound[13:])

    def test_lying_lengths(self):
        member = block()[1]
        self.refuse("uncompressed length", container([((1 << 32) - 1, member)]))
        self.refuse("uncompressed length", container([(10, gzip.compress(bytes(64 * MIB), 1))]))
        self.refuse("gzip length", container([(BLOCK, member)])[:17] + b"\xff" * 4 + member)
        self.refuse("damaged", container([(BLOCK, b"junk" * 300)] * 1000))
        self.refuse("max_row_bytes", varint((1 << 32) - 1))

    def test_megabytes_that_inflate_to_gigabytes(self):
        self.refuse("max_table_bytes", container([block()] * 4000))

    def test_a_gigabyte_of_empty_rows(self):
        self.refuse("max_table_bytes", container([block()] * 1000))
        self.refuse("max_table_bytes", container([block(filling=b"\3{ }")] * 1000))

    def test_one_row_of_a_gigabyte(self):
        self.refuse("max_row_bytes", container([block(varint(900 * MIB))] + [block()] * 900))


class Sizes(CappedCase):
    def test_a_long_row(self):
        long = "a" * 17 * MIB
        self.assert_refused("max_row_bytes", "Line", self.file(f'{{"text":"{long}"}}\n'))
        self.assert_refused("max_row_bytes", "Line", self.file(f"text\n{long}\n", ".csv"))

    def test_a_file_of_gigabytes_is_not_read(self):
        for ending in ".json", ".asset", ".csv", ".xlsx":
            path = self.file("", ending)
            with path.open("wb") as sparse:
                sparse.truncate(4096 * MIB)
            self.assert_refused("max_table_bytes", "Line", path)

    def faulty_list(self, key, value, count):
        """Within the row limit. The fault at its end gives it to jansson, which builds a tree."""
        values = f"{value}," * count
        return self.file(f'{{"id":1,"{key}":[{values}true]}}\n')

    def test_a_row_whose_tree_would_pass_the_table_limit(self):
        path = self.faulty_list("list_message", "{}", 3000000)
        self.assert_refused("max_table_bytes", "Everything", path)

    def test_memory_that_runs_out_within_the_limits_is_an_error(self):
        self.assertIn("out of memory",
                      self.load(10, "Everything", self.faulty_list("list_int32", "1", 7000000)))


class Nesting(CappedCase):
    def test_json(self):
        for dialect in [], ["baboon"], ["hyve"]:
            for text in '{"next":' * DEEP, "[" * DEEP, '{"children":[' * DEEP:
                self.assert_refused("max_depth", "Everything", "unknown", *dialect,
                                    self.file(f'{{"id":1,"tree":{text}\n'))

    def test_protobuf(self):
        size, heads = 0, []
        for _ in range(DEEP):
            heads.append(b"\x12" + varint(size))
            size += len(heads[-1])
        tree = b"\xf2\x04" + varint(size) + b"".join(reversed(heads))
        self.assert_refused("max_depth", "Everything",
                            self.file(base64.b64encode(join_rows([tree])), ".txt"))

    def test_dff(self):
        for text in "next." * DEEP + "value=1", "children=[" * DEEP + "]" * DEEP:
            self.assert_refused("max_depth", "Everything", "dff",
                                self.file(f'{{"id":1,"tree":"{text}"}}\n'))
            self.assert_refused("max_depth", "Everything",
                                self.file(f"id,tree\n1,{text}\n", ".csv"))

    def test_xml(self):
        self.assert_refused("depth limit", "Item",
                            self.file(workbook(row("id") + "<a>" * DEEP), ".xlsx"))


def with_inflating_sheet(head, filling, mebibytes, stated_size=None):
    """A workbook whose sheet is `head` and then `filling`, compressed once and repeated."""
    def piece(text):
        packer = zlib.compressobj(wbits=-15)
        return packer.compress(text.encode()) + packer.flush(zlib.Z_FULL_FLUSH)

    plain = filling * (MIB // len(filling))
    size = len(head) + len(plain) * mebibytes
    named = parts("")
    named["xl/sheet.xml"] = piece(head) + piece(plain) * mebibytes + b"\3\0"
    stored = io.BytesIO()
    with zipfile.ZipFile(stored, "w") as archive:
        for name, part in named.items():
            archive.writestr(name, part)
    content = bytearray(stored.getvalue())
    for method in content.index(b"xl/sheet.xml") - 22, content.rindex(b"xl/sheet.xml") - 36:
        struct.pack_into("<H", content, method, 8)
        struct.pack_into("<I", content, method + 14, stated_size or size)
    return bytes(content)


class Workbooks(CappedCase):
    HEAD = "<worksheet><sheetData>" + row("id")

    def refuse(self, words, content):
        path = self.file(content, ".xlsx")
        self.assert_refused(words, "Item", path)
        self.assert_refused(words, "Item", "threads", path)

    def test_megabytes_that_inflate_to_gigabytes(self):
        self.refuse("max_table_bytes", with_inflating_sheet(self.HEAD, " ", 3000))
        self.refuse("stated size", with_inflating_sheet(self.HEAD, " ", 3000, stated_size=2 * MIB))

    def test_one_cell_or_tag_of_a_gigabyte(self):
        self.refuse("max_row_bytes", with_inflating_sheet(self.HEAD + "<row><c><v>", "1", 900))
        self.refuse("limit", with_inflating_sheet(self.HEAD + '<row a="', "1", 900))

    def test_a_gigabyte_of_rows_or_cells(self):
        self.refuse("limit of 1048576 rows", with_inflating_sheet(self.HEAD, "<row/>", 900))
        self.refuse("XFD1048576", with_inflating_sheet(self.HEAD + "<row>", "<c/>", 900))

    def test_entities(self):
        laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
        named = parts(row("id") + '<row><c t="str"><v>&e10;</v></c></row>')
        named["xl/sheet.xml"] = f'<!DOCTYPE a [<!ENTITY e0 "1">{laughs}]>' + named["xl/sheet.xml"]
        self.refuse("entities", pack(named))

    def test_a_cell_in_the_far_corner_costs_nothing(self):
        corner = '<row r="1048576"><c r="{}1048576"><v>2</v></c></row>'
        for column, count in ("XFD", 1), ("A", 2):
            content = workbook(row("id") + row(number(1)) + corner.format(column))
            self.assert_loads(count, "Item", self.file(content, ".xlsx"), seconds=1)


if __name__ == "__main__":
    unittest.main()
