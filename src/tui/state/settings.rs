//! The user's settings, keys and themes, and the folders that they live in.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;

use super::keymap::Keymap;
use super::panes::Arrangement;
use crate::base::host::{self, fs, variable};
use crate::base::{Refusal, text};
use crate::session::files::{FileError, Key, Source};
use crate::tui::widgets::theme::Theme;

/// What the editor takes from its surroundings. The default reads and writes nothing.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    /// The folder of `settings.ron`, `keys.ron` and `themes/`.
    pub config: Option<PathBuf>,
    /// The folder in which unsaved work and the command line's history are kept.
    pub state: Option<PathBuf>,
    /// Whether to start without colour, whatever the settings say.
    pub no_colour: bool,
    /// Whether to start in ASCII, whatever the settings say.
    pub ascii: bool,
}

/// Why a theme cannot be used.
pub(crate) enum ThemeError {
    /// No theme has that name.
    Unknown(Refusal),
    /// Its file cannot be read.
    Faulty(Refusal),
}

impl From<ThemeError> for Refusal {
    fn from(error: ThemeError) -> Self {
        let (ThemeError::Unknown(why) | ThemeError::Faulty(why)) = error;
        why
    }
}

impl Environment {
    /// The usual folders of the user who runs this process, and what its variables ask for.
    pub fn of_user() -> Self {
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
        // A locale that names no encoding, such as C, says nothing about the terminal.
        let encoding = locale.and_then(|locale| Some(locale.split_once('.')?.1.to_lowercase()));
        Self {
            config: host::config_folder(),
            state: host::state_folder(),
            no_colour: variable("NO_COLOR").is_some(),
            ascii: variable("SAFRA_ASCII").is_some_and(|value| value != "0")
                || encoding.is_some_and(|encoding| !encoding.starts_with("utf")),
        }
    }

    /// The folder of the journals.
    pub(crate) fn journals(&self) -> Option<PathBuf> {
        self.state.as_ref().map(|folder| folder.join("recovery"))
    }

    /// The themes in the user's folder, by name.
    fn own_themes(&self) -> BTreeMap<String, PathBuf> {
        let entries = self.config.iter().flat_map(|folder| fs::read_dir(folder.join("themes")));
        let paths = entries.flatten().flatten().map(|entry| entry.path());
        paths
            .filter(|path| {
                path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron"))
            })
            .filter_map(|path| Some((path.file_stem()?.to_string_lossy().into_owned(), path)))
            .collect()
    }

    pub(crate) fn theme_names(&self) -> Vec<String> {
        let mut names: Vec<String> = Theme::shipped_names().map(str::to_owned).collect();
        names.extend(self.own_themes().into_keys());
        names.sort();
        names.dedup();
        names
    }

    /// The user's theme of that name, or a built-in one, or the one in the file of that name.
    pub(crate) fn theme(&self, name: &str) -> Result<Theme, ThemeError> {
        let plain = |name: &str| {
            let name = crate::session::files::clean(name.trim()).to_lowercase();
            name.replace(['_', ' '], "-").replace("color", "colour")
        };
        let own = self.own_themes().into_iter().find(|(own, _)| plain(own) == plain(name));
        let shipped = Theme::shipped_names().find(|shipped| *shipped == plain(name));
        let path = match (own, shipped) {
            (Some((_, path)), _) => path,
            (None, Some(shipped)) => return Theme::shipped(shipped).map_err(ThemeError::Faulty),
            _ if fs::is_file(name) => name.into(),
            _ => {
                let names = self.theme_names();
                let hint = text::suggestion(name, names.iter().map(String::as_str));
                return Err(ThemeError::Unknown(Refusal::new(format!(
                    "there is no theme `{name}`{hint}"
                ))));
            }
        };
        let read =
            || Ok(Theme::read(name, &Source::read(&path)?, Theme::shipped(Theme::STANDARD)?)?);
        read().map_err(ThemeError::Faulty)
    }

    fn source(&self, file: &str) -> Result<Option<Source>, FileError> {
        let path = self.config.as_ref().map(|folder| folder.join(file));
        let source =
            path.filter(|path| fs::exists(path)).map(|path| Source::read(&path)).transpose()?;
        Ok(source.filter(|source| !source.text().trim().is_empty()))
    }
}

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Settings")]
struct Written {
    theme: String,
    ascii: bool,
    mouse: bool,
    check: bool,
    animation: bool,
}

impl Default for Written {
    fn default() -> Self {
        Self {
            theme: Theme::STANDARD.to_owned(),
            ascii: false,
            mouse: true,
            check: true,
            animation: true,
        }
    }
}

/// What the user has chosen, apart from the theme.
pub(crate) struct Settings {
    pub(crate) keys: Keymap,
    pub(crate) mouse: bool,
    /// Whether open goals are checked in the background.
    pub(crate) check: bool,
    /// Whether transitions are shown in motion.
    pub(crate) animation: bool,
    /// Where the board is, once the user has said so.
    pub(crate) arrangement: Option<Arrangement>,
}

impl Settings {
    /// A faulty file never keeps the editor from starting: it is passed over, with a complaint.
    pub(crate) fn load(environment: &Environment, mut keys: Keymap) -> (Self, Theme, Vec<String>) {
        let mut complaints = Vec::new();
        let written = environment.source("settings.ron").and_then(|source| {
            source.map_or_else(|| Ok(Written::default()), |source| source.parse())
        });
        let written = written.unwrap_or_else(|error| {
            complaints.push(Refusal::from(error).to_string());
            Written::default()
        });
        match rebound(environment, keys.clone()) {
            Ok(own) => keys = own,
            Err(error) => complaints.push(Refusal::from(error).to_string()),
        }
        let chosen = match environment.no_colour {
            true => Theme::shipped(Theme::COLOURLESS),
            false => environment.theme(&written.theme).map_err(|error| {
                match (error, environment.source("settings.ron")) {
                    (ThemeError::Unknown(why), Ok(Some(source))) => {
                        source.error(&[Key::Field("theme")], why).into()
                    }
                    (error, _) => error.into(),
                }
            }),
        };
        let mut theme = chosen.unwrap_or_else(|refusal| {
            complaints.push(refusal.to_string());
            Theme::shipped(Theme::STANDARD).unwrap_or_default()
        });
        theme.ascii = environment.ascii || written.ascii;
        (
            Self {
                keys,
                mouse: written.mouse,
                check: written.check,
                animation: written.animation,
                arrangement: None,
            },
            theme,
            complaints,
        )
    }
}

/// `keymap` with the bindings of `keys.ron`.
fn rebound(environment: &Environment, mut keymap: Keymap) -> Result<Keymap, FileError> {
    if let Some(source) = environment.source("keys.ron")? {
        for (action, keys) in source.parse::<BTreeMap<String, Vec<String>>>()? {
            let bound = keymap.bind(&action, &keys);
            bound.map_err(|refusal| source.error(&[Key::Field(&action)], refusal))?;
        }
    }
    Ok(keymap)
}
