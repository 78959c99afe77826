//! Training models over the lattice.
