"""Files that stand for far more than they hold: each is refused or read in little memory."""
import io
import os
import random
import resource
import struct
import subprocess
import unittest
import zipfile

from sheets import SheetCase, number, pack, parts, row, workbook

HEADER = row("id", "n") + row("int", "int") + row("pk") + row()


def cap_memory():
    # A sanitizer reserves terabytes of address space, and Wine gigabytes.
    if ("-fsanitize" not in os.environ.get("DEVIAN_C_FLAGS", "")
            and os.environ.get("DEVIAN_TEST_SYSTEM") != "windows"):
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))


def with_stated_size(content, size):
    changed = bytearray(content)
    struct.pack_into("<I", changed, changed.index(b"xl/sheet.xml") - 8, size)
    struct.pack_into("<I", changed, changed.rindex(b"xl/sheet.xml") - 22, size)
    return bytes(changed)


class Limits(SheetCase):
    def dump(self, content, mode="table", **others):
        return super().dump(content, mode, preexec_fn=cap_memory, **others)

    def test_parts_past_a_gibibyte_are_not_unpacked(self):
        self.assert_refused(with_stated_size(workbook(HEADER), 3 << 30), "limit of 1073741824")

    def test_many_sheets_of_one_large_part(self):
        named = parts(HEADER)
        sheet = '<sheet name="Item" r:id="worksheet"/>'
        named["xl/workbook.xml"] = named["xl/workbook.xml"].replace(sheet, sheet * 5000)
        self.assert_refused(with_stated_size(pack(named), 1 << 29), "limit of 1073741824")
        self.assert_refused(pack(named), "limit of 4096 sheets")

    def test_a_part_larger_than_it_says(self):
        for size in (100, 2 << 20):
            self.assert_refused(with_stated_size(workbook(" " * (4 << 20)), size), "stated size")

    def test_a_tightly_packed_part_is_measured_before_any_row_is_read(self):
        rng = random.Random(1)
        runs = b"".join(rng.randbytes(3) * rng.randint(1, 120) for _ in range(3000))
        for level, filling in [(1, runs), (9, rng.randbytes(200000) + runs), (6, b"abcabc")]:
            content = io.BytesIO()
            with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=level) as book:
                for name, part in parts(HEADER).items():
                    book.writestr(name.replace("xl/sheet.xml", "xl/other.xml"),
                                  part.replace('"sheet.xml"', '"other.xml"'))
                book.writestr("xl/sheet.xml", filling + bytes(33 << 20))  # no sheet names it
            self.assertEqual(self.faults(content.getvalue()), [])
            short = with_stated_size(content.getvalue(), len(filling) + (33 << 20) - 1)
            self.assert_refused(short, "stated size")

    def test_rows_without_numbers_end_with_the_grid(self):
        self.assert_refused(workbook(HEADER + "<row/>" * (1 << 20)), "limit of 1048576 rows")

    def test_an_export_keeps_no_rows_of_a_sheet_that_swells_past_the_limit(self):
        rows = "".join(row(number(i), '<c t="s"><v>0</v></c>') for i in range(20000))
        path = self.save(workbook(HEADER.replace(">int<", ">text<") + rows,
                                  strings="<si><t>" + "a" * 100000 + "</t></si>"))
        done = subprocess.run([os.environ["DEVIAN"], "check", "--domain", "Game", path], text=True,
                              capture_output=True, preexec_fn=cap_memory)
        self.assertRegex(done.stderr, r"Item!\d+: error: .*limit of 1 GiB")

    def test_entities(self):
        for name in parts(""):
            named = parts(HEADER)
            named[name] = '<!DOCTYPE a [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>' + named[name]
            self.assert_refused(pack(named), "entities")

    def test_deep_xml(self):
        self.assert_refused(workbook(HEADER + "<a>" * 100000), "depth limit of 64")

    def test_an_endless_tag_or_comment(self):
        for start in ('<row a="', "<!--"):
            self.assert_refused(workbook(HEADER + start + "row>" * (1 << 20)), "a tag in")

    def test_a_row_past_its_limit(self):
        long = "a" * (17 << 20)
        self.assert_refused(workbook(HEADER + row(long)), "16 MiB", at="5")
        self.assert_refused(workbook("", strings=f"<si><t>{long}</t></si>"), "16 MiB")
        self.assert_refused("id\n" + long, "16 MiB", at="2")
        self.assert_refused("id\n" + "," * 20000, "16384 columns", at="2")

    def test_a_shared_string_counts_at_each_use(self):
        strings = "<si><t>" + "a" * (1 << 20) + "</t></si>"
        cell = '<c t="s"><v>0</v></c>'
        self.assert_refused(workbook(row(cell * 17), strings=strings), "16 MiB", mode="count")
        self.assert_refused(workbook(row(cell) * 2000, strings=strings), "1 GiB", mode="count")

    def test_the_far_corner(self):
        corner = '<row r="1048576"><c r="{}1048576"><v>1</v></c></row>'
        rows = HEADER + row(number(1), number(2))
        self.assertEqual(self.texts(workbook(rows + corner.format("XFD"))), [["1", "2"]])
        self.assert_refused(workbook(rows + corner.format("XFE")), "XFD1048576")
        self.assert_refused(workbook(rows + '<row r="4294967297"/>'), "XFD1048576")

    def test_huge_merged_ranges(self):
        merges = '<mergeCell ref="C1:XFD1048576"/>' * 20000 + '<mergeCell ref="B5:XFD1048576"/>'
        self.assert_refused(workbook(HEADER + row("1"), after=f"<mergeCells>{merges}</mergeCells>"),
                            "merged", at="B5")


if __name__ == "__main__":
    unittest.main()
