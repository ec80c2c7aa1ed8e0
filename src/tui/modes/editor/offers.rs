//! The menus of what can be done at a node, each with a preview of its premises.

use std::sync::Arc;

use super::checks::FAR;
use super::preview::{previewed, usage};
use super::{board_moves, editing, lemmas, moving};
use crate::base::Budget;
use crate::base::{Refusal, text};
use crate::calculus::Offer;
use crate::proof::{Kind, Lemma, Node};
use crate::session::Assistance;
use crate::tactics::{self, BookkeepingMode, LinkOption};
use crate::tui::modes::menu::{Choice, Menu};
use crate::tui::state::action::{Reply, require};
use crate::tui::state::context::Context;
use crate::tui::state::jobs::JobKind;
use crate::tui::widgets::theme::Role;
use crate::tui::widgets::view;

/// The most choices of one kind in a menu.
const LISTED: usize = 500;

/// The menu of rules, or at a node that has its step, of the ways to change it.
pub(super) fn rules(cx: &mut Context) -> Reply {
    cx.wait()?;
    let node = cx.doc()?.node();
    let (system, at) = (node.proof().system(), node.annotated());
    let doc = cx.doc()?;
    // An exercise offers nothing that it has not come to, or that skips what it teaches.
    let is_taught = |offer: &Offer| match system.apply(at, &offer.command) {
        Ok(derivation) => derivation.kind == Kind::Logical || !doc.view.hides_chips,
        Err(_) if offer.command == "auto" => {
            doc.offers_tactics && doc.allow(Assistance::Auto).is_ok()
        }
        Err(_) => doc.offers_tactics || offer.asks.is_some(),
    };
    let is_plain_editor = !doc.is_scratch();
    let offers = system.offers(at).into_iter().take(LISTED);
    let offers = offers.filter(|offer| is_plain_editor || is_taught(offer));
    let mut choices: Vec<Choice> = Vec::new();
    if node.is_open() {
        let mut links = tactics::links(
            node,
            super::checks::affordable(node, FAR),
            cx.doc()?.session.is_strict(),
        )
        .into_iter()
        .take(1)
        .peekable();
        // Whoever keeps the books wants a cycle with an invariant; in a plain proof a good trace will do.
        let is_plain =
            cx.doc()?.bookkeeping == BookkeepingMode::ByHand && node.board().stacks().is_empty();
        let closes = |link: &LinkOption| link.invariant.is_some() || is_plain && link.is_good(node);
        choices.extend(links.next_if(closes).map(|link| link_choice(cx, &link)));
        let (citations, asking) = lemmas::offers(node);
        choices.extend(
            citations.into_iter().chain(offers).chain(asking).map(|offer| offered("", offer)),
        );
        choices.extend(links.map(|link| link_choice(cx, &link)));
    } else {
        let is_bookkeeping = |offer: &Offer| {
            let tried =
                system.apply(at, &offer.command).map(|derivation| derivation.kind != Kind::Logical);
            tried.unwrap_or(offer.command.trim() == "weak")
        };
        let (inserted, others): (Vec<_>, Vec<_>) = offers.partition(is_bookkeeping);
        let is_other = |offer: &Offer| {
            let own = node.derivation().map(|own| own.rule.clone());
            offer.asks.is_some()
                || system.apply(at, &offer.command).ok().map(|other| other.rule) != own
        };
        choices.extend(inserted.into_iter().map(|offer| offered("insert ", offer)));
        choices.extend(others.into_iter().filter(is_other).map(|offer| offered("replace ", offer)));
        choices.extend(node.companion().map(|_| command("unfold")));
        choices.extend(node.lemma().map(|_| command("inline")));
        choices.extend(node.is_structural().then(|| command("remove")));
        choices.push(command("prune"));
    }
    require(!choices.is_empty(), "no rule applies to this sequent, and no ancestor matches it")?;
    let menu = ranked(cx, format!("At {}", node.number()), choices);
    cx.open(menu);
    Ok(())
}

/// Offers the one step that the prover suggests.
fn suggest(cx: &mut Context, step: &str) -> Reply {
    let node = cx.doc()?.node();
    let menu = Menu::new(format!("Goal {} is valid. A next step", node.number()), [command(step)]);
    cx.open(menu);
    Ok(())
}

pub(super) fn link(cx: &mut Context) -> Reply {
    cx.wait()?;
    let node = cx.doc()?.node();
    let within = super::checks::affordable(node, FAR);
    let options = tactics::links(node, within, cx.doc()?.session.is_strict());
    if options.is_empty() && within < node.depth() {
        return Err(Refusal::new(format!(
            "only the {within} nearest ancestors were tried, and none matches; `:link NODE` takes any"
        )));
    }
    if options.is_empty() {
        return Err(tactics::no_match(node));
    }
    let menu = ranked(
        cx,
        format!("Link {} to", node.number()),
        options.iter().take(LISTED).map(|link| link_choice(cx, link)).collect(),
    );
    cx.open(menu);
    Ok(())
}

