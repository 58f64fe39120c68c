//! Numbers as users really bring them: with digits that are wrong, under generous limits, and on circles.

use rug::{Float, Integer};
use serde_json::Value as Json;

use crate::support::*;

/// An irreducible polynomial, by Eisenstein's test, with a real root.
fn algebraic(rng: &mut fastrand::Rng, degree: usize, height: i32) -> (Vec<Integer>, Float) {
    let mut p: Vec<i32> = (0..=degree).map(|_| 2 * rng.i32(-height..=height)).collect();
    (p[0], p[degree]) = (-2 - 4 * rng.i32(0..=height / 2), 1 + 2 * rng.i32(0..=height));
    let at = |x: &Float| p.iter().rev().fold(Float::new(2000), |sum, &c| sum * x + c);
    let (mut root, mut step) = (Float::new(2000), Float::with_val(2000, 4 * height + 8));
    for _ in 0..1900 {
        let next = root.clone() + &step;
        root = if at(&next) < 0 { next } else { root };
        step /= 2;
    }
    let content = p.iter().fold(Integer::ZERO, |content, &c| content.gcd(&c.into()));
    (p.iter().map(|&c| Integer::from(c) / &content).collect(), Float::with_val(BITS, root))
}

/// The digits that it takes to tell `m` from chance.
fn digits_in(m: &[Integer]) -> usize {
    (m.len() as f64 * (norm(m).to_f64() * 2.0).log10()) as usize + 1
}

fn spoiled(rng: &mut fastrand::Rng, x: &Float, right: usize) -> Float {
    x.clone() * (random(rng) * real(-(right as i32)).exp10() * if rng.bool() { 1 } else { -1 } + 1)
}

/// `expected` is the relation, or else the candidate, and then the relation once the advice is followed.
fn assert_shown(values: &[String], task: &str, field: &str, expected: &[Integer]) {
    let found =
        |result: &Json| if field == "polynomial" { vector(&result[field]) } else { relations(result).remove(0) };
    let mut result = run(values, task);
    if result["status"] != "relation" {
        assert!(result["advice"].is_object(), "{task} {expected:?}: {result} {values:?}");
        assert_eq!(vector(&result["candidate"]), expected, "{values:?} {task}");
        let advice = result["advice"].as_object().unwrap().iter();
        let advice: Vec<String> = advice.map(|(name, value)| format!("{name}={}", value.as_str().unwrap())).collect();
        result = run(values, &format!("{task} {}", advice.join(" ")));
        assert_eq!(result["status"], "relation", "{values:?} {task} {advice:?}: {result}");
    }
    assert_eq!(found(&result), expected, "{values:?} {task}");
    assert_eq!(result["irreducible"], field == "polynomial");
}

#[test]
fn algebraic_numbers_whose_digits_go_wrong_anywhere() {
    for_seeds(400, |rng| {
        let (degree, height) = (rng.usize(1..9), [1, 5, 50, 1000][rng.usize(..4)]);
        let (p, root) = algebraic(rng, degree, height);
        let right = digits_in(&p) + rng.usize(12..40);
        let digits = if rng.bool() { right + rng.usize(0..6) } else { rng.usize(right..=10 * right).min(550) };
        let mut value = printed(&[spoiled(rng, &root, right)], digits).remove(0);
        if rng.bool() {
            value = format!("[{value} +/- 1e-{digits}]");
        }
        assert_shown(&[value], &format!("max_degree={}", degree + rng.usize(0..8)), "polynomial", &p);
    });
}

#[test]
fn relations_whose_digits_go_wrong_anywhere_in_every_task() {
    for_seeds(400, |rng| {
        let (n, bound) = (rng.usize(2..14), 10_i64.pow(rng.u32(1..5)));
        let (mut numbers, m) = planted(rng, n, bound);
        let (right, wrong) = (digits_in(&m) + rng.usize(12..40), rng.usize(..n));
        if m[1..].iter().all(Integer::is_zero) {
            return;
        }
        for place in [0, wrong] {
            numbers[place] = spoiled(rng, &numbers[place], right);
        }
        let task = ["", "all=true", "target=1", "max_coeff=100000", "method=multipair", "digits=2000"][rng.usize(..6)];
        let given: Vec<String> = m.iter().map(Integer::to_string).collect();
        let task = if rng.u8(..8) == 0 { format!("relation={}", given.join(",")) } else { task.to_owned() };
        assert_shown(&printed(&numbers, rng.usize(right..=10 * right)), &task, "relations", &m);
    });
    let values = [
        "11495.8578279829770635820125852020740802",
        "1.44154268021907562431564186325079158444",
        "1.71830662867356041630033884760060775697",
    ];
    assert_shown(
        &values.map(str::to_owned),
        "relation=1,-576,-6207",
        "relations",
        &[1, -576, -6207].map(Integer::from),
    );
}

#[test]
fn a_near_miss_is_seen_just_after_a_residual_that_was_small_by_chance() {
    let values = [
        "2770.3911110871927428310450149377543112096273961063381261557200978053121",
        "1.6867607796119439876049316790180772693993449308817432524437217854609876",
        "1.4762630973677310600896225790371289361539665849903920940473121879351173",
        "1.9439120943435995081640330549626069416597060520332283870089952408984112",
        "1.6821465697858968105647318228439381185122843150835815027383599603437845",
    ];
    assert_shown(&values.map(str::to_owned), "", "relations", &[1, -505, -603, -767, 275].map(Integer::from));
}

