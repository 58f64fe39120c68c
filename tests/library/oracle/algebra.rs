//! Exact numbers made of a few independent constants, and the integer relations among them.

use std::collections::{BTreeMap, BTreeSet};

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use crate::fields::Exact;
use crate::support::dot;

const BITS: u32 = 2400;
/// The constants as formulas print them. The first two are algebraic.
pub const SYMBOLS: [&str; 6] = ["I", "sqrt(2)", "pi", "log(2)", "zeta(3)", "catalan"];
/// The other ways in which formulas print them.
const SYNONYMS: [(&str, &str); 6] = [
    ("sqrt(-1)", "I"),
    ("rootof(x^3 + x^2 - 2*x - 2, 3)", "sqrt(2)"),
    ("atan(1)", "(pi/4)"),
    ("log(8)", "(3*log(2))"),
    ("zeta(2, 1)", "zeta(3)"),
    ("clausen(2, pi/2)", "catalan"),
];
const SQUARES: [i32; 2] = [-1, 2];

/// A polynomial in the constants: for the exponents of each term, its coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number(pub BTreeMap<[u32; 6], Rational>);

impl Number {
    pub fn rational(q: impl Into<Rational>) -> Self {
        Self::default().plus(&Self([([0; 6], q.into())].into()))
    }

    pub fn symbol(k: usize) -> Self {
        Self([(std::array::from_fn(|place| u32::from(place == k)), 1.into())].into())
    }

    pub fn plus(mut self, other: &Self) -> Self {
        other.0.iter().for_each(|(term, q)| *self.0.entry(*term).or_default() += q);
        self.0.retain(|_, q| *q != 0);
        self
    }

    pub fn times(&self, other: &Self) -> Self {
        let product = |(a, p): (&[u32; 6], &Rational), (b, q): (&[u32; 6], &Rational)| {
            let mut term: [u32; 6] = std::array::from_fn(|k| a[k] + b[k]);
            let mut coefficient = p.clone() * q;
            for (exponent, square) in term.iter_mut().zip(SQUARES).filter(|(exponent, _)| **exponent == 2) {
                *exponent = 0;
                coefficient *= square;
            }
            Self([(term, coefficient)].into())
        };
        let terms = self.0.iter().flat_map(|a| other.0.iter().map(move |b| product(a, b)));
        terms.fold(Self::default(), |sum, term| sum.plus(&term))
    }

    pub fn scaled(&self, q: impl Into<Rational>) -> Self {
        self.times(&Self::rational(q))
    }

    pub fn power(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::rational(1), |power, _| power.times(self))
    }

    pub fn as_rational(&self) -> Option<Rational> {
        self.0.keys().all(|term| *term == [0; 6]).then(|| self.0.values().sum())
    }

    /// Its real and its imaginary part.
    pub fn parts(&self) -> [Float; 2] {
        thread_local!(static VALUES: [Float; 5] = [
            Float::with_val(BITS, 2).sqrt(),
            Float::with_val(BITS, Constant::Pi),
            Float::with_val(BITS, Constant::Log2),
            Float::with_val(BITS, Float::zeta_u(3)),
            Float::with_val(BITS, Constant::Catalan),
        ]);
        let mut parts = [Float::new(BITS), Float::new(BITS)];
        for (term, q) in &self.0 {
            let value = |all: &[Float; 5]| {
                all.iter().zip(&term[1..]).fold(Float::with_val(BITS, q), |product, (x, &k)| product * x.clone().pow(k))
            };
            parts[term[0] as usize] += VALUES.with(value);
        }
        parts
    }

    pub fn modulus(&self) -> Float {
        let [re, im] = self.parts();
        re.hypot(&im)
    }

    /// Reads a formula in the plain syntax. `named` gives the value of a name.
    pub fn read(text: &str, named: &dyn Fn(&str) -> Number) -> Self {
        let text = SYNONYMS.iter().fold(text.to_owned(), |text, (synonym, meaning)| text.replace(synonym, meaning));
        let mut reader = Reader { rest: &text, named };
        let number = reader.sum();
        assert_eq!(reader.rest.trim(), "", "{text}");
        number
    }
}

impl Exact for Number {
    fn times_plus(&self, x: &Self, q: Rational) -> Self {
        self.times(x).plus(&Self::rational(q))
    }

    fn plus_times(&self, q: Rational, x: &Self) -> Self {
        self.clone().plus(&x.scaled(q))
    }

    fn degree(&self) -> Option<usize> {
        (1..=4).find(|&degree| !true_relations(&[(0..=degree).map(|k| self.power(k)).collect()]).is_empty())
    }
}

struct Reader<'a> {
    rest: &'a str,
    named: &'a dyn Fn(&str) -> Number,
}

