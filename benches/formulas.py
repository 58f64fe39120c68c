"""`fit` beside separate searches, `rewrite` beside `fit`, and `identify` beside mpmath's."""

from __future__ import annotations

import random
import subprocess
import time
from collections import Counter
from collections.abc import Callable

import mpmath
import sympy
from cases import Case
from mpmath import mp, mpf
from solvers import RELEASE, Ours
from timing import Time, heading, row

TARGETS, CONSTANTS, DIGITS, BOUND = 200, 100, 2000, 10**15
FORMS, RANDOM_NUMBERS = 100, 1000
NAMES = ["pi", "E", "log(2)", "log(3)", "zeta(3)", "Catalan", "EulerGamma", "sqrt(2)", "sqrt(3)"]
MPMATH_NAMES = ["pi", "e", "log(2)", "catalan"]
"""mpmath tries no constant unasked, and its time grows steeply with their number."""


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


def some_form(rng: random.Random) -> sympy.Expr:
    """One of the families, perhaps under a function."""

    def q() -> sympy.Expr:
        return sympy.Rational(rng.choice([-1, 1]) * rng.randint(1, 9), rng.randint(1, 9))

    a, b, c = (sympy.sympify(name) for name in rng.sample(NAMES, 3))
    families = [
        q() + q() * sympy.sqrt(rng.choice([2, 3, 5, 6, 7, 10, 11, 13])),
        q() + q() * a,
        q() * a + q() * b,
        q() * a * b + q() * c,
        q() * a / b,
        (rng.randint(1, 9) + a) / (rng.randint(1, 9) + b),
        2 ** q() * 3 ** q() * sympy.pi ** q(),
    ]
    y = rng.choice(families)
    return rng.choice([y, y, y, sympy.sqrt(abs(y)), sympy.log(abs(y)), sympy.exp(y) if abs(y) < 50 else y])


def ours(x: mpf, digits: int) -> mpf | None:
    formula = Ours(Case("x", digits, lambda: [x]), task="identify", syntax="python").result()["formula"]
    return formula and mpf(sympy.sympify(formula).evalf(110))


def mpmaths(x: mpf, digits: int) -> mpf | None:
    with mp.workdps(digits):
        formula = mpmath.identify(+x, MPMATH_NAMES)
    return formula and mpf(sympy.sympify(formula, locals={"e": sympy.E, "catalan": sympy.Catalan}).evalf(110))


def tally(solver: Callable[[mpf, int], mpf | None], numbers: list[mpf], digits: int) -> str:
    counts: Counter[int] = Counter()
    slowest = 0.0
    for x in numbers:
        start = time.perf_counter()
        found = solver(x, digits)
        slowest = max(slowest, time.perf_counter() - start)
        counts[2 if found is None else int(abs(found - x) > abs(x) * mpf(10) ** -90)] += 1
    return f"{counts[0]} / {counts[1]} / {counts[2]}, {Time(slowest)}"


def identify() -> None:
    """Right, wrong and silent, and the slowest call. Right means equal to 90 digits."""
    rng = random.Random(0)
    heading("numbers", "digits", "pslq-eps", "mpmath")
    with mp.workdps(110):
        forms = [mpf(some_form(rng).evalf(110)) for _ in range(FORMS)]
        numbers = [mpf(rng.getrandbits(360)) / 2**360 * 10 for _ in range(RANDOM_NUMBERS)]
        half = RANDOM_NUMBERS // 2
        for name, values, digits in [
            ("forms", forms, 16),
            ("forms", forms, 40),
            ("random", numbers[:half], 16),
            ("random", numbers[half:], 40),
        ]:
            row([f"{len(values)} {name}", digits, tally(ours, values, digits), tally(mpmaths, values, digits)])
