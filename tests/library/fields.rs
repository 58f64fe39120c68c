//! The task `field`, judged by exact algebra.

use fastrand::Rng;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};
use serde_json::{Value as Json, json};

use crate::support::*;

/// Numbers with exact arithmetic.
pub trait Exact: Clone + PartialEq + std::fmt::Debug {
    /// `self`·`x` + `q`.
    fn times_plus(&self, x: &Self, q: Rational) -> Self;
    /// `self` + `q`·`x`.
    fn plus_times(&self, q: Rational, x: &Self) -> Self;
    /// `None` if it is not algebraic.
    fn degree(&self) -> Option<usize>;

    fn zero(&self) -> Self {
        self.plus_times((-1).into(), self)
    }

    fn substituted_in(&self, p: &[Integer]) -> Self {
        p.iter().rev().fold(self.zero(), |sum, c| sum.times_plus(self, c.into()))
    }
}

/// Panics unless the field, the formulas and the polynomials of `result` are those of the true `values`.
pub fn judge<T: Exact>(values: &[T], result: &Json) {
    let fits = result["fits"].as_array().unwrap();
    let is_minimal = |x: &T, found: &Json| {
        let p = vector(&found["polynomial"]);
        assert_eq!(x.substituted_in(&p), x.zero(), "polynomial");
        assert!(found["irreducible"] == true && x.degree() == Some(p.len() - 1), "irreducible");
    };
    if result["generator"].is_null() {
        return assert!(result["polynomial"].is_null() && fits.iter().all(|fit| fit["status"] != "relation"));
    }
    let generator = vector(&result["generator"]);
    let theta = generator.iter().zip(values).fold(values[0].zero(), |sum, (c, x)| sum.plus_times(c.into(), x));
    is_minimal(&theta, result);
    for ((fit, x), c) in fits.iter().zip(values).zip(generator) {
        if fit["status"] != "relation" {
            assert!(c == 0 && fit["polynomial"].is_null() && fit["formula"].is_null());
            continue;
        }
        let m = &relations(fit)[0];
        assert!(m[0] > 0 && Some(m.len() - 1) == theta.degree(), "length");
        assert_eq!(theta.substituted_in(&m[1..]).plus_times((&m[0]).into(), x), x.zero(), "formula");
        is_minimal(x, fit);
    }
}

/// A polynomial in the roots a and b of two polynomials, whose degrees have no common factor.
#[derive(Clone, Debug, PartialEq)]
struct Mixed {
    /// The coefficient of aⁱbʲ.
    entries: Vec<Vec<Rational>>,
    moduli: [Vec<Integer>; 2],
}

impl Exact for Mixed {
    fn times_plus(&self, x: &Self, q: Rational) -> Self {
        let [d, e] = [0, 1].map(|k| self.moduli[k].len() - 1);
        let mut entries = vec![vec![Rational::new(); 2 * e]; 2 * d];
        for ((i, j), (k, l)) in places(d, e).flat_map(|a| places(d, e).map(move |b| (a, b))) {
            entries[i + k][j + l] += self.entries[i][j].clone() * &x.entries[k][l];
        }
        for (i, j) in places(2 * d, 2 * e).rev().filter(|&(i, j)| i >= d || j >= e) {
            let p = &self.moduli[usize::from(i < d)];
            let share = std::mem::take(&mut entries[i][j]) / &p[p.len() - 1];
            for (k, c) in p[..p.len() - 1].iter().enumerate() {
                let (i, j) = if i >= d { (i - d + k, j) } else { (i, j - e + k) };
                entries[i][j] -= share.clone() * c;
            }
        }
        entries[0][0] += q;
        Self { entries: entries[..d].iter().map(|row| row[..e].to_vec()).collect(), ..self.clone() }
    }

    fn plus_times(&self, q: Rational, x: &Self) -> Self {
        let mut sum = self.clone();
        sum.entries.iter_mut().flatten().zip(x.entries.iter().flatten()).for_each(|(a, b)| *a += q.clone() * b);
        sum
    }

    fn degree(&self) -> Option<usize> {
        let one = self.zero().times_plus(self, 1.into());
        let powers = std::iter::successors(Some(one), |power| Some(power.times_plus(self, 0.into())));
        let cleared = |x: Self| {
            let scale = x.entries.iter().flatten().fold(Integer::from(1), |scale, q| scale.lcm(q.denom()));
            x.entries.into_iter().flatten().map(|q| (q * &scale).into_numer_denom().0).collect()
        };
        Some(rank(&powers.take(self.entries.len() * self.entries[0].len()).map(cleared).collect::<Vec<_>>()))
    }
}

fn places(d: usize, e: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    (0..d * e).map(move |k| (k / e, k % e))
}

type Complex = [Float; 2];
const PRECISION: u32 = 3000;

fn horner(z: &Complex, coefficients: impl DoubleEndedIterator<Item = Complex>) -> Complex {
    coefficients.rev().fold([0, 0].map(|x| Float::with_val(PRECISION, x)), |[a, b], [c, d]| {
        [a.clone() * &z[0] - b.clone() * &z[1] + c, a * &z[1] + b * &z[0] + d]
    })
}

