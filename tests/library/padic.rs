//! p-adic values in `find`, `minpoly` and `verify`.

use fastrand::Rng;
use rug::ops::{Pow, RemRounding};
use rug::{Integer, Rational};

use crate::support::*;

/// A root of `p` modulo `prime`^`digits` by Newton's iteration, if `p` has a simple one modulo `prime`.
fn hensel(p: &[Integer], prime: u32, digits: u32) -> Option<Integer> {
    let modulus = Integer::from(prime).pow(digits);
    let at = |x: &Integer| {
        p.iter().rev().fold((Integer::new(), Integer::new()), |(f, d), c| {
            ((f.clone() * x + c) % &modulus, (d * x + f) % &modulus)
        })
    };
    let mut x =
        (0..prime).map(Integer::from).find(|x| at(x).0.is_divisible_u(prime) && !at(x).1.is_divisible_u(prime))?;
    for _ in 0..=digits.ilog2() {
        let (f, slope) = at(&x);
        x = (x - f * slope.invert(&modulus).unwrap()).rem_euc(&modulus);
    }
    Some(x)
}

#[test]
fn the_spellings_of_pari_sage_and_magma_are_read() {
    for (text, polynomial) in [
        ("2 + 5 + 2*5^2 + 5^3 + 3*5^4 + 4*5^5 + 2*5^6 + 3*5^7 + 3*5^9 + 2*5^10 + 2*5^11 + O(5^12)", &[1, 0, 1][..]),
        ("3*5^-2 + 5^-1 + O(5^20)", &[-8, 25]),
        ("3*5^(-2)+O(5^20)", &[-3, 25]),
        ("-17 + O(2^60)", &[17, 1]),
        ("2/7 - 3*11^2 + O(11^30)", &[2539, 7]),
        ("O(7^30)", &[0, 1]),
    ] {
        assert_eq!(vector(&run(&[text], "max_degree=3")["polynomial"]), polynomial, "{text}");
        assert_eq!(run_text(format!("{text}\n"), "max_degree=3").polynomial().unwrap().len(), polynomial.len());
    }
    let outcome = run_text("[1, 2/3 + O(7^40)]~", "target=2");
    assert_eq!(outcome.formula().unwrap(), "2/3");
}

#[test]
fn what_does_not_go_with_a_padic_value_is_named() {
    for [other, options, cause] in [
        ["1 + O(7^9)", "", "value 1 is 5-adic and value 2 is 7-adic"],
        ["1.41421356", "", "value 2 is real"],
        ["sqrt(2)", "", "value 2 is an expression"],
        ["1 + 2*I", "", "value 2 is complex"],
        ["1 + O(6^9)", "", "'6' is not a prime"],
        ["1 + 3*7^2 + O(5^9)", "", "'+ 3*7^2' is not a term"],
        ["1 + O(5^99999999)", "", "beyond the limit"],
        ["1", "eps=1e-9", "option eps does not apply to p-adic values"],
        ["1", "digits=5", "option digits does not"],
        ["1", "basis=pi", "option basis does not"],
        ["1", "task=identify", "for find, minpoly and verify"],
    ] {
        let message = refusal(&["2 + O(5^9)", other], options);
        assert!(message.contains(cause), "{message}");
    }
}

