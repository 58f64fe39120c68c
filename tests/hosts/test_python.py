import json
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import mpmath
import pslq_eps
import pytest
from mpmath import mp
from support import RELATION_4_3, RELATION_4_4, ROOT, interrupted, manual, run, without_library_variable

pytestmark = pytest.mark.usefixtures("library")
PRELUDE = f"import sys; sys.path.insert(0, {str(ROOT / 'bindings' / 'python')!r})\n"


@pytest.fixture(autouse=True)
def precision():
    with mp.workdps(15):
        yield


def example_4_3():
    return [5 - 4 * mp.ln2 + 16 * mp.ln2**2 - mp.pi**2, 1, mp.ln2, mp.ln2**2, mp.pi**2]


def test_the_papers_examples():
    mp.dps = 120
    relation, result = pslq_eps.pslq(example_4_3(), full_output=True)
    assert relation == RELATION_4_3 and result.unique and result.norm_bound > 2233 and result.residual_bound < 1e-115
    root = 1 / (mpmath.root(3, 5) + mpmath.root(2, 4))
    assert pslq_eps.pslq([root**k for k in range(20, -1, -1)], maxcoeff=10**4) == RELATION_4_4
    assert pslq_eps.findpoly(root, 24, maxcoeff=10**4) == RELATION_4_4


@pytest.mark.parametrize(
    ("name", "arguments", "keywords"),
    [
        ("pslq", lambda: [[-1, mp.pi]], {"tol": 0.01}),
        ("pslq", lambda: [[-1, mp.pi]], {"tol": 0.001}),
        ("pslq", lambda: [[-1, mp.pi]], {}),
        ("pslq", lambda: [[mp.pi / 4, mpmath.acot(5), mpmath.acot(239)]], {"maxsteps": 1000}),
        ("pslq", lambda: [[mp.mpf(1), mp.mpf(3) / 7]], {"maxcoeff": 7}),
        ("pslq", lambda: [[mp.mpf(1), mp.mpf(3) / 7]], {"maxcoeff": 8}),
        ("pslq", lambda: [[mp.e, 2 * mp.e + 1e-13]], {}),
        ("findpoly", lambda: [0.7], {}),
        ("findpoly", lambda: [mp.mpf(0)], {}),
        ("findpoly", lambda: [mp.phi, 2], {}),
        ("findpoly", lambda: [mpmath.sqrt(2) + mpmath.sqrt(3), 4], {}),
        ("findpoly", lambda: [mp.pi, 2], {}),
    ],
)
def test_it_returns_what_mpmath_returns_up_to_sign(name, arguments, keywords):
    ours, theirs = (getattr(module, name)(*arguments(), **keywords) for module in (pslq_eps, mpmath))
    assert ours == theirs or ours == [-c for c in theirs]
    assert ours is None or all(type(c) is int for c in ours)


def test_each_kind_of_number_crosses_without_loss():
    def radius(x, **options):
        return float(json.loads(pslq_eps.find([x, 1], **options).json)["inputs"][0]["radius"])

    assert radius(Fraction(1, 3)) == radius(10**5000) == 0
    assert radius(0.5) == pytest.approx(100 * 2.0**-53, rel=1e-5, abs=0) and radius(Decimal("0.1234567")) == 1e-7
    assert radius(0.5, digits=10) == 1e-10
    mp.prec = 200
    assert radius(mp.mpf(1)) == pytest.approx(100 * 2.0**-199, rel=1e-5, abs=0)
    assert pslq_eps.find([1, -(7**6000)]).relation == [7**6000, 1]
    assert pslq_eps.minpoly(mp.mpc(mpmath.sqrt(2), -mpmath.sqrt(3)), 8).polynomial == [25, 0, 2, 0, 1]
    result = pslq_eps.find([1.5 + 0.5j, -0.5 + 1.5j], gaussian=True)
    assert (result.relations, result.relations_imag) == ([[1, 0]], [[0, 1]])


def test_plan_verify_and_options(tmp_path):
    mp.dps = 40
    assert round(pslq_eps.plan(example_4_3(), eps=1e-6, max_coeff=16).budget["eps1"] * 10**11, 1) == Decimal("2.6")
    found = pslq_eps.find(example_4_3(), evidence=True, checkpoint=tmp_path / "state", method=None)
    assert pslq_eps.verify(example_4_3(), saved=found.json).norm_bound == found.norm_bound
    assert pslq_eps.verify(example_4_3(), relation=RELATION_4_3) and (tmp_path / "state").exists()


@pytest.mark.parametrize(
    ("values", "options", "error", "cause"),
    [
        ([1, mpmath.nan], {}, pslq_eps.PslqError, "value 2"),
        ([1, float("inf")], {}, ValueError, "finite"),
        ([1], {}, ValueError, "two values"),
        ([1, "2\0.5"], {}, ValueError, "NUL"),
        ([1, 2], {"colour": 1}, ValueError, "colour"),
        ([1, None], {}, TypeError, "None"),
        ("12", {}, TypeError, "sequence"),
        ([1, mp.pi], {"progress": lambda _: 1 / 0}, ZeroDivisionError, "zero"),
    ],
)
def test_errors_are_pythons_own(values, options, error, cause):
    with pytest.raises(error, match=cause):
        pslq_eps.find(values, **options)


def test_progress_can_stop_and_threads_can_call():
    assert pslq_eps.find([1, mp.pi], progress=lambda now: now.digits_used > now.digits_total).status == "stopped"
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda k: pslq_eps.pslq([1, k]), range(1, 50))) == [[k, -1] for k in range(1, 50)]


def test_ctrl_c_raises_and_leaves_python_alive(tmp_path):
    program = f"""{PRELUDE}
import mpmath, pslq_eps
mpmath.mp.dps = 3000
try:
    pslq_eps.minpoly(mpmath.pi, 400, effort=9, checkpoint={str(tmp_path / "state")!r})
except KeyboardInterrupt:
    print("alive", pslq_eps.pslq([2, 3]))
"""
    assert interrupted([sys.executable, "-c", program], tmp_path / "state") == "alive [3, -2]\n"


def test_the_manual_with_the_installed_package(built):
    code, printed = manual("python.md", "python")
    folder = built.prefix / "share" / "pslq_eps" / "python"
    assert run(sys.executable, "-c", code, cwd=folder, env=without_library_variable()) == printed
