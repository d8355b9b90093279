"""String tables: from their sheets to files, and through the other subcommands."""
import base64
import json
import os
import unittest
from pathlib import Path

import openpyxl
from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from harness import PK, SOURCE, CommandTest, posix_only

STRINGS = 'option (devian.file).strings = "UIText";\n'
ITEM = f'message Item {{ int32 id = 1 [{PK}]; string name = 2 [(devian.field).ref = "UIText"]; }}'
CORPUS = Path(os.environ.get("DEVIAN_SHARED", "none"), "corpus/strings")
PRINTER = """
#include "DOMAIN.g.h"
#include <stdio.h>

int main(int argc, char **argv) {
    DOMAIN_Tables tables;
    dv_error error;
    bool ok = argc == 3 && DOMAIN_Bootstrap_Init(&tables, NULL, &error) &&
              DOMAIN_Bootstrap_LoadDirectory(&tables, argv[1], &error) &&
              DOMAIN_Bootstrap_LoadLanguage(&tables, argv[1], argv[2], NULL, &error);
    for (size_t i = 0; ok && i < ST_TEXT_Count(tables.TEXT); i++)
        puts(ST_TEXT_Get(tables.TEXT, ST_TEXT_At(tables.TEXT, i)->id));
    DOMAIN_Bootstrap_Shutdown(&tables);
    return !ok;
}
"""


def chunk_class():
    """Google's class for a chunk. In proto2, so that it writes an empty text too."""
    field = descriptor_pb2.FieldDescriptorProto
    file = descriptor_pb2.FileDescriptorProto(name="chunk.proto")
    entry = file.message_type.add(name="Entry")
    for number, name in enumerate(("id", "text"), 1):
        entry.field.add(name=name, number=number, type=field.TYPE_STRING, label=1)
    file.message_type.add(name="Chunk").field.add(
        name="entries", number=1, type=field.TYPE_MESSAGE, type_name="Entry", label=3)
    pool = descriptor_pool.DescriptorPool()
    pool.Add(file)
    descriptor = pool.FindMessageTypeByName("Chunk")
    if hasattr(message_factory, "GetMessageClass"):
        return message_factory.GetMessageClass(descriptor)
    return message_factory.MessageFactory(pool).GetPrototype(descriptor)


