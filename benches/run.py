"""Usage: run.py [quick|speed|threads|scale|digits|fit|identify]... Prints the tables of docs/performance.md."""

import platform
import sys

import flint
from digits import digits
from formulas import fit, identify
from scale import scale
from speed import quick, speed, threads

PARTS = {part.__name__: part for part in (quick, speed, threads, scale, digits, fit, identify)}

if __name__ == "__main__":
    names = sys.argv[1:] or ["quick"]
    if not set(names) <= set(PARTS):
        sys.exit(__doc__)
    print(f"{platform.machine()}, python-flint {flint.__version__} with FLINT {flint.__FLINT_VERSION__}")
    for name in names:
        PARTS[name]()
