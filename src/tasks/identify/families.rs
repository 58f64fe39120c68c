//! The families of closed forms. A new one is a function here and a line in [`FAMILIES`]; its share of the chance
//! follows from its place. In every list the commonest come first.

use super::ansatz::{Ansatz, EACH, PAIRS, QUADRUPLES, TRIPLES, Term, WHOLE, list};
use super::catalogue::{at, constants, distinct, fractions, monomials, products};
use super::view::Outer::{Acos, Asin, Atan, Exp, Identity, Log, Reciprocal, Sqrt, Square};
use super::view::View;
use crate::constants;
use crate::expression::Expr;

/// Is given the caller's own constants.
type Family = fn(&[Expr]) -> Vec<Ansatz>;

/// Each with the round in which it begins.
pub(super) const FAMILIES: [(Family, usize); 13] = [
    (combinations, 0),
    (algebraic_numbers, 0),
    (products_of_powers, 0),
    (quadratic_fields, 1),
    (graded_bases, 1),
    (elementary_values, 1),
    (trigonometric_values, 1),
    (logarithms, 1),
    (gamma_values, 1),
    (special_values, 1),
    (quotients, 1),
    (inverse_trigonometric_values, 1),
    (quadratic_equations, 2),
];

/// Bits for long coefficients: beside the catalogue's constants, and where none of those has to be evaluated.
const MANY_BITS: f64 = 200.0;
const MOST_BITS: f64 = 20_000.0;

const FUNCTIONS: [View; 6] = [(Identity, "1"), (Reciprocal, "1"), (Sqrt, "1"), (Exp, "1"), (Log, "1"), (Square, "1")];
/// What an algebraic number is commonly found under, or multiplied by.
const OF_ALGEBRAIC: [View; 25] = [
    (Identity, "1"),
    (Identity, "pi"),
    (Log, "1"),
    (Acos, "1"),
    (Exp, "1"),
    (Atan, "1"),
    (Identity, "1/pi"),
    (Asin, "1"),
    (Identity, "pi^2"),
    (Acos, "180/pi"),
    (Identity, "sqrt(pi)"),
    (Square, "1"),
    (Log, "1/log(2)"),
    (Log, "1/2"),
    (Log, "pi"),
    (Log, "1/pi"),
    (Acos, "1/pi"),
    (Acos, "2"),
    (Acos, "1/2"),
    (Atan, "180/pi"),
    (Atan, "2/pi"),
    (Log, "1/log(3)"),
    (Log, "1/log(10)"),
    (Identity, "log(2)"),
    (Identity, "e"),
];
const PLAIN: [View; 2] = [(Identity, "1"), (Reciprocal, "1")];
const WITH_PI: [View; 4] = [(Identity, "1"), (Identity, "pi"), (Identity, "1/pi"), (Reciprocal, "1")];

/// Rational combinations of the catalogue's constants, and one of them times a square root.
fn combinations(own: &[Expr]) -> Vec<Ansatz> {
    let (common, monomials) = (constants(own), monomials(own));
    let first = |count: usize| count + own.len().min(8);
    let squares: Vec<Expr> = monomials.iter().map(|constant| constant.clone().raised_to(2.into())).collect();
    let views = [&FUNCTIONS[..], &[(Identity, "pi"), (Identity, "1/pi"), (Identity, "sqrt(pi)")]].concat();
    let mut all = vec![
        Ansatz::with_rational(&common).under(&views).in_groups(&[
            EACH,
            EACH.up_to_bits(MANY_BITS).in_views(6),
            PAIRS.in_views(1),
            PAIRS.among(first(32)),
            PAIRS.among(88).in_blocks_of(4).in_views(6),
            TRIPLES.among(first(32)).in_views(1),
            TRIPLES.among(first(12)).in_views(6),
            TRIPLES.among(57).in_blocks_of(3).in_views(1),
        ]),
        Ansatz::combination(&monomials).under(&[(Identity, "1"), (Exp, "1"), (Log, "1")]).in_groups(&[
            EACH,
            PAIRS.among(first(80)).in_views(1),
            TRIPLES.among(first(30)).in_views(1),
            QUADRUPLES.among(first(20)).in_views(1),
        ]),
        Ansatz::of(&[(2, "1")]).choosing(0, &squares).under(&[(Identity, "1"), (Exp, "1")]).in_groups(&[EACH]),
        Ansatz::with_rational(&monomials).under(&PLAIN).in_groups(&[EACH]),
    ];
    let deep = [EACH.up_to_bits(MOST_BITS), WHOLE.up_to_bits(MOST_BITS)];
    all.extend((!own.is_empty()).then(|| Ansatz::with_rational(own).under(&FUNCTIONS).in_groups(&deep)));
    all
}

