"""`fit` beside separate searches, and `rewrite` beside `fit`."""

from __future__ import annotations

import random
import subprocess
import time

import mpmath
import sympy
from cases import Case
from mpmath import mp
from solvers import RELEASE, Ours
from timing import Time, heading, row

TARGETS, CONSTANTS, DIGITS, BOUND = 200, 100, 2000, 10**15


def fit() -> None:
    rng = random.Random(0)
    primes = list(sympy.primerange(2, sympy.prime(CONSTANTS) + 1))
    relations = [
        [rng.randint(BOUND // 10, BOUND)] + [rng.randint(-BOUND, BOUND) for _ in primes] for _ in range(TARGETS)
    ]
    with mp.workdps(DIGITS + 300):
        basis = [mpmath.log(p) for p in primes]
        targets = [-mpmath.fdot(m[1:], basis) / m[0] for m in relations]
    together = Ours(Case("fit", DIGITS, lambda: targets), task="fit", basis=",".join(f"log({p})" for p in primes))
    seconds, apart = [], 0.0
    # They take turns, so that a slow spell of the machine falls on both.
    for k, (target, m) in enumerate(zip(targets, relations)):
        if k % 50 == 0:
            seconds.append(together.timed(lambda _: None)[0])
        alone, found = Ours(Case("alone", DIGITS, lambda x=target: [x, *basis]))()  # type: ignore[misc]
        apart += alone
        if found != m:
            raise SystemExit("a separate search gave a wrong answer, or none")
    if [[int(x) for x in one["relations"][0]] for one in together.result()["fits"]] != relations:
        raise SystemExit("fit gave a wrong answer")
    heading("targets", "constants", "digits", "`fit`", "separate searches", "ratio")
    mean = sum(seconds) / len(seconds)
    row([TARGETS, CONSTANTS, DIGITS, Time(mean), Time(apart), f"**{apart / mean:.1f}×**"])


def rewrite() -> None:
    """Whole commands, on series whose coefficients are multiple zeta values of weight up to 5."""
    rng = random.Random(0)
    basis = ["--basis", "pi^2:2, zeta(3):3, zeta(5):5", "--max-weight", "5", "--syntax", "mathematica"]

    def seconds(text: str, *arguments: str) -> float:
        start = time.perf_counter()
        line = [str(RELEASE / "pslq-eps"), "fit", "--threads=1", *basis, *arguments]
        subprocess.run(line, input=text, text=True, capture_output=True, check=True)
        return time.perf_counter() - start

    heading("values", "`fit` on the list", "`--rewrite`", "ratio")
    with mp.workdps(120):
        terms = [1, mp.pi**2, mp.zeta(3), mp.pi**4, mp.pi**2 * mp.zeta(3), mp.zeta(5)]
        for count in (2000, 20000):
            exact = (mpmath.fdot(terms, [rng.randint(-999, 999) for _ in terms]) / 360 for _ in range(count))
            values = [f"{mpmath.nstr(x, 100, strip_zeros=False)}`98." for x in exact]
            rows = (zip(range(-2, 3), values[k : k + 5]) for k in range(0, count, 5))
            series = "".join(f"f[{k}] = {' + '.join(f'({x}) eps^{n}' for n, x in r)};\n" for k, r in enumerate(rows))
            rounds = [(seconds("\n".join(values)), seconds(series, "--rewrite")) for _ in range(5)]
            bare, whole = map(min, zip(*rounds))
            row([count, Time(bare), Time(whole), f"**{whole / bare:.2f}**"])
