//! Cargo builds a crate again for each set of features. As a default member, this gives the program's
//! dependencies the same sets as they have beside the benchmarks', so that one build serves both.
