"""What the plugin makes of sorted look-ups, and of names that its newer functions want."""

import os
import unittest

from harness import CXX_COMPILERS, INCLUDES, KEY, STRICT, PluginCase, proto

FIELDS = ("int32 exp = 2; float rate = 3; repeated int32 list = 4; map<int32, int32> by_id = 5;"
          "bytes blob = 6; Inner inner = 7; google.protobuf.Timestamp opens = 8;")


class Sorted(PluginCase):
    def refusal(self, cases):
        """Each case is a table's options, on a line of its own, and a part of its error."""
        tables = "".join(
            f"message T{number} {{ option (devian.table) = {{{options}}}; {KEY} {FIELDS} }}\n"
            for number, (options, _) in enumerate(cases))
        self.write({"a.proto": proto(tables + "message Inner {}",
                                     imports=["google/protobuf/timestamp.proto"])})
        result = self.protoc("a.proto")
        self.assertEqual((result.returncode, self.outputs()), (1, []))
        errors = result.stderr.partition("the schema has errors:\n")[2].splitlines()
        self.assertEqual(len(errors), len(cases), result.stderr)
        for line, (error, (_, reason)) in enumerate(zip(errors, cases), 2):
            self.assertRegex(error, f"^a.proto:{line}:")
            self.assertIn(reason, error)

    def test_a_wrong_look_up_is_refused(self):
        self.refusal([
            ('sorted {by: "exp"}', "it needs a name"),
            ('sorted {name: "a b" by: "exp"}', "only letters, digits and _"),
            ('sorted {name: "A"}', "at least one field"),
            ('sorted {name: "A" by: "exp"} sorted {name: "A" by: "id"}', "two sorted look-ups"),
            ('sorted {name: "A" by: "rat"}', 'no field "rat" (did you mean "rate"?)'),
            ('sorted {name: "A" by: ["exp", "exp"]}', "twice"),
            ('sorted {name: "A" by: "list"}', '"list" is a list'),
            ('sorted {name: "A" by: "by_id"}', '"by_id" is a map'),
            ('sorted {name: "A" by: "blob"}', "has the type bytes"),
            ('sorted {name: "A" by: "inner"}', "has the type Inner"),
            ('sorted {name: "A" by: ["rate", "exp"]}', "is a float, which only the last"),
            ('sorted {name: "A" by: ["opens", "exp"]}', "is a Timestamp, which only the last")])

    def test_a_name_that_is_taken_is_refused(self):
        self.refusal([
            ('sorted {name: "Count" by: "exp"}',
             "TB_T0_Count in C, which a table has already; rename it"),
            ('sorted {name: "All" by: "exp"}', "TB_T1_All"),
            ('sorted {name: "A" by: "exp"} sorted {name: "AAtMost" by: "id"}', "TB_T2_AAtMost")])

    def test_tables_named_like_all_still_generate_and_rows_are_a_range(self):
        self.generate({
            "a.proto": proto(
                f"message Item {{ {KEY} int32 low = 2; string values = 3; float table = 4;"
                'option (devian.table).sorted = {name: "Best", by: ["values", "low", "table"]}; }'
                f"message Item_AsConstContainer {{ {KEY} }}", package="a"),
            "b.proto": proto(f"message Item_All {{ {KEY} a.Item item = 2; }}", package="b",
                             imports=["a.proto"])})
        self.write({"use.cc": """#include "B.g.h"
            int sum(const TB_Item *items, const TB_Item_All *more) {
                int total = dv_table_count(TB_Item_AsConstContainer(items)) ? 1 : 0;
                for (const A_Item *row : TB_Item_All(items)) total += row->id;
                for (const A_Item *row : TB_Item_BestBetween(items, "a", 1, 2, 3)) total += row->id;
                for (const B_Item_All *row : TB_Item_All_All(more)) total += row->id;
                return total;
            }\n"""})
        for compiler in CXX_COMPILERS:
            self.succeed(compiler, "-std=c++11", *STRICT, "-Wold-style-cast", *INCLUDES,
                         "-fsyntax-only", "use.cc")

    def test_the_source_calls_nothing_so_a_baked_game_links_no_loader(self):
        self.generate({"a.proto": proto(f"message Item {{ {KEY} string name = 2; }}")})
        self.succeed(os.environ["CC"], *INCLUDES, "-c", "Game.g.c", "-o", "a.o")
        needed = self.succeed("nm", "-uj", "a.o").stdout.split()
        self.assertEqual([name for name in needed if "dv_" in name], ["dv_unset_string"])


if __name__ == "__main__":
    unittest.main()
