//! Whatever the library returns verifies; and whatever verifies is true, however the file was changed.

use rug::Integer;
use serde_json::{Value as Json, json};

use crate::support::*;

/// Values with a few relations or none, and a task that suits them.
fn some_job(rng: &mut fastrand::Rng) -> (Vec<String>, String) {
    let (n, digits) = (2 * rng.usize(2..5), rng.usize(7..60));
    let bound = 10_i64.pow(rng.u32(1..4));
    let (mut numbers, m) = planted(rng, n, bound);
    match rng.u8(..5) {
        0 => numbers[0] = random(rng),
        1 => numbers[0] *= random(rng) * real(-rng.i32(3..60)).exp10() + 1,
        2 => numbers[n - 1] = numbers[1].clone() * 3,
        _ => {}
    }
    let (angle, degree) = (pi() * rng.u32(1..60) / rng.u32(3..30), rng.usize(1..20));
    let root = [
        printed(&[real(rng.u32(2..50)).root(rng.u32(1..5)) + real(rng.u32(0..4)).sqrt()], digits).remove(0),
        complex(&angle.clone().cos(), &angle.sin(), digits),
        complex(&numbers[1].clone().cos(), &numbers[1].clone().sin(), digits),
    ][rng.usize(..3)]
    .clone();
    let relation: Vec<String> = m.iter().map(Integer::to_string).collect();
    let tasks = [
        String::new(),
        "all=true".to_owned(),
        format!("target={}", rng.usize(1..=n)),
        "gaussian=true".to_owned(),
        "gaussian=true all=true".to_owned(),
        "vectors=2".to_owned(),
        "method=classic".to_owned(),
        "method=multipair eps=1e-5".to_owned(),
        format!("relation={}", relation.join(",")),
    ];
    let limits =
        ["", "", "max_coeff=10", "max_coeff=1000", "max_norm=1e9", "max_iterations=20", "digits=9", "eps=1e-9"];
    let limit = limits[rng.usize(..limits.len())];
    match rng.u8(..12) {
        0 => (vec![root], format!("relation=-2,0,0,1 {limit}")),
        1..5 => (vec![root], format!("max_degree={degree} {limit}")),
        _ => (printed(&numbers, digits), format!("{} {limit}", tasks[rng.usize(..tasks.len())])),
    }
}

#[test]
fn every_result_of_every_task_verifies() {
    let check = |values: &[String], task: &str| {
        let saved = run(values, &format!("{task} evidence=true"));
        let again = verify(values, &saved, "").unwrap_or_else(|error| panic!("{values:?} {task}: {error}"));
        for field in ["relations", "relations_imag", "polynomial", "norm_bound", "target_norm_bound", "unique", "exact"]
        {
            assert_eq!(again[field], saved[field], "{values:?} {task}: {field}");
        }
    };
    check(&["-0.22876822954645865219466+0.97348091771240118260339*I".to_owned()], "max_degree=18");
    for_seeds(600, |rng| {
        let (values, task) = some_job(rng);
        check(&values, &task);
    });
}

/// Integer balls, so few and so rough that every short vector can be tried.
struct Balls(Vec<(i64, i64)>);

impl Balls {
    fn texts(&self) -> Vec<String> {
        self.0.iter().map(|(mid, radius)| format!("{mid} +/- {radius}")).collect()
    }

    /// The least and the greatest size of the inner product, for each of `vectors` vectors.
    fn ranges(&self, m: &[i64]) -> Vec<(i64, i64)> {
        let range = |balls: &[(i64, i64)]| {
            let sum = |term: fn(i64, (i64, i64)) -> i64| m.iter().zip(balls).map(|(&m, &b)| term(m, b)).sum::<i64>();
            let (miss, tolerance) = (sum(|m, ball| m * ball.0).abs(), sum(|m, ball| m.abs() * ball.1));
            ((miss - tolerance).max(0), miss + tolerance)
        };
        self.0.chunks(m.len()).map(range).collect()
    }

