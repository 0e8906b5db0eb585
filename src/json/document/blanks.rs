//! Reads the white space, comments and commas around a position. Nothing here reads further than
//! it must, so that an edit takes the same time in a text of any size.

use super::text::LinkedText;

/// How a line starts: the line break before it, and its indent.
#[derive(Clone, Default)]
pub struct LineStart {
    pub line_break: Vec<u8>,
    pub indent: Vec<u8>,
}

impl LineStart {
    pub fn to_bytes(&self) -> Vec<u8> {
        [&self.line_break[..], &self.indent].concat()
    }

    pub fn indented(&self, step: &[u8]) -> Self {
        Self { line_break: self.line_break.clone(), indent: [&self.indent[..], step].concat() }
    }
}

/// What stands before a member.
pub enum Separator {
    /// The member starts a line.
    Line(LineStart),
    /// A comma starts the member's line. These are all the bytes from the line break on.
    LeadingComma(Vec<u8>),
    /// A comma and the spaces around it.
    Comma(Vec<u8>),
    /// The opening bracket and these spaces.
    Bracket(Vec<u8>),
    Comment,
}

pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl LinkedText {
    /// The nearest position before this one that is not a space, and the spaces between them.
    pub fn spaces_before(&self, position: usize) -> (usize, Vec<u8>) {
        let (mut at, mut spaces) = (self.previous(position), Vec::new());
        while is_space(self.byte(at)) {
            spaces.push(self.byte(at));
            at = self.previous(at);
        }
        spaces.reverse();
        (at, spaces)
    }

    /// Likewise, after it.
    pub fn spaces_after(&self, position: usize) -> (usize, Vec<u8>) {
        let (mut at, mut spaces) = (self.next(position), Vec::new());
        while is_space(self.byte(at)) {
            spaces.push(self.byte(at));
            at = self.next(at);
        }
        (at, spaces)
    }

    /// The first position of the line break that ends at `last`, and its bytes.
    pub fn line_break_ending_at(&self, last: usize) -> Option<(usize, Vec<u8>)> {
        match [self.byte(self.previous(last)), self.byte(last)] {
            [b'\r', b'\n'] => Some((self.previous(last), b"\r\n".into())),
            [_, byte] => is_line_break(byte).then(|| (last, vec![byte])),
        }
    }

    /// The last position of the line break that starts at `first`.
    pub fn end_of_line_break(&self, first: usize) -> usize {
        let second = self.next(first);
        if [self.byte(first), self.byte(second)] == *b"\r\n" { second } else { first }
    }

    /// The start of the line, if only spaces stand before this position in it.
    pub fn line_starting_at(&self, position: usize) -> Option<LineStart> {
        let (before, indent) = self.spaces_before(position);
        Some(LineStart { line_break: self.line_break_ending_at(before)?.1, indent })
    }

    /// The first position of this line that is not a space. A very long line is taken to have none.
    fn first_in_line(&self, position: usize) -> Option<usize> {
        let mut first = position;
        for _ in 0..256 {
            let before = self.spaces_before(first).0;
            if is_line_break(self.byte(before)) || self.is_start(before) {
                return Some(first);
            }
            first = before;
        }
        None
    }

    pub fn indent_of_line(&self, position: usize) -> Vec<u8> {
        self.first_in_line(position).map_or(Vec::new(), |first| self.spaces_before(first).1)
    }

    /// What stands before the member that starts here.
    pub fn separator_before(&self, member: usize) -> Separator {
        if let Some(line) = self.line_starting_at(member) {
            return Separator::Line(line);
        }
        let (mark, after) = self.spaces_before(member);
        match self.byte(mark) {
            b',' => match self.line_starting_at(mark) {
                Some(line) => {
                    Separator::LeadingComma([line.to_bytes(), vec![b','], after].concat())
                }
                None => Separator::Comma([self.spaces_before(mark).1, vec![b','], after].concat()),
            },
            b'[' | b'{' => Separator::Bracket(after),
            _ => {
                let comment = self.first_in_line(mark).filter(|&first| self.byte(first) == b'/');
                let line = comment.and_then(|first| self.line_starting_at(first));
                line.map_or(Separator::Comment, Separator::Line)
            }
        }
    }

    /// The colon after the key that ends here, with its spaces, unless a comment is in the way.
    pub fn colon_after(&self, key: usize) -> Option<Vec<u8>> {
        let (colon, before) = self.spaces_after(key);
        let (value, mut after) = self.spaces_after(colon);
        if is_line_break(self.byte(value)) {
            after = vec![b' '];
        }
        (self.byte(colon) == b':').then(|| [before, vec![b':'], after].concat())
    }

    /// The last position of the comment that starts here, without the line break that may end it.
    /// Only a position between tokens may be asked about.
    fn end_of_comment(&self, first: usize) -> Option<usize> {
        let mut positions = std::iter::successors(Some(first), |&at| Some(self.next(at)));
        match [self.byte(first), self.byte(self.next(first))] {
            [b'/', b'*'] => {
                let is_end = |&at: &usize| [self.byte(self.previous(at)), self.byte(at)] == *b"*/";
                positions.skip(3).find(is_end)
            }
            [b'/' | b'#', _] => positions.find(|&at| is_line_break(self.byte(self.next(at)))),
            _ => None,
        }
    }

    /// The end of the comments that follow this position in its line, or else the position itself.
    pub fn after_comments(&self, mut position: usize, may_end_line: bool) -> usize {
        loop {
            let first = self.spaces_after(position).0;
            let is_block = [self.byte(first), self.byte(self.next(first))] == *b"/*";
            match (is_block || may_end_line).then(|| self.end_of_comment(first)).flatten() {
                Some(last) => position = last,
                None => return position,
            }
        }
    }

    /// The comma after the value that ends here, if it has one.
    pub fn comma_after(&self, value: usize) -> Option<usize> {
        let mut at = self.next(value);
        loop {
            at = match self.byte(at) {
                b',' => return Some(at),
                byte if is_space(byte) || is_line_break(byte) => self.next(at),
                _ => self.next(self.end_of_comment(at)?),
            };
        }
    }

    /// Whether only white space stands between these two.
    pub fn are_adjacent(&self, first: usize, second: usize) -> bool {
        let mut at = self.next(first);
        while is_space(self.byte(at)) || is_line_break(self.byte(at)) {
            at = self.next(at);
        }
        at == second
    }
}
