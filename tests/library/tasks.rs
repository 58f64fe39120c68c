//! Minimal polynomials, all relations, targets, complex values and several vectors.

use pslq_eps::Values;
use rug::Integer;

use crate::support::*;

fn polynomial(value: &str, options: &str) -> Vec<Integer> {
    let result = run(&[value], options);
    assert_eq!(result["status"], "relation", "{value} {options}: {result}");
    vector(&result["polynomial"])
}

#[test]
fn the_polynomial_has_the_least_degree_under_any_limit() {
    let cosine = printed(&[(pi() * 2_u32 / 7_u32).cos()], 60).remove(0);
    // x¹⁵ − 1 is a much shorter relation than its factor.
    let angle = pi() * 2_u32 / 15_u32;
    let unity = format!("{}+{}i", printed(&[angle.clone().cos()], 60)[0], printed(&[angle.sin()], 60)[0]);
    let cases: [(&str, &[i64]); 8] = [
        (&cosine, &[-1, -4, 4, 8]),
        (&unity, &[1, -1, 0, 1, -1, 1, 0, -1, 1]),
        ("3.146264369941973", &[1, 0, -10, 0, 1]),
        ("3.10000000000000000000", &[-31, 10]),
        ("-22/7", &[22, 7]),
        ("1/2+3i", &[37, -4, 4]),
        ("0", &[0, 1]),
        ("1.000000000000000000000000", &[-1, 1]),
    ];
    for (value, expected) in cases {
        for limit in [expected.len() - 1, expected.len(), 17, 50, 1000] {
            assert_eq!(polynomial(value, &format!("max_degree={limit}")), expected, "{value} up to {limit}");
        }
    }
}

#[test]
fn a_value_that_may_be_zero_has_the_root_x_only_if_that_is_beyond_chance() {
    assert_eq!(run(&["[+/- 1e-3]"], "max_degree=7")["status"], "inconclusive");
    assert_eq!(polynomial("[+/- 1e-30]", "max_degree=7"), [0, 1]);
}

#[test]
fn tiny_and_huge_roots_are_found() {
    for (shift, expected) in [
        (-100, [Integer::from(-1), 0.into(), Integer::from(1) << 199]),
        (100, [Integer::from(-1) << 201, 0.into(), 1.into()]),
    ] {
        assert_eq!(polynomial(&printed(&[real(2).sqrt() << shift], 300)[0], "max_degree=5"), expected);
    }
}

#[test]
fn a_generous_limit_hides_nothing_that_the_exact_degree_finds() {
    let root = [real(3).root(5) + real(2).root(4)];
    let expected: Vec<i64> = RELATION_4_4.to_vec();
    let digits =
        (80..130).find(|&digits| run(&printed(&root, digits), "max_degree=20")["status"] == "relation").unwrap();
    for limit in [20, 21, 24, 29, 32, 40, 64] {
        assert_eq!(
            polynomial(&printed(&root, digits + 1)[0], &format!("max_degree={limit}")),
            expected,
            "up to {limit}"
        );
    }
}

#[test]
fn a_generous_limit_or_many_digits_cost_few_more_sweeps() {
    let root = [real(3).root(5) - real(2).root(6)];
    let sweeps =
        |digits, limit| run(&printed(&root, digits), &format!("max_degree={limit}"))["iterations"].as_u64().unwrap();
    assert!(sweeps(250, 500) < 3 * sweeps(250, 30), "{} {}", sweeps(250, 500), sweeps(250, 30));
    // The low levels take their turns with the digits, but the answer's level never needs them all.
    assert!(sweeps(3500, 30) < 8 * sweeps(250, 30), "{}", sweeps(3500, 30));
}

#[test]
fn with_no_polynomial_the_bound_covers_every_degree() {
    let result = run(&printed(&[pi()], 200), "max_degree=10 max_coeff=1000000000");
    assert_eq!((&result["status"], &result["degree_covered"]), (&"none".into(), &10.into()));
    assert!(number(&result["norm_bound"]) > 1e9 * 11_f64.sqrt());
    let outside = run(&["3.10000000000000000000"], "max_degree=50 max_coeff=10");
    assert_eq!(
        (&outside["degree_covered"], vector(&outside["candidate"])),
        (&50.into(), vec![(-31).into(), 10.into()])
    );
    assert_eq!(run(&printed(&[real(2).root(3)], 80), "max_degree=8 max_coeff=100")["unique"], true);
}

