"""The `pslq-eps` command as a whole: its time, its memory and its answer."""

from __future__ import annotations

import json
import re
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from cases import Case
from solvers import RELEASE
from timing import Time


@dataclass
class Measured:
    time: Time
    memory: str
    """The last peak that Linux reported while it ran."""
    relation: list[int]


def command(values: Sequence[str], *arguments: str, prefix: Sequence[str] = ()) -> Measured:
    with tempfile.NamedTemporaryFile("w") as file, tempfile.TemporaryFile("w+") as output:
        file.write("\n".join(values))
        file.flush()
        start, peak = time.perf_counter(), 0
        line = [*prefix, str(RELEASE / "pslq-eps"), "--threads=1", *arguments, file.name, "--json"]
        with subprocess.Popen(line, stdout=output) as process:
            # `wait4` would count the memory of this process, from which that one was forked.
            while process.poll() is None:
                found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
                peak = int(found[1]) if found else peak
                time.sleep(max(0.0005, (time.perf_counter() - start) / 500))
        seconds = time.perf_counter() - start
        output.seek(0)
        m = [int(x) for relation in json.load(output)["relations"] for x in relation]
    return Measured(Time(seconds), f"{peak / 1024:.0f} MB" if peak else "", m)


def solve(case: Case, task: str = "find", *arguments: str, prefix: Sequence[str] = ()) -> Measured:
    """The answer is checked against more digits than it was found from. For `minpoly` the case is a list of powers."""
    if task == "minpoly":
        measured = command(case.texts[1:2], task, "--max-degree", str(case.n - 1), *arguments, prefix=prefix)
    else:
        measured = command(case.texts, task, *arguments, prefix=prefix)
    if not case.is_relation(measured.relation):
        raise SystemExit(f"pslq-eps gave a wrong answer, or none, on {case.name}")
    return measured