class Strings(CommandTest):
    def setUp(self):
        super().setUp()
        self.proto(STRINGS)

    def texts(self, language, table="UIText"):
        lines = self.read(f"out/Game/strings/ndjson/{language}/{table}.json").split("\n")
        return [(row["id"], row["text"]) for row in map(json.loads, filter(None, lines))]

    def export_rows(self, *rows, status=0):
        self.csv("UIText.csv", *rows)
        return self.export("--proto game.proto UIText.csv", status)

    def warnings(self, done):
        return [line for line in done.stderr.splitlines() if ": warning: " in line]

    def test_text_is_taken_as_typed(self):
        typed = [" a\nb ", "-", "null", '"x"; y=1, \\n', "\u00a0!", " ", "=1+1", "007", "string"]
        done = self.export_rows(["Translations"], ["English", "#note", "ID", "description"],
                                *[[text, "", f" t{i} ", "why"] for i, text in enumerate(typed)])
        self.assertEqual(done.stderr, "")
        self.assertEqual(self.texts("English"), [(f"t{i}", text) for i, text in enumerate(typed)])
        self.assertEqual(list(self.files()), ["Game/strings/ndjson/English/UIText.json",
                                              "Game/strings/pb64/English/UIText.asset"])

    def test_texts_that_look_like_a_header_are_texts(self):
        rows = [["text", "Text", "Text"], ["float", "Float", "Float"], ["id", "ID", "ID"]]
        self.assertEqual(self.export_rows(["id", "English", "German"], *rows).stderr, "")
        self.assertEqual(self.texts("German"), [(row[0], row[2]) for row in rows])
        done = self.export_rows(["id", "English"], ["string", "string"], ["a", "A"])
        self.assertIn("only one header row", done.stderr)

    def test_cells_that_a_spreadsheet_changed(self):
        self.workbook("a.xlsx", {"UIText": [["id", "English"], [7, 1.5], ["bad", "#REF!"]]})
        done = self.export("--proto game.proto a.xlsx", 1)
        self.assert_errors(done, ("a.xlsx:UIText!B3", "#REF!"))
        self.workbook("a.xlsx", {"UIText": [["id", "English"], [7, 1.5], ["yes", True]]})
        [warning] = self.warnings(self.export("--proto game.proto a.xlsx"))
        self.assertIn("UIText!B3", warning)
        self.assertEqual(self.texts("English"), [("7", "1.5"), ("yes", "true")])

    def test_ids(self):
        header = ["id", "description", "English", "Korean"]
        done = self.export_rows(header, ["a", "", "A", "A"], ["", "", "", "lost"],
                                [" a", "", "B", "B"], status=1)
        self.assert_errors(done, ("UIText.csv:UIText!A3", "the id is empty", "D3"),
                           ("UIText.csv:UIText!A4", '"a"', "A2"))
        self.assertFalse((self.dir / "out").exists())
        done = self.export_rows(header, ["", "Menus"], ["##b", "", "B"], ["a", "", "A", "A"])
        self.assertIn("row 2 has an empty key", done.stderr)
        self.assertEqual(self.texts("Korean"), [("a", "A")])

    def test_headers_that_lack_something(self):
        for header, text in (["key", "English"], "named id"), (["id", "description"], "language"):
            done = self.export_rows(header, ["a", "b"], status=1)
            self.assert_errors(done, ("UIText.csv:UIText!A1", text))

    def test_a_column_of_notes_is_no_silent_language(self):
        [warning] = self.warnings(self.export_rows(["id", "Notes", "English"], ["a", "why", "A"]))
        self.assertIn("UIText!B1: warning: the column Notes is exported as a language", warning)

    def test_a_language_stays_inside_the_output(self):
        names = ["../up", "/abs", "a\\b", "C:", "..", ".git", "end.", "NUL", "com1.x", "a\nb",
                 "ENGLIS~1", "x" * 101, "english", "РУССКИЙ"]
        good = ["English", "pt-BR", "Chinese (Simplified)", "한국어", "Русский", "Common"]
        done = self.export_rows(["id", *good, *names], ["a"], status=1)
        self.assert_errors(done, *[(f"UIText.csv:UIText!{chr(ord('H') + i)}1", "folder")
                                   for i in range(len(names))])
        self.assertEqual(list(self.files(".")), ["UIText.csv", "game.proto"])
        self.export_rows(["id", *good], ["a", *good])
        self.assertEqual([self.texts(name) for name in good], [[("a", name)] for name in good])

    def test_placeholders(self):
        same = [("{0} of {1}", "{1}: {0}, {0}"), ("%s has %d", "%2$d: %1$s"), ("{n:N0}", "{n}"),
                ("50% off", "50%ige"), ("100%% {{sure}}", "{{sicher}} %"), ("%.1f", "%5.2f"),
                ("{n, plural, one {cat} other {cats}}", "{n, plural, other {Katzen}}"),
                ("{ :-) {", "}"), ("{0}% chance", "{0}%ige Chance"), ("{0}% off", "{0}%-os")]
        different = [("Hi {name}", "Hi {Name}", 'lacks "{name}" and adds "{Name}"'),
                     ("{0} {1}", "{0}", 'lacks "{1}"'), ("Hi", "Hi %s", 'adds "%s"'),
                     ("%s has %d", "%d hat %s", '"%s" as value 1'), ("%d %d", "%d", "value 2"),
                     ("{0}", "{0", 'lacks "{0}"'), ("%d", "%ld", 'adds "%ld"'),
                     ("%d%% sure", "%d% sicher", 'needs as "%%"')]
        header = ["id", "English", "German"]
        done = self.export_rows(header, *[[f"t{i}", *pair] for i, pair in enumerate(same)])
        self.assertEqual(done.stderr, "")
        for english, german, text in different:
            [warning] = self.warnings(self.export_rows(header, ["t", english, german]))
            self.assertIn("UIText!C2", warning)
            self.assertIn(text, warning)
        self.export("--proto game.proto --strict UIText.csv", 1)

    def test_split_sheets_and_missing_texts(self):
        self.workbook("a.xlsx", {"UIText@dlc": [["id", "Thai", "English"], ["c", "T", "C"]],
                                 "UIText": [["id", "English", "Korean"], ["a", "A", "K"],
                                            ["b", "{0}"]]})
        korean, thai = self.warnings(self.export("--proto game.proto a.xlsx"))
        self.assertIn("UIText!C3: warning: Korean is missing 2 texts of 3", korean)
        self.assertIn("Thai is missing 2 texts of 3", thai)
        self.assertEqual(self.texts("English"), [("a", "A"), ("b", "{0}"), ("c", "C")])
        self.assertEqual(self.texts("Thai"), [("a", ""), ("b", ""), ("c", "T")])
        self.csv("UIText@more.csv", ["id", "English"], ["c", "again"])
        self.assert_errors(self.export("--proto game.proto a.xlsx UIText@more.csv", 1),
                           ("UIText@more.csv:UIText@more!A2", "a.xlsx:UIText@dlc!A2"))
        self.assertIn("two sheets", self.export("--proto game.proto --compat a.xlsx", 1).stderr)

    def test_tables_agree_on_their_languages(self):
        self.proto(STRINGS + STRINGS.replace("UIText", "Dialog"))
        self.csv("s/UIText.csv", ["id", "English", "Korean"], ["a", "A", "K"])
        self.assertIn("Dialog has no sheet", self.export("--proto game.proto s").stderr)
        self.csv("s/Dialog.csv", ["id", "English"])
        [warning] = self.warnings(self.export("--proto game.proto s"))
        self.assertIn("Dialog has no column for Korean", warning)
        self.assertEqual(self.texts("English", "Dialog"), [])
        self.devian("check --proto game.proto out")
        self.csv("s/Dialog.csv", ["id", "English", "KOREAN"])
        self.assertIn("letter case", self.export("--proto game.proto s", 1).stderr)

    def test_references(self):
        self.proto(STRINGS + ITEM)
        self.csv("UIText.csv", ["id", "English", "Korean"], ["sword", "Sword", "검"])
        self.csv("Item.csv", ["id", "name"], [1, "sword"], [2, "swords"], [3, ""])
        self.assert_errors(self.export("--proto game.proto Item.csv UIText.csv", 1),
                           ("Item.csv:Item!B3", "UIText", 'did you mean "sword"'))
        self.assertIn("UIText was not given", self.export("--proto game.proto Item.csv").stderr)
        self.export("--proto game.proto --for client UIText.csv")
        done = self.devian("check --proto game.proto out", 1)
        self.assertIn('"swords" is not a key', done.stderr)

    def test_schema_errors(self):
        for body, text in [(STRINGS + ITEM.replace("string name", "int32 name"), "are strings"),
                           (STRINGS * 2, "has the name of UIText"),
                           (STRINGS.replace("UIText", "item") + ITEM, "has the name of Item"),
                           (STRINGS.replace("UIText", "../x"), "must be an identifier")]:
            self.proto(body)
            self.assertIn(text, self.export_rows(["id", "English"], status=1).stderr)

    def chunks(self, rows):
        """Exports the rows, and gives each chunk's bytes and entries, as Google reads them."""
        self.export_rows(["id", "English"], *rows)
        lines = self.read("out/Game/strings/pb64/English/UIText.asset").split("m_Script: |\n")[1]
        found, entries = [], []
        for line in lines.splitlines():
            self.assertRegex(line, r"^    \S+$")
            data = base64.b64decode(line[4:], validate=True)
            chunk = chunk_class().FromString(data)
            self.assertTrue(chunk.SerializeToString() == data)
            self.assertTrue(all(entry.HasField("text") for entry in chunk.entries))
            entries += [[entry.id, entry.text] for entry in chunk.entries]
            found.append((len(data), len(chunk.entries)))
        self.assertTrue(entries == rows)
        self.devian("diff --proto game.proto UIText.csv out/Game/strings/pb64/English/UIText.asset")
        return found

    def test_chunks_at_the_edges_of_both_limits(self):
        for count, sizes in (256, [256]), (257, [256, 1]), (512, [256, 256]):
            found = self.chunks([[f"t{i}", "é" * (i % 3)] for i in range(count)])
            self.assertEqual([entries for _, entries in found], sizes)
        # An entry of 7 bytes, and one of 11 bytes and its text.
        self.assertEqual(self.chunks([["a", ""], ["b", "x" * 65517]]), [(65535, 2)])
        self.assertEqual(self.chunks([["a", ""], ["b", "x" * 65518]]), [(7, 1), (65529, 1)])
        self.assertEqual(self.chunks([["b", "x" * 70000], ["a", ""]]), [(70011, 1), (7, 1)])

    def test_compat_finds_string_tables_by_their_header(self):
        self.workbook("a.xlsx", {
            "TEXT": [["id", "description", "English"], ["hi", "Hi", "Hi"], [], ["b", "", "B"]],
            "Item": [["id", "description", "name"], ["int", "string", "string"],
                     ["pk", "", "ref:TEXT"], [], [1, "x", "hi"]]})
        self.assertIn("a.xlsx:TEXT", self.export("--domain Game a.xlsx", 1).stderr)
        self.assertIn('strings = "TEXT"', self.export("--proto game.proto a.xlsx", 1).stderr)
        self.assertEqual(self.export("--domain Game --compat a.xlsx").stderr, "")
        self.assertEqual(self.texts("English", "TEXT"), [("hi", "Hi"), ("b", "B")])
        self.assertEqual(self.rows("Item"), [{"Id": 1, "Description": "x", "Name": "hi"}])
        self.assertIn('option (devian.file).strings = "TEXT";',
                      self.devian("schema --domain Game a.xlsx").stdout)
        self.proto(STRINGS.replace("UIText", "TEXT"))
        self.assertIn('import "game.proto";',
                      self.devian("schema --proto game.proto --domain Game a.xlsx").stdout)
        self.csv("Plain.csv", ["id", "description", "price"], ["a", "An apple", 3])
        self.devian("schema --domain Game Plain.csv", 1)

    def test_strings_out_alone_needs_no_domain(self):
        self.csv("TEXT.csv", ["id", "description", "English"], ["hi", "", "Hi"])
        self.devian("export --compat --strings-out alone TEXT.csv")
        self.devian("export --compat --domain Other --strings-out named TEXT.csv")
        self.assertEqual(len(self.files("alone")), 2)
        self.assertEqual(self.files("alone"), self.files("named"))
        self.assertIn("give --domain", self.export("--compat TEXT.csv", 1).stderr)

    def test_init_declares_the_sheets_that_can_be_string_tables(self):
        (self.dir / "game.proto").unlink(missing_ok=True)
        header = "id,description,English"
        self.write("new/Label.csv", f"{header},Korean,Thai\nhi,,Hi,안녕,\n")
        self.write("new/Label@dlc.csv", f"{header}\nbye,,Bye\n")
        self.write("new/Button.csv", "id,label_id\n1,bye\n")
        ordinary = {"Priced": f"{header},price\na,,A,3\n", "Twice": f"{header}\na,x,A\na,y,B\n",
                    "Slash": f"{header},es/mx\na,,A,B\n", "Numbered": f"{header}\n1,,A\n",
                    "Spaced": f"{header}\na,x,A\n a,y,B\n"}
        for name, text in ordinary.items():
            self.write(f"new/{name}.csv", text)
        self.assertIn("Label: It looks like translated text", self.devian("init new").stderr)
        proto = self.read("game.proto")
        self.assertIn('\noption (devian.file).strings = "Label";', proto)
        self.assertIn('ref = "Label"', proto)
        self.devian("export --out out")
        self.assertEqual(self.texts("English", "Label"), [("hi", "Hi"), ("bye", "Bye")])
        for name in ordinary:
            self.assertTrue(self.rows(name))
        self.write("new/Later.csv", "id\n1\n")
        self.assertIn("add a message for it", self.devian("export", 1).stderr)

    def test_check_convert_and_diff(self):
        self.export_rows(["id", "English", "Korean"], ["a", "A", "가"], ["b", "B", "나"])
        game = "--proto game.proto"
        self.assertIn("1 table (2 rows)", self.devian(f"check {game} UIText.csv").stdout)
        self.assertEqual(self.devian(f"check {game} out").stderr, "")
        asset = "out/Game/strings/pb64/Korean/UIText.asset"
        lines = "out/Game/strings/ndjson/Korean/UIText.json"
        for source, form, result in [(asset, "ndjson", lines), (lines, "asset", asset),
                                     ("--language Korean UIText.csv", "asset", asset)]:
            self.assertEqual(self.devian(f"convert {game} --to {form} {source}").stdout,
                             self.read(result))
        self.assertIn("UIText/Korean:\n" + self.read(lines),
                      self.devian(f"convert {game} --to ndjson UIText.csv").stdout)
        self.assertIn("--language", self.devian(f"convert {game} --to asset UIText.csv", 2).stderr)
        self.devian(f"diff {game} UIText.csv out")
        self.csv("new/UIText.csv", ["id", "English", "Korean"], ["a", "A", "가"], ["b", "B", "다"])
        changes = self.devian(f"diff {game} out new", 1).stdout
        self.assertIn("UIText/Korean", changes)
        self.assertIn("다", changes)
        self.assertNotIn("English", changes)
        self.write("old.json", '{"id":"a","text":"가"}\n')
        self.assertIn("id=", self.devian(f"diff {game} old.json {asset}", 1).stdout)
        self.write(asset, self.read(asset)[:-9] + "\n")
        self.assertIn("cut off", self.devian(f"check {game} out", 1).stderr)

    def test_sql_sees_a_column_for_each_language(self):
        check = "(SELECT length(English) FROM UIText WHERE id = name) < 6"
        self.proto(STRINGS + ITEM.replace("}", f'option (devian.table).check = "{check}"; }}'))
        self.export_rows(["id", "English", "pt-BR"], ["a", "Axe", "Machado"], ["b", "Battle Axe"])
        for source in "UIText.csv", "out":
            done = self.devian(["query", "--proto", "game.proto", "--json",
                                'SELECT * FROM UIText WHERE "pt-BR" IS NULL', source])
            self.assertEqual(json.loads(done.stdout),
                             {"id": "b", "English": "Battle Axe", "pt-BR": None})
        self.csv("Item.csv", ["id", "name"], [1, "a"], [2, "b"])
        done = self.devian("check --proto game.proto Item.csv UIText.csv", 1)
        self.assertEqual(done.stderr.count("is false"), 1)
        self.assertIn('name = "b"', done.stderr)

    def test_a_workbook_gives_the_texts_back(self):
        self.devian("workbook --proto game.proto -o new.xlsx")
        self.assertEqual(list(openpyxl.load_workbook(self.dir / "new.xlsx")["UIText"].values),
                         [("id", "description", "English")])
        self.export_rows(["id", "English", "Korean"], ["a", "=1+1", " "], ["007", "", "-\n#"])
        self.devian("workbook --proto game.proto -o full.xlsx out")
        self.devian("export --proto game.proto --out again full.xlsx")
        self.assertEqual(self.files("again"), self.files())

    def test_prune_removes_a_language(self):
        self.export_rows(["id", "English", "Korean"], ["a", "A", "가"])
        self.csv("UIText.csv", ["id", "English"], ["a", "A"])
        self.export("--proto game.proto --prune UIText.csv")
        self.assertEqual([path.split("/")[3] for path in self.files()], ["English"] * 2)

    def test_the_frozen_files_are_what_an_export_writes(self):
        frozen = SOURCE / "tests/frozen/strings"
        self.devian(["export", "--proto", str(SOURCE / "tests/strings/story.proto"), "--out", "out",
                     "--strings-out", "texts", str(frozen / "UIText.csv"),
                     str(frozen / "Dialog.csv")])
        self.assertEqual(self.files("texts"), {name: data for name, data
                                               in self.files(frozen).items() if "/" in name})

    @posix_only
    @unittest.skipUnless(CORPUS.is_dir(), "needs Devian's files")
    def test_devians_own_workbook(self):
        done = self.devian(["export", "--domain", "Game", "--compat", "--strings-out", "texts",
                            str(CORPUS / "LocalizedText.xlsx")])
        self.assertEqual(done.stderr, "")
        expected = self.files(CORPUS)
        del expected["LocalizedText.xlsx"]
        self.assertEqual((len(expected), self.files("texts")), (6, expected))
        self.proto(STRINGS.replace("UIText", "TEXT"))
        printer = self.build_loader("Game", "game.proto", source=PRINTER)
        for language in "English", "Korean", "Japanese":
            lines = expected[f"ndjson/{language}/TEXT.json"].splitlines()
            for folder in CORPUS / "ndjson", CORPUS:
                done = self.devian([str(folder), language], program=printer)
                self.assertEqual(done.stdout.splitlines(), [json.loads(x)["text"] for x in lines])


if __name__ == "__main__":
    unittest.main()
