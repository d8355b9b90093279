"""devian_generate() rebuilds what changed and nothing else, under Ninja and under Make."""
import re
import time

from workspace import C_FLAGS, Workspace


class UnderNinja(Workspace):
    generator = "Ninja"
    link_by_hand = "OFF"

    def start(self, project, **variables):
        self.prefix = self.install()
        return self.configure(project, self.generator, CMAKE_PREFIX_PATH=self.prefix,
                              CMAKE_C_FLAGS=C_FLAGS, **variables)

    def assert_steps(self, generated="", exported=""):
        log = self.build()
        self.assertEqual(sorted(re.findall(r"Generating (\w+)\.g\.h", log)), generated.split(), log)
        self.assertEqual(sorted(re.findall(r"the sheets of (\w+)", log)), exported.split(), log)
        self.assert_builds_nothing()

    def test_domains_and_sheets(self):
        self.start("domains", LINK_BY_HAND=self.link_by_hand)
        self.assert_steps("Common News Shop", "News Shop")
        self.assertEqual(self.run_app(), "Sale: 30 gems\n")

        self.edit("domains/sheets/Offer.csv", "30", "lots")
        for _ in range(2):
            self.assertIn("Offer.csv", self.build(fails=True))
        self.edit("domains/sheets/Offer.csv", "lots", "25")
        self.assert_steps(exported="Shop")
        self.assertEqual(self.run_app(), "Sale: 25 gems\n")

        (self.build_dir / "data/Shop/pb64/Offer.asset").unlink()
        self.assert_steps(exported="Shop")

        # Only an import leads to this file, and only for a while.
        extra = self.projects / "domains/shared/common/extra.proto"
        extra.write_text('syntax = "proto3"; package common; message Extra {}')
        importer = "domains/shared/common/currency.proto"
        self.edit(importer, "enum", 'import "common/extra.proto"; enum')
        self.assert_steps("Common Shop", "Shop")
        self.edit(extra, "{}", "{ int32 n = 1; }")
        self.assert_steps("Common Shop", "Shop")
        self.edit(importer, 'import "common/extra.proto";', "")
        extra.unlink()
        self.assert_steps("Common Shop", "Shop")

        time.sleep(0.02)
        (self.prefix / "bin/protoc-gen-devian").touch()
        self.assert_steps("Common News Shop")

    def test_two_domains_checked_in_to_one_folder(self):
        self.start("domains", CHECK_IN="ON")
        self.assert_steps("Common News Shop", "News Shop")
        time.sleep(0.02)
        (self.projects / "domains/generated/notes.txt").touch()
        self.assert_builds_nothing()
        header = self.projects / "domains/generated/Common.g.h"
        header.unlink()
        self.assert_steps()
        self.assertTrue(header.exists())

    def test_checked_in_code(self):
        self.start("checked_in")
        header, source = self.projects / "app/Store.g.h", self.projects / "app/Store.g.c"
        self.assertIn("stale", self.build("tables_check", fails=True))
        self.build()
        self.assert_does_the_main_job()
        self.assert_builds_nothing()
        self.build("tables_check")

        before = header.read_text()
        self.edit("app/shop.proto", "string name = 2;", "int64 first = 3; string name = 2;")
        self.assertIn("stale", self.build("tables_check", fails=True))
        self.assertEqual(header.read_text(), before)
        self.build()
        self.assertEqual(self.run_app(), "Sword, of 3 fields\n")
        self.assert_builds_nothing()

        self.edit(source, "#include", "/* by hand */\n#include")
        self.build("tables_check", fails=True)
        self.build()
        self.build("tables_check")
        time.sleep(0.02)
        source.unlink()
        self.build()
        self.build("clean")
        self.assertTrue(header.exists() and source.exists())


class UnderMake(UnderNinja):
    generator = "Unix Makefiles"
    link_by_hand = "ON"


class BadCalls(Workspace):
    def test_each_says_what_to_do(self):
        prefix = self.install()

        def refusal(**variables):
            log = self.configure("find_package", CMAKE_PREFIX_PATH=prefix, CMAKE_C_FLAGS=C_FLAGS,
                                 fails=True, **variables)
            return " ".join(log.split())

        self.assertIn("or an OUTPUT_DIR that already holds Store.g.c",
                      refusal(DEVIAN_BUILD_GENERATOR="OFF"))
        self.edit("find_package/CMakeLists.txt", "DOMAIN Store", "")
        self.assertIn("needs DOMAIN <name>", refusal())
        self.edit("find_package/CMakeLists.txt", "PROTOS", "PROTO")
        self.assertIn("unknown argument PROTO", refusal())
