//! One value of a list: a number, or an expression in its place.

use std::collections::HashSet;
use std::sync::Arc;

use super::number::{self, Written};
use super::padic::Padic;
use crate::error::{Error, Result};
use crate::expression::{Names, parse};

/// An entry, and its name if it has one.
pub(crate) type Named = (Option<String>, Entry);

#[derive(Clone, Debug)]
pub(crate) enum Entry {
    Number(Written),
    Padic(Arc<Padic>),
    Formula(Box<Formula>),
}

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub text: String,
    /// Why it is no number, and where it stands.
    pub complaint: Error,
}

impl Entry {
    /// `text` is no real or complex number, for the reason in `complaint`. It may be p-adic; or an expression, but only
    /// if it has a word or a power in it, so that no date or range is worked out as a difference.
    pub fn formula(text: &str, complaint: Error) -> Result<Self> {
        if let Some(padic) = Padic::parse(text) {
            return Ok(Self::Padic(padic?.into()));
        }
        let is_decimal = text.as_bytes().windows(2).any(|pair| matches!(pair, [b'.', b'0'..=b'9']));
        let has_sign = text.contains(|c: char| c.is_alphabetic() || c == '^') || text.contains("**");
        if has_sign && !is_decimal && !number::is_not_finite(text.trim()) {
            return Ok(Self::Formula(Formula { text: text.trim().to_owned(), complaint }.into()));
        }
        Err(complaint)
    }

    pub fn read(text: &str) -> Result<Self> {
        number::parse(text).map(Self::Number).or_else(|complaint| Self::formula(text, complaint))
    }

    pub fn number(&self) -> Option<&Written> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// Says where it stands.
    pub fn place(&mut self, place: impl FnOnce() -> String) {
        if let Self::Formula(formula) = self {
            formula.complaint = formula.complaint.clone().at(place());
        }
    }
}

/// Refuses what is no expression, whichever values its names turn out to mean.
pub(super) fn check_formulas(entries: &[Named]) -> Result<()> {
    if entries.iter().all(|(_, entry)| entry.number().is_some()) {
        return Ok(());
    }
    let names = entries.iter().filter_map(|(name, _)| Some(name.as_deref()?.split_whitespace().collect()));
    let names: HashSet<String> = names.collect();
    let names = Names::new(names.iter().map(|name| (0, name.as_str())));
    for (_, entry) in entries {
        let Entry::Formula(formula) = entry else { continue };
        let refused = |cause: Error| Error::new(format!("{}, nor an expression: {cause}", formula.complaint));
        parse(&formula.text, &names).map_err(refused)?;
    }
    Ok(())
}
