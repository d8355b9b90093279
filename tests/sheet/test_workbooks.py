"""Workbooks as programs store them, read to cells."""
import os
import random
import re
import unittest
from xml.etree import ElementTree

from sheets import FILES, MAIN, RELATIONS, SheetCase, number, pack, parts, row, workbook


class Strings(SheetCase):
    def test_shared_inline_and_rich_strings_without_phonetic_runs(self):
        rich = ('<r><rPr><b/></rPr><t>勇</t></r>\n<r><t xml:space="preserve"> 者</t></r>'
                '<rPh sb="0" eb="1"><t>ユウ</t></rPh><phoneticPr fontId="1"/>')
        cells = "".join(f'<c t="s"><v>{i}</v></c>' for i in (2, 1, 0, 3))
        content = workbook(row(cells, f'<c t="inlineStr"><is>{rich}</is></c>'),
                           strings=f"<si><t>a&amp;b</t></si><si/><si>{rich}</si>"
                                   "<si><t><![CDATA[<c>]]></t></si>")
        self.assertEqual(self.texts(content), [["勇 者", "a&b", "<c>", "勇 者"]])

    def test_escapes(self):
        cases = {"a_x000D_\nb": "a\r\nb", "_x005F_x000D_": "_x000D_", "_xD83D__xde00_": "😀",
                 "_xD83D_": "_xD83D_", "max_x12_ _x00G0_": "max_x12_ _x00G0_"}
        self.assertEqual(self.texts(workbook(row(*cases))), [list(cases.values())])

    def test_formulas_give_their_cached_values(self):
        content = workbook(row(
            "<c><f>1+1</f><v>2</v></c>", '<c t="str"><f>A</f><v>x_x000A_</v></c>',
            '<c t="str"><f>""</f><v></v></c>', '<c t="b"><f t="shared" si="0"/><v>1</v></c>',
            '<c t="e"><f>Z</f><v>#REF!</v></c>', "<c><f>B1</f><v/></c>", '<c t="str"><f>B</f></c>'))
        self.assertEqual([(cell[1], cell[3]) for cell in self.rows(content)[0]],
                         [("number", "2"), ("text", "x\n"), ("bool", "true"), ("error", "#REF!"),
                          ("uncomputed", "=B1"), ("uncomputed", "=B")])


class Numbers(SheetCase):
    def shown(self, cases, **others):
        cells = [number(value, i + 1) for i, (value, _) in enumerate(cases)]
        content = workbook(row(*cells), formats=[code for _, code in cases], **others)
        # The flags that only give warnings are tested through the command.
        return [(kind, flags & 7, text) for _, kind, flags, text in self.rows(content)[0]]

    def test_numbers_keep_the_digits_that_the_sheet_shows(self):
        cases = {"1E+3": "1000", "0.30000000000000004": "0.3", "5.0000000000000003E-2": "0.05",
                 "2.9999999999999996": "3", "1.50": "1.5", "-0": "0", "007": "7", " 12 ": "12",
                 "0.33333333333333331": "0.333333333333333", "0.00000001": "1e-8",
                 "-1234.5678901234567": "-1234.56789012346", "1e21": "1e+21",
                 "9007199254740991": "9007199254740991", "9007199254740992": "9007199254740992",
                 "1.7976931348623157E+308": "1.7976931348623157e+308"}
        self.assertEqual(self.texts(workbook(row(*map(number, cases)))), [list(cases.values())])

    def test_formats_that_make_a_date(self):
        codes = [14, 22, 31, 57, "yyyy\\-mm\\-dd", "[$-412]YYYY\"년\" M\"월\"", "mmm", "d/m h:mm;@",
                 "ggge", "[$-411]ggge\"年\"", "aaa", "(aaaa)", "bbbb", "[$-404]e"]
        self.assertEqual(self.shown([("46082.5", code) for code in codes]),
                         [("date", 0, "2026-03-01 12:00:00")] * len(codes))

    def test_formats_that_make_a_time(self):
        codes = [20, 21, 45, 46, "[h]:mm", "[SS]", "mm:ss.000", "h:mm AM/PM"]
        self.assertEqual(self.shown([("1.5", code) for code in codes]),
                         [("time", 0, "36:00:00")] * len(codes))

    def test_formats_that_leave_a_number(self):
        codes = [0, 2, 9, 11, 49, "General", "Standard", "G/標準", "Geral", "BOOLEAN", '0" days"',
                 "0.0\\s", "[Red]0.0_d", "0.00E+00"]
        self.assertEqual(self.shown([("1500", code) for code in codes]),
                         [("number", 0, "1500")] * len(codes))

    def test_thousands_separators_are_marked_where_they_show(self):
        self.assertEqual(self.shown([("100200", 3), ("-1000", '"$"#,##0.00'), ("999", 3)]),
                         [("number", 1, "100200"), ("number", 1, "-1000"), ("number", 0, "999")])

    def test_serials(self):
        self.assertEqual(
            self.shown([("1", 14), ("59", 14), ("60", 14), ("61", 14), ("-1", 14), ("3e6", 14),
                        ("46082.99999999999", 22), ("1.0416666666666667E-3", 21), ("0.25", 22),
                        ("2.8935185185185184E-6", 47), ("-0.5", 46)]),
            [("date", 0, "1900-01-01"), ("date", 0, "1900-02-28"), ("date", 4, "60"),
             ("date", 0, "1900-03-01"), ("date", 4, "-1"), ("date", 4, "3000000"),
             ("date", 0, "2026-03-02"), ("time", 0, "00:01:30"), ("time", 0, "06:00:00"),
             ("time", 0, "00:00:00.250"), ("time", 0, "-12:00:00")])
        self.assertEqual(self.shown([("0", 14), ("44620", 14), ("0.5", 21)],
                                    settings='<workbookPr date1904="true"/>'),
                         [("date", 0, "1904-01-01"), ("date", 0, "2026-03-01"),
                          ("time", 0, "12:00:00")])

    def test_iso_dates(self):
        cases = {"2026-03-01": ("date", "2026-03-01"), "09:30": ("time", "09:30:00"),
                 "2026-03-01T09:30:15Z": ("date", "2026-03-01 09:30:15Z"),
                 "1899-12-31T00:01:30": ("time", "00:01:30"), "PT1H30M": ("time", "1H30M"),
                 "00:00:01.2500000000000001": ("time", "00:00:01.250"),
                 "10:59:59.9999999999984025": ("time", "11:00:00"),
                 "PT35H59M59.99999999S": ("time", "36:00:00"),
                 "2026-02-28T23:59:59.9999997+01:00": ("date", "2026-03-01 00:00:00+01:00"),
                 "2026-03-01T11:00:00.0000002": ("date", "2026-03-01 11:00:00")}
        content = workbook(row(*[f'<c t="d"><v>{value}</v></c>' for value in cases]))
        self.assertEqual([(c[1], c[3]) for c in self.rows(content)[0]], list(cases.values()))


