"""What a header names beyond its own sheet, and headers that are not what they seem."""
import unittest

from harness import PK, CommandTest


class Names(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto(f"message Price {{ int32 gold = 1; }} message Coin {{ int32 id = 1 [{PK}]; }}",
                   "common.proto", "common")

    def test_types_and_tables_in_any_letter_case(self):
        self.csv("Kinds.csv", ["id"], ["string"], ["pk, gen:Kind"], [], ["Axe"])
        self.csv("Coin.csv", ["id"], [1])
        header = [["id", "kind", "price", "next", "coin"],
                  ["INT", "ENUM:KIND", "class:common.price", "int", "int"],
                  ["PK", "", "", "REF:t", "ref:COMMON.COIN"], []]
        flags = "--proto common.proto --domain Game T.csv Kinds.csv Coin.csv"
        self.csv("T.csv", *header, [1, "axe", "gold=5", 1, 1])
        self.assertEqual(self.export(flags).stderr, "")
        self.assertEqual(self.rows("T"),
                         [{"id": 1, "kind": "Axe", "price": {"gold": 5}, "next": 1, "coin": 1}])
        self.assertIn('ref = "Common.Coin"', self.devian(f"schema {flags}").stdout)
        self.csv("T.csv", *header, [1, "", "", 2, 2])
        self.assert_errors(self.export(flags, 1), ("T.csv:T!D5", "table T"), ("T.csv:T!E5", "Coin"))

    def test_a_class_of_bare_names(self):
        self.csv("Deal.csv", ["buy", "sell"], ["Price", "Common.Price"])
        self.csv("T.csv", ["id", "deal"], ["int", "Deal"], ["pk"], [], [1, "sell.gold=2"])
        self.export("--proto common.proto --domain Game T.csv Deal.csv")
        self.assertEqual(self.rows("T"), [{"id": 1, "deal": {"sell": {"gold": 2}}}])
        self.assert_errors(self.export("Deal.csv", 1), ("Deal.csv:Deal", "no --proto declares"))

    def test_a_namesake_of_another_domain_contradicts_the_schema(self):
        self.proto(f"""import "common.proto"; message Price {{ int32 gems = 1; }}
            message T {{ int32 id = 1 [{PK}]; Price own = 2; common.Price other = 3;
                         int32 next = 4 [(devian.field).ref = "T"]; }}""")
        names = ["id", "own", "other", "next"]
        self.csv("T.csv", names, ["int", "Game.Price", "Common.Price", "int"],
                 ["pk", "", "", "ref:Game.T"])
        self.export("--proto game.proto T.csv")
        self.csv("T.csv", names, ["int", "Common.Price", "Price", "int"],
                 ["pk", "", "", "ref:Common.T"])
        self.assert_errors(self.export("--proto game.proto T.csv", 1),
                           ("T.csv:T!B2", "Price of the domain Game"), ("T.csv:T!D3", "Game.T"))


class ThreeRows(CommandTest):
    def test_data_in_the_row_of_comments_gets_a_warning(self):
        header = [["id", "n"], ["string", "int"], ["pk"]]
        self.csv("T.csv", *header, ["a", 5], ["b", 6])
        self.assertRegex(self.export("--domain Game T.csv").stderr,
                         r"^T.csv:T!B4: warning: .*looks like data.*\n$")
        for comments in (["Key", "Count"], ["", 5], []):
            self.csv("T.csv", *header, comments, ["b", 6])
            self.assertEqual(self.export("--domain Game T.csv").stderr, "")


if __name__ == "__main__":
    unittest.main()