fn algebraic_numbers(_: &[Expr]) -> Vec<Ansatz> {
    let degrees = [(1, 1), (1, 2), (2, 1), (2, 2), (3, 1), (4, 1), (1, 3), (1, 4), (4, 2), (6, 1), (5, 1), (8, 1)];
    let rare = [(3, 2), (2, 3), (2, 4), (1, 6), (7, 1), (9, 1), (10, 1), (12, 1), (6, 2), (8, 2)];
    let ansatz = |(degree, step): (u32, u32)| {
        let deep_views = match (degree, step) {
            (..=4, 1) => 5,
            (..=8, 1) | (..=4, 2) => 1,
            _ => 0,
        };
        let groups = [WHOLE, WHOLE.up_to_bits(MOST_BITS).in_views(deep_views)];
        Ansatz::polynomial(degree, step).under(&OF_ALGEBRAIC).in_groups(&groups)
    };
    degrees.into_iter().chain(rare).map(ansatz).collect()
}

fn products_of_powers(own: &[Expr]) -> Vec<Ansatz> {
    let rare = "e; log(2); zeta(3); gamma(1/4); gamma(1/3); catalan; euler; log(3); 11; 13; exp(pi); phi; 1 + sqrt(2);
        2 + sqrt(3); exp(euler); zeta(5); zeta(7); log(10); log(phi); log(1 + sqrt(2)); 17; 19";
    let bases = [own, &list("pi"), &list(rare)].concat();
    let views = [(Identity, "1"), (Log, "1"), (Exp, "1")];
    let groups = [EACH, PAIRS, PAIRS.in_blocks_of(2), TRIPLES.among(16).in_views(1), WHOLE.among(8)];
    vec![
        Ansatz::product("2", &bases).under(&views).in_groups(&groups[..2]),
        Ansatz::product("2; 3", &bases).under(&views).in_groups(&groups[..4]),
        Ansatz::product("2; 3; 5; 7", &bases).under(&views).in_groups(&groups),
        Ansatz::product("2; 3; 5; 7; 11; 13; pi", &bases).in_groups(&[EACH, PAIRS.among(8)]),
    ]
}

/// The real quadratic fields, each with its fundamental unit or a multiple of a root of that.
const FIELDS: [(u32, &str); 10] = [
    (5, "phi"),
    (2, "1 + sqrt(2)"),
    (3, "2 + sqrt(3)"),
    (6, "5 + 2*sqrt(6)"),
    (7, "8 + 3*sqrt(7)"),
    (13, "(3 + sqrt(13))/2"),
    (10, "3 + sqrt(10)"),
    (17, "4 + sqrt(17)"),
    (15, "4 + sqrt(15)"),
    (21, "(5 + sqrt(21))/2"),
];

