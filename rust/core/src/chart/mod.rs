//! The chart parser for compound nouns.
