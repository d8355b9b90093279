"""Writes a workbook that has every kind of part, and few bytes to damage."""
import pathlib
import sys

from sheets import number, row, workbook

SHARED = '<c t="s"><v>0</v></c>'

pathlib.Path(sys.argv[1]).write_bytes(
    workbook(row("id", "name", "day") + row(number(1), SHARED, number(46082, style=1)),
             strings="<si><t>Axe</t></si>", formats=[14], settings='<workbookPr date1904="1"/>'))
