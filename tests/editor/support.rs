//! Editors in known states, and what to ask of their screens.

use std::path::{Path, PathBuf};

use safra::base::Refusal;
use safra::proof::{Calculus, Inference, Offer, Shown, Usage, Value};
use safra::session::{Session, files};
use safra::systems::{Catalogue, Listing, Setup};
use safra::trace::{Algebra, TraceMap};
use safra::tui::{Driver, Environment, Start};

/// Keys that make the cycle of `nu X. []X`, from the start screen.
pub const FIRST_CYCLE: &str = "nu X. []X<enter>:nu<enter>:mod<enter>:link<enter>";
pub const TWO_CYCLES: &str = "nu X. mu Y. []X & (p | !p | []Y) & [][]X";

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn graph_file(name: &str) -> PathBuf {
    repository(&format!("tests/data/graphs/{name}.ron"))
}

pub fn home() -> Driver {
    Driver::new(Catalogue::standard(), Start::Home).unwrap()
}

pub fn after(keys: &str) -> Driver {
    let mut editor = home();
    editor.keys(keys);
    editor
}

pub fn opening(path: &Path) -> Driver {
    Driver::new(Catalogue::standard(), Start::Open(path.to_owned())).unwrap()
}

/// An editor in which these commands have been typed.
pub fn proving(system: &str, goal: &str, commands: &[&str]) -> Driver {
    let session = Session::new(Catalogue::standard(), Setup::new(system, goal)).unwrap();
    let mut editor = Driver::editing(session).unwrap();
    commands.iter().for_each(|command| editor.run(command));
    editor
}

/// An environment with its folders inside `folder`.
pub fn inside(folder: &Path) -> Environment {
    let (config, state) = (Some(folder.join("config")), Some(folder.join("state")));
    Environment { config, state, ..Environment::default() }
}

/// The words of a screen, without frames and line breaks.
pub fn words(screen: &str) -> String {
    screen.replace('│', " ").split_whitespace().collect::<Vec<_>>().join(" ")
}

pub trait Asking {
    /// Types a command, which must not be refused.
    fn run(&mut self, command: &str);
    fn try_run(&mut self, command: &str);
    fn has(&self, text: &str) -> bool;
    fn shows(&self, text: &str);
    fn lacks(&self, text: &str);
    /// The cell at which `text` begins.
    fn find(&self, text: &str) -> (u16, u16);
    fn saved_text(&self) -> String;
    fn nodes(&self) -> usize;
}

impl Asking for Driver {
    #[track_caller]
    fn run(&mut self, command: &str) {
        self.try_run(command);
        assert!(!self.screen().contains("\n ✗"), "`{command}` was refused:\n{}", self.screen());
    }

    fn try_run(&mut self, command: &str) {
        self.keys(":");
        self.paste(command);
        self.keys("<enter>");
    }

    fn has(&self, text: &str) -> bool {
        words(&self.screen()).contains(text)
    }

    #[track_caller]
    fn shows(&self, text: &str) {
        assert!(self.has(text), "`{text}` is not on this screen:\n{}", self.screen());
    }

    #[track_caller]
    fn lacks(&self, text: &str) {
        assert!(!self.has(text), "`{text}` is on this screen:\n{}", self.screen());
    }

    #[track_caller]
    fn find(&self, text: &str) -> (u16, u16) {
        let screen = self.screen();
        let place = |(y, line): (usize, &str)| {
            Some((line[..line.find(text)?].chars().count() as u16, y as u16))
        };
        screen
            .lines()
            .enumerate()
            .find_map(place)
            .unwrap_or_else(|| panic!("no `{text}` in\n{screen}"))
    }

    fn saved_text(&self) -> String {
        files::session_text(self.session().unwrap()).unwrap()
    }

    fn nodes(&self) -> usize {
        self.session().unwrap().proof().len()
    }
}

/// A calculus with two bugs: it panics in the tactic `crash`, and when it has to show the number 3.
struct Counting(Algebra);

impl Calculus for Counting {
    type Sequent = u32;

    fn algebra(&self) -> &Algebra {
        &self.0
    }

    fn goal(&self) -> u32 {
        0
    }

    fn values(&self, _: &u32) -> Vec<Value> {
        Vec::new()
    }

    fn apply(&self, count: &u32, rule: &str) -> Result<Inference<u32>, Refusal> {
        let premises = vec![(count + 1, TraceMap::default())];
        let inference =
            Inference { rule: rule.to_owned(), name: "up", principal: vec![0], premises };
        if rule == "up" { Ok(inference) } else { Err(Refusal::new("the only rule is `up`")) }
    }

    fn tactic(&self, _: &u32, command: &str) -> Option<Result<Vec<safra::proof::Move>, Refusal>> {
        assert_ne!(command, "crash");
        None
    }

    fn offers(&self, _: &u32) -> Vec<Offer> {
        vec![Offer::ready("up")]
    }

    fn manual(&self) -> Vec<Usage> {
        vec![Usage { syntax: "up", about: "Count on." }]
    }

    fn show(&self, count: &u32) -> Shown {
        assert_ne!(*count, 3, "a bug in the calculus");
        Shown::single(format!("count {count}"))
    }
}

pub fn buggy_catalogue() -> Catalogue {
    let mut catalogue = Catalogue::default();
    let name = "counting";
    let listing = Listing { name, logic: name, plain: name, about: "Counting", example: "0" };
    catalogue.add(listing, |_| Ok(Counting(Algebra::boolean())));
    catalogue
}
