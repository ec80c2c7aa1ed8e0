//! A logic.

use super::Catalogue;

pub(super) fn register(_catalogue: &mut Catalogue) {}
