//! Python objects that are made once for each word of a dictionary.

use std::sync::OnceLock;

use pykit_core::dictionary::WordId;
use pyo3::PyResult;

const PAGE_LEN: usize = 64;

/// A value for each word, in pages that are allocated on first use.
pub struct WordCache<T> {
    pages: Box<[OnceLock<Box<[OnceLock<T>; PAGE_LEN]>>]>,
}

impl<T> WordCache<T> {
    pub fn new(id_limit: WordId) -> Self {
        Self {
            pages: (0..(id_limit as usize).div_ceil(PAGE_LEN)).map(|_| OnceLock::new()).collect(),
        }
    }

    /// The value for `id`, or `None` if that is past the limit.
    #[inline]
    pub fn get(&self, id: WordId, make: impl FnOnce() -> PyResult<T>) -> PyResult<Option<&T>> {
        let Some(page) = self.pages.get(id as usize / PAGE_LEN) else { return Ok(None) };
        let page = page.get_or_init(|| Box::new([const { OnceLock::new() }; PAGE_LEN]));
        let slot = &page[id as usize % PAGE_LEN];
        if slot.get().is_none() {
            // Made outside the lock, because Python may switch threads while it allocates.
            let _ = slot.set(make()?);
        }
        Ok(slot.get())
    }
}
