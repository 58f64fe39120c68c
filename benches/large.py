"""Problems of the size that papers are written about, and what threads gain on them."""

from __future__ import annotations

import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from cases import Case, planted, poisson, radicals, sampled
from command import Measured, command, solve
from solvers import flint_lll
from timing import Time, heading, row

ROUNDS = 3
DIGITS_A_SQUARED_DEGREE = 0.365
"""The usual count of digits, (d + 1)·log₁₀ height, is 0.448·d² for the Poisson numbers up to s = 29. This is 81%."""


class Table:
    """Times in units of FLINT's time on rs-8-9, which is taken before and after each."""

    def __init__(self) -> None:
        heading("case", "n", "digits", "time", "unit", "units", "memory")
        self.flint = flint_lll(radicals(8, 9, 1200))
        self.before = self.flint()[0]

    def add(self, name: str, n: int, digits: int, measured: Measured) -> None:
        before, self.before = self.before, self.flint()[0]
        unit = (before + self.before) / 2
        row([name, n, digits, measured.time, Time(unit), f"**{measured.time.seconds / unit:.2f}**", measured.memory])

    def solve(self, case: Case, task: str = "find", cores: int = 1) -> None:
        name = f"{case.name}, `{task}`" + (f", {cores} threads" if cores > 1 else "")
        self.add(name, case.n, case.digits, solve(case, task, f"--threads={cores}"))


def large() -> None:
    table = Table()
    table.solve(planted(300, 100, 1900))
    table.solve(planted(500, 100, 4200))
    values, relation = sampled(points=330, digits=20)
    measured = command(values, "find", "--vectors", "330")
    if measured.relation != relation:
        raise SystemExit("pslq-eps gave a wrong answer, or none, on the sampled functions")
    table.add("functions at 330 points", len(relation), 20, measured)
    table.solve(poisson(29, 196, 19400))
    for digits in (19400, 13600):
        table.solve(poisson(29, 196, digits), "minpoly")
    for count in (1, 2):
        table.solve(poisson(37, 324, 38000), "minpoly", count)


def record(s: int, degree: int) -> None:
    """The cases that Bailey, Borwein, Kimberley and Ladd left open."""
    Table().solve(poisson(s, degree, int(round(DIGITS_A_SQUARED_DEGREE * degree**2, -3))), "minpoly", 2)


RECORDS = {f"poisson{s}": partial(record, s, degree) for s, degree in [(41, 400), (43, 462), (47, 552), (49, 588)]}


def planted800() -> None:
    Table().solve(planted(800, 100, 9500))


def threads() -> None:
    """Each gain is over one thread. Two separate runs at once show what the machine has to give."""
    heading("case", "n", "1 thread", "2 threads", "2 separate runs", "2 threads on 1 core")
    one_core = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0)))]
    for case in [planted(300, 100, 1900), planted(400, 100, 3000)]:
        rounds = []
        for _ in range(ROUNDS):
            runs = [solve(case), solve(case, "find", "--threads", "2")]
            runs.append(solve(case, "find", "--threads", "2", prefix=one_core))
            with ThreadPoolExecutor(2) as pool:
                runs.append(max(pool.map(command, [case.texts] * 2, ["find"] * 2), key=lambda run: run.time.seconds))
            rounds.append([run.time.seconds for run in runs])
        one, two, pinned, pair = map(min, zip(*rounds))
        row([case.name, case.n, Time(one), *(f"{gain:.2f}×" for gain in (one / two, 2 * one / pair, one / pinned))])