/// Rationals that stand for p-adic numbers, so that every true relation is known; the bounds are held against them.
#[test]
fn no_claim_is_false_of_the_true_numbers() {
    for_seeds(400, |rng| {
        let (prime, n) = ([2, 3, 5, 101, 65_537][rng.usize(..5)], rng.usize(2..7));
        let bits = [10, 40, 400][rng.usize(..3)];
        let power = |k: i32| Rational::from(prime).pow(k);
        // With few digits, a value far smaller than the others could not be told from zero.
        let shifts = if bits == 400 || prime < 5 { &[0, 0, -3, 2][..] } else { &[0] };
        let fresh = |rng: &mut Rng| Rational::from(integer(rng, 4000)) * power(shifts[rng.usize(..shifts.len())]);
        let mut numbers: Vec<Rational> = (0..n).map(|_| fresh(rng)).collect();
        let has_one = n > 2 && rng.bool();
        numbers[n - 1] = if has_one { (1, 3).into() } else { fresh(rng) };
        let m: Vec<i64> = std::iter::once(rng.i64(1..9)).chain((1..n).map(|_| rng.i64(-20..20))).collect();
        numbers[0] = -numbers.iter().zip(&m).skip(1).map(|(x, &m)| x.clone() * m).sum::<Rational>() / m[0];
        let m: Vec<Integer> = m.into_iter().map(Integer::from).collect();
        let digits = (f64::from(bits) / f64::from(prime).log2()).ceil() as i32;
        let mut values: Vec<String> = numbers.iter().map(|x| padic(x, prime, digits + rng.i32(0..3))).collect();
        if has_one {
            values[n - 1] = "1/3".to_owned();
        }
        let options = ["", "all=true", "max_coeff=20", "max_norm=3", "target=1"][rng.usize(..5)];
        let result = run(&values, &format!("{options} evidence=true"));
        let is_true = |found: &Vec<Integer>| rank(&[found.clone(), m.clone()]) == 1;
        let found = relations(&result);
        assert!(found.iter().all(is_true) || result["unique"] == true, "{values:?} {result}");
        assert!(found.iter().any(is_true) || number(&result["norm_bound"]) <= norm(&m), "{values:?} {result}");
        assert!(bits < 400 || options == "max_norm=3" || found.len() == 1, "{values:?} {result}");
        assert_eq!(verify(&values, &result, "").unwrap()["norm_bound"], result["norm_bound"]);
        let listed = m.iter().map(Integer::to_string).collect::<Vec<_>>().join(",");
        let check = run(&values, &format!("relation={listed}"));
        assert!(!check["message"].as_str().unwrap().contains("does not fit"), "{values:?} {check}");
        assert!(bits < 400 || check["status"] == "relation", "{values:?} {check}");
    });
}

#[test]
fn a_root_of_a_random_polynomial_gives_a_factor_of_it() {
    for_seeds(150, |rng| {
        let prime = [2, 3, 7, 31][rng.usize(..4)];
        let p: Vec<Integer> = (0..rng.usize(2..8)).map(|_| (rng.i32(1..50) * [1, -1][rng.usize(..2)]).into()).collect();
        let digits = (400.0 / f64::from(prime).log2()) as u32;
        let Some(root) = hensel(&p, prime, digits + 200) else { return };
        let shift = rng.i32(-1..2);
        let x = root * Rational::from(prime).pow(shift);
        let values = [padic(&x, prime, digits as i32)];
        let result = run(&values, "max_degree=8 evidence=true");
        let found = vector(&result["polynomial"]);
        assert!(found.len() <= p.len() && result["irreducible"] == true, "{result}");
        let residual = found.iter().rev().fold(Rational::new(), |sum, c| sum * &x + c);
        assert!(residual.numer().is_divisible(&Integer::from(prime).pow(digits + 150)), "{result}");
        assert_eq!(verify(&values, &result, "").unwrap()["polynomial"], result["polynomial"]);
    });
}

#[test]
fn a_power_of_a_near_miss_has_no_root() {
    let x = Integer::from(5).pow(11) * integer(&mut Rng::with_seed(1), 200) + 1;
    assert_ne!(run(&[padic(&Rational::from(x), 5, 30)], "max_degree=6")["status"], "relation");
}

#[test]
fn a_rough_value_that_holds_back_the_others_is_named() {
    let result = run(&["1/3 + O(5^30)", "1", "13 + O(5^2)"], "");
    assert!(result["notes"][0].as_str().unwrap().contains("value 3"), "{result}");
}
