//! Choosing how a rule splits its context, by marking the formulas that go to its first premise.

use super::preview::previewed;
use crate::base::text;
use crate::calculus::Offer;
use crate::tui::modes::menu::{Choice, Menu};
use crate::tui::state::action::Reply;
use crate::tui::state::context::Context;
use crate::tui::widgets::theme::Role;

/// Characters of a formula in the list.
const WIDTH: usize = 60;

/// A [splitting](Offer::splitting) rule, and the items that are marked so far.
#[derive(Clone)]
pub(super) struct Split {
    /// The command up to its `with`.
    line: String,
    /// What it asks for after the split.
    asks: Option<&'static str>,
    marked: Vec<usize>,
}

impl Split {
    pub(super) fn of(line: &str, offer: &Offer) -> Option<Self> {
        let asks = offer.asks.filter(|_| line.ends_with(" with"))?;
        Some(Self {
            line: line.to_owned(),
            asks: Some(asks).filter(|&it| it != Offer::SPLIT),
            marked: Vec::new(),
        })
    }

    /// The entry in the menu of rules.
    pub(super) fn choice(self) -> Choice {
        let (label, word) = (format!("{} …", self.line), self.line.clone());
        Choice::new(label, move |cx| self.open(cx, None)).preview(move |cx, _| {
            let asks = cx.theme.line(format!("You will mark {}.", Offer::SPLIT), Role::Open);
            super::preview::usage(cx, &word).into_iter().chain([asks]).collect()
        })
    }

    fn command(&self) -> String {
        let positions: Vec<String> =
            self.marked.iter().map(|item| (item + 1).to_string()).collect();
        format!(
            "{} {}",
            self.line,
            if positions.is_empty() { "none".to_owned() } else { positions.join(" ") }
        )
    }

    /// Lists the side formulas, each with the premises that the present marks would give.
    fn open(self, cx: &mut Context, selected: Option<usize>) -> Reply {
        let node = cx.doc()?.node();
        let items = node.proof().system().logic().show(node.sequent()).items();
        let principal: Vec<usize> =
            text::words(&self.line).filter_map(|word| word.parse().ok()).collect();
        let command = self.command();
        let shown = |choice: Choice| match self.asks {
            None => previewed(choice, command.clone()),
            Some(asks) => choice.preview(move |cx, _| {
                vec![
                    cx.theme
                        .line(format!("After the marks you will be asked for {asks}."), Role::Open),
                ]
            }),
        };
        let last = match self.asks {
            None => Choice::command(command.clone(), command.clone()),
            Some(_) => Choice::prompt(format!("{command}: …"), format!("{command}: ")),
        };
        let mut choices = vec![shown(last.key('a'))];
        for (item, formula) in
            items.iter().enumerate().filter(|(item, _)| !principal.contains(&(item + 1)))
        {
            let (mut next, place) = (self.clone(), choices.len());
            let mark = if self.marked.contains(&item) { 'x' } else { ' ' };
            next.marked =
                (0..items.len()).filter(|at| self.marked.contains(at) != (*at == item)).collect();
            // After a digit, `enter` applies the rule. A formula without one is marked with `enter`.
            let key = char::from_digit(item as u32 + 1, 10);
            let toggle = move |cx: &mut Context| next.open(cx, key.is_none().then_some(place));
            let choice = Choice::new(format!("[{mark}] {}", text::cut(formula, WIDTH)), toggle);
            choices.push(shown(choice.key(key.unwrap_or('·'))));
        }
        let menu = Menu::new("Mark the formulas for the first premise", choices);
        cx.open(menu.starting_at(selected.unwrap_or(0)));
        Ok(())
    }
}