pub(super) fn reset(cx: &mut Context) -> Reply {
    cx.wait()?;
    let node = cx.doc()?.node();
    let chips = node.proof().system().resettable(node.annotated());
    match chips.as_slice() {
        [] => editing::run(cx, "reset"),
        [chip] => editing::run(cx, &format!("reset {chip}")),
        _ => {
            cx.open(Menu::new(
                "Reset",
                chips.iter().take(LISTED).map(|chip| command(&format!("reset {chip}"))),
            ));
            Ok(())
        }
    }
}

pub(super) fn weak(cx: &mut Context) -> Reply {
    cx.wait()?;
    let node = cx.doc()?.node();
    let (system, board) = (node.proof().system(), node.board());
    require(!board.stacks().is_empty(), "this board has no stack to drop")?;
    let one = |stack| Some(command(&board_moves::weak(node, std::slice::from_ref(stack))?));
    let stacks: Option<Vec<Choice>> = board.stacks().iter().take(LISTED).map(one).collect();
    let stacks = stacks.ok_or_else(|| {
        Refusal::new(format!(
            "`{}` has no Weak; `{}` lists its own rules",
            system.name(),
            cx.key("proof", "rules")
        ))
    })?;
    let all = board_moves::weak(node, board.stacks()).filter(|_| stacks.len() > 1);
    let menu = Menu::new("Weak", stacks.into_iter().chain(all.map(|all| command(&all))));
    cx.open(menu);
    Ok(())
}

/// The open goals and faulty cycles, and the lemmas that have some and that the proof rests on.
pub(super) fn blockers(cx: &mut Context) -> Reply {
    let doc = cx.doc()?;
    let proof = doc.session.proof();
    let from = |number| proof.first_from(number, moving::blocks);
    let choice = |node: Node<'_>| {
        let (number, is_false) = (node.number(), doc.view.refuted.contains_key(node.sequent()));
        let label = match node.companion() {
            Some(_) => doc.view.judgement().of_bud(node).title(node),
            None => format!("goal {number} is {}", if is_false { "false" } else { "open" }),
        };
        Choice::new(label, move |cx| moving::go(cx, number))
            .about(view::sequent(&doc.session, node, 60).to_string())
    };
    let choices: Vec<_> = std::iter::successors(from(0), |node| from(node.number() + 1))
        .take(LISTED)
        .map(choice)
        .collect();
    let blocked =
        proof.rests_on().into_iter().filter(|lemma| lemma.proof().next_blocker(0).is_some());
    let lemma = |lemma: &Arc<Lemma>| {
        let (name, is_open) = (lemma.name().to_owned(), lemma.proof().tally().open > 0);
        let label = format!(
            "lemma {name} {}",
            if is_open { "is unfinished" } else { "lacks an invariant" }
        );
        Choice::new(label, move |cx| lemmas::go(cx, Some(&name), None))
    };
    let count = moving::blocks(&proof.tally()) as usize + blocked.clone().count();
    require(count > 0, "no goal is open, and every cycle has an invariant")?;
    let menu =
        Menu::new(text::count(count, "blocker"), choices.into_iter().chain(blocked.map(lemma)));
    cx.open(menu);
    Ok(())
}

/// A menu with its best choice first, unless an exercise keeps that to itself.
fn ranked(cx: &Context, title: String, choices: Vec<Choice>) -> Menu {
    if gives_advice(cx) { Menu::new(title, choices) } else { Menu::unranked(title, choices) }
}

fn gives_advice(cx: &Context) -> bool {
    cx.doc().is_ok_and(|doc| doc.gives_advice)
}

fn link_choice(cx: &Context, link: &LinkOption) -> Choice {
    let line = format!("link {}", link.companion);
    let mark = if link.invariant.is_some() && gives_advice(cx) { " ✓" } else { "" };
    previewed(Choice::command(format!("{line}{mark}"), line.clone()), line)
}

fn command(line: &str) -> Choice {
    previewed(Choice::command(line, line.to_owned()), line.to_owned())
}

fn offered(prefix: &str, offer: Offer) -> Choice {
    let line = format!("{prefix}{}", offer.command.trim_end());
    let Some(asks) = offer.asks else { return command(&line) };
    if let Some(split) = super::split::Split::of(&line, &offer) {
        return split.choice();
    }
    Choice::prompt(format!("{line} …"), format!("{line} ")).preview(move |cx, _| {
        let asks = cx.theme.line(format!("You will be asked for {asks}."), Role::Open);
        usage(cx, &offer.command).into_iter().chain([asks]).collect()
    })
}

/// Offers the prover's next logical rule, for an exercise in which the bookkeeping gets no hints.
pub(super) fn logical_hint(cx: &mut Context) -> Reply {
    cx.wait()?;
    let doc = cx.doc()?;
    let (session, node) = (doc.session.clone(), doc.view.selected());
    let search = move |budget: &Budget| session.hint(node, budget);
    cx.jobs.start(JobKind::Task, "Searching for a proof", search, move |cx, step| {
        moving::go(cx, node)?;
        suggest(cx, &step?)
    })
}
