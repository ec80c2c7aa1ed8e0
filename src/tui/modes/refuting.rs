//! Why a goal has no proof, and a game against that reason. The proof itself is left as it is.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::base::{Budget, Refusal, text};
use crate::calculus::Offer;
use crate::proof::Sequent;
use crate::tactics::prover::play::Played;
use crate::tactics::prover::{CounterModel, Play, Prover, Refutation, Standing};
use crate::tui::state::action::{Action, Reply, require};
use crate::tui::state::context::{self, Context};
use crate::tui::state::mode::{Mode, Pointer, Typed};
use crate::tui::widgets::canvas::{self, Canvas};
use crate::tui::widgets::theme::{Role, Theme};

/// The most lines of a counterexample, and the most rules, that are listed.
const LISTED: usize = 500;
/// How many of the last steps of a play are drawn.
const STEPS: usize = 60;

pub(crate) struct Refuting {
    title: String,
    reason: Vec<Line<'static>>,
    /// The reason as it was last wrapped, and for what width.
    wrapped: (u16, Vec<Line<'static>>),
    is_playing: bool,
    play: Play,
    /// The play before each of the user's moves.
    earlier: Vec<Play>,
    offers: Vec<Offer>,
    selected: usize,
    /// The first line of the reason that is shown, or while playing the first rule.
    first: usize,
    /// Where those were last drawn.
    list: Rect,
}

impl Refuting {
    pub(crate) fn new(
        theme: &Theme,
        node: usize,
        (prover, goal): (Prover, Sequent),
        model: Option<&(dyn CounterModel + 'static)>,
        refutation: Option<Refutation>,
    ) -> Self {
        let counterexample = match model {
            Some(model) => Some(format!("This sequent is {} here.\n{model}", model.falsity())),
            None => refutation.as_ref().and_then(|it| Some(it.counterexample()?.to_string())),
        };
        let play = Play::new(prover, goal, refutation.clone());
        let mut reason = vec![theme.sequent(&play.logic().show(play.sequent()), &[]).into()];
        if let Some(counterexample) = counterexample {
            let mut lines = counterexample.lines();
            reason.push(Line::default());
            reason.extend(lines.next().map(|sentence| theme.line(sentence, Role::Title)));
            reason.extend(lines.by_ref().take(LISTED).map(|line| theme.line(line, Role::Text)));
            reason.extend(lines.next().map(|_| theme.line("and so on", Role::Dim)));
        }
        reason.extend(refutation.iter().flat_map(|refutation| graph(theme, refutation)));
        let noun = if model.is_some() { "Counter-model" } else { "Refutation" };
        Self {
            title: format!("{noun} of {node}"),
            reason,
            wrapped: (0, Vec::new()),
            is_playing: false,
            offers: offers(&play),
            play,
            earlier: Vec::new(),
            selected: 0,
            first: 0,
            list: Rect::ZERO,
        }
    }

    fn switch(&mut self, is_playing: bool) -> Reply {
        (self.is_playing, self.first) = (is_playing, 0);
        Ok(())
    }

    fn shift(&mut self, by: isize) -> Reply {
        if self.is_playing {
            let last = self.offers.len().saturating_sub(1);
            self.selected = self.selected.saturating_add_signed(by).min(last);
        } else {
            self.first = self.first.saturating_add_signed(by);
        }
        Ok(())
    }

    fn page(&self) -> isize {
        self.list.height.saturating_sub(1).max(1) as isize
    }

    fn choose(&mut self, cx: &mut Context) -> Reply {
        let offer =
            self.offers.get(self.selected).ok_or_else(|| Refusal::new("no rule applies"))?;
        match offer.asks {
            Some(_) => cx.prompt(&offer.command),
            None => self.apply(cx, offer.command.clone())?,
        }
        Ok(())
    }

    /// After a cut, Refuter has to search anew.
    fn apply(&self, cx: &mut Context, command: String) -> Reply {
        let play = self.play.clone();
        let work = move |budget: &Budget| play.apply(&command, budget);
        cx.task_for("Refuter is thinking", work, |mode: &mut Self, _, play| {
            let before = mode.replace(play?);
            mode.earlier.push(before);
            Ok(())
        })
    }

    fn replace(&mut self, play: Play) -> Play {
        (self.offers, self.selected, self.first, self.is_playing) = (offers(&play), 0, 0, true);
        std::mem::replace(&mut self.play, play)
    }

    fn undo(&mut self, cx: &mut Context) -> Reply {
        cx.wait()?;
        if let Some(play) = self.earlier.pop() {
            self.replace(play);
        }
        Ok(())
    }

    fn draw_reason(&mut self, canvas: &mut Canvas<'_>, area: Rect) {
        self.list = canvas::padded(canvas.pane(area, &self.title));
        if self.wrapped.0 != self.list.width {
            self.wrapped =
                (self.list.width, canvas::wrap_all(&self.reason, self.list.width.max(1)));
        }
        let (lines, height) = (&self.wrapped.1, usize::from(self.list.height));
        self.first = self.first.min(lines.len().saturating_sub(height));
        for (row, line) in lines.iter().skip(self.first).take(height).enumerate() {
            canvas.line(self.list, row, line);
        }
        if lines.len() > height {
            let last = self.first + height;
            canvas.footer(area, &format!("lines {}-{last} of {}", self.first + 1, lines.len()));
        }
    }

    /// The branch so far, and how it stands.
    fn branch(&self, theme: &Theme) -> Vec<Line<'static>> {
        let (logic, steps, mut lines) = (self.play.logic(), self.play.steps(), Vec::new());
        let (standing, role, start) = match self.play.standing() {
            Standing::Open => (String::new(), Role::Dim, None),
            Standing::Stuck => {
                ("Refuter wins: you are stuck, since no rule helps.".into(), Role::Bad, None)
            }
            Standing::BadLoop(start) => (
                format!("Refuter wins: this is {start} again, and the loop has no good trace."),
                Role::Bad,
                Some(start),
            ),
            Standing::GoodLoop(start) => (
                format!(
                    "This is {start} again. That loop has a good trace, so Refuter will leave it."
                ),
                Role::Note,
                Some(start),
            ),
        };
        let numbered = |number: usize, sequent: &Sequent, lit: &[usize]| {
            let role = if start.is_some_and(|start| start <= number) { role } else { Role::Dim };
            let spans = theme.sequent(&logic.show(sequent), lit);
            Line::from([vec![theme.span(format!("{number:>3}  "), role)], spans].concat())
        };
        for (number, step) in steps.iter().enumerate().skip(steps.len().saturating_sub(STEPS)) {
            let Played { conclusion, inference, premise } = step;
            lines.push(numbered(number, conclusion, &inference.principal));
            let mut rule = theme.line(format!("       {}", inference.name), Role::Rule);
            if let count @ 2.. = inference.premises.len() {
                let answer = format!("  Refuter takes premise {} of {count}", premise + 1);
                rule.push_span(theme.span(answer, Role::Dim));
            }
            lines.push(rule);
        }
        let offer = self.offers.get(self.selected).filter(|offer| offer.asks.is_none());
        let next = offer.and_then(|offer| logic.apply(self.play.sequent(), &offer.command).ok());
        lines.push(numbered(
            steps.len(),
            self.play.sequent(),
            next.as_ref().map_or(&[], |it| &it.principal),
        ));
        if !standing.is_empty() {
            lines.extend([Line::default(), theme.line(standing, role)]);
        }
        lines
    }

