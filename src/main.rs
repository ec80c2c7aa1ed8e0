//! The `safra` command.

use std::process::ExitCode;

use safra::systems::Catalogue;

fn main() -> ExitCode {
    safra::cli::run(Catalogue::standard())
}
