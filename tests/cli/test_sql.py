"""Checks and queries in SQL."""
import json

from harness import PK, CommandTest

TABLES = """
import "google/protobuf/duration.proto";
import "google/protobuf/timestamp.proto";
import "google/protobuf/wrappers.proto";
enum Rarity { COMMON = 0; EPIC = 1; }
message Price { optional int32 gold = 1; optional int32 gems = 2; }
message Monster {
  CHECKS
  string id = 1 [PK];
  optional int32 low = 2;
  optional int32 high = 3;
}
message Drop {
  int32 id = 1 [PK];
  string monster = 2 [(devian.field).ref = "Monster"];
  float chance = 3;
}
message Kinds {
  int32 id = 1 [PK];
  Rarity rarity = 2;
  bool flag = 3;
  int64 big = 4;
  repeated int32 list = 5;
  map<string, int32> stats = 6;
  Price price = 7;
  google.protobuf.Duration wait = 8;
  google.protobuf.Timestamp at = 9;
  google.protobuf.Int32Value boxed = 10;
  bytes data = 11;
  string name = 12;
  uint64 huge = 13;
}
"""
ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT {} FROM n"


class SqlTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.checks()
        self.write("Monster.csv", "id,low,high\nslime,1,2\ndrake,9,3\nghost,,3\n")
        self.write("Drop.csv", "id,monster,chance\n1,slime,0.1\n2,drake,0.75\n3,drake,0.5\n")

    def checks(self, *checks):
        options = "".join(f"option (devian.table).check = {json.dumps(c)};" for c in checks)
        self.proto(TABLES.replace("PK", PK).replace("CHECKS", options))

    def check(self, status=0, files="Monster.csv Drop.csv"):
        return self.devian(f"check --proto game.proto {files}", status)

    def query(self, statement, *more, status=0, files=("Monster.csv", "Drop.csv")):
        return self.devian(["query", "--proto", "game.proto", statement, *more, *files], status)

    def objects(self, statement, **more):
        lines = self.query(statement, "--json", **more).stdout.splitlines()
        return [json.loads(line) for line in lines]


