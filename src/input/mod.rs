//! Text in, balls out. One grammar serves the C interface, the Rust interface and the command.

mod accuracy;
mod decode;
mod double;
mod list;
mod number;

pub(crate) use accuracy::{Reading, Value};

use crate::error::{Error, Result};
use crate::limits::check_count;
use crate::numeric::Exact;
use number::Written;

/// The numbers of a problem as they were written, with their names.
#[derive(Clone, Debug)]
pub struct Values {
    numbers: Vec<(Option<String>, Written)>,
    /// Choices made in reading that the user should know of.
    pub(crate) notes: Vec<String>,
}

impl Values {
    /// Reads one number from each string. A string may start with `name =`.
    ///
    /// # Errors
    /// Names the first string that is not one finite number.
    pub fn parse<S: AsRef<str>>(texts: &[S]) -> Result<Self> {
        check_count(texts.len())?;
        let mut numbers = Vec::with_capacity(texts.len());
        for (place, text) in (1..).zip(texts) {
            numbers.push(list::single(text.as_ref()).map_err(|error| error.at(format!("value {place}")))?);
        }
        Ok(Self { numbers, notes: Vec::new() })
    }

    /// Reads a list from the contents of a file, in any of the layouts and encodings that the manual lists.
    ///
    /// # Errors
    /// Names the line that is not a number, or that can be read in two ways.
    pub fn read(contents: impl AsRef<[u8]>) -> Result<Self> {
        let (numbers, notes) = list::read(&decode::decode(contents.as_ref())?)?;
        Ok(Self { numbers, notes })
    }

    /// The balls, with bare decimals good to `digits` significant digits if that is given.
    pub(crate) fn balls(&self, digits: Option<u64>) -> Vec<Value> {
        accuracy::resolve(&self.numbers, digits)
    }
}

/// A plain real number, such as an option's value, taken as exact.
pub(crate) fn parse_exact(text: &str) -> Result<Exact> {
    let written = number::parse(&decode::normalise(text))?;
    written.plain().ok_or_else(|| Error::new(format!("{} is not a plain real number", crate::error::quoted(text))))
}

#[cfg(test)]
mod tests;
