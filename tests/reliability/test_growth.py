"""Inputs that make a careless table quadratic. At these sizes that would be 10^10 steps."""
import base64
import unittest

from capped import CappedCase
from peers import join_rows, varint

N = 200000
FALLING = range(N, 0, -1)


def lines(form, values):
    return "".join(form % value + "\n" for value in values)


class Keys(CappedCase):
    def test_strided_integers(self):
        for stride in 1, 1024, 8192, 10000:
            rows = lines('{"id":%d}', range(0, N * stride, stride))
            self.assert_loads(N, "Item", self.file(rows))
        for stride in 1 << 16, 1 << 32, (1 << 32) + 1, 1 << 46:
            rows = lines('{"number":"%d"}', range(0, N * stride, stride))
            self.assert_loads(N, "Account", self.file(rows))

    def test_strings_that_differ_in_one_place(self):
        for form in "%d", "%08d" + "x" * 40, "x" * 20 + "%08d" + "x" * 20, "x" * 40 + "%08d":
            self.assert_loads(N, "Word", self.file(lines(f'{{"text":"{form}"}}', FALLING)))

    def test_composite_keys_whose_parts_move_together(self):
        rows = lines('{"world":"%d","level":%d,"hard":true}', zip(FALLING, FALLING))
        self.assert_loads(N, "Stage", self.file(rows))

    def test_a_merge_of_each_row_alone(self):
        rows = self.file(lines('{"id":%d}', range(0, N * 1024, 1024)))
        self.assert_loads(N, "Item", "singly", rows, rows)


class Maps(CappedCase):
    def test_json_on_both_paths(self):
        for field, entry in ("by_int32", '"%d":""'), ("by_string", '"k%06d":1'):
            entries = ",".join(entry % key for key in FALLING)
            for start in '{"id":1', '{"\\u0069d":1,"\\u0078":0':
                self.assert_loads(1, "Everything", "unknown",
                                  self.file(f'{start},"{field}":{{{entries}}}}}\n'), "again")

    def test_protobuf_with_each_key_twice(self):
        entries = [b"\x08" + varint(key) for key in FALLING]
        row = b"".join(b"\xda\x02" + varint(len(entry)) + entry for entry in entries)
        self.assert_loads(1, "Everything",
                          self.file(base64.b64encode(join_rows([row + row])), ".txt"))

    def test_a_protobuf_message_in_many_pieces(self):
        row = b"\xf2\x04\x02\x40\x01" * N
        self.assert_loads(1, "Everything", self.file(base64.b64encode(join_rows([row])), ".txt"))

    def test_a_cell(self):
        for field, entry in ("by_int32", "%d=a"), ("by_int64", "%d.amount=1"):
            cell = ";".join(entry % key for key in FALLING)
            self.assert_loads(1, "Everything", self.file(f"id,{field}\n1,{cell}\n", ".csv"))


class Indexes(CappedCase):
    def gear(self, element, ids=FALLING):
        return self.file(lines(f'{{"id":%d,"element":"{element}","tags":["a","a"]}}', ids))

    def test_all_rows_share_one_value(self):
        self.assert_loads(N, "Gear", self.gear("FIRE"), "again")

    def test_they_arrive_and_are_overwritten_one_at_a_time(self):
        rows = self.gear("FIRE")
        self.assert_loads(N, "Gear", "singly", rows, rows, seconds=10)

    def test_merges_move_them_to_another_value(self):
        tenths = [self.gear("ICE", range(start, N + 1, 10)) for start in range(1, 11)]
        self.assert_loads(N, "Gear", self.gear("FIRE"), *tenths, self.gear("NONE"))

    def test_all_move_to_another_value_one_at_a_time_in_load_order(self):
        self.assert_loads(N, "Gear", self.gear("FIRE"), "singly", self.gear("ICE"), seconds=5)

    def test_a_thousand_move_to_another_value_one_at_a_time(self):
        """Each of these shifts the rest of its value's array, but builds nothing again."""
        moved = self.gear("ICE", range(1, N, N // 1000))
        self.assert_loads(N, "Gear", self.gear("FIRE"), "singly", moved)

    def test_one_row_holds_every_value(self):
        tags = ",".join(f'"{tag}"' for tag in FALLING)
        rows = self.file(f'{{"id":1,"tags":[{tags}]}}\n')
        self.assert_loads(2, "Gear", self.gear("ICE", [2]), rows, rows)


class Enums(CappedCase):
    def test_ten_thousand_values(self):
        for name in "V%04d", "v%04d":
            rows = lines(f'{{"id":%d,"rarity":"{name}"}}', ((n, 9999 - n % 100) for n in FALLING))
            self.assert_loads(N, "WideEnum", self.file(rows), "again", seconds=2)

    def test_a_typo_among_them(self):
        self.assert_refused('did you mean "V9999"', "WideEnum",
                            self.file('{"id":1,"rarity":"W9999"}\n'))
        self.assert_refused("unknown Wide", "WideEnum",
                            self.file(f'{{"id":1,"rarity":"{"V" * N}"}}\n'))


class Sheets(CappedCase):
    def test_as_many_columns_as_a_sheet_has(self):
        names = ",".join(f"column{n:05}" for n in range(16383))
        self.assert_loads(10, "Item", self.file(f"id,{names}\n" + lines("%d", range(10)), ".csv"))


if __name__ == "__main__":
    unittest.main()
