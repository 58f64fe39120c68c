"""The field of a hyperbolic manifold's shapes, beside the same done in PARI with `algdep` and `lindep`."""

from __future__ import annotations

import json
import subprocess
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import mpmath
import snappy
from solvers import GP, RELEASE
from timing import Time, heading, row

MANIFOLDS = [("8_17", 18), ("v3000", 29), ("K12a100", 48)]
MOST_DIGITS = 3000
STEP = 1.04
"""The digits that a solver needs are sought in steps of this factor."""
ROUNDS = 3

SCRIPT = """default(realprecision, {digits} + 20); z = [{values}]; want = {polynomials}; start = getwalltime();
is_wanted(q, k) = q * want[k][#want[k]] == Polrev(want[k]) * pollead(q);
t = z[{generator}]; p = algdep(t, {degree}, {digits}); if (!is_wanted(p, {generator}), quit);
w = powers(t, {degree} - 1); slope = subst({factor}, x, t); unit = 1 / Mod({factor}, p);
{{foreach ({others}, k, m = lindep(concat(z[k] * slope, w), {digits});
  if (!m[1] || !is_wanted(minpoly(-Polrev(m[^1]) * unit / m[1]), k), print("failed ", k); quit));}}
print("took ", getwalltime() - start)
"""
"""PARI is told the degree and the best generator. It writes each shape, times the `factor`, on the powers of that."""
FACTORS = {"on the powers": "1", "over p′(θ)": "p'"}


class Shapes:
    def __init__(self, name: str, degree: int) -> None:
        shapes = snappy.Manifold(name).tetrahedra_shapes("rect", bits_prec=4 * MOST_DIGITS)
        self.parts = [(str(z.real()), str(z.imag())) for z in shapes]
        self.degree = degree
        self.answer = self.run(MOST_DIGITS)[1]
        self.polynomials = [fit["polynomial"] for fit in self.answer["fits"]]
        self.generator = self.answer["generator"].index("1") + 1
        self.others = [k for k in range(1, len(shapes) + 1) if k != self.generator]

    def texts(self, digits: int) -> list[str]:
        with mpmath.workdps(MOST_DIGITS):
            rounded = [[mpmath.nstr(mpmath.mpf(x), digits, strip_zeros=False) for x in z] for z in self.parts]
        return [f"{re} + {im}*I" for re, im in rounded]

    def run(self, digits: int) -> tuple[float, dict[str, Any]]:
        """The whole command, with a degree limit that is a little generous."""
        line = [str(RELEASE / "pslq-eps"), "field", "--json", "--threads=1", f"--max-degree={self.degree + 4}"]
        text, start = "\n".join(self.texts(digits)), time.perf_counter()
        output = subprocess.run(line, input=text, text=True, capture_output=True, check=False).stdout
        return time.perf_counter() - start, json.loads(output)

    def ours(self, digits: int) -> float | None:
        seconds, result = self.run(digits)
        return seconds if [fit["polynomial"] for fit in result["fits"]] == self.polynomials else None

    def pari(self, factor: str, digits: int) -> float | None:
        polynomials = [[int(c) for c in p] for p in self.polynomials]
        values = ", ".join(self.texts(digits))
        given = {**vars(self), "digits": digits, "values": values, "polynomials": polynomials, "factor": factor}
        script = SCRIPT.format(**given)
        command = [GP, "-q", "-f", "-s", "2G", "-D", "nbthreads=1"]
        words = subprocess.run(command, input=script, capture_output=True, text=True, check=True).stdout.split()
        # The shape that failed is tried first next time.
        self.others.sort(key=lambda k: ["failed", str(k)] != words)
        return int(words[1]) / 1000 if words[:1] == ["took"] else None


def least(solver: Callable[[int], float | None], digits: int) -> tuple[int, float]:
    """The first digits from which it succeeds, going up from `digits`, and its time then."""
    while (seconds := solver(digits)) is None:
        digits = round(digits * STEP) + 1
    return digits, seconds


def field() -> None:
    peers = (name for way in FACTORS for name in (f"PARI, {way}", "ratio"))
    heading("manifold", "degree", "values", "pslq-eps", *peers)
    for name, degree in MANIFOLDS:
        shapes = Shapes(name, degree)
        height = max(len(c.lstrip("-")) for c in shapes.answer["polynomial"])
        digits, seconds = least(shapes.ours, (degree + 1) * height // 2)
        ours = Time(min(shapes.ours(digits) or seconds for _ in range(ROUNDS)))
        cells = [f"{digits} digits, {ours}"]
        for factor in FACTORS.values():
            needed, seconds = least(partial(shapes.pari, factor), round(digits / STEP**3))
            cells += [f"{needed} digits, {Time(seconds)}", f"**{Time(seconds).over(ours)}**"]
        row([name, degree, len(shapes.parts), *cells])
