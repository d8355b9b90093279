"""devian_generate() with BAKE."""
import shutil

from test_inputs import KEY, Project, proto
from workspace import C_FLAGS

MAIN = """
#include "Game.g.h"
#include <stdio.h>
int main(void) {
    return printf("%d", TB_Item_Get(Game_Bootstrap_Baked()->Item, 1)->n) < 0;
}
"""
CALLS = """
devian_generate(game DOMAIN Game PROTOS game.proto SHEETS sheets BAKE OUTPUT_DIR generated
  EXPORT_OPTIONS --prune --temp scratch --allow-unknown-fields)
add_executable(app main.c)
target_link_libraries(app game)
"""


class Baked(Project):
    def start_game(self):
        self.write("game.proto", proto("game", f"message Item {{ {KEY} int32 n = 2; }}"))
        self.write("sheets/Item.csv", "id,n,other\n1,2,3\n")
        self.write("main.c", MAIN)
        self.start(CALLS)
        self.build()
        self.assertEqual(self.run_app(), "2")
        return self.projects / "new/generated/Game.baked.c"

    def follow_edits(self):
        checked_in = self.start_game()
        self.assertNotRegex(self.build(), "Baking|Updating|Building|Linking")
        self.write("sheets/Item.csv", "id,n\n1,many\n")
        self.assertIn("Item!B2", self.build(fails=True))
        self.write("sheets/Item.csv", "id,n\n1,77\n")
        self.assertIn("Game.baked.c is stale", " ".join(self.build("game_check", True).split()))
        self.build()
        self.assertEqual(self.run_app(), "77")
        self.assertIn(".n = 77", checked_in.read_text())
        self.build("game_check")
        checked_in.unlink()
        self.build()
        self.assertIn(".n = 77", checked_in.read_text())

    def test_ninja_and_then_without_the_tools(self):
        self.follow_edits()
        shutil.rmtree(self.projects / "new/sheets")
        # Unlike Debian's gcc, clang would make the program need every library that is named.
        compiler = {"CMAKE_C_COMPILER": "clang"} if shutil.which("clang") and not C_FLAGS else {}
        self.configure("new", folder="no tools", DEVIAN_BUILD_GENERATOR="OFF", **compiler,
                       CMAKE_PREFIX_PATH=self.root / "moved with spaces", CMAKE_C_FLAGS=C_FLAGS)
        self.build()
        self.assertEqual(self.run_app(), "77")
        self.assertNotRegex(self.needed_libraries(self.build_dir / "app"),
                            r"jansson|libz\.|deflate|protobuf")

    def test_make(self):
        self.generator = "Unix Makefiles"
        self.follow_edits()
        self.declare("devian_generate(game DOMAIN Game PROTOS game.proto BAKE)")
        self.assertIn("BAKE needs SHEETS", self.build(fails=True))