/// Coefficients in a quadratic field, the logarithm and the powers of its unit, and square roots over it.
fn quadratic_fields(_: &[Expr]) -> Vec<Ansatz> {
    let of_field = |(place, (d, unit)): (usize, &(u32, &str))| {
        let root = format!("sqrt({d})");
        let logarithm = format!("log({unit})");
        let common = format!("pi; {logarithm}; log(2); log({d}); pi^2; 1/pi; {logarithm}^2; {logarithm}/pi");
        let rare = format!("pi*{logarithm}; 1/{logarithm}; pi*sqrt({unit}); pi*sqrt({root}*({unit})); pi^3; e");
        let over_field = |text: &str| list(text).into_iter().flat_map(|c| products(&[c], &list(&format!("1; {root}"))));
        let terms = distinct(over_field("1").chain(over_field(&common)).chain(over_field(&rare)).collect());
        let groups = [EACH, PAIRS, TRIPLES.among(13), TRIPLES.in_blocks_of(3).in_views(1), WHOLE.among(9)];
        let nested = |step: u32| [(2 * step, "1"), (step, "1"), (step, &*root), (0, "1"), (0, &*root)];
        [
            Ansatz::with_rational(&terms).under(&PLAIN).in_groups(&groups[..if place < 3 { 5 } else { 2 }]),
            Ansatz::of(&[(2, "1"), (0, "1"), (0, &root)]).under(&OF_ALGEBRAIC),
            Ansatz::of(&nested(1)).under(&OF_ALGEBRAIC),
            Ansatz::product(&format!("2; {unit}"), &list("pi; 3; 5; gamma(1/4); gamma(1/3); exp(pi); 7; e"))
                .in_groups(&[EACH, PAIRS, WHOLE.among(4), WHOLE]),
            Ansatz::of(&nested(2)).under(&OF_ALGEBRAIC[..10]),
        ]
    };
    FIELDS.iter().enumerate().flat_map(of_field).collect()
}

/// Constants with their weights.
type Generators = &'static [(&'static str, u32)];
/// Each with the highest weights for one weight alone, and for all up to it.
const ALGEBRAS: [(Generators, u32, u32); 5] = [
    (&[("pi^2", 2), ("zeta(3)", 3), ("zeta(5)", 5), ("zeta(7)", 7), ("zeta(9)", 9), ("zeta(11)", 11)], 12, 9),
    (
        &[("log(2)", 1), ("pi^2", 2), ("zeta(3)", 3), ("polylog(4, 1/2)", 4), ("zeta(5)", 5), ("polylog(5, 1/2)", 5)],
        5,
        4,
    ),
    (&[("pi", 1), ("log(2)", 1), ("catalan", 2), ("zeta(3)", 3), ("dirichlet(-4, 4)", 4)], 4, 3),
    (&[("euler", 1), ("log(2)", 1), ("pi^2", 2), ("zeta(3)", 3)], 4, 3),
    (&[("sqrt(3)*pi", 1), ("log(3)", 1), ("sqrt(3)*clausen(2, pi/3)", 2), ("zeta(3)", 3)], 4, 3),
];

/// Polynomials in zeta values, π and logarithms.
fn graded_bases(_: &[Expr]) -> Vec<Ansatz> {
    let mut all = Vec::new();
    for weight in 2..=ALGEBRAS[0].1 {
        for (generators, most_alone, most_together) in ALGEBRAS {
            let generators: Vec<(Expr, u32)> = generators.iter().map(|&(text, w)| (list(text).remove(0), w)).collect();
            let basis = |least: u32| -> Vec<Expr> {
                let products = constants::products(&generators, least..=weight, usize::MAX).unwrap_or_default();
                products.into_iter().map(|(product, _)| product).collect()
            };
            let groups = [WHOLE, PAIRS.in_views(1), TRIPLES.among(12).in_views(1)];
            all.extend((weight <= most_alone).then(|| Ansatz::combination(&basis(weight)).in_groups(&groups)));
            let together = || Ansatz::with_rational(&basis(1)).under(&WITH_PI[..3]).in_groups(&groups);
            all.extend((weight <= most_together).then(together));
        }
    }
    all
}