    fn draw_play(&mut self, canvas: &mut Canvas<'_>, area: Rect) {
        let (theme, height) = (canvas.theme, usize::from(area.height));
        let rules = (self.offers.len().max(1) + 2).min(height / 3);
        let (top, bottom) = canvas::split_rows(area, height - rules);
        let inside =
            canvas::padded(canvas.pane(top, "You apply the rules, and Refuter picks the premises"));
        let lines = canvas::wrap_all(&self.branch(theme), inside.width.max(1));
        let hidden = lines.len().saturating_sub(inside.height.into());
        lines[hidden..].iter().enumerate().for_each(|(row, line)| canvas.line(inside, row, line));
        self.list = canvas.pane(bottom, "Rules");
        self.first = canvas::keep_in_view(self.first, self.selected, self.list.height.into());
        let widest =
            self.offers.iter().map(|offer| offer.command.chars().count()).max().unwrap_or(0);
        for (row, at) in (self.first..self.offers.len()).take(self.list.height.into()).enumerate() {
            let mark = if at == self.selected { '›' } else { ' ' };
            let key = char::from_digit(at as u32 + 1, 10).unwrap_or(' ');
            let line = Line::from(vec![
                theme.span(format!("{mark}{key} "), Role::Key),
                theme.span(format!("{:widest$}  ", self.offers[at].command), Role::Text),
                theme.span(self.preview(&self.offers[at]), Role::Dim),
            ]);
            canvas.line(self.list, row, &line);
            if at == self.selected {
                canvas.select(canvas::row(self.list, row));
            }
        }
    }

