//! The one place where the core's errors become Python's.

use pykit_core::Error;
use pyo3::PyResult;

pyo3::import_exception!(pykit.errors, DictionaryError);
pyo3::import_exception!(pykit.errors, InputError);

pub trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for pykit_core::Result<T> {
    #[inline]
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| match error {
            Error::Dictionary(message) => DictionaryError::new_err(message),
            Error::Input(message) => InputError::new_err(message),
        })
    }
}
