//! What a comma between two digits means: a separator, a decimal mark, or a mark of thousands.
//! The whole file is the evidence, and where it allows two readings the reader refuses.

use super::cells::{Cell, Row};
use super::labels::is_text;
use crate::error::{Error, Result, quoted};

/// After a short integer, this many digits are a fraction rather than a second integer.
const LONG_FRACTION: usize = 7;
const SHORT_INTEGER: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Separator,
    Decimal,
    Thousands,
}

/// Rewrites the cells so that none of their numbers holds a comma.
pub(super) fn resolve(rows: &mut [Row], notes: &mut Vec<String>) -> Result<()> {
    let numeric = || rows.iter().flat_map(|row| &row.cells).filter(|cell| !is_text(&cell.text));
    let evidence = Evidence {
        points: numeric().any(|cell| has_decimal_point(&cell.text)),
        decimal_commas: numeric().any(|cell| {
            let fenced = cell.fenced || cell.name.is_some();
            words(&cell.text).any(|word| shows_decimal_comma(word, fenced))
        }),
        lone: numeric().count() == 1,
    };
    let mut used_decimal = false;
    for row in rows {
        let alone = row.cells.len() == 1;
        for cell in std::mem::take(&mut row.cells) {
            let meaning = evidence.meaning(&cell, row.listed, alone).map_err(|e| e.at(format!("line {}", row.line)))?;
            used_decimal |= meaning == Meaning::Decimal;
            rewrite(cell, meaning, &mut row.cells)?;
        }
    }
    if used_decimal {
        notes.push("Commas between digits were read as decimal commas.".to_owned());
    }
    Ok(())
}

struct Evidence {
    /// Some number has a decimal point.
    points: bool,
    /// Some comma can hardly be anything but a decimal mark.
    decimal_commas: bool,
    /// The file has one cell of numbers.
    lone: bool,
}

impl Evidence {
    fn meaning(&self, cell: &Cell, listed: bool, alone: bool) -> Result<Meaning> {
        let text = cell.text.as_str();
        if commas(text).next().is_none() || text.starts_with(char::is_alphabetic) && !cell.fenced {
            return Ok(Meaning::Separator);
        }
        let unclear = |readings: &str| Error::new(format!("{} may be {readings}", quoted(text)));
        let one_or_two = "one number with a decimal comma or two values; write a point, or a space after the comma";
        let fenced = cell.fenced || cell.name.is_some();
        let single = words(text).all(|word| commas(word).count() <= 1 && !has_decimal_point(word));
        let grouped = words(text).all(|word| commas(word).next().is_none() || is_grouped(word, ',', '.'));
        if words(text).all(|word| is_grouped(word, '.', ',')) && (fenced || !self.lone) && !self.points {
            return Ok(Meaning::Decimal);
        }
        if single && self.decimal_commas && !(listed && self.lone) {
            return match (self.points, fenced || alone) {
                (false, _) => Ok(Meaning::Decimal),
                (true, true) => Err(unclear(one_or_two)),
                (true, false) => Ok(Meaning::Separator),
            };
        }
        if grouped && fenced && (self.points || !single) {
            return Ok(Meaning::Thousands);
        }
        let is_padded = commas(text).any(|at| text[at + 1..].starts_with('0') && runs(text, at).1 > 1);
        if grouped && (is_padded || (!listed && (fenced || !self.lone))) {
            return Err(unclear(
                "one number with its thousands marked, a decimal, or several values; take the commas out",
            ));
        }
        if !listed && !self.points && single && !self.lone {
            return Err(unclear(one_or_two));
        }
        if !self.points && words(text).any(alternates) {
            return Err(unclear("numbers with decimal commas or a list of integers; part the values with semicolons"));
        }
        Ok(Meaning::Separator)
    }
}

/// The parts of a cell that could each be one real number.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(' ').flat_map(|word| {
        let is_sum = word.ends_with(['i', 'I', 'j', 'm']) || word.contains("+/-");
        word.split(move |c| is_sum && (c == '+' || c == '-'))
    })
}

