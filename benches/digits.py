"""The fewest digits from which each solver finds a planted relation, and how well `digits_needed` is calibrated."""

from __future__ import annotations

import math
import random
import statistics
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from cases import Case, class_number, cosine, example, flat, planted, poisson, radicals
from solvers import Ours, flint_lll, pari_lindep
from timing import heading, row

FAMILIES = [(10, 10**6), (20, 1000), (40, 100), (60, 100), (100, 100)]
SEEDS = 5
TRIALS = 400


def ours(case: Case, effort: int = 1, candidate_counts: bool = True) -> list[int]:
    """The peers only ever offer a vector, so beside them a candidate counts."""
    result = Ours(case, digits=case.digits, effort=effort).result()
    return [int(x) for x in (result["relations"] or [candidate_counts and result["candidate"] or []])[0]]


SOLVERS: dict[str, Callable[[Case], list[int]]] = {
    "pslq-eps": ours,
    "as `relation`": lambda case: ours(case, candidate_counts=False),
    "`effort=0`": lambda case: ours(case, effort=0),
    "FLINT, δ = 0.99": lambda case: flint_lll(case, 0.99)()[1],
    "PARI": lambda case: pari_lindep(case, 600, least_ms=0)()[1],
}


def bisect(solve: Callable[[Case], list[int]], case_of: Callable[..., Case], fails: int, succeeds: int) -> int:
    """That takes success to grow with the digits; near the threshold that is only roughly so."""
    while succeeds - fails > 1 + succeeds // 1000:
        case = case_of(digits=(fails + succeeds) // 2)
        fails, succeeds = (fails, case.digits) if case.is_relation(solve(case)) else (case.digits, succeeds)
    return succeeds


def least_digits(solve: Callable[[Case], list[int]], n: int, bound: int, seed: int) -> int:
    fails = int(n * math.log10(bound))
    return bisect(solve, partial(planted, n, bound, seed=seed), fails, fails * 7 // 4 + 10)


def calibration() -> None:
    """Starts with too few digits and a bound, and comes back with as many as the result asks for."""
    rng, settled, asked_for = random.Random(0), 0, []
    for seed in range(TRIALS):
        n, bound = rng.choice([3, 4, 6, 10, 15, 25, 40, 60, 80]), 10 ** rng.randint(2, 7)
        # In half of the trials the relation lies far outside the bound, and the answer must be `none`.
        size, least = bound ** rng.choice([1, 3]), n * math.log10(bound)
        first = Ours(planted(n, size, max(4, int(least * rng.uniform(0.3, 0.8))), seed), max_coeff=bound, effort=0)
        asked = first.result()["digits_needed"]
        second = Ours(planted(n, size, asked, seed), max_coeff=bound).result()
        settled += second["status"] == "none" or second["unique"]
        asked_for.append(asked / least)
    print(f"\nSettled with the digits asked for: {settled} of {TRIALS}.", end=" ")
    print(f"The median request was {statistics.median(asked_for):.2f} times n·log₁₀ G.")


def minimal_polynomial(case: Case, candidate_counts: bool) -> list[int]:
    root = Case(case.name, case.digits, lambda: case.exact[1:2])
    result = Ours(root, digits=case.digits, max_degree=case.n - 1).result()
    return [int(x) for x in result["polynomial"] or candidate_counts and result["candidate"] or []]


def polynomials() -> None:
    """The peers reduce the powers, as `algdep` does. Each share is of (d + 1)·log₁₀ of the height."""
    solvers = {
        "pslq-eps": lambda case: minimal_polynomial(case, True),
        "as `relation`": lambda case: minimal_polynomial(case, False),
        **{name: SOLVERS[name] for name in ("FLINT, δ = 0.99", "PARI")},
    }
    heading("number", "d", "(d + 1)·log₁₀ height", *solvers)
    known = [(poisson(13, 36, 0), 700), (radicals(7, 8, 0), 700), (class_number(-479, 25), 4500), (cosine(101), 650)]
    in_a_power = Case("Example 4.5", 0, lambda: example("", 7, 7, 0).compute()[::-1])
    for case, ample in [*known, (in_a_power, 550), (flat(35, 10**10), 450)]:
        p = minimal_polynomial(replace(case, digits=ample), False)
        usual = len(p) * math.log10(max(map(abs, p)))
        least = [bisect(solve, partial(replace, case), ample // 10, ample) for solve in solvers.values()]
        row([case.name, len(p) - 1, round(usual), *(f"{digits} ({digits / usual:.0%})" for digits in least)])


def digits() -> None:
    heading("n", "coefficients", *SOLVERS)
    for n, bound in FAMILIES:
        medians = [
            statistics.median(least_digits(s, n, bound, seed) for seed in range(SEEDS)) for s in SOLVERS.values()
        ]
        row([n, f"±{bound}", *medians])
    calibration()
