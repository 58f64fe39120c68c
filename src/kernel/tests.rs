//! Each kernel, on every instruction set and in both precisions, against plain arithmetic in MPFR.

use rug::Float;

use super::*;
use crate::testing::{for_seeds, instruction_sets};

type Dense = Vec<Vec<Float>>;

fn wide<R: Real>(x: R) -> Float {
    Float::with_val(300, x.to_f64()) + (x - R::from(x.to_f64())).to_f64()
}

fn gram<R: Real>(factor: &Factor<R>) -> Dense {
    let n = factor.d.len();
    let entry = |i: usize, k: usize| {
        (0..n).fold(wide(0.0), |sum, j| sum + wide(factor.mu[j][i]) * wide(factor.mu[j][k]) * wide(factor.d[j]))
    };
    (0..n).map(|i| (0..n).map(|k| entry(i, k)).collect()).collect()
}

/// U·G·Uᵀ.
fn transformed(u: &[Vec<f64>], g: &Dense) -> Dense {
    let left = |g: &Dense| -> Dense {
        let entry = |row: &Vec<f64>, k: usize| row.iter().zip(g).fold(wide(0.0), |sum, (&u, g)| sum + g[k].clone() * u);
        (0..g.len()).map(|k| u.iter().map(|row| entry(row, k)).collect()).collect()
    };
    left(&left(g))
}

/// The entries agree to all but `lost` bits of R's precision.
fn assert_close<R: Real>(found: &Dense, expected: &Dense, lost: f64) {
    for (i, (found, row)) in found.iter().zip(expected).enumerate() {
        for (k, (found, wanted)) in found.iter().zip(row).enumerate() {
            let scale = (row[i].clone() * &expected[k][k]).sqrt();
            let error = ((found.clone() - wanted) / scale).abs().to_f64();
            assert!(error < (lost - R::PRECISION).exp2(), "entry ({i}, {k}) is off by {error:e}");
        }
    }
}

fn random_factor<R: Real>(rng: &mut fastrand::Rng, n: usize, spread: f64) -> Factor<R> {
    let mut mu = Matrix::identity(n);
    for j in 0..n {
        (j + 1..n).for_each(|i| mu[j][i] = R::from(spread * (rng.f64() - 0.5)) / R::from(3.0));
    }
    Factor { mu, d: (0..n).map(|_| R::from(0.2 + 4.0 * rng.f64())).collect(), rows: n }
}

/// Runs `single` and `double` on the same seeds, sizes and instruction sets.
fn in_both_precisions(single: fn(Isa, &mut fastrand::Rng, usize), double: fn(Isa, &mut fastrand::Rng, usize)) {
    for_seeds(12, |rng| {
        let n = rng.usize(2..36);
        for isa in instruction_sets() {
            single(isa, &mut rng.clone(), n);
            double(isa, &mut rng.clone(), n);
        }
    });
}

#[test]
fn sweeps_keep_the_gram_matrix_and_leave_no_pair_to_swap() {
    fn check<R: Real>(isa: Isa, rng: &mut fastrand::Rng, n: usize) {
        let mut factor = random_factor::<R>(rng, n, 3.0);
        let before = gram(&factor);
        let mut sweep = Sweep::new(n);
        sweep.delta.fill(0.75);
        sweep.restart();
        sweep.run(isa, &mut factor, f64::INFINITY, u64::MAX);
        let (mut u, mut order) = (Matrix::identity(n), (0..n).collect::<Vec<_>>());
        replay(isa, &mut u, &mut order, &sweep.ops);
        let u: Vec<Vec<f64>> = order.iter().map(|&line| u[line][..n].to_vec()).collect();
        assert_close::<R>(&gram(&factor), &transformed(&u, &before), 14.0);
        for j in 0..n - 1 {
            let mu = factor.mu[j][j + 1].to_f64();
            assert!(factor.d[j + 1].to_f64() >= (0.75 - (mu - mu.round()).powi(2)) * factor.d[j].to_f64());
        }
    }
    in_both_precisions(check::<f64>, check::<DoubleDouble>);
}

#[test]
fn size_reduction_is_the_transform_it_reports() {
    for_seeds(12, |rng| {
        let (n, blocks) = (rng.usize(2..56), rng.usize(1..4));
        for isa in instruction_sets() {
            let mut factor = random_factor::<f64>(&mut rng.clone(), n, 5.0);
            let (before, mut t) = (gram(&factor), Reduction::default());
            size_reduce(isa, &mut factor, blocks, &mut t, &mut Reduction::scratch(n, n));
            let mut u: Vec<Vec<f64>> = (0..n).map(|i| (0..n).map(|j| f64::from(i == j)).collect()).collect();
            for (rows, tiles) in t.blocks(n, n) {
                let old = u.clone();
                for (first, columns) in tiles {
                    for i in first..n.min(first + TILE) {
                        u[i] = (0..n)
                            .map(|k| columns.iter().zip(&old).map(|(t, row)| t[i - first] * row[k]).sum())
                            .collect();
                    }
                }
                assert!(rows.clone().all(|j| (j + 1..rows.end).all(|i| factor.mu[j][i].abs() <= 0.5 + 1e-9)));
                assert!(solve_block(isa, &factor, rows).flat().iter().all(|x| x.abs() <= 0.5 + 1e-6));
            }
            assert!(u.iter().flatten().all(|x| x.fract() == 0.0) && (0..n).all(|i| u[i][i] == 1.0));
            assert_close::<f64>(&gram(&factor), &transformed(&u, &before), 26.0);
        }
    });
}

