"""CSV and TSV files as people save them, read to cells."""
import csv
import io
import os
import random
import unittest

from sheets import SheetCase

TABLE = [["id", "name", "tags", "stats"], ["int", "text", "int[]", "map<string,int>"],
         ["pk, min:1"], ["1", '검 "a"\nb', "1,2,3,4,5", "a=1; b=2; c=3; d=4; e=5"],
         ["2", "x\ty", "6,7,8,9,0", "a=1; b=2; c=3; d=4; e=5"]]


def written(rows, separator=",", line_end="\n", **others):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n", **others).writerows(rows)
    return out.getvalue().replace("\n", line_end)


class Separators(SheetCase):
    def test_each_separator_and_line_end(self):
        for separator in ",;\t":
            for line_end in ("\n", "\r\n", "\r", "\r\r\n"):
                with self.subTest(separator=separator, line_end=line_end):
                    self.assertEqual(self.texts(written(TABLE, separator, line_end)), TABLE)
            self.assertEqual(self.texts(written(TABLE, separator, quoting=csv.QUOTE_ALL)), TABLE)
            self.assertEqual(self.texts(written(TABLE, separator)[:-1], name="Item.TSV"), TABLE)

    def test_a_title_does_not_decide_the_separator(self):
        for separator, title in [(";", "Items, weapons, armour, rings, gems"), (",", "a; b"),
                                 ("\t", "Items, v2")]:
            self.assertEqual(self.texts(title + "\n\n" + written(TABLE, separator))[1:], TABLE)

    def test_a_space_after_each_separator_is_in_no_cell(self):
        self.assertEqual(self.texts('id, a, b\n1,  x, " y"\n')[1], ["1", " x", " y"])
        self.assertEqual(self.texts("id, a,b\n1, x, y\n")[1], ["1", " x", " y"])

    def test_one_column(self):
        self.assertEqual(self.texts("id\na\nb\nc\nd; e\n")[-1], ["d; e"])
        self.assertEqual(self.texts("id\nd, e\n", name="Item.tsv")[-1], ["d, e"])

    def test_a_sep_line_is_no_row(self):
        for line in ("sep=;", '"sep=;"', "\ufeffSEP=;;;"):
            self.assertEqual(self.rows(line + "\r\na,b;c"),
                             [[["A1", "text", 2, "a,b"], ["B1", "text", 2, "c"]]])

    def test_rows_are_counted_as_a_spreadsheet_does(self):
        self.assertEqual([cells[0][0] for cells in self.rows('a,b\n"1\n2",3\n\n,\n,4\n\x1a')],
                         ["A1", "A2", "B5"])

    def test_quotes(self):
        self.assertEqual(self.texts('a,b\n5" nail, "x,y" \n')[1], ['5" nail', "x,y"])
        self.assertEqual(self.texts('a\tb\n1\t"Axe" blade\n')[1], ["1", '"Axe" blade'])
        self.assert_refused('a,b\n1,"x\n2,y\n', "cell B2 is never closed", at="2")
        self.assert_refused('a,b\n1,"x\n2,"y"\n', "cell B2 is closed before the cell ends")

    def test_random_tables_that_python_wrote(self):
        rng = random.Random(int(os.environ.get("DEVIAN_TEST_SEED", 1)))
        for _ in range(40):
            width = rng.randint(2, 5)
            rows = [[f"c{i}" for i in range(width)]] + [
                ["".join(rng.choices('ab1=,;\t"\n é', k=rng.randint(1, 6))) for _ in range(width)]
                for _ in range(rng.randint(0, 8))]
            self.assertEqual(self.texts(written(rows, rng.choice(",;\t"))), rows)


class Encodings(SheetCase):
    def test_unicode_needs_no_flag(self):
        for encoding in ("utf-8", "utf-16-le", "utf-16-be"):
            for mark in ("", "\ufeff"):
                content = (mark + written(TABLE)).encode(encoding)
                self.assertEqual(self.texts(content), TABLE)
                self.assertEqual(self.texts(content, encoding="CP1252")[0], TABLE[0])

    def test_a_code_page_needs_its_name(self):
        for value, codec, name in [("전설의 똠", "cp949", "CP949"), ("épée", "cp1252", "cp1252"),
                                   ("表①\\~", "cp932", "Shift-JIS")]:
            content = f"id,name\r\n1,{value}\r\n"
            self.assert_refused(content.encode(codec), "--encoding", at="2")
            self.assertEqual(self.texts(content.encode(codec), encoding=name)[1], ["1", value])

    def test_utf8_is_not_misread_under_a_flag_for_other_files(self):
        for value in ("검", "café", "5°", "меч", "plain"):
            for name in ("CP1252", "ms949", "UTF-16"):
                self.assertEqual(self.texts(f"id,name\n1,{value}", encoding=name)[1], ["1", value])

    def test_a_named_code_page_wins_over_text_that_is_utf8_by_chance(self):
        for value, name in [("책 창 체 치", "CP949"), ("剣", "ISO-2022-JP")]:
            content = f"id,name\n1,{value}".encode(name)
            content.decode("utf-8")
            self.assertEqual(self.texts(content, encoding=name)[1], ["1", value])

    def test_bad_text_is_named(self):
        self.assert_refused(b"id\n\xff\xff", "not CP949", at="2", encoding="CP949")
        self.assert_refused(b"id\n\xe9", "unknown encoding", encoding="Klingon")
        self.assert_refused(b"id\n\xe9", "unknown encoding", encoding="UTF-8//IGNORE")
        self.assert_refused("id,name\n1,a\n2,b\0\n", "NUL", at="3")
        self.assert_refused("id,name".encode("utf-32"), "UTF-32")


if __name__ == "__main__":
    unittest.main()