/// Exponential, circular and hyperbolic functions of a simple argument.
fn elementary_values(_: &[Expr]) -> Vec<Ansatz> {
    let hyperbolic = "exp(#); exp(-#); 1/tanh(#); tanh(#); 1/sinh(#); 1/cosh(#); sinh(#); cosh(#)";
    let circular = "sin(#); cos(#); tan(#); 1/tan(#); 1/cos(#); 1/sin(#)";
    let plain = ["1", "2", "1/2", "sqrt(2)", "3", "sqrt(3)", "1/3", "1/4", "sqrt(3)/2", "sqrt(2)/2", "3/2", "sqrt(5)"];
    let of_pi = ["1", "1/2", "2", "sqrt(2)", "sqrt(3)/2", "sqrt(3)", "1/4", "sqrt(2)/2", "sqrt(5)/2", "sqrt(3)/3"];
    // A series in n² + t² sums to such a function of πt, times π/t.
    let of_argument = |t: &str, pi: &str| {
        let values = at(&format!("{hyperbolic}; {circular}"), [format!("{pi}*{t}")]);
        let is_defined = pi == "1" || t.contains("sqrt");
        let values = &values[..if is_defined { values.len() } else { list(&hyperbolic.replace('#', "1")).len() }];
        let factors = list(&format!("{pi}*{t}; 1; {t}/{pi}"));
        let scaled = distinct(factors.iter().flat_map(|c| products(values, std::slice::from_ref(c))).collect());
        Ansatz::with_rational(&scaled).under(&PLAIN).in_groups(&[EACH, PAIRS.among(values.len()).in_views(1)])
    };
    let at_one = [list("e; pi; 1/e"), at(circular, [1]), at("e*cos(#); e*sin(#); cos(#)/e; sin(#)/e; exp(2*#)", [1])];
    let arguments = (0..plain.len()).flat_map(|k| [Some((plain[k], "1")), of_pi.get(k).map(|&t| (t, "pi"))]).flatten();
    let mixed = Ansatz::with_rational(&at_one.concat()).under(&WITH_PI).in_groups(&[PAIRS, TRIPLES.in_views(1)]);
    let larger = [at(&format!("{hyperbolic}; {circular}"), 4..=12), at("tanh(#*pi); sinh(#*pi); cosh(#*pi)", 3..=6)];
    let larger = Ansatz::combination(&larger.concat()).under(&[&WITH_PI[..], &[(Reciprocal, "pi")]].concat());
    arguments.map(|(t, pi)| of_argument(t, pi)).chain([mixed, larger.in_groups(&[EACH])]).collect()
}

/// Sines and cosines of rational multiples of π, and the real cyclotomic fields.
fn trigonometric_values(_: &[Expr]) -> Vec<Ansatz> {
    let angles = |most: u32| (5..=most).flat_map(|n| fractions(n, 2));
    // The sine of an odd part of π is the cosine of an angle twice as fine, and reads better.
    let cosines = |most: u32| {
        let written = |angle: String| match angle.split_once('/').map(|(k, n)| (k.parse::<u32>(), n.parse::<u32>())) {
            Some((Ok(k), Ok(n))) if n % 4 == 2 => at("sin(#*pi)", [format!("{}/{n}", n / 2 - k)]),
            _ => at("cos(#*pi)", [angle]),
        };
        angles(most).flat_map(written).collect::<Vec<_>>()
    };
    let values = [cosines(30), at("tan(#*pi)", angles(24)), cosines(64)];
    let views = [(Identity, "1"), (Reciprocal, "1"), (Reciprocal, "pi"), (Identity, "pi"), (Square, "1")];
    let values = distinct(values.concat());
    let field = |n: u32| Ansatz::with_rational(&at("cos(2*#*pi)", &fractions(n, 2)[1..])).under(&WITH_PI);
    let single = [
        Ansatz::combination(&values).under(&views).in_groups(&[EACH.in_views(2), EACH.among(230)]),
        Ansatz::with_rational(&values).under(&PLAIN).in_groups(&[EACH.among(230)]),
    ];
    single.into_iter().chain([7, 9, 11, 13, 15, 16, 17, 19, 20, 21, 23, 24].map(field)).collect()
}

/// Sums of logarithms of primes, as in the values of ψ; those of Γ; and quotients of logarithms.
fn logarithms(_: &[Expr]) -> Vec<Ansatz> {
    let of_primes = at("log(#)", [2, 3, 5, 7, 11, 13, 17, 19]);
    let of_psi = list("euler; log(2); pi; log(3); sqrt(3)*pi; sqrt(2)*pi; sqrt(2)*log(1 + sqrt(2))");
    let of_gamma = list("log(2); log(pi); euler; log(gamma(1/4)); log(3); log(gamma(1/3))");
    let factors = ["1", "pi", "1/log(2)", "1/pi", "sqrt(pi)", "pi^2", "sqrt(3)*pi", "sqrt(2)*pi", "1/log(10)"];
    let views = factors.map(|factor| (Identity, factor));
    let groups = [WHOLE, WHOLE.among(3), WHOLE.among(4), WHOLE.among(5), PAIRS];
    let quotient = |count: usize| Ansatz::of(&[]).choosing(1, &of_primes[..count]).choosing(0, &of_primes[..count]);
    let sums =
        [&of_primes, &of_psi, &of_gamma].map(|logs| Ansatz::with_rational(logs).under(&views).in_groups(&groups));
    sums.into_iter().chain([2, 3, 4].map(quotient)).chain([quotient(8).in_groups(&[PAIRS, WHOLE])]).collect()
}

