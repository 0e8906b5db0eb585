//! Random inputs for the claims: sound texts, texts with every extension, and damaged ones.

use crate::claims::Random;

const SPACES: &[&str] =
    &["", "", "", "", " ", "\n", "\r\n", "\t", "\n                                        "];
const COMMENTS: &[&str] = &["#]\"\n", "# \r", "//'[\n", "/**/", "/* \"}\n**/"];
const KEYS: &[&str] = &["a", "a", "b", "", "0", "1", "/~", "\\u0061"];
const CHARACTERS: &[&str] = &[
    "é",
    "€",
    "\u{2028}",
    "😀",
    "\\n",
    "\\\"",
    "\\\\",
    "\\/",
    "\\u00e9",
    "\\u0000",
    "\\ud83d\\uDE00",
    "/",
    "<",
    "&",
    "]",
    "}",
    ",",
    " ",
    "#",
    "\x7f",
];
const LOOSE_CHARACTERS: &[&str] =
    &["\t", "\n", "\0", "\\x", "\\xe9", "\\x00", "\\101", "\\777", "\\'", "'"];
const EDGE_NUMBERS: &[&str] = &[
    "-0",
    "-0.0",
    "9223372036854775808",
    "-9223372036854775808",
    "18446744073709551615",
    "18446744073709551616",
    "9007199254740993",
    "1.7976931348623157e308",
    "1e400",
    "5e-324",
    "2.2250738585072011e-308",
    "0e99999999999999999999",
    "999999999999999.5",
    "0.00009999999999999999",
];
const DAMAGE: &[&[u8]] = &[
    b"\"",
    b"\\",
    b",",
    b":",
    b"[",
    b"]",
    b"{",
    b"}",
    b"(",
    b")",
    b"/",
    b"/*",
    b"0",
    b"-",
    b".",
    b"e",
    b"\n",
    b"\0",
    b"\x1f",
    b"\n\0\x1e\xEF\xBB\xBF",
    b"\\u12",
    b"\\ud800",
    b"\\udc00",
    b"\x80",
    b"\xC0\x80",
    b"\xE2\x82",
    b"\xFF",
    b"\xED\xA0\x80",
    b"\xF4\x90\x80\x80",
    b"\xF8\x88\x80\x80\x80",
    b"\xEF\xBB\xBF",
];

struct Generator {
    random: Random,
    is_extended: bool,
}

/// Settings and a text, as `Case` reads them.
pub fn input(seed: u64) -> Vec<u8> {
    let mut generator = Generator { random: Random(seed), is_extended: seed % 3 == 0 };
    [generator.settings().to_vec(), generator.bytes()].concat()
}

impl Generator {
    fn one_in(&mut self, count: usize) -> bool {
        self.random.below(count) == 0
    }

    fn extension_one_in(&mut self, count: usize) -> bool {
        self.is_extended && self.one_in(count)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.below(choices.len())]
    }

    fn several(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> String) -> Vec<String> {
        (0..self.random.below(most + 1)).map(|_| make(self)).collect()
    }

    fn settings(&mut self) -> [u8; 8] {
        let mut bits = self.random.bits();
        if self.extension_one_in(2) {
            bits |= 0xFF;
        }
        if self.one_in(2) {
            // As a double, this is now of an everyday size.
            bits = bits & !(0x7FF << 52) | (970 + self.random.below(120) as u64) << 52;
        }
        bits.to_le_bytes()
    }

    fn bytes(&mut self) -> Vec<u8> {
        let text = match self.random.below(8) {
            0 | 1 => self.several(6, |this| this.value(2) + this.pick(SPACES)).join("\n"),
            2 => self.characters(),
            _ => self.value(4),
        };
        let mut bytes = self.encoded(text);
        while self.one_in(3) {
            let start = self.random.below(bytes.len() + 1);
            let end = bytes.len().min(start + self.pick(&[0, 0, 1, 2, 10_000]));
            let insertion = if self.one_in(3) { &[] } else { self.pick(DAMAGE) };
            bytes.splice(start..end, insertion.iter().copied());
        }
        bytes
    }

    fn encoded(&mut self, text: String) -> Vec<u8> {
        let marked = format!("\u{feff}{text}");
        match self.random.below(40) {
            0 => marked.into_bytes(),
            1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            2 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            3 => marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            4 => marked.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            _ => text.into_bytes(),
        }
    }

    fn blank(&mut self) -> &'static str {
        if self.extension_one_in(8) { self.pick(COMMENTS) } else { self.pick(SPACES) }
    }

    fn value(&mut self, depth: usize) -> String {
        let value = match self.random.below(if depth == 0 { 5 } else { 12 }) {
            0 if self.extension_one_in(3) => self.pick(&["NaN", "Infinity", "-Infinity"]).into(),
            0 => self.pick(&["true", "false", "null"]).into(),
            1 | 2 => self.number(),
            3 | 4 => self.string(),
            5..9 => {
                format!("{{{}}}", self.members(|this| this.key() + ":" + &this.value(depth - 1)))
            }
            _ if self.extension_one_in(4) => {
                format!("({})[{}]", self.string(), self.value(depth - 1))
            }
            _ => format!("[{}]", self.members(|this| this.value(depth - 1))),
        };
        format!("{}{value}{}", self.blank(), self.blank())
    }

    fn members(&mut self, member: impl FnMut(&mut Self) -> String) -> String {
        self.several(4, member).join(",") + if self.extension_one_in(6) { "," } else { "" }
    }

    fn key(&mut self) -> String {
        let key = match self.random.below(4) {
            0 if self.is_extended => self.pick(&["a", "b", "_é-1"]).into(),
            1 => self.string(),
            _ => format!("\"{}\"", self.pick(KEYS)),
        };
        format!("{}{key}{}", self.blank(), self.blank())
    }

    fn string(&mut self) -> String {
        let quote = if self.extension_one_in(4) { '\'' } else { '"' };
        format!("{quote}{}{quote}", self.characters())
    }

    /// Plain runs of many lengths put the other characters in every lane, and across strides.
    fn characters(&mut self) -> String {
        let longest = if self.one_in(100) { 2500 } else { self.pick(&[2, 10, 70]) };
        let parts = self.several(5, |this| match this.random.below(2) {
            0 => "x".repeat(this.random.below(longest)),
            _ if this.extension_one_in(8) => this.pick(LOOSE_CHARACTERS).into(),
            _ => this.pick(CHARACTERS).into(),
        });
        parts.concat()
    }

    fn digits(&mut self) -> String {
        let (most, alphabet) =
            (self.pick(&[2, 9, 22]), self.pick(&["0123456789", "09", "005"]).as_bytes());
        (0..=self.random.below(most)).map(|_| char::from(self.pick(alphabet))).collect()
    }

    fn number(&mut self) -> String {
        if self.one_in(8) {
            return self.pick(EDGE_NUMBERS).into();
        }
        let mut number = self.pick(&["0", "-0", "1", "-9", "4"]).to_string();
        if !number.ends_with('0') {
            number += &self.digits();
        }
        if self.one_in(2) {
            number += &format!(".{}", self.digits());
        }
        if self.one_in(3) {
            let limit = self.pick(&[30, 330]);
            number +=
                &format!("{}{}", self.pick(&["e", "E+", "e-", "e-0"]), self.random.below(limit));
        }
        number
    }
}
