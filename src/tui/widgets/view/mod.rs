//! A proof on screen, as an outline or as a Gentzen tree. Only what is in sight is ever visited.
//!
//! Start with [`ProofView`], which holds the selection. `outline` and `gentzen` draw it, and both
//! take what they write from `sequent` and `label`.

mod arcs;
mod changes;
mod cycles;
mod gentzen;
mod guides;
mod label;
mod outline;
mod proof_view;
mod sequent;
mod strokes;

pub(crate) use crate::layout::Folding;
pub(crate) use crate::layout::buds::{bud_of, bud_through};
pub(crate) use changes::Changes;
pub(crate) use label::rule_name;
pub(crate) use proof_view::{Lit, Pick, ProofView, Trail};
pub(crate) use sequent::sequent;
pub(crate) use strokes::role_of;
