/* The tool of formats/tool.h, for four domains in one program. */
#include "Bench.g.h"
#include "Common.g.h"
#include "Game.g.h"
#include "Sound.g.h"
#include "formats/tool.h"

int main(int argc, char **argv) {
    dv_table *const tables[] = {
        TB_COMPLEX_POLICY_AsContainer(TB_COMPLEX_POLICY_New(NULL)),
        TB_ERROR_COMMON_AsContainer(TB_ERROR_COMMON_New(NULL)),
        TB_ERROR_SERVER_AsContainer(TB_ERROR_SERVER_New(NULL)),
        TB_PRODUCT_AsContainer(TB_PRODUCT_New(NULL)),
        TB_TestSheet_AsContainer(TB_TestSheet_New(NULL)),
        TB_SOUND_AsContainer(TB_SOUND_New(NULL)),
        TB_VOICE_AsContainer(TB_VOICE_New(NULL)),
        TB_Item_AsContainer(TB_Item_New(NULL)),
    };
    return run_tool(argc, argv, tables, sizeof tables / sizeof tables[0]);
}
