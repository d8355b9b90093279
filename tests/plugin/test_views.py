"""for=<audience> prints the code of a schema in which the rest was never written."""

import random
import unittest

from harness import KEY, PluginCase, proto

SERVER = '(devian.field).only = "server"'
SERVER_TABLE = 'option (devian.table).only = "server";'


def random_messages(rng):
    """Messages by name, as (is a table, is only for the server, fields)."""
    names = [f"M{number}" for number in range(40)]
    messages = {}
    for name in names:
        fields = [(rng.choice(["plain", "plain", "list", "map", "oneof"]),
                   rng.choice(["int32", "string", "double", f"E{rng.randrange(8)}",
                               rng.choice(names)]), rng.random() < 0.4)
                  for _ in range(rng.randrange(6))]
        is_table = rng.random() < 0.3
        messages[name] = (is_table, is_table and rng.random() < 0.4, fields)
    return messages


def client_types(messages):
    """The types that stay, worked out without the plugin."""
    def reach(names, follows_server_fields):
        found, pending = set(names), list(names)
        while pending:
            for _, kind, is_server in messages.get(pending.pop(), (0, 0, []))[2]:
                if kind not in found and (follows_server_fields or not is_server):
                    found.add(kind)
                    pending.append(kind)
        return found

    of_server = reach([name for name, (_, is_server, _) in messages.items() if is_server]
                      + [kind for _, _, fields in messages.values()
                         for _, kind, is_server in fields if is_server], True)
    everything = {*messages, *(f"E{number}" for number in range(8))}
    tables = {name for name, (is_table, is_server, _) in messages.items()
              if is_table and not is_server}
    return reach(everything - of_server | tables, False)


def schema_text(messages, kept=None):
    """The whole schema, or one that was written for the client alone."""
    lines = [f"enum E{n} {{ E{n}_ZERO = 0; }}" for n in range(8) if not kept or f"E{n}" in kept]
    for name, (is_table, is_server, fields) in messages.items():
        if kept and name not in kept:
            continue
        lines.append(f"// About {name}.\nmessage {name} {{")
        if is_table:
            lines.append("int32 id = 1;" if kept and is_server else KEY)
        if is_server and not kept:
            lines.append(SERVER_TABLE)
        for number, (shape, kind, is_server_field) in enumerate(fields, 2):
            if kept and is_server_field:
                continue
            kind = {"list": f"repeated {kind}", "map": f"map<int32, {kind}>"}.get(shape, kind)
            line = f"{kind} f{number} = {number}{f' [{SERVER}]' * is_server_field};"
            lines.append(f"oneof o{number} {{ {line} }}" if shape == "oneof" else line)
        lines.append("}")
    return proto("\n".join(lines))


