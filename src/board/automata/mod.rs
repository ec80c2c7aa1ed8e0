//! The automata of a set of trace maps.
