"""What the plugin refuses, it refuses with file, line and reason, and it writes nothing."""

import unittest

from harness import KEY, PluginCase, proto

WELL_KNOWN = [f"google/protobuf/{name}.proto"
              for name in ("any", "struct", "empty", "wrappers", "timestamp")]


class Refusals(PluginCase):
    def assert_refused(self, result, expected):
        """`expected` has the start of the place and a part of the reason for every error."""
        self.assertEqual(result.returncode, 1)
        self.assertEqual(self.outputs(), [])
        errors = result.stderr.partition("the schema has errors:\n")[2].splitlines()
        for place, reason in expected:
            found = [error for error in errors if error.startswith(place) and reason in error]
            self.assertTrue(found, f"no '{reason}' at {place} in:\n{result.stderr}")
        self.assertEqual(len(errors), len(expected), result.stderr)

    def refuse_lines(self, lines, **file):
        """Each of `lines` is a line of one file, with its error if it has one."""
        self.write({"a.proto": proto("\n".join(line[0] for line in lines), **file)})
        self.assert_refused(self.protoc("a.proto"), [
            (f"a.proto:{number}:", line[1]) for number, line in enumerate(lines, 2) if line[1:]])

    def if_old_protoc(self, line, reason):
        """For a line at which a newer protoc stops before it runs the plugin."""
        return (line, reason) if self.protoc_release() <= 21 else ("",)

    def test_what_cannot_be_supported(self):
        self.refuse_lines([
            ("message A { extensions 100 to 199;",),
            ("optional group G = 1 {}", "g: groups are not supported"),
            ("optional google.protobuf.Any b = 2;", "b: google.protobuf.Any is not supported"),
            ("repeated google.protobuf.Struct c = 3;", "google.protobuf.Struct is not"),
            ("map<string, google.protobuf.Value> d = 4;", "d: google.protobuf.Value is not"),
            ("optional google.protobuf.NullValue e = 5;", "google.protobuf.NullValue is not"),
            ("optional google.protobuf.Empty f = 6;", "google.protobuf.Empty is not"),
            ("optional devian.TableOptions h = 7;", "devian.TableOptions is not"),
            ("optional string i = 8 [(devian.field) = {format: 9}];", "format is UUID"),
            self.if_old_protoc(r'optional string j = 9 [(devian.field).path = "\377{}"];',
                               "is not UTF-8"),
            ("extend A { optional int32 inner = 100; } }", "inner: extension fields are not"),
            ("extend A { optional int32 outer = 101; }", "outer: extension fields are not"),
        ], syntax="proto2", imports=WELL_KNOWN)

    def test_misused_field_options(self):
        cases = [
            ("float", "pk: true", "pk needs an integer, string, enum or bool, not float"),
            ("repeated int32", "pk: true", "not repeated int32"),
            ("google.protobuf.Int32Value", "pk: true", "not Int32Value"),
            ("map<string, int32>", "pk: true", "not map<string, int32>"),
            ("bytes", "unique: true", "unique needs an integer"),
            ("google.protobuf.Timestamp", "index: true", "index needs an integer"),
            ("double", "ref: 'Coded'", "ref needs an integer"),
            ("string", "min: 1", "min needs a number, not string"),
            ("map<int32, bool>", "max: 1", "max needs a number"),
            ("int32", "min: 2, max: 1", "min is greater than max"),
            ("double", "min: nan", "cannot be nan"),
            ("int32", "text: true", "text needs a string"),
            ("int32", "path: '{}'", "path needs a string"),
            ("string", "path: 'icon.png'", "path needs {}"),
            ("string", r"path: '{}\0'", "path must be UTF-8 without NUL"),
            ("string", f"path: '{{}}{'x' * 1000}'", "path is longer than 1000 bytes"),
            ("bytes", "format: UUID", "format needs a string"),
            ("string", "foreign: ''", "foreign needs the name"),
            ("E", "flags: true", "flags needs a repeated enum, not E"),
            ("repeated int32", "flags: true", "flags needs a repeated enum"),
            ("int32", "pk: true, only: 'server'", "a key cannot have `only`"),
            ("int32", "pk: true, default: '1'", "a key cannot have a default"),
            ("int32", "only: 'server, editor'", "an audience is one word"),
            ("int32", "only: ''", "an audience is one word"),
            ("int32", "ref: ''", "ref needs a table's name"),
            ("int32", "ref: 'X.Y.Z'", "ref needs a table's name"),
            ("int32", "ref: 'Itme'", "Itme, which the domain Game does not have; if it is in"),
            ("int32", "ref: 'Codde'", 'does not have (did you mean "Coded"?); if it is in'),
            ("int32", "ref: 'Game.Plain'", "Plain, which the domain Game does not have"),
            ("int32", "ref: 'Keyless'", "Keyless has no key"),
            ("int32", "ref: 'Pair'", "Pair has a composite key"),
            ("string", "ref: 'Coded'", "the key of Coded is E, and this field is string"),
            ("F", "ref: 'Coded'", "the key of Coded is E, and this field is F"),
        ]
        self.refuse_lines([
            ("enum E { E0 = 0; } enum F { F0 = 0; } message A {",),
            *((f"{kind} f{number} = {number} [(devian.field) = {{{options}}}];", reason)
              for number, (kind, options, reason) in enumerate(cases, 1)),
            ("oneof o { int32 x = 98 [(devian.field).pk = true];", "pk cannot be on a member"),
            ("int32 y = 99 [(devian.field).required = true]; } }", "required cannot be on a"),
            ("message Plain { int32 n = 1 [(devian.field).index = true]; }", "is not a table"),
            ("message Keyless { option (devian.table) = {}; }",),
            (f"message Pair {{ {KEY} bool b = 2 [(devian.field).pk = true]; }}",),
            ("message Coded { E e = 1 [(devian.field).pk = true]; }",),
        ], imports=WELL_KNOWN)

    def test_defaults(self):
        cases = [
            ("int32", "default: '1.5'", 'the default "1.5" is not valid: expected a whole number'),
            ("int32", "default: '9', max: 5", "above the maximum of 5"),
            ("repeated int32", "default: '1, 9', max: 5", "[1]: 9 is above the maximum"),
            ("int32", "default: '-'", "it gives no value"),
            ("int32", "default: ''", "it gives no value"),
            ("string", "default: 'a, b'", "comma"),
            ("E", "default: 'EPC'", 'did you mean "EPIC"'),
            ("Price", "default: 'gems=1'", "gold: a value is required"),
            ("Price", "default: 'gold=1; gems=-'", "gems: a value is required"),
            ("google.protobuf.Timestamp", "default: 'soon'", "is not valid"),
            ("A", "default: 'n=1'", "a message of its own type"),
            ("string", "default: 'a, b', text: true"),
            ("string", "default: ''"),
            ("E", "default: '전설'"),
            ("map<string, E>", "default: 'a=전설'"),
            ("repeated Price", "default: '[gold=1, gold=2]'"),
            ("google.protobuf.Int32Value", "default: '0'"),
        ]
        self.refuse_lines([
            ('enum E { E0 = 0; EPIC = 1 [(devian.value).alias = "전설"]; }',),
            ("message Price { int32 gold = 1 [(devian.field).required = true];",),
            ("int32 gems = 2 [(devian.field) = {required: true, default: '3'}]; }",),
            *((f"message {'A' if kind == 'A' else f'M{number}'} {{ {kind} f = 1 "
               f"[(devian.field) = {{{options}}}]; int32 n = 2; }}", *reason)
              for number, (kind, options, *reason) in enumerate(cases)),
            ("message B { oneof o { int32 x = 1 [(devian.field).default = '1'];",),
            ("int32 y = 2 [(devian.field).default = '1']; } }", "only one member of a oneof"),
        ], imports=WELL_KNOWN)

    def test_aliases(self):
        self.refuse_lines([
            ('enum E { NONE = 0 [(devian.value) = {alias: ["no", "none", "0"]}];',),
            ('A = 1 [(devian.value).alias = "NO"];', 'the alias "NO" already means NONE at'),
            ('B = 2 [(devian.value).alias = "c"];', "already means C at a.proto:5:"),
            ('C = 3 [(devian.value).alias = "1"];', "already means A"),
            ('D = 4 [(devian.value).alias = "-"];', "means unset"),
            ('F = 5 [(devian.value).alias = "f "]; }', "ends with a space"),
            ('enum Other { X = 0 [(devian.value).alias = "no"]; }',),
        ])

    def test_names_and_text_in_data_files(self):
        self.refuse_lines([
            ('option (devian.file).timezone = "Asia/Seoul";', "timezone must be an offset"),
            ('message A { option (devian.table).name = "../x"; }', '"../x" is not an identifier'),
            ('message B { option (devian.table).name = ""; }', '"" is not an identifier'),
            ("message Item { option (devian.table) = {}; }",),
            ("message ITEM { option (devian.table) = {}; }", "would share a data file"),
            ('message C { optional int32 a = 1 [json_name = "b"];',),
            ("optional int32 b = 2;", 'b: its JSON name "b" collides with that of a at a.proto:7:'),
            self.if_old_protoc(r'optional int32 c = 3 [json_name = "\0"];',
                               "json_name must be UTF-8 without NUL"),
            (r'optional string d = 4 [default = "a\0"]; }', "default must be UTF-8 without NUL"),
            ("enum E { ONE = 1;",),
            ('TWO = 2 [(devian.value).name = "ONE"];', 'its JSON name "ONE" collides'),
            ('THREE = 3 [(devian.value).name = ""]; }', "(devian.value).name is empty"),
        ], syntax="proto2")

    def test_names_that_collide_in_c(self):
        self.refuse_lines([
            ("message A { option (devian.table) = {}; message B {}",),
            ("message INIT {}", "both are Game_A_INIT in C"),
            ("optional int32 a_b = 2 [(devian.field).unique = true];",),
            ("optional int32 aB = 3 [(devian.field).unique = true]; }", "both are TB_A_GetByAB"),
            ("message A_B {}", "game.A_B collides with game.A.B at a.proto:2:"),
            ("message Tables {}", "both are Game_Tables in C"),
            ("message A_New { option (devian.table) = {}; }", "one with (devian.table).name"),
            ("message E_X {}",),
            ("enum E { X = 0; }", "game.E.X collides with game.E_X"),
        ], syntax="proto2")

    def test_domain_names(self):
        for name, message, place, reason in [
                ("my game", "A", 2, 'the domain name "my game" is not an identifier'),
                ("dv", "A", 2, "C names that start with dv_ are reserved"),
                ("_Game", "A", 2, "C names that start with _Game_ are reserved"),
                ("INT32", "MAX", 3, "is INT32_MAX in C, where that name is reserved"),
                ("size", "t", 3, "is size_t in C")]:
            self.write({"a.proto": proto(
                f'option (devian.file).domain = "{name}";\nmessage {message} {{}}')})
            self.assert_refused(self.protoc("a.proto"), [(f"a.proto:{place}:", reason)])

    def test_a_domain_has_one_time_zone(self):
        self.write({"a.proto": proto('option (devian.file).timezone = "Z";'),
                    "b.proto": proto('option (devian.file).timezone = "+01:00";')})
        self.assert_refused(self.protoc("a.proto", "b.proto"),
                            [("b.proto:2:", "differs from the one at a.proto:2:")])
        self.generate({"b.proto": proto('option (devian.file).timezone = "+00:00";')},
                      "a.proto", "b.proto")

    def test_domains_that_would_share_files(self):
        self.write({"a.proto": proto("message A {}"),
                    "game.proto": proto("message B {}", package="")})
        self.assert_refused(self.protoc("a.proto", "game.proto"), [
            ("game.proto:1:", "the domain game differs only in letter case from Game at a.proto:")])
        self.generate({}, "a.proto", "game.proto", option="domain=Game")

    def test_imported_domains(self):
        self.write({"common.proto": proto(f"message Item {{ {KEY} }}", package="common")})
        for body, reason in [
                (f"message Item {{ {KEY} }}",
                 "the table Game.Item collides with the table Common.Item at common.proto:2:1: "
                 "both are TB_Item in C; rename one with (devian.table).name"),
                ('message A { string s = 1 [(devian.field).ref = "Common.Item"]; }',
                 "the key of Item is int32"),
                ('message A { int32 n = 1 [(devian.field).ref = "Common.Hero"]; }',
                 "the table Hero, which the domain Common does not have"),
                ('message A { int32 n = 1 [(devian.field).ref = "Item"]; }',
                 'did you mean "Common.Item"?')]:
            self.write({"a.proto": proto(body, imports=["common.proto"])})
            self.assert_refused(self.protoc("a.proto"), [("a.proto:2:", reason)])

    def test_a_misspelt_domain_is_a_warning(self):
        for domain, is_near in [("Gmae", True), ("Shop", False)]:
            body = f'message A {{ {KEY} int32 a = 2 [(devian.field).ref = "{domain}.A"]; }}'
            result = self.generate({"a.proto": proto(body)})
            self.assertEqual('(did you mean "Game.A"?)' in result.stderr, is_near)

    def test_plugin_options(self):
        self.write({"a.proto": proto(f"message A {{ {KEY} }}")})
        self.assert_refused(self.protoc("a.proto", option="domain=Shop"), [
            ("a.proto:1:", 'give domain=Game (DOMAIN Game in CMake), or write '
                           'option (devian.file).domain = "Shop";')])
        for option, reason in [("domian=Game", 'unknown option "domian"'),
                               ("domain=", "is not an identifier"),
                               ("domain=Game,domain=Shop", "given twice")]:
            result = self.protoc("a.proto", option=option)
            self.assertEqual(result.returncode, 1)
            self.assertIn(reason, result.stderr)


if __name__ == "__main__":
    unittest.main()
