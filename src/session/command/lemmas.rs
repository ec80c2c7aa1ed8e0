//! The commands that state, cite, change and bring in lemmas.

use std::path::Path;

use super::{Context, Outcome, Session, help_of};
use crate::base::host::fs;
use crate::base::{Budget, Refusal, text};
use crate::calculus::Move;
use crate::edit::{Change, Edit};
use crate::proof::{Fold, Node, Proof, Rule};
use crate::session::import::Reuse;
use crate::session::{Action, Assistance, Step, files};
use crate::tactics::{self, BookkeepingMode, Leaf, Options, Original, Preproof};

impl Session {
    /// The name and the proof of each lemma, and then the theorem's proof. What the selected lemma
    /// has become is not yet seen by those that cite it.
    pub(crate) fn proofs(&self) -> impl Iterator<Item = (Option<&str>, &Proof)> {
        self.state.proofs()
    }

    /// The statement of the selected lemma, as it was typed.
    pub(crate) fn selected_goal(&self) -> Option<&str> {
        self.state.goal(self.selected()?).ok()
    }

    /// `lemma NAME` goes to a lemma, and `lemma NAME GOAL` states one.
    pub(super) fn lemma(&mut self, arguments: &str) -> Result<Outcome, Refusal> {
        let (name, goal) =
            arguments.split_at(arguments.find([' ', '\t', ':']).unwrap_or(arguments.len()));
        let goal = goal.trim_start();
        let goal = goal.strip_prefix(":=").or(goal.strip_prefix(':')).unwrap_or(goal).trim();
        if name.is_empty() {
            return Err(Refusal::new(
                "write `lemma NAME GOAL` to state a lemma, or `lemma NAME` to go to one",
            ));
        }
        if goal.is_empty() {
            return self.go_to(Some(name));
        }
        self.add_lemma(name, goal)
            .map_err(|refusal| refusal.shifted(text::offset_in(arguments, goal)))?;
        let warnings = self.proof().system().all_warnings().into_iter();
        let stated = format!("Prove {name} here. `theorem` goes back, and `use {name}` cites it.");
        Ok(Outcome::saying(
            warnings.fold(stated, |message, warning| format!("{message} Warning: {warning}")),
        ))
    }

    /// States a new lemma before the selected proof, and selects it.
    pub(in crate::session) fn add_lemma(&mut self, name: &str, goal: &str) -> Result<(), Refusal> {
        if self.lemma_names().any(|other| other == name) {
            return Err(Refusal::new(format!(
                "there is a lemma `{name}` already; choose another name, or change that one with `goal`"
            )));
        }
        if goal.trim().is_empty() {
            return Err(Refusal::new(format!("the lemma `{name}` needs a goal")));
        }
        let stating = Action::Lemma { name: name.to_owned(), goal: goal.trim().to_owned() };
        let actions = vec![stating, Action::Select(Some(name.to_owned()))];
        self.perform_here(Step { title: Some(format!("lemma {name}")), actions }).map(drop)
    }

    pub(super) fn go_to(&mut self, name: Option<&str>) -> Result<Outcome, Refusal> {
        self.select(name)?;
        let focus = self.proof().next_blocker(0).map_or(0, Node::number);
        Ok(Outcome { focus, ..Outcome::default() })
    }

    /// A line for each lemma and the theorem.
    pub(super) fn list_lemmas(&self, node: usize, budget: &Budget) -> Result<Outcome, Refusal> {
        let whole = self.at_theorem()?;
        let line = |(name, proof): (Option<&str>, &Proof)| {
            let (state, goal) =
                (proof.weakest(budget), proof.system().logic().show(proof.root().sequent()));
            format!("{}: {goal} ({state})", name.unwrap_or("the theorem"))
        };
        let message = whole.state.proofs().map(line).collect::<Vec<_>>().join("\n");
        Ok(Outcome { message, focus: node, ..Outcome::default() })
    }