    /// The premises of a rule, or what it asks for.
    fn preview(&self, offer: &Offer) -> String {
        let logic = self.play.logic();
        if let Some(asks) = offer.asks {
            return format!("asks for {asks}");
        }
        let inference = logic.apply(self.play.sequent(), &offer.command);
        let premises = inference.iter().flat_map(|inference| &inference.premises);
        premises.map(|it| logic.show(&it.0).to_string()).collect::<Vec<_>>().join("   or   ")
    }
}

fn offers(play: &Play) -> Vec<Offer> {
    play.logic().offers(play.sequent()).into_iter().take(LISTED).collect()
}

/// The positions of a refutation, under a heading.
fn graph(theme: &Theme, refutation: &Refutation) -> Vec<Line<'static>> {
    let mut lines = vec![Line::default(), theme.line(Refutation::HEADING, Role::Title)];
    for row in refutation.rows(usize::MAX, usize::MAX) {
        let role = if row.is_lost { Role::Bad } else { Role::Text };
        lines.push(Line::from(vec![theme.span(row.margin, Role::Dim), theme.span(row.text, role)]));
    }
    lines
}

impl Mode for Refuting {
    const NAME: &'static str = "refutation";
    const ACTIONS: &'static [Action<Self>] = &[
        Action::<Self>::new("play", "p", "Play against the refutation.", |m, _| m.switch(true))
            .when(|m, _| require(!m.is_playing, "you are playing"))
            .bar("play against it"),
        Action::<Self>::new(
            "apply",
            "enter",
            "Apply this rule. So does its number, and any rule can be typed after `:`.",
            Self::choose,
        )
        .when(|m, _| require(m.is_playing, "begin to play first"))
        .bar("apply"),
        Action::<Self>::new("undo", "u", "Take the last rule back.", Self::undo)
            .when(|m, _| require(m.is_playing && !m.earlier.is_empty(), "no rule has been played"))
            .bar("undo"),
        Action::<Self>::new("reason", "m", "Show the refutation again.", |m, _| m.switch(false))
            .when(|m, _| require(m.is_playing, "this is the refutation"))
            .bar("refutation"),
        Action::<Self>::new("down", "down j", "The next line or rule.", |m, _| m.shift(1))
            .bar("down"),
        Action::<Self>::new("up", "up k", "The one before.", |m, _| m.shift(-1)),
        Action::<Self>::new("page-down", "space pagedown", "A page down.", |m, _| {
            m.shift(m.page())
        }),
        Action::<Self>::new("page-up", "pageup b", "A page up.", |m, _| m.shift(-m.page())),
        Action::new("close", "esc q", "Go back to the proof, which is as it was.", context::close)
            .bar("close"),
    ];

    fn draw(&mut self, _: &mut Context, canvas: &mut Canvas<'_>, area: Rect) {
        if self.is_playing { self.draw_play(canvas, area) } else { self.draw_reason(canvas, area) }
    }

    fn command(&mut self, cx: &mut Context, line: &str) -> Option<Reply> {
        let (logic, word) = (self.play.logic(), text::first_word(line).0);
        let is_rule = logic.manual().iter().any(|usage| usage.word().eq_ignore_ascii_case(word))
            || logic.apply(self.play.sequent(), line).is_ok();
        is_rule.then(|| self.apply(cx, line.to_owned()))
    }

    fn typed(&mut self, cx: &mut Context, typed: Typed<'_>) -> Option<Reply> {
        let Typed::Key(key) = typed else { return None };
        let number = (key.character()?.to_digit(10)? as usize).checked_sub(1)?;
        self.selected = Some(number).filter(|&it| self.is_playing && it < self.offers.len())?;
        Some(self.choose(cx))
    }

    fn pointer(&mut self, cx: &mut Context, pointer: Pointer) -> Reply {
        match pointer {
            Pointer::Wheel(_, notches) => self.shift(notches),
            Pointer::Click(at) if self.is_playing && self.list.contains(at) => {
                let clicked = self.first + usize::from(at.y - self.list.y);
                if clicked == self.selected {
                    return self.choose(cx);
                }
                self.shift(clicked as isize - self.selected as isize)
            }
            Pointer::Click(_) => Ok(()),
        }
    }
}
