//! Rows of cells to a list of named numbers: titles, headers, names and tables.

use super::cells::{self, Cell, Row};
use super::labels::{has_header_word, is_header_word, is_heading, is_text, labelled};
use super::{commas, wrap};
use crate::error::{Error, Result, quoted, refuse};
use crate::input::entry::{Entry, Named};
use crate::input::number::{self, Reader};

pub(crate) struct List {
    pub numbers: Vec<Named>,
    /// The choices made in reading them.
    pub notes: Vec<String>,
    /// If they were laid out as a matrix, the number of its rows.
    pub rows: Option<usize>,
}

pub(crate) fn read(text: &str) -> Result<List> {
    let mut notes = Vec::new();
    let (mut rows, inner_lists) =
        cells::rows(wrap::join_unfinished(wrap::join_wrapped(wrap::lines(text)?, &mut notes)?))?;
    commas::resolve(&mut rows, &mut notes)?;
    // "Table 1" is a title, unless the values too stand after a name and a space.
    let are_labelled = rows.last().is_some_and(|row| labelled(row).is_some());
    let headings = rows.iter().take_while(|row| is_heading(row) && !(are_labelled && labelled(row).is_some())).count();
    // What follows a header is data, even if its value is missing.
    let headings = rows[..headings].iter().rposition(has_header_word).map_or(headings, |header| header + 1);
    // With no values below it, a line is no title.
    let headings = if rows.len() == 1 && !has_header_word(&rows[0]) { 0 } else { headings };
    let (headings, body) = rows.split_at(headings);
    if let Some(last) = headings.last() {
        if body.is_empty() {
            return Err(number::not_a_number(&last.cells[last.cells.len() - 1].text).at(format!("line {}", last.line)));
        }
        let lines: Vec<String> = headings.iter().take(10).map(|row| row.line.to_string()).collect();
        notes.push(format!("Skipped as a title or header: line {}.", lines.join(", ")));
    }
    let header: Vec<&str> =
        headings.last().map_or(Vec::new(), |row| row.cells.iter().map(|c| c.text.as_str()).collect());
    let table = Table::of(headings.last(), body)?;
    let mut numbers = Vec::new();
    let mut shapes = Vec::new();
    for row in body {
        let before = numbers.len();
        let labelled = table.read(row, &mut numbers).map_err(|error| error.at(format!("line {}", row.line)))?;
        numbers[before..].iter_mut().for_each(|(_, entry)| entry.place(|| format!("line {}", row.line)));
        shapes.push(Shape { row, values: numbers.len() - before, labelled });
    }
    check_shapes(&shapes, &numbers)?;
    if body.len() == 1 && header.len() == numbers.len() && header.len() > 1 {
        for ((own, _), name) in numbers.iter_mut().zip(header) {
            own.get_or_insert_with(|| name.to_owned());
        }
    }
    let are_alike = shapes.iter().all(|shape| !shape.row.listed && shape.values == shapes[0].values);
    let rows = if are_alike { shapes.len() } else { inner_lists };
    let is_matrix = rows > 1 && numbers.len() > rows && numbers.len().is_multiple_of(rows);
    Ok(List { numbers, notes, rows: is_matrix.then_some(rows) })
}

/// Where the values are in each row.
#[derive(Default)]
struct Table {
    /// The number of columns and the one with the values, if a header says so.
    column: Option<(usize, usize)>,
    /// Whether most lines hold one number, which makes a space inside another line suspect.
    one_a_line: bool,
}

impl Table {
    fn of(header: Option<&Row>, body: &[Row]) -> Result<Self> {
        let is_lone = |row: &&Row| row.cells.len() == 1 && !row.cells[0].text.contains(' ');
        let table =
            Self { column: None, one_a_line: body.len() > 1 && 2 * body.iter().filter(is_lone).count() >= body.len() };
        let Some(header) = header.filter(|_| body.iter().all(|row| !row.listed)) else { return Ok(table) };
        let lost = ["error", "err", "radius", "uncertainty", "sigma", "+/-", "imag", "im", "imaginary"];
        let is_lost = |cell: &&Cell| lost.iter().any(|word| cell.text.eq_ignore_ascii_case(word));
        if let Some(cell) = header.cells.iter().skip(1).find(is_lost) {
            let (line, column) = (header.line, quoted(&cell.text));
            refuse!("line {line}: the column {column} would be lost; write each value whole, as x +/- r or a+bi");
        }
        let width = header.columns().last().map_or(0, |(column, _)| column + 1);
        if let Some((at, _)) = header.columns().find(|(_, cell)| width > 1 && is_header_word(&cell.text)) {
            return Ok(Self { column: Some((width, at)), ..table });
        }
        let numeric = |row: &Row| row.cells.iter().filter(|cell| !is_text(&cell.text)).count();
        if let Some(row) = body.iter().find(|row| body.len() > 1 && row.cells.len() == width && numeric(row) > 1) {
            refuse!("line {}: the table has several columns of numbers; head the one to use with 'value'", row.line);
        }
        Ok(table)
    }