class Packages(SheetCase):
    PLAIN = parts(row('<c t="s"><v>0</v></c>', number(46082, 1)) * 3, "<si><t>é</t></si>", [14])

    def assert_alike(self, change):
        changed = dict(change(name, xml) for name, xml in self.PLAIN.items())
        self.assertNotEqual(changed, self.PLAIN)
        self.assertEqual(self.texts(pack(changed)), [["é", "2026-03-01"]] * 3)

    def test_any_prefix(self):
        self.assert_alike(lambda name, xml: (name, re.sub("<(/?)", r"<\1x:", xml).replace(
            "xmlns=", "xmlns:x=").replace("xmlns:r", "xmlns:s").replace("r:id", "s:id").replace(
            "<x:c ", '<x:c xmlns:t="u" ')))

    def test_strict_namespaces(self):
        strict = "http://purl.oclc.org/ooxml/"
        self.assert_alike(lambda name, xml: (name, xml.replace(
            MAIN, strict + "spreadsheetml/main").replace(
            RELATIONS, strict + "officeDocument/relationships")))

    def test_indented_and_in_other_encodings(self):
        self.assert_alike(lambda name, xml: (name, xml.replace("><", ">\r\n  <")))
        for encoding in ("UTF-16", "ISO-8859-1"):
            self.assert_alike(lambda name, xml: (
                name, f'<?xml version="1.0" encoding="{encoding}"?>{xml}'.encode(encoding)))

    def test_paths_of_parts(self):
        self.assert_alike(lambda name, xml: (name.upper(), xml))
        self.assert_alike(lambda name, xml: (name.replace("/", "\\"), xml))
        self.assert_alike(lambda name, xml: (name, xml.replace('"sheet.xml', '"/xl/sheet.xml')
                                             .replace('"words.xml', '"../xl/words.xml')))

    def test_one_branch_of_alternate_content_is_read(self):
        for choice in ('<xf numFmtId="14"/>', ""):
            styles = (f'<mc:AlternateContent><mc:Choice Requires="hs">{choice}</mc:Choice>'
                      '<mc:Fallback><xf numFmtId="14"/></mc:Fallback></mc:AlternateContent>'
                      '<xf numFmtId="21"/></cellXfs>')
            named = parts(row(number(46082, 1), number(0.5, 2), '<c t="s"><v>0</v></c>'),
                          "<si><mc:AlternateContent><mc:Choice><t>a</t></mc:Choice><mc:Fallback>"
                          "<t>b</t></mc:Fallback></mc:AlternateContent><r><t>c</t></r></si>")
            named["xl/looks.xml"] = named["xl/looks.xml"].replace("</cellXfs>", styles)
            self.assertEqual(self.texts(pack(named)), [["2026-03-01", "12:00:00", "ac"]])

    def test_cells_and_rows_without_addresses(self):
        content = workbook('<row><c><v>1</v></c><c/><c><v>2</v></c></row>'
                           '<row r="4"><c r="Z4"><v>3</v></c><c><v>4</v></c></row><row/>'
                           '<row><c><v>5</v></c></row><row><c r="B9"><v>6</v></c></row>')
        self.assertEqual([[cell[0] for cell in cells] for cells in self.rows(content)],
                         [["A1", "C1"], ["Z4", "AA4"], ["A6"], ["B9"]])

    def test_damage_is_named(self):
        for rows, words in [('<row r="2"/><row r="1"/>', "out of order"),
                            ('<row><c r="B1"/><c r="A1"/></row>', "out of order"),
                            (row('<c t="s"><v>0</v></c>'), "A1 names a missing shared string"),
                            (row(number("1,5")), "A1 is marked as a number"),
                            (row('<c t="d"><v>2026-03-01+09:00</v></c>'), "A1 is marked as a date"),
                            (row('<c t="d"><v>2026-03-0éT09:00</v></c>'), "A1 is marked as a date"),
                            (row('<c t="q"><v>1</v></c>'), "unknown type"),
                            ("<row/><row><c></row>", "bad XML")]:
            self.assert_refused(workbook(rows), words)
        self.assert_refused(pack(self.PLAIN)[:-30], "end of the file is missing")
        self.assert_refused(pack({k: v for k, v in self.PLAIN.items() if k != "xl/sheet.xml"}),
                            'no part "xl/sheet.xml"')

    def test_a_wrong_checksum_is_damage(self):
        content = bytearray(pack(self.PLAIN))
        content[content.rindex(b"xl/sheet.xml") - 30] ^= 1
        self.assert_refused(bytes(content), "damaged")

    def test_other_kinds_of_file_are_named(self):
        for kind in (".xls", ".ods"):
            for name in ("Item" + kind, "Item.xlsx"):
                self.assert_refused((FILES / ("libreoffice" + kind)).read_bytes(),
                                    kind + " " if kind == ".xls" else kind, name=name)
        compound = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(1016)
        self.assert_refused(compound + "EncryptedPackage".encode("utf-16-le"),
                            "is encrypted: remove its password", name="Item.xlsx")
        self.assert_refused("id,name", "not a workbook", name="Item.xlsx")
        self.assert_refused("", "empty", name="Item.xlsx")
        self.assert_refused("version https://git-lfs", "git lfs pull", name="Item.xlsx")
        self.assert_refused(pack({"a.txt": "a"}), "a zip archive, not a workbook")
        self.assert_refused("id", ".csv or .tsv", name="Item.doc")

    def test_sheet_names(self):
        lines = self.dump((FILES / "openpyxl.xlsx").read_bytes())
        self.assertEqual([(line["sheet"], line["table"]) for line in lines if "sheet" in line],
                         [("Item@winter", "Item"), ("#Notes", None), ("Empty", "Empty")])


