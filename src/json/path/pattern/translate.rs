//! Checks an I-Regexp (RFC 9485), and rewrites it for `regex-lite`.
//!
//! Outside a class, `^` and `$` are anchors, as the compliance suite of RFC 9535 has them.

use super::category;
use crate::path::limits::{DEEPEST_NESTING, LARGEST_PATTERN};
use Untranslatable::{Invalid, TooLarge};
use std::fmt::Write;

pub enum Untranslatable {
    Invalid,
    TooLarge,
}

type Result<T> = std::result::Result<T, Untranslatable>;

/// A class is one state of the engine, but one that tries its ranges in turn.
const RANGES_A_STATE: usize = 32;

/// Returns its size: about how many states the engine will make of it.
pub fn translate(pattern: &str, output: &mut String) -> Result<usize> {
    let mut translator = Translator { rest: pattern, output, nesting: 0 };
    let size = translator.branches()?;
    if translator.rest.is_empty() { Ok(size) } else { Err(Invalid) }
}

/// A method that returns a number returns the size of what it read.
struct Translator<'a> {
    rest: &'a str,
    output: &'a mut String,
    nesting: usize,
}

impl Translator<'_> {
    fn branches(&mut self) -> Result<usize> {
        let mut size = 0_usize;
        while !self.rest.is_empty() && !self.rest.starts_with(')') {
            let more =
                if self.copy('|') { 1 } else { self.atom()?.saturating_mul(self.repeats()?) };
            size = size.saturating_add(more);
            self.check_size(size)?;
        }
        Ok(size)
    }

    fn atom(&mut self) -> Result<usize> {
        if self.rest.starts_with(r"\p") || self.rest.starts_with(r"\P") {
            self.output.push('[');
            let ranges = self.category()?;
            self.output.push(']');
            return Ok(1 + ranges / RANGES_A_STATE);
        }
        match self.next()? {
            '(' => return self.group(),
            '[' => return self.class(),
            '.' => self.output.push_str(r"[^\n\r]"),
            '^' => self.output.push_str("(?:^)"),
            '$' => self.output.push_str("(?:$)"),
            '*' | '+' | '?' | ']' | '{' | '}' => return Err(Invalid),
            '\\' => self.escape().map(|character| self.literal(character))?,
            character => self.literal(character),
        }
        Ok(1)
    }

    fn group(&mut self) -> Result<usize> {
        if self.nesting == DEEPEST_NESTING {
            return Err(TooLarge);
        }
        self.output.push_str("(?:");
        self.nesting += 1;
        let size = self.branches()?;
        self.nesting -= 1;
        if self.copy(')') { Ok(1 + size) } else { Err(Invalid) }
    }

    /// Reads a quantifier, if there is one, and says how many copies of the atom it makes.
    fn repeats(&mut self) -> Result<usize> {
        if self.copy('*') || self.copy('+') || self.copy('?') || !self.copy('{') {
            return Ok(1);
        }
        let least = self.count()?;
        let most =
            if self.copy(',') && !self.rest.starts_with('}') { self.count()? } else { least };
        if least <= most && self.copy('}') { Ok(most.max(1)) } else { Err(Invalid) }
    }

    fn count(&mut self) -> Result<usize> {
        let length = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        if length == 0 {
            return Err(Invalid);
        }
        let (digits, rest) = self.rest.split_at(length);
        self.output.push_str(digits);
        self.rest = rest;
        digits.parse().map_err(|_| TooLarge)
    }

    /// Starts after the `[`. A plain `-` may only come first or last.
    fn class(&mut self) -> Result<usize> {
        self.output.push('[');
        self.copy('^');
        let mut ranges = 0;
        while ranges == 0 || !self.copy(']') {
            if self.rest.starts_with(r"\p") || self.rest.starts_with(r"\P") {
                ranges += self.category()?;
                self.check_size(ranges / RANGES_A_STATE)?;
                continue;
            }
            if self.rest.starts_with("-]") || ranges == 0 && self.rest.starts_with('-') {
                self.next().map(|dash| self.literal(dash))?;
            } else {
                let first = self.class_character()?;
                if !self.rest.starts_with("-]") && self.copy('-') && self.class_character()? < first
                {
                    return Err(Invalid);
                }
            }
            ranges += 1;
        }
        Ok(1 + ranges / RANGES_A_STATE)
    }

    fn class_character(&mut self) -> Result<char> {
        let character = match self.next()? {
            '-' | '[' | ']' => return Err(Invalid),
            '\\' => self.escape()?,
            character => character,
        };
        self.literal(character);
        Ok(character)
    }

    /// Writes the ranges of a `\p{...}` or `\P{...}`, and says how many there are.
    fn category(&mut self) -> Result<usize> {
        let is_inside = self.rest.starts_with(r"\p");
        let named = self.rest[2..].strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let Some((name, rest)) = named else { return Err(Invalid) };
        let ranges = category::ranges(name, is_inside).ok_or(Invalid)?;
        self.rest = rest;
        for &(first, last) in &ranges {
            self.literal(first);
            self.output.push('-');
            self.literal(last);
        }
        Ok(ranges.len())
    }

    /// Starts after the backslash.
    fn escape(&mut self) -> Result<char> {
        match self.next()? {
            'n' => Ok('\n'),
            'r' => Ok('\r'),
            't' => Ok('\t'),
            character if r"()*+-.?[\]^{|}".contains(character) => Ok(character),
            _ => Err(Invalid),
        }
    }

    fn literal(&mut self, character: char) {
        if character.is_ascii() && !character.is_ascii_alphanumeric() {
            _ = write!(self.output, r"\x{:02X}", u32::from(character));
        } else {
            self.output.push(character);
        }
    }

    fn next(&mut self) -> Result<char> {
        let Some(character) = self.rest.chars().next() else { return Err(Invalid) };
        self.rest = &self.rest[character.len_utf8()..];
        Ok(character)
    }

    /// Passes `character` on as it is, if it comes next.
    fn copy(&mut self, character: char) -> bool {
        let Some(rest) = self.rest.strip_prefix(character) else { return false };
        self.output.push(character);
        self.rest = rest;
        true
    }

    fn check_size(&self, size: usize) -> Result<()> {
        if size <= LARGEST_PATTERN { Ok(()) } else { Err(TooLarge) }
    }
}
