"""Devian built from source: inside a game's build, and as a shared runtime on its own."""
import json
import os
import re
import shutil

from workspace import PLUGIN, SOURCE, Workspace

PARTS = ("CMakeLists.txt", "LICENSE", "cmake", "examples", "generator", "proto", "runtime",
         "templates", "tests")


class FromSource(Workspace):
    def test_fetch_content(self):
        repository = self.root / "repository"
        repository.mkdir()
        self.call("cp", "-R", *(SOURCE / part for part in PARTS), repository)
        git = ("git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@invalid",
               "-c", "commit.gpgsign=false")
        self.call(*git, "init", "-b", "main")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "-m", "Copy the sources")

        self.configure("fetch_content", DEVIAN_URL=f"file://{repository}",
                       CMAKE_EXPORT_COMPILE_COMMANDS="ON")
        self.build(jobs=os.cpu_count())
        self.assert_does_the_main_job()

        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", (self.build_dir / "CMakeCache.txt").read_text())
        for entry in json.loads((self.build_dir / "compile_commands.json").read_text()):
            self.assertNotRegex(entry["file"], "devian-src/(tests|examples)/")
            self.assertNotIn("-Werror", entry["command"])
            if entry["file"].endswith("app/main.c"):
                self.assertNotRegex(entry["command"], r" -(W|D|O|f|std=)|runtime/src")

    def test_add_subdirectory_with_a_hosts_plugin_then_with_no_tools(self):
        no_compiler = self.root / "no-c++"
        self.configure("subdirectory", "Unix Makefiles", DEVIAN_CHECKOUT=SOURCE,
                       DEVIAN_PLUGIN=PLUGIN, CMAKE_CXX_COMPILER=no_compiler)
        self.build()
        self.assert_does_the_main_job()

        for path in self.build_dir.glob("tables.devian/code/*"):
            shutil.copy(path, self.projects / "app")
        self.configure("checked_in", folder="bare", DEVIAN_CHECKOUT=SOURCE,
                       DEVIAN_BUILD_GENERATOR="OFF", CMAKE_CXX_COMPILER=no_compiler,
                       DEVIAN_USE_LIBDEFLATE="OFF", DEVIAN_PORTABLE="ON")
        self.build()
        self.assert_does_the_main_job()
        self.assertNotIn("libdeflate", self.needed_libraries(self.build_dir / "app"))
        self.assertNotRegex((self.build_dir / "CMakeCache.txt").read_text(),
                            r"bin/protoc|libprotoc|libprotobuf\.|pkg-config")

    def test_shared_runtime(self):
        self.configure(SOURCE, folder="runtime", BUILD_SHARED_LIBS="ON",
                       DEVIAN_BUILD_GENERATOR="OFF", CMAKE_BUILD_TYPE="Debug")
        self.build()
        prefix = self.install(self.build_dir)
        library, = prefix.rglob("libdevian.so")
        exported = self.call("nm", "-D", "--defined-only", "--format=just-symbols", library)
        headers = "".join(path.read_text() for path in prefix.rglob("*.h"))
        declared = re.findall(r"^(?:extern )?DV_API [^;(]*?(\w+)[;(\[]", headers, re.MULTILINE)
        self.assertIn("dv_table_new", declared)
        self.assertEqual(set(exported.split()), set(declared))

        self.configure("find_package", CMAKE_PREFIX_PATH=prefix, DEVIAN_PLUGIN=PLUGIN)
        self.build()
        self.assert_does_the_main_job()
        self.assertIn("libdevian.so", self.needed_libraries(self.build_dir / "app"))