#[test]
fn a_rank_one_update_adds_its_square() {
    fn check<R: Real>(isa: Isa, rng: &mut fastrand::Rng, n: usize) {
        let mut factor = random_factor::<R>(rng, n, 3.0);
        let mut z: Vec<R> = (0..n).map(|_| R::from(rng.f64() - 0.5)).collect();
        let mut expected = gram(&factor);
        for (i, row) in expected.iter_mut().enumerate() {
            row.iter_mut().zip(&z).for_each(|(entry, &other)| *entry += wide(z[i]) * wide(other) * 1e6);
        }
        z.resize(factor.mu.width(), R::from(0.0));
        rank_one_update(isa, &mut factor, &mut z, R::from(1e6));
        assert_close::<R>(&gram(&factor), &expected, 8.0);
    }
    in_both_precisions(check::<f64>, check::<DoubleDouble>);
}

#[test]
fn householder_factors_the_gram_matrix() {
    fn check<R: Real>(isa: Isa, rng: &mut fastrand::Rng, n: usize) {
        let n = 2 * n;
        let columns = n + rng.usize(0..4);
        let mut a = Matrix::<R>::zeros(columns, n);
        (0..columns).for_each(|k| a[k][..n].fill_with(|| R::from(rng.f64() - 0.5)));
        let products = |a: &Matrix<R>, lines: &dyn Fn(usize, usize) -> usize| -> Dense {
            let entry = |i, l| (0..lines(i, l)).fold(wide(0.0), |sum, k| sum + wide(a[k][i]) * wide(a[k][l]));
            (0..n).map(|i| (0..n).map(|l| entry(i, l)).collect()).collect()
        };
        let expected = products(&a, &|_, _| columns);
        householder(isa, 1 + n % 3, &mut a, [n, columns, n]);
        assert_close::<R>(&products(&a, &|i, l| i.min(l) + 1), &expected, 8.0);
    }
    in_both_precisions(check::<f64>, check::<DoubleDouble>);
}

#[test]
fn products_of_integers_are_exact_at_every_width() {
    for_seeds(40, |rng| {
        let (lines, width) = (rng.usize(1..20), rng.usize(1..90));
        let mut source = Matrix::<f64>::zeros(lines, width);
        (0..lines).for_each(|k| source[k][..width].fill_with(|| rng.i32(-1 << 23..1 << 23).into()));
        let term = |line| Term { line, factors: std::array::from_fn(|_| rng.i32(-1 << 23..1 << 23).into()) };
        let terms: Vec<Term> = (0..lines).map(term).collect();
        for isa in instruction_sets() {
            let [mut out, mut from_strips] = [(); 2].map(|_| Matrix::<f64>::zeros(TILE, width));
            combine_lines(isa, &mut out, 0, &terms, &source);
            let mut strips = Strips::default();
            strips.fill(isa, &source, lines);
            strips.combine(isa, &mut from_strips, &[(0, &terms)]);
            for (i, k) in (0..TILE).flat_map(|i| (0..width).map(move |k| (i, k))) {
                let exact: i64 = terms.iter().map(|term| term.factors[i] as i64 * source[term.line][k] as i64).sum();
                assert_eq!([out[i][k] as i64, from_strips[i][k] as i64], [exact; 2]);
            }
        }
    });
}

#[test]
fn an_inverse_is_exact_in_half_words_and_beyond() {
    for_seeds(20, |rng| {
        let (n, most) = (rng.usize(2..20), 2_f64.powi([12, 44][rng.usize(0..2)]));
        let [mut u, mut expected] = [(); 2].map(|_| Matrix::<f64>::identity(n));
        while [&u, &expected].iter().all(|matrix| peak(Isa::best(), matrix, n) < most) {
            let (i, q) = (rng.usize(0..n), f64::from(rng.i32(-3..=3)));
            let j = (i + rng.usize(1..n)) % n;
            for k in 0..n {
                u[i][k] += q * u[j][k];
                expected[k][j] -= q * expected[k][i];
            }
        }
        for isa in instruction_sets() {
            assert_eq!(inverse(isa, &u, n).flat(), expected.flat());
        }
    });
}

#[test]
#[cfg(target_arch = "aarch64")]
fn neon_is_chosen_on_aarch64() {
    assert!(matches!(Isa::best(), Isa::Neon(_)));
}
