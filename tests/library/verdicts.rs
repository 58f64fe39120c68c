//! Each verdict in the situations that call for it.

use rug::ops::Pow;

use crate::support::*;

#[test]
fn every_kernel_finds_the_degree_49_polynomial() {
    let values = printed(&radicals(7, 7), 505);
    for kernel in ["portable", "avx2", "avx512"] {
        // A processor without an instruction set refuses its name.
        if let Ok(options) = pslq_eps::Options::new().set("kernel", kernel) {
            assert_eq!(relations(&run_with(&values, options).unwrap()), [relation_4_5()], "{kernel}");
        }
    }
}

#[test]
fn the_search_ends_when_the_question_is_settled() {
    let sweeps = |digits, options| run(&printed(&radicals(5, 4), digits), options)["iterations"].as_u64().unwrap();
    for options in ["", "max_coeff=7440", "max_coeff=10"] {
        assert!(sweeps(3000, options) <= sweeps(200, options) * 5 / 4, "{options}");
    }
}

#[test]
fn uniqueness_takes_more_digits_than_finding() {
    let with = |digits| run(&printed(&radicals(5, 4), digits), "max_coeff=7440");
    for (digits, unique) in [(96, false), (125, true)] {
        assert_eq!(
            (relations(&with(digits)), &with(digits)["unique"]),
            (vec![RELATION_4_4.map(Into::into).to_vec()], &unique.into())
        );
    }
}

#[test]
fn too_few_digits_are_inconclusive_and_the_digits_asked_for_settle_it() {
    let mut settled = 0;
    for_all_seeds(100, |rng| {
        let (n, bound) = (rng.usize(3..30), 10_i64.pow(rng.u32(2..6)));
        let numbers = if rng.bool() { planted(rng, n, bound).0 } else { (0..n).map(|_| random(rng)).collect() };
        let (options, digits) = (format!("max_coeff={bound}"), n * bound.ilog10() as usize / 2);
        let first = run(&printed(&numbers, digits), &options);
        assert_eq!(first["status"], "inconclusive");
        let asked = first["digits_needed"].as_u64().unwrap() as usize;
        assert!(asked > digits && asked < 3 * digits + 25);
        settled += u32::from(run(&printed(&numbers, asked), &options)["status"] != "inconclusive");
    });
    assert!(settled >= 95, "{settled}");
}

#[test]
fn a_fit_that_could_be_chance_is_only_a_candidate() {
    let result = run(&printed(&radicals(5, 4), 85), "digits=85");
    assert_eq!(
        (&result["status"], vector(&result["candidate"])),
        (&"inconclusive".into(), RELATION_4_4.map(Into::into).to_vec())
    );
    assert_eq!(relations(&run(&printed(&radicals(5, 4), 85), "digits=85 max_chance=1")), [RELATION_4_4]);
    assert_eq!(
        relations(&run(&printed(&radicals(5, 4), result["digits_needed"].as_u64().unwrap() as usize + 2), "")),
        [RELATION_4_4]
    );
}

#[test]
fn wrong_last_digits_give_near_and_its_advice_works() {
    let rng = &mut fastrand::Rng::with_seed(5);
    let (mut numbers, m) = planted(rng, 12, 1000);
    numbers.iter_mut().for_each(|x| *x *= random(rng) * 1e-90 + 1);
    let result = run(&printed(&numbers, 100), "");
    assert_eq!((&result["status"], vector(&result["candidate"])), (&"near".into(), m.clone()));
    let advice = result["message"].as_str().unwrap().rsplit(' ').next().unwrap().trim_end_matches('.');
    assert_eq!(relations(&run(&printed(&numbers, 100), advice)), [m]);
}

#[test]
fn combinations_of_near_relations_are_not_relations() {
    for_seeds(200, |rng| {
        // Several values agree to most of their digits, so their differences have relations by chance.
        let (base, close) = (random(rng), rng.i32(35..50));
        let mut numbers: Vec<_> = (0..rng.usize(3..6)).map(|_| random(rng) * real(10).pow(-close) + &base).collect();
        numbers.extend((0..rng.usize(0..3)).map(|_| random(rng)));
        let result = run(&printed(&numbers, 60), ["", "all=true"][rng.usize(..2)]);
        assert_eq!(result["status"], "near", "{result}");
    });
    let nearly_root = real(2).sqrt() + random(&mut fastrand::Rng::with_seed(0)) * 1e-50;
    let result = run(&printed(&[nearly_root], 60), "max_degree=12");
    assert_eq!(
        (&result["status"], vector(&result["candidate"])),
        (&"near".into(), [-2, 0, 1].map(Into::into).to_vec())
    );
}

