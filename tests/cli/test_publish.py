"""A failed or killed export leaves every published file whole."""
import os
import random
import resource
import shutil
import subprocess
import unittest

from harness import DEVIAN, CommandTest, posix_only

SHEETS = "--domain Game A.csv B.csv"
NOBODY = 65534


class Publish(CommandTest):
    def fill(self, seed, rows=50):
        dice = random.Random(seed)
        for name, count in [("A", 1), ("B", rows)]:
            self.csv(f"{name}.csv", ["id", "name"], ["int", "string"], ["pk"], [],
                     *([i, dice.randbytes(100).hex()] for i in range(count)))

    def setUp(self):
        super().setUp()
        self.fill(1)
        self.export(SHEETS)
        self.before = self.files()

    def test_a_file_that_would_not_change_is_not_touched(self):
        for name in self.before:
            os.utime(self.dir / "out" / name, (1, 1))
        self.fill(1, rows=51)
        self.assertIn("2 files written, 2 unchanged", self.export(SHEETS).stdout)
        untouched = [name for name in self.before if (self.dir / "out" / name).stat().st_mtime == 1]
        self.assertEqual(untouched, ["Game/ndjson/A.json", "Game/pb64/A.asset"])

    @posix_only
    def test_a_reader_keeps_the_old_file_and_the_new_one_its_mode(self):
        path = self.dir / "out/Game/ndjson/B.json"
        path.chmod(0o640)
        self.fill(2)
        with open(path, "rb") as reader:
            self.export(SHEETS)
            self.assertEqual(reader.read(), self.before["Game/ndjson/B.json"])
        self.assertNotEqual(path.read_bytes(), self.before["Game/ndjson/B.json"])
        self.assertEqual(path.stat().st_mode & 0o777, 0o640)

    @posix_only
    def test_no_room_for_a_later_file_changes_none(self):
        self.fill(2)
        done = self.export(SHEETS, 1, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (4096, 4096)))
        self.assert_errors(done, ("out/Game/ndjson/B.json", "cannot write", "too large"))
        self.assertEqual(self.files(), self.before)

    @posix_only
    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_full_disk_behind_standard_output(self):
        with open("/dev/full", "w") as full:
            done = self.devian(f"schema {SHEETS}", 1, stdout=full)
        self.assert_errors(done, ("devian", "No space left"))

    @posix_only
    def test_a_folder_that_cannot_be_written(self):
        self.fill(2)
        user = {}
        if os.geteuid() == 0:
            user = {"user": NOBODY, "group": NOBODY, "extra_groups": [],
                    "program": shutil.copy(DEVIAN, self.dir)}
            for path in [self.dir, *self.dir.rglob("*")]:
                os.chown(path, NOBODY, NOBODY)
        (self.dir / "out/Game/pb64").chmod(0o555)
        self.addCleanup((self.dir / "out/Game/pb64").chmod, 0o755)
        self.assert_errors(self.export(SHEETS, 1, **user),
                           ("out/Game/pb64/A.asset", "Permission denied"))
        self.assertEqual(self.files(), self.before)

    def test_a_bad_second_folder_leaves_the_first(self):
        self.fill(2)
        self.write("blocked", "a file")
        self.assert_errors(self.export(f"--out blocked {SHEETS}", 1), ("blocked", "Not a dir"))
        self.assertEqual(self.files(), self.before)

    def kill_while_writing(self):
        """Kills an export as soon as it has a draft; false if it was done before."""
        export = subprocess.Popen([DEVIAN, "export", "-q", "--out", "out", *SHEETS.split()],
                                  cwd=self.dir)
        while export.poll() is None:
            if any(name.startswith(".") for name in os.listdir(self.dir / "out/Game/ndjson")):
                export.kill()
        return any("/." in name for name in self.files())

    def test_a_killed_export_leaves_whole_files_and_the_next_tidies_up(self):
        self.fill(2, rows=3000)
        self.devian(f"export --out new {SHEETS}")
        after = self.files("new")
        for _ in range(50):
            for name, content in self.before.items():
                self.write(f"out/{name}", content)
            if self.kill_while_writing():
                break
        else:
            self.skipTest("no export could be caught while it wrote")
        left = self.files()
        for name in after:
            self.assertTrue(left[name] in (self.before[name], after[name]), name)
        self.export(SHEETS)
        self.assertTrue(self.files() == after)


if __name__ == "__main__":
    unittest.main()
