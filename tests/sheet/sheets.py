"""What the sheet tests share: workbooks written by hand, and ways to run the readers."""
import io
import json
import os
import pathlib
import subprocess
import tempfile
import unittest
import zipfile

FILES = pathlib.Path(__file__).resolve().parent / "files"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"


def relationships(*pairs):
    items = "".join(f'<Relationship Id="{kind}" Type="{RELATIONS}/{kind}" Target="{target}"/>'
                    for kind, target in pairs)
    return f'<Relationships xmlns="{PACKAGE}">{items}</Relationships>'


def parts(rows, strings="", formats=(), after="", settings=""):
    """A workbook of the one sheet Item. Style n has formats[n - 1], a built-in id or a code."""
    ids = [f if isinstance(f, int) else 200 + i for i, f in enumerate(formats)]
    codes = "".join(f"<numFmt numFmtId=\"{i}\" formatCode='{f}'/>"
                    for i, f in zip(ids, formats) if i != f)
    styles = "".join(f'<xf numFmtId="{i}"/>' for i in [0] + ids)
    return {
        "_rels/.rels": relationships(("officeDocument", "xl/workbook.xml")),
        "xl/_rels/workbook.xml.rels": relationships(
            ("worksheet", "sheet.xml"), ("sharedStrings", "words.xml"), ("styles", "looks.xml")),
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}">{settings}'
                           '<sheets><sheet name="Item" r:id="worksheet"/></sheets></workbook>',
        "xl/sheet.xml": f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData>{after}'
                        "</worksheet>",
        "xl/words.xml": f'<sst xmlns="{MAIN}">{strings}</sst>',
        "xl/looks.xml": f'<styleSheet xmlns="{MAIN}"><numFmts>{codes}</numFmts>'
                        '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>'
                        f"<cellXfs>{styles}</cellXfs></styleSheet>",
    }


def pack(named_parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in named_parts.items():
            archive.writestr(name, content)
    return out.getvalue()


def workbook(rows, **others):
    return pack(parts(rows, **others))


def text(value):
    escaped = value.replace("&", "&amp;").replace("<", "&lt;")
    return f'<c t="inlineStr"><is><t>{escaped}</t></is></c>'


def number(value, style=0):
    return f'<c s="{style}"><v>{value}</v></c>'


def row(*cells):
    """Cells are XML if they start with <, else text."""
    return "<row>" + "".join(c if c.startswith("<") else text(c) for c in cells) + "</row>"


class SheetCase(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def save(self, content, name=None):
        content = content.encode() if isinstance(content, str) else content
        path = self.folder / (name or ("Item.xlsx" if content.startswith(b"PK") else "Item.csv"))
        path.write_bytes(content)
        return path

    def dump(self, content, mode="cells", name=None, encoding=None, **popen):
        command = [os.environ["SHEET_DUMP"], mode, self.save(content, name)]
        done = subprocess.run(command + ([encoding] if encoding else []), capture_output=True,
                              timeout=60, **popen)
        self.assertEqual(done.returncode, 0, done.stderr)
        return [json.loads(line) for line in done.stdout.splitlines()]

    def rows(self, content, **others):
        """Each row's cells as [address, kind, flags, text]."""
        lines = self.dump(content, **others)
        self.assertEqual([line for line in lines if "error" in line], [])
        return [line["cells"] for line in lines if "cells" in line]

    def texts(self, content, **others):
        return [[cell[3] for cell in cells] for cells in self.rows(content, **others)]

    def faults(self, content, **others):
        lines = self.dump(content, **others)
        return [(line["at"], line["error"]) for line in lines if "error" in line]

    def assert_refused(self, content, words, at=None, **others):
        faults = self.faults(content, **others)
        self.assertEqual(len(faults), 1, faults)
        self.assertIn(words, faults[0][1])
        if at is not None:
            self.assertEqual(faults[0][0], at)
