//! Inputs that the tests compute for themselves, and short ways to run them.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use pslq_eps::{Options, Values};
use rug::float::Constant;
use rug::integer::Order;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};
use serde_json::Value as Json;

pub use crate::seeds::{for_all_seeds, for_seeds};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// For another processor, `PSLQ_EPS_COMMAND` names a script that starts it in an emulator.
pub const COMMAND: &str = match option_env!("PSLQ_EPS_COMMAND") {
    Some(script) => script,
    None => env!("CARGO_BIN_EXE_pslq-eps"),
};
/// Enough for every input here.
pub const BITS: u32 = 12_000;

/// Options as on a command line: `"max_coeff=5 all=true"`.
pub fn options(text: &str) -> Options {
    let mut options = Options::new();
    for (name, value) in text.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
        options.set(name, value).unwrap();
    }
    options
}

pub fn run_with(values: &[impl AsRef<str>], options: &Options) -> Result<Json, String> {
    let outcome =
        Values::parse(values).and_then(|values| pslq_eps::run(&values, options)).map_err(|e| e.to_string())?;
    Ok(serde_json::from_str(&outcome.to_json()).unwrap())
}

/// On the contents of a file.
pub fn run_text(contents: impl AsRef<[u8]>, text: &str) -> pslq_eps::Outcome {
    pslq_eps::run(&Values::read_with(contents, &options(text)).unwrap(), &options(text)).unwrap()
}

pub fn run(values: &[impl AsRef<str>], text: &str) -> Json {
    run_with(values, &options(text)).unwrap()
}

pub fn verify(values: &[impl AsRef<str>], saved: &Json, more: &str) -> Result<Json, String> {
    run_with(values, options(more).set("saved", &saved.to_string()).unwrap())
}

pub fn refusal(values: &[impl AsRef<str>], text: &str) -> String {
    run_with(values, &options(text)).unwrap_err()
}

pub fn command(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut child = Command::new(COMMAND)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may refuse before it has read anything.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap()
}

pub fn vector(json: &Json) -> Vec<Integer> {
    json.as_array()
        .unwrap_or_else(|| panic!("{json} is no vector"))
        .iter()
        .map(|x| x.as_str().unwrap().parse().unwrap())
        .collect()
}

pub fn relations(result: &Json) -> Vec<Vec<Integer>> {
    result["relations"].as_array().unwrap().iter().map(vector).collect()
}

/// A bound, read to far more digits than it has.
pub fn number(json: &Json) -> Float {
    Float::with_val(200, Float::parse(json.as_str().unwrap_or_else(|| panic!("{json} is no number"))).unwrap())
}

pub fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    Integer::dot(a.iter().zip(b)).into()
}

pub fn norm(m: &[Integer]) -> Float {
    Float::with_val(200, dot(m, m)).sqrt()
}

pub fn rank(vectors: &[Vec<Integer>]) -> usize {
    let mut rows: Vec<Vec<Rational>> = vectors.iter().map(|m| m.iter().map(Rational::from).collect()).collect();
    let mut rank = 0;
    while let Some(pivot) = rows.pop() {
        let Some(at) = pivot.iter().position(|x| *x != 0) else { continue };
        rank += 1;
        for row in &mut rows {
            let share = row[at].clone() / &pivot[at];
            row.iter_mut().zip(&pivot).for_each(|(x, p)| *x -= share.clone() * p);
        }
    }
    rank
}

/// A random integer of either sign below 2^bits.
pub fn integer(rng: &mut fastrand::Rng, bits: u32) -> Integer {
    let words: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.u64(..)).collect();
    Integer::from_digits(&words, Order::Lsf).keep_bits(bits) * if rng.bool() { 1 } else { -1 }
}

/// A random number in [1, 2).
pub fn random(rng: &mut fastrand::Rng) -> Float {
    (Float::with_val(BITS, integer(rng, BITS).abs()) >> BITS) + 1
}

pub fn real(x: impl Into<f64>) -> Float {
    Float::with_val(BITS, x.into())
}

pub fn pi() -> Float {
    Float::with_val(BITS, Constant::Pi)
}

/// The numbers to `digits` significant digits, with 1 as an integer.
pub fn printed(numbers: &[Float], digits: usize) -> Vec<String> {
    numbers.iter().map(|x| if *x == 1 { "1".to_owned() } else { x.to_string_radix(10, Some(digits)) }).collect()
}

pub fn complex(re: &Float, im: &Float, digits: usize) -> String {
    format!("({})", printed(&[re.clone(), im.clone()], digits).join(" "))
}

/// `x` + O(`prime`^`precision`), as PARI prints it.
pub fn padic(x: &Rational, prime: u32, precision: i32) -> String {
    let (unit, shift) = x.denom().clone().remove_factor(&prime.into());
    let modulus = Integer::from(prime).pow((precision + shift as i32).max(0) as u32);
    let mut rest = (x.numer() * unit.invert(&modulus).unwrap_or_default()).modulo(&modulus);
    let mut text = String::new();
    for power in -(shift as i32)..precision {
        let digit = rest.mod_u(prime);
        rest /= prime;
        text += &if digit == 0 { String::new() } else { format!("{digit}*{prime}^{power} + ") };
    }
    format!("{text}O({prime}^{precision})")
}

pub fn powers(x: &Float, degree: u32) -> Vec<Float> {
    (0..=degree).map(|k| x.clone().pow(k)).collect()
}

/// Random numbers with one relation within ±`bound`, and that relation as the library returns it.
pub fn planted(rng: &mut fastrand::Rng, n: usize, bound: i64) -> (Vec<Float>, Vec<Integer>) {
    let m: Vec<Integer> =
        std::iter::once(1).chain((1..n).map(|_| rng.i64(-bound..=bound))).map(Integer::from).collect();
    let mut numbers: Vec<Float> = (0..n).map(|_| random(rng)).collect();
    numbers[0] = (1..n).fold(real(0), |sum, i| sum - numbers[i].clone() * &m[i]);
    (numbers, m)
}

pub fn example_4_3() -> Vec<Float> {
    let (log, square) = (real(2).ln(), pi().square());
    let t = 5 - log.clone() * 4 + log.clone().square() * 16 - &square;
    vec![t, real(1), log.clone(), log.square(), square]
}

/// The powers of 1/(3^(1/r) + 2^(1/s)), highest first: Example 4.4 for (5, 4) and 4.5 for (7, 7).
pub fn radicals(r: u32, s: u32) -> Vec<Float> {
    powers(&(real(3).root(r) + real(2).root(s)).recip(), r * s).into_iter().rev().collect()
}

pub const RELATION_4_3: [i64; 5] = [1, -5, 4, -16, 1];
pub const RELATION_4_4: [i64; 21] =
    [49, -1080, 3960, -3360, 80, -108, -6120, -7440, -80, 0, 54, -1560, 40, 0, 0, -12, -10, 0, 0, 0, 1];

pub fn relation_4_5() -> Vec<i64> {
    let sevenths = [78125, 11026463, 966420105, -152278889, 5622715, 71505, 35, -1];
    (0..50).map(|i| if i % 7 == 0 { sevenths[i / 7] } else { 0 }).collect()
}