#[test]
fn symmetries_of_complex_values_make_no_relation() {
    for_seeds(150, |rng| {
        let (x, y, digits) = (random(rng), random(rng), rng.usize(20..90));
        let z =
            |re: &rug::Float, im: &rug::Float| format!("({})", printed(&[re.clone(), im.clone()], digits).join(" "));
        // On the unit circle, on the imaginary axis, and on a vertical line.
        let value = [z(&x.clone().cos(), &x.clone().sin()), z(&real(0), &x), z(&real(0.5), &x)][rng.usize(..3)].clone();
        let result = run(&[&value], &format!("max_degree={}", rng.usize(2..14)));
        assert!(result["status"] == "none" || result["status"] == "inconclusive", "{value}: {result}");
        let conjugates = [z(&x, &y), z(&x, &-y.clone()), z(&y, &pi()), z(&y, &-pi()), "1".to_owned()];
        assert_ne!(run(&conjugates, ["", "all=true"][rng.usize(..2)])["status"], "relation");
    });
}

#[test]
fn a_true_relation_is_not_lost_beside_a_near_one() {
    for_seeds(100, |rng| {
        let (x, y) = (random(rng), random(rng));
        let nearly_y = real(10).pow(-rng.i32(35..56)) * random(rng) + &y;
        let found = relations(&run(&printed(&[x.clone() * 3, x * 2, y, nearly_y, pi()], 60), "all=true"));
        assert_eq!(found[0], [2, -3, 0, 0, 0]);
    });
}

#[test]
fn the_same_vector_twice_is_no_further_evidence() {
    for_seeds(50, |rng| {
        let once = printed(&(0..5).map(|_| random(rng)).collect::<Vec<_>>(), 20);
        assert_ne!(run(&[&once[..], &once, &once].concat(), "vectors=3")["status"], "relation");
    });
}

#[test]
fn a_relation_outside_the_bounds_is_the_candidate() {
    let values = printed(&example_4_3(), 60);
    // With 15 the 2-norm is within √5·G, so nothing can be excluded by a norm.
    for (options, status) in [
        ("max_coeff=5", "none"),
        ("max_norm=17", "none"),
        ("max_coeff=15", "inconclusive"),
        ("eps=1e-70", "inconclusive"),
    ] {
        let result = run(&values, options);
        assert_eq!(
            (&result["status"], vector(&result["candidate"])),
            (&status.into(), RELATION_4_3.map(Into::into).to_vec()),
            "{options}"
        );
        assert!(relations(&result).is_empty() && number(&result["norm_bound"]) < 17.3);
    }
}

#[test]
fn a_combination_of_longer_rows_can_meet_max_coeff() {
    let mut combined = 0;
    for_all_seeds(60, |rng| {
        // Subset sums: one relation has coefficients within ±1, and others are shorter.
        let mut numbers: Vec<i64> = (0..11).map(|_| rng.i64(1..40_000)).collect();
        numbers.push(numbers.iter().map(|x| if rng.bool() { *x } else { -x }).sum());
        let values: Vec<String> = numbers.iter().map(i64::to_string).collect();
        let m = relations(&run(&values, "max_coeff=1")).remove(0);
        assert!(
            m.iter().all(|x| x.clone().abs() <= 1)
                && m.iter().zip(&numbers).map(|(m, x)| m.clone() * x).sum::<rug::Integer>() == 0
        );
        combined += u32::from(!relations(&run(&values, "all=true")).contains(&m));
    });
    assert!(combined > 0);
}

#[test]
fn a_vector_within_eps_is_near() {
    let result = run(&printed(&[pi(), real(1)], 40), "eps=1e-4 max_coeff=1000");
    assert_eq!(
        (&result["status"], vector(&result["candidate"])),
        (&"near".into(), [113, -355].map(Into::into).to_vec())
    );
}

#[test]
fn one_crude_value_does_not_hide_a_relation_among_the_others() {
    let (numbers, mut m) = planted(&mut fastrand::Rng::with_seed(1), 6, 1_000_000);
    m.push(0.into());
    assert_eq!(relations(&run(&[printed(&numbers, 80), printed(&[pi()], 15)].concat(), "")), [m]);
}

#[test]
fn effort_finds_what_plain_reduction_misses_and_raises_the_bound() {
    let (mut plain, mut harder) = (0, 0);
    let seeds = for_all_seeds(4, |rng| {
        let (numbers, m) = planted(rng, 70, 100);
        let finds = |options| {
            let result = run(&printed(&numbers, 178), options);
            u32::from(
                relations(&result) == [&m[..]] || (result["candidate"].is_array() && vector(&result["candidate"]) == m),
            )
        };
        (plain, harder) = (plain + finds("digits=178 effort=0"), harder + finds("digits=178"));
    });
    assert!(plain < harder && u64::from(harder) == seeds, "{plain} and {harder}");
    let rng = &mut fastrand::Rng::with_seed(9);
    let values = printed(&(0..50).map(|_| random(rng)).collect::<Vec<_>>(), 200);
    assert!(number(&run(&values, "")["norm_bound"]) > number(&run(&values, "effort=0")["norm_bound"]) * 1.05);
}

