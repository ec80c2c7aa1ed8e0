//! `safra eval`.

use std::sync::Arc;

use super::{Exit, Failure};
use crate::systems::Catalogue;

#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_catalogue: &Arc<Catalogue>, _args: &Args) -> Result<Exit, Failure> {
    Err(Failure::new(Exit::BadInput, "`eval` is not built yet"))
}
