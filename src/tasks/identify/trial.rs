//! An ansatz in one view: the values of its terms, the relations among them, and what chance says of those.

use std::f64::consts::LOG10_2;

use rug::{Float, Integer};

use super::ansatz::{Ansatz, Term};
use super::view::size_of;
use crate::chance::{log2_credited_miss, log10_coefficients, log10_ranks};
use crate::constants::of_real;
use crate::expression::Function;
use crate::kernel::Isa;
use crate::numeric::size::{self, Size};
use crate::numeric::{Interval, log2};
use crate::search::fast::short_vectors;
use crate::search::small::{self, Wide};

/// A coefficient c has about this many times c rivals. Their product leaves out two digits of the true count, which is
/// room for a denominator with small factors.
const RIVALS_A_UNIT: f64 = 4.0;
/// Before the last digit, a row that fits is far smaller than chance, and one that misses has to be.
const ON_THE_WAY: f64 = 1e-3;

/// The places of the terms that a relation involves, and their coefficients, of which the first is positive.
pub(super) type Relation = Vec<(usize, Integer)>;

pub(super) struct Trial<'t> {
    ansatz: &'t Ansatz,
    /// For each term that has a value: that, its midpoint, and log₂ of its radius.
    values: Vec<Option<(Interval, Wide, f64)>>,
    /// log₁₀ of the number of trials that are as simple.
    log10_rivals: f64,
    /// As [`crate::input::Value::log2_slack`].
    slack: f64,
}

impl<'t> Trial<'t> {
    /// `constants` are those of the first terms, or in a product their logarithms.
    pub fn new(
        ansatz: &'t Ansatz,
        constants: &[Option<Interval>],
        y: &Interval,
        log10_rivals: f64,
        slack: f64,
    ) -> Self {
        let value = |(term, constant): (&Term, &Option<Interval>)| {
            let value = match term.power {
                0 => constant.clone()?,
                _ if ansatz.is_product => of_real(Function::Log, &size_of(y)?)?,
                power => (1..power).fold(y * constant.as_ref()?, |all, _| &all * y),
            };
            let (mid, radius) = (Wide::of(&value.mid())?, value.log2_radius());
            Some((value, mid, radius))
        };
        Self { ansatz, values: ansatz.terms.iter().zip(constants).map(value).collect(), log10_rivals, slack }
    }

    /// The places of the fixed terms and of those with these `ranks`, if they have a value.
    pub fn places(&self, ranks: &[usize]) -> Vec<usize> {
        let fixed = self.ansatz.fixed;
        (0..fixed).chain(ranks.iter().map(|rank| rank + fixed)).filter(|&place| self.values[place].is_some()).collect()
    }

    /// The relations at these `places` whose chance, roughly counted, is below 10^`log10_chance`.
    pub fn search(&self, places: &[usize], most_bits: usize, log10_chance: f64) -> Vec<Relation> {
        let entries = places.iter().filter_map(|&place| self.values[place].as_ref());
        let radius = entries.clone().map(|(_, _, radius)| *radius).fold(f64::MIN, f64::max);
        let values: Vec<&Wide> = entries.map(|(_, mid, _)| mid).collect();
        let limit = 10_f64.powf(log10_chance - self.log10_rivals);
        let mut relations = Vec::new();
        small::search(&values, (radius - self.slack) as i32, most_bits, |m, residual, has_all_digits| {
            let rank = |place: usize| (place + 1).saturating_sub(self.ansatz.fixed).max(1) as f64;
            let rivals = places.iter().zip(m).map(|(&place, x)| (RIVALS_A_UNIT * x.abs() * rank(place)).max(1.0));
            if rivals.product::<f64>() * residual < if has_all_digits { limit } else { limit * ON_THE_WAY } {
                relations.extend(self.relation(places, m.iter().map(|&x| Integer::from(x as i64))));
            }
        });
        relations
    }

    /// The same from so many `bits`, for long coefficients or many terms.
    pub fn search_in_engine(&self, places: &[usize], bits: u32, isa: Isa) -> Vec<Relation> {
        let values = places.iter().filter_map(|&place| self.values[place].as_ref()).map(|(value, ..)| value);
        let shift = bits as i32 - values.clone().filter_map(|value| value.high.get_exp()).max().unwrap_or(0);
        let scaled = |end: &Float| Float::with_val(bits, end << shift).to_integer().unwrap_or_default();
        let ends = values.map(|value| (scaled(&value.low), scaled(&value.high)));
        let (mids, radii): (Vec<Integer>, Vec<Integer>) =
            ends.map(|(low, high)| (Integer::from(&low + &high), high - low + 2_u32)).unzip();
        let first = -mids.iter().map(size::bits).max().unwrap_or(0);
        let last = (-Size::log2_norm(radii.iter().map(Size::of)) as i64 - 1).max(first);
        let has_y = |m: &[Integer]| places.iter().zip(m).any(|(&k, x)| self.ansatz.terms[k].power > 0 && !x.is_zero());
        let vectors = short_vectors(isa, &[&mids], &[first], &[last], has_y);
        vectors.into_iter().filter_map(|m| self.relation(places, m.into_iter())).collect()
    }

    /// `None` unless it says something of y.
    fn relation(&self, places: &[usize], m: impl Iterator<Item = Integer>) -> Option<Relation> {
        let mut relation: Relation = places.iter().copied().zip(m).filter(|(_, x)| !x.is_zero()).collect();
        let mut powers = relation.iter().map(|&(place, _)| self.ansatz.terms[place].power);
        let first = powers.next()?;
        powers.find(|&power| power != first)?;
        if relation[0].1.is_negative() {
            relation.iter_mut().for_each(|(_, x)| *x *= -1);
        }
        Some(relation)
    }

    pub fn log10_rivals(&self, relation: &Relation) -> f64 {
        let Ansatz { terms, fixed, .. } = self.ansatz;
        let ranks: Vec<usize> = relation.iter().filter_map(|(place, _)| place.checked_sub(*fixed)).collect();
        let mut coefficients: Vec<&Integer> = relation.iter().map(|(_, x)| x).collect();
        coefficients.resize(fixed + ranks.len(), const { &Integer::ZERO });
        self.log10_rivals + log10_ranks(&ranks, terms.len() - fixed) + log10_coefficients(&coefficients)
    }

    /// log₁₀ of how far y, or in a product its logarithm, would have to move relative to itself
    /// for the relation to hold.
    pub fn log10_odds(&self, relation: &Relation) -> f64 {
        let terms = relation.iter().filter_map(|(place, x)| {
            let (value, ..) = self.values[*place].as_ref()?;
            let term = value * &Interval::around(x.significant_bits(), x);
            let slope = &term * &Interval::around(32, self.ansatz.terms[*place].power);
            Some((term, slope))
        });
        let Some((sum, slope)) = terms.reduce(|a, b| (&a.0 + &b.0, &a.1 + &b.1)) else { return f64::INFINITY };
        let miss = log2_credited_miss(log2(&sum.mid().abs()), sum.log2_radius(), self.slack, 1);
        (miss - log2(&slope.least())) * LOG10_2
    }
}
