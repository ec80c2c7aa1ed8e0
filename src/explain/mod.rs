//! Inferences and paths, taken apart and put into words.