impl Reader<'_> {
    fn eat(&mut self, word: &str) -> bool {
        self.rest.trim_start().strip_prefix(word).map(|rest| self.rest = rest).is_some()
    }

    fn sum(&mut self) -> Number {
        let mut sum = Number::default();
        loop {
            let sign = if self.eat("-") { -1 } else { 1 };
            sum = sum.plus(&self.product().scaled(sign));
            if !self.eat("+") && !self.rest.trim_start().starts_with('-') {
                return sum;
            }
        }
    }

    fn product(&mut self) -> Number {
        let mut product = self.power();
        loop {
            if self.eat("*") {
                product = product.times(&self.power());
            } else if self.eat("/") {
                // It is a rational, or one times √2.
                let divisor = self.power();
                product = product.times(&divisor).scaled(divisor.power(2).as_rational().unwrap().recip());
            } else {
                return product;
            }
        }
    }

    fn power(&mut self) -> Number {
        let base = self.atom();
        if !self.eat("^") {
            return base;
        }
        let exponent = self.atom().as_rational().unwrap();
        match exponent.is_integer() {
            true => base.power(exponent.numer().to_usize().unwrap()),
            false if base == Number::rational(2) => Number::symbol(1).power((exponent * 2_u32).to_f64() as usize),
            false if base == Number::rational(-1) => Number::symbol(0).power((exponent * 2_u32).to_f64() as usize),
            false => panic!("a root of {base:?}"),
        }
    }

    fn atom(&mut self) -> Number {
        self.rest = self.rest.trim_start();
        if self.eat("(") {
            let inner = self.sum();
            assert!(self.eat(")"));
            return inner;
        }
        if let Some(k) = SYMBOLS.iter().position(|symbol| self.eat(symbol)) {
            return Number::symbol(k);
        }
        let word;
        if self.eat("\"") {
            (word, self.rest) = self.rest.split_once('"').unwrap();
            return (self.named)(word);
        }
        let end = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.rest.len());
        let end = if self.rest[end..].starts_with('[') { self.rest.find(']').unwrap() + 1 } else { end };
        (word, self.rest) = self.rest.split_at(end);
        word.parse::<Integer>().map_or_else(|_| (self.named)(word), Number::rational)
    }
}

pub fn combination(m: &[Integer], terms: &[Number]) -> Number {
    m.iter().zip(terms).fold(Number::default(), |sum, (m, term)| sum.plus(&term.scaled(m)))
}

/// Clears the columns before `width` by Euclid's algorithm. Returns the rows that then start in them, and the others.
fn eliminate(mut rows: Vec<Vec<Integer>>, width: usize) -> (Vec<Vec<Integer>>, Vec<Vec<Integer>>) {
    let mut pivots = Vec::new();
    for at in 0..width {
        while let Some(least) = (0..rows.len()).filter(|&i| rows[i][at] != 0).min_by_key(|&i| rows[i][at].clone().abs())
        {
            let pivot = rows.swap_remove(least);
            for row in &mut rows {
                let factor = row[at].clone() / &pivot[at];
                subtract(row, factor, &pivot);
            }
            if rows.iter().all(|row| row[at] == 0) { pivots.push(pivot) } else { rows.push(pivot) }
        }
    }
    (pivots, rows)
}

fn subtract(row: &mut [Integer], factor: Integer, other: &[Integer]) {
    row.iter_mut().zip(other).for_each(|(x, y)| *x -= &factor * y);
}

pub fn generates(vectors: &[Vec<Integer>], m: &[Integer]) -> bool {
    let mut rest = m.to_vec();
    for pivot in eliminate(vectors.to_vec(), m.len()).0 {
        let at = pivot.iter().position(|x| *x != 0).unwrap();
        let factor = rest[at].clone() / &pivot[at];
        subtract(&mut rest, factor, &pivot);
    }
    rest.iter().all(Integer::is_zero)
}

/// Short relations common to the `vectors`, which generate them all: a basis, and its sums and differences.
pub fn true_relations(vectors: &[Vec<Number>]) -> Vec<Vec<Integer>> {
    let n = vectors[0].len();
    let mut rows = vec![Vec::new(); n];
    for vector in vectors {
        for term in vector.iter().flat_map(|number| number.0.keys()).collect::<BTreeSet<_>>() {
            let column: Vec<Rational> = vector.iter().map(|x| x.0.get(term).cloned().unwrap_or_default()).collect();
            let scale = column.iter().fold(Integer::from(1), |scale, q| scale.lcm(q.denom()));
            rows.iter_mut().zip(column).for_each(|(row, q)| row.push((q * &scale).into_numer_denom().0));
        }
    }
    let width = rows[0].len();
    rows.iter_mut().enumerate().for_each(|(i, row)| row.extend((0..n).map(|j| Integer::from(i == j))));
    let mut basis: Vec<Vec<Integer>> = eliminate(rows, width).1.into_iter().map(|row| row[width..].to_vec()).collect();
    let pairs: Vec<(usize, usize)> =
        (0..basis.len()).flat_map(|i| (0..i).flat_map(move |j| [(i, j), (j, i)])).collect();
    let mut is_shorter = true;
    while std::mem::take(&mut is_shorter) {
        for &(i, j) in &pairs {
            let (mut row, other) = (basis[i].clone(), &basis[j]);
            subtract(&mut row, dot(&basis[i], other).div_rem_round(dot(other, other)).0, other);
            if dot(&row, &row) < dot(&basis[i], &basis[i]) {
                basis[i] = row;
                is_shorter = true;
            }
        }
    }
    let sum = |&(i, j): &(usize, usize)| {
        let mut row = basis[i].clone();
        subtract(&mut row, if i < j { 1 } else { -1 }.into(), &basis[j]);
        row
    };
    basis.iter().cloned().chain(pairs.iter().map(sum)).collect()
}
