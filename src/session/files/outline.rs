//! A history laid out as a file has it: each lemma with its own steps, and then the theorem.
//!
//! The order of the steps is kept. A lemma that was stated in the middle of another proof leaves
//! the line `lemma NAME` there, which stands for its statement and its steps. In the same way a
//! definition is listed at the top, and leaves the line `define NAME`.

use super::fields::first_name;
use crate::session::{Action, Assistance, Session, Step};

#[derive(Default)]
pub(super) struct Outline<'a> {
    /// The typed goal at the top of the file.
    goal: &'a str,
    pub(super) definitions: Vec<&'a str>,
    pub(super) lemmas: Vec<Section<'a>>,
    pub(super) steps: Vec<Written<'a>>,
}

/// One lemma.
pub(super) struct Section<'a> {
    pub(super) name: &'a str,
    pub(super) goal: &'a str,
    pub(super) steps: Vec<Written<'a>>,
}

/// A step as it is written.
#[derive(Default)]
pub(super) struct Written<'a> {
    pub(super) title: Option<&'a str>,
    pub(super) help: Vec<Assistance>,
    pub(super) lines: Vec<Line<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum Line<'a> {
    Action(&'a Action),
    /// States the lemma of this name and selects it. Its steps follow this step if the line is the
    /// last, and are otherwise edits of this step.
    Lemma(&'a str),
    /// Makes the definition that begins with this name.
    Definition(&'a str),
}

impl<'a> Written<'a> {
    /// A step that relies on no other part of the file.
    pub(super) fn whole(step: &'a Step) -> Self {
        let actions = step.actions.iter().filter(|action| !matches!(action, Action::Help(_)));
        Self::of(step, actions.map(Line::Action).collect())
    }

    fn of(step: &'a Step, lines: Vec<Line<'a>>) -> Self {
        Self { title: step.title.as_deref(), help: step.help().collect(), lines }
    }

    /// Whether its one line can stand for the step.
    pub(super) fn is_one_line(&self) -> bool {
        use Action::{Define, Edit, Name, Undefine};
        matches!(
            self.lines[..],
            [Line::Lemma(_)
                | Line::Definition(_)
                | Line::Action(Edit(_) | Name { .. } | Define(_) | Undefine(_))]
        )
    }

    /// Whether it is what the command `lemma NAME GOAL` makes.
    fn only_states_a_lemma(&self) -> bool {
        let [Line::Lemma(name)] = self.lines[..] else { return false };
        self.help.is_empty()
            && self.title.and_then(|title| title.strip_prefix("lemma ")) == Some(name)
    }
}

impl<'a> Outline<'a> {
    pub(super) fn of(session: &'a Session) -> Self {
        let first = session.first_catalogue().definitions();
        let mut outline = Self {
            goal: session.origin().goal.text().unwrap_or_default(),
            definitions: first.iter().map(String::as_str).collect(),
            ..Self::default()
        };
        // The lemmas whose own steps may still go on, each stated in the one before.
        let mut open: Vec<&str> = Vec::new();
        for step in session.steps() {
            let lines = outline.lines(step);
            outline.place(step, lines, &mut open);
        }
        outline
    }

    fn index(&self, name: &str) -> Option<usize> {
        self.lemmas.iter().position(|lemma| lemma.name == name)
    }

    /// Lists a definition at the top, and gives its name. It does not if another has that name, or if
    /// the goal may have it, since a reader would take that to be meant.
    fn list(&mut self, text: &'a str) -> Option<&'a str> {
        let name = first_name(text)?;
        let is_listed = self.definitions.iter().any(|other| first_name(other) == Some(name));
        (!is_listed && !self.goal.contains(name)).then(|| {
            self.definitions.push(text);
            name
        })
    }

    /// The step's own actions, without the new lemmas, which get sections of their own.
    fn lines(&mut self, step: &'a Step) -> Vec<Line<'a>> {
        let mut lines = Vec::new();
        let mut selected = step.lemma();
        let mut rest = step.own_actions();
        while let [action, later @ ..] = rest {
            rest = later;
            match (action, later) {
                (Action::Define(text), _) => lines.push(match self.list(text) {
                    Some(name) => Line::Definition(name),
                    None => Line::Action(action),
                }),
                (Action::Lemma { name, goal }, [Action::Select(Some(next)), after @ ..])
                    if name == next && self.index(name).is_none() =>
                {
                    let edits = after.iter().take_while(|it| matches!(it, Action::Edit(_))).count();
                    // A line that ended the step would make these edits steps of their own.
                    if edits > 0 && edits == after.len() {
                        lines.push(Line::Action(action));
                        continue;
                    }
                    let single =
                        |edit| Written { lines: vec![Line::Action(edit)], ..Written::default() };
                    let steps = after[..edits].iter().map(single).collect();
                    let before = selected.and_then(|name| self.index(name));
                    self.lemmas
                        .insert(before.unwrap_or(self.lemmas.len()), Section { name, goal, steps });
                    lines.push(Line::Lemma(name));
                    selected = Some(name.as_str());
                    rest = &after[edits..];
                }
                _ => {
                    if let Action::Select(name) = action {
                        selected = name.as_deref();
                    }
                    lines.push(Line::Action(action));
                }
            }
        }
        lines
    }

    /// Puts a step among those of the open lemma in which it begins, or else among the theorem's.
    fn place(&mut self, step: &'a Step, lines: Vec<Line<'a>>, open: &mut Vec<&'a str>) {
        let is_restart = |action: &Action| matches!(action, Action::Restart(_));
        let depth = open.iter().position(|&name| Some(name) == step.lemma());
        let depth = depth.filter(|_| !step.actions.iter().any(is_restart));
        open.truncate(depth.map_or(0, |depth| depth + 1));
        let section = open.last().and_then(|name| self.index(name));

        let mut written = Written::of(step, lines);
        let begins_elsewhere = section.is_none() && step.lemma().is_some();
        let selects = matches!(written.lines.first(), Some(Line::Action(Action::Select(_))));
        if let Some(start @ Action::Select(_)) = step.actions.first()
            && (begins_elsewhere || selects)
        {
            written.lines.insert(0, Line::Action(start));
        }
        if let Some(Line::Lemma(name)) = written.lines.last() {
            open.push(name);
        }
        if written.only_states_a_lemma() {
            // Lemmas that no line states are taken first, in their order.
            if section.is_none() && self.steps.is_empty() {
                return;
            }
            written.title = None;
        }
        match section {
            Some(index) => self.lemmas[index].steps.push(written),
            None => self.steps.push(written),
        }
    }
}
