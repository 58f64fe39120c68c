//! No claim may contradict the truth, even with the true numbers in the worst corner of their balls.

use rug::Integer;
use rug::ops::Pow;
use serde_json::Value as Json;

use crate::support::*;

/// True integers of about `bits` bits that satisfy `relations`, which must start with 1, 0, … and 0, 1, ….
fn solution(rng: &mut fastrand::Rng, relations: &[Vec<Integer>], bits: u32) -> Vec<Integer> {
    let (known, graded) = (relations.len(), rng.bool());
    let mut entry = |_| {
        let size = if graded { rng.u32(bits / 2..=bits) } else { bits };
        integer(rng, size) | 1_u32
    };
    let mut alpha: Vec<Integer> = (0..relations[0].len()).map(&mut entry).collect();
    for (i, m) in relations.iter().enumerate() {
        alpha[i] = -dot(&m[known..], &alpha[known..]);
    }
    alpha
}

fn random_relations(rng: &mut fastrand::Rng, count: usize, n: usize, bits: u32) -> Vec<Vec<Integer>> {
    let mut entry = |i, j| if j < count { Integer::from(i == j) } else { integer(rng, bits) | 1_u32 };
    (0..count).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()
}

/// A ball with `truth` at the end that spoils its term of the relation most. Radii that follow the coefficients make
/// the checker's Cauchy-Schwarz step an equality.
fn corner(truth: &Integer, coefficient: &Integer, shape: u8) -> String {
    let radius =
        [Integer::from(1000), coefficient.clone().abs() * 7, truth.clone().abs() % 5000][usize::from(shape)].clone();
    format!("[{}e-9 +/- {radius}e-9]", radius.clone() * coefficient.clone().signum() + truth)
}

/// Counts how often a claim had something to say, so that the tests can't pass by claiming nothing.
#[derive(Default)]
struct Tally {
    found: u32,
    close_calls: u32,
}

impl Tally {
    /// `returned` are the result's relations, in the same unknowns as the true ones.
    fn check(&mut self, result: &Json, returned: &[Vec<Integer>], truth: &[Vec<Integer>]) {
        let bound = number(&result["norm_bound"]);
        for m in truth {
            let is_returned = rank(&[returned, std::slice::from_ref(m)].concat()) == rank(returned);
            assert!(is_returned || norm(m) >= bound, "{m:?} contradicts {result}");
            self.found += u32::from(is_returned);
            self.close_calls += u32::from(!is_returned && norm(m) < bound.clone() * 4);
        }
    }

    fn assert_telling(&self) {
        assert!(self.found >= 30 && self.close_calls >= 15, "found {}, close calls {}", self.found, self.close_calls);
    }
}

/// Bits that run from far too few for `n` coefficients of `size` bits to ample.
fn some_bits(rng: &mut fastrand::Rng, n: usize, size: u32) -> u32 {
    14 + rng.u32(0..=(n as u32 * size) * 3 / 2 + 30)
}

fn some_options(rng: &mut fastrand::Rng, size: u32) -> String {
    let bound = [
        String::new(),
        format!("max_coeff={}", 1_u64 << rng.u32(0..size + 3)),
        format!("max_iterations={}", rng.u32(1..60)),
    ];
    format!("{} effort={}", bound[rng.usize(..3)], rng.u8(0..2))
}

#[test]
fn one_relation_by_every_method() {
    let mut tally = Tally::default();
    for_all_seeds(1500, |rng| {
        let (n, size, shape) = (rng.usize(2..11), rng.u32(2..12), rng.u8(..3));
        let (truth, bits) = (random_relations(rng, 1, n, size), some_bits(rng, n, size));
        let alpha = solution(rng, &truth, bits);
        let values: Vec<String> = alpha.iter().zip(&truth[0]).map(|(x, m)| corner(x, m, shape)).collect();
        let method = ["fast", "fast", "classic", "multipair"][rng.usize(..4)];
        let result = run(&values, &format!("{} method={method}", some_options(rng, size)));
        tally.check(&result, &relations(&result), &truth);
        for m in
            relations(&result).into_iter().chain(result["candidate"].is_array().then(|| vector(&result["candidate"])))
        {
            assert!(norm(&[dot(&m, &alpha)]) <= number(&result["residual_bound"]) * norm(&alpha), "{result}");
        }
    });
    tally.assert_telling();
}

#[test]
fn all_relations_and_a_target() {
    for task in ["all=true", "target=1"] {
        let mut tally = Tally::default();
        for_all_seeds(500, |rng| {
            let (count, size, shape) = (rng.usize(1..4), rng.u32(2..9), rng.u8(..3));
            let n = count + rng.usize(2..7);
            let (truth, bits) = (random_relations(rng, count, n, size), some_bits(rng, n, size));
            let worst = &truth[rng.usize(..count)];
            let values: Vec<String> =
                solution(rng, &truth, bits).iter().zip(worst).map(|(x, m)| corner(x, m, shape)).collect();
            let result = run(&values, &format!("{task} {}", some_options(rng, size)));
            tally.check(&result, &relations(&result), &truth);
            assert!(result["target_norm_bound"].is_null() || number(&result["target_norm_bound"]) <= norm(&truth[0]));
        });
        tally.assert_telling();
    }
}

