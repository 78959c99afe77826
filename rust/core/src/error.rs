//! The crate's errors. Each message is one line that can be shown to a user as it is.

use std::fmt::Display;
use std::path::Path;

/// What can go wrong.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A dictionary is missing, malformed or damaged.
    #[error("{0}")]
    Dictionary(String),
    /// A text, pin, word or format cannot be used.
    #[error("{0}")]
    Input(String),
}

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// A fault in the dictionary file at `path`.
    pub(crate) fn in_file(path: &Path, cause: impl Display) -> Self {
        Self::Dictionary(format!("{}: {cause}", path.display()))
    }

    /// A fault on one line, counted from 1, of the dictionary file at `path`.
    pub(crate) fn at_line(path: &Path, line: usize, cause: impl Display) -> Self {
        Self::Dictionary(format!("{}:{line}: {cause}", path.display()))
    }
}
