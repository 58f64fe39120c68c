//! The lowest level of the number grammar: a cursor over text, and runs of digits.

use rug::Integer;

use crate::error::{Result, refuse};
use crate::limits::{MAX_DIGITS, MAX_EXPONENT};

/// Stands for every no-break and thin space after normalising.
pub(crate) const TIE: char = '\u{a0}';

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a>(pub &'a str);

impl<'a> Cursor<'a> {
    pub fn peek(self) -> Option<u8> {
        self.0.bytes().next()
    }

    pub fn at_digit(self) -> bool {
        self.peek().is_some_and(|b| b.is_ascii_digit())
    }

    pub fn eat(&mut self, word: &str) -> bool {
        self.0.strip_prefix(word).map(|rest| self.0 = rest).is_some()
    }

    pub fn eat_any(&mut self, words: &[&str]) -> bool {
        !self.0.is_empty() && words.iter().any(|word| self.peek() == word.bytes().next() && self.eat(word))
    }

    /// Skips spaces, and says whether there were any.
    pub fn spaces(&mut self) -> bool {
        let before = self.0.len();
        if self.peek().is_some_and(|byte| !byte.is_ascii_graphic()) {
            self.0 = self.0.trim_start_matches([' ', '\t', '\n', TIE]);
        }
        self.0.len() < before
    }

    /// Eats one of `words` with the spaces around it, or nothing.
    pub fn symbol(&mut self, words: &[&str]) -> bool {
        let found = |c: &mut Self| {
            c.spaces();
            c.eat_any(words).then(|| c.spaces())
        };
        self.attempt(found).is_some()
    }

    /// Runs `part`, and steps back if it fails.
    pub fn attempt<T>(&mut self, part: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut copy = *self;
        part(&mut copy).inspect(|_| *self = copy)
    }

    /// Eats a sign if there is one, and says whether it is a minus.
    pub fn minus(&mut self) -> bool {
        !self.eat("+") && self.eat("-")
    }

    /// The digits of `radix` that come next, perhaps none.
    pub fn digits(&mut self, radix: u32) -> &'a str {
        let length = self.0.bytes().position(|b| !char::from(b).is_digit(radix)).unwrap_or(self.0.len());
        let (digits, rest) = self.0.split_at(length);
        self.0 = rest;
        digits
    }

    /// A signed decimal integer, capped far above every limit.
    pub fn signed(&mut self) -> Option<i64> {
        self.attempt(|c| {
            let sign = if c.minus() { -1 } else { 1 };
            let digits = c.digits(10);
            let size = digits.bytes().fold(0, |size: i64, b| (size * 10 + i64::from(b - b'0')).min(1 << 50));
            (!digits.is_empty()).then_some(sign * size)
        })
    }

    /// The groups of digits that carry on a fraction whose first group has `length` digits, as tables print them.
    pub fn groups(&mut self, length: usize) -> Vec<&'a str> {
        let mut groups = Vec::new();
        while matches!(length, 3 | 4 | 5 | 10) && groups.last().is_none_or(|last: &&str| last.len() == length) {
            let group = |c: &mut Self| {
                let digits = c.spaces().then(|| c.digits(10))?;
                // A point or a slash would make it the start of another number.
                let alone = !c.0.starts_with(['.', '/']) || c.0.starts_with("...");
                (alone && (1..=length).contains(&digits.len())).then_some(digits)
            };
            match self.attempt(group) {
                Some(digits) => groups.push(digits),
                None => break,
            }
        }
        groups
    }
}

/// The integer that these runs of digits spell together.
pub(super) fn integer(runs: &[&str], radix: u32) -> Result<Integer> {
    let count: usize = runs.iter().map(|run| run.len()).sum();
    // Four binary digits count as one, so that every radix gets the same precision or more.
    if count > MAX_DIGITS * if radix == 2 { 4 } else { 1 } {
        refuse!("it has {count} digits, and the limit is {MAX_DIGITS}");
    }
    let digits = runs.iter().flat_map(|run| run.bytes());
    if radix == 10 && count <= 38 {
        return Ok(Integer::from(digits.fold(0, |value: u128, b| value * 10 + u128::from(b - b'0'))));
    }
    match Integer::parse_radix(runs.concat(), radix as i32) {
        Ok(value) => Ok(Integer::from(value)),
        Err(error) => refuse!("{error}"),
    }
}

pub(super) fn check_exponent(exponent: i64, binary: bool) -> Result<i64> {
    let limit = MAX_EXPONENT * if binary { 4 } else { 1 };
    if exponent.abs() > limit {
        refuse!("its exponent is beyond the limit of ±{limit}");
    }
    Ok(exponent)
}
