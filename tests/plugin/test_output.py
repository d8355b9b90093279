"""Which files the plugin writes, and what holds for their text."""

import difflib
import os
import re
import shutil
import unittest
from pathlib import Path

from harness import C_COMPILERS, CXX_COMPILERS, INCLUDES, KEY, SOURCE, STRICT, PluginCase, proto

TABLE = f"message Item {{ {KEY} }}"
SCHEMAS = {path.name: path.read_text(encoding="utf-8")
           for path in (SOURCE / "tests/plugin/schemas").iterdir()}


class Domains(PluginCase):
    def test_a_domain_is_named_by_option_then_package_then_flag_then_stem(self):
        self.generate({
            "a.proto": proto('option (devian.file).domain = "Chosen";' + TABLE, package="a"),
            "b.proto": proto(TABLE, package="studio.card_game"),
            "dir/Loot.proto": proto("message Bag {}", package=""),
            "my-maps.proto": proto("message Map {}", package="")})
        self.generate({}, "dir/Loot.proto", option="domain=Given")
        self.assertEqual(self.outputs(), [
            f"{name}.g.{end}" for name in ("CardGame", "Chosen", "Given", "Loot", "MyMaps")
            for end in "ch"])

    def test_imports_of_the_same_domain_are_generated_listed_or_not(self):
        files = {"z.proto": proto("message Unused {}"), "b.proto": proto("message B {}"),
                 "a.proto": proto(TABLE, imports=["z.proto", "b.proto"])}
        self.generate(files)
        listed = self.read("Game.g.h"), self.read("Game.g.c")
        self.generate(files, "a.proto")
        self.assertEqual((self.read("Game.g.h"), self.read("Game.g.c")), listed)
        self.assertIn("struct Game_Unused {", listed[0])

    def test_services_and_other_options_add_nothing(self):
        any_proto = "google/protobuf/any.proto"
        self.generate({
            "lint.proto": proto(
                "message Rule { google.protobuf.Any any = 1; }"
                "extend google.protobuf.FieldOptions { Rule rule = 50001; }",
                package="", imports=[any_proto, "google/protobuf/descriptor.proto"]),
            "rpc.proto": proto("message Call { google.protobuf.Any any = 1; }", package="rpc",
                               imports=[any_proto]),
            "a.proto": proto(
                f"message Item {{ {KEY} string name = 2 [(rule) = {{}}, deprecated = true]; }}"
                "service Shop { rpc Buy(rpc.Call) returns (Item); }",
                imports=["lint.proto", "rpc.proto"])}, "a.proto", option="domain=Game")
        self.assertEqual(self.outputs(), ["Game.g.c", "Game.g.h"])
        self.assertEqual(re.findall("#include .*", self.read("Game.g.h")),
                         ["#include <devian/devian.h>"])
        self.assertNotIn("Rule", self.read("Game.g.h"))

    def test_two_domains_may_use_each_others_types(self):
        files = {}
        for own, other in ("ab", "ba"):
            files[f"{own}1.proto"] = proto("enum E { ZERO = 0; } message M {}", package=own)
            files[f"{own}2.proto"] = proto(
                f"message T{own} {{ {other}.E e = 1 [(devian.field).pk = true];"
                f"{other}.M m = 2; }}",
                package=own, imports=[f"{other}1.proto"])
        self.generate(files, "a1.proto", "a2.proto")
        self.generate(files, "b1.proto", "b2.proto")
        self.compile_cleanly(["A", "B"])

    def test_a_run_without_a_table_warns(self):
        result = self.generate({"a.proto": proto("message Item { int32 id = 1; }")})
        self.assertIn("no table was found", result.stderr)
        self.assertIn("(devian.field).pk = true", result.stderr)
        self.compile_cleanly(["Game"])
        self.assertEqual(self.generate({"a.proto": proto(TABLE)}).stderr, "")

    def test_run_by_hand_the_plugin_says_how_to_use_it(self):
        plugin = os.environ["DEVIAN_PLUGIN"]
        self.assertIn("--devian_out", self.succeed(plugin, "--help").stdout)
        self.assertRegex(self.succeed(plugin, "--version").stdout, r"^protoc-gen-devian \d+\.\d+")
        self.assertEqual(self.run_here(plugin, "game.proto").returncode, 2)

    def test_every_external_symbol_has_the_domains_prefix(self):
        self.generate(SCHEMAS)
        for domain in ("Shop", "Legacy"):
            self.succeed(os.environ["CC"], *INCLUDES, "-c", f"{domain}.g.c", "-o", "a.o")
            symbols = self.succeed("nm", "-gj", "--defined-only", "a.o").stdout.split()
            self.assertTrue(any(name.endswith("_schema") for name in symbols))
            self.assertEqual([name for name in symbols if not name.startswith(domain + "_")], [])


