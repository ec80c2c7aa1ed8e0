//! What every other folder needs. Start with [`Refusal`], the error that users read. [`Budget`]
//! bounds long work, [`limits`] bounds sizes, and [`text`] handles what users type.

mod budget;
pub(crate) mod host;
mod in_force;
pub mod limits;
mod misread;
mod refusal;
pub mod text;

pub use budget::{Budget, Stop};
pub(crate) use misread::{Key, Misread};
pub use refusal::Refusal;
