"""`identify` on constants from outside, beside RIES; and on random numbers."""

from __future__ import annotations

import json
import operator
import random
import re
import resource
import statistics
import subprocess
from collections import Counter
from collections.abc import Callable
from functools import cache
from pathlib import Path

import mpmath
import sympy
from mpmath import mp, mpf
from solvers import RELEASE
from timing import Time, heading, row

RIGHT_TO = 100
"""An answer is right if it holds to this many digits."""
RANDOM_NUMBERS = 1000

Solver = Callable[[str, mpf], tuple[float, str]]
"""Is given the digits and the true value, and returns its time and the kind of its answer."""


@cache
def value_of(formula: str) -> mpf:
    return mpf(sympy.N(sympy.sympify(formula), mp.dps))


def agree(a: mpf, b: mpf) -> bool:
    return bool(abs(a - b) <= abs(b) * mpf(10) ** -RIGHT_TO)


def timed(line: list[str], text: str = "") -> tuple[float, str]:
    """The processor time of a whole command, and what it prints."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = spent()
    output = subprocess.run(line, input=text, text=True, capture_output=True, check=False).stdout
    return spent() - start, output


def ours(digits: str, x: mpf) -> tuple[float, str]:
    seconds, output = timed([str(RELEASE / "pslq-eps"), "identify", "--json", "--syntax=python"], digits)
    result = json.loads(output)
    for kind, field in [("formula", "formula"), ("candidate", "candidate_formula")]:
        if result[field]:
            return seconds, f"{'right' if agree(value_of(result[field]), x) else 'wrong'} {kind}"
    return seconds, "silent"


def postfix(symbols: str, x: mpf) -> mpf:
    """One side of an equation of RIES."""
    constants = {"x": x, "p": mp.pi, "e": mp.e, "f": mp.phi} | {str(k): mpf(k) for k in range(1, 10)}
    of_one = {"n": operator.neg, "r": lambda a: 1 / a, "s": lambda a: a * a, "q": mp.sqrt, "l": mp.log, "E": mp.exp}
    of_one |= {"S": mp.sinpi, "C": mp.cospi, "T": lambda a: mp.sinpi(a) / mp.cospi(a)}
    of_two = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": operator.pow}
    of_two |= {"v": lambda a, b: a ** (1 / b), "L": mp.log, "A": mp.atan2}
    stack: list[mpf] = []
    for symbol in symbols:
        if symbol in of_two:
            stack[-2:] = [of_two[symbol](*stack[-2:])]
        else:
            stack.append(constants[symbol] if symbol in constants else of_one[symbol](stack.pop()))
    return stack[0]


def ries(digits: str, x: mpf) -> tuple[float, str]:
    """At its default level. Any of the equations that it prints may be the right one."""
    seconds, output = timed(["ries", "-F0", digits])
    equations = re.findall(r"^\s*(\S*x\S*) = (\S+)\s.*\{\d+\}$", output, re.MULTILINE)
    is_right = any(agree(postfix(left, x), postfix(right, x)) for left, right in equations)
    return seconds, "right formula" if is_right else "silent"


def tally(solver: Solver, numbers: list[mpf], digits: int) -> tuple[Counter[str], str]:
    """The kinds of answer, and the median and the longest time."""
    times, kinds = zip(*(solver(mpmath.nstr(x, digits, strip_zeros=False), x) for x in numbers))
    return Counter(kinds), f"{Time(statistics.median(times))}, {Time(max(times))}"


def identify() -> None:
    kinds = ["right formula", "right candidate", "wrong formula", "wrong candidate"]
    heading("list", "digits", "right", *kinds, "median, slowest", "RIES", "its times")
    with mp.workdps(RIGHT_TO + 30):
        for path in sorted((Path(__file__).parent / "closed-forms").glob("*.txt")):
            lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
            numbers = [value_of(line.split("\t")[1]) for line in lines]
            for digits in (16, 30, 60):
                counts, times = tally(ours, numbers, digits)
                share = (counts[kinds[0]] + counts[kinds[1]]) / len(numbers)
                peer = ["", ""]
                # RIES works in doubles, and gains nothing from more digits.
                if digits == 16:
                    its_counts, its_times = tally(ries, numbers, digits)
                    peer = [f"{its_counts[kinds[0]] / len(numbers):.0%}", its_times]
                row(
                    [
                        f"{len(numbers)} {path.stem}",
                        digits,
                        f"**{share:.0%}**",
                        *map(counts.__getitem__, kinds),
                        times,
                        *peer,
                    ]
                )


def accidents() -> None:
    """Numbers between 0.1 and 10, uniform in their logarithm."""
    rng = random.Random(0)
    heading("random numbers", "digits", "formulas", "candidates", "median, slowest")
    with mp.workdps(RIGHT_TO + 30):
        for digits in (10, 16, 40):
            numbers = [10 ** (mpf(rng.getrandbits(500)) / 2**499 - 1) for _ in range(RANDOM_NUMBERS)]
            counts, times = tally(ours, numbers, digits)
            row([len(numbers), digits, counts["wrong formula"], counts["wrong candidate"], times])
