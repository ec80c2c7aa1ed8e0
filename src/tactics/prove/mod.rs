//! Deciding the μ-calculus.
