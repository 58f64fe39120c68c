//! The search for a closed form of a real number: every ansatz of every family, in rounds of rising cost.

use std::collections::{HashMap, HashSet};

use rug::Integer;

use super::ansatz::{Ansatz, Groups, Term, read};
use super::choice::Choice;
use super::families::FAMILIES;
use super::solve::formulas;
use super::trial::{Relation, Trial};
use super::view::View;
use crate::chance::{LOG10_COMPETING, log10_rank};
use crate::constants::Evaluator;
use crate::error::Result;
use crate::expression::{Expr, Function};
use crate::numeric::Interval;
use crate::search::small::{MAX_BITS, MAX_BITS_A_VALUE, MAX_VALUES};
use crate::verdict::{Form, Question};

/// Groups of k blocks come k − 1 rounds after their family begins.
const ROUNDS: usize = 5;
/// A group of several blocks is left out unless the value has this many bits for each term, as smaller ones cover it.
const LEAST_BITS_A_TERM: f64 = 12.0;
/// Where the groups are so many, each takes only so many bits, which is enough for coefficients of about 10⁵.
const MANY_GROUPS: usize = 300;
const FEW_BITS_A_TERM: usize = 22;
/// Small searches between two looks at the clock.
const SEARCHES_A_POLL: usize = 64;

/// The value in one view: x over the view's constant, roughly, and y.
type Seen = (f64, Interval);

pub(super) struct FormSearch<'a, 'b> {
    question: &'b Question<'b>,
    evaluator: &'b mut Evaluator<'a>,
    own: &'b [Expr],
    choice: Choice<'b>,
    /// At each precision.
    views: HashMap<(View, u32), Option<Seen>>,
    searches: usize,
}

impl<'a, 'b> FormSearch<'a, 'b> {
    pub fn new(choice: Choice<'b>, evaluator: &'b mut Evaluator<'a>) -> Self {
        let Choice { question, own, .. } = choice;
        Self { question, evaluator, own, choice, views: HashMap::new(), searches: 0 }
    }

    /// The best form that is worth showing, and the number of searches. An error is a stop.
    pub fn run(mut self) -> Result<(Option<Form>, usize)> {
        let mut built: Vec<Option<Vec<Ansatz>>> = vec![None; FAMILIES.len()];
        for round in 0..ROUNDS {
            for (rank, (family, first)) in FAMILIES.into_iter().enumerate().filter(|(_, (_, first))| *first <= round) {
                let family = built[rank].get_or_insert_with(|| family(self.own));
                for (place, ansatz) in family.iter().enumerate() {
                    let log10_rivals =
                        LOG10_COMPETING + log10_rank(rank, FAMILIES.len()) + log10_rank(place, family.len());
                    for groups in ansatz.groups.iter().filter(|groups| first + groups.blocks - 1 == round) {
                        self.search(ansatz, groups, log10_rivals)?;
                    }
                }
            }
            if self.choice.is_settled(round) {
                break;
            }
        }
        Ok((self.choice.into_best(), self.searches))
    }

    fn search(&mut self, ansatz: &Ansatz, groups: &Groups, log10_rivals: f64) -> Result<()> {
        let all = groups.ranks(ansatz.terms.len() - ansatz.fixed);
        let Some(n) = all.first().map(|ranks| ansatz.fixed + ranks.len()) else { return Ok(()) };
        let given = self.choice.bits;
        let bits_a_term = if all.len() > MANY_GROUPS && n > 3 { FEW_BITS_A_TERM } else { MAX_BITS_A_VALUE };
        let most_bits = MAX_BITS.min(n * bits_a_term);
        let needs_engine = given.min(groups.bits) > most_bits as f64 || n > MAX_VALUES;
        if groups.views == 0 || (groups.blocks.min(groups.block) > 1 && given < n as f64 * LEAST_BITS_A_TERM) {
            return Ok(());
        }
        let bits = given.min(groups.bits.max(MAX_BITS as f64)) as u32;
        let terms = ansatz.terms.iter().take(ansatz.fixed.saturating_add(groups.among));
        let constants = terms.map(|term| self.constant(term, ansatz.is_product, bits)).collect::<Result<Vec<_>>>()?;
        for (rank, &view) in ansatz.views.iter().enumerate().take(groups.views) {
            let Some(seen) = self.seen(view, bits)? else { continue };
            let log10_rivals = log10_rivals + log10_rank(rank, ansatz.views.len());
            let trial = Trial::new(ansatz, &constants, &seen.1, log10_rivals, self.choice.slack);
            let mut found: HashSet<Relation> = HashSet::new();
            for places in all.iter().map(|ranks| trial.places(ranks)).filter(|places| places.len() > 1) {
                if needs_engine || self.searches.is_multiple_of(SEARCHES_A_POLL) {
                    self.evaluator.poll()?;
                }
                self.searches += 1;
                let relations = match needs_engine {
                    true => trial.search_in_engine(&places, bits, self.question.means.isa),
                    false => trial.search(&places, most_bits, Form::log10_suggestive(self.question)),
                };
                for relation in relations.into_iter().filter(|relation| found.insert(relation.clone())) {
                    let (log10_rivals, log10_odds) = (trial.log10_rivals(&relation), trial.log10_odds(&relation));
                    if self.choice.could_use(log10_rivals, log10_odds) {
                        self.propose(ansatz, &relation, (view, &seen), [log10_rivals, log10_odds])?;
                    }
                }
            }
        }
        Ok(())
    }

    /// `None` if it is complex, or may be zero.
    fn constant(&mut self, term: &Term, is_product: bool, bits: u32) -> Result<Option<Interval>> {
        let value = match is_product {
            true => self.evaluator.real(&term.constant.clone().call(Function::Log), f64::from(bits))?,
            false => self.evaluator.real(&term.constant, f64::from(bits))?,
        };
        Ok(value.filter(|value| value.sign().is_some()))
    }

    /// `None` if x has no such view.
    fn seen(&mut self, view: View, bits: u32) -> Result<Option<Seen>> {
        if let Some(seen) = self.views.get(&(view, bits)) {
            return Ok(seen.clone());
        }
        let x = &Interval::around(bits + 64, 1) * self.choice.x;
        let scaled = self.evaluator.real(&read(view.1), f64::from(bits))?.and_then(|constant| x.over(&constant));
        let seen = scaled.and_then(|scaled| Some((scaled.low.to_f64(), view.0.inner(&scaled)?)));
        self.views.insert((view, bits), seen.clone());
        Ok(seen)
    }

    /// Puts the formulas of a relation before the choice.
    fn propose(
        &mut self,
        ansatz: &Ansatz,
        relation: &Relation,
        ((outer, factor), (scaled, y)): (View, &Seen),
        [log10_rivals, log10_odds]: [f64; 2],
    ) -> Result<()> {
        let m: Vec<Integer> = relation.iter().map(|(_, x)| x.clone()).collect();
        let is_in_bounds = self.question.is_in_bounds(&m);
        let terms: Vec<(&Term, &Integer)> = relation.iter().map(|(place, x)| (&ansatz.terms[*place], x)).collect();
        for y in formulas(&terms, ansatz.is_product, y.high < 0) {
            let formula = Expr::Product(vec![read(factor), outer.around(y, *scaled)]);
            self.choice.consider(
                Form { formula, log10_rivals, log10_odds, fits: false, is_in_bounds, series: None },
                self.evaluator,
            )?;
        }
        Ok(())
    }
}
