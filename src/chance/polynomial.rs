//! The chance of a polynomial: that the value lies so near a root of any that is as short.
//!
//! Only an irreducible factor has odds of its own; a multiple of a near miss cancels well and means no more.

use std::f64::consts::LOG10_2;

use rug::Integer;

use super::model::{ChanceModel, Significance};
use crate::input::Value;
use crate::kernel::Isa;
use crate::numeric::size::Size;
use crate::numeric::{Ball, Exact, Interval};
use crate::problem::Problem;
use crate::proof::has_root;
use crate::search::fast::short_vectors;

/// A circle counts from this chance on (log₁₀). It only ever makes a verdict more careful, so the test is mild.
const CIRCLE_CHANCE: f64 = -2.0;

/// A circle or a vertical line with a rational equation in 1, Re z and |z|², on which the value lies.
///
/// The polynomials whose roots are symmetric in it, half of all dimensions, meet one real equation for free there.
#[derive(Clone, Copy)]
pub(crate) struct Circle(Significance);

impl Circle {
    pub fn through(value: &Value, isa: Isa) -> Option<Self> {
        let (mid, radius) = value.log2_sizes();
        let bits = (value.is_complex() && radius.is_finite()).then(|| (mid - radius) as u32 + 32)?;
        let (x, y) = (Interval::of_ball(bits, &value.re), Interval::of_ball(bits, value.im.as_ref()?));
        let balls = [Ball::exact(Exact::decimal(1, 0)), value.re.clone(), (&x.square() + &y.square()).to_ball()];
        let problem = Problem::new(balls.map(Value::real).into(), 1, false, u64::MAX).ok()?;
        let (first, last) = problem.weight_range();
        let model = ChanceModel::new(&problem, &last);
        let vectors = short_vectors(isa, &problem.mids(), &first, &last, |_| true);
        let equations =
            vectors.iter().map(|m| model.significance(&problem, m)).map(|of| match of.exact && of.may_fit {
                true => Significance { log10_odds: f64::NEG_INFINITY, log10_chance: f64::NEG_INFINITY, ..of },
                false => of,
            });
        equations
            .filter(|of| of.log10_chance < CIRCLE_CHANCE)
            .min_by(|a, b| a.log10_chance.total_cmp(&b.log10_chance))
            .map(Self)
    }
}

impl ChanceModel {
    /// The significance of the roots of `factor`, which is also a factor of each of `multiples`. One of those may be the
    /// shorter, as xⁿ − 1 often is.
    pub fn of_factor<'m>(
        &self,
        problem: &Problem,
        factor: &'m [Integer],
        multiples: impl Iterator<Item = &'m [Integer]>,
        circle: Option<Circle>,
    ) -> Significance {
        let alone = self.significance(problem, factor);
        let chance = |p: &[Integer]| {
            let (terms, log2_norm) = (self.span(p).len(), Size::log2_norm(p.iter().map(Size::of)));
            let on_circle = circle.map_or(f64::NEG_INFINITY, |Circle(circle)| {
                // The other equation is free only as far as the value is on the circle.
                let odds = alone.log10_odds_in_one.min(alone.log10_odds - circle.log10_odds);
                odds + self.log10_rivals(terms.div_ceil(2), log2_norm) - circle.log2_norm.min(log2_norm) * LOG10_2
            });
            on_circle.max(alone.log10_odds + self.log10_rivals(terms, log2_norm))
        };
        Significance {
            may_fit: alone.may_fit && has_root(factor, &problem.subject().given[0]),
            log10_chance: multiples.map(chance).fold(chance(factor), f64::min),
            ..alone
        }
    }
}
