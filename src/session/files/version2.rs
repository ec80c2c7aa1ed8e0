//! A file of version 1 or 2, in a spelling that means the same in version 3, where `_|_` is ⊥ and not two names.

use std::borrow::Cow;

use super::fields::{Group, LineOr, SessionText, SetupText};
use super::version1;
use crate::edit::Edit;

/// Respells every formula of a file, and gives the warning if that changed any.
pub(super) fn respell(file: &mut SessionText<'_>) -> Option<String> {
    let mut respelling = Respelling::default();
    file.goal
        .iter_mut()
        .chain(&mut file.definitions)
        .for_each(|text| respelling.formula(&mut text.0));
    for lemma in &mut file.lemmas {
        respelling.formula(&mut lemma.goal.0);
        respelling.steps(&mut lemma.steps);
    }
    respelling.steps(&mut file.steps);
    respelling.has_changed.then(|| {
        format!(
            "this file is in version {} of the format, where `_|_` is `_ | _`, with a name `_` on each side, and it \
             is saved so; if you mean ⊥, write `ff` or change the file's `version` to 3",
            file.version
        )
    })
}

#[derive(Default)]
struct Respelling {
    has_changed: bool,
}

impl Respelling {
    fn formula(&mut self, formula: &mut Cow<'_, str>) {
        if formula.contains("_|_") {
            // In `_|_|_` two of them overlap.
            *formula = formula.replace("_|_", "_ | _").replace("_|_", "_ | _").into();
            self.has_changed = true;
        }
    }

    fn line(&mut self, line: &mut Cow<'_, str>) {
        if line.contains("_|_") && version1::arguments(Edit::split_number(line).1).is_some() {
            self.formula(line);
        }
    }

    fn steps(&mut self, steps: &mut [LineOr<'_, Group<'_>>]) {
        for step in steps {
            match step {
                LineOr::Line(line) => self.line(line),
                LineOr::Fields(group) => group.edits.iter_mut().for_each(|edit| self.edit(edit)),
            }
        }
    }

    fn edit(&mut self, edit: &mut LineOr<'_, SetupText<'_>>) {
        match edit {
            LineOr::Line(line) => self.line(line),
            LineOr::Fields(setup) => {
                setup.goal.iter_mut().for_each(|goal| self.formula(&mut goal.0))
            }
        }
    }
}