#[test]
fn verify_judges_a_vector_from_anywhere() {
    let values = printed(&example_4_3(), 40);
    let good = run(&values, "relation=-2,10,-8,32,-2 max_coeff=1000");
    assert_eq!((relations(&good), &good["unique"]), (vec![RELATION_4_3.map(Into::into).to_vec()], &true.into()));
    let wrong = run(&values, "relation=1,-5,4,-16,2");
    assert!(wrong["status"] != "relation" && wrong["message"].as_str().unwrap().contains("does not fit"));
    assert_eq!(vector(&wrong["candidate"]), RELATION_4_3);
    assert_eq!(run(&printed(&example_4_3(), 7), "relation=1,-5,4,-16,1")["status"], "inconclusive");
    assert_eq!(run(&printed(&[real(2).sqrt()], 30), "relation=-2,0,1")["status"], "relation");
    assert!(refusal(&values, "relation=1,2").contains("2 coefficients for 5 values"));
}

#[test]
fn degenerate_inputs_get_true_answers() {
    assert_eq!(relations(&run(&["0", "0"], "all=true max_coeff=9")).len(), 2);
    assert_eq!(relations(&run(&["1", "0.E-38", "3.1415926535897932384626"], "")), [[0, 1, 0]]);
    assert_eq!(run(&["[+/- 1]", "[+/- 2]"], "")["norm_bound"], "1");
    assert_eq!(relations(&run(&["1e-9999999 +/- 0", "3e-9999999 +/- 0"], "")), [[3, -1]]);
    assert_eq!(run(&["1.2345678901234567e-20000", "1", "3.141592653589793"], "")["status"], "inconclusive");
    assert_eq!(run(&["1.5e999999"], "max_degree=2")["status"], "inconclusive");
    let huge = rug::Integer::from(7).pow(4000_u32);
    assert_eq!(relations(&run(&["1", &huge.to_string()], "")), [[huge, (-1).into()]]);
}

#[test]
fn bad_options_are_refused_by_name() {
    let faults = [
        ["gamma", "1.1547", "2/√3"],
        ["omega", "1", "between 0 and 1"],
        ["eps", "0", "above 0"],
        ["eps", "NaN", "finite"],
        ["max_coeff", "-3", "at least 1"],
        ["digits", "2.5", "whole number"],
        ["max_degree", "1e9", "to 10000"],
        ["method", "lll", "fast, multipair, classic"],
        ["all", "maybe", "true, false"],
        ["max_memory", "lots", "bytes"],
        ["relation", "1,2.5", "integer"],
        ["relation", "0,0", "zero"],
        ["colour", "red", "unknown option"],
    ];
    for [name, value, cause] in faults {
        let message = pslq_eps::Options::new().set(name, value).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains(cause), "{message}");
    }
    let clashes = [
        ["target=4", "no value 4"],
        ["vectors=2", "3 values"],
        ["all=true method=classic", "needs the method fast"],
        ["all=true target=1", "exclude"],
        ["task=plan", "eps"],
        ["task=plan eps=1e-9 max_coeff=9 max_degree=2", "exactly one value"],
        ["task=find max_degree=2", "does not apply"],
        ["task=verify", "relation"],
        ["max_memory=1K", "max_memory"],
    ];
    for [options, cause] in clashes {
        assert!(refusal(&["1", "2", "3"], options).contains(cause), "{options}");
    }
    assert!(refusal(&["1"], "").contains("at least two values"));
}

#[test]
fn relations_that_contradict_one_another_are_not_returned_together() {
    let next_to_one = format!("{}1/1{}", "1".to_owned() + &"0".repeat(29), "0".repeat(30));
    for values in [["1+O(5^30)", "931322574615478515626", "1"], ["1.00000000000000000000", &next_to_one, "1"]] {
        let result = run(&values, "all=true max_coeff=100 evidence=true");
        assert_eq!(relations(&result).len(), 1, "{result}");
        verify(&values, &result, "").unwrap();
    }
    // Rough x and y, and fine multiples of them and of their sum, which holds beyond the rough digits or does not.
    for_seeds(20, |rng| {
        let (x, y, a, b) = (random(rng), random(rng), rng.i32(2..9), rng.i32(2..9));
        for (shift, count) in [(0.0, 3), (1e-50, 2)] {
            let fine = [x.clone() * a, y.clone() * b, x.clone() + &y + shift];
            let values = [printed(&[x.clone(), y.clone()], 40), printed(&fine, 70)].concat();
            assert_eq!(relations(&run(&values, "all=true max_coeff=1000")).len(), count, "{values:?}");
        }
    });
}
