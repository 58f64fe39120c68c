"""Maple can't be run here. These tests hold its declarations against the header, and replay its calls."""

import ctypes
import re
import shutil
from decimal import Decimal

import mpmath
import pytest
from mpmath import mp
from support import RELATION_4_3, RELATION_4_4, ROOT, run

FOLDER = ROOT / "bindings" / "maple"
SOURCE = (FOLDER / "PSLQEps.mpl").read_text()
C_TYPES = {"integer[8]": ctypes.c_int64, "string[]": ctypes.c_char_p, None: None}


def declarations():
    """For each procedure: its C name, the types it takes, and the type it returns."""
    found = {}
    for procedure, name, rest in re.findall(r"(\w+) := define_external\('(\w+)', (.*), 'LIB' = library\);", SOURCE):
        types = dict(re.findall(r"'(\w+)'::([\w\[\]]+)", rest))
        returns = types.pop("RETURN", None)
        found[procedure] = (name, list(types.values()), returns)
    assert len(found) == SOURCE.count("define_external(")
    return found


def test_the_declarations_match_the_header():
    def maple_type(c_type):
        if re.fullmatch(r"(const )?struct pslq_eps_\w+ \*\w*", c_type):
            return "integer[8]"
        return "string[]" if re.fullmatch(r"const char \*\w*", c_type) else {"void ": None}[c_type]

    header = " ".join(re.sub(r"/\*.*?\*/", ";", (ROOT / "include" / "pslq_eps.h").read_text(), flags=re.S).split())
    for name, takes, returns in declarations().values():
        c_returns, c_takes = re.search(rf"; ([^;]*?){name}\((.*?)\);", header).groups()
        assert ([maple_type(t) for t in c_takes.split(", ")], maple_type(c_returns)) == (takes, returns), name


def test_the_handle_is_freed_on_every_path():
    assert re.search(r"handle := RunText\(.*\);\s+try\n(.*\n)+?\s+finally\s+Free\(handle\);\s+end try;", SOURCE)
    assert SOURCE.count("RunText(") == SOURCE.count("Free(") == 1


def sprintf(template, *arguments):
    """Maple's sprintf, on a format that the source must hold."""
    assert '"' + template.replace('"', r"\"") + '"' in SOURCE, template
    return template.replace("%a", "%s") % arguments


def exact(x, digits):
    """The procedure Exact, on a number rounded to these digits."""
    sign, figures, exponent = Decimal(mpmath.nstr(x, digits, strip_zeros=False)).as_tuple()
    return sprintf("%de%d", int(Decimal((sign, figures, 0))), exponent)


def text(numbers, place, good):
    """The procedures Text and Evaluate, with mpmath in the part of evalf."""

    def evalf(precision):
        with mp.workdps(precision):
            return numbers()[place]

    precision, now = good + 10, evalf(good + 10)
    if isinstance(now, int):
        return sprintf("(%s %s), ", sprintf("%d/%d", now, 1), "0")
    while True:
        before, precision = now, 2 * precision
        now = evalf(precision)
        if now != 0 and abs(now - before) <= abs(now) / 10**good:
            break
    radius = exact(2 * abs(now) / 10**good, 5)
    return sprintf(
        "(%s %s), ", *(sprintf("%s +/- %s", exact(y, good + 10), radius) if y else "0" for y in (now.real, now.imag))
    )


@pytest.fixture
def replay(library):
    """The procedure Run: it gives the fields that Maple would ask for."""
    loaded, linked = ctypes.CDLL(str(library)), {}
    for procedure, (name, takes, returns) in declarations().items():
        linked[procedure] = getattr(loaded, name)
        linked[procedure].argtypes, linked[procedure].restype = [C_TYPES[t] for t in takes], C_TYPES[returns]
    keys = re.findall(r'"([\w.]+)"', " ".join(re.findall(r"for key in \[(.*?)\]", SOURCE, re.S)))
    keys += [sprintf("fits.%d.", 0) + "formula"]
    keys += [sprintf(template, k) for template in ("relations.%d", "relations_imag.%d") for k in (0, 1)]

    def run(digits, numbers, *settings):
        most = max(digits, 30 * len(numbers()))
        while True:
            fields = call("".join(text(numbers, place, digits) for place in range(len(numbers()))), settings)
            if digits >= most or fields["status"] in ("relation", "planned", "error"):
                return fields
            digits = min(2 * digits, most)

    def call(values, settings):
        handle = linked["RunText"](f"[{values}]".encode(), "".join(settings).encode())
        try:
            assert linked["Json"](handle).startswith(b"{")
            return {key: linked["Field"](handle, key.encode()).decode() for key in keys}
        finally:
            linked["Free"](handle)

    return run


