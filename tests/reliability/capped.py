"""Runs load_tool in 400 MiB of address space and a few seconds of CPU time.

The system ends a run that takes more. CPU time does not grow when the machine is busy, and each
input is large enough that a wrong order of cost would take many times the allowance.
"""
import os
import pathlib
import resource
import subprocess
import sys
import tempfile
import unittest

MIB = 1 << 20


class CappedCase(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def file(self, content, ending=".json"):
        path = self.folder / f"{len(list(self.folder.iterdir()))}{ending}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def load(self, seconds, table, *steps):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (400 * MIB, 400 * MIB))
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
            resource.setrlimit(resource.RLIMIT_STACK, (MIB // 4, MIB // 4))

        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        done = subprocess.run([os.environ["LOAD_TOOL"], table, *steps], preexec_fn=cap,
                              capture_output=True, text=True, check=False)
        spent = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
        print(f"{spent:.2f} s {self.id().split('.')[-1]}: {done.stdout[-70:].strip()}",
              file=sys.stderr)
        self.assertIn(done.returncode, (0, 1), f"ended by a signal after {spent:.1f} s of CPU")
        return done.stdout

    def assert_refused(self, words, table, *steps):
        """Within one second."""
        self.assertRegex(self.load(1, table, *steps), f"^error: .*{words}")

    def assert_loads(self, count, table, *steps, seconds=5):
        self.assertEqual(self.load(seconds, table, *steps), f"{count} rows\n")
