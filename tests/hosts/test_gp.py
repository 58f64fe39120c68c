import pytest
from support import RELATION_4_3, RELATION_4_4, ROOT, interrupted, manual, require, run, without_library_variable

pytestmark = pytest.mark.usefixtures("library")
GP = ["gp", "-q", "-f", "-D", "colors=no"]
READ = f'read("{ROOT}/bindings/gp/pslq_eps.gp");\n'


@pytest.fixture(autouse=True)
def host():
    require("gp")


def gp(*lines):
    return run(*GP, input=READ + "\n".join(lines) + "\n").splitlines()


def test_the_papers_examples():
    assert gp(
        "default(realprecision, 120); l = log(2); a = 1/(3^(1/5) + 2^(1/4));",
        "print(pslq_lindep([5 - 4*l + 16*l^2 - Pi^2, 1, l, l^2, Pi^2]))",
        "print(pslq_lindep(vector(21, k, a^(21 - k))~))",
        "print(pslq_algdep(a, 24) == algdep(a, 20))",
    ) == [f"{RELATION_4_3}~", f"{RELATION_4_4}~", "1"]


def test_numbers_cross_with_their_own_precision():
    assert gp(
        "print(pslq_eps_text(-1.5, 1))",
        "print(pslq_lindep([1/3, -2^200]) == [3 * 2^200, 1]~)",
        "print(pslq_lindep([Pi, 1, sqrt(2)^2 - 2]))",
        "print(pslq_algdep(sqrt(2) + sqrt(-3), 8))",
        'print(pslq_lindep([Pi + I, (2 + 3*I) * (Pi + I)], "gaussian"))',
        "print([pslq_lindep([1, Pi]), pslq_algdep(Pi, 3)])",
        "print([pslq_algdep(1.41421356237309505, 2), pslq_algdep(1.41421356237309505, 2, 17)])",
    ) == [
        "-0xc0000000000000000000000000000000p-127 +/- 0x64p-127",
        "1",
        "[0, 0, 1]~",
        "x^4 + 2*x^2 + 25",
        "[2 + 3*I, -1]~",
        "[[]~, 0]",
        "[0, x^2 - 2]",
    ]


def test_a_complex_real_takes_both_radii_from_its_modulus():
    assert gp(
        'radii(z) = apply(eval, mapget(pslq_run([z, 1]), "inputs")[1][3..4]);',
        "print([pslq_algdep(exp(I*Pi/2), 2), pslq_algdep(exp(I*Pi), 2)])",
        "r = radii(exp(I*Pi/2)); print([r[1] == r[2], r[1] > 1e-38, r[1] < 1e-35])",
        "print([radii(0.E-100 + Pi*I)[1] > 1e-37, radii(sqrt(-2))[1], radii(1/3 + 2*I)])",
        # Cancellation leaves this real part one word of noise, which says nothing against the other's 300 digits.
        "default(realprecision, 300); z = (Pi + 2.^-1020 + Pi*I) - Pi;",
        "print([bitprecision(real(z)), radii(z)[2] < 1e-295])",
    ) == ["[x^2 + 1, x + 1]", "[1, 1, 1]", "[1, 0, [0, 0]]", "[64, 1]"]


@pytest.mark.parametrize("form", ["m", "Vec(m)", "[c~ | c <- Vec(m)]~"])
def test_a_matrix_gives_a_relation_among_its_columns_as_in_lindep(form):
    assert gp(
        f"m = [1, 2, 3; 4, 5, 6]; print(pslq_lindep({form}) == lindep({form}))",
        f"m = [log(2), log(3), log(6); Pi, 1, Pi + 1]; print(pslq_lindep({form}), pslq_lindep({form}, 20))",
        f"m = [Pi, 2*Pi; 1, 3]; print(pslq_lindep({form}))",
        f"m = Mat([Pi, 2*Pi]); print(pslq_lindep({form}))",
    ) == ["1", "[1, 1, -1]~[1, 1, -1]~", "[]~", "[2, -1]~"]


def test_the_proved_fields_and_the_plan():
    assert gp(
        'r = pslq_run(log([2, 3, 4, 6]), "all max_coeff=100");',
        'print([#mapget(r, "relations"), mapget(r, "unique"), mapget(r, "norm_bound") > 200, mapget(r, "status")])',
        'p = pslq_plan([1, Pi], "eps=1e-20 max_coeff=10");',
        'print([mapget(p, "budget.met"), mapget(p, "budget.eps1") < 1e-22])',
    ) == ['[2, 1, 1, "relation"]', "[1, 1]"]


