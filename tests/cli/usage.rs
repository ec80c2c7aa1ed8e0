//! Arguments, streams, help, and the commands that are tested in depth elsewhere.

use std::process::ExitCode;

use safra::systems::{Catalogue, Listing, goedel::Goedel};
use serde_json::json;

use crate::support::{Folder, session};

const COMMANDS: &str = "check annotate strip compare replay export prove eval automaton tutorial sandbox completions man";

#[test]
fn bad_usage_is_exit_2_on_standard_error() {
    let folder = Folder::new();
    for (arguments, said) in [
        ("check", "<FILE>"),
        ("annotate plain.ron", "--output"),
        ("export plain.ron", "--to"),
        ("export plain.ron --to latx", "latex"),
        ("export plain.ron --to svg --node 0 --board 0", "cannot be used with"),
        ("export plain.ron --to json --width 40", "go only with"),
        ("check plain.ron --rest", "--reset"),
        ("check plain.ron --timeout soon", "a number of seconds"),
        ("chek plain.ron", "did you mean `safra check`?"),
        ("export . --to text", "it is a folder"),
        ("strip mu.ron -o nowhere/out.ron", "its folder does not exist"),
        ("", "check"),
        ("plain.ron", "terminal"),
        ("replay plain.ron", "terminal"),
    ] {
        assert_eq!(folder.run(arguments).exits(2).remarks(said).out, "", "{arguments}");
    }
}

#[test]
fn help_man_and_completions_know_every_command() {
    let folder = Folder::new();
    let help = folder.run("--help").exits(0).prints("Examples:").prints("Exit codes:").out;
    let man = folder.run("man").exits(0).prints(".TH safra 1").out;
    let shells = ["bash", "zsh", "fish", "elvish", "powershell"];
    let scripts = shells.map(|shell| folder.run(&format!("completions {shell}")).exits(0).out);
    for command in COMMANDS.split(' ') {
        assert!(help.contains(&format!("\n  {command} ")), "{command}");
        assert!(man.contains(&format!(".SH \"SAFRA {}\"", command.to_uppercase())), "{command}");
        assert!(scripts.iter().all(|script| script.contains(command)), "{command}");
        let own = folder.run(&format!("{command} --help")).exits(0).out;
        assert!(own.split_once("Example").unwrap().1.contains(&format!("safra {command}")));
    }
    folder.run("--version").exits(0).prints(env!("CARGO_PKG_VERSION"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_is_no_error_and_a_full_disk_is() {
    let folder = Folder::new();
    for (command, code) in [
        ("check mu.ron plain.ron", 0),
        ("check --json mu.ron wrong.ron", 1),
        ("annotate ackermann.ron -o -", 0),
        ("strip mu.ron -o /dev/stdout", 0),
        ("replay mu.ron --print", 0),
        ("export graph.ron --to svg", 0),
        ("export graph.ron --to json", 0),
        ("automaton ackermann.ron --kind rabin --to hoa", 0),
        ("prove p", 1),
        ("completions bash", 0),
        ("man", 0),
    ] {
        let closed = format!("exec 3> >(:); wait $!; safra {command} >&3");
        assert!(!folder.shell(&closed).exits(code).err.contains("safra:"), "{command}");
        folder.shell(&format!("safra {command} >/dev/full")).exits(2).remarks("No space left");
    }
}

#[test]
fn prove_gives_a_proof_or_a_model() {
    let folder = Folder::new();
    let prove = |formula: &str, options: &str| folder.pipe(formula, &format!("prove - {options}"));
    assert_eq!(prove("nu X. []X", "--json -o out.ron").exits(0).json()["verdict"], "valid");
    assert_eq!(folder.run("check --reset --json out.ron").exits(0).json()["system"], "mu");
    prove("νX. □X", "--system js -o out.ron").exits(0);
    assert_eq!(folder.run("check --reset --json out.ron").exits(0).json()["system"], "js");
    let refuted = prove("p -> mu X. []X", "--json -o none.ron").exits(1).json();
    assert_eq!(refuted["verdict"], "invalid");
    let state = &refuted["model"]["states"][0];
    assert!(state["true"] == json!(["p"]) && state["next"][0].is_u64(), "{refuted}");
    assert_eq!(prove("nu X. []X", "--json --timeout 0").exits(3).json()["verdict"], "unknown");
    prove("nu X. []X", "--max-nodes 2 -o none.ron").exits(3).prints("valid");
    prove("nu X. !X", "").exits(2);
    prove("(nu X. []X) | X", "").exits(2);
    assert!(!folder.path("none.ron").exists());
}

#[test]
fn eval_takes_the_context_and_then_the_arguments() {
    let folder = Folder::new();
    assert_eq!(folder.run("eval rgt.ron 3 4").exits(0).out, "7\n");
    folder.pipe(&session("goedel", "N => N -> N", "right; id 1"), "eval - 5 8").prints("5\n");
    folder.pipe(&session("goedel", "N => N -> N", "right; id 2"), "eval - 5 8").prints("8\n");
    folder.pipe(&session("goedel", "N => N", "ctr; wk 2; link 0"), "eval - 1").exits(1);
    folder.run("eval goedel.ron 3").exits(2);
    folder.run("eval mu.ron").exits(2);
}

#[test]
fn a_catalogue_of_ones_own_gets_the_commands() {
    let (folder, mut own) = (Folder::new(), Catalogue::default());
    let listing = Listing { name: "t", logic: "t", plain: "t", about: "", example: "N => N" };
    own.add(listing, Goedel::new);
    folder.write("t.ron", session("t", "N => N", "cond; zero; link 0"));
    let [from, to] = ["t.ron", "out.ron"].map(|name| folder.path(name).into_os_string());
    let code = safra::cli::run_with(own, ["t".into(), "annotate".into(), from, "-o".into(), to]);
    assert_eq!(code, ExitCode::SUCCESS);
    assert!(folder.read("out.ron").contains("reset a"));
    folder.run("check out.ron").exits(2).remarks("there is no system `t`");
}
