//! `safra eval`.

use assert_cmd::cargo::cargo_bin_cmd;
use safra::session::files;

use crate::support::*;

/// The exit code, and all that was printed.
fn run(arguments: &str, input: &str) -> (i32, String, String) {
    let mut command = cargo_bin_cmd!("safra");
    let output = command
        .current_dir(folder("goedel"))
        .arg("eval")
        .args(arguments.split(' '))
        .write_stdin(input)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn the_result_alone_goes_to_standard_output() {
    assert_eq!(run("ackermann.ron 2 3", ""), (0, "9\n".to_owned(), String::new()));
    assert_eq!(run("ackermann.ron 3 3", "").1, "61\n");
}

#[test]
fn the_context_is_filled_from_the_left_and_then_the_arguments_of_the_type() {
    for (entry, result) in [(1, "10\n"), (2, "20\n"), (3, "30\n"), (4, "40\n")] {
        let session = on_goal("rgt", "N, N => N -> N -> N", &format!("intro; id {entry}"));
        assert_eq!(run("- 10 20 30 40", &files::session_text(&session).unwrap()).1, result);
    }
}

#[test]
fn each_failure_has_its_exit_code_and_its_reason() {
    let unfinished = files::session_text(&on_goal("goedel", "N => N", "cond; zero")).unwrap();
    let table = [
        ("loop.ron 0", 1, "loop: 0 → "),
        ("- 0", 1, "1 open goal"),
        ("add.ron 2", 2, "takes 2 numbers, but got 1"),
        ("add.ron 2 -3", 2, "`-3` is not a natural number"),
        ("add.ron 2 1.5", 2, "not a natural number"),
        ("iterate.ron 1 2 3", 2, "argument 1 has type N → N"),
        ("../arithmetic/zero-plus.ron 1", 2, "this one is in `arithmetic`"),
        ("ackermann.ron 4 2 --max-steps 10000", 3, "gave up after 10000 steps"),
        ("ackermann.ron 4 2 --timeout 0", 3, "--timeout allows more"),
        ("add.ron 0 1000000000 --max-memory 1", 3, "memory limit"),
        ("add.ron 18446744073709551615 1", 3, "at most"),
        ("add.ron 18446744073709551616 0", 3, "at most"),
    ];
    for (arguments, code, reason) in table {
        let (exit, out, errors) = run(arguments, &unfinished);
        assert!(
            exit == code && out.is_empty() && errors.contains(reason),
            "{arguments}: {exit} {errors}"
        );
    }
}