class Views(PluginCase):
    def code(self, domain="Game"):
        return self.read(f"{domain}.g.h") + self.read(f"{domain}.g.c")

    def test_random_schemas_equal_those_cut_by_hand(self):
        for seed in range(4):
            messages = random_messages(random.Random(seed))
            kept = client_types(messages)
            self.assertLess(len(kept & set(messages)), len(messages))
            self.generate({"a.proto": schema_text(messages, kept)})
            expected = self.code()
            self.generate({"a.proto": schema_text(messages)}, option="for=client")
            self.assertEqual(self.code(), expected, f"seed {seed}")

    def test_no_trace_is_left(self):
        files = {
            "secret_types.proto": proto("// Secret\nmessage SecretOdds { double p = 1; }"),
            "a.proto": proto(f"""
message Packet {{ Item.Shared shared = 1; }}
message Item {{
  option (devian.table).sorted = {{name: "Secret", by: ["level", "secret_rank"]}};
  enum SecretKind {{ SECRET_NONE = 0; }}
  enum Unused {{ UNUSED = 0; }}
  message Shared {{ int32 n = 1; }}
  {KEY}
  int32 level = 2;
  // A secret comment.
  SecretKind secret_kind = 3 [{SERVER}, (devian.field).index = true];
  map<string, SecretOdds> secret_odds = 4 [{SERVER}];
  Shared secret_shared = 5 [{SERVER}];
  oneof secret_choice {{ int32 secret_a = 6 [{SERVER}]; }}
  oneof choice {{ bytes secret_b = 7 [{SERVER}]; int32 heal = 8; }}
  int32 secret_rank = 9 [{SERVER}, (devian.field).ref = "SecretLoot"];
  int32 near = 10 [{SERVER}];
}}
message SecretLoot {{ {SERVER_TABLE} {KEY} enum SecretUnused {{ SECRET = 0; }} }}
""", imports=["secret_types.proto"])}
        self.generate(files)
        whole = self.code()
        self.assertIn("TB_SecretLoot", whole)
        self.generate(files, option="for=server")
        self.assertEqual(self.code(), whole)
        self.generate(files, option="domain=Game,for=client")
        self.assertNotRegex(self.code().lower(), "secret|server|near")
        self.compile_cleanly(["Game"], "int use(const Game_Item *i, const Game_Packet *p) {\n"
                             "return i->heal + p->shared->n + Game_Item_Unused_UNUSED; }\n")

    def test_types_of_another_domain(self):
        common = proto("message Odds {} message Tag {}"
                       f"message Box {{ Tag t = 1 [{SERVER}]; }}",
                       package="common")
        game = proto(f"message A {{ {KEY} common.Odds o = 2 [{SERVER}];\ncommon.Tag t = 3; }}",
                     imports=["common.proto"])
        self.generate({"common.proto": common, "game.proto": game}, option="for=client")
        self.assertNotIn("Odds", self.code("Common") + self.code())
        self.compile_cleanly(["Common", "Game"])
        result = self.protoc("game.proto", option="for=client")
        self.assertEqual(result.returncode, 1)
        self.assertIn("game.proto:3:1: t: its type common.Tag is not in the code of Common",
                      result.stderr)

    def test_a_domain_that_loses_every_table(self):
        result = self.generate({"a.proto": proto(f"message A {{ {SERVER_TABLE} {KEY} }}")},
                               option="for=client")
        self.assertEqual(result.stderr, "")
        self.compile_cleanly(["Game"])

    def test_what_is_left_out_is_checked(self):
        for body, reason in [
                (f'message A {{ int32 n = 1 [{SERVER}, (devian.field).ref = "B"]; }}', "table B"),
                (f'message A {{ {SERVER_TABLE} bool b = 1 [(devian.field).default = "2"]; }}',
                 "the default"),
                (f"message A {{ {SERVER_TABLE} {KEY} }} message B {{\n"
                 'repeated int32 a = 1 [(devian.field).ref = "Game.A"]; }',
                 "a.proto:3:1: a: client gets this field, but its ref names the table A")]:
            self.write({"a.proto": proto(body)})
            result = self.protoc("a.proto", option="for=client")
            self.assertEqual((result.returncode, self.outputs()), (1, []))
            self.assertIn(reason, result.stderr)

    def test_misspelt_audiences(self):
        for only, audience, is_typo in [
                ("server", "sever", True), ("sevrer", "server", True), ("gm", "GM", True),
                ("server", "clinet", True), ("server", "client", False),
                ("client1", "client2", False), ("ios", "aos", False)]:
            body = f'message A {{ {KEY} int32 n = 2 [(devian.field).only = "{only}"]; }}'
            result = self.generate({"a.proto": proto(body)}, option=f"for={audience}")
            self.assertEqual("warning: a.proto:2:" in result.stderr, is_typo, (only, audience))
        for option in ("for=", "for=a,for=b", "for=a.b"):
            self.assertEqual(self.protoc("a.proto", option=option).returncode, 1)


if __name__ == "__main__":
    unittest.main()
