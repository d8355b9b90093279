"""--compat: the rows that Devian's Node builder writes."""
import unittest

from harness import CommandTest, row_stream

COLUMNS = {"id": "int", "n": "short", "big": "long", "rate": "float", "on": "bool",
           "name": "string", "list": "float[]", "rarity": "enum:Rarity", "at": "class:Point",
           "any": "variant"}
HEADER = [list(COLUMNS), list(COLUMNS.values()), ["pk"], []]


class Compat(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto("enum Rarity { COMMON = 0; } message Point { float x = 1; float y = 2; }",
                   "types.proto")

    def export_rows(self, *rows, status=0, header=HEADER):
        self.csv("T.csv", *header, *rows)
        return self.export("--compat --domain Game --proto types.proto T.csv", status)

    def test_rows_are_the_builders_and_load_in_generated_code(self):
        done = self.export_rows([1], [2, 3, 4, "0.123456789", "y", "[Rare] a, b", "16777217,1.5",
                                      "COMMON", '{"x": 0.987654321, "y": 1}', "f:3.14159265358"])
        lines = ['{"Id":1,"N":0,"Big":"0","Rate":0,"On":false,"Name":"","List":[],'
                 '"Rarity":null,"At":null,"Any":null}',
                 '{"Id":2,"N":3,"Big":"4","Rate":0.123456789,"On":true,"Name":"[Rare] a, b",'
                 '"List":[16777217,1.5],"Rarity":"COMMON","At":{"x":0.987654321,"y":1},'
                 '"Any":{"f":3.14159265358}}']
        self.assertEqual(self.read("out/Game/ndjson/T.json"), "\n".join(lines))
        self.assertEqual(row_stream(self.files()["Game/pb64/T.asset"]),
                         [line.encode() for line in lines])
        self.assertEqual(done.stderr, "")
        self.devian("schema --domain Game --proto types.proto -o game.proto T.csv")
        self.devian(["out/Game"], program=self.build_loader("Game", "game.proto"))

    def test_strings_keep_every_space(self):
        names = [" a ", " ", "\u00a0a", "a\u00a0"]
        done = self.export_rows(*([i, "", "", "", "", name] for i, name in enumerate(names)))
        self.assertEqual([row["Name"] for row in self.rows("T")], names)
        self.assertRegex(done.stderr, r"^T.csv:T!F7: warning: .*non-breaking.*\n$")

    def test_a_variant_is_json_or_text_as_typed(self):
        cells = ['{"f": 0.123456789}', 's:a, "b"\\,', "i:1"]
        self.export_rows(*([i] + [""] * 8 + [cell] for i, cell in enumerate(cells)))
        self.assertEqual([row["Any"] for row in self.rows("T")],
                         [{"f": 0.123456789}, {"s": 'a, "b"\\,'}, {"i": 1}])

    def test_bad_values_are_still_errors(self):
        done = self.export_rows([1, 40000, "x", "1e39", "", "", "", "RARE", '{"z":1}'], status=1)
        self.assert_errors(done, *((f"T.csv:T!{column}5",) for column in "BCDHI"))

    def test_rules_see_what_is_written_for_an_empty_cell(self):
        header = [["id", "a", "b", "c"], ["int"] * 4, ["pk", "min:1", "required", "unique"], []]
        self.assert_errors(self.export_rows([1], [2, 1, 1], status=1, header=header),
                           ("T.csv:T!B5", "--compat"), ("T.csv:T!C5", "required"),
                           ("T.csv:T!D6", "row 5"))

    def test_json_in_a_cell_points_to_the_flag(self):
        self.proto()
        self.csv("Item.csv", ["id", "price"], [1, '{"amount": 1}'])
        self.assert_errors(self.export("--proto game.proto Item.csv", 1),
                           ("Item.csv:Item!B2", "--compat"))

    def test_an_empty_key_is_not_zero(self):
        self.assertIn("(empty PK row): T", self.export_rows([1], ["", 5]).stderr)
        self.assertEqual([row["Id"] for row in self.rows("T")], [1])

    def test_a_null_that_the_schema_will_refuse_is_told_once(self):
        self.proto()
        self.csv("Item.csv", ["id", "rarity"], [1], [2])
        text = self.export("--compat --proto game.proto Item.csv").stderr
        self.assertRegex(text, r"^.* no column .*\nItem.csv:Item!B2: warning: .*nullable\n$")


if __name__ == "__main__":
    unittest.main()
