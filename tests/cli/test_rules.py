"""Rules through sheets: from the options row, from a .proto, and from both."""
import unittest

from harness import PK, CommandTest

NAMES = ["id", "name", "levels", "code", "icon", "next", "small"]
TYPES = ["int", "string", "int[]", "string", "string", "int", "ubyte"]
OPTIONS = ["pk", "optional:false", "min:1, max:99", "unique", "path:icons/{}.png", "ref:Hero", ""]
GOOD = [[1, "Ann", "1,99", "a", "ann", 2, 255], [2, "Bob", "", "", "", 0], [3, "Cy"]]
BAD = [[4, "", "5,100", "a", "Ann", 9, 256], [5, "Di", 0, "b", "nobody"]]
FAULTS = [("Hero.csv:Hero!B8", "required"),
          ("Hero.csv:Hero!C8", "levels[1]", '"5,100"'),
          ("Hero.csv:Hero!D8", '"a"', "row 5"),
          ("Hero.csv:Hero!E8", "icons/Ann.png", "icons/ann.png"),
          ("Hero.csv:Hero!F8", "9", "Hero"),
          ("Hero.csv:Hero!G8", "256"),
          ("Hero.csv:Hero!C9", "min"),
          ("Hero.csv:Hero!E9", "icons/nobody.png")]
PLAIN = f"""message Hero {{
  int32 id = 1 [{PK}]; string name = 2; repeated int32 levels = 3; string code = 4;
  string icon = 5; int32 next = 6; uint32 small = 7; }}"""


class EachRule(CommandTest):
    def assert_rules_hold(self, flags, options):
        self.write("assets/icons/ann.png", "")
        self.csv("Hero.csv", NAMES, TYPES, options, [], *GOOD)
        self.export(f"{flags} --asset-root assets Hero.csv")
        self.csv("Hero.csv", NAMES, TYPES, options, [], *GOOD, *BAD)
        self.assert_errors(self.export(f"{flags} --asset-root assets Hero.csv", 1), *FAULTS)
        self.assert_errors(self.devian(f"check {flags} --asset-root assets Hero.csv", 1), *FAULTS)
        self.assertEqual(len(self.rows("Hero")), len(GOOD))

    def test_from_the_options_row(self):
        self.assert_rules_hold("--domain Game", OPTIONS)

    def test_from_a_proto(self):
        self.csv("Hero.csv", NAMES, TYPES, OPTIONS)
        self.devian("schema --domain Game -o game.proto Hero.csv")
        self.assert_rules_hold("--proto game.proto", [])

    def test_from_the_options_row_over_a_proto_without_them(self):
        self.proto(PLAIN)
        self.assert_rules_hold("--proto game.proto", OPTIONS)

    def test_a_rule_that_does_not_fit_its_column(self):
        self.proto(PLAIN)
        self.csv("Hero.csv", NAMES, TYPES,
                 ["pk", "min:1", "path:{}", "ref:Hero", "path:icons", "text", "flags"])
        for flags in ("--proto game.proto", "--domain Game"):
            self.assert_errors(
                self.export(f"{flags} Hero.csv", 1), ("Hero.csv:Hero!B3", "min needs a number"),
                ("Hero.csv:Hero!C3", "path needs a string"), ("Hero.csv:Hero!D3", "key of Hero"),
                ("Hero.csv:Hero!E3", "path needs {}"), ("Hero.csv:Hero!F3", "text needs a string"),
                ("Hero.csv:Hero!G3", "flags needs a repeated enum"))

    def test_a_required_field_without_a_column_is_one_error(self):
        self.proto(f"message T {{ int32 id = 1 [{PK}];"
                   "int32 n = 2 [(devian.field).required = true]; }")
        self.csv("T.csv", ["id"], [1], [2])
        self.assert_errors(self.export("--proto game.proto T.csv", 1), ("T.csv:T!1", "required"))

    def test_a_composite_key(self):
        self.csv("T.csv", ["a", "b"], ["int", "string"], ["pk", "pk"], [],
                 [1, "x"], [1, "y"], [1, "x"])
        self.assert_errors(self.export("--domain Game T.csv", 1), ("T.csv:T!A7", "row 5"))


