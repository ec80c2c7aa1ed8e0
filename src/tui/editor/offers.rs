//! The menus of what can be done at a node, each with a preview of its premises.

use ratatui::text::{Line, Span};

use super::checks::FAR;
use super::{editing, moving};
use crate::base::{Refusal, text};
use crate::board::Chip;
use crate::proof::{Kind, Node, Offer, Rule};
use crate::session::Session;
use crate::tactics::{self, Keeping, LinkOption};
use crate::tui::action::{Reply, require};
use crate::tui::desk::Desk;
use crate::tui::menu::{Choice, Menu};
use crate::tui::theme::{Role, Theme};
use crate::tui::view;
use crate::tui::work::Work;

/// The most choices of one kind in a menu, and the most premises in a preview.
const LISTED: usize = 500;
const PREMISES: usize = 12;
/// A preview tries no more steps than this.
const TRIED: usize = 400;

/// The menu of rules, or at a node that has its step, of the ways to change it.
pub(super) fn rules(desk: &mut Desk) -> Reply {
    desk.wait()?;
    let node = desk.work()?.node();
    let (system, at) = (node.proof().system(), node.annotated());
    let offers = system.offers(at).into_iter().take(LISTED);
    let mut choices: Vec<Choice> = Vec::new();
    if node.is_open() {
        let mut links = tactics::link_options(node, FAR).into_iter().take(1).peekable();
        // Whoever keeps the books wants a cycle with an invariant; in a plain proof a good trace will do.
        let is_plain = desk.work()?.keeping == Keeping::ByHand && node.board().stacks().is_empty();
        let closes = |link: &LinkOption| link.invariant.is_some() || is_plain && link.is_good(node);
        choices.extend(links.next_if(closes).map(|link| link_choice(&link)));
        choices.extend(offers.map(|offer| offered("", offer)));
        choices.extend(links.map(|link| link_choice(&link)));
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
        choices.extend(node.is_structural().then(|| command("remove")));
        choices.push(command("prune"));
    }
    require(!choices.is_empty(), "no rule applies to this sequent, and no ancestor matches it")?;
    let menu = Menu::new(format!("At {}", node.number()), choices);
    desk.open(menu);
    Ok(())
}

/// Offers the one step that the prover suggests.
pub(super) fn suggest(desk: &mut Desk, step: &str) -> Reply {
    let node = desk.work()?.node();
    let menu = Menu::new(format!("Goal {} is valid. A next step", node.number()), [command(step)]);
    desk.open(menu);
    Ok(())
}

pub(super) fn link(desk: &mut Desk) -> Reply {
    desk.wait()?;
    let node = desk.work()?.node();
    let options = tactics::link_options(node, FAR);
    require(
        !options.is_empty(),
        "no ancestor matches this goal, even after weakening; apply more rules first",
    )?;
    let menu = Menu::new(
        format!("Link {} to", node.number()),
        options.iter().take(LISTED).map(link_choice),
    );
    desk.open(menu);
    Ok(())
}

pub(super) fn reset(desk: &mut Desk) -> Reply {
    desk.wait()?;
    let node = desk.work()?.node();
    let chips = node.proof().system().resettable(node.annotated());
    match chips.as_slice() {
        [] => editing::run(desk, "reset"),
        [chip] => editing::run(desk, &format!("reset {chip}")),
        _ => {
            desk.open(Menu::new(
                "Reset",
                chips.iter().take(LISTED).map(|chip| command(&format!("reset {chip}"))),
            ));
            Ok(())
        }
    }
}