def example_4_3():
    return [5 - 4 * mp.ln2 + 16 * mp.ln2**2 - mp.pi**2, 1, +mp.ln2, mp.ln2**2, mp.pi**2]


def joined(relation):
    return ",".join(map(str, relation))


def test_the_papers_examples(replay):
    bounds = [sprintf('%a="%a" ', "max_coeff", 16), sprintf("%a=%s ", "eps", sprintf("%de%d", 1, -6))]
    fields = replay(40, example_4_3, *bounds, sprintf("%a=%a ", "method", '"classic"'))
    assert (fields["relations.0"], fields["relations.1"]) == (joined(RELATION_4_3), "")
    assert (fields["unique"], fields["iterations"]) == ("true", "30")
    # Maple parses these, so each must be a number or a boolean in its syntax.
    for key in [key for key in fields if key.startswith("budget.")] + ["residual_bound", "norm_bound", "log10_chance"]:
        assert re.fullmatch(r"true|false|-?\d+(\.\d+)?(e-?\d+)?", fields[key]), key
    assert replay(40, example_4_3, *bounds, sprintf("%a=%a ", "task", '"plan"'))["status"] == "planned"
    powers = lambda: [(mpmath.root(3, 5) + mpmath.root(2, 4)) ** -k for k in range(20, 0, -1)] + [1]  # noqa: E731
    assert replay(120, powers)["relations.0"] == joined(RELATION_4_4)


def test_the_other_calls_of_the_self_test(replay):
    assert replay(10, lambda: [mpmath.log(k) for k in (2, 3, 6)])["relations.0"] == "1,1,-1"
    powers = replay(10, lambda: [1] + [(mpmath.sqrt(2) + mpmath.sqrt(3)) ** k for k in range(1, 5)])
    assert powers["relations.0"] == "1,0,-10,0,1"
    cancelling = replay(10, lambda: [mp.pi - mp.mpf(245850922) / 78256779, +mp.pi, 1])
    assert cancelling["relations.0"] == "78256779,-78256779,245850922"
    fields = replay(40, lambda: [mp.pi + 1j, (2 + 3j) * (mp.pi + 1j)], sprintf("%a ", "gaussian"))
    assert (fields["relations.0"], fields["relations_imag.0"]) == ("2,-1", "3,0")
    root = replay(40, lambda: [mpmath.sqrt(2) + mpmath.sqrt(3)], sprintf('%a="%a" ', "max_degree", 6))
    assert root["polynomial"] == "1,0,-10,0,1"
    task = [sprintf("%a=%a ", "task", '"fit"'), sprintf("%a=%a ", "syntax", '"maple"')]
    fit = replay(40, lambda: [mp.zeta(2) - mp.ln2], *task, sprintf("%a=%a ", "basis", '"Pi^2, ln(2)"'))
    assert fit["fits.0.formula"] == "Pi^2/6 - ln(2)"
    nothing = replay(40, lambda: [1, +mp.pi])
    assert nothing["relations.0"] == "" and "no relation" in nothing["message"]
    assert replay(40, lambda: [1, 2], sprintf('%a="%a" ', "colour", 1))["status"] == "error"


@pytest.mark.skipif(not shutil.which("maple"), reason="Maple is not installed")
def test_the_self_test_in_maple(library):
    assert "all passed" in run("maple", "-q", "selftest.mpl", cwd=FOLDER, input="")
