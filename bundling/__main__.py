"""Builds the bundle into dist/, and says where it is."""

import os
import sys

from bundling import ROOT
from bundling.systems import megabytes, product

if sys.argv[1:]:
    sys.exit("The command bundle takes no arguments. It makes the program for this system in dist/.")

from PyInstaller.__main__ import run

os.environ["QT_API"] = os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
places = ["--distpath", str(ROOT / "dist"), "--workpath", str(ROOT / "build")]
print("Building the bundle. This takes a few minutes.", file=sys.stderr, flush=True)
run([str(ROOT / "bundling" / "bundle.spec"), *places, "--noconfirm", "--clean", "--log-level", "WARN"])
made = ROOT / "dist" / product(sys.platform)
print(f"{made} ({megabytes(made):.0f} MB)")