#[test]
fn all_gives_a_basis_of_the_whole_lattice_of_relations() {
    for_seeds(40, |rng| {
        // Logarithms of smooth numbers: the relations are those among the exponents.
        let exponents: Vec<[u32; 3]> =
            (0..rng.usize(4..12)).map(|_| [rng.u32(1..9), rng.u32(0..9), rng.u32(0..9)]).collect();
        let log = |e: &[u32; 3]| real(2).ln() * e[0] + real(3).ln() * e[1] + real(5).ln() * e[2];
        let found = relations(&run(&printed(&exponents.iter().map(log).collect::<Vec<_>>(), 60), "all=true"));
        let columns: Vec<Vec<Integer>> = (0..3).map(|p| exponents.iter().map(|e| e[p].into()).collect()).collect();
        assert!(found.iter().all(|m| columns.iter().all(|column| dot(m, column) == 0)));
        assert_eq!((found.len(), rank(&found)), (exponents.len() - rank(&columns), found.len()));
    });
    let exact = run(&["1/2", "1/3", "1/5", "7"], "all=true");
    assert_eq!((relations(&exact).len(), &exact["exact"]), (3, &true.into()));
}

#[test]
fn all_finds_a_long_relation_beside_short_ones() {
    let (mut numbers, mut long) = planted(&mut fastrand::Rng::with_seed(2), 4, 1_000_000_000_000);
    numbers.extend([numbers[1].clone(), numbers[2].clone() * 2, numbers[3].clone() * 3]);
    long.resize(7, Integer::ZERO);
    let found = relations(&run(&printed(&numbers, 66), "all=true"));
    assert_eq!((found.len(), rank(&[found, vec![long]].concat())), (4, 4));
}

#[test]
fn a_target_is_solved_for_past_shorter_relations() {
    let values = printed(&[(pi() * 3 - real(2).ln() * 50) / 7, pi(), real(2).ln(), real(4).ln()], 40);
    let named: Vec<String> =
        ["J", "pi", "log 2", "log(4)"].iter().zip(&values).map(|(name, x)| format!("{name} = {x}")).collect();
    let outcome = pslq_eps::run(&Values::parse(&named).unwrap(), &options("target=1")).unwrap();
    assert!(outcome.to_string().contains("J = (3*pi - 10*(log 2) - 20*log(4)) / 7"), "{outcome}");

    let result = run(&values[1..], "target=1");
    assert_eq!(
        (&result["status"], vector(&result["candidate"])),
        (&"none".into(), [0, 2, -1].map(Into::into).to_vec())
    );
    assert!(number(&result["norm_bound"]) < 2.3 && number(&result["target_norm_bound"]) > 1e15);
}

#[test]
fn complex_values_have_ordinary_or_gaussian_relations() {
    // z and (2 + 3i)·z, then w and z − 4w.
    let (x, y, u, v) = (pi(), real(2).ln(), real(3).sqrt(), real(5).sqrt());
    let parts = [
        [x.clone(), y.clone()],
        [x.clone() * 2 - y.clone() * 3, x.clone() * 3 + y.clone() * 2],
        [u.clone(), v.clone()],
        [x - u * 4, y - v * 4],
    ];
    let values = parts.map(|z| format!("({})", printed(&z, 40).join(" ")));
    assert_eq!(relations(&run(&values, "all=true")), [[1, 0, -4, -1]]);
    assert_eq!(run(&values[..3], "max_coeff=1000")["status"], "none");
    let result = run(&values[..3], "gaussian=true max_coeff=1000");
    assert_eq!((relations(&result), &result["unique"]), (vec![[2, -1, 0].map(Into::into).to_vec()], &true.into()));
    assert_eq!(vector(&result["relations_imag"][0]), [3, 0, 0]);
    let all = run(&values, "gaussian=true all=true");
    assert!(relations(&all).len() == 2 && number(&all["norm_bound"]) > 1e10);
    assert_eq!(run(&values[..3], "gaussian=true relation=-3+2i,-i,0")["relations"], result["relations"]);
}

#[test]
fn exact_gaussian_values_get_a_basis_over_the_gaussian_integers() {
    for_seeds(300, |rng| {
        let values: Vec<String> =
            (0..rng.usize(2..9)).map(|_| format!("{}{:+}i", rng.i32(1..60), rng.i32(-60..60))).collect();
        let result = run(&values, "gaussian=true all=true");
        assert!(
            relations(&result).len() == values.len() - 1 && number(&result["norm_bound"]) > 1e6,
            "{values:?}: {result}"
        );
    });
}