    /// Appends the values of `row`. Returns whether a name stood before them without `=`.
    fn read(&self, row: &Row, numbers: &mut Vec<Named>) -> Result<bool> {
        let first = &row.cells[0];
        if let Some((width, at)) = self.column {
            if row.columns().any(|(column, _)| column >= width) {
                refuse!("it has more cells than the header");
            }
            let before = || row.columns().filter(|(column, _)| *column < at).map(|(_, cell)| &cell.text);
            let name = before().find(|text| number::parse(text).is_err()).cloned();
            match row.columns().find(|(column, _)| *column == at) {
                Some((_, cell)) => numbers.push((name, Entry::read(&cell.text)?)),
                // A remark beside an empty row.
                None if before().next().is_none() && row.cells.iter().all(|cell| is_text(&cell.text)) => {}
                None => refuse!("its value is missing"),
            }
            return Ok(true);
        }
        let is_name = |text: &str| {
            let is_symbol = text.starts_with(char::is_alphabetic) && text.len() <= 2 && !row.listed;
            (is_text(text) || is_symbol) && !number::is_not_finite(text)
        };
        if row.cells.len() == 2 && !row.listed && row.cells.iter().all(|c| c.name.is_none()) && is_name(&first.text) {
            numbers.push((Some(first.text.clone()), Entry::Number(number::parse(&row.cells[1].text)?)));
            return Ok(true);
        }
        if let Some(named) = labelled(row) {
            numbers.push(named);
            return Ok(true);
        }
        for cell in &row.cells {
            let alone = cell.name.is_some() || cell.fenced || row.cells.len() > 1;
            let before = numbers.len();
            if let Err(complaint) = self.read_cell(cell, alone, numbers) {
                // Where spaces may part values, `2 pi` is not taken for a product.
                if !alone && !row.listed && has_bare_space(&cell.text) {
                    return Err(complaint);
                }
                numbers.truncate(before);
                numbers
                    .push((cell.name.clone().filter(|name| !name.is_empty()), Entry::formula(&cell.text, complaint)?));
            }
        }
        Ok(false)
    }

    fn read_cell(&self, cell: &Cell, alone: bool, numbers: &mut Vec<Named>) -> Result<()> {
        let name = cell.name.clone().filter(|name| !name.is_empty());
        if alone {
            match number::parse(&cell.text) {
                Ok(number) => {
                    numbers.push((name, Entry::Number(number)));
                    return Ok(());
                }
                Err(error) if cell.name.is_some() => return Err(error),
                // Semicolons may part the rows of a matrix whose entries are parted by spaces.
                Err(_) => {}
            }
        }
        let (mut reader, before) = (Reader::new(&cell.text, false), numbers.len());
        while !reader.is_done() {
            let Some(number) = reader.next()? else {
                let word = reader.rest().split_whitespace().next().unwrap_or("");
                return Err(number::not_a_number(if number::is_not_finite(word) { word } else { reader.rest() }));
            };
            numbers.push((None, Entry::Number(number)));
            crate::limits::check_count(numbers.len())?;
        }
        let is_padded =
            |word: &str| word.len() > 1 && word.starts_with('0') && word.bytes().all(|b| b.is_ascii_digit());
        let is_digits = |word: &str| word.bytes().all(|b| b.is_ascii_digit());
        let mut later = cell.text.split_whitespace().skip(1);
        let suspect = (self.one_a_line && (number::parse(&cell.text).is_ok() || later.clone().any(is_digits)))
            || later.any(is_padded);
        if numbers.len() > before + 1 && suspect {
            refuse!(
                "{} may be one number in groups of digits or several values; close the spaces or put commas",
                quoted(&cell.text)
            );
        }
        Ok(())
    }
}

/// Whether a space stands between two operands.
fn has_bare_space(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_operator = |c: char| "*/^,([".contains(c);
    let is_sign = |word: &str| word == "+" || word == "-";
    words.windows(2).any(|pair| {
        !(pair[0].ends_with(is_operator)
            || pair[1].starts_with(['*', '/', '^', ')', ']'])
            || is_sign(pair[0])
            || is_sign(pair[1]))
    })
}

struct Shape<'a> {
    row: &'a Row,
    values: usize,
    labelled: bool,
}

/// Refuses layouts in which a title or a row number would pass for a value.
fn check_shapes(shapes: &[Shape], numbers: &[Named]) -> Result<()> {
    let complain = |shape: &Shape, cause: &str| Err(Error::new(format!("line {}: {cause}", shape.row.line)));
    if let [first, _, ..] = shapes
        && !first.row.listed
        && numbers[..first.values].iter().all(|(name, entry)| name.is_none() && matches!(entry, Entry::Formula(_)))
    {
        let cause = "it may be a title or an expression; put # before a title, or name = before a value, or list the values in brackets";
        return complain(first, cause);
    }
    if let Some(shape) = shapes.iter().find(|shape| shape.labelled).filter(|_| shapes.iter().any(|s| !s.labelled)) {
        let cause =
            "it has a name before its number and other lines have none; write name = value, or # before a title";
        return complain(shape, cause);
    }
    if shapes.len() > 1 && shapes.iter().all(|shape| shape.values == 2 && !shape.row.listed) {
        let index = |pair: &[Named]| {
            pair[0].1.number().filter(|n| n.re.digits == 0)?.clone().plain().filter(|x| x.log2() < 20.0)
        };
        let indices: Option<Vec<_>> = numbers.chunks(2).map(|pair| index(pair)?.digits.to_i64()).collect();
        if indices.is_some_and(|i| (0..=1).contains(&i[0]) && i.windows(2).all(|pair| pair[1] == pair[0] + 1)) {
            let cause = "the first column may be values or row numbers; head the other with 'value', or use brackets";
            return complain(&shapes[0], cause);
        }
    }
    Ok(())
}
