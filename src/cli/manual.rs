//! Shell completions and the man page, made from the same definitions as `--help`.

use std::io::Write;

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Arguments, Exit, Failure, output};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  safra completions bash > ~/.local/share/bash-completion/completions/safra
  safra completions fish > ~/.config/fish/completions/safra.fish")]
pub(super) struct Completions {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub(super) fn completions(args: &Completions) -> Result<Exit, Failure> {
    // The generator panics if its writer fails, as a closed pipe would.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Arguments::command(), "safra", &mut script);
    output::write(None, |out| out.write_all(&script))?;
    Ok(Exit::Yes)
}

/// One page, with a section for each command.
pub(super) fn man() -> Result<Exit, Failure> {
    let mut safra = Arguments::command().disable_help_subcommand(true);
    safra.build();
    output::write(None, |out| {
        let page = Man::new(safra.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_description_section(out)?;
        page.render_options_section(out)?;
        writeln!(out, ".SH NOTES")?;
        verbatim(&safra.get_after_help().map(ToString::to_string).unwrap_or_default(), out)?;
        safra.get_subcommands().try_for_each(|command| section(command, out))
    })?;
    Ok(Exit::Yes)
}

fn section(command: &Command, out: &mut dyn Write) -> std::io::Result<()> {
    writeln!(out, ".SH \"SAFRA {}\"", command.get_name().to_uppercase())?;
    verbatim(&command.clone().term_width(72).render_long_help().to_string(), out)
}

fn verbatim(text: &str, out: &mut dyn Write) -> std::io::Result<()> {
    writeln!(out, ".nf")?;
    for line in text.lines() {
        let escape = |c: char| match c {
            '\\' => "\\e".to_owned(),
            '-' => "\\-".to_owned(),
            '\'' => "\\(aq".to_owned(),
            '`' => "\\(ga".to_owned(),
            _ if c.is_ascii() => c.to_string(),
            _ => format!("\\[u{:04X}]", u32::from(c)),
        };
        writeln!(out, "\\&{}", line.trim_end().chars().map(escape).collect::<String>())?;
    }
    writeln!(out, ".fi")
}
