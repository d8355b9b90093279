"""An install, met through find_package, pkg-config and a .deb."""
import os
import shutil
import unittest

from workspace import BUILD, C_FLAGS, SOURCE, Workspace


class Installed(Workspace):
    def test_find_package_after_a_move(self):
        prefix = self.install()
        for name in ("bin/devian", "bin/protoc-gen-devian", "include/devian/options.proto",
                     "include/devian/variant.proto", "share/man/man1/devian.1"):
            self.assertTrue((prefix / name).is_file(), name)
        for path in [*prefix.rglob("*.cmake"), *prefix.rglob("*.pc")]:
            for place in (SOURCE, BUILD, self.root):
                self.assertNotIn(f"{place}/", path.read_text(), path)
        self.configure("find_package", CMAKE_PREFIX_PATH=prefix, CMAKE_C_FLAGS=C_FLAGS)
        self.build()
        self.assert_does_the_main_job()

    def test_an_archive_uses_the_libraries_that_it_brings(self):
        prefix = self.install()
        (prefix / "licenses").mkdir()
        (prefix / "licenses/devian.txt").touch()
        (prefix / "include/protobuf-c").mkdir()
        (prefix / "include/protobuf-c/protobuf-c.h").touch()
        config, = prefix.rglob("DevianConfig.cmake")
        self.configure("find_package", Devian_DIR=config.parent)
        cache, = self.root.rglob("CMakeCache.txt")
        self.assertIn(f"DEVIAN_PROTOBUF_C_INCLUDE_DIR:PATH={prefix}/include", cache.read_text())

    def test_pkg_config_with_a_makefile(self):
        prefix = self.install()
        pc_file, = prefix.rglob("devian.pc")
        project = self.projects / "makefile"
        self.call("make", cwd=project, PKG_CONFIG_PATH=str(pc_file.parent), CFLAGS=C_FLAGS,
                  PATH=f"{prefix}/bin:{os.environ['PATH']}")
        self.env["LD_LIBRARY_PATH"] = str(pc_file.parent.parent)
        self.assert_does_the_main_job(project / "app")

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "not a Debian system")
    def test_debian_package(self):
        self.call(os.environ["CPACK"], "--config", BUILD / "CPackConfig.cmake", "-B", self.root)
        package, = self.root.glob("devian_*.deb")
        field = self.call("dpkg-deb", "--field", package, "Depends")
        depends = {entry.split()[0] for entry in field.split(",")}
        self.call("dpkg-deb", "--extract", package, self.root / "unpacked")
        prefix = self.root / "unpacked/usr"

        wanted = {"protobuf-compiler", "libprotobuf-dev", "libprotobuf-c-dev", "libexpat1"}
        if list(prefix.rglob("libdevian.a")):
            wanted |= {"libjansson-dev", "zlib1g-dev"}
        self.assertLessEqual(wanted, depends)
        self.assertRegex(field, r"libprotoc\d")
        self.assertRegex(field, r"libzip\d")
        self.configure("find_package", CMAKE_PREFIX_PATH=prefix, CMAKE_C_FLAGS=C_FLAGS)
        self.build()
        self.assert_does_the_main_job()
