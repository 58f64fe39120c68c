"""Time beside the peers."""

from __future__ import annotations

from cases import Case, speed_cases
from solvers import Ours, Run, capped, flint_lll, fplll, mpmath_pslq, pari_lindep
from timing import Time, heading, race, row

CAP = 20.0
"""Seconds after which a peer is stopped. PARI is the fastest on large cases, and mpmath far behind on all."""
PARI_CAP, MPMATH_CAP = 120.0, 5.0
UNCAPPED_UP_TO = 80
"""Up to this n FLINT needs no cap, and so no process of its own."""
QUICK_CASES = 5
FPLLL_FROM = 4000
"""Below this n·digits, the time that fplll's command takes to start varies by more than its work."""


def ours_is_right(case: Case, times: dict[str, Time]) -> None:
    if not all(time.right for name, time in times.items() if name.startswith("ours")):
        raise SystemExit(f"pslq-eps gave a wrong answer, or none, on {case.name}")


def quick() -> None:
    heading("case", "n", "digits", "pslq-eps", "FLINT", "ratio")
    for case in speed_cases()[:QUICK_CASES]:
        times = race(case, {"ours": Ours(case), "FLINT": flint_lll(case)})
        ours_is_right(case, times)
        row([case.name, case.n, case.digits, *times.values(), times["FLINT"].over(times["ours"])])


def speed() -> None:
    peers = ("FLINT", "PARI", "fplll", "mpmath")
    heading("case", "n", "digits", "pslq-eps", "fastest peer", *peers, "portable")
    for case in speed_cases():
        runs: dict[str, Run] = {
            "ours": Ours(case),
            "ours portable": Ours(case, kernel="portable"),
            "FLINT": capped(flint_lll(case), CAP) if case.n > UNCAPPED_UP_TO else flint_lll(case),
            "PARI": pari_lindep(case, PARI_CAP),
            "mpmath": capped(mpmath_pslq(case), MPMATH_CAP),
        }
        if case.n * case.digits >= FPLLL_FROM:
            runs["fplll"] = fplll(case, CAP)
        times = race(case, runs)
        ours_is_right(case, times)
        ours, right = times["ours"], [times[peer] for peer in peers if peer in times and times[peer].right]
        fastest = min([time for time in right if not time.capped] or right, key=lambda time: time.seconds)
        ratios = [times[peer].over(ours) if peer in times else "" for peer in peers]
        row([case.name, case.n, case.digits, ours, f"**{fastest.over(ours)}**", *ratios, times["ours portable"]])