    /// Panics unless all that `result` states of relations of `length` coefficients is true.
    fn confirm(&self, result: &Json, length: usize, options: &Json) {
        let fits = |m: &[i64]| self.ranges(m).iter().all(|range| range.0 == 0);
        let returned = relations(result);
        for m in &returned {
            let m: Vec<i64> = m.iter().map(|x| x.to_i64().unwrap()).collect();
            assert!(fits(&m) && (result["exact"] == false || self.ranges(&m).iter().all(|range| range.1 == 0)));
            for (balls, range) in self.0.chunks(length).zip(self.ranges(&m)) {
                let longest =
                    balls.iter().map(|(mid, radius)| ((mid.abs() + radius) as f64).powi(2)).sum::<f64>().sqrt();
                assert!(number(&result["residual_bound"]) >= range.1 as f64 / longest * 0.999_999);
            }
        }
        let option = |name: &str| options[name].as_str().map(|value| value.parse::<i64>().unwrap());
        let reach = [0, 0, 60, 14, 6][length];
        for code in 0..(2 * reach + 1_i64).pow(length as u32) {
            let m: Vec<i64> =
                (0..length as u32).map(|i| code / (2 * reach + 1).pow(i) % (2 * reach + 1) - reach).collect();
            if m.iter().all(|&x| x == 0) || !fits(&m) {
                continue;
            }
            let wide: Vec<Integer> = m.iter().map(|&x| x.into()).collect();
            let is_new = rank(&[&returned[..], std::slice::from_ref(&wide)].concat()) > rank(&returned);
            assert!(!is_new || norm(&wide) >= number(&result["norm_bound"]), "{m:?}");
            let is_within = option("max_coeff").is_some_and(|bound| m.iter().all(|x| x.abs() <= bound));
            assert!(!(is_new && is_within && (result["unique"] == true || result["status"] == "none")), "{m:?}");
            if !result["target_norm_bound"].is_null() && m[option("target").unwrap() as usize - 1] != 0 {
                assert!(norm(&wide) >= number(&result["target_norm_bound"]), "{m:?}");
            }
        }
    }
}

#[test]
fn a_changed_result_is_refused_or_states_only_what_brute_force_confirms() {
    let (mut refused, mut passed) = (0, 0);
    for_all_seeds(600, |rng| {
        let (n, size) = (rng.usize(2..5), 10_i64.pow(rng.u32(2..6)));
        let mut balls = Balls((0..n).map(|_| (rng.i64(-size..size), rng.i64(0..3))).collect());
        if rng.bool() {
            balls.0[0].0 = balls.0[n - 1].0 * rng.i64(-3..4);
        }
        let task = ["", "all=true", "target=1", "target=2", "max_coeff=3", "max_coeff=2 target=2"][rng.usize(..6)];
        let saved = run(&balls.texts(), &format!("{task} evidence=true"));
        let vector: Vec<String> = (0..n).map(|i| rng.i32(if i == 0 { 1..3 } else { -3..4 }).to_string()).collect();
        let bound = json!(["-1e100", "1e100", "0", "1", "3", "9.5", "40", "1e-9"][rng.usize(..8)]);
        let changes = [
            ("norm_bound", bound.clone()),
            ("target_norm_bound", bound.clone()),
            ("residual_bound", bound),
            ("unique", json!(true)),
            ("exact", json!(true)),
            ("status", json!(["relation", "none", "near", "stopped"][rng.usize(..4)])),
            ("relations", json!([vector])),
            ("relations", json!([])),
            ("degree_covered", json!(n - 1)),
            ("target", json!(rng.usize(1..=n).to_string())),
            ("max_coeff", json!(rng.u32(1..30).to_string())),
            ("max_degree", json!("2")),
            ("vectors", json!("2")),
            ("gaussian", json!("true")),
        ];
        for (place, (field, value)) in changes.into_iter().enumerate() {
            let mut changed = saved.clone();
            (if place < 9 { &mut changed } else { &mut changed["evidence"]["options"] })[field] = value;
            match verify(&balls.texts(), &changed, "") {
                Ok(result) => {
                    balls.confirm(&result, n, &changed["evidence"]["options"]);
                    passed += 1;
                }
                Err(_) => refused += 1,
            }
        }
    });
    assert!(refused > 3000 && passed > 1000, "{refused} refused, {passed} passed");
}
