//! Connection costs between context ids.

use super::container::{Container, ContainerBuilder, Table, damaged};
use crate::Result;

/// A connection matrix in a dictionary's own numbering.
#[derive(Clone, Debug, Default)]
pub struct SourceMatrix {
    /// How many right ids there are.
    pub right_count: usize,
    /// How many left ids there are.
    pub left_count: usize,
    /// The cost at `previous right id + right_count * next left id`.
    pub cells: Vec<i16>,
}

/// A connection matrix with its ids renumbered, commonest first, so that the cells in use share
/// cache lines. Id 0, the start and end of a sentence, keeps its number.
pub(crate) struct Matrix {
    cells: Table<i16>,
    /// The source's number for each of our ids.
    pub source_left_ids: Table<u16>,
    pub source_right_ids: Table<u16>,
}

/// A [`Matrix`] borrowed for look-ups.
#[derive(Clone, Copy)]
pub(crate) struct Connections<'a> {
    cells: &'a [i16],
    right_count: usize,
    left_count: usize,
}

impl Matrix {
    pub fn renumber(source: &SourceMatrix, left_order: Vec<u16>, right_order: Vec<u16>) -> Self {
        let mut cells = Vec::with_capacity(source.cells.len());
        for &left_id in &left_order {
            let row = &source.cells[usize::from(left_id) * source.right_count..];
            cells.extend(right_order.iter().map(|&right_id| row[usize::from(right_id)]));
        }
        Self {
            cells: cells.into(),
            source_left_ids: left_order.into(),
            source_right_ids: right_order.into(),
        }
    }

    pub fn load(container: &Container) -> Result<Self> {
        let matrix = Self {
            cells: container.table("matrix")?,
            source_left_ids: container.table("matrix.left_ids")?,
            source_right_ids: container.table("matrix.right_ids")?,
        };
        let size = matrix.source_left_ids.len().checked_mul(matrix.source_right_ids.len());
        let whole = !matrix.cells.is_empty() && size == Some(matrix.cells.len());
        whole.then_some(matrix).ok_or_else(|| damaged("the matrix has the wrong size"))
    }

    pub fn store<'a>(&'a self, container: &mut ContainerBuilder<'a>) {
        container.add("matrix", &self.cells);
        container.add("matrix.left_ids", &self.source_left_ids);
        container.add("matrix.right_ids", &self.source_right_ids);
    }

    #[inline]
    pub fn connections(&self) -> Connections<'_> {
        Connections {
            cells: &self.cells,
            right_count: self.source_right_ids.len(),
            left_count: self.source_left_ids.len(),
        }
    }
}

/// For an order of ids, the place of each id in it.
pub(crate) fn places(order: &[u16]) -> Vec<u16> {
    let mut places = vec![0; order.len()];
    for (place, &id) in order.iter().enumerate() {
        if let Some(slot) = places.get_mut(usize::from(id)) {
            *slot = place as u16;
        }
    }
    places
}

// Ids come from a file that may be damaged, so they are clamped rather than trusted.
impl<'a> Connections<'a> {
    /// The cost of arriving at `left_id`, for each [`column`](Self::column).
    #[inline]
    pub fn row(&self, left_id: u16) -> &'a [i16] {
        let start = usize::from(left_id).min(self.left_count - 1) * self.right_count;
        &self.cells[start..][..self.right_count]
    }

    #[inline]
    pub fn column(&self, right_id: u16) -> usize {
        usize::from(right_id).min(self.right_count - 1)
    }

    #[inline]
    pub fn cost(&self, right_id: u16, left_id: u16) -> i32 {
        self.row(left_id)[self.column(right_id)].into()
    }
}
