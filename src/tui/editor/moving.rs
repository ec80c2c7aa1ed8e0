//! Looking about the proof. Nothing here changes it.

use super::{LARGE, inspector, offers};
use crate::base::{Budget, Refusal, text};
use crate::proof::{Node, Tally};
use crate::session::Session;
use crate::tui::action::{Reply, require};
use crate::tui::desk::Desk;
use crate::tui::jobs::Purpose;
use crate::tui::mode::Pointer;
use crate::tui::theme::spell;
use crate::tui::view::{self, Pick};

pub(super) fn go(desk: &mut Desk, number: usize) -> Reply {
    let work = desk.work_mut()?;
    work.session.proof().node(number)?;
    work.select(number);
    Ok(())
}

pub(super) fn last(desk: &mut Desk) -> Reply {
    let work = desk.work_mut()?;
    work.view.select_last(work.session.proof());
    Ok(())
}

/// Down the screen if `lines` is positive.
pub(super) fn vertically(desk: &mut Desk, lines: isize) -> Reply {
    let work = desk.work_mut()?;
    if !work.view.is_gentzen {
        work.view.advance(work.session.proof(), lines);
        return Ok(());
    }
    let folding = &work.view.folding;
    let step =
        |&node: &_| if lines > 0 { folding.parent(node) } else { folding.premises(node).next() };
    let reached =
        std::iter::successors(Some(work.node()), step).take(lines.unsigned_abs().saturating_add(1));
    let number = reached.last().map_or(0, Node::number);
    go(desk, number)
}

pub(super) fn page(desk: &mut Desk, pages: isize) -> Reply {
    let work = desk.work()?;
    let lines =
        work.panes.proof.height.saturating_sub(3) / if work.view.is_gentzen { 2 } else { 1 };
    vertically(desk, pages * lines.max(1) as isize)
}

/// To the neighbouring branch of the nearest fork that has one.
pub(super) fn sideways(desk: &mut Desk, rightwards: bool) -> Reply {
    let work = desk.work()?;
    let (folding, node) = (&work.view.folding, work.node());
    let next = if rightwards {
        folding.next_branch(node).ok_or("there is no branch to the right")
    } else {
        folding.branch_before(node).ok_or("there is no branch to the left")
    };
    let number = next.map_err(Refusal::new)?.number();
    go(desk, number)
}

pub(super) fn blocks(tally: &Tally) -> u32 {
    tally.open + tally.faulty
}

pub(super) fn has_other_blocker(desk: &Desk) -> Reply {
    let node = desk.work()?.node();
    let (count, is_one) = (blocks(&node.proof().tally()), node.is_open() || node.is_faulty());
    require(count > 0, "no goal is open, and every cycle has an invariant")?;
    require(count > 1 || !is_one, "this is the only open goal or faulty cycle")
}

pub(super) fn blocker(desk: &mut Desk, forwards: bool) -> Reply {
    has_other_blocker(desk)?;
    let node = desk.work()?.node();
    let (proof, number) = (node.proof(), node.number());
    let found = match forwards {
        true => proof.next_blocker(number + 1),
        false => {
            proof.last_before(number, blocks).or_else(|| proof.last_before(proof.len(), blocks))
        }
    };
    go(desk, found.map_or(number, Node::number))
}

pub(super) fn companion(desk: &mut Desk) -> Reply {
    let work = desk.work_mut()?;
    let node = work.node();
    let came_from =
        node.proof().node(work.panes.last_bud).ok().filter(|bud| bud.companion() == Some(node));
    let other = node
        .companion()
        .or(came_from)
        .or_else(|| view::bud_of(node))
        .or_else(|| view::bud_through(node));
    let other = other.ok_or_else(|| Refusal::new("this node is on no cycle"))?.number();
    work.panes.last_bud = work.view.selected();
    go(desk, other)
}

pub(super) fn change_view(desk: &mut Desk) -> Reply {
    desk.work_mut()?.view.is_gentzen ^= true;
    Ok(())
}

pub(super) fn hide_bookkeeping(desk: &mut Desk) -> Reply {
    desk.work_mut()?.view.folding.hides_bookkeeping ^= true;
    Ok(())
}

pub(super) fn fold(desk: &mut Desk) -> Reply {
    let work = desk.work_mut()?;
    let node = work.view.node(work.session.proof());
    require(node.children().len() > 0, "there is nothing above this node to fold")?;
    work.view.folding.toggle(node);
    Ok(())
}

