//! The real terminal: taking it over, giving it back whatever happens, and the loop of events.

mod input;
mod keyboard;
mod output;
mod paste;

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Once};
use std::{panic, thread};

use crossterm::event;
use crossterm::{cursor, execute, terminal};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use self::output::Output;
use super::app::{App, Event};
use crate::base::{Refusal, host};
use crate::systems::Catalogue;
use crate::tui::Start;
use crate::tui::state::context::TerminalRequest;
use crate::tui::state::settings::Environment;
use crate::tui::widgets::theme::{Depth, Theme};

/// Whether the terminal is in the editor's hands.
static IS_TAKEN: AtomicBool = AtomicBool::new(false);
/// Events that are handled before a frame is drawn, if they come faster than frames.
const BURST: usize = 256;

/// Runs the editor in the terminal until the user quits. Every system of `catalogue` is on offer.
///
/// It refuses if there is no terminal, or if the file to start with cannot be read.
pub fn run(catalogue: Arc<Catalogue>, start: Start) -> Result<(), Refusal> {
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        return Err(Refusal::new(
            "the editor needs a terminal; without one, use `safra check FILE` or `safra replay FILE --print`",
        ));
    }
    let (sender, events) = mpsc::channel();
    let mut app = App::new(catalogue, start, Environment::of_user(), sender.clone())?;
    let depth = Depth::of(host::variable);
    app.cx.theme = Theme::clone(&app.cx.theme).fitted(depth).into();
    restore_on_panic();
    let ended = signals::forward(sender.clone()).and_then(|_listening| {
        take(app.cx.settings.mouse)?;
        thread::Builder::new().spawn(move || input::forward(&sender))?;
        serve(&mut app, &events)
    });
    restore();
    ended.map_err(|error| Refusal::new(format!("the terminal failed: {error}")))
}

fn serve(app: &mut App, events: &Receiver<Event>) -> io::Result<()> {
    let mut screen = Terminal::new(CrosstermBackend::new(Output::new(app.cx.theme.depth)))?;
    let mut mouse = app.cx.settings.mouse;
    while !app.has_quit {
        if app.terminal_request == Some(TerminalRequest::Suspend) {
            signals::suspend(app, events)?;
        }
        if app.terminal_request.take().is_some() || mouse != app.cx.settings.mouse {
            mouse = app.cx.settings.mouse;
            take(mouse)?;
            screen.clear()?;
        }
        screen.draw(|frame| {
            if let Some(cursor) = app.draw(frame.buffer_mut()) {
                frame.set_cursor_position(cursor);
            }
        })?;
        let first = match app.patience() {
            Some(patience) => events.recv_timeout(patience),
            None => events.recv().map_err(RecvTimeoutError::from),
        };
        let Ok(first) = first else {
            app.wake();
            continue;
        };
        for event in [first].into_iter().chain(events.try_iter().take(BURST)) {
            handle(event, app)?;
        }
    }
    Ok(())
}

fn handle(event: Event, app: &mut App) -> io::Result<()> {
    match event {
        #[cfg(unix)]
        Event::Signal(signal) => signals::obey(signal, app)?,
        Event::Closed => return Err(io::ErrorKind::UnexpectedEof.into()),
        event => app.receive(event),
    }
    Ok(())
}

fn take(mouse: bool) -> io::Result<()> {
    // Something else may have had the terminal meanwhile, so its modes are set afresh.
    restore();
    IS_TAKEN.store(true, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), terminal::EnterAlternateScreen)?;
    // Old Windows consoles lack these, and the editor works without them.
    let _ = execute!(io::stdout(), event::EnableBracketedPaste);
    if mouse {
        let _ = execute!(io::stdout(), event::EnableMouseCapture);
    }
    Ok(())
}

/// The one way back, for quitting, panics, signals and suspending. Each part is tried whatever
/// became of the others.
fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let mut out = io::stdout();
        let _ = execute!(out, event::DisableMouseCapture);
        let _ = execute!(out, event::DisableBracketedPaste);
        let _ = execute!(out, terminal::LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

fn restore_on_panic() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            // A job's panic is caught and shown in the editor, which goes on.
            if !host::is_job() {
                let was_editing = IS_TAKEN.load(Ordering::SeqCst);
                restore();
                report(info);
                if was_editing {
                    let _ =
                        writeln!(io::stderr(), "Unsaved work will be offered at the next start.");
                }
            }
        }));
    });
}

#[cfg(unix)]
mod signals {
    use rustix::process::{Signal, kill_current_process_group};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGXFSZ};
    use signal_hook::iterator::{Handle, Signals};
    use signal_hook::low_level::emulate_default_handler;

    use super::{App, Event, Receiver, Sender, TerminalRequest, handle, io, restore, thread};

    /// Signals are forwarded while this lives.
    pub(crate) struct Listening(Handle);

    impl Drop for Listening {
        fn drop(&mut self) {
            self.0.close();
        }
    }

    pub(crate) fn forward(sender: Sender<Event>) -> io::Result<Listening> {
        let mut signals =
            Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT, SIGXFSZ])?;
        let handle = signals.handle();
        let forward =
            move || signals.forever().all(|signal| sender.send(Event::Signal(signal)).is_ok());
        thread::Builder::new().spawn(forward)?;
        Ok(Listening(handle))
    }

    pub(crate) fn obey(signal: i32, app: &mut App) -> io::Result<()> {
        match signal {
            SIGTSTP => {
                restore();
                emulate_default_handler(SIGTSTP)?;
                app.terminal_request = Some(TerminalRequest::Redraw);
            }
            SIGCONT => {
                app.terminal_request = app.terminal_request.or(Some(TerminalRequest::Redraw))
            }
            // The write that passed the limit on file sizes fails, and is reported.
            SIGXFSZ => {}
            _ => {
                restore();
                // This waits until the journal is written.
                app.cx.doc = None;
                emulate_default_handler(signal)?;
            }
        }
        Ok(())
    }

    /// Stops the whole process group, as the terminal would. The shell waits for a script that
    /// started the editor, and comes back only when that has stopped too.
    pub(crate) fn suspend(app: &mut App, events: &Receiver<Event>) -> io::Result<()> {
        restore();
        kill_current_process_group(Signal::TSTP)?;
        // The editor is in that group. Nothing may be drawn until its own signal has come.
        while app.terminal_request == Some(TerminalRequest::Suspend) {
            handle(events.recv().unwrap_or(Event::Closed), app)?;
        }
        Ok(())
    }
}

#[cfg(not(unix))]
mod signals {
    use super::{App, Event, Receiver, Sender, io};

    pub(crate) fn forward(_: Sender<Event>) -> io::Result<()> {
        Ok(())
    }

    pub(crate) fn suspend(app: &mut App, _: &Receiver<Event>) -> io::Result<()> {
        app.cx.say("Windows cannot suspend a program. Open another tab or window for the shell.");
        Ok(())
    }
}
