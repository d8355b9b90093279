"""Remakes files/: one small workbook as openpyxl and LibreOffice save it. Needs both."""
import datetime
import pathlib
import shutil
import subprocess
import tempfile

import openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904

FILES = pathlib.Path(__file__).resolve().parent / "files"

ROWS = [
    ["Items of the winter event"],
    [],
    ["id", "name", "#memo", "story", "rate", "price", "uid", "sold", "tags", "opens", "lasts",
     "stats"],
    ["int", "string", None, "text", "double", "int", "long", "bool", "string[]", "timestamp",
     "duration", "map<string,int>"],
    ["pk"],
    ["The key", "Shown in the bag"],
    [1, "전설의 검", "ask, later", 'Sharp, "very"\n& <old>', 0.1 + 0.2, 1200, "9007199254740993", True,
     "new, rare", datetime.datetime(2026, 3, 1, 9, 30, 15), datetime.time(0, 1, 30), "hp=1; mp=2"],
    [],
    [2, "hero's axe", None, "-", 0.05, 0, 42, False, 7, datetime.date(2026, 12, 24),
     datetime.timedelta(hours=36)],
]


def make_workbook(iso_dates: bool = False) -> openpyxl.Workbook:
    book = openpyxl.Workbook(iso_dates=iso_dates)
    book.properties.creator = None
    sheet = book.active
    sheet.title = "Item@winter"
    for row in ROWS:
        sheet.append(row)
    sheet.merge_cells("A1:L1")
    sheet["F7"].number_format = "#,##0"
    sheet["E9"].number_format = "0%"
    sheet["Z900"].number_format = "0.00"
    book.create_sheet("#Notes")["A1"] = "not a table"
    book.create_sheet("Empty")
    return book


def convert(source: pathlib.Path, kind: str, target: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["soffice", f"-env:UserInstallation=file://{folder}/profile", "--headless",
                        "--convert-to", kind, "--outdir", f"{folder}/out", str(source)], check=True)
        shutil.copy(next(pathlib.Path(folder, "out").iterdir()), FILES / target)


def main() -> None:
    make_workbook().save(FILES / "openpyxl.xlsx")
    make_workbook(iso_dates=True).save(FILES / "openpyxl-iso.xlsx")
    book = make_workbook()
    book.epoch = CALENDAR_MAC_1904
    book.save(FILES / "openpyxl-1904.xlsx")

    book = make_workbook()
    for address, formula in [("E7", "=0.1+0.2"), ("B9", '="hero\'s "&"axe"'), ("H9", "=1>2"),
                             ("L9", '=""')]:
        book.active[address] = formula
    # A CSV file holds what the sheet shows, which would be 5% and 1,200.
    book.active["E9"].number_format = "0.00"
    book.active["F7"].number_format = "0"
    formulas = FILES / "openpyxl-formulas.xlsx"
    book.save(formulas)
    convert(formulas, "xlsx", "libreoffice.xlsx")
    convert(formulas, "xlsm:Calc MS Excel 2007 VBA XML", "libreoffice.xlsm")
    convert(formulas, "xls", "libreoffice.xls")
    convert(formulas, "ods", "libreoffice.ods")
    # Semicolons, double quotes, UTF-16.
    convert(formulas, "csv:Text - txt - csv (StarCalc):59,34,65535", "libreoffice.csv")


if __name__ == "__main__":
    main()
