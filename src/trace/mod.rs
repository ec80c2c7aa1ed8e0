//! Activation algebras, trace maps, trace graphs, and deciding the trace condition.

mod algebra;
mod graph;
mod map;

pub use algebra::{Algebra, Element};
pub use graph::{Edge, Lasso, NamedGraph, NodeNames, TraceGraph};
pub use map::{Trace, TraceMap};