    /// Changes the statement of the selected lemma. Its proof stays as far as it applies, and the
    /// leaves that cited it become open goals, unless the new statement is the same sequent.
    pub(super) fn restate(&mut self, name: &str, goal: &str) -> Result<Outcome, Refusal> {
        if goal.is_empty() {
            return Err(Refusal::new("`goal` needs the lemma's new statement"));
        }
        let system = self.catalogue().open_lemma(self.setup(), goal)?;
        let (proof, dropped) =
            tactics::reapply(self.proof(), system.with_lemmas(self.proof().lemmas().into()))?;
        let is_same =
            self.proof().system().logic().is_goal_of(self.proof().root().sequent(), system.logic());
        let (mut pruning, mut citing, mut leaves) = (Vec::new(), Vec::new(), 0);
        for (place, other) in self.state.proofs() {
            let cites = other.citations().filter(|(_, lemma)| lemma.name() == name);
            for (index, (leaf, _)) in cites.enumerate() {
                let select = (index == 0).then(|| Action::Select(place.map(str::to_owned)));
                let edit = |change: Change| Action::Edit(Edit { node: leaf.number(), change });
                pruning.extend(select.clone().into_iter().chain([edit(Change::Prune)]));
                citing.extend(select.into_iter().chain(leaf.change().map(edit)));
                leaves += usize::from(!is_same);
            }
        }
        let here = || [Action::Select(Some(name.to_owned()))].into_iter();
        let stating = Action::Lemma { name: name.to_owned(), goal: goal.to_owned() };
        let proving = proof.root().edits().into_iter().map(Action::Edit);
        let citing = citing.into_iter().chain(here()).filter(|_| is_same);
        let actions =
            pruning.into_iter().chain(here()).chain([stating]).chain(proving).chain(citing);
        self.perform_here(Step {
            title: Some(format!("goal {goal}")),
            actions: actions.collect(),
        })?;
        let mut outcome = self.kept(dropped);
        if leaves > 0 {
            outcome.message += &format!(" Reopened {} of {name}.", text::count(leaves, "citation"));
        }
        Ok(outcome)
    }

    /// Removes a lemma that nothing cites.
    pub(super) fn forget(&mut self, node: usize, name: &str) -> Result<Outcome, Refusal> {
        let name = Some(name).filter(|name| !name.is_empty()).or(self.selected());
        let name =
            name.ok_or_else(|| Refusal::new("`forget` needs the name of a lemma"))?.to_owned();
        let focus = if self.selected() == Some(&name) { 0 } else { node };
        let actions = vec![Action::Lemma { name: name.clone(), goal: String::new() }];
        self.perform_here(Step { title: Some(format!("forget {name}")), actions })?;
        Ok(Outcome { focus, ..Outcome::saying(format!("Removed the lemma {name}.")) })
    }

    /// Makes the subtree of `node` a lemma, and cites that there.
    pub(super) fn extract(
        &mut self,
        node: usize,
        name: &str,
        options: &Options,
    ) -> Result<Outcome, Refusal> {
        let root = self.proof().node(node)?;
        if name.is_empty() {
            return Err(Refusal::new("`extract` needs a name for the new lemma"));
        }
        let lowest = root.subtree().filter_map(Node::companion).map(Node::number).min();
        if let Some(companion) = lowest.filter(|&companion| companion < node) {
            return Err(Refusal::new(format!(
                "a bud above this node links to node {companion}, and a lemma must hold its own \
                 cycles; extract node {companion}, or prune that bud"
            )));
        }
        let goal = self.proof().system().logic().write(root.sequent())?;
        let tally = self.proof().tally_of(root.numbers());
        let (original, place) =
            (Original::new(Preproof::above(root)), self.selected().map(str::to_owned));
        let fold = root.rule().map(|rule| rule.fold.clone());
        let fold = fold.filter(|fold| *fold == Fold::Continues).unwrap_or_default();
        self.together(Some(&format!("{node}: extract {name}")), |session| {
            session.add_lemma(name, &goal).map_err(Refusal::nowhere)?;
            session.copy_proof(&original, tally.faulty == 0, options)?;
            session.select(place.as_deref())?;
            let citation = Change::Apply(Rule { fold, ..Rule::new(format!("use {name}")) });
            session.perform_here(Step::of(
                None,
                [Change::Prune, citation].map(|change| Edit { node, change }),
            ))
        })?;
        let message = match tally.open {
            0 => format!("This is now the lemma {name}."),
            _ => format!("This is now the lemma {name}, which `lemma {name}` takes you to prove."),
        };
        Ok(Outcome { message, focus: node, ..Outcome::default() })
    }

