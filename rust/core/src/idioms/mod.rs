//! Idioms: word sequences that are worth treating as one.