pub(super) fn weak(desk: &mut Desk) -> Reply {
    desk.wait()?;
    let node = desk.work()?.node();
    let (system, board) = (node.proof().system(), node.board());
    if system.shows_annotations() {
        return Err(Refusal::new(format!(
            "{} has no Weak; `{}` lists its own rules",
            system.name(),
            super::key(desk, "rules")
        )));
    }
    require(!board.stacks().is_empty(), "this board has no stack to drop")?;
    let one = |stack: &crate::board::Stack| {
        let (element, chips) =
            (system.logic().algebra().name(stack.square.element), board.chips(&stack.pile));
        let run = if chips.is_empty() { String::new() } else { Chip::write_run(chips) };
        command(&format!("weak {}:{element}[{run}]", stack.square.value + 1))
    };
    let menu =
        Menu::new("Weak", board.stacks().iter().take(LISTED).map(one).chain([command("weak all")]));
    desk.open(menu);
    Ok(())
}

/// The open goals and faulty cycles.
pub(super) fn blockers(desk: &mut Desk) -> Reply {
    let work = desk.work()?;
    let proof = work.session.proof();
    let from = |number| proof.first_from(number, moving::blocks);
    let choice = |node: Node<'_>| {
        let (number, is_false) = (node.number(), work.view.refuted.contains(node.sequent()));
        let label = match node.companion() {
            Some(companion) => {
                format!("cycle {} → {number} lacks an invariant", companion.number())
            }
            None => format!("goal {number} is {}", if is_false { "false" } else { "open" }),
        };
        Choice::new(label, move |desk| moving::go(desk, number))
            .about(view::sequent(&work.session, node, 60).to_string())
    };
    let choices: Vec<_> = std::iter::successors(from(0), |node| from(node.number() + 1))
        .take(LISTED)
        .map(choice)
        .collect();
    require(!choices.is_empty(), "no goal is open, and every cycle has an invariant")?;
    let menu = Menu::new(text::count(moving::blocks(&proof.tally()) as usize, "blocker"), choices);
    desk.open(menu);
    Ok(())
}

fn link_choice(link: &LinkOption) -> Choice {
    let line = format!("link {}", link.companion);
    let mark = if link.invariant.is_some() { " ✓" } else { "" };
    previewed(Choice::command(format!("{line}{mark}"), line.clone()), line)
}

fn command(line: &str) -> Choice {
    previewed(Choice::command(line, line.to_owned()), line.to_owned())
}

fn offered(prefix: &str, offer: Offer) -> Choice {
    let line = format!("{prefix}{}", offer.command.trim_end());
    let Some(asks) = offer.asks else { return command(&line) };
    Choice::prompt(format!("{line} …"), format!("{line} ")).preview(move |desk, _| {
        let asks = desk.theme.line(format!("You will be asked for {asks}."), Role::Open);
        usage(desk, &offer.command).into_iter().chain([asks]).collect()
    })
}

fn usage(desk: &Desk, line: &str) -> Option<Line<'static>> {
    let (word, rest) = text::first_word(line);
    let word = if ["insert", "replace"].contains(&word) { text::first_word(rest).0 } else { word };
    let manual = desk.work().ok()?.session.manual();
    let usage =
        manual.iter().find(|usage| text::first_word(usage.syntax).0.eq_ignore_ascii_case(word))?;
    Some(desk.theme.prose(usage.about, Role::Dim))
}

fn previewed(choice: Choice, line: String) -> Choice {
    choice.preview(move |desk, width| {
        let theme = desk.theme.clone();
        let tried = desk.work_mut().and_then(|work| try_out(work, &theme, &line, width));
        let mut lines =
            tried.unwrap_or_else(|refusal| vec![theme.prose(format!("✗ {refusal}"), Role::Bad)]);
        lines.extend(usage(desk, &line));
        lines
    })
}