/// Products of Γ at rationals; and sums of the periods that Γ(1/4) and Γ(1/3) give.
fn gamma_values(_: &[Expr]) -> Vec<Ansatz> {
    let single = at("gamma(#)", (3..=12).flat_map(|n| fractions(n, 1)));
    let of_denominator = |n: u32| {
        let primes = [3, 5, 7].iter().filter(|&p| n.is_multiple_of(*p) || *p == 3).map(|p| format!("; {p}"));
        let bases = [at("gamma(#)", fractions(n, 2)), at("sin(#*pi)", &fractions(n, 2)[1..])].concat();
        Ansatz::product(&format!("2; pi{}", primes.collect::<String>()), &bases).in_groups(&[WHOLE, PAIRS])
    };
    let periods = |first: &str, second: &str, roots: &str| {
        let terms = products(&list(&format!("{first}; {second}")), &list(roots));
        Ansatz::with_rational(&terms).under(&WITH_PI).in_groups(&[EACH, PAIRS, WHOLE])
    };
    let common = [
        Ansatz::combination(&single).under(&PLAIN).in_groups(&[EACH]),
        Ansatz::product("2; pi", &list("gamma(1/4); 3; gamma(1/3); 1 + sqrt(3); 1 + sqrt(2); 5; exp(pi)"))
            .in_groups(&[EACH, PAIRS, TRIPLES, WHOLE.among(4), WHOLE]),
        periods("gamma(1/4)^2/sqrt(pi)", "pi^(3/2)/gamma(1/4)^2", "1; sqrt(2)"),
        Ansatz::product("2; 3; 5; 7; pi", &single).in_groups(&[EACH]),
        Ansatz::with_rational(&single).in_groups(&[EACH]),
        periods("gamma(1/4)^4/pi^2", "pi^2/gamma(1/4)^4", "1; sqrt(2)"),
        periods(
            "gamma(1/3)^3/pi",
            "pi^2/gamma(1/3)^3",
            "1; sqrt(3); 2^(1/3); 2^(2/3); sqrt(3)*2^(1/3); sqrt(3)*2^(2/3)",
        ),
    ];
    common.into_iter().chain([8, 5, 12, 7, 10, 24, 9, 16, 15, 20, 14].map(of_denominator)).collect()
}

/// Special functions at the simplest arguments.
fn special_values(_: &[Expr]) -> Vec<Ansatz> {
    let values = [
        list("clausen(2, pi/3); psi(1, 1/3); zeta(9); zeta(11); dirichlet(-4, 4); polylog(5, 1/2); dirichlet(-4, 6)"),
        at("erf(#); erfc(#)", ["1", "sqrt(2)/2", "sqrt(2)", "1/2", "2", "3*sqrt(2)/2"]),
        at("besseli(0, #); besseli(1, #); besselj(0, #); besselj(1, #)", ["2", "1"]),
        at("ellipk(#); ellipe(#)", ["1/2", "1/4", "3/4", "1/3", "2/3", "1/9", "8/9", "1/5", "4/5"]),
        at("polylog(2, #); polylog(3, #)", ["-1/2", "1/3", "1/4", "-1/3", "2/3", "-2"]),
        at("dirichlet(#, 2)", [-7, -8, -11]),
        at("psi(1, #)", ["1/5", "2/5", "1/8", "3/8"]),
    ];
    let factors = ["1", "pi", "1/pi", "sqrt(3)", "sqrt(pi)", "sqrt(2)", "e", "1/e", "sqrt(3)/pi"];
    let views = [&factors.map(|factor| (Identity, factor))[..], &[(Reciprocal, "1"), (Exp, "1")]].concat();
    let bessel = |name: &str, x: &str| {
        let orders = at(&format!("{name}(0, #); {name}(1, #)"), [x]);
        Ansatz::of(&[]).choosing(1, &orders).choosing(0, &orders)
    };
    let pair = |text: &str, x: &str| Ansatz::with_rational(&at(text, [x])).under(&WITH_PI);
    let gaussian = "sqrt(pi)*#*erf(#); sqrt(pi)*#; exp(-#^2); sqrt(pi)*#*exp(#^2)*erf(#); sqrt(pi)*#*exp(#^2)";
    let mut all = vec![Ansatz::with_rational(&values.concat()).under(&views).in_groups(&[EACH])];
    all.extend(["1", "sqrt(2)/2", "1/2"].map(|x| pair(gaussian, x).in_groups(&[EACH, PAIRS, WHOLE])));
    for x in ["2", "1", "1/2", "2/3"] {
        all.extend([bessel("besseli", x), bessel("besselj", x), pair("besseli(0, #); besseli(1, #)", x)]);
    }
    all.extend(["1/2", "1/4", "3/4", "8/9", "1/9"].map(|m| pair("ellipk(#); ellipe(#)", m)));
    all
}

