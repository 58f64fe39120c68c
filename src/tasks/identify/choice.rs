//! The choice among the forms that are found: the value that chance explains least, in its shortest formula.

use std::f64::consts::{LOG2_10, LOG10_2};

use super::tidy::{length, tidy};
use crate::chance::{Series, log2_credited_miss};
use crate::constants::Evaluator;
use crate::error::Result;
use crate::expression::Expr;
use crate::numeric::{Interval, log2};
use crate::verdict::{Form, Question};

/// Two formulas have one value if they agree to this many bits beyond twice those that it takes to write one down.
const AGREEMENT_BITS: f64 = 192.0;
/// A form that has this many digits more than the one returned is not tried for a shorter formula.
const MAX_EXCESS: f64 = 7.0;
/// No shorter formula is sought for one of this length, which `3*pi/7 - 4/7` has.
const SHORT: f64 = 14.0;
/// And after the first round, none for one of this length.
const MODERATE: f64 = 17.0;
/// No search tells forms apart that agree to more bits.
const MOST_BITS: f64 = 20_000.0;
/// A form that misses with this chance (log₁₀) shows that the value has a small parameter.
const TELLING: f64 = -4.0;

pub(super) struct Choice<'c> {
    pub x: &'c Interval,
    /// The bits that x calls for, and its [`crate::input::Value::log2_slack`].
    pub bits: f64,
    pub slack: f64,
    /// The caller's constants.
    pub own: &'c [Expr],
    pub question: &'c Question<'c>,
    /// With its value, fine enough to tell whether it fits; unless it was known before the search.
    pub best: Option<(Form, Option<Interval>)>,
    /// For each form that came close and failed, log₁₀ of its rivals, and the digits that it held to.
    pub misses: Vec<(f64, f64)>,
}

impl Choice<'_> {
    pub fn into_best(self) -> Option<Form> {
        let (best, _) = self.best?;
        let simpler = self.misses.into_iter().filter(|(rivals, _)| best.fits && *rivals < best.log10_rivals);
        let digits = (log2(&self.x.most()) - self.x.log2_radius() + self.slack) * LOG10_2;
        let series = simpler.map(|(_, held)| held).reduce(f64::min).map(|held| Series { digits_a_term: held, digits });
        Some(Form { series, ..best })
    }

    fn returned(&self) -> Option<&Form> {
        self.best.as_ref().map(|(form, _)| form).filter(|form| form.is_returned(self.question))
    }

    /// Whether the search may end after this round.
    pub fn is_settled(&self, round: usize) -> bool {
        self.returned()
            .is_some_and(|form| length(&form.formula, self.own) <= *[SHORT, MODERATE].get(round).unwrap_or(&f64::MAX))
    }

    pub fn could_use(&self, log10_rivals: f64, log10_odds: f64) -> bool {
        log10_rivals + log10_odds < Form::log10_suggestive(self.question)
            && self.returned().is_none_or(|form| log10_rivals < form.log10_rivals + MAX_EXCESS)
    }

    /// Holds the formula itself, as a ball, against x. The odds of `form` are so far those of its relation.
    pub fn consider(&mut self, mut form: Form, evaluator: &mut Evaluator) -> Result<()> {
        form.formula = tidy(form.formula, self.own);
        let mut bits = AGREEMENT_BITS + 2.0 * form.log10_rivals.max(0.0) * LOG2_10;
        let Some(mut value) = evaluator.real(&form.formula, bits)? else { return Ok(()) };
        // A formula in the caller's values is no finer than they are, and would agree with too much.
        let is_fine = |form: &Form| form.formula.inputs().is_empty();
        let known = self.best.as_ref().filter(|(best, _)| is_fine(best) && is_fine(&form)).and_then(|x| x.1.as_ref());
        let known = known.filter(|&known| (known - &value).sign().is_none()).cloned();
        while known.is_none() && bits < self.bits.min(MOST_BITS) && (self.x - &value).sign().is_none() {
            bits = self.bits.min(2.0 * bits);
            let Some(finer) = evaluator.real(&form.formula, bits)? else { break };
            value = finer;
        }
        let distance = self.x - known.as_ref().unwrap_or(&value);
        let miss = log2_credited_miss(log2(&distance.mid().abs()), distance.log2_radius(), self.slack, 1);
        form.log10_odds = form.log10_odds.max((miss - log2(&self.x.most())) * LOG10_2);
        form.fits = distance.sign().is_none();
        if !form.fits && form.log10_chance() < TELLING {
            self.misses.push((form.log10_rivals, (log2(&self.x.most()) - miss) * LOG10_2));
        }
        match &mut self.best {
            _ if !form.is_shown(self.question) => {}
            Some((best, _)) if known.is_some() && best.is_in_bounds == form.is_in_bounds => {
                if form.log10_chance() < best.log10_chance() {
                    (best.log10_rivals, best.log10_odds) = (form.log10_rivals, form.log10_odds);
                }
                if length(&form.formula, self.own) < length(&best.formula, self.own) {
                    best.formula = form.formula;
                }
            }
            Some((best, _)) if !form.is_better_than(best, self.question) => {}
            _ => self.best = Some((form, known.or(Some(value)))),
        }
        Ok(())
    }
}
