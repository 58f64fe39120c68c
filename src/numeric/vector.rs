//! The normal forms of relations, over the integers and the Gaussian integers.

use rug::Integer;
use rug::ops::NegAssign;

use super::span::Span;

/// Primitive, with the first non-zero entry positive; for a Gaussian vector, with that entry in the first quadrant.
pub(crate) fn normalised(mut m: Vec<Integer>, gaussian: bool) -> Vec<Integer> {
    if gaussian {
        let entries = Gaussian::split(&m);
        let divisor = entries.iter().cloned().fold(Gaussian::default(), Gaussian::gcd);
        let mut entries: Vec<Gaussian> = entries.iter().map(|z| z.nearest_quotient(&divisor)).collect();
        while entries.iter().find(|z| !z.is_zero()).is_some_and(|z| z.0 <= 0 || z.1 < 0) {
            entries.iter_mut().for_each(|z| *z = z.times(&Gaussian(0.into(), 1.into())));
        }
        return Gaussian::join(entries);
    }
    let mut content = Integer::new();
    for x in &m {
        if content != 1 {
            content.gcd_mut(x);
        }
    }
    if m.iter().find(|x| !x.is_zero()).is_some_and(Integer::is_negative) {
        content.neg_assign();
    }
    if content != 1 && content != 0 {
        m.iter_mut().for_each(|x| x.div_exact_mut(&content));
    }
    m
}

/// A basis over the Gaussian integers of what the reduced rows `vectors` span over them.
pub(crate) fn gaussian_basis(vectors: Vec<Vec<Integer>>) -> Vec<Vec<Integer>> {
    let expected = vectors.len().div_ceil(2);
    let mut basis: Vec<Vec<Integer>> = Vec::new();
    for m in vectors {
        if !Span::new(&basis, true).contains(&m) {
            basis.push(m);
        }
    }
    if basis.len() <= expected {
        return basis;
    }
    // Rarely, the rows picked one by one span too little at first and so end up dependent.
    let mut rows: Vec<Vec<Gaussian>> = basis.iter().map(|m| Gaussian::split(m)).collect();
    let mut done = Vec::new();
    for at in 0..rows[0].len() {
        while let Some(least) = (0..rows.len()).filter(|&i| !rows[i][at].is_zero()).min_by_key(|&i| rows[i][at].norm())
        {
            let pivot = rows.swap_remove(least);
            for row in &mut rows {
                let q = row[at].nearest_quotient(&pivot[at]);
                subtract(row, &q, &pivot);
            }
            if rows.iter().all(|row| row[at].is_zero()) { done.push(pivot) } else { rows.push(pivot) }
        }
    }
    shorten(&mut done);
    done.into_iter().map(Gaussian::join).collect()
}

/// Reduces each row against every other for as long as one gets shorter.
fn shorten(rows: &mut [Vec<Gaussian>]) {
    let inner = |a: &[Gaussian], b: &[Gaussian]| {
        let terms = a.iter().zip(b).map(|(a, b)| a.times(&b.conjugate()));
        terms.fold(Gaussian::default(), |sum, z| Gaussian(sum.0 + z.0, sum.1 + z.1))
    };
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (i, j) in (0..rows.len() * rows.len())
            .map(|k| (k / rows.len(), k % rows.len()))
            .filter(|(i, j)| i != j)
            .collect::<Vec<_>>()
        {
            let mut row = rows[i].clone();
            subtract(&mut row, &inner(&rows[i], &rows[j]).nearest_quotient(&inner(&rows[j], &rows[j])), &rows[j]);
            if inner(&row, &row).0 < inner(&rows[i], &rows[i]).0 {
                (rows[i], changed) = (row, true);
            }
        }
    }
}

fn subtract(row: &mut [Gaussian], factor: &Gaussian, other: &[Gaussian]) {
    row.iter_mut().zip(other).for_each(|(z, other)| z.subtract(&factor.times(other)));
}

#[derive(Clone, Default)]
struct Gaussian(Integer, Integer);

impl Gaussian {
    fn split(m: &[Integer]) -> Vec<Self> {
        let (re, im) = m.split_at(m.len() / 2);
        re.iter().zip(im).map(|(re, im)| Self(re.clone(), im.clone())).collect()
    }

    fn join(entries: Vec<Self>) -> Vec<Integer> {
        let (re, im): (Vec<Integer>, Vec<Integer>) = entries.into_iter().map(|z| (z.0, z.1)).unzip();
        [re, im].concat()
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero() && self.1.is_zero()
    }

    fn conjugate(&self) -> Self {
        Self(self.0.clone(), -self.1.clone())
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.clone() * &other.0 - &self.1 * &other.1, self.0.clone() * &other.1 + &self.1 * &other.0)
    }

    fn subtract(&mut self, other: &Self) {
        self.0 -= &other.0;
        self.1 -= &other.1;
    }

    fn norm(&self) -> Integer {
        self.times(&self.conjugate()).0
    }

    fn nearest_quotient(&self, divisor: &Self) -> Self {
        let Self(re, im) = self.times(&divisor.conjugate());
        Self(re.div_rem_round(divisor.norm()).0, im.div_rem_round(divisor.norm()).0)
    }

    fn gcd(mut self, mut other: Self) -> Self {
        while !other.is_zero() {
            self.subtract(&self.nearest_quotient(&other).times(&other));
            std::mem::swap(&mut self, &mut other);
        }
        self
    }
}
