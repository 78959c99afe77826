//! The binding of `pykit_core::idioms`.

use pykit_core::idioms::{self, Corpus, Settings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Where it first starts and ends, then its count, free count and the count of its text.
type SequenceRow = (usize, usize, usize, usize, usize);

#[pyfunction]
#[pyo3(signature = (words, surfaces, stops, marks, settings))]
pub fn mine_sequences(
    py: Python,
    words: Vec<u32>,
    surfaces: Vec<String>,
    stops: Vec<bool>,
    marks: Option<Vec<bool>>,
    settings: (usize, usize, f64, usize),
) -> PyResult<Vec<SequenceRow>> {
    if stops.len() != surfaces.len() || words.iter().any(|&it| it as usize >= stops.len()) {
        return Err(PyValueError::new_err("every word needs a surface and a stop flag"));
    }
    let (max_len, min_count, min_confidence, limit) = settings;
    let settings = Settings { max_len, min_count, min_confidence, limit };
    let corpus =
        Corpus { words: &words, surfaces: &surfaces, stops: &stops, marks: marks.as_deref() };
    let tick = || Python::attach(|py| py.check_signals());
    let found = py.detach(|| idioms::mine(&corpus, settings, tick))?.into_iter();
    Ok(found
        .map(|it| (it.first.start, it.first.end, it.count(), it.free_count, it.text_count))
        .collect())
}
