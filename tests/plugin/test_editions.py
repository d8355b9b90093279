"""Editions work where libprotobuf knows them, and are refused in plain words elsewhere."""

import os
import re
import unittest

from harness import KEY, PluginCase

HEAD = 'package game; import "devian/options.proto";\nmessage Price { int32 gold = 1; }\n'
PROTO3 = f"""syntax = "proto3"; {HEAD}message Item {{
  {KEY}
  optional string name = 2;
  repeated int32 sizes = 3 [packed = false];
  Price price = 4;
  map<string, int32> stats = 5;
  oneof reward {{ int32 gems = 6; }}
}}
"""
EDITION = f"""edition = "2023"; {HEAD}message Item {{
  {KEY.replace("]", ", features.field_presence = IMPLICIT]")}
  string name = 2;
  repeated int32 sizes = 3 [features.repeated_field_encoding = EXPANDED];
  Price price = 4;
  map<string, int32> stats = 5;
  oneof reward {{ int32 gems = 6; }}
}}
""".replace("gold = 1", "gold = 1 [features.field_presence = IMPLICIT]")
REFUSAL = 'game.proto: .*editions need protobuf 27 or later.*syntax = "proto3"'


class Editions(PluginCase):
    def export(self, schema):
        self.write({"game.proto": schema, "Item.csv": "id,name,sizes,price\n0,,1,gold=0\n"})
        return self.run_here(os.environ["DEVIAN"], "export", "--proto", "game.proto", "--out", ".",
                             "Item.csv")

    def exported(self):
        return self.read("Game/ndjson/Item.json"), self.read("Game/pb64/Item.asset")

    def is_supported(self):
        old = re.search(r"built with protobuf (\d+)", self.export(EDITION).stderr)
        return not old or int(old[1]) >= 27

    def need_protoc_with_editions(self):
        if self.protoc_release() < 27:
            self.skipTest("this protoc knows no editions")

    def test_the_command(self):
        supported = self.is_supported()
        self.assertEqual(self.export(PROTO3).returncode, 0)
        expected = self.exported()
        result = self.export("\ufeff/* a */ // b\n" + EDITION)
        self.assertEqual(result.returncode, 0 if supported else 1, result.stderr)
        if supported:
            self.assertEqual(self.exported(), expected)
        else:
            self.assertRegex(result.stderr, REFUSAL)

    def test_the_plugin(self):
        self.need_protoc_with_editions()
        supported = self.is_supported()
        self.generate({"game.proto": PROTO3})
        expected = self.read("Game.g.h"), self.read("Game.g.c")
        self.write({"game.proto": EDITION})
        result = self.protoc("game.proto")
        self.assertEqual(result.returncode == 0, supported, result.stderr)
        if supported:
            self.assertEqual((self.read("Game.g.h"), self.read("Game.g.c")), expected)
        else:
            self.assertRegex(result.stderr, REFUSAL)

    def test_a_key_needs_no_feature_and_a_group_is_refused(self):
        self.need_protoc_with_editions()
        if not self.is_supported():
            self.skipTest("this build knows no editions")
        item = f'edition = "2023"; {HEAD}message Item {{ {KEY} Price price = 2; }}'
        self.generate({"game.proto": item})
        self.compile_cleanly(["Game"])
        group = item.replace("= 2", "= 2 [features.message_encoding = DELIMITED]")
        self.write({"game.proto": group})
        self.assertIn("groups are not supported", self.protoc("game.proto").stderr)


if __name__ == "__main__":
    unittest.main()
