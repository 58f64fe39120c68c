"""The benchmark's problems. Each computes its own digits, and knows how to tell a right answer."""

from __future__ import annotations

import itertools
import random
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import mpmath
from mpmath import mp, mpf

sys.set_int_max_str_digits(0)


@dataclass(frozen=True)
class Case:
    name: str
    digits: int
    compute: Callable[[], list[mpf]]
    """The values, at mpmath's present precision."""

    def values(self, digits: int) -> list[mpf]:
        with mp.workdps(digits):
            return self.compute()

    @cached_property
    def exact(self) -> list[mpf]:
        """The values to many more digits than any search gets."""
        return self.values(self.check_digits + 50)

    @property
    def check_digits(self) -> int:
        return self.digits + self.digits // 10 + 40

    @property
    def n(self) -> int:
        return len(self.exact)

    @cached_property
    def texts(self) -> list[str]:
        """The values as a user would bring them: `digits` significant digits, and 1 as an integer."""
        return ["1" if x == 1 else mpmath.nstr(x, self.digits, strip_zeros=False) for x in self.exact]

    @cached_property
    def integers(self) -> list[int]:
        """The same digits for a lattice: the last digit of the largest inexact value is the unit."""
        with mp.workdps(self.digits + 30):
            largest = max(abs(x) for x in self.exact if x != 1)
            scale = mpf(10) ** (self.digits - 1 - int(mpmath.floor(mpmath.log10(largest))))
            return [int(mpmath.nint(mpf(text) * scale)) for text in self.texts]

    def is_relation(self, m: Sequence[int]) -> bool:
        """Whether `m` still holds in digits that the search never saw."""
        if len(m) != self.n or not any(m):
            return False
        with mp.workdps(self.check_digits + 50):
            terms = [c * x for c, x in zip(m, self.exact)]
            return bool(abs(mpmath.fsum(terms)) <= max(abs(t) for t in terms) * mpf(10) ** -self.check_digits)


def powers(x: mpf, degree: int) -> list[mpf]:
    values = [mpf(1)]
    for _ in range(degree):
        values.append(values[-1] * x)
    return values


def example_4_3() -> Case:
    def compute() -> list[mpf]:
        log2, pi = +mp.ln2, +mp.pi
        return [5 - 4 * log2 + 16 * log2**2 - pi**2, mpf(1), log2, log2**2, pi**2]

    return Case("Example 4.3", 30, compute)


def example(name: str, r: int, s: int, digits: int) -> Case:
    """The powers of 1/(3^(1/r) + 2^(1/s)), highest first."""
    return Case(name, digits, lambda: powers(1 / (mpmath.root(3, r) + mpmath.root(2, s)), r * s)[::-1])


def radicals(r: int, s: int, digits: int) -> Case:
    return Case(f"rs-{r}-{s}", digits, lambda: powers(mpmath.root(3, r) - mpmath.root(2, s), r * s))


def poisson_number(s: int) -> mpf:
    """exp(8π·φ₂(1/s, 1/s)) of Bailey, Borwein, Kimberley and Ladd, from theta functions."""
    z, q = mp.pi * mpmath.mpc(1, 1) / (2 * s), mpmath.exp(-mp.pi)
    theta = [mpmath.jtheta(k, z, q) for k in (1, 2, 3, 4)]
    return abs(theta[1] * theta[3] / (theta[0] * theta[2])) ** 4


def poisson(s: int, degree: int, digits: int) -> Case:
    return Case(f"Poisson {s}", digits, lambda: powers(poisson_number(s), degree))


def class_number(discriminant: int, degree: int) -> Case:
    """The j-invariant of the order of this discriminant, which is 1 modulo 4."""

    def compute() -> list[mpf]:
        return powers(1728 * mpmath.kleinj((1 + mpmath.sqrt(discriminant)) / 2).real, degree)

    return Case(f"j((1 + √{discriminant})/2)", 0, compute)


def cosine(prime: int) -> Case:
    return Case(f"2·cos(2π/{prime})", 0, lambda: powers(2 * mpmath.cospi(mpf(2) / prime), prime // 2))


def flat(degree: int, bound: int) -> Case:
    """A real root of a random polynomial of odd degree, with coefficients within ±bound."""
    rng = random.Random(f"{degree} {bound}")
    p = [rng.randint(-bound, bound) for _ in range(degree + 1)]

    def compute() -> list[mpf]:
        with mp.workdps(30):
            start = min(mpmath.polyroots(p, maxsteps=500, extraprec=200), key=lambda z: abs(mpmath.im(z)))
        return powers(mpmath.findroot(lambda x: mpmath.polyval(p, x), mpmath.re(start), verify=False), degree)

    return Case(f"random, ±{bound}", 0, compute)


def planted(n: int, bound: int, digits: int, seed: int = 0, name: str = "") -> Case:
    """Random numbers in [1, 2), and a last one that completes a relation with coefficients within ±bound."""

    def compute() -> list[mpf]:
        rng = random.Random(f"{n} {bound} {seed}")
        m = [rng.randint(-bound, bound) for _ in range(n - 1)]
        last = rng.randint(max(1, bound // 2), bound)
        # Each value has a stream of its own, so that more digits only lengthen it.
        streams = [random.Random(rng.getrandbits(64)) for _ in m]
        words = mp.prec // 32 + 2
        draws = [int.from_bytes(b"".join(s.randbytes(4) for _ in range(words)), "big") for s in streams]
        values = [1 + mpmath.ldexp(draw, -32 * words) for draw in draws]
        return [*values, -mpmath.fdot(m, values) / last]

    return Case(name or f"planted ±{bound}", digits, compute)


def sampled(points: int, digits: int) -> tuple[list[str], list[int]]:
    """A target and the 330 products of four of eight logarithms, point after point; and their relation."""
    rng = random.Random(0)
    products = list(itertools.combinations_with_replacement(range(8), 4))
    m = [rng.randint(-20, 20) if rng.random() < 0.3 else 0 for _ in products]
    texts = []
    with mp.workdps(digits + 30):
        for _ in range(points):
            x, y = mpf(rng.random()), mpf(rng.random())
            logs = [mpmath.log(t) for t in (x, y, 1 + x, 1 - x, 1 + y, 1 - y, x + y, 1 - x * y)]
            values = [mpmath.fprod(logs[k] for k in product) for product in products]
            texts += [mpmath.nstr(v, digits, strip_zeros=False) for v in (-mpmath.fdot(m, values) / 6, *values)]
    return texts, [6, *m]


def speed_cases() -> list[Case]:
    """In rising order of FLINT's time."""
    return [
        example_4_3(),
        example("Example 4.4", 5, 4, 100),
        planted(10, 10**1000, 10100, name="planted, 1000-digit coefficients"),
        example("Example 4.5", 7, 7, 505),
        planted(100, 100, 400),
        radicals(8, 9, 1200),
        poisson(17, 64, 2300),
        radicals(10, 10, 2000),
        poisson(25, 100, 5200),
    ]
