"""What an export writes, removes and leaves alone, and that no command overwrites its input."""
import base64
import gzip
import json
import os
import shutil
import struct
import unittest
import zlib

from harness import PK, CommandTest, posix_only, row_stream

BOTH_TABLES = ["Game/ndjson/Drop.json", "Game/ndjson/Item.json",
               "Game/pb64/Drop.asset", "Game/pb64/Item.asset"]


class GameTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto(f"message Item {{ int32 id = 1 [{PK}]; string name = 2; }}"
                   f"message Drop {{ int32 id = 1 [{PK}]; }}")
        self.csv("sheets/Item.csv", ["id", "name"], [1, "Axe"])
        self.csv("sheets/Drop.csv", ["id"], [7])


class PruneTest(GameTest):
    def test_it_removes_stale_table_files_and_nothing_else(self):
        stale = ["Game/ndjson/Old.json", "Game/pb64/Old.asset", "Game/strings/pb64/Dutch/UI.asset"]
        others = ["Game/pb64/Old.asset.meta", "Game/ndjson/notes.txt", "Game/ndjson/.Old.json",
                  "Game/ndjson/my notes.json", "Game/ndjson/Old.asset", "Game/Old.json",
                  "Game/ndjson/Dir.json/Old.json", "Other/ndjson/Old.json"]
        for name in stale + others:
            self.write(f"out/{name}", "{}")
        self.export("game.proto sheets")
        self.assertEqual(sorted(self.files()), sorted(BOTH_TABLES + stale + others))
        done = self.export("game.proto --prune sheets")
        self.assertEqual(sorted(self.files()), sorted(BOTH_TABLES + others))
        self.assertEqual(sorted(line.split(" out/")[1] for line in done.stderr.splitlines()), stale)
        self.assertIn("4 unchanged, 3 removed", done.stdout)

    def test_a_failed_export_removes_nothing(self):
        self.export("game.proto sheets")
        self.csv("sheets/Item.csv", ["id", "name"], ["one", "Axe"])
        self.export("game.proto --prune sheets/Item.csv", 1)
        self.assertEqual(list(self.files()), BOTH_TABLES)

    def test_a_projects_prune_is_for_all_its_sheets(self):
        self.write("devian.json", json.dumps(
            {"proto": "game.proto", "prune": True, "sheets": "sheets", "exports": [
                {"out": "out", "sheets": "sheets/Item.csv"},
                {"out": "out", "sheets": "sheets/Drop.csv"}]}))
        self.write("out/Game/ndjson/Old.json", "{}")
        self.devian("export")
        self.assertEqual(list(self.files()), BOTH_TABLES)
        self.devian("export sheets/Item.csv")
        self.assertEqual(list(self.files()), BOTH_TABLES)
        self.devian("export --prune sheets/Item.csv")
        self.assertEqual(list(self.files()), BOTH_TABLES[1::2])

    def test_a_table_without_a_sheet(self):
        self.proto(f"message Price {{ int32 id = 1 [{PK}]; }}", "common.proto", "common")
        self.write("game.proto", self.read("game.proto") + 'import "common.proto";'
                   "message Part { option (devian.table) = {}; common.Price price = 1; }")
        self.assertEqual(self.export("game.proto --strict sheets").stderr, "")
        (self.dir / "sheets/Drop.csv").unlink()
        self.assertEqual(self.export("game.proto sheets/Item.csv").stderr, "")
        self.write("devian.json", '{"proto": "game.proto", "sheets": "sheets/Item.csv"}')
        for done in (self.export("game.proto sheets"), self.export(""), self.devian("check")):
            self.assertRegex(done.stderr, r"\Agame.proto: warning: the table Drop has no.*\n\Z")
            self.assertIn("1 warning", done.stdout)
        self.export("--strict", 1)


class FlatTest(GameTest):
    def test_it_leaves_out_the_domain(self):
        self.export("game.proto sheets")
        self.write("flat/pb64/Old.asset", "")
        self.devian("export game.proto --flat --prune --out flat sheets")
        self.assertEqual(self.files("flat"), self.files("out/Game"))

    def test_two_tables_of_one_name(self):
        self.proto(f"message ITEM {{ int32 id = 1 [{PK}]; }}", "shop.proto", "shop")
        self.csv("shop/ITEM.csv", ["id"], [1])
        self.assert_errors(self.export("game.proto shop.proto --flat sheets shop", 1),
                           ("devian", "Game.Item", "Shop.ITEM", "--flat"))
        self.assertEqual(self.files(), {})
        self.export("game.proto shop.proto sheets shop")