fn at(z: &Complex, p: &[Rational]) -> Complex {
    horner(z, p.iter().map(|q| [Float::with_val(PRECISION, q), Float::new(PRECISION)]))
}

/// An irreducible polynomial, by Eisenstein's criterion, and one of its roots. A polynomial in x² has a subfield.
fn random_root(rng: &mut Rng, degree: usize) -> (Vec<Integer>, Complex) {
    loop {
        let stride = if degree.is_multiple_of(2) && rng.bool() { 2 } else { 1 };
        let mut p: Vec<i32> = (0..=degree).map(|k| if k % stride == 0 { 2 * rng.i32(-4..5) } else { 0 }).collect();
        p[0] = 2 + 4 * rng.i32(-3..3);
        p[degree] = [1, 1, 3, 5][rng.usize(..4)];
        let exact: Vec<Rational> = p.iter().map(|&c| c.into()).collect();
        let slope: Vec<Rational> = (0..).zip(&p).skip(1).map(|(k, c)| (k * c).into()).collect();
        let mut z =
            [rng.f64() * 4.0 - 2.0, if rng.bool() { rng.f64() } else { 0.0 }].map(|x| Float::with_val(PRECISION, x));
        for _ in 0..60 {
            let ([a, b], [c, d]) = (at(&z, &exact), at(&z, &slope));
            let size = c.clone().square() + d.clone().square();
            z[0] -= (a.clone() * &c + b.clone() * &d) / &size;
            z[1] -= (b * c - a * d) / size;
        }
        if at(&z, &exact).into_iter().all(|part| part.abs() < real(-850).exp10()) {
            return (p.into_iter().map(Integer::from).collect(), z);
        }
    }
}

/// A part that is zero is written as that, or as noise.
fn written(rng: &mut Rng, z: &Complex, digits: usize) -> String {
    let is_exact = rng.bool();
    let part = |x: &Float| match x.clone().abs() < real(-800).exp10() {
        true if is_exact => "0".to_owned(),
        true => format!("[0 +/- 1e-{digits}]"),
        false => x.to_string_radix(10, Some(digits)),
    };
    format!("{} + {}*I", part(&z[0]), part(&z[1]))
}

#[test]
fn random_fields_up_to_degree_12_are_never_wrong() {
    for_seeds(60, |rng| {
        let (d, e) = [(rng.usize(1..=12), 1), (rng.usize(1..7), 1), (2, 3), (4, 3), (2, 5)][rng.usize(..5)];
        let ((p, a), (q, b)) = (random_root(rng, d), random_root(rng, e));
        let (digits, count) = ([12, 30, 60, 700, 700][rng.usize(..5)], rng.usize(1..6));
        let mut values: Vec<Mixed> = Vec::new();
        for place in 0..count {
            let kind = rng.u8(..7);
            let mut entries = vec![vec![Rational::new(); e]; d];
            for (i, j) in places(d, e) {
                let is_used =
                    [i + j == 0, j == 0, i == 0, i % 2 == 0 && j == 0, true].get(kind as usize) == Some(&true);
                if (is_used && (i + j < 2 || rng.u8(..4) == 0)) || (kind == 5 && i + j == 1) {
                    entries[i][j] = (rng.i32(-3..4), rng.i32(1..4)).into();
                }
            }
            let fresh = Mixed { entries, moduli: [p.clone(), q.clone()] };
            values.push(if kind == 6 && place > 0 { values[rng.usize(..place)].clone() } else { fresh });
        }
        let number = |x: &Mixed| horner(&a, x.entries.iter().map(|row| at(&b, row)));
        let mut texts: Vec<String> = values.iter().map(|x| written(rng, &number(x), digits)).collect();
        let outsider = rng.usize(..3 * count);
        if outsider < count {
            texts[outsider] = printed(&[random(rng)], digits).remove(0);
        }
        let most = if rng.u8(..4) == 0 { rng.usize(1..=d * e) } else { d * e + rng.usize(..5) };
        let result = run(&texts, &format!("task=field max_degree={most} evidence=true"));
        judge(&values, &result);
        for (place, fit) in result["fits"].as_array().unwrap().iter().enumerate() {
            let is_due = digits == 700 && most >= d * e;
            assert!(fit["status"] == "relation" || place == outsider || !is_due, "{texts:?} {}", result["message"]);
        }
        assert_eq!(verify(&texts, &result, "").unwrap()["latex"], result["latex"]);
    });
}