class Checks(SqlTest):
    def test_a_false_check_names_the_row_and_its_values_and_null_passes(self):
        self.checks("low <= high")
        done = self.export("--proto game.proto Monster.csv Drop.csv", 1)
        self.assert_errors(done, ("Monster.csv:Monster!3", "`low <= high`", "low = 9, high = 3"))
        self.assertFalse((self.dir / "out").exists())

    def test_brackets_that_do_not_pair_hide_no_false_row(self):
        self.checks("low > 0) AND (low < 5")
        self.assert_errors(self.check(1), ("Monster.csv:Monster!3",))

    def test_text_that_an_enum_or_a_bool_never_equals_gets_a_warning(self):
        self.write("Kinds.csv", "id,rarity,flag\n1,EPIC,true\n")
        doubts = {"rarity != 'EPCI'": 'no name of Rarity (did you mean "EPIC"?)',
                  "\"rarity\" NOT IN ('COMMON', 'epic')": "never 'epic'",
                  "Kinds.rarity IS NOT 'RARE'": "never 'RARE'",
                  "flag <> 'false'": "write true or false"}
        fine = ["rarity IN ('COMMON', 'EPIC') AND name != 'x'", "lower(rarity) = 'epic'",
                "coalesce(rarity, 'NONE') != 'NONE'", "rarity = 'EP' || 'IC'", "flag = true",
                "rarity LIKE 'E%'", "rarity = 'epic' COLLATE NOCASE", "rarity = upper('epic')"]
        self.checks(*(f"(SELECT {each} FROM Kinds)" for each in (*doubts, *fine)))
        lines = [line for line in self.check(0, "Monster.csv Kinds.csv").stderr.splitlines()
                 if "in the check" in line]
        self.assertEqual(len(lines), len(doubts), lines)
        for line, text in zip(lines, doubts.values()):
            self.assertIn(text, line)

    def test_a_check_queries_other_tables(self):
        self.checks('(SELECT sum(chance) FROM "Drop" WHERE monster = Monster.id) <= 1 -- of all')
        self.assert_errors(self.check(1), ("Monster.csv:Monster!3", 'id = "drake"'))

    def test_a_float_is_the_number_that_was_typed(self):
        self.checks('(SELECT min(chance) FROM "Drop") = 0.1')
        self.assertEqual(self.check().stderr, "")

    def test_the_row_is_found_in_a_split_sheet_and_in_a_data_file(self):
        self.write("Monster@dlc.csv", "id,low,high\nbat,1,1\nrat,5,4\n")
        self.export("--proto game.proto Monster.csv Monster@dlc.csv")
        self.checks("low <= high")
        self.assert_errors(self.check(1, "Monster@dlc.csv Monster.csv"),
                           ("Monster.csv:Monster!3",), ("Monster@dlc.csv:Monster@dlc!3",))
        path = "out/Game/ndjson/Monster.json"
        self.assert_errors(self.check(1, path), (f"{path}:2",), (f"{path}:5",))

    def test_checks_see_what_an_audience_does_not_get(self):
        self.checks("low <= high")
        self.write("game.proto", self.read("game.proto").replace(
            "low = 2", 'low = 2 [(devian.field).only = "server"]').replace(
            "high = 3", 'high = 3 [(devian.field).only = "client"]'))
        self.assert_errors(self.export("--proto game.proto --for client Monster.csv", 1),
                           ("Monster.csv:Monster!3", "low = 9"))

    def test_a_check_that_cannot_run_is_never_passed_over(self):
        self.checks('(SELECT count(*) FROM "Drop") > 0')
        self.assertIn("was not run: the table Drop was not given",
                      self.check(0, "Monster.csv").stderr)
        self.check(1, "--strict Monster.csv")

    def test_a_bad_check_is_an_error_in_the_schema_with_advice(self):
        for check, advice in [("lwo < high", 'did you mean "low"'),
                              ('id != "slime"', "single quotes"),
                              ("(SELECT 1 FROM Drop)", 'double quotes: "Drop"'),
                              ("(SELECT 1 FROM Monstr)", "Monster"),
                              ("sum(low) > 1", "(SELECT"),
                              ("low > ?", "parameter"),
                              ("1)); DELETE FROM Monster; SELECT ((1", "one statement"),
                              ("", "syntax")]:
            with self.subTest(check):
                self.checks(check)
                done = self.check(1)
                self.assertRegex(done.stderr, r"game.proto:\d+: error: the check .* of Monster")
                self.assertIn(advice, done.stderr)

    def test_another_domain_has_a_table_of_the_same_name(self):
        self.proto(f"message Drop {{ int32 id = 1 [{PK}]; }}", "common.proto", "common")
        self.checks('(SELECT count(*) FROM Common."Drop") = 1', '(SELECT count(*) FROM "Drop") = 3')
        self.write("Common/ndjson/Drop.json", '{"id":7}\n')
        self.write("Game/ndjson/Drop.json", '{"id":1}\n{"id":2}\n{"id":3}\n')
        done = self.check(0, "--proto common.proto Monster.csv Game Common")
        self.assertEqual(done.stderr, "")

    def test_looking_up_rows_for_each_row_uses_an_index(self):
        """A scan for each of 30,000 rows would take minutes, and so end at the time limit."""
        count = 30000
        self.write("Monster.csv", "id,low,high\n" + "".join(f"m{i},1,{i}\n" for i in range(count)))
        self.write("Drop.csv",
                   "id,monster,chance\n" + "".join(f"{i},m{i},1\n" for i in range(count)))
        self.checks('(SELECT sum(chance) FROM "Drop" WHERE chance = 1 AND monster = Monster.id)',
                    'EXISTS (SELECT 1 FROM "Drop" WHERE id = Monster.high)')
        self.assertEqual(self.check().stderr, "")