class References(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto(f"message Coin {{ string id = 1 [{PK}]; }}", "common.proto", "common")
        self.proto(f"""import "common.proto";
            message Cost {{ string coin = 1 [(devian.field).ref = "Common.Coin"];
                            int32 n = 2 [(devian.field).min = 1]; }}
            message Shop {{ int32 id = 1 [{PK}]; repeated Cost costs = 2; Cost fee = 3; }}""")
        self.csv("Coin.csv", ["id"], ["gold"])
        self.csv("Shop.csv", ["id", "costs", "fee"], [1, "[coin=gold, coin=gem]", "n=0"])

    def test_across_files_and_domains_at_any_depth(self):
        self.assert_errors(
            self.export("--proto game.proto Shop.csv Coin.csv", 1),
            ("Shop.csv:Shop!B2", "costs[1].coin", '"gem"', "Coin", '"[coin=gold, coin=gem]"'),
            ("Shop.csv:Shop!C2", "fee.n", "min"))

    def test_a_header_refers_to_another_domain(self):
        self.csv("Gift.csv", ["id", "coin"], ["int", "string"], ["pk", "ref:Common.Coin"], [],
                 [1, "gold"], [2, "gem"])
        self.assert_errors(self.export("--proto common.proto --domain Game Gift.csv Coin.csv", 1),
                           ("Gift.csv:Gift!B6", '"gem"', "Coin"))

    def test_a_target_that_is_not_given_is_one_warning(self):
        self.csv("Shop.csv", ["id", "costs", "fee"], [1, "[coin=gem]", "coin=tin"])
        self.csv("Gift.csv", ["id", "a", "b"], ["int"] * 3, ["pk", "ref:Pet", "ref:Pet"], [],
                 [1, 2, 3])
        text = self.export("--proto game.proto --domain Game Shop.csv Gift.csv").stderr
        self.assertEqual(text.splitlines(), [
            f"devian: warning: the table {name} was not given, so references to it are not checked"
            for name in ["Common.Coin", "Game.Pet"]])

    def test_a_misspelt_target_suggests_a_declared_table(self):
        for ref, suggestion in [("Gifts", "Gift"), ("Coin", "Common.Coin"), ("Shpo", "Shop")]:
            self.csv("Gift.csv", ["id", "a"], ["int", "string"], ["pk", f"ref:{ref}"], [], [1, 2])
            text = self.export("--proto game.proto --domain Game Gift.csv").stderr
            self.assertIn(f'(did you mean "{suggestion}"?)', text)

    def test_a_target_without_rows_is_empty(self):
        self.csv("Coin.csv", ["id"])
        self.csv("Shop.csv", ["id", "fee"], [1, "coin=gold"])
        self.assert_errors(self.export("--proto game.proto Shop.csv Coin.csv", 1),
                           ("Shop.csv:Shop!B2", '"gold"'))

    def test_a_target_that_cannot_be_read_fails_no_reference(self):
        self.csv("Coin.csv", ["idd"], ["gold"])
        self.csv("Shop.csv", ["id", "fee"], [1, "coin=gold"])
        self.assert_errors(self.export("--proto game.proto Shop.csv Coin.csv", 1),
                           ("Coin.csv:Coin!A1", "idd"))

    def test_a_target_with_a_bad_header_is_not_called_absent(self):
        self.csv("Pet.csv", ["id"], ["int"], ["pk, mni:1"])
        self.csv("Gift.csv", ["id"], ["int"], ["pk, ref:Pet"], [], [1])
        done = self.export("--domain Game Gift.csv Pet.csv", 1)
        self.assert_errors(done, ("Pet.csv:Pet!A3", "mni"))
        self.assertNotIn("warning", done.stderr)

    def test_a_sheet_refers_to_an_exported_table(self):
        self.export("--proto common.proto Coin.csv")
        self.csv("Shop.csv", ["id", "fee"], [1, "coin=gold"], [2, "coin=gem"])
        self.assert_errors(self.devian("check --proto game.proto Shop.csv out", 1),
                           ("Shop.csv:Shop!B3", '"gem"'))


if __name__ == "__main__":
    unittest.main()
