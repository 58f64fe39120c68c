//! Inputs that have structure and no relation. Whatever the structure, `max_chance` bounds how often one is claimed.

use fastrand::Rng;
use rug::ops::Pow;
use rug::{Float, Rational};
use serde_json::Value as Json;

use crate::support::{for_all_seeds, integer, padic, pi, run, run_text};

const BITS: u32 = 512;

fn real(x: impl Into<f64>) -> Float {
    Float::with_val(BITS, x.into())
}

/// In ±[1, 2).
fn fresh(rng: &mut Rng) -> Float {
    let x = Float::with_val(BITS, integer(rng, BITS)) >> BITS;
    x.clone().signum() + x
}

fn pick<T: Copy>(rng: &mut Rng, all: &[T]) -> T {
    all[rng.usize(..all.len())]
}

fn text(parts: &[Float], digits: usize) -> String {
    let part = |x: &Float| if x.is_zero() { "0".to_owned() } else { x.to_string_radix(10, Some(digits)) };
    match parts {
        [re, im] => format!("{} + {}*I", part(re), part(im)),
        _ => part(&parts[0]),
    }
}

/// One input of a family. `shape` gives the same draws to all its inputs, and `rng` new ones to each.
struct Input {
    values: Vec<String>,
    options: String,
    /// Whether some vector does hold to many digits.
    has_near_miss: bool,
}

/// Each value is new in one real column at least, so no relation holds in all. In the others it may be zero, follow
/// from earlier values, or nearly agree with one.
fn columns(shape: &mut Rng, rng: &mut Rng, n: usize, count: usize, close: Option<i32>) -> Vec<Vec<Float>> {
    let mut columns = vec![Vec::<Float>::new(); count];
    let kinds: &[u8] = pick(shape, &[&[0][..], &[1], &[2], &[0, 1], &[0, 2], &[0, 1, 2], &[0, 0, 0, 2], &[0, 3]]);
    for _ in 0..n {
        let (witness, kind) = (shape.usize(..count), pick(shape, kinds));
        let shares: Vec<i32> = (0..n).map(|_| pick(shape, &[0, 0, 1, -1, 2, 3, -7])).collect();
        let constant = fresh(rng);
        for (k, column) in columns.iter_mut().enumerate() {
            let combination = column.iter().zip(&shares).fold(real(0), |sum, (x, &share)| sum + x.clone() * share);
            column.push(match (kind, close) {
                (2, Some(digits)) if k == witness && !column.is_empty() => {
                    combination + fresh(rng) * real(-digits).exp10()
                }
                (3, _) => constant.clone(),
                (1, _) if k != witness => real(0),
                (2, _) if k != witness => combination,
                _ => fresh(rng),
            });
        }
    }
    columns
}

/// Changes that keep a family free of relations: of the values by integers, and of the columns by rotations.
fn mix(shape: &mut Rng, rng: &mut Rng, columns: &mut [Vec<Float>]) {
    let (n, count) = (columns[0].len(), columns.len());
    for _ in 0..pick(shape, &[0, 0, 2, n]) {
        let (to, from, share) = (shape.usize(..n), shape.usize(..n), pick(shape, &[1, -1, 2]));
        for column in columns.iter_mut().filter(|_| to != from) {
            column[to] = column[from].clone() * share + &column[to];
        }
    }
    for k in (1..count).filter(|_| shape.u8(..3) == 0) {
        let (sin, cos) = fresh(rng).sin_cos(real(0));
        let [x, y] = columns.get_disjoint_mut([k - 1, k]).unwrap();
        for (x, y) in x.iter_mut().zip(y) {
            (*x, *y) = (x.clone() * &cos - y.clone() * &sin, x.clone() * &sin + y.clone() * &cos);
        }
    }
    // What cancels is zero, and not rounding noise.
    columns.iter_mut().flatten().filter(|x| x.get_exp() < Some(-400)).for_each(|x| *x = real(0));
}