/// What `line` would make of the selected node, as an inference. The session is left as it was.
fn try_out(
    work: &mut Work,
    theme: &Theme,
    line: &str,
    width: usize,
) -> Result<Vec<Line<'static>>, Refusal> {
    let (node, context) = (work.node(), editing::context(work));
    let (number, system) = (node.number(), node.proof().system());
    let conclusion = sequent(theme, &work.session, node, width);
    if !node.is_open() {
        // Trying it would give the nodes above new identities, and so lose their folds and marks.
        let rule = line.strip_prefix("insert ").or(line.strip_prefix("replace ")).unwrap_or(line);
        let derived =
            rule.parse::<Rule>().and_then(|rule| system.apply(node.annotated(), &rule.text));
        return Ok(derived.map_or_else(
            |_| Vec::new(),
            |derivation| {
                let premises = derivation.premises.iter().take(PREMISES).map(|premise| {
                    let shown = work.session.names().abbreviate(system.show(&premise.annotated));
                    annotated(
                        theme,
                        system,
                        premise.annotated.board.control(),
                        theme.sequent(&shown, &[]),
                    )
                });
                inference(
                    theme,
                    premises.collect(),
                    view::rule_name(theme, &derivation),
                    conclusion,
                    width,
                )
            },
        ));
    }
    let moves = system.logic().tactic(node.sequent(), line).and_then(Result::ok);
    if let Some(moves) = moves.filter(|moves| moves.len() > TRIED) {
        return Ok(vec![theme.line(format!("This makes {} steps.", moves.len()), Role::Text)]);
    }
    work.session.preview(|session| {
        session.run(number, line, &context)?;
        let node = session.proof().node(number)?;
        let leaves = node.subtree().filter(|leaf| leaf.derivation().is_none());
        let mut premises: Vec<_> =
            leaves.take(PREMISES + 1).map(|leaf| premise(theme, session, leaf, width)).collect();
        premises.iter_mut().skip(PREMISES).for_each(|line| *line = theme.line("…", Role::Dim));
        let steps: Vec<_> = node.subtree().filter_map(Node::derivation).collect();
        let name = match steps.len() {
            0 => return Ok(premises),
            1..=4 => steps
                .iter()
                .map(|step| view::rule_name(theme, step))
                .collect::<Vec<_>>()
                .join(&Span::raw(", ")),
            count => vec![theme.span(format!("{count} steps"), Role::Rule)],
        };
        premises.extend(premises.is_empty().then(|| theme.line("✓ closes the goal", Role::Good)));
        Ok(inference(theme, premises, name, conclusion, width))
    })
}

fn inference(
    theme: &Theme,
    mut lines: Vec<Line<'static>>,
    name: Vec<Span<'static>>,
    conclusion: Line<'static>,
    width: usize,
) -> Vec<Line<'static>> {
    let room = width.saturating_sub(name.iter().map(Span::width).sum::<usize>() + 1);
    let length = lines.iter().chain([&conclusion]).map(Line::width).max().unwrap_or(0).min(room);
    lines.push(
        [theme.span("─".repeat(length) + " ", Role::Border)].into_iter().chain(name).collect(),
    );
    lines.extend([conclusion, Line::default()]);
    lines
}

fn annotated(
    theme: &Theme,
    system: &crate::proof::System,
    control: &[Chip],
    sequent: Vec<Span<'static>>,
) -> Line<'static> {
    let mut line = Line::default();
    if !control.is_empty() && !system.shows_annotations() {
        line.extend(theme.run(control));
        line.push_span(theme.span(" ⊢ ", Role::Dim));
    }
    line.extend(sequent);
    line
}

fn sequent(theme: &Theme, session: &Session, node: Node<'_>, width: usize) -> Line<'static> {
    let spans = theme.sequent(&view::sequent(session, node, 3 * width), &[]);
    annotated(theme, node.proof().system(), node.board().control(), spans)
}

fn premise(theme: &Theme, session: &Session, leaf: Node<'_>, width: usize) -> Line<'static> {
    let mut line = sequent(theme, session, leaf, width);
    line.extend(
        leaf.companion()
            .map(|companion| theme.span(format!("  ↺ {}", companion.number()), Role::Dim)),
    );
    line.extend(leaf.is_faulty().then(|| theme.span(", no invariant yet", Role::Open)));
    if let Some(chips) = leaf.invariant() {
        line.push_span(theme.span(", invariant ", Role::Good));
        line.extend(theme.run(chips));
    }
    line
}
