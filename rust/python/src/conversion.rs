//! The binding of `pykit_core::conversion`.

use std::borrow::Cow;

use pykit_core::conversion::{
    self, Fillers, LineFormat, Piece, Rule, Source, WordPattern, Workspace,
};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::engine::Engine;
use crate::errors::OrRaise;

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
pub struct Converter(conversion::Converter);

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