def test_formulas_and_advice():
    assert gp(
        'print(pslq_fit([zeta(2) - log(2), exp(1)], ["Pi^2", "log(2)", "zetamult([3,1])"]))',
        'print([pslq_identify(2*Catalan/Pi), pslq_identify(sin(17)), pslq_identify(sin(17)/3, "sin(17)")])',
        'r = pslq_run([1.73205080756887719], "max_degree=4");',
        'print(pslq_algdep(1.73205080756887719, 4, mapget(r, "advice")), " ", mapget(r, "inputs")[1][2])',
        'print(mapget(pslq_run([0., Pi]), "exact"))',
        'print(mapget(pslq_run(["1.9459101"], "task=identify"), "candidate_formula"))',
    ) == ['["Pi^2/6 - log(2)", ""]', '["2*Catalan/Pi", "", "sin(17)/3"]', "x^2 - 3 stated", "0", "log(7)"]


@pytest.mark.parametrize("name", ["libpslq_eps.so", "libpslq_eps.dylib", "pslq_eps.dll"])
def test_the_library_is_found_under_each_systems_name(name, library, tmp_path):
    (tmp_path / name).symlink_to(library)
    environment = {**without_library_variable(), "LD_LIBRARY_PATH": str(tmp_path)}
    assert run(*GP, input=READ + "print(pslq_lindep([2, 3]))", env=environment) == "[3, -2]~\n"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("pslq_lindep([1])", "two values"),
        ("pslq_lindep([1, y])", "y is not"),
        ("pslq_lindep([[1, 2], [3]])", "one length"),
        ('pslq_lindep([1, 2], "a=1")', "unknown"),
    ],
)
def test_errors_are_gps_own(call, cause):
    assert cause in gp(f"iferr({call}, e, print(e))")[0]


def test_a_text_is_rewritten():
    script = 'my(text = Str([1/x, -Pi/3])); print(pslq_rewrite(text, "Pi")); print(pslq_rewrite(text))'
    assert gp(script) == ["[1/x, -Pi/3]"] * 2


def test_number_fields_and_padic_numbers():
    assert gp(
        "default(realprecision, 150); v = [sqrt(2), Pi, (-3)^(1/3), 1/2]; [p, w, c] = pslq_field(v, 8);",
        "print([poldegree(p), w[1]^2, w[2], w[3]^3, w[4]] == [6, 2, [], -3, 1/2], abs(subst(p, x, v * c)) < 1e-140)",
        'r = pslq_run(v, "task=field max_degree=8 syntax=gp"); [q, u] = eval(mapget(r, "report"));',
        "print(q == p, u == lift(w))",
        "print(pslq_algdep([sqrt(2), Pi], 2), pslq_algdep([sqrt(3)], 2), pslq_identify([Pi/3, 0.25]))",
        'print(pslq_algdep(sqrt(I), 4, "gaussian"), " ", pslq_algdep(2^(1/4), 4, "basis=1,sqrt(2)"))',
        "a = sqrt(2 + O(7^40)); print(pslq_algdep((a + 1)/49, 3), pslq_lindep([a, 1, (3*a - 5)/7]))",
        "print(pslq_lindep([log(2 + O(5^40)), log(3 + O(5^40)), log(72 + O(5^40))]), pslq_algdep(exp(5 + O(5^40)), 4))",
    ) == [
        "11",
        "11",
        '[x^2 - 2, 0][x^2 - 3]["Pi/3", "1/4"]',
        "x^2 - I [0, 0, 1; -1, 0, 0]",
        "2401*x^2 - 98*x - 1[3, -5, -7]~",
        "[3, 2, -1]~0",
    ]


def test_ctrl_c_leaves_gp_alive(tmp_path):
    search = f'default(realprecision, 3000); pslq_algdep(Pi, 400, "effort=9 checkpoint={tmp_path}/state")\n'
    output = interrupted([*GP, "-D", "breakloop=0"], tmp_path / "state", READ + search + "print(pslq_lindep([2, 3]))\n")
    assert "interrupt" in output and output.endswith("[3, -2]~\n")


def test_the_manual(built):
    code, printed = manual("gp.md", "gp")
    assert run(*GP, input=code, cwd=built.prefix / "share" / "pslq_eps" / "gp") == printed
