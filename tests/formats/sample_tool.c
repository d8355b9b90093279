/* The tool of tool.h, for the domain Sample. */
#include "Sample.g.h"
#include "tool.h"

int main(int argc, char **argv) {
    dv_table *const tables[] = {
        TB_Everything_AsContainer(TB_Everything_New(NULL)),
        TB_Legacy_AsContainer(TB_Legacy_New(NULL)),
        TB_Item_AsContainer(TB_Item_New(NULL)),
        TB_Line_AsContainer(TB_Line_New(NULL)),
    };
    return run_tool(argc, argv, tables, sizeof tables / sizeof tables[0]);
}