/// Quotients of two combinations.
fn quotients(own: &[Expr]) -> Vec<Ansatz> {
    let common = constants(own);
    let first = |count: usize| count + own.len().min(8);
    // Each block of constants comes above the line and then below it.
    let in_blocks = |count: usize, size: usize| {
        let mut ansatz = Ansatz::with_rational(&[]).under(&FUNCTIONS);
        let sides =
            common[..first(count).next_multiple_of(size)].chunks(size).flat_map(|block| [(0, block), (1, block)]);
        let terms = sides.flat_map(|(power, block)| block.iter().map(move |c| Term { power, constant: c.clone() }));
        ansatz.terms.extend(terms);
        ansatz
    };
    vec![
        in_blocks(24, 1).in_groups(&[PAIRS.among(2 * first(13)), PAIRS.in_views(1), TRIPLES.among(20).in_views(1)]),
        in_blocks(30, 3).in_groups(&[PAIRS.in_blocks_of(3)]),
        in_blocks(12, 2).in_groups(&[QUADRUPLES.in_blocks_of(2).in_views(1), QUADRUPLES.in_blocks_of(2).among(16)]),
    ]
}

/// Multiples of π and of an angle of a simple triangle, as solid angles and areas have them.
fn inverse_trigonometric_values(_: &[Expr]) -> Vec<Ansatz> {
    let angles = [
        ("atan(2)", "1"),
        ("atan(sqrt(2))", "sqrt(2)"),
        ("acos(1/4)", "sqrt(15)"),
        ("atan(sqrt(7))", "sqrt(7)"),
        ("atan(sqrt(3)/2)", "sqrt(3)"),
        ("acos(2/3)", "sqrt(5)"),
        ("atan(4)", "1"),
        ("atan(3/2)", "1"),
        ("acos(1/5)", "sqrt(6)"),
        ("atan(sqrt(11))", "sqrt(11)"),
    ];
    let of_angle = |(angle, root): (&str, &str)| {
        let terms = list(&format!("{angle}; pi; {root}*{angle}; {root}*pi; {root}; log(2); log(3); log(5); {angle}^2"));
        Ansatz::with_rational(&distinct(terms)).under(&WITH_PI[..3]).in_groups(&[EACH, PAIRS, WHOLE.among(5), WHOLE])
    };
    angles.map(of_angle).into()
}

/// Roots of quadratic equations whose coefficients have one constant.
fn quadratic_equations(own: &[Expr]) -> Vec<Ansatz> {
    let of_constant = |c: Expr| {
        let square = [c.clone(), c.clone().raised_to(2.into())];
        Ansatz::polynomial(2, 1).choosing(1, &square[..1]).choosing(0, &square).in_groups(&[EACH, PAIRS, WHOLE])
    };
    own.iter().take(4).cloned().chain(list("pi; e; log(2); catalan; euler; zeta(3); pi^2")).map(of_constant).collect()
}