    pub(super) fn inline(
        &mut self,
        node: usize,
        command: &str,
        argument: &str,
        budget: &Budget,
    ) -> Result<Outcome, Refusal> {
        let outcome = match argument.to_lowercase().as_str() {
            "" => self.stay(node, command, |draft| draft.inline(node))?,
            "all" if self.proof().citations().next().is_none() => {
                return Err(Refusal::new("this proof cites no lemma"));
            }
            "all" => self.stay(0, command, |draft| draft.inline_all(budget))?,
            _ => return Err(Refusal::new("write `inline`, or `inline all`").at(0)),
        };
        let message = format!("The proof now has {}.", text::count(self.proof().len(), "node"));
        Ok(Outcome { message, ..outcome })
    }

    /// `import FILE [NAME]`.
    pub(super) fn import_file(
        &mut self,
        node: usize,
        arguments: &str,
        context: &Context,
    ) -> Result<Outcome, Refusal> {
        let (file, name) = file_and_rest(arguments);
        if file.is_empty() {
            return Err(Refusal::new("`import` needs the file of a session"));
        }
        let source = self.load_beside(file, context)?;
        let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        let (name, before) =
            (if name.is_empty() { &stem } else { name }, self.lemma_names().count());
        let name = self.helped(source.assisted(), |session| {
            session.together(Some(&format!("import {arguments}")), |session| {
                session.import_theorem(&source, name, Reuse::SameProof, &context.options())
            })
        })?;
        let lemmas = text::count(self.lemma_names().count() - before, "new lemma");
        let message = format!("Brought in {lemmas}. `use {name}` cites the theorem of {file}.");
        Ok(Outcome { message, focus: node, ..Outcome::default() })
    }

    /// Whether `use` takes this word for a lemma or an ancestor, and not for a file.
    pub(in crate::session) fn names_no_file(&self, word: &str) -> bool {
        let library = self.proof().system().logic().library();
        word.parse::<usize>().is_ok()
            || self
                .lemma_names()
                .chain(self.announced.iter().map(String::as_str))
                .any(|name| name == word)
            || library.iter().any(|entry| entry.name == word)
    }