/// The places of the commas between digits, outside parentheses and brackets.
fn commas(text: &str) -> impl Iterator<Item = usize> {
    // A ball may have decimal commas inside its brackets; a pair with a pair of errors has none.
    let (mut depth, is_ball) = (0, text.split_once("+/-").is_some_and(|(mid, _)| !mid.trim_end().ends_with(')')));
    let outside = move |&(at, byte): &(usize, u8)| {
        depth += i64::from(matches!(byte, b'(' | b'[' | b'{')) - i64::from(matches!(byte, b')' | b']' | b'}'));
        let is_digit = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        byte == b',' && is_digit(at.wrapping_sub(1)) && is_digit(at + 1) && (depth <= 0 || is_ball)
    };
    text.bytes().enumerate().filter(outside).map(|(at, _)| at)
}

fn has_decimal_point(text: &str) -> bool {
    text.split(' ').any(|word| word.trim_end_matches("...").contains('.') && !is_grouped(word, '.', ','))
}

/// Whether `word` has its thousands marked with `mark`; with points, only before a decimal comma.
fn is_grouped(word: &str, mark: char, decimal: char) -> bool {
    let (whole, fraction) =
        word.trim_start_matches(['-', '+']).split_once(decimal).unwrap_or((word.trim_start_matches(['-', '+']), ""));
    let mut groups = whole.split(mark);
    let is_digits = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
    let leads = groups
        .next()
        .is_some_and(|first| (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0'));
    let fraction_fits = !fraction.contains(['.', ',']) && (mark == ',' || !fraction.is_empty());
    leads && whole.contains(mark) && fraction_fits && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// The lengths of the runs of digits before and after the comma at `at`.
fn runs(word: &str, at: usize) -> (usize, usize) {
    let before = word[..at].bytes().rev().take_while(u8::is_ascii_digit).count();
    (before, word[at + 1..].bytes().take_while(u8::is_ascii_digit).count())
}

fn shows_decimal_comma(word: &str, fenced: bool) -> bool {
    let mut all = commas(word);
    let (Some(at), None) = (all.next(), all.next()) else { return false };
    let (before, after) = runs(word, at);
    let leading_zero = after > 1 && word[at + 1..].starts_with('0');
    let telling = fenced || leading_zero || (after >= LONG_FRACTION && (before <= SHORT_INTEGER || after > 2 * before));
    telling && !has_decimal_point(word) && !is_grouped(word, ',', '.')
}

/// Whether every second field is long and the others short, as when decimal commas and separators are mixed.
fn alternates(word: &str) -> bool {
    let is_decimal = |(before, after): (usize, usize)| before <= SHORT_INTEGER && after >= LONG_FRACTION;
    let count = commas(word).count();
    count >= 2 && commas(word).filter(|&at| is_decimal(runs(word, at))).count() * 2 >= count.max(3)
}

fn rewrite(mut cell: Cell, meaning: Meaning, cells: &mut Vec<Cell>) -> Result<()> {
    match meaning {
        Meaning::Decimal if cell.text.split(' ').any(|word| is_grouped(word, '.', ',')) => {
            cell.text = cell.text.replace('.', "").replace(',', ".");
        }
        Meaning::Decimal => cell.text = cell.text.replace(',', "."),
        Meaning::Thousands => cell.text = cell.text.replace(',', ""),
        // Quoted text, such as a name, keeps its commas.
        Meaning::Separator if cell.fenced && is_text(&cell.text) => {}
        Meaning::Separator => {
            let mut start = 0;
            for at in commas(&cell.text) {
                let (name, gap) = (cell.name.take(), std::mem::take(&mut cell.gap));
                cells.push(Cell { name, text: cell.text[start..at].to_owned(), fenced: false, gap });
                crate::limits::check_count(cells.len())?;
                start = at + 1;
            }
            cell.text.drain(..start);
        }
    }
    cells.push(cell);
    Ok(())
}