#[test]
fn several_vectors_and_complex_values() {
    for complex in [false, true] {
        let mut tally = Tally::default();
        for_all_seeds(500, |rng| {
            let (count, size, shape) = (if complex { 2 } else { rng.usize(2..7) }, rng.u32(6..24), rng.u8(..3));
            let n = rng.usize(3..9);
            let (truth, bits) =
                (random_relations(rng, 1, n, size), 14 + rng.u32(0..2 * n as u32 * size / count as u32 + 8));
            let mut column =
                |_| solution(rng, &truth, bits).iter().zip(&truth[0]).map(|(x, m)| corner(x, m, shape)).collect();
            let columns: Vec<Vec<String>> = (0..count).map(&mut column).collect();
            let result = if complex {
                let values: Vec<String> =
                    columns[0].iter().zip(&columns[1]).map(|(re, im)| format!("{re} + {im}*I")).collect();
                run(&values, &some_options(rng, size))
            } else {
                run(&columns.concat(), &format!("vectors={count} {}", some_options(rng, size)))
            };
            tally.check(&result, &relations(&result), &truth);
        });
        tally.assert_telling();
    }
}

#[test]
fn gaussian_relations() {
    let mut tally = Tally::default();
    for_all_seeds(500, |rng| {
        let (n, size, shape) = (rng.usize(2..6), rng.u32(2..10), rng.u8(..3));
        let bits = some_bits(rng, n, size);
        let [mut a, mut b, mut x, mut y] =
            [size, size, bits, bits].map(|bits| (0..n).map(|_| integer(rng, bits)).collect::<Vec<_>>());
        (a[0], b[0]) = (1.into(), 0.into());
        x[0] = dot(&b[1..], &y[1..]) - dot(&a[1..], &x[1..]);
        y[0] = -dot(&a[1..], &y[1..]) - dot(&b[1..], &x[1..]);
        let value = |i: usize| format!("{} + {}*I", corner(&x[i], &a[i], shape), corner(&y[i], &-b[i].clone(), shape));
        let options = format!("gaussian=true all={} {}", rng.bool(), some_options(rng, size));
        let result = run(&(0..n).map(value).collect::<Vec<_>>(), &options);
        let both = |(re, im): (Vec<Integer>, &Json)| {
            let im = vector(im);
            [[re.clone(), im.clone()].concat(), im.into_iter().map(|x| -x).chain(re).collect()]
        };
        let returned: Vec<_> =
            relations(&result).into_iter().zip(result["relations_imag"].as_array().unwrap()).flat_map(both).collect();
        tally.check(&result, &returned, &[[a, b].concat()]);
    });
    tally.assert_telling();
}

#[test]
fn minimal_polynomials() {
    let mut tally = Tally::default();
    for_all_seeds(400, |rng| {
        // The root of a·x^d − b, just inside the end of its ball.
        let (degree, a, b) = (rng.u32(1..6), rng.u32(1..300), 2 * rng.u32(1..150) + 1);
        let (root, radius) = ((real(b) / (2 * a)).root(degree), real(10).pow(-rng.i32(2..8 + 5 * degree as i32)));
        let mid = root + radius.clone() * if rng.bool() { 0.999999 } else { -0.999999 };
        let value = format!("{} +/- {}", printed(&[mid], 60)[0], printed(&[radius], 20)[0]);
        let limit = (degree + rng.u32(0..4)) as usize;
        let result = run(&[value], &format!("max_degree={limit} {}", some_options(rng, 9)));
        let covered = result["degree_covered"].as_u64().unwrap() as usize;
        assert!(covered == limit || result["status"] == "relation", "{result}");
        let mut truth = vec![Integer::ZERO; covered.max(degree as usize) + 1];
        (truth[0], truth[degree as usize]) = (-Integer::from(b), (2 * a).into());
        let shifts = |p: Vec<Integer>| {
            let padded =
                |k: usize| [vec![Integer::ZERO; k], p.clone(), vec![Integer::ZERO; covered + 1 - p.len() - k]].concat();
            (0..=covered + 1 - p.len()).map(padded).collect::<Vec<_>>()
        };
        if covered >= degree as usize {
            tally.check(&result, &relations(&result).into_iter().flat_map(shifts).collect::<Vec<_>>(), &[truth]);
        }
    });
    tally.assert_telling();
}

#[test]
fn random_numbers_seldom_have_a_candidate() {
    let mut candidates = 0;
    let seeds = for_all_seeds(200, |rng| {
        let (x, degree, digits) = (random(rng) << rng.i32(-3..3), rng.u32(3..25), rng.usize(30..120));
        let result = if rng.bool() {
            run(&printed(&powers(&x, degree), digits), "")
        } else {
            run(&printed(&[x], digits), &format!("max_degree={degree}"))
        };
        candidates += u32::from(result["status"] != "none");
    });
    assert!(100 * candidates as u64 <= 6 * seeds, "{candidates}");
}

#[test]
fn random_numbers_have_no_relation() {
    for_seeds(1200, |rng| {
        let (n, digits, spread) = (rng.usize(2..16), rng.usize(7..80), [0, 0, 20, 600][rng.usize(..4)]);
        let task = ["", "", "all=true", "target=2", "gaussian=true", "method=multipair", "vectors=3", "max_degree=9"]
            [rng.usize(..8)];
        let count = match task {
            "vectors=3" => 3 * n,
            "max_degree=9" => 1,
            _ => n,
        };
        let numbers: Vec<_> = (0..count).map(|_| random(rng) << rng.i32(-spread..=spread)).collect();
        let result = run(&printed(&numbers, digits), task);
        assert!(
            result["status"] == "none" || result["status"] == "inconclusive",
            "{task} on {:?}: {result}",
            printed(&numbers, digits)
        );
    });
}
