//! The search system S(R).
