"""How time and memory grow with n and with the digits."""

from __future__ import annotations

from pathlib import Path

import matplotlib.pyplot as plt
from cases import planted
from command import solve
from solvers import Ours, Run, capped, flint_lll, fplll, mpmath_pslq, pari_lindep
from speed import CAP, FPLLL_FROM, MPMATH_CAP
from timing import heading, race, row

PLOT = Path(__file__).resolve().parents[1] / "docs" / "time-against-n.svg"
DIGITS = {10: 40, 20: 80, 35: 130, 50: 190, 70: 270, 100: 400, 150: 700, 200: 1000, 300: 1900, 500: 4200}
"""For planted relations within ±100: enough for every solver."""


def against_n() -> None:
    heading("n", "digits", "pslq-eps", "memory", "FLINT", "PARI", "fplll", "mpmath")
    curves: dict[str, dict[int, float]] = {name: {} for name in ("pslq-eps", "FLINT", "PARI", "fplll", "mpmath")}
    out: set[str] = set()
    for n, digits in DIGITS.items():
        case = planted(n, 100, digits)
        whole = solve(case)
        runs: dict[str, Run] = {"pslq-eps": Ours(case)} if whole.time.seconds < CAP / 4 else {}
        peers = {
            "FLINT": capped(flint_lll(case), CAP),
            "PARI": pari_lindep(case, CAP),
            "fplll": fplll(case, CAP),
            "mpmath": capped(mpmath_pslq(case), MPMATH_CAP),
        }
        runs |= {name: run for name, run in peers.items() if name not in out}
        if n * digits < FPLLL_FROM:
            del runs["fplll"]
        times = {"pslq-eps": whole.time} | race(case, runs)
        for name, result in times.items():
            if result.capped:
                out.add(name)
            elif result.right:
                curves[name][n] = result.seconds
        row([n, digits, times["pslq-eps"], whole.memory, *(times.get(name, "") for name in peers)])
    plot(curves)


def plot(curves: dict[str, dict[int, float]]) -> None:
    plt.rcParams["svg.fonttype"] = "none"
    figure, axes = plt.subplots(figsize=(7, 4), layout="constrained")
    for name, curve in curves.items():
        axes.loglog(list(curve), list(curve.values()), marker="o", label=name, linewidth=3 if name == "pslq-eps" else 1)
    axes.set(xlabel="n", ylabel="seconds", title="A planted relation within ±100, on one thread")
    axes.set_xticks(list(DIGITS), labels=map(str, DIGITS))
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    axes.legend()
    figure.savefig(PLOT, metadata={"Date": None, "Creator": None})


def scale() -> None:
    against_n()
    heading("case", "n", "digits", "time", "memory")
    for digits in (10**4, 10**5, 10**6):
        case = planted(3, 10 ** (digits * 33 // 100), digits, name="planted, needs all its digits")
        measured = solve(case)
        row([case.name, 3, digits, measured.time, measured.memory])
