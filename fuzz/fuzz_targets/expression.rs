//! The reader of expressions and their evaluation. What is printed must read back, and print the same again.
#![no_main]

use pslq_eps::{Options, Values};

fn printed(basis: &str) -> Option<Vec<String>> {
    let values = Values::parse(&["1.5", "a = 0.25 +/- 1e-9", "j[b, 1] = 1+2i"]).unwrap();
    let mut options = Options::new();
    options.set("task", "fit").unwrap().set("max_memory", "200K").unwrap().set("effort", "0").unwrap();
    pslq_eps::run(&values, options.set("basis", basis).ok()?).ok().map(|outcome| outcome.basis())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some(again) = printed(text).map(|first| first.join(", ")).filter(|first| first.matches('(').count() < 8) {
        let second = printed(&again).unwrap_or_else(|| panic!("{again} is not read back"));
        assert_eq!(printed(&second.join(", ")), Some(second));
    }
});
