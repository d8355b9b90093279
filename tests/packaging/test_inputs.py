"""devian_generate() with folders of sheets, audiences, and .proto files of one name."""
import json
import re
import time

from workspace import C_FLAGS, Workspace

KEY = "int32 id = 1 [(devian.field).pk = true];"
SERVER = '[(devian.field).only = "server"]'
TYPED = "id,n\nint,int\npk,\nId,N\n"


def proto(package, body):
    return f'syntax = "proto3"; package {package}; import "devian/options.proto"; {body}'


class Project(Workspace):
    generator = "Ninja"

    def write(self, name, text):
        path = self.projects / "new" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        time.sleep(0.02)  # file times are as coarse as the kernel's tick
        path.write_text(text, encoding="utf-8")
        return path

    def declare(self, calls):
        self.write("CMakeLists.txt", "cmake_minimum_required(VERSION 3.21)\nproject(New C)\n"
                                     f"find_package(Devian REQUIRED)\n{calls}\n")

    def start(self, calls, fails=False):
        self.declare(calls)
        return self.configure("new", self.generator, CMAKE_PREFIX_PATH=self.install(),
                              CMAKE_C_FLAGS=C_FLAGS, fails=fails)

    def exported(self, folder="data/Game"):
        return {path.stem: [json.loads(line) for line in path.read_text().splitlines()]
                for path in (self.build_dir / folder / "ndjson").glob("*.json")}


class FoldersUnderNinja(Project):
    def test_edits_additions_and_removals(self):
        self.write("game.proto", proto("game", f"message Item {{ {KEY} int32 n = 2; }}"
                                               f"message Drop {{ {KEY} }}"))
        self.write("sheets [1]/Item.csv", "id,n\n1,2\n")
        self.write("sheets [1]/더 보기/readme.txt", "")
        self.write("news/Notice.csv", TYPED)
        news = "devian_generate(news DOMAIN News SHEETS news)"
        self.start('devian_generate(game DOMAIN Game PROTOS game.proto SHEETS "sheets [1]")\n'
                   + news)
        self.build()
        self.assert_builds_nothing()

        self.write("sheets [1]/Item.csv", "id,n\n1,many\n")
        self.assertIn("Item!B2", self.build(fails=True))
        self.write("sheets [1]/Item.csv", "id,n\n1,3\n")
        drop = self.write("sheets [1]/더 보기/Drop.csv", "id\n5\n")
        self.write("news/Notice.csv", TYPED.replace(",n\n", ",count\n"))
        self.build()
        self.assertEqual(self.exported(), {"Item": [{"id": 1, "n": 3}], "Drop": [{"id": 5}]})
        self.assertIn("has_count", (self.build_dir / "news.devian/code/News.g.h").read_text())

        by_hand = self.build_dir / "data/Game/ndjson/ByHand.json"
        by_hand.write_text("")
        time.sleep(0.02)
        drop.unlink()
        self.build()
        self.assertEqual(sorted(self.exported()), ["ByHand", "Item"])
        self.assertFalse((self.build_dir / "data/Game/pb64/Drop.asset").exists())
        self.assert_builds_nothing()

        self.write("sheets [1]/더 보기/Drop.csv", "id\n6\n")
        self.build()
        self.assertEqual(self.exported()["Drop"], [{"id": 6}])
        for sheets, left in [('SHEETS "sheets [1]/Item.csv"', ["ByHand", "Item"]),
                             ("", ["ByHand"])]:
            self.declare(f"devian_generate(game DOMAIN Game PROTOS game.proto {sheets})")
            self.build("game_generate")
            self.assertEqual(sorted(self.exported()), left)


class FoldersUnderMake(FoldersUnderNinja):
    generator = "Unix Makefiles"


class Schemas(Project):
    def test_client_and_server_in_one_project(self):
        self.write("common.proto", proto("common", "message Price { int32 gold = 1;"
                                                   f"int32 cost = 2 {SERVER}; }}"))
        self.write("game.proto", proto("game", f'import "common.proto"; message Item {{ {KEY}'
                                               "common.Price price = 2; }"))
        self.write("sheets/Item.csv", "id,price\n1,gold=5; cost=2\n")
        self.write("main.c", '#include "Game.g.h"\n#include <stdio.h>\nint main(void) {\n'
                             'return printf("%u", Common_Price_descriptor.n_fields) < 0; }\n')
        calls = "".join(f"""
            devian_generate(common_{name} DOMAIN Common FOR {name} PROTOS common.proto)
            devian_generate(game_{name} DOMAIN Game FOR {name} PROTOS game.proto
              SHEETS sheets DATA_DIR {name}_data)
            add_executable({name} main.c)
            target_link_libraries({name} game_{name})""" for name in ("server", "client"))
        self.start(calls)
        self.build()
        for name, price in [("server", {"gold": 5, "cost": 2}), ("client", {"gold": 5})]:
            self.assertEqual(self.call(self.build_dir / name), str(len(price)))
            self.assertEqual(self.exported(f"{name}_data/Game"),
                             {"Item": [{"id": 1, "price": price}]})
        for wrong, advice in [(re.sub(r"DATA_DIR \w+", "", calls), "its own DATA_DIR"),
                              (calls.replace("FOR client", "FOR"), "FOR needs one word")]:
            self.declare(wrong)
            self.assertIn(advice, " ".join(self.build(fails=True).split()))

    def test_protos_of_one_name(self):
        self.write("Foo.proto", proto("game", f"message Top {{ {KEY} }}"))
        self.write("Bar/Foo.proto", proto("game", 'import "Foo.proto";'
                                                  f"message Inner {{ {KEY} Top top = 2; }}"))
        for name in ("Left", "Right"):
            self.write(f"../{name}/Foo.proto", proto("far", f"message {name} {{ {KEY} }}"))
        self.write("Inner.csv", "id,top\n1,id=2\n")
        self.start("devian_generate(a DOMAIN Game PROTOS Bar/Foo.proto Foo.proto\n"
                   "  SHEETS Inner.csv)\n"
                   "devian_generate(b DOMAIN Far PROTOS ../Left/Foo.proto ../Right/Foo.proto)")
        self.build()
        self.assertEqual(self.exported(), {"Inner": [{"id": 1, "top": {"id": 2}}]})
        for header, tables in [("a.devian/code/Game.g.h", ["Inner", "Top"]),
                               ("b.devian/code/Far.g.h", ["Left", "Right"])]:
            text = (self.build_dir / header).read_text()
            self.assertEqual(sorted(set(re.findall(r"TB_(\w+)_New", text))), tables)
