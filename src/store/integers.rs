//! Integers in the JSON of checkpoints and saved results. Each reader gives `None` for anything malformed.

use rug::Integer;
use serde_json::Value as Json;

/// `count` integers of a size up to `most`.
pub(crate) fn integers(list: &Json, count: usize, most: i64) -> Option<Vec<i64>> {
    let list = list.as_array().filter(|list| list.len() == count)?;
    list.iter().map(|x| x.as_i64().filter(|x| (-most..=most).contains(x))).collect()
}

/// An integer written as a string of digits.
pub(crate) fn integer(text: &Json, radix: u32) -> Option<Integer> {
    let is_plain = |text: &&str| text.strip_prefix('-').unwrap_or(text).chars().all(|c| c.is_digit(radix));
    Integer::from_str_radix(text.as_str().filter(is_plain)?, radix as i32).ok()
}

/// Rows of `width` integers.
pub(crate) fn matrix(rows: &Json, width: usize, radix: u32) -> Option<Vec<Vec<Integer>>> {
    let row = |row: &Json| row.as_array().filter(|row| row.len() == width)?.iter().map(|x| integer(x, radix)).collect();
    rows.as_array()?.iter().map(row).collect()
}
