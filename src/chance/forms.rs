//! The chance of a closed form, counted over every form that could have been tried.
//!
//! Each choice in a form's making has a share, and the shares of the alternatives sum to about 1. A form's rivals are
//! the coefficients as short as its own, over the product of its shares. So the forms together match a random number no
//! more often than a single search does, however many are tried.

use rug::Integer;

use super::count::log10_count;
use crate::numeric::size::Size;

/// The constant of rank r has the share 1/(r·this), since the harmonic sum over the catalogue is about this.
const HARMONIC_SUM: f64 = 5.5;
/// The shares of the value itself and of each function of it; and of each of the four families.
const FUNCTION_SHARES: [f64; 2] = [1.0 / 2.0, 1.0 / 8.0];
const FAMILY_SHARE: f64 = 1.0 / 4.0;

/// log₁₀ of the number of forms that are as simple as one with these `coefficients`, whose constants have these
/// `ranks`, counted from 0.
pub(crate) fn log10_forms(
    coefficients: &[Integer],
    ranks: impl Iterator<Item = usize>,
    is_under_function: bool,
) -> f64 {
    let terms = coefficients.iter().filter(|x| !x.is_zero()).count().max(2);
    let constants: f64 = ranks.map(|rank| ((rank + 1) as f64 * HARMONIC_SUM).log10()).sum();
    // Each further term halves the share.
    let share = FUNCTION_SHARES[usize::from(is_under_function)] * FAMILY_SHARE * 0.5_f64.powi(terms as i32 - 1);
    log10_count(terms, Size::log2_norm(coefficients.iter().map(Size::of))) + constants - share.log10()
}
