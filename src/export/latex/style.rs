//! `safra.sty`: the macros of all figures, so that a fragment can do without its own.

use std::io::{self, Write};

use super::ebproof;

/// Writes the style file that figures with [`Figure::style`](crate::export::Figure::style) need.
///
/// # Errors
/// Those of `out`.
pub fn write_style(out: &mut dyn Write) -> io::Result<()> {
    let common =
        [include_str!("macros.tex"), include_str!("table.tex"), include_str!("beamer.tex")];
    let text = include_str!("style.tex")
        .replace("MACROS\n", &common.concat().replace('@', "#"))
        .replace("LOCAL\n", &ebproof::macros().replace('@', "##"));
    out.write_all(text.as_bytes())
}
