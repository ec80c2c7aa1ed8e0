//! A rough view of RON or JSON as tokens. It finds a value's place for a message, and tells what
//! kind of file this is before the real parser runs. It never fails and never recurses.

/// One step of the way from the top of a file to a value in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key<'a> {
    /// The value of the field, or of the map's entry, with this name.
    Field(&'a str),
    /// The item of a list or tuple, counted from 0.
    Item(usize),
}

/// A string with its quotes, a word, a number, or one other character.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) text: &'a str,
    pub(super) start: usize,
    /// How many brackets are open around it. A bracket is outside itself.
    pub(super) depth: usize,
}

impl<'a> Token<'a> {
    pub(super) fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub(super) fn opens(self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }

    pub(super) fn closes(self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }

    pub(super) fn is_string(self) -> bool {
        self.text.ends_with(['"', '#']) && self.text.len() > 1
    }

    /// Its text without quotes.
    pub(super) fn name(self) -> &'a str {
        self.text.trim_matches('"')
    }

    /// Where the byte `offset` of a string's value is written.
    pub(super) fn place_of(self, offset: usize) -> usize {
        let Some(quote) = self.text.find('"') else { return self.start };
        let (mut place, mut value) = (quote + 1, 0);
        while let Some(c) = self.text[place..].chars().next().filter(|_| value < offset) {
            let rest = &self.text[place..];
            let (written, meant) =
                if c == '\\' && quote == 0 { escape(rest) } else { (c.len_utf8(), c.len_utf8()) };
            (place, value) = (place + written, value + meant);
        }
        self.start + place
    }
}

/// The bytes that the escape at the start of `text` takes, and the bytes that it stands for.
fn escape(text: &str) -> (usize, usize) {
    if let Some((digits, _)) = text.strip_prefix("\\u{").and_then(|rest| rest.split_once('}')) {
        let meant = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        return (digits.len() + 4, meant.map_or(1, char::len_utf8));
    }
    let length = if text.starts_with("\\x") { 4 } else { 2 };
    (text.chars().take(length).map(char::len_utf8).sum(), 1)
}

/// The tokens of a text, without its comments and RON attributes.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    next: usize,
    depth: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, next: 0, depth: 0 }
    }

    /// The first token of the value at the end of `path`, or of the last value on the way that
    /// exists. The tokens after it are left.
    pub(super) fn seek(&mut self, path: &[Key<'_>]) -> Option<Token<'a>> {
        let mut found = self.next()?;
        for &key in path {
            let mut inside = self.clone();
            let Some(value) = inside.enter(found, key) else { break };
            (*self, found) = (inside, value);
        }
        Some(found)
    }

    fn enter(&mut self, first: Token<'a>, key: Key<'_>) -> Option<Token<'a>> {
        // A struct or a variant may have its name before its bracket.
        let open = if first.opens() { first } else { self.next().filter(|next| next.opens())? };
        let mut own = self
            .take_while(|token| token.depth > open.depth)
            .filter(|token| token.depth == open.depth + 1);
        match key {
            Key::Item(0) => own.next(),
            Key::Item(item) => {
                own.by_ref().filter(|token| token.text == ",").nth(item - 1)?;
                own.next()
            }
            Key::Field(name) => {
                let mut last = own.next()?;
                own.find(|&token| {
                    std::mem::replace(&mut last, token).name() == name && token.text == ":"
                })?;
                own.next()
            }
        }
    }

    fn skip_blanks(&mut self) {
        loop {
            let rest = self.text[self.next..].trim_start();
            let through = |end: char| rest.find(end).map_or(rest.len(), |place| place + 1);
            let skipped = match rest.as_bytes() {
                [b'/', b'/', ..] => through('\n'),
                [b'/', b'*', ..] => block_comment(rest.as_bytes()),
                [b'#', b'!', ..] => through(']'),
                _ => 0,
            };
            self.next = self.text.len() - rest.len() + skipped;
            if skipped == 0 {
                return;
            }
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        self.skip_blanks();
        let (start, rest) = (self.next, &self.text[self.next..]);
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let length = match rest.chars().next()? {
            '"' => string(rest.as_bytes()),
            c if is_word(c) => {
                raw_string(rest).or_else(|| rest.find(|c| !is_word(c))).unwrap_or(rest.len())
            }
            c => c.len_utf8(),
        };
        self.next += length;
        let mut token = Token { text: &rest[..length], start, depth: self.depth };
        if token.opens() {
            self.depth += 1;
        } else if token.closes() {
            self.depth = self.depth.saturating_sub(1);
            token.depth = self.depth;
        }
        Some(token)
    }
}

fn string(bytes: &[u8]) -> usize {
    let mut place = 1;
    while let Some(&byte) = bytes.get(place) {
        place += if byte == b'\\' { 2 } else { 1 };
        if byte == b'"' {
            break;
        }
    }
    place.min(bytes.len())
}

fn raw_string(text: &str) -> Option<usize> {
    let marks = text.strip_prefix('r')?;
    let body = marks.trim_start_matches('#').strip_prefix('"')?;
    let end = format!("\"{}", &marks[..marks.len() - body.len() - 1]);
    Some(body.find(&end).map_or(text.len(), |place| text.len() - body.len() + place + end.len()))
}

/// RON's block comments nest.
fn block_comment(bytes: &[u8]) -> usize {
    let (mut place, mut open) = (2, 1_usize);
    while open > 0 && place < bytes.len() {
        (place, open) = match bytes[place..] {
            [b'/', b'*', ..] => (place + 2, open + 1),
            [b'*', b'/', ..] => (place + 2, open - 1),
            _ => (place + 1, open),
        };
    }
    place
}
