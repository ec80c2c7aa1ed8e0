//! The logics, a folder each.

pub mod arithmetic;
pub mod goedel;
pub mod mu;

/// The systems that a session can name.
#[derive(Default)]
pub struct Catalogue {}

impl Catalogue {
    /// The systems of the paper.
    pub fn standard() -> Self {
        let mut catalogue = Self::default();
        mu::register(&mut catalogue);
        arithmetic::register(&mut catalogue);
        goedel::register(&mut catalogue);
        catalogue
    }
}
