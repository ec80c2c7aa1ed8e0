//! The bytes that go to the terminal.

use std::io::{self, Write};

use crate::tui::widgets::theme::Depth;

/// Collects a frame and writes it at once. Crossterm names even the first sixteen colours by their numbers among 256,
/// which a terminal of sixteen does not understand, so for such a terminal they are given their old codes.
pub(super) struct Output {
    depth: Depth,
    frame: Vec<u8>,
}

impl Output {
    pub(super) fn new(depth: Depth) -> Self {
        Self { depth, frame: Vec::new() }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.frame.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let (mut frame, mut out) = (std::mem::take(&mut self.frame), io::stdout().lock());
        if self.depth == Depth::Sixteen {
            frame = in_sixteen_colours(&String::from_utf8_lossy(&frame)).into_bytes();
        }
        out.write_all(&frame)?;
        out.flush()
    }
}

fn in_sixteen_colours(frame: &str) -> String {
    let rewritten = |sequence: &str| {
        let (codes, text) = sequence.split_once('m')?;
        let codes: Vec<u8> =
            codes.split(';').map(|code| code.parse::<u8>().ok()).collect::<Option<_>>()?;
        let (mut rest, mut old) = (codes.as_slice(), Vec::new());
        while let [first, others @ ..] = rest {
            let code;
            (code, rest) = match rest {
                [ground @ (38 | 48), 5, colour @ ..16, others @ ..] => {
                    (ground - 8 + colour % 8 + colour / 8 * 60, others)
                }
                _ => (*first, others),
            };
            old.push(code.to_string());
        }
        Some(format!("{}m{text}", old.join(";")))
    };
    let parts = frame.split("\x1b[").enumerate();
    let parts: Vec<String> = parts
        .map(|(place, part)| {
            rewritten(part).filter(|_| place > 0).unwrap_or_else(|| part.to_owned())
        })
        .collect();
    parts.join("\x1b[")
}

#[cfg(test)]
mod tests {
    #[test]
    fn sixteen_colours_get_their_old_codes() {
        let frame = "\x1b[3;5H38;5;1m\x1b[38;5;1;48;5;11mx\x1b[1m\x1b[39;49m";
        assert_eq!(
            super::in_sixteen_colours(frame),
            "\x1b[3;5H38;5;1m\x1b[31;103mx\x1b[1m\x1b[39;49m"
        );
    }
}
