//! The binding of `pykit_core::idioms`.

use std::borrow::Cow;

use pykit_core::idioms::conversion::{
    self, Fillers, LineFormat, Piece, Rule, Source, WordPattern, Workspace,
};
use pykit_core::idioms::{self, Corpus, Settings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::engine::Engine;
use crate::errors::OrRaise;

/// Where it first starts and ends, then its count, free count and the count of its text.
type SequenceRow = (usize, usize, usize, usize, usize);

#[pyfunction]
#[pyo3(signature = (words, surfaces, stops, marks, settings))]
fn mine_sequences(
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

/// The source's patterns, the alternatives' pieces, and whether it is soft.
type RuleRow = (Vec<PatternRow>, Vec<Vec<PieceRow>>, bool);
type PatternRow = (String, Option<String>, Vec<String>);
type PieceRow = (Option<String>, Option<String>, Option<String>);
/// A surface with its features, or with none if it is a gap between words.
type PartRow = (String, Option<Vec<String>>);
/// Surfaces with features; and each firing's rule, start, end and whether it was met.
type ConvertedRow = (Vec<(String, String)>, Vec<(usize, usize, usize, bool)>);
/// The lines, how many sentences they hold, and each rule's counts.
type PrintedRow<'py> = (Bound<'py, PyBytes>, usize, Vec<(usize, usize)>);

fn rule_from((source, targets, soft): RuleRow) -> Rule {
    let pattern = |(text, ending, fields)| WordPattern { text, ending, fields };
    let pieces = |rows: Vec<PieceRow>| {
        rows.into_iter()
            .map(|(text, pattern, unknown_tag)| Piece { text, pattern, unknown_tag })
            .collect()
    };
    Rule {
        source: source.into_iter().map(pattern).collect(),
        targets: targets.into_iter().map(pieces).collect(),
        soft,
    }
}

#[pyclass(frozen, module = "pykit._core")]
struct Converter(conversion::Converter);

#[pymethods]
impl Converter {
    #[new]
    fn new(engine: &Engine, rules: Vec<RuleRow>, surface_fields: Vec<bool>, space: String) -> Self {
        let (rules, fillers) =
            (rules.into_iter().map(rule_from), Fillers { surface_fields, space });
        Self(conversion::Converter::new(engine.analyzer.clone(), rules.collect(), fillers))
    }

    #[getter]
    fn fields_read(&self) -> usize {
        self.0.fields_read()
    }

    fn convert(&self, py: Python, sentences: Vec<Vec<PartRow>>) -> PyResult<Vec<ConvertedRow>> {
        let mut work = Workspace::default();
        let convert = |parts: Vec<PartRow>| {
            let mut source = Source::default();
            for (surface, fields) in parts {
                match fields {
                    Some(fields) => source.push_word(&surface, fields.into_iter().map(Cow::Owned)),
                    None => source.push_gap(&surface),
                }
            }
            self.0.convert(&mut work, &source)?;
            let mut words = Vec::new();
            self.0.for_each_word(&work, |surface, it| {
                words.push((surface.into(), String::from_utf8_lossy(it).into()))
            });
            let firings =
                work.firings.iter().map(|it| (it.rule, it.chars.start, it.chars.end, it.met));
            Ok((words, firings.collect()))
        };
        py.detach(|| sentences.into_iter().map(convert).collect::<pykit_core::Result<_>>())
            .or_raise()
    }

    fn print<'py>(&self, py: Python<'py>, format: &str, block: &[u8]) -> Option<PrintedRow<'py>> {
        let format = match format {
            "knp" => LineFormat::Knp,
            "mecab" => LineFormat::Mecab,
            _ => return None,
        };
        let printed =
            py.detach(|| self.0.print(format, simdutf8::basic::from_utf8(block).ok()?))?;
        Some((PyBytes::new(py, &printed.text), printed.sentences, printed.counts))
    }
}

pub fn register(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(mine_sequences, module)?)?;
    module.add_class::<Converter>()
}