pub(super) fn fold_finished(desk: &mut Desk) -> Reply {
    let work = desk.work_mut()?;
    let message = match work.view.folding.fold_finished(work.session.proof().root()) {
        0 => {
            work.view.folding.unfold_subtrees();
            "Nothing more could be folded, so all subtrees are unfolded.".to_owned()
        }
        folded => format!("Folded {}.", text::count(folded, "finished subtree")),
    };
    desk.say(message);
    Ok(())
}

pub(super) fn clear(desk: &mut Desk) -> Reply {
    let work = desk.work_mut()?;
    work.panes.pick(&work.session, &mut work.view, None);
    work.view.marks.clear();
    super::checks::stop(desk)
}

pub(super) fn next_trace(desk: &mut Desk) -> Reply {
    let work = desk.work_mut()?;
    let node = work.node();
    let rows = node.proof().system().rows(node.annotated());
    require(!rows.is_empty(), "this sequent has no trace values")?;
    let lit = work.view.trail.0.get(&node.key()).and_then(|lit| lit.rows.iter().max());
    let row = Some(lit.map_or(0, |row| row + 1)).filter(|&row| row < rows.len());
    work.panes.pick(&work.session, &mut work.view, row.map(Pick::Row));
    desk.say(row.map_or(String::new(), |row| {
        format!("The traces through {} are underlined.", rows[row].name)
    }));
    Ok(())
}

/// The command `find TEXT`.
pub(super) fn find(desk: &mut Desk, wanted: &str) -> Reply {
    if !wanted.is_empty() {
        desk.work_mut()?.panes.search = wanted.to_owned();
    }
    find_again(desk, true)
}

pub(super) fn find_again(desk: &mut Desk, forwards: bool) -> Reply {
    desk.wait()?;
    let work = desk.work()?;
    let (wanted, from) = (work.panes.search.clone(), work.view.selected());
    require(
        !wanted.is_empty(),
        &format!("nothing has been searched for yet; `{}` searches", super::key(desk, "search")),
    )?;
    if work.session.proof().len() < LARGE {
        let found = search(&work.session, &wanted, from, forwards, &Budget::default())?;
        return go(desk, found);
    }
    let session = work.session.clone();
    let look = move |budget: &Budget| search(&session, &wanted, from, forwards, budget);
    desk.jobs.start(Purpose::Task, "Searching", look, |desk, found| go(desk, found?))
}

/// The next node, going round, that has `wanted` in it as it is shown or as it is typed.
fn search(
    session: &Session,
    wanted: &str,
    from: usize,
    forwards: bool,
    budget: &Budget,
) -> Result<usize, Refusal> {
    // As in vim with smartcase: capitals are asked for only by typing one.
    let minds_case = wanted.contains(char::is_uppercase);
    let plain = |text: &str| {
        let text = spell(text).replace(' ', "");
        if minds_case { text } else { text.to_lowercase() }
    };
    let (proof, key) = (session.proof(), plain(wanted));
    let count = proof.len();
    for offset in 1..=count {
        budget.check()?;
        budget.report(offset);
        let node = proof.node((from + if forwards { offset } else { count - offset }) % count)?;
        let sequent = view::sequent(session, node, usize::MAX).to_string();
        let rule = node
            .derivation()
            .into_iter()
            .flat_map(|derivation| [derivation.name, &*derivation.rule]);
        if rule.chain(node.note()).chain([sequent.as_str()]).any(|text| plain(text).contains(&key))
        {
            return Ok(node.number());
        }
    }
    Err(Refusal::new(format!("no sequent, rule or note has `{wanted}` in it")))
}

/// A click selects a node; on the selected one it picks a formula's trace, or opens the rules.
pub(super) fn point(desk: &mut Desk, pointer: Pointer) -> Reply {
    let work = desk.work_mut()?;
    match pointer {
        Pointer::Wheel(at, notches) if work.panes.board.contains(at) => {
            work.panes.scroll.row = work.panes.scroll.row.saturating_add_signed(notches);
        }
        Pointer::Wheel(at, notches) if work.panes.remarks.contains(at) => {
            work.panes.remarks_scroll = work.panes.remarks_scroll.saturating_add_signed(notches);
        }
        Pointer::Wheel(_, notches) => return vertically(desk, notches.saturating_mul(3)),
        Pointer::Click(at) => match (work.view.hit(at), work.panes.squares.at(at)) {
            (Some((node, _)), _) if node != work.view.selected() => return go(desk, node),
            (Some((_, Some(item))), _) => {
                work.panes.pick(&work.session, &mut work.view, Some(Pick::Item(item)))
            }
            (Some(_), _) => return offers::rules(desk),
            (None, Some(square)) => return inspector::open_at(desk, square),
            (None, None) => {}
        },
    }
    Ok(())
}
