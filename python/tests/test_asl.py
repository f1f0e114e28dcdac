"""Has AMPL's own library write the binary .nl files, and read the .sol files.

Needs Pyomo, lpsolve on the PATH, and libasl beside Python, where conda-forge's ampl-asl puts it.
"""

import ctypes
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

import pyomo.environ as pyo
from test_pyomo import from_mps, plan

READ_FG, KEEP_SUFFIXES, WRITE_BINARY = 2, 0x80, 4


def opened(stub):
    library = ctypes.CDLL(os.path.join(sys.prefix, "lib", "libasl.so"))
    library.ASL_alloc.restype = library.jac0dim_ASL.restype = ctypes.c_void_p
    library.read_sol_ASL.restype = ctypes.c_char_p
    asl = ctypes.c_void_p(library.ASL_alloc(READ_FG))
    stream = ctypes.c_void_p(library.jac0dim_ASL(asl, stub.encode(), len(stub)))
    assert library.fg_wread_ASL(asl, stream, KEEP_SUFFIXES) == 0
    return library, asl


def run(*args):
    return subprocess.run(["lpsolve", *args], capture_output=True, text=True, check=True).stdout


def models():
    yield plan()
    yield plan(pyo.minimize, pyo.Integers)
    m = plan(pyo.minimize)
    m.shared = pyo.Expression(expr=(m.x - 3) ** 2 + m.y / 4)
    m.goal.expr = 70000 * m.shared + (m.x + 2 * m.y) * (m.x + 2 * m.y) + m.shared - 0.1
    yield m
    m = plan()
    m.z = pyo.Var(range(3), bounds=(0, 1))
    m.goal.expr += sum(m.z.values())
    m.few = pyo.SOSConstraint(var=m.z, sos=2)
    yield m
    for name in ("afiro", "boeing1", "capri") if "LPSOLVE_DATA" in os.environ else ():
        yield from_mps(os.path.join(os.environ["LPSOLVE_DATA"], "netlib", name + ".mps.gz"))


class LibraryTest(unittest.TestCase):
    def setUp(self):
        folder = self.enterContext(tempfile.TemporaryDirectory())
        self.text, self.binary = os.path.join(folder, "text"), os.path.join(folder, "binary")

    def write(self, model):
        model.write(self.text + ".nl")
        library, asl = opened(self.text)
        self.assertEqual(library.fg_write_ASL(asl, self.binary.encode(), None, WRITE_BINARY), 0)
        self.assertEqual(pathlib.Path(self.binary + ".nl").read_bytes()[:1], b"b")

    def test_binary_and_text_are_one_model(self):
        for model in models():
            self.write(model)
            self.assertEqual(run("convert", self.binary + ".nl", "-"), run("convert", self.text + ".nl", "-"))

    def test_the_library_reads_the_answer(self):
        self.write(plan())
        run(self.binary, "-AMPL")
        library, asl = opened(self.binary)
        x, y = ctypes.POINTER(ctypes.c_double)(), ctypes.POINTER(ctypes.c_double)()
        self.assertIn(b"optimal", library.read_sol_ASL(asl, ctypes.byref(x), ctypes.byref(y)))
        self.assertAlmostEqual(x[0], 7 / 3)
        self.assertEqual((x[1], y[0], y[1]), (6, 1, 0))
