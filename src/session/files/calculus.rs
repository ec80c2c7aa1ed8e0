//! Reading a calculus, from its own file or from a session that carries it.

use std::sync::Arc;

use super::{FileError, Source};
use crate::base::Key::Field;
use crate::base::{Misread, Refusal};
use crate::session::Session;
use crate::systems::CalculusText;
use crate::systems::{Catalogue, Listing, Setup};

/// `catalogue` with the calculus of `source` added, and how that is listed.
pub fn read_calculus(
    catalogue: &Catalogue,
    source: &Source,
) -> Result<(Catalogue, Listing), FileError> {
    catalogue.with_calculus(source.parse()?).map_err(|misread| misread.located(source))
}

/// `catalogue` with the calculus of a session, whose `system` must be that one.
pub(super) fn carried(
    catalogue: &Catalogue,
    text: CalculusText,
    system: &str,
) -> Result<Catalogue, Misread> {
    let (catalogue, Listing { name, .. }) =
        catalogue.with_calculus(text).map_err(|it| it.under(&[Field("calculus")]))?;
    if !name.eq_ignore_ascii_case(system.trim()) {
        let cause =
            format!("a session that carries a calculus is in that one; write `system: \"{name}\"`");
        return Err(Misread::at(&[Field("system")], Refusal::new(cause)));
    }
    Ok(catalogue)
}

impl Source {
    /// `catalogue` with the calculus that this file has in its field `calculus`.
    pub(crate) fn with_calculus(
        &self,
        catalogue: &Catalogue,
        text: CalculusText,
    ) -> Result<Catalogue, FileError> {
        let added = catalogue.with_calculus(text).map(|(catalogue, _)| catalogue);
        added.map_err(|misread| misread.under(&[Field("calculus")]).located(self))
    }
}

/// A new proof of the calculus's example.
pub(super) fn begin(catalogue: &Catalogue, source: &Source) -> Result<Session, FileError> {
    let (catalogue, listing) = read_calculus(catalogue, source)?;
    Session::new(Arc::new(catalogue), Setup::new(listing.name, listing.example))
        .map_err(|refusal| source.error(&[Field("example")], refusal))
}
