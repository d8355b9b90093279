"""Real workbooks, against what Devian's Node builder exported from them."""
import json
import os
import unittest
from pathlib import Path

from harness import CommandTest, row_stream

CORPUS = Path(os.environ["DEVIAN_SHARED"]) / "corpus"
DOMAINS = {"Common": ["Common"], "Sound": ["Sound"],
           "Game": ["Item", "Mission", "Purchase", "Reward", "Test", "Unit"]}
EMPTY = ["EQUIP", "CARD", "MISSION_DAILY", "MISSION_WEEKLY", "MISSION_ACHIEVEMENT", "REWARD",
         "UNIT_HERO", "UNIT_MONSTER"]


def arguments(domain):
    types = ["--proto", str(CORPUS / "schemas/game_types.proto")] if domain == "Game" else []
    books = [str(CORPUS / f"workbooks/{name}Table.xlsx") for name in DOMAINS[domain]]
    return ["--domain", domain, *types, *books]


def set_values(text):
    return [{key.lower(): value for key, value in json.loads(line).items() if value is not None}
            for line in text.splitlines()]


class Corpus(CommandTest):
    def assert_exports_are_the_builders(self, extra):
        log = ""
        for domain in DOMAINS:
            log += self.devian(["export", "--compat", "--out", "out", *arguments(domain),
                                *extra(domain)]).stderr
        ours = {name.split("/", 1)[1]: content for name, content in self.files().items()}
        theirs = [*CORPUS.glob("ndjson/*"), *CORPUS.glob("pb64/*")]
        self.assertEqual(sorted(ours), sorted(str(path.relative_to(CORPUS)) for path in theirs))
        for name, content in ours.items():
            read = row_stream if name.endswith(".asset") else bytes
            self.assertEqual(read(content), read((CORPUS / name).read_bytes()), name)
        self.assertEqual(sorted(log.splitlines()), sorted(
            ["[Skip] Table export skipped (no primaryKey defined): VECTOR3"] +
            [f"[Skip] Table export skipped (no valid PK rows): {name}" for name in EMPTY]))

    def test_export_from_headers(self):
        self.assert_exports_are_the_builders(lambda domain: [])

    def test_export_with_schemas(self):
        self.assert_exports_are_the_builders(
            lambda domain: ["--proto", str(CORPUS / f"schemas/{domain.lower()}.proto")])

    def test_generated_code_of_written_schemas_loads_ours_and_theirs(self):
        for domain in DOMAINS:
            self.devian(["schema", "-o", f"{domain}.proto", *arguments(domain)])
            self.devian(["export", "--compat", "--out", "out", *arguments(domain)])
            loader = self.build_loader(domain, f"{domain}.proto", CORPUS / "schemas")
            for folder in [f"out/{domain}", f"out/{domain}/ndjson", CORPUS / "ndjson"]:
                self.devian([folder], program=loader)
            for path in (self.dir / "out" / domain / "pb64").iterdir():
                done = self.devian([path.stem, CORPUS / "pb64" / path.name], program=loader)
                theirs = (CORPUS / f"ndjson/{path.stem}.json").read_text(encoding="utf-8")
                self.assertEqual(set_values(done.stdout), set_values(theirs))

    def test_check_takes_all_their_files(self):
        protos = [f"--proto={path}" for path in CORPUS.glob("schemas/*.proto")]
        done = self.devian(["check", *protos, *(CORPUS / name for name in
                                                ["ndjson", "pb64", "pb64-bare"])])
        self.assertIn("Checked 15 tables", done.stdout)


if __name__ == "__main__":
    unittest.main()
