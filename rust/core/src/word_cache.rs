//! Values that are worked out once for each word of a dictionary, and shared between threads.

use std::sync::OnceLock;

use crate::dictionary::WordId;
use crate::prefetch::prefetch;

const PAGE_LEN: usize = 64;
type Page<T> = Box<[OnceLock<T>; PAGE_LEN]>;

/// A value for each word, in pages that are allocated on first use.
pub struct WordCache<T> {
    pages: Box<[OnceLock<Page<T>>]>,
}

impl<T> WordCache<T> {
    /// An empty cache for the ids below `id_limit`.
    pub fn new(id_limit: WordId) -> Self {
        let page_count = (id_limit as usize).div_ceil(PAGE_LEN);
        Self { pages: (0..page_count).map(|_| OnceLock::new()).collect() }
    }

    /// Starts loading the value for `id`, which is seldom in the processor's cache.
    #[inline]
    pub fn prefetch(&self, id: WordId) {
        if let Some(page) = self.pages.get(id as usize / PAGE_LEN).and_then(OnceLock::get) {
            prefetch(&**page, id as usize % PAGE_LEN);
        }
    }

    /// The value for `id`, if it has been made.
    #[inline]
    pub fn peek(&self, id: WordId) -> Option<&T> {
        self.pages.get(id as usize / PAGE_LEN)?.get()?[id as usize % PAGE_LEN].get()
    }

    /// The value for `id`, or `None` if that is far past the limit.
    #[inline]
    pub fn get<E>(&self, id: WordId, make: impl FnOnce() -> Result<T, E>) -> Result<Option<&T>, E> {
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
