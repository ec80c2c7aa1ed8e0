//! The seam as an operating system provides it.

pub(crate) mod fs;
mod pipe;
mod replace;
mod threads;

pub(crate) use std::time::{Instant, SystemTime};

pub(crate) use threads::{Background, Spawned, drop_later, is_job, report, spawn_job};

/// An environment variable, unless it is empty.
pub(crate) fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

#[cfg(feature = "terminal")]
pub(crate) use folders::{config_folder, home_folder, state_folder};

#[cfg(feature = "terminal")]
mod folders {
    use std::path::PathBuf;

    use directories::{BaseDirs, ProjectDirs};

    pub(crate) fn home_folder() -> Option<PathBuf> {
        Some(BaseDirs::new()?.home_dir().to_owned())
    }

    pub(crate) fn config_folder() -> Option<PathBuf> {
        Some(ProjectDirs::from("", "", "safra")?.config_dir().to_owned())
    }

    /// On Windows it is local, since a roaming profile would copy journals without their locks.
    pub(crate) fn state_folder() -> Option<PathBuf> {
        let folders = ProjectDirs::from("", "", "safra")?;
        Some(folders.state_dir().unwrap_or(folders.data_local_dir()).to_owned())
    }
}
