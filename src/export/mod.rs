//! Proofs, boards and automata in other formats.