class Queries(SqlTest):
    def test_the_grid(self):
        self.write("Monster.csv", "id,low,high\n슬라임,1,2\nghost,,300\n")
        self.assertEqual(self.query("SELECT * FROM Monster", files=["Monster.csv"]).stdout,
                         "id       low  high\n"
                         "------  ----  ----\n"
                         "슬라임     1     2\n"
                         "ghost   NULL   300\n")

    def test_a_64_bit_number_within_json_is_a_number(self):
        self.proto("message Price { int64 gold = 1; } message Shop { option (devian.table).check = "
                   f"\"json_extract(price, '$.gold') >= 0\"; int32 id = 1 [{PK}]; Price price = 2;"
                   "map<int64, uint64> stock = 3; }")
        self.write("Shop.csv", "id,price.gold,stock\n1,5,7=8\n2,-5,\n")
        self.assert_errors(self.check(1, "Shop.csv"), ("Shop.csv:Shop!3", "is false"))
        self.assertEqual(self.objects("SELECT stock FROM Shop LIMIT 1", files=["Shop.csv"]),
                         [{"stock": '{"7":8}'}])

    def test_every_kind_of_field(self):
        self.write("Kinds.json", json.dumps({
            "id": 1, "rarity": "EPIC", "flag": True, "big": str(2**53 + 1), "list": [1, 2],
            "stats": {"hp": 3}, "price": {"gold": 5}, "wait": "90.5s", "boxed": 0, "data": "Chs=",
            "at": "2026-03-01T00:00:00Z", "name": 'a"\n\'; --', "huge": "7"}) + '\n{"id":2}\n')
        full, empty = self.objects("SELECT * FROM Kinds", files=["Kinds.json"])
        self.assertEqual(full, {
            "id": 1, "rarity": "EPIC", "flag": 1, "big": 2**53 + 1, "list": "[1,2]",
            "stats": '{"hp":3}', "price": '{"gold":5}', "wait": 90.5, "at": "2026-03-01T00:00:00Z",
            "boxed": 0, "data": "hex:0a1b", "name": 'a"\n\'; --', "huge": 7})
        self.assertEqual(set(empty.values()), {2, None})
        self.assertEqual(self.objects(
            "SELECT sum(value) AS total, json_extract(price, '$.gold') AS gold, "
            "at < '2026-03-01T00:00:00.5Z' AS early FROM Kinds, json_each(list)",
            files=["Kinds.json"]), [{"total": 3, "gold": 5, "early": 1}])

    def test_a_number_that_sql_cannot_hold_gets_a_warning(self):
        self.write("Kinds.json", f'{{"id":1,"huge":"{2**64 - 1}"}}\n')
        done = self.query("SELECT huge > 0 FROM Kinds", files=["Kinds.json"])
        self.assertIn("Kinds.huge: SQL rounds", done.stderr)
        self.assertEqual(done.stdout.split()[-1], "1")

    def test_a_join_keeps_both_columns_of_one_name(self):
        self.assertEqual(
            self.objects('SELECT m.id, d.id FROM Monster m JOIN "Drop" d ON monster = m.id')[:1],
            [{"id": "slime", "id:2": 1}])

    def test_the_project_gives_the_sheets_and_an_export_counts_once(self):
        self.write("devian.json", '{"proto": ["game.proto"], "sheets": ["Monster.csv"], '
                                  '"exports": [{"out": "out"}]}')
        self.devian("export")
        for files in ([], ["out"]):
            done = self.devian(["query", "--json", "SELECT count(*) AS n FROM Monster", *files])
            self.assertEqual(done.stdout, '{"n":3}\n')
        self.assertIn("give only one",
                      self.devian(["query", "SELECT 1", "out", "Monster.csv"], 1).stderr)

    def test_sql_only_reads(self):
        for statement in ["DELETE FROM Monster", "ATTACH 'other.db' AS other", "CREATE TABLE t(a)",
                          "VACUUM INTO 'other.db'", "PRAGMA temp_store = FILE", "BEGIN",
                          "SELECT load_extension('other')", "SELECT 1; SELECT 2", " "]:
            with self.subTest(statement):
                self.assertEqual(self.query(statement, status=1).stdout, "")
        self.assertFalse((self.dir / "other.db").exists())

    def test_each_limit_is_named_and_no_part_of_the_result_is_printed(self):
        for statement, flag, value in [(ENDLESS.format("count(*)"), "--max-sql-seconds", "1"),
                                       (ENDLESS.format("i"), "--max-table-bytes", "1M"),
                                       (ENDLESS.format("i") + " ORDER BY -i",
                                        "--max-table-bytes", "1M"),
                                       ("SELECT zeroblob(1e8)", "--max-row-bytes", "1M")]:
            with self.subTest(statement):
                done = self.query(statement, flag, value, status=1)
                self.assertIn(flag, done.stderr)
                self.assertEqual(done.stdout, "")