class InputTest(GameTest):
    def assert_refused(self, words):
        before = self.files(".")
        self.assertIn("does not overwrite", self.devian(words, 1).stderr)
        self.assertEqual(self.files("."), before)

    def test_no_input_is_overwritten(self):
        self.write("lib/unused.txt", 'syntax = "proto3";')
        self.write("game.proto", self.read("game.proto") + 'import "unused.txt";')
        self.write("devian.json", '{"proto": "game.proto", "proto-path": "lib"}')
        self.write("Item.json", '{"id":1}\n')
        self.write("unrelated.proto", "// written by hand")
        for name in ("game.proto", "./sheets/../game.proto", "new/../game.proto", "lib/unused.txt",
                     "devian.json", "Item.json", "unrelated.proto"):
            with self.subTest(name):
                self.assert_refused(f"convert Item.json --to asset -o {name}")
        self.devian("convert Item.json --to asset -o Item.asset")

    def test_nor_a_sheet_that_is_not_read(self):
        self.write("Item.json", '{"id":1}\n')
        self.write("Old.XLSX", "a designer's work")
        for name in ("sheets/Drop.csv", "Old.XLSX"):
            self.assert_refused(f"convert game.proto Item.json --to ndjson -o {name}")
            self.assert_refused(f"diff game.proto --html {name} Item.json Item.json")

    @posix_only
    def test_nor_under_another_name(self):
        self.write("Item.json", '{"id":1}\n')
        os.link(self.dir / "Item.json", self.dir / "hard")
        self.assert_refused("convert game.proto Item.json --to asset -o hard")
        (self.dir / "out/Game/ndjson").mkdir(parents=True)
        (self.dir / "out/Game/ndjson/Item.json").symlink_to("../../../sheets/Drop.csv")
        self.assert_refused("export game.proto --out out sheets")

    def test_a_project_file_in_the_output_is_not_pruned(self):
        self.write("out/ndjson/devian.json", '{"proto": "../../game.proto"}')
        self.export("--project out/ndjson --flat --prune sheets")
        self.assertIn("ndjson/devian.json", self.files())

    @posix_only
    def test_links_that_lead_nowhere_are_written_through(self):
        (self.dir / "out/Game/ndjson").mkdir(parents=True)
        links = {"out/Game/ndjson/Item.json": "../../../next", "next": "far/away/item.json",
                 "out/Game/pb64": str(self.dir / "assets")}
        for name, target in links.items():
            (self.dir / name).symlink_to(target)
        self.export("game.proto --prune sheets")
        self.assertEqual({name: os.readlink(self.dir / name) for name in links}, links)
        self.assertEqual(self.read("far/away/item.json"), '{"id":1,"name":"Axe"}\n')
        self.assertEqual(list(self.files("assets")), ["Drop.asset", "Item.asset"])
        (self.dir / "loop").symlink_to("loop")
        self.devian("convert game.proto assets/Item.asset --to ndjson -o loop", 1)
        self.assertTrue((self.dir / "loop").is_symlink())


def blocks_of(asset):
    data, at, blocks = base64.b64decode(asset.split(b"m_Script: ")[1]), 13, []
    while at < len(data):
        size = struct.unpack_from("<I", data, at + 4)[0]
        blocks.append(data[at + 8:at + 8 + size])
        at += 8 + size
    return blocks


def with_blocks(asset, blocks):
    data = b"DVGB" + struct.pack("<BII", 1, 1 << 20, len(blocks))
    for block in blocks:
        data += block[-4:] + struct.pack("<I", len(block)) + block
    return asset.split(b"m_Script: ")[0] + b"m_Script: " + base64.b64encode(data) + b"\n"


class EarlierAssetTest(GameTest):
    PATH = "out/Game/pb64/Item.asset"

    def asset(self):
        self.export("game.proto sheets")
        return (self.dir / self.PATH).read_bytes()

    def test_a_block_with_the_same_rows_is_not_compressed_again(self):
        rows = [[i, f"{i}" * 9000] for i in range(100, 150)]
        self.csv("sheets/Item.csv", ["id", "name"], *rows)
        fresh = self.asset()
        # Only by bytes that our own compressor would not write can a kept block be told.
        marked = []
        for block in blocks_of(fresh):
            packer = zlib.compressobj(9, wbits=-15, strategy=zlib.Z_FIXED)
            marked.append(block[:10] + packer.compress(gzip.decompress(block)) + packer.flush()
                          + block[-8:])
        self.write(self.PATH, with_blocks(fresh, marked))
        self.csv("sheets/Item.csv", ["id", "name"], *rows, [5, "new"])
        asset = self.asset()
        self.assertEqual(row_stream(asset), self.read("out/Game/ndjson/Item.json").encode().split())
        shutil.rmtree(self.dir / "out")
        self.assertEqual(blocks_of(asset), [marked[0], blocks_of(self.asset())[1]])
        self.assertNotEqual(marked[0], blocks_of(fresh)[0])

    def test_a_stale_damaged_or_edited_asset_is_made_again(self):
        fresh = self.asset()
        [block] = blocks_of(fresh)
        plain = gzip.decompress(block)
        other_rows = block[:10] + gzip.compress(plain.replace(b"Axe", b"Bow"))[10:]
        blocks = [other_rows, other_rows[:-8] + block[-8:], block[:-8] + bytes(4) + block[-4:],
                  block[:12] + block[13:], block + block[-4:], gzip.compress(plain, 1, mtime=0),
                  gzip.compress(plain, 9, mtime=5)]
        for asset in (b"", fresh[:-9], fresh + b"x", fresh.replace(b"Item", b"Meti"),
                      fresh.replace(b"\n", b"\r\n"), with_blocks(fresh, [block, block]),
                      *(with_blocks(fresh, [each]) for each in blocks)):
            self.write(self.PATH, asset)
            self.assertEqual(self.asset(), fresh)


if __name__ == "__main__":
    unittest.main()
