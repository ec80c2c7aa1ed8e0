//! Cyclic proofs with Safra boards, after Leigh and Wehr, *From GTC to Reset: Generating Reset
//! Proof Systems from Cyclic Proof Systems*.
//!
//! ```
//! use safra::base::Budget;
//! use safra::proof::Verdict;
//! use safra::session::Session;
//! use safra::systems::{Catalogue, Setup};
//!
//! let mut session = Session::new(Catalogue::standard(), Setup::new("mu", "nu X. []X"))?;
//! session.run_all(["nu", "mod", "link 0"])?;
//! assert_eq!(session.proof().verdict(&Budget::default())?, Verdict::CyclicProof);
//!
//! session.run_all(["annotate"])?;
//! assert_eq!(session.proof().verdict(&Budget::default())?, Verdict::ResetProof);
//! # Ok::<(), safra::base::Refusal>(())
//! ```
//!
//! Each module uses only those before it in this list: [`base`], [`trace`], [`board`], [`proof`],
//! [`tactics`], [`systems`], [`explain`], [`session`], [`export`], and behind the default feature
//! `terminal`, `tui` and `cli`. To bring a logic of your own, implement [`proof::Calculus`].

// Without the editor and the command line, what only they use lies idle.
#![cfg_attr(not(feature = "terminal"), allow(dead_code, unused_imports))]

pub mod base;
pub mod board;
mod calculus;
#[cfg(feature = "terminal")]
pub mod cli;
mod edit;
pub mod explain;
pub mod export;
mod layout;
#[cfg(any(feature = "terminal", browser))]
mod lesson;
pub mod proof;
mod released;
pub mod session;
mod syntax;
pub mod systems;
pub mod tactics;
pub mod trace;
#[cfg(any(feature = "terminal", browser))]
pub mod tui;