fn list(shape: &mut Rng, rng: &mut Rng) -> Input {
    let (n, vectors, parts) = (shape.usize(2..10), pick(shape, &[1, 1, 1, 2, 3, 5, 9]), shape.usize(1..3));
    let digits = pick(shape, &[9, 12, 16, 20, 30, 50]);
    let close = (digits > 12 && shape.u8(..4) == 0).then(|| shape.i32(3..digits as i32 - 11));
    let mut columns = columns(shape, rng, n, vectors * parts, close);
    mix(shape, rng, &mut columns);
    let (spread, further) = (pick(shape, &[0, 0, 2, 8]), pick(shape, &[0, 0, 3, 20]));
    let sizes: Vec<Float> = (0..n).map(|_| real(shape.i32(-spread..=spread)).exp10()).collect();
    let accuracy: Vec<usize> = (0..n).map(|_| digits + shape.usize(..=further)).collect();
    let mut values = Vec::new();
    for vector in columns.chunks(parts) {
        let more = shape.usize(..=further);
        let value = |i: usize| vector.iter().map(|column| column[i].clone() * &sizes[i]).collect::<Vec<_>>();
        values.extend((0..n).map(|i| text(&value(i), accuracy[i] + more)));
    }
    let tasks =
        ["", "", "all=true", "target=1", "gaussian=true", "targets=1", "targets=1 gaussian=true", "task=verify"];
    let tasks = [
        &tasks[..],
        &["auto_digits=true", "targets=1 auto_digits=true", "targets=1 max_weight=2"][..if n < 5 { 3 } else { 2 }],
    ]
    .concat();
    let task = if vectors * parts == 1 && shape.u8(..5) == 0 { "method=classic" } else { pick(shape, &tasks) };
    // Products of values that are the same in every vector, or zero in some, may have true relations.
    let task = if task.contains("weight") && vectors * parts > 1 { "targets=1" } else { task };
    // With `auto_digits` a vector that holds to many digits is a relation.
    let task = if task.contains("auto") && (close.is_some() || spread > 2) { "" } else { task };
    Input { values, options: format!("vectors={vectors} {task}"), has_near_miss: close.is_some() || spread > 2 }
}

/// A transcendental number: anywhere, on a circle or a line, very small or large, or close to an algebraic one.
fn single(shape: &mut Rng, rng: &mut Rng) -> Input {
    let (digits, t) = (pick(shape, &[10, 16, 24, 40]), fresh(rng));
    let (centre, radius) = (real(shape.i32(-2..3)) / shape.i32(1..4), (real(shape.i32(1..4)) / shape.i32(1..3)).sqrt());
    let kind = shape.u8(..7);
    let parts = match kind {
        0 => vec![t],
        1 => vec![t, fresh(rng)],
        2 => vec![centre + t.clone().cos() * &radius, t.sin() * radius],
        3 => vec![centre, t],
        4 => vec![t.clone() * radius, t],
        5 => vec![t * real(shape.i32(-6..7)).exp10()],
        _ => vec![centre + radius + t * real(-shape.i32(1..digits as i32 - 8)).exp10()],
    };
    let options = format!("max_degree={}", shape.usize(2..11));
    Input { values: vec![text(&parts, digits)], options, has_near_miss: kind >= 5 }
}

/// The same, and numbers close to an element of the basis, with coefficients from a basis.
fn over_a_basis(shape: &mut Rng, rng: &mut Rng) -> Input {
    let basis = pick(shape, &["basis=1,sqrt(2)", "gaussian=true", "basis=1,pi,pi^2", "basis=sqrt(3),1 gaussian=true"]);
    let options = format!("max_degree={} {basis}", shape.usize(1..5));
    if shape.u8(..4) > 0 {
        return Input { options, ..single(shape, rng) };
    }
    let close = real(2).sqrt() + fresh(rng) * real(-shape.i32(3..20)).exp10();
    Input { values: vec![text(&[close], 30)], options, has_near_miss: true }
}

/// p-adic numbers of unequal sizes and precisions, some of which agree with a combination of others to many digits.
fn padic_numbers(shape: &mut Rng, rng: &mut Rng) -> Input {
    let prime = pick(shape, &[2, 3, 5, 13, 1009]);
    let digits = (pick(shape, &[16.0, 30.0, 50.0, 100.0]) / f64::from(prime).log2()).ceil() as i32;
    // So many digits are left to chance that no value is zero, or equal to another, once in a million.
    let deepest = digits - (24.0 / f64::from(prime).log2()).ceil() as i32;
    let is_single = shape.u8(..3) == 0;
    let mut numbers: Vec<Rational> = vec![1.into()];
    for _ in 0..if is_single { 1 } else { shape.usize(2..8) } {
        let shift = pick(shape, &[0, 0, -2, 1, deepest / 2, deepest]).min(deepest.max(0));
        let own = integer(rng, BITS) * Rational::from(prime).pow(shift);
        let is_close = shape.bool();
        let others = numbers.iter().filter(|_| is_close).map(|x| x.clone() * pick(shape, &[0, 1, -1, 3]));
        numbers.push(others.sum::<Rational>() + own);
    }
    let mut values: Vec<String> = numbers[1..].iter().map(|x| padic(x, prime, digits + shape.i32(0..3))).collect();
    values.extend((!is_single && shape.bool()).then(|| "1".to_owned()));
    let options = match is_single {
        true => format!("max_degree={}", shape.usize(1..8)),
        false => pick(shape, &["", "all=true", "target=1", "task=verify"]).to_owned(),
    };
    Input { values, options, has_near_miss: false }
}

