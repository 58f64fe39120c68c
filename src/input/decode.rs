//! Bytes to text, and the many ways to type a sign, a space or a line end to one each.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::number::TIE;
use crate::error::{Result, refuse};

/// The text of a file, normalised.
///
/// Without a byte-order mark, UTF-16 shows by its zero bytes, and what is not UTF-8 is taken as Windows-1252.
/// Digits are the same in every legacy code page, so a wrong guess can only garble a name.
pub(super) fn decode(bytes: &[u8]) -> Result<String> {
    let text = match (bytes, Encoding::for_bom(bytes)) {
        ([0xFF, 0xFE, 0, 0, ..], _) => utf32(bytes, u32::from_le_bytes).into(),
        ([0, 0, 0xFE, 0xFF, ..], _) => utf32(bytes, u32::from_be_bytes).into(),
        ([b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..], _) => {
            refuse!("the input is a workbook or an archive, not text; save the sheet as CSV")
        }
        (_, Some((encoding, _))) => encoding.decode_with_bom_removal(bytes).0,
        _ => guess(bytes).decode_without_bom_handling(bytes).0,
    };
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if let Some(at) = text.find('\0') {
        refuse!("line {}: the input holds a zero byte, so it is not text", text[..at].matches('\n').count() + 1);
    }
    Ok(normalise(text).into_owned())
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |from: usize| sample.iter().skip(from).step_by(2).filter(|&&b| b == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if 4 * odd > sample.len() && even < odd => UTF_16LE,
        (even, odd) if 4 * even > sample.len() && odd < even => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let character = |&word| char::from_u32(unit(word)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks::<4>().0.iter().map(character).collect()
}

const SUPERSCRIPTS: [char; 12] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻', '⁺'];

pub(crate) fn normalise(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.as_bytes().contains(&b'\r') && !text.as_bytes().contains(&0x0c) {
        return text.into();
    }
    let mut out = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    let mut in_power = false;
    while let Some(c) = chars.next() {
        // Superscripts are an exponent only after a 10; elsewhere they belong to a name.
        if let Some(raised) = SUPERSCRIPTS.iter().position(|&s| s == c).filter(|_| in_power || out.ends_with("10")) {
            out.push_str(if in_power { "" } else { "^" });
            out.push(char::from(b"0123456789-+"[raised]));
            in_power = true;
            continue;
        }
        in_power = false;
        match c {
            '\r' if matches!(chars.peek(), Some('\n' | '\r')) => {}
            '\r' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => out.push('\n'),
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => {}
            '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => out.push(TIE),
            '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => out.push(' '),
            '\u{2212}' | '\u{2010}'..='\u{2013}' => out.push('-'),
            '\u{ff01}'..='\u{ff5e}' => out.push(char::from((u32::from(c) - 0xfee0) as u8)),
            '±' => out.push_str("+/-"),
            '…' => out.push_str("..."),
            '×' | '·' | '⋅' => out.push('*'),
            '“' | '”' | '„' => out.push('"'),
            '‘' | '’' => out.push('\''),
            _ => out.push(c),
        }
    }
    out.into()
}
