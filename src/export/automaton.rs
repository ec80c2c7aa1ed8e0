//! Automata as DOT and in the Hanoi Omega-Automata format.
