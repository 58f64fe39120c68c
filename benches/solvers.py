"""pslq-eps and its peers. Each takes a case, and returns a run that gives its seconds and its answer."""

from __future__ import annotations

import ctypes
import json
import multiprocessing
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import flint
import mpmath
from cases import Case

RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).resolve().parents[1] / "target")) / "release"
LIBRARY = ctypes.CDLL(str(RELEASE / ("libpslq_eps.dylib" if sys.platform == "darwin" else "libpslq_eps.so")))
LIBRARY.pslq_eps_options_new.restype = ctypes.c_void_p
LIBRARY.pslq_eps_result_json.restype = LIBRARY.pslq_eps_result_coefficient.restype = ctypes.c_char_p

GP = "gp"
"""`scripts/bench` puts PARI 2.17 on the path. Its `lindep` has flatter's algorithm, and is far faster than 2.15's."""

T = TypeVar("T")
Answer = tuple[float, list[int]]
Run = Callable[[], Answer]


class Ours:
    """The whole call of `pslq_eps_run`: reading the text, the search and the proof."""

    def __init__(self, case: Case, **options: object) -> None:
        self.values = (ctypes.c_char_p * case.n)(*(text.encode() for text in case.texts))
        self.options = ctypes.c_void_p(LIBRARY.pslq_eps_options_new())
        for name, value in options.items():
            if LIBRARY.pslq_eps_options_set(self.options, name.encode(), str(value).encode()):
                raise ValueError(f"{name}={value}")

    def timed(self, read: Callable[[ctypes.c_void_p], T]) -> tuple[float, T]:
        handle, run = ctypes.c_void_p(), LIBRARY.pslq_eps_run
        arguments = (self.values, ctypes.c_size_t(len(self.values)), self.options, ctypes.byref(handle))
        start = time.perf_counter()
        run(*arguments)
        seconds = time.perf_counter() - start
        value = read(handle)
        LIBRARY.pslq_eps_result_free(handle)
        return seconds, value

    def result(self) -> dict[str, Any]:
        result: dict[str, Any] = self.timed(lambda handle: json.loads(LIBRARY.pslq_eps_result_json(handle)))[1]
        return result

    def __call__(self) -> Answer:
        def relation(handle: ctypes.c_void_p) -> list[int]:
            places = map(ctypes.c_size_t, range(len(self.values)))
            return [int(LIBRARY.pslq_eps_result_coefficient(handle, ctypes.c_size_t(0), i) or 0) for i in places]

        return self.timed(relation)


def lattice(case: Case) -> list[list[int]]:
    return [[int(i == j) for j in range(case.n)] + [x] for i, x in enumerate(case.integers)]


def flint_lll(case: Case, delta: float = 0.75) -> Run:
    """Only the reduction is timed, not the making of the matrix."""
    matrix = flint.fmpz_mat(lattice(case))

    def run() -> Answer:
        start = time.perf_counter()
        reduced = matrix.lll(delta=delta)
        seconds = time.perf_counter() - start
        return seconds, [int(reduced[0, j]) for j in range(case.n)]

    return run


def pari_lindep(case: Case, cap: float, least_ms: int = 200) -> Run:
    """Timed inside GP, on the same integers as the lattices."""
    script = f"""default(realprecision, {case.digits + 20}); v = {case.integers} * 1. / 10^{case.digits};
        calls = 0; start = getwalltime();
        until(getwalltime() - start >= {least_ms}, m = lindep(v, {case.digits}); calls++);
        print(getwalltime() - start, " ", calls, " ", m)
    """

    def run() -> Answer:
        command = [GP, "-q", "-f", "-s", "2G", "-D", "nbthreads=1"]
        output = subprocess.run(command, input=script, capture_output=True, text=True, timeout=cap, check=True).stdout
        milliseconds, calls, *m = map(int, re.findall(r"-?\d+", output))
        return milliseconds / calls / 1000, m

    return run


def fplll(case: Case, cap: float) -> Run:
    """The command at δ = 0.75, less the time that it takes to start."""

    def timed(matrix: list[list[int]]) -> Answer:
        text, start = str(matrix).replace(",", " "), time.perf_counter()
        done = subprocess.run(
            ["fplll", "-d", "0.75"], input=text, capture_output=True, text=True, timeout=cap, check=True
        )
        return time.perf_counter() - start, [int(x) for x in re.findall(r"-?\d+", done.stdout)[: case.n]]

    def run() -> Answer:
        seconds, m = timed(lattice(case))
        return seconds - min(timed([[1]])[0] for _ in range(3)), m

    return run


def mpmath_pslq(case: Case) -> Run:
    def run() -> Answer:
        with mpmath.workdps(case.digits):
            values, tolerance = [mpmath.mpf(text) for text in case.texts], mpmath.mpf(10) ** -(case.digits * 19 // 20)
            start = time.perf_counter()
            m = mpmath.pslq(values, tol=tolerance, maxcoeff=10**case.digits, maxsteps=10**9)
            return time.perf_counter() - start, m or []

    return run


def capped(run: Run, cap: float) -> Run:
    """The same in a child process, which is ended after `cap` seconds."""

    def guarded() -> Answer:
        context = multiprocessing.get_context("fork")
        receiver, sender = context.Pipe(duplex=False)
        child = context.Process(target=lambda: sender.send(run()))
        child.start()
        sender.close()
        try:
            if not receiver.poll(cap):
                raise subprocess.TimeoutExpired("a peer", cap)
            answer: Answer = receiver.recv()
            return answer
        except EOFError:
            return 0.0, []
        finally:
            child.kill()
            child.join()

    return guarded