/// After the generators of a field, a number that is not algebraic: any, or close to a member, or with one part in it.
fn beside_a_field(shape: &mut Rng, rng: &mut Rng) -> Input {
    let (degree, digits) = (shape.u32(2..6), pick(shape, &[14, 20, 30, 50]));
    let root = real(shape.i32(2..4)).root(degree);
    let member =
        (root.clone().square() * rng.i32(-3..4) + root.clone() * rng.i32(1..4) + rng.i32(-3..4)) / rng.i32(1..4);
    let mut values = vec![text(&[root], digits + pick(shape, &[0, 30]))];
    values.extend(shape.bool().then(|| "I".to_owned()));
    let kind = shape.u8(..4);
    let outsider = match kind {
        0 => single(shape, rng),
        1 => Input { values: vec![text(&[fresh(rng), member], digits)], options: String::new(), has_near_miss: false },
        _ => {
            let close = member + fresh(rng) * real(-shape.i32(0..digits as i32 - 11)).exp10();
            Input { values: vec![text(&[close], digits)], options: String::new(), has_near_miss: true }
        }
    };
    values.extend(outsider.values);
    Input { values, options: format!("task=field max_degree={}", 2 * degree), ..outsider }
}

/// A quadratic irrational whose partial quotients are all huge, beside 1.
fn good_approximations(shape: &mut Rng, rng: &mut Rng) -> Input {
    let size = shape.u32(5..12);
    let whole = fresh(rng).abs() * real(size).exp10();
    let values = vec![text(&[(whole.floor().square() + 1_u32).sqrt()], rng.usize(70..140)), "1".to_owned()];
    Input { values, options: pick(shape, &["", "targets=1", "all=true"]).to_owned(), has_near_miss: true }
}

/// With digits enough for the coefficients to have a shape, or with a power or a reciprocal that is nearly algebraic.
fn with_a_shape(shape: &mut Rng, rng: &mut Rng) -> Input {
    let (degree, t) = (shape.usize(3..13), fresh(rng));
    let digits = degree * shape.usize(3..9) + 10;
    let close = real(shape.i32(5..40)).sqrt() + t.clone().abs() * real(-shape.i32(0..digits as i32 - 11)).exp10();
    let kind = shape.u8(..5);
    let parts = match kind {
        0 => vec![t * real(shape.i32(-3..4)).exp10()],
        1 => vec![t.clone().cos(), t.sin()],
        2 => vec![t, fresh(rng)],
        3 => vec![close.root(shape.u32(2..5))],
        _ => vec![((close.clone().square() - 4_u32).sqrt() + close) / 2_u32],
    };
    Input { values: vec![text(&parts, digits)], options: format!("max_degree={degree}"), has_near_miss: kind >= 3 }
}

/// Any number, one on a curve, or one that agrees with a simple form in all but its last ten digits or more.
fn closed_form(shape: &mut Rng, rng: &mut Rng) -> Input {
    let digits = pick(shape, &[10, 16, 16, 24, 40]);
    let simple = [real(1), pi(), real(2).ln(), real(0.5), real(2).sqrt() + 1_u32][shape.usize(..5)].clone();
    let close = simple + fresh(rng) * real(-shape.i32(0..=digits as i32 - 10)).exp10();
    let plain =
        |x: Float, has_near_miss| Input { values: vec![text(&[x], digits)], options: String::new(), has_near_miss };
    let input = match shape.u8(..4) {
        0 => single(shape, rng),
        1 => plain(fresh(rng) * real(shape.i32(-9..10)).exp10(), false),
        _ => plain(close, true),
    };
    Input { options: "task=identify".to_owned(), ..input }
}

/// A target whose imaginary part is in the basis, and whose real part is not.
fn half_in_the_basis(shape: &mut Rng, rng: &mut Rng) -> Input {
    let im = (real(2).ln() * rng.i32(1..9) + real(3).ln() * rng.i32(-9..9)) / rng.i32(1..5);
    let basis = pick(shape, &["pi,log(2),log(3),i:0 max_weight=1", "1,pi,log(2),log(3) gaussian=true"]);
    let values = vec![text(&[fresh(rng), im], pick(shape, &[16, 30, 50]))];
    Input { values, options: format!("task=fit basis={basis}"), has_near_miss: false }
}

/// Samples of a function that is a combination of others with one irrational coefficient.
fn one_irrational_coefficient(shape: &mut Rng, rng: &mut Rng) -> Input {
    let (n, points, digits) = (shape.usize(2..6), pick(shape, &[3, 6, 20]), shape.usize(7..12));
    let shares: Vec<Float> = std::iter::once(fresh(rng)).chain((1..n).map(|_| real(rng.i32(-3..4)))).collect();
    let mut values = Vec::new();
    for _ in 0..points {
        let others: Vec<Float> = (0..n).map(|_| fresh(rng)).collect();
        let target = others.iter().zip(&shares).fold(real(0), |sum, (x, share)| sum + x.clone() * share);
        values.extend([target].into_iter().chain(others).map(|x| text(&[x], digits)));
    }
    Input { values, options: format!("vectors={points}"), has_near_miss: false }
}