    /// `use NAME`, `use NODE` and `use FILE`.
    pub(super) fn use_lemma(
        &mut self,
        node: usize,
        command: &str,
        arguments: &str,
        context: &Context,
    ) -> Result<Outcome, Refusal> {
        self.require_open(node)?;
        let (first, rest) = text::first_word(arguments);
        if !self.names_no_file(first) {
            return self.use_file(node, command, arguments, context);
        }
        let (rest, mode) = (self.names().expand(rest)?, context.keeping);
        if let Ok(ancestor) = first.parse() {
            let work = |draft: &mut tactics::Draft<'_>| {
                draft.use_lemma(node, Leaf::Bud(ancestor), &rest, command, mode)
            };
            return self.helped(help_of(mode), |session| session.advance(node, command, work));
        }
        self.helped(help_of(mode), |session| {
            let name = session.citable(first, &context.options())?;
            let rule = Rule::new(format!("use {name} {rest}").trim_end());
            let outcome = session.advance(node, command, |draft| draft.apply(node, &rule, mode));
            outcome.map_err(|refusal| {
                refusal.shifted(text::offset_in(arguments, text::first_word(arguments).1))
            })
        })
    }

    /// The name by which the selected proof cites `name`, a lemma of the session or of the library.
    fn citable(&mut self, name: &str, options: &Options) -> Result<String, Refusal> {
        if self.proof().lemmas().iter().any(|lemma| lemma.name() == name) {
            return Ok(name.to_owned());
        }
        let is_later = self.lemma_names().any(|other| other == name)
            || self.announced.iter().any(|other| other == name);
        match self.selected() {
            Some(own) if own == name => Err(Refusal::new(format!(
                "`{name}` cannot cite itself; for an induction, `use 0` makes a bud of its root"
            ))),
            _ if is_later => Err(Refusal::new(format!(
                "`{name}` comes after this lemma, and only earlier lemmas can be cited"
            ))),
            _ => self.import_from_library(name, &mut None, options),
        }
    }

    /// Makes a tactic's moves, after bringing in the lemmas of the library that they cite.
    pub(super) fn follow_tactic(
        &mut self,
        node: usize,
        command: &str,
        (tactic, mut moves): (&str, Vec<Move>),
        mode: BookkeepingMode,
    ) -> Result<Outcome, Refusal> {
        let is_auto = text::first_word(tactic).0.eq_ignore_ascii_case("auto");
        self.helped(is_auto.then_some(Assistance::Auto), |session| {
            let (mut names, mut scratch) = (rustc_hash::FxHashMap::default(), None);
            for step in &mut moves {
                let Move::Cite(name) = step else { continue };
                if !names.contains_key(name) {
                    names.insert(
                        name.clone(),
                        session.import_from_library(name, &mut scratch, &Options::default())?,
                    );
                }
                *name = names[name].clone();
            }
            session.advance(node, command, |draft| draft.follow(node, &moves, tactic, mode))
        })
    }

    /// Copies the theorem's proof from a file, and brings in the lemmas that it rests on.
    fn use_file(
        &mut self,
        node: usize,
        command: &str,
        arguments: &str,
        context: &Context,
    ) -> Result<Outcome, Refusal> {
        let (file, rest) = file_and_rest(arguments);
        if file.is_empty() {
            return Err(Refusal::new(
                "`use` needs a lemma's name, the file of a finished session, or the number of an ancestor",
            ));
        }
        if !file.contains(['.', '/']) && !fs::exists(context.folder.join(file)) {
            return Err(self.no_such_lemma(file).at(0));
        }
        let source = self.load_beside(file, context)?;
        let verdict = source.proof().verdict(&context.budget)?;
        if !verdict.is_proof() {
            return Err(Refusal::new(format!(
                "{file} cannot be a lemma: its verdict is {}",
                verdict.name()
            )));
        }
        let rest = self.names().expand(rest)?;
        self.helped(source.assisted(), |session| {
            let lemmas = source.proof().rests_on().into_iter().map(|lemma| &**lemma);
            let names =
                session.import_lemmas(&source, lemmas, Reuse::SameProof, &context.options())?;
            let original = Original { preproof: Preproof::of(source.proof()), names };
            session.advance(node, command, |draft| {
                draft.use_lemma(
                    node,
                    Leaf::Copy(&original),
                    &rest,
                    command,
                    BookkeepingMode::ByHand,
                )
            })
        })
    }

    pub(in crate::session) fn no_such_lemma(&self, name: &str) -> Refusal {
        let library = self.proof().system().logic().library().iter().map(|entry| entry.name);
        let known = self.proof().lemmas().iter().map(|lemma| lemma.name());
        let hint = text::suggestion(name, known.chain(library.map(|name| -> &str { name })));
        Refusal::new(format!("there is no lemma `{name}`{hint}"))
    }

    /// The session in `file`, which must be of the same logic.
    fn load_beside(&self, file: &str, context: &Context) -> Result<Self, Refusal> {
        let source = files::load(self.catalogue().clone(), &context.folder.join(file))?;
        let logic =
            |it: &Self| it.catalogue().listing(&it.setup().system).map(|listing| listing.logic);
        if logic(&source)? != logic(self)? {
            let system = &source.setup().system;
            return Err(Refusal::new(match *system == self.setup().system {
                true => format!(
                    "{file} is in another calculus of the name `{system}`: their rules differ"
                ),
                false => format!("{file} is a proof in `{system}`, which is another logic"),
            }));
        }
        Ok(source)
    }
}

/// The name of a file, which may be in double quotes, and what follows it.
fn file_and_rest(arguments: &str) -> (&str, &str) {
    let quoted = arguments.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    quoted.map_or_else(|| text::first_word(arguments), |(file, rest)| (file, rest.trim()))
}
