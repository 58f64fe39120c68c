//! Interval arithmetic in MPFR. Every operation rounds outwards, so its result holds every possible true result.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use rug::float::Round;
use rug::ops::AssignRound;
use rug::{Float, Integer};

use super::ball::{Ball, Radius};
use super::exact::Exact;
use super::rounding::up;

/// A closed interval. An operation has the precision of its left operand.
#[derive(Clone, Debug)]
pub(crate) struct Interval {
    pub low: Float,
    pub high: Float,
}

/// `value`, rounded once.
fn rounded<T>(precision: u32, value: T, round: Round) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    Float::with_val_round(precision, value, round).0
}

impl Interval {
    /// The two floats around a value that MPFR rounds correctly.
    pub fn around<T>(precision: u32, value: T) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let (low, direction) = Float::with_val_round(precision, value, Round::Down);
        let mut high = low.clone();
        if direction != Ordering::Equal {
            high.next_up();
        }
        Self { low, high }
    }

    pub fn of_exact(precision: u32, x: &Exact) -> Self {
        let (numerator, denominator) = x.fraction();
        Self::around(precision, &Float::with_val(numerator.significant_bits().max(1), &numerator) / &denominator)
    }

    pub fn of_ball(precision: u32, ball: &Ball) -> Self {
        Self::of_exact(precision, &ball.mid).widened(&Self::of_exact(64, &ball.radius).high)
    }

    /// A ball that holds it. The ends must be finite.
    pub fn to_ball(&self) -> Ball {
        let mid = self.mid();
        let radius = up(&self.high - &mid).max(&up(&mid - &self.low));
        Ball { mid: Exact::of_float(&mid), radius: Radius::size_of(Exact::of_float(&radius)) }
    }

    pub fn precision(&self) -> u32 {
        self.low.prec()
    }

    pub fn mid(&self) -> Float {
        Float::with_val(self.precision(), &self.low + &self.high) >> 1_u32
    }

    pub fn log2_radius(&self) -> f64 {
        super::log2(&up(&self.high - &self.low)) - 1.0
    }

    pub fn is_finite(&self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn is_zero(&self) -> bool {
        self.low.is_zero() && self.high.is_zero()
    }

    /// Whether it lies above or below zero; `None` if it holds zero.
    pub fn sign(&self) -> Option<Ordering> {
        (self.low > 0).then_some(Ordering::Greater).or((self.high < 0).then_some(Ordering::Less))
    }

    /// An upper bound on its absolute value.
    pub fn most(&self) -> Float {
        up(&*self.low.as_abs()).max(&up(&*self.high.as_abs()))
    }

    /// A lower bound on its absolute value.
    pub fn least(&self) -> Float {
        super::rounding::down(&self.low).max(&-up(&self.high)).max(&up(0))
    }

    pub fn widened(&self, by: &Float) -> Self {
        self + &Self { low: -by.clone(), high: by.clone() }
    }

    /// Whether every number in it lies in `ball`.
    pub fn lies_in(&self, ball: &Ball) -> bool {
        let distance = self - &Self::of_exact(self.precision(), &ball.mid);
        distance.is_finite() && distance.most() <= Self::of_exact(64, &ball.radius).low
    }

    pub fn square(&self) -> Self {
        let mut square = self * self;
        square.low.max_mut(&up(0));
        square
    }

    /// `divisor` must be positive.
    pub fn over_integer(&self, divisor: &Integer) -> Self {
        let end = |x: &Float, round| rounded(self.precision(), x / divisor, round);
        Self { low: end(&self.low, Round::Down), high: end(&self.high, Round::Up) }
    }

    /// `None` if the divisor holds zero.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        divisor.sign()?;
        let end = |x: &Float, round| rounded(self.precision(), x.recip_ref(), round);
        Some(self * &Self { low: end(&divisor.high, Round::Down), high: end(&divisor.low, Round::Up) })
    }
}

impl Add for &Interval {
    type Output = Interval;
    fn add(self, other: Self) -> Interval {
        let end = |a: &Float, b: &Float, round| rounded(self.precision(), a + b, round);
        Interval { low: end(&self.low, &other.low, Round::Down), high: end(&self.high, &other.high, Round::Up) }
    }
}

impl Sub for &Interval {
    type Output = Interval;
    fn sub(self, other: Self) -> Interval {
        let end = |a: &Float, b: &Float, round| rounded(self.precision(), a - b, round);
        Interval { low: end(&self.low, &other.high, Round::Down), high: end(&self.high, &other.low, Round::Up) }
    }
}

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Mul for &Interval {
    type Output = Interval;
    fn mul(self, other: Self) -> Interval {
        // An end of `self` gives its least and its greatest product with the end of `other` that its sign picks.
        let end = |a: &Float, round: Round| {
            let b = if (*a < 0) == (round == Round::Down) { &other.high } else { &other.low };
            rounded(self.precision(), a * b, round)
        };
        let (low, high) = match other.sign() {
            Some(Ordering::Greater) => (end(&self.low, Round::Down), end(&self.high, Round::Up)),
            Some(_) => (end(&self.high, Round::Down), end(&self.low, Round::Up)),
            None => (
                end(&self.low, Round::Down).min(&end(&self.high, Round::Down)),
                end(&self.low, Round::Up).max(&end(&self.high, Round::Up)),
            ),
        };
        Interval { low, high }
    }
}
