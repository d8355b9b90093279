"""The example server, built as a project of its own, swaps table sets under reader threads."""
import os
import shutil
import subprocess
import threading

from workspace import PLUGIN, SOURCE, Workspace

OLD, NEW = "A run is worth 668.10 gold.\n", "A run is worth 693.10 gold.\n"


class Server(Workspace):
    def make_variant(self, name, *edits):
        folder = shutil.copytree(self.build_dir / "server-data/Game/ndjson", self.root / name)
        for file, old, new in edits:
            self.edit(folder / file, old, new)

    def test_readers_are_clean_under_helgrind(self):
        # Valgrind cannot run a build that has sanitizers, so the runtime is built again here.
        self.configure(SOURCE, folder="runtime", DEVIAN_BUILD_GENERATOR="OFF",
                       CMAKE_BUILD_TYPE="None")
        self.build(jobs=os.cpu_count())
        prefix = self.install(self.build_dir)
        self.configure(SOURCE / "examples/dungeon", CMAKE_PREFIX_PATH=prefix, DEVIAN_PLUGIN=PLUGIN)
        self.build()
        self.make_variant("old")
        # A reader that mixed these two sets would follow a reference to nothing.
        self.make_variant("new", ("Item.json", "1002", "1020"), ("Item.json", ":900", ":1000"),
                          ("Drop.json", "1002", "1020"))
        self.make_variant("broken", ("Drop.json", "1002", "1020"))

        command = ["valgrind", "-q", "--tool=helgrind", "--fair-sched=yes", "--error-exitcode=9",
                   "--free-is-write=yes", "--log-file=helgrind.log",
                   self.build_dir / "dungeon_server", "old"]
        with subprocess.Popen(command, cwd=self.root, stdin=subprocess.PIPE, bufsize=1, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:
            watchdog = threading.Timer(200, server.kill)
            watchdog.start()
            self.addCleanup(watchdog.cancel)
            for folders, answer in [("", OLD)] + [("new\n", NEW), ("broken\nold\n", OLD)] * 10:
                server.stdin.write(folders)
                self.assertEqual([server.stdout.readline() for _ in range(3)], [answer] * 3)
            rest, errors = server.communicate()
        self.assertEqual((self.root / "helgrind.log").read_text(), "")
        self.assertEqual((server.returncode, rest, errors.count("1020")), (0, "", 10))