#[test]
fn no_single_value_generates_the_field_and_one_is_outside() {
    let values = ["a = sqrt(2)", "x = pi", "3^(1/3)", "2/3", "sqrt(2)", "1 + I", "5^(1/5)"];
    let result = run(&values, "task=field max_degree=12");
    assert_eq!(vector(&result["generator"]), [1, 0, 1, 0, 0, 1, 0]);
    let statuses: Vec<&Json> = result["fits"].as_array().unwrap().iter().map(|fit| &fit["status"]).collect();
    assert_eq!(statuses, ["relation", "none", "relation", "relation", "relation", "relation", "inconclusive"]);
    assert_eq!(result["basis"][2], "t^2");
    assert_eq!(result["fits"][3]["formula"], "2/3");
    assert_eq!(vector(&result["fits"][5]["polynomial"]), [2, -2, 1]);
    assert!(result["fits"][6]["message"].as_str().unwrap().contains("algebraic of degree 5"));
}

#[test]
fn the_generator_that_needs_the_fewest_digits_is_preferred() {
    let root = real(2).root(7);
    let long = (root.clone().square() * 17_u32 - root.clone() * 23_u32 + 5_u32) / 11_u32;
    // With 40 digits the first value's own polynomial is out of reach.
    for digits in [40, 200] {
        let result = run(&printed(&[long.clone(), root.clone()], digits), "task=field max_degree=8");
        assert_eq!(result["generator"], json!(["0", "1"]));
        assert_eq!(result["fits"][0]["formula"], "5/11 - 23*x/11 + 17*x^2/11");
    }
}

#[test]
fn a_value_with_wrong_last_digits_is_near_until_it_is_trusted_less() {
    let root = real(3).cbrt();
    let values = printed(&[root.clone(), root.square() + 1_u32 + pi() * real(-45).exp10()], 60);
    let result = run(&values, "task=field max_degree=4");
    assert_eq!((&result["status"], &result["advice"]), (&json!("near"), &json!({ "auto_digits": "true" })));
    assert_eq!(vector(&result["fits"][1]["candidate"]), [1, -1, 0, -1]);
    let result = run(&values, "task=field max_degree=4 auto_digits=true evidence=true");
    assert_eq!(result["fits"][1]["formula"], "1 + x^2");
    assert_eq!(verify(&values, &result, "").unwrap()["inputs"][1]["accuracy"], "auto_digits");
}

#[test]
fn a_saved_field_that_was_changed_is_refused() {
    let values = printed(&[real(2).sqrt(), real(3).sqrt(), pi()], 50);
    let result = run(&values, "task=field max_degree=4 evidence=true");
    assert_eq!(verify(&values, &result, "").unwrap()["generator"], result["generator"]);
    for (path, changed) in [
        ("/generator/1", json!("-1")),
        ("/generator/2", json!("1")),
        ("/generator", Json::Null),
        ("/polynomial/0", json!("2")),
        ("/status", json!("relation")),
        ("/fits/0/polynomial/0", json!("-3")),
        ("/fits/0/relations/0/1", json!("1")),
        ("/fits/0/formula", json!("x")),
        ("/fits/0/residual_bound", json!("1e-90")),
        ("/fits/0/norm_bound", json!("100")),
        ("/fits/2/norm_bound", json!("1e40")),
        ("/fits/2/evidence", Json::Null),
        ("/fits/2", result["fits"][1].clone()),
    ] {
        let mut saved = result.clone();
        *saved.pointer_mut(path).unwrap() = changed;
        assert!(verify(&values, &saved, "").is_err(), "{path}");
    }
}

#[test]
fn a_limit_stops_it_with_what_is_proved() {
    let values = printed(&[real(1) / 3_u32, real(3).root(7) + real(2).root(5)], 400);
    let result = run(&values, "task=field max_degree=40 max_iterations=1000 evidence=true");
    assert_eq!((&result["status"], &result["fits"][0]["formula"]), (&json!("stopped"), &json!("1/3")));
    assert_eq!(verify(&values, &result, "").unwrap()["fits"][0]["formula"], "1/3");
    assert_eq!(run(&values, "task=field max_degree=40 time_limit=0")["status"], "stopped");
}

#[test]
fn a_large_unit_is_not_taken_for_one_of_its_convergents() {
    for k in 15..60_u32 {
        let unit = (real(2).sqrt() - 1_u32).pow(k);
        for digits in [70, 100, 300] {
            let values = printed(&[unit.clone(), real(2).sqrt()], digits);
            let result = run(&values[..1], "max_degree=4");
            assert!(result["polynomial"].is_null() || vector(&result["polynomial"]).len() == 3, "{k} {digits}");
            assert_eq!(run(&[&values[0], "1"], "")["relations"], json!([]), "{k} {digits}");
            let result = run(&values, "task=field max_degree=2 auto_digits=true");
            assert_eq!(vector(&result["fits"][0]["polynomial"])[2], 1, "{k} {digits}");
        }
    }
}

#[test]
fn a_large_value_need_not_be_part_of_the_generator() {
    let values = printed(&[real(2).sqrt() * real(8).exp10(), real(3).sqrt(), real(2).sqrt() + real(5).cbrt()], 220);
    let result = run(&values, "task=field max_degree=12");
    assert_eq!((&result["status"], &result["generator"]), (&json!("relation"), &json!(["0", "1", "1"])));
}
