"""A scratch copy of the packaging projects, and the steps that a user takes in it."""
import os
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

SOURCE = Path(os.environ["DEVIAN_SOURCE_DIR"])
BUILD = Path(os.environ["DEVIAN_BUILD_DIR"])
CMAKE = os.environ["CMAKE"]
PLUGIN = os.environ["DEVIAN_PLUGIN"]
# A runtime that was built with sanitizers links only into a program that has them too.
C_FLAGS = " ".join(flag for flag in os.environ["DEVIAN_C_FLAGS"].split() if "sanitize" in flag)
MAIN_JOB = "Sword, of 2 fields\n"


class Workspace(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="devian-")
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name).resolve()
        self.projects = self.root / "my projects"
        shutil.copytree(Path(__file__).parent, self.projects)
        inherited = ("CFLAGS", "CXXFLAGS", "LDFLAGS", "MAKEFLAGS", "CMAKE_BUILD_TYPE")
        self.env = {name: value for name, value in os.environ.items() if name not in inherited}

    def call(self, *command, cwd=None, fails=False, **env):
        """Returns all that the command printed."""
        done = subprocess.run([str(word) for word in command], cwd=cwd or self.root, text=True,
                              env={**self.env, **env}, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode != 0, fails, f"{command}\n{done.stdout}")
        return done.stdout

    def install(self, build=BUILD):
        """Installs, then moves the install to a path with spaces."""
        self.call(CMAKE, "--install", build, "--prefix", self.root / "first")
        return (self.root / "first").rename(self.root / "moved with spaces")

    def configure(self, project, generator="Ninja", folder="the build", fails=False, **variables):
        self.build_dir = self.root / folder
        options = [f"-D{name}={value}" for name, value in variables.items()]
        return self.call(CMAKE, "-S", self.projects / project, "-B", self.build_dir,
                         "-G", generator, *options, fails=fails)

    def build(self, target="all", fails=False, jobs=4):
        return self.call(CMAKE, "--build", self.build_dir, "-j", jobs, "--target", target,
                         fails=fails)

    def run_app(self):
        return self.call(self.build_dir / "app", cwd=self.build_dir)

    def edit(self, path, old, new):
        path = self.projects / path
        text = path.read_text()
        self.assertIn(old, text)
        time.sleep(0.02)  # file times are as coarse as the kernel's tick
        path.write_text(text.replace(old, new))

    def assert_builds_nothing(self):
        self.assertNotRegex(self.build(), "Generating|Exporting|Updating|Writing|Building|Linking")

    def needed_libraries(self, program):
        lines = self.call("readelf", "-d", program).splitlines()
        return " ".join(line.split()[-1] for line in lines if "(NEEDED)" in line)

    def assert_does_the_main_job(self, app=None):
        app = app or self.build_dir / "app"
        self.assertEqual(self.call(app), MAIN_JOB)
        self.assertNotRegex(self.needed_libraries(app), r"c\+\+|libprotobuf\.|libprotoc")
