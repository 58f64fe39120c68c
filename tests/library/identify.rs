//! Closed forms.

use rug::Float;
use rug::float::Constant;

use crate::support::*;

fn formula(value: &str, more: &str) -> String {
    let result = run(&[value], &format!("task=identify {more}"));
    result["formula"].as_str().unwrap_or("-").to_owned()
}

#[test]
fn each_family_is_found_and_its_formula_reads_back() {
    let (catalan, zeta) = (Float::with_val(400, Constant::Catalan), Float::with_val(400, 3).zeta());
    let cases = [
        (real(-22) / 7, "-22/7"),
        ((pi() * 3 - 4) / 7, "-4/7 + 3*pi/7"),
        (catalan * 2 / pi(), "2*catalan/pi"),
        (real(3).ln() / real(2).ln(), "log(3)/log(2)"),
        (Float::sqrt(pi() + 1), "sqrt(1 + pi)"),
        (zeta * 5 / 2 - pi().square() * real(2).ln() / 3, "5*zeta(3)/2 - pi^2*log(2)/3"),
        ((real(11).sqrt() + 1) / -3, "-1/3 - sqrt(11)/3"),
        (real(2).sqrt() + real(3).sqrt(), "sqrt(2) + sqrt(3)"),
        (real(2).cbrt() + 1, "rootof(x^3 - 3*x^2 + 3*x - 3, 1)"),
        (real(2).cbrt() * real(3).root(5) / pi().sqrt(), "2^(1/3)*3^(1/5)/sqrt(pi)"),
        (-pi().exp(), "-exp(pi)"),
        (Float::ln(real(2).sqrt() + 1), "log(1 + sqrt(2))"),
        ((pi() + 2) / (real(1).exp() * 3 - 1), "(2 + pi)/(-1 + 3*exp(1))"),
    ];
    for (x, expected) in cases {
        let value = printed(&[x], 40).remove(0);
        assert_eq!(formula(&value, ""), expected);
        assert_eq!(relations(&run(&[&value, expected], "")), [[1, -1]]);
    }
    assert_eq!(formula(&complex(&real(0.5), &(real(3).sqrt() / 2), 30), ""), "1/2 + sqrt(3)*I/2");
    assert_eq!([formula("7/3", ""), formula("0.E-38", "")], ["7/3", "0"]);
}

#[test]
fn the_callers_constants_are_tried_too() {
    let value = printed(&[real(1).sin() * 3 - real(17).ln() / 4], 40).remove(0);
    assert_eq!([formula(&value, ""), formula(&value, "basis=sin(1),log(17)")], ["-", "3*sin(1) - log(17)/4"]);
    let named = [value, format!("c = {}", printed(&[real(1).sin()], 50)[0])];
    assert_eq!(run(&named, "task=identify basis=c,log(17)")["formula"], "3*c - log(17)/4");
}

#[test]
fn random_numbers_get_no_form_and_are_told_what_was_tried() {
    for_seeds(12, |rng| {
        let result = run(&printed(&[random(rng) << rng.i32(-8..8)], [8, 12, 16, 40][rng.usize(..4)]), "task=identify");
        assert!(result["status"] == "inconclusive" && result["candidate"].is_null(), "{result}");
        assert!(result["message"].as_str().unwrap().contains("quotients"));
    });
}

#[test]
fn overstated_digits_give_a_candidate_and_a_saved_form_verifies() {
    let values = printed(&[pi() / 3 * (real(1e-20) + 1)], 60);
    let near = run(&values, "task=identify evidence=true");
    assert!(near["formula"].is_null() && near["basis"][0] == "pi/3" && verify(&values, &near, "").is_ok(), "{near}");
    let mut found = run(
        &values,
        &format!("task=identify evidence=true max_digits={}", near["advice"]["max_digits"].as_str().unwrap()),
    );
    assert_eq!(verify(&values, &found, "").unwrap()["formula"], "pi/3");
    found["formula"] = "pi/4".into();
    assert!(verify(&values, &found, "").unwrap_err().contains("formula"));
}