#[test]
fn many_short_vectors_stand_in_for_one_long_one() {
    let rng = &mut fastrand::Rng::with_seed(4);
    let (_, m) = planted(rng, 20, 1000);
    let mut sample = |_| {
        let mut numbers: Vec<_> = (0..20).map(|_| random(rng)).collect();
        numbers[0] = (1..20).fold(real(0), |sum, i| sum - numbers[i].clone() * &m[i]);
        printed(&numbers, 12)
    };
    let samples: Vec<Vec<String>> = (0..30).map(&mut sample).collect();
    assert_ne!(run(&samples[0], "")["status"], "relation");
    for count in [10, 30] {
        assert_eq!(relations(&run(&samples[..count].concat(), &format!("vectors={count}"))), [&m[..]]);
    }
}

#[test]
fn each_of_several_values_gets_a_polynomial_and_a_verdict_of_its_own() {
    let mut values = printed(&[real(2).sqrt(), pi(), real(3).cbrt()], 60);
    values.push(format!("{}1234567890", &printed(&[real(5).sqrt()], 50)[0]));
    let result = run(&values, "max_degree=4 evidence=true");
    let statuses: Vec<_> =
        result["fits"].as_array().unwrap().iter().map(|fit| fit["status"].as_str().unwrap()).collect();
    assert_eq!(statuses, ["relation", "none", "relation", "near"]);
    assert_eq!(vector(&result["fits"][2]["polynomial"]), [-3, 0, 0, 1]);
    assert_eq!(result["latex"][1], "{x_{3}}^{3} - 3 = 0");
    assert_eq!(result["advice"]["auto_digits"], "true");
    assert_eq!(verify(&values, &result, "").unwrap()["fits"][0]["polynomial"], result["fits"][0]["polynomial"]);

    let trusted = run(&values, "max_degree=4 auto_digits=true evidence=true");
    assert_eq!(vector(&trusted["fits"][3]["polynomial"]), [-5, 0, 1]);
    assert_eq!(verify(&values, &trusted, "").unwrap()["inputs"][3]["accuracy"], "auto_digits");
    assert!(refusal(&values, "max_degree=4 checkpoint=x").contains("one value's polynomial"));
}

#[test]
fn a_polynomial_over_a_basis_is_led_by_its_first_element() {
    // A root of 3x² − √2·x − 1 − √2.
    let root = (real(2).sqrt() + (real(2).sqrt() * 12_u32 + 14_u32).sqrt()) / 6;
    let values = printed(&[root], 30);
    let result = run(&values, "max_degree=5 basis=1,sqrt(2) evidence=true");
    assert_eq!(relations(&result), [[-1, -1, 0, -1, 3, 0]]);
    assert!(result["polynomial"].is_null() && result["irreducible"] == false);
    assert_eq!(verify(&values, &result, "").unwrap()["relations"], result["relations"]);
    let report = run_text(&values[0], "max_degree=5 basis=1,sqrt(2)").to_string();
    assert!(report.contains("3*x^2 - sqrt(2)*x + (-1 - sqrt(2)) = 0"), "{report}");

    let eighth = complex(&real(0.5).sqrt(), &real(0.5).sqrt(), 30);
    let result = run(&[eighth], "max_degree=4 gaussian=true");
    assert_eq!(
        (vector(&result["relations"][0]), vector(&result["relations_imag"][0])),
        ([0, 0, 1].map(Integer::from).to_vec(), [-1, 0, 0].map(Integer::from).to_vec())
    );
}

#[test]
fn a_power_of_a_near_miss_is_no_polynomial_over_a_basis() {
    for (centre, digits) in [(real(1), 16), (real(2).sqrt(), 12), (real(2).sqrt(), 21), (real(2).sqrt(), 25)] {
        let value = printed(&[centre + pi() * real(-digits).exp10()], 30);
        let result = run(&value, "max_degree=8 basis=1,sqrt(2)");
        assert_ne!(result["status"], "relation", "{result}");
    }
}

#[test]
fn an_imaginary_value_is_no_nearer_to_zero_than_a_real_one() {
    for value in ["1.17810882699756351654560524193e-4*I", "1.2504661274673753801e6*I", "1.19426017689933e-24*I"] {
        for options in ["", "gaussian=true"] {
            let result = run(&[value], &format!("max_degree=3 auto_digits=true {options}"));
            assert!(result["status"] != "relation" && result["advice"].is_null(), "{result}");
        }
    }
    assert!(refusal(&["pi"], "max_degree=3 basis=0,1").contains("may be zero"));
}

#[test]
fn a_polynomial_that_fails_the_second_test_leaves_a_bound_for_every_degree() {
    let result = run(&["[-11.071067812 +/- 1.1e-9]"], "max_degree=4 eps=1e-9");
    assert!(result["status"] == "relation" || result["degree_covered"] == 4, "{result}");
}