/// A number in a text, on a generous basis, with the freedom to choose its digits.
fn in_a_text(shape: &mut Rng, rng: &mut Rng) -> Input {
    let basis = format!("basis=log(2):1,pi^2:2,zeta(3):3 max_weight={}", shape.u32(2..6));
    let values = vec![format!("f = {}*eps", text(&[fresh(rng)], pick(shape, &[16, 20, 30])))];
    Input { values, options: format!("task=fit rewrite=true auto_digits=true effort=0 {basis}"), has_near_miss: false }
}

fn result(input: &Input, max_chance: &str) -> Json {
    if input.options.contains("rewrite") {
        let outcome = run_text(&input.values[0], &format!("{} max_chance={max_chance}", input.options));
        return serde_json::from_str(&outcome.to_json()).unwrap();
    }
    if input.options.contains("task=field") {
        return run(&input.values, &format!("{} max_chance={max_chance}", input.options))["fits"]
            [input.values.len() - 1]
            .take();
    }
    // A check is put to the best accident that a search finds.
    let Some(options) = input.options.strip_suffix("task=verify") else {
        return run(&input.values, &format!("{} max_chance={max_chance}", input.options));
    };
    let found = run(&input.values, &format!("{options} max_chance=1"));
    let Some(m) = found["relations"][0].as_array() else { return Json::Null };
    let m: Vec<&str> = m.iter().map(|x| x.as_str().unwrap()).collect();
    run(&input.values, &format!("{options} relation={} max_chance={max_chance}", m.join(",")))
}

fn claims_relation(result: &Json) -> bool {
    result["status"] == "relation" || result["fits"].as_array().is_some_and(|fits| fits.iter().any(claims_relation))
}

fn gives_advice(result: &Json) -> bool {
    result["advice"].is_object() || result["fits"].as_array().is_some_and(|fits| fits.iter().any(gives_advice))
}

/// `draws` inputs of each of `families`. At 1e-3 a family may claim 5 in 1,000, and at the default none.
fn calibrate(families: u64, draws: u64, draw: fn(&mut Rng, &mut Rng) -> Input) {
    let mut claims = vec![0; families as usize];
    let draws = for_all_seeds(draws, |rng| {
        for (family, claims) in (0..).zip(&mut claims) {
            let input = draw(&mut Rng::with_seed(family), rng);
            let bold = result(&input, "1e-3");
            *claims += u64::from(claims_relation(&bold));
            if claims_relation(&bold) || gives_advice(&bold) {
                let careful = result(&input, "1e-6");
                let is_false = claims_relation(&careful) || (gives_advice(&careful) && !input.has_near_miss);
                assert!(!is_false, "family {family}: {:?} {}: {careful}", input.values, input.options);
            }
        }
    });
    let (total, worst) = (claims.iter().sum::<u64>(), claims.iter().max().unwrap());
    let family = claims.iter().position(|count| count == worst).unwrap();
    println!("{total} of {} claimed at 1e-3; in the worst family, {family}, {worst} of {draws}", families * draws);
    // One claim more is allowed, since a short run can't tell 1 from 5 in 1,000.
    assert!(total <= 1 + families * draws / 200 && *worst <= 1 + draws.div_ceil(200), "{claims:?}");
}

#[test]
fn lists_with_blocks_mixes_rotations_and_partial_relations() {
    calibrate(200, 10, list);
}

#[test]
fn numbers_on_curves_and_near_algebraic_ones() {
    calibrate(60, 10, single);
}

#[test]
fn numbers_without_a_polynomial_over_a_basis() {
    calibrate(40, 5, over_a_basis);
}

#[test]
fn padic_numbers_that_nearly_agree() {
    calibrate(100, 10, padic_numbers);
}

#[test]
fn numbers_outside_a_field() {
    calibrate(40, 5, beside_a_field);
}

#[test]
fn irrationals_with_one_good_approximation_after_another() {
    calibrate(10, 30, good_approximations);
}

#[test]
fn numbers_under_shapes_and_substitutions() {
    calibrate(30, 5, with_a_shape);
}

#[test]
fn numbers_without_a_closed_form() {
    calibrate(10, 1, closed_form);
}

#[test]
fn targets_with_one_part_in_the_basis() {
    calibrate(10, 20, half_in_the_basis);
}

#[test]
fn samples_with_one_irrational_coefficient() {
    calibrate(20, 10, one_irrational_coefficient);
}

#[test]
fn texts_on_a_generous_basis_with_automatic_digits() {
    calibrate(10, 10, in_a_text);
}
