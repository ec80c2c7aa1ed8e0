//! The `safra` command.

fn main() {}
