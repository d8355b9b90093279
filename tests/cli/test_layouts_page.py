"""Each grid in docs/layouts.md gives the rows that the page shows."""
import re
import unittest

from harness import SOURCE, CommandTest


def cells_of(grid):
    lines = [line for line in grid.splitlines() if not line.startswith("|---")]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


class Page(CommandTest):
    def test_grids(self):
        page = (SOURCE / "docs/layouts.md").read_text(encoding="utf-8")
        examples = re.findall(r"```proto\n(.*?)```(.*?)```json\n(.*?)```", page, re.DOTALL)
        self.assertEqual(len(examples), page.count("```json"))
        self.assertGreaterEqual(len(examples), 5)
        for proto, text, rows in examples:
            sheets = {name: cells_of(grid)
                      for name, grid in re.findall(r"The sheet `(.*)`:\n\n((?:\|.*\n)+)", text)}
            table = next(iter(sheets)).split("@")[0]
            self.proto(proto)
            self.workbook("Book.xlsx", sheets)
            for name, cells in sheets.items():
                self.csv(f"{table}/{name}.csv", *cells)
            for source in "Book.xlsx", table:
                with self.subTest(table=table, source=source):
                    self.export(f"--strict --proto game.proto {source}")
                    self.assertEqual(self.read(f"out/Game/ndjson/{table}.json"), rows)


if __name__ == "__main__":
    unittest.main()