class FastPath(SheetCase):
    """Rows after the first may bypass expat. Python's XML parser is the judge of those."""
    PIECES = ["a", " ", "검", "😀", "&amp;", "&lt;", "&quot;", "&#10;", "&#xAC80;", "&#13;", "\r\n",
              "\n", ">", "] ", "row>", "<!-- </row><row> -->", "<![CDATA[</row>]]>", "<?x row>?>"]

    def test_random_rows_across_many_blocks(self):
        rng = random.Random(int(os.environ.get("DEVIAN_TEST_SEED", 1)))
        rows = []
        for _ in range(9000):
            pieces = self.PIECES if rng.random() < 0.2 else self.PIECES[:10]
            values = ["".join(rng.choices(pieces, k=rng.randint(1, 6)))
                      for _ in range(rng.randint(1, 4))]
            quote = rng.choice('""""""\'')
            rows.append(row(*[f"<c t={quote}inlineStr{quote}><is><t>{v}</t></is></c>"
                              for v in values]) + rng.choice(["", "", "", "\n"]))
        rows[4000] = row(*["wide"] * 9000)
        tree = ElementTree.fromstring("<a>" + "".join(rows) + "</a>")
        expected = [[piece.text for piece in element.iter("t") if piece.text]
                    for element in tree if "".join(element.itertext())]
        self.assertTrue(self.texts(workbook("".join(rows))) == expected)

    def test_it_takes_no_malformed_xml(self):
        for cell in [b'<c r="A2" r="A2"/>', b'<c a="1"b="2"/>', b'<c a="<"/>', b"<c></d>", b"<1/>",
                     b"<c>&nbsp;</c>", b"<c>&#0;</c>", b"<c>&#xD800;</c>", b"<c>&#xFFFE;</c>",
                     b"<c>&#;</c>", b"<c>]]></c>", b"<c>\x01</c>", b"<c>\xc0\x80</c>",
                     b"<c>\xef\xbf\xbf</c>"]:
            named = parts("<row></row><row>@</row>")
            named["xl/sheet.xml"] = named["xl/sheet.xml"].encode().replace(b"@", cell)
            with self.subTest(cell):
                self.assert_refused(pack(named), "bad XML")


if __name__ == "__main__":
    unittest.main()
