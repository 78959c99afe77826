//! Connection costs between context ids.

use bytemuck::{Pod, Zeroable};

use super::container::{Container, ContainerBuilder, Table, damaged};
use crate::{Result, parallel};

/// Leads are kept for fewer than this many of the commonest right ids, as their cost to compile is
/// cubic. Rows of a power of two would all fall in the same sets of the cache.
const LEAD_IDS: usize = 1088;
/// Leads are rounded down to multiples of two to this power, so that any fits in a byte.
const LEAD_SHIFT: u32 = 9;

/// For each right id, the most by which leaving it is cheaper than leaving one given right id,
/// whatever comes next. The last cell stands for all rarer ids.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Leads([i8; LEAD_IDS]);

impl Leads {
    const UNKNOWN: Self = Self([i8::MAX; LEAD_IDS]);

    /// False if no connection can save a node with `right_id` as much as it is `behind`.
    #[inline(always)]
    pub fn may_make_up(&self, right_id: u16, behind: i32) -> bool {
        behind >> LEAD_SHIFT <= self.0[usize::from(right_id).min(LEAD_IDS - 1)].into()
    }
}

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
    /// A row for each right id.
    cells: Table<i16>,
    /// A row for each of the commonest right ids.
    leads: Table<Leads>,
    /// The source's number for each of our ids.
    pub source_left_ids: Table<u16>,
    pub source_right_ids: Table<u16>,
}

/// A [`Matrix`] borrowed for look-ups.
#[derive(Clone, Copy)]
pub(crate) struct Connections<'a> {
    cells: &'a [i16],
    leads: &'a [Leads],
    right_count: usize,
    left_count: usize,
}

impl Matrix {
    pub fn renumber(source: &SourceMatrix, left_order: Vec<u16>, right_order: Vec<u16>) -> Self {
        let (left_count, right_places) = (source.left_count, places(&right_order));
        let mut cells = vec![0; source.cells.len()];
        // Transposing a strip at a time writes whole cache lines.
        for (strip, left_ids) in left_order.chunks(32).enumerate() {
            for (right_id, &place) in right_places.iter().enumerate() {
                let row = &mut cells[usize::from(place) * left_count + strip * 32..];
                for (cell, &left_id) in row.iter_mut().zip(left_ids) {
                    *cell = source.cells[usize::from(left_id) * source.right_count + right_id];
                }
            }
        }
        let leads = leads(&cells.chunks(left_count).take(LEAD_IDS - 1).collect::<Vec<_>>());
        Self {
            cells: cells.into(),
            leads: leads.into(),
            source_left_ids: left_order.into(),
            source_right_ids: right_order.into(),
        }
    }

    pub fn load(container: &Container) -> Result<Self> {
        let matrix = Self {
            cells: container.table("matrix")?,
            leads: container.table("matrix.leads")?,
            source_left_ids: container.table("matrix.left_ids")?,
            source_right_ids: container.table("matrix.right_ids")?,
        };
        let size = matrix.source_left_ids.len().checked_mul(matrix.source_right_ids.len());
        let whole = size == Some(matrix.cells.len()) && size > Some(0);
        whole.then_some(matrix).ok_or_else(|| damaged("the matrix has the wrong size"))
    }

    pub fn store<'a>(&'a self, container: &mut ContainerBuilder<'a>) {
        container.add("matrix", &self.cells);
        container.add("matrix.leads", &self.leads);
        container.add("matrix.left_ids", &self.source_left_ids);
        container.add("matrix.right_ids", &self.source_right_ids);
    }

    #[inline]
    pub fn connections(&self) -> Connections<'_> {
        Connections {
            cells: &self.cells,
            leads: &self.leads,
            right_count: self.source_right_ids.len(),
            left_count: self.source_left_ids.len(),
        }
    }
}

fn leads(rows: &[&[i16]]) -> Vec<Leads> {
    let lead = |a: &[i16], b: &[i16]| match a
        .iter()
        .zip(b)
        .map(|(a, b)| a.saturating_sub(*b))
        .fold(i16::MIN, i16::max)
    {
        i16::MAX => i8::MAX,
        exact => (exact >> LEAD_SHIFT) as i8,
    };
    // Each row is compared with several others while it is in the cache.
    let bands: Vec<&[&[i16]]> = rows.chunks(16).collect();
    let bands = parallel::map(&bands, parallel::cores(), |(): &mut (), band| {
        let mut leads = vec![Leads::UNKNOWN; band.len()];
        for (column, b) in rows.iter().enumerate() {
            for (row, a) in band.iter().enumerate() {
                leads[row].0[column] = lead(a, b);
            }
        }
        leads
    });
    bands.concat()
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

// Ids come from a file that may be damaged, so they are not trusted.
impl<'a> Connections<'a> {
    /// The cost of leaving `right_id`, for each left id.
    #[inline(always)]
    pub fn row(&self, right_id: u16) -> &'a [i16] {
        let start = usize::from(right_id).min(self.right_count - 1) * self.left_count;
        // SAFETY: both counts are at least 1 and their product is the number of cells, as `load`
        // and `renumber` ensure. This runs up to four times for each character.
        #[allow(unsafe_code)]
        unsafe {
            self.cells.get_unchecked(start..start + self.left_count)
        }
    }

    #[inline(always)]
    pub fn cost(&self, right_id: u16, left_id: u16) -> i32 {
        let index = usize::from(right_id) * self.left_count + usize::from(left_id);
        self.cells.get(index).copied().unwrap_or(0).into()
    }

    #[inline(always)]
    pub fn leads_over(&self, right_id: u16) -> &'a Leads {
        self.leads.get(usize::from(right_id)).unwrap_or(&Leads::UNKNOWN)
    }
}