#[test]
fn doubles_printed_with_too_many_digits() {
    for_seeds(400, |rng| {
        let degree = rng.usize(1..4);
        let (p, root) = algebraic(rng, degree, [0, 20, 2, 1][degree]);
        let value = format!("{:.*e}", rng.usize(16..50), root.to_f64());
        assert_shown(&[value], &format!("max_degree={}", degree + rng.usize(0..8)), "polynomial", &p);
    });
    for_seeds(100, |rng| {
        let digits = rng.usize(16..50);
        let doubles: Vec<String> =
            (0..rng.usize(2..12)).map(|_| format!("{:.digits$e}", random(rng).to_f64())).collect();
        assert_ne!(run(&doubles, "")["status"], "relation", "{doubles:?}");
    });
    let exact = format!("{:.60}", 0.1);
    assert_eq!(vector(&run(&[exact], "max_degree=1 digits=60")["polynomial"])[1], 1_u64 << 55);
    assert_shown(&["4.000000000000202".to_owned()], "max_degree=3", "polynomial", &[(-4).into(), 1.into()]);
    let noisy = "1.4142135623730951+1.2246467991473532e-16i".to_owned();
    assert_shown(&[noisy], "max_degree=4", "polynomial", &[(-2).into(), 0.into(), 1.into()]);
}

#[test]
fn roots_of_unity_under_a_generous_degree_get_their_cyclotomic_polynomial() {
    for_seeds(150, |rng| {
        let order = rng.u32(3..36);
        let coprime: Vec<u32> = (1..order).filter(|&k| Integer::from(k).gcd(&order.into()) == 1).collect();
        let angle = pi() * 2_u32 * coprime[rng.usize(..coprime.len())] / order;
        let part = |x: Float| if x.clone().abs() < 1e-99 { real(0) } else { x };
        let value = complex(&part(angle.clone().cos()), &part(angle.sin()), rng.usize(20..50));
        let result = run(&[&value], &format!("max_degree={}", order + rng.u32(0..order)));
        assert_eq!(result["status"], "relation", "{value}: {result}");
        assert!(vector(&result["polynomial"]).len() == coprime.len() + 1 && result["irreducible"] == true, "{result}");
    });
}

#[test]
fn transcendental_points_on_circles_and_lines_have_no_polynomial() {
    for_seeds(500, |rng| {
        let (t, size) = (random(rng) * 2_u32, [1_i32, 1, 4, 30][rng.usize(..4)]);
        let (centre, square) =
            (real(rng.i32(1 - size..size)) / rng.i32(1..=size), real(rng.i32(1..=size)) / rng.i32(1..=size));
        let (x, y): (Float, Float) = match rng.bool() {
            true => (centre + square.clone().sqrt() * Float::cos(t.clone()), square.sqrt() * Float::sin(t)),
            false => (centre, t),
        };
        let digits = [16, 20, 40, 100, 300][rng.usize(..5)];
        let value = if rng.u8(..4) == 0 {
            format!("({:.30e} {:.30e})", x.to_f64(), y.to_f64())
        } else {
            complex(&x, &y, digits)
        };
        let result = run(&[&value], &format!("max_degree={}", rng.usize(2..13)));
        assert!(result["status"] != "relation" && result["advice"].is_null(), "{value}: {result}");
    });
}

#[test]
fn a_polynomial_too_costly_to_factor_is_proved_irreducible_by_the_bound() {
    let root: Float = [2, 3, 5, 7, 11, 13].into_iter().fold(real(0), |sum, prime| sum + real(prime).sqrt());
    let result = run(&printed(&[root], 3500), "max_degree=64");
    assert_eq!(vector(&result["polynomial"]).len(), 65);
    let longest = norm(&vector(&result["polynomial"])) << 64;
    assert_eq!(result["irreducible"], number(&result["norm_bound"]) > longest);
}

#[test]
fn the_limits_on_accuracy_reach_every_inexact_value() {
    let values =
        ["1/3", "0.5", "3.14159265358979323846", "[27.18281828 +/- 1e-9]", "1.5`30", "2.7E-118", "1e-3 +/- 1e-3"];
    let radii = |options| {
        let inputs = run(&values, options)["inputs"].as_array().unwrap().clone();
        inputs.iter().map(|input| input["radius"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(radii("max_digits=8"), ["0", "0", "1e-7", "1e-6", "1e-7", "0", "1e-3"]);
    assert_eq!(radii("min_radius=1e-12"), ["0", "0", "1e-12", "1e-9", "1e-12", "1e-12", "1e-3"]);
    assert_eq!(vector(&run(&["2.7E-118 - 4.1E-119*I"], "max_degree=2 min_radius=1e-100")["polynomial"]), [0, 1]);
}

#[test]
fn a_proof_of_nothing_is_not_called_one() {
    let outcome = pslq_eps::run(&pslq_eps::Values::parse(&["0.1"]).unwrap(), &options("max_degree=1")).unwrap();
    assert_eq!(outcome.status(), pslq_eps::Status::Inconclusive);
    assert!(
        outcome.message().contains("1 unit in the last place") && !outcome.to_string().contains("Proved"),
        "{outcome}"
    );
    for (values, remark) in
        [(["1", "2", "3.14159265358979323846"], "only exact"), (["0.E-38", "1", "2.718281828459045"], "is zero")]
    {
        let note = run(&values, "")["notes"][0].to_string();
        assert!(note.contains(remark) && note.contains("all or target"), "{note}");
        assert!(run(&values, "all=true")["notes"][0].is_null());
    }
}
