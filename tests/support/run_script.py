"""Runs a unittest script for ctest.

DEVIAN_TEST_PROGRAMS may name a folder of programs to test in place of this build's, such as another
build's devian or a script that starts devian.exe under Wine. Each replaces the program of its name.
The one that is replaced stays in a variable such as OWN_PROTOC.
"""
import os
import sys
import unittest

folder, script = os.path.split(sys.argv[1])
programs = os.environ.get("DEVIAN_TEST_PROGRAMS")
if programs:
    for variable, path in list(os.environ.items()):
        replacement = os.path.join(programs, os.path.basename(path))
        if os.path.isabs(path) and os.path.isfile(path) and os.path.isfile(replacement):
            os.environ[variable], os.environ[f"OWN_{variable}"] = replacement, path
sys.path[0] = os.getcwd()
unittest.main(module=None, argv=["unittest", "discover", "-s", folder, "-p", script])