class Text(PluginCase):
    def test_every_kind_of_field_compiles_cleanly(self):
        self.generate(SCHEMAS)
        self.compile_cleanly(["Base", "Shop", "Legacy"], use="""
            Shop_Item item = Shop_Item_INIT;
            Legacy_Setting setting = Legacy_Setting_INIT;
            int is_complete(Base_Element element) {
                switch (element) {
                case Base_Element_NONE: case Base_Element_FIRE: case Base_Element_ICE: return 1;
                }
                return 0;
            }\n""")
        self.assertNotIn("TB_Note_Get", self.read("Shop.g.h"))
        for name in self.outputs():
            for line in self.read(name).splitlines():
                self.assertLessEqual(len(line), 100, line)
                self.assertEqual(line, line.rstrip())
            self.assertNotIn("\n\n\n", self.read(name))
            self.assertNotIn(str(self.folder), self.read(name))

    def test_structs_that_start_as_zero_need_no_more_braces_in_cxx(self):
        self.generate({"a.proto": proto(TABLE)})
        self.write({"a.cc": '#include "Game.g.h"\n'
                            "dv_options a = {0}; dv_buffer b = {0}; Game_Tables c = {0};\n"})
        for compiler in CXX_COMPILERS:
            self.succeed(compiler, "-Wall", "-Werror", *INCLUDES, "-fsyntax-only", "a.cc")

    def test_enums_have_32_bits_where_the_compiler_prefers_fewer(self):
        self.generate(SCHEMAS, "base.proto")
        self.write({"a.c": '#include "Base.g.h"\nchar is_32[sizeof(Base_Element) == 4 ? 1 : -1];'})
        self.succeed(os.environ["CC"], *INCLUDES, "-fshort-enums", "-fsyntax-only", "a.c")

    @unittest.skipUnless("DEVIAN_SHARED" in os.environ, "needs the corpus")
    def test_the_corpus_compiles_cleanly(self):
        folder = Path(os.environ["DEVIAN_SHARED"]) / "corpus/schemas"
        self.generate({path.name: path.read_text(encoding="utf-8") for path in folder.iterdir()})
        self.compile_cleanly(["Common", "Game", "Sound"])

    def test_our_protos_name_their_go_package_and_csharp_namespace(self):
        for name in "options", "variant":
            text = (SOURCE / f"proto/devian/{name}.proto").read_text()
            self.assertIn('option go_package = "devian/devianpb";', text)
            self.assertIn('option csharp_namespace = "Devian.Protobuf";', text)

    def test_comments_reach_the_header_and_stay_comments(self):
        is_windows = os.environ.get("DEVIAN_TEST_SYSTEM") == "windows"  # whose names have no * or ?
        folder, name = ("odd", "$name$.proto") if is_windows else ("odd*", "$name$??.proto")
        self.generate({f"{folder}/{name}": proto(
            f"/** A sword, or so. */\nmessage Item {{\n  {KEY} // Never reused.\n"
            "  // 공격력 in $units$ [[x]]\n  //\n  // C:\\dir\\\n  int32 damage = 2;\n"
            "  // */ #error /*/ ??/\n  oneof kind {\n    // a *\\\n    /// b\n    bool c = 3; }\n"
            "  // \u202e \udcff \x0c \r #error *\x01/\n  bool d = 4;\n}\n"
            "// How rare.\nenum Rarity {\n  COMMON = 0; // Mostly. \\\n}")})
        self.compile_cleanly(["Game"])
        for text in ("/* A sword, or so. */\nstruct Game_Item {", "id; /* Never reused. */",
                     "    /* 공격력 in $units$ [[x]]\n     *\n     * C:\\dir\\\n     */\n",
                     "/* How rare. */\ntypedef", "COMMON = 0, /* Mostly. \\ */"):
            self.assertIn(text, self.read("Game.g.h"))
        self.assertIn(f" *   {name}\n", self.read("Game.g.h"))

    def test_a_long_default_keeps_its_bytes(self):
        text = "'?\\\", é" * 1000
        escaped = "".join(f"\\{byte:03o}" for byte in text.encode())
        self.generate({"a.proto": proto(
            f'message A {{ optional string s = 1 [default = "{escaped}"]; }}', syntax="proto2")})
        self.compile_cleanly(["Game"])
        array = re.search(r"const char Game_A_s_default.*?\n\w", self.read("Game.g.c"), re.S)[0]
        self.write({"a.c": "#include <stdio.h>\n" + array[:-1]
                    + "int main(void) { return fputs(Game_A_s_default, stdout) < 0; }"})
        self.succeed(os.environ["CC"], "a.c", "-o", "a")
        self.assertEqual(self.succeed("./a").stdout, text)

    def test_every_name_that_the_included_headers_define_can_be_a_field(self):
        self.write({"a.c": "#include <devian/devian.h>\n#include <math.h>\n"})
        macros = self.succeed(os.environ["CC"], *INCLUDES, "-D_GNU_SOURCE", "-dM", "-E", "a.c")
        names = re.findall(r"#define (\w+)", macros.stdout) + [
            "size_t", "int32_t", "ProtobufCMessage", "protobuf_c_boolean", "Game_A", "Game_A_INIT",
            "base", "base_", "errno", "stdin", "n_list", "has_last", "delete", "restrict"]
        fields = "".join(f"optional int32 {name} = {number};\n"
                         for number, name in enumerate(names, 3))
        self.generate({"a.proto": proto(
            f"message A {{ {fields} repeated A list = 1;"
            "optional float last = 2 [default = nan]; }",
            syntax="proto2")})
        self.compile_cleanly(["Game"], use="Game_A a = Game_A_INIT;\n")

    def test_a_platforms_macros_leave_members_as_they_are(self):
        self.generate({"a.proto": proto(
            "message ERROR { int32 small = 1 [(devian.field).pk = true]; float near = 2;"
            "repeated float far = 3; oneof o { bool rad12 = 4; } bool sun = 5; bool rad = 6; }")})
        self.assertNotIn('"rad"', self.read("Game.g.h"))
        macros = ["-Dnear=", "-Dfar=", "-Dsmall=char", "-DERROR=0", "-Drad12=0x42b", "-Dsun=1"]
        self.write({"a.c": '#include "Game.g.c"\nsmall far *restored = ERROR;\n#undef near\n'
                           "float near_of(const Game_ERROR *row) { return row->near; }\n"})
        for compiler in C_COMPILERS:
            self.succeed(compiler, "-std=c99", *STRICT, *INCLUDES, *macros, "-fsyntax-only", "a.c")

    def test_every_name_that_the_templates_declare_is_kept_from_users(self):
        """Each file-scope name in the output is tried as a field's name, which must step aside."""
        self.generate(SCHEMAS)
        code = re.sub(r'/\*.*?\*/|".*?"', "", self.read("Shop.g.h") + self.read("Shop.g.c"),
                      flags=re.S)
        names = sorted(set(re.findall(r"\b(?:\w*Shop|TB_)\w*", code)))
        fields = "".join(f"optional bool {name} = {number};"
                         for number, name in enumerate(names, 1))
        self.generate({"more.proto": proto(f"message More {{ {fields} }}", package="studio.shop",
                                           syntax="proto2", imports=["shop.proto"])})
        self.assertGreater(len(names), 100)
        header = self.read("Shop.g.h")
        kept = [name for name in names if f"boolean {name};" in header]
        # Neither a function-like macro nor a fingerprint's symbol is in a member's way.
        kept = [name for name in kept if not re.search("_[0-9a-f]{16}$", name)]
        self.assertEqual([name for name in kept if f"#define {name}(" not in header], [])

    def test_an_enum_of_ten_thousand_values(self):
        values = "".join(f"V{number * 7919 % 10007} = {number * 3};" for number in range(10000))
        self.generate({"a.proto": proto(f"enum Big {{ {values} }} {TABLE}")})
        self.succeed(os.environ["CC"], *INCLUDES, "-fsyntax-only", "Game.g.c")
        self.assertIn(".n_values = 10000,", self.read("Game.g.c"))

    def test_adding_a_field_gives_a_small_diff(self):
        self.generate(SCHEMAS, "shop.proto")
        before = self.read("Shop.g.h") + self.read("Shop.g.c")
        shop = SCHEMAS["shop.proto"].replace("  Price price", "  int32 mass = 22;\n  Price price")
        self.generate({"shop.proto": shop})
        after = self.read("Shop.g.h") + self.read("Shop.g.c")
        diff = difflib.unified_diff(before.splitlines(), after.splitlines(), n=0)
        added = [line for line in diff if line.startswith("+")][1:]
        self.assertIn("+    int32_t mass;", added)
        # Five of the lines hold the schema's fingerprint.
        self.assertLessEqual(len(added), 20, "\n".join(added))

    def test_an_incompatible_runtime_stops_at_an_error(self):
        self.generate({"a.proto": proto(TABLE)})
        shutil.copytree(SOURCE / "runtime/include/devian", self.folder / "devian")
        api = self.read("devian/api.h")
        for newest, oldest, fits in ((99, 1, True), (99, 99, False), (0, 0, False)):
            self.write({"devian/api.h": re.sub(
                r"(define DV_SCHEMA_VERSION) \d+(\s+#define \w+) \d+",
                rf"\1 {newest}\2 {oldest}", api)})
            result = self.run_here(os.environ["CC"], "-I.", "-fsyntax-only", "Game.g.c")
            self.assertEqual(result.returncode == 0, fits, result.stderr)
            self.assertEqual("incompatible devian runtime" in result.stderr, not fits)

    def test_json_names_without_source_info(self):
        self.write({"a.proto": proto(
            f'message A {{ {KEY} int32 Max_hp = 2; int32 _a_b = 3;'
            'bool c = 4 [json_name = "C"]; }')})
        self.generate({}, "a.proto", "--include_imports", "-oa.bin")
        direct = self.read("Game.g.c")
        (self.folder / "Game.g.c").unlink()
        self.succeed(os.environ["PROTOC"], "--descriptor_set_in=a.bin", "--devian_out=.", "a.proto",
                     f"--plugin=protoc-gen-devian={os.environ['DEVIAN_PLUGIN']}")
        self.assertEqual(self.read("Game.g.c"), direct)
        self.assertEqual(re.findall(r'json_name = "(\w+)"', direct), ["C"])

    def test_a_written_json_name_counts_even_if_it_is_protocs_own(self):
        self.generate({"a.proto": proto(
            f'message A {{ {KEY} int32 max_hp = 2 [json_name = "maxHp"]; int32 max_mp = 3; }}')})
        self.assertEqual(re.findall(r'json_name = "(\w+)"', self.read("Game.g.c")), ["maxHp"])


class ToolOptions(PluginCase):
    def code(self, body):
        self.generate({"a.proto": proto(body, imports=["google/protobuf/wrappers.proto"])})
        return self.read("Game.g.h") + self.read("Game.g.c")

    def test_they_do_not_reach_a_game(self):
        body = "enum E { NONE = 0 %s; } message A { %s " + KEY + " E e = 2 %s; }"
        self.assertEqual(
            self.code(body % ('[(devian.value).alias = "nothing"]',
                              'option (devian.table) = {vertical: true, check: "id > 0"};',
                              '[(devian.field) = {default: "nothing", only: "server"}]')),
            self.code(body % ("", "", "")))

    def test_a_file_of_text(self):
        body = ("message A { string a = 1 %s; string b = 2 %s; repeated string c = 3;"
                "map<string, string> d = 4; oneof o { string e = 5 %s; }"
                "google.protobuf.StringValue f = 6 %s; int32 g = 7; " + KEY.replace("1", "8") + "}")
        text = "[(devian.field).text = true]"
        self.assertEqual(self.code("option (devian.file).text = true;"
                                   + body % ("", "[(devian.field) = {text: false}]", "", "")),
                         self.code(body % (text, "", text, text)))


if __name__ == "__main__":
    unittest.main()
