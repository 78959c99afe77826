//! Connection costs between context ids.

use super::container::{Container, ContainerBuilder, Table, damaged};
use crate::{Result, parallel};

/// Both tables end in this much padding, so that a row can be indexed by any id without a check.
pub(crate) const ROW_LEN: usize = 1 << u16::BITS;
/// Leads are kept for this many of the commonest right ids, as their cost to compile is cubic.
const LEAD_IDS: usize = 1024;
/// Leads are rounded down to multiples of two to this power, so that any fits in a byte.
pub(crate) const LEAD_SHIFT: u32 = 9;
pub(crate) const MAX_LEAD: i32 = u16::MAX as i32 >> LEAD_SHIFT;

/// The cost of leaving one right id, for each left id.
pub(crate) type Row = [i16; ROW_LEN];

/// For each right id, the most by which leaving it is cheaper than leaving one given right id,
/// whatever comes next. It is counted down from [`MAX_LEAD`], so zero promises nothing.
#[derive(Clone, Copy)]
pub(crate) struct Leads<'a>(&'a [u8; ROW_LEN]);

impl Leads<'_> {
    /// False if no connection can save a node with `right_id` as much as it is `behind`.
    #[inline(always)]
    pub fn may_make_up(self, right_id: u16, behind: i32) -> bool {
        (behind >> LEAD_SHIFT) + i32::from(self.handicap(right_id)) <= MAX_LEAD
    }

    #[inline(always)]
    pub fn handicap(self, right_id: u16) -> u8 {
        self.0[usize::from(right_id)]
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
/// cache lines. Id 0, the start and end of a sentence, keeps its number. The left ids go on with the
/// copies that [`runs`](super::runs) makes.
pub(crate) struct Matrix {
    /// A row for each right id.
    cells: Table<i16>,
    /// A row for each of the commonest right ids.
    leads: Table<u8>,
    /// The source's number for each of our ids.
    pub source_left_ids: Table<u16>,
    pub source_right_ids: Table<u16>,
}

/// A [`Matrix`] borrowed for look-ups.
#[derive(Clone, Copy)]
pub(crate) struct Connections<'a> {
    cells: &'a [i16],
    leads: &'a [u8],
    right_count: u32,
    left_count: u32,
}

impl Matrix {
    /// `left_order` has every id once, and may then repeat some.
    pub fn renumber(source: &SourceMatrix, left_order: Vec<u16>, right_order: Vec<u16>) -> Self {
        let (left_count, right_places) = (left_order.len(), places(&right_order));
        let mut cells = vec![0; left_count * source.right_count + ROW_LEN];
        // Transposing a strip at a time writes whole cache lines.
        for (strip, left_ids) in left_order.chunks(32).enumerate() {
            for (right_id, &place) in right_places.iter().enumerate() {
                let row = &mut cells[usize::from(place) * left_count + strip * 32..];
                for (cell, &left_id) in row.iter_mut().zip(left_ids) {
                    *cell = source.cells[usize::from(left_id) * source.right_count + right_id];
                }
            }
        }
        let rows = cells.chunks(left_count).take(source.right_count.min(LEAD_IDS));
        let rows: Vec<&[i16]> = rows.map(|row| &row[..source.left_count]).collect();
        let leads = leads(&rows, source.right_count);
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
        let whole = size == matrix.cells.len().checked_sub(ROW_LEN)
            && size > Some(0)
            && matrix.leads.len() >= ROW_LEN;
        whole.then_some(matrix).ok_or_else(|| damaged("the matrix has the wrong size"))
    }

    pub fn store<'a>(&'a self, container: &mut ContainerBuilder<'a>) {
        container.add("matrix", &self.cells);
        container.add("matrix.leads", &self.leads);
        container.add("matrix.left_ids", &self.source_left_ids);
        container.add("matrix.right_ids", &self.source_right_ids);
    }

    /// For each left id, the one that it is a copy of, or else itself.
    pub fn original_left_ids(&self) -> Vec<u16> {
        let places = places(&self.source_left_ids);
        self.source_left_ids.iter().map(|&id| places[usize::from(id)]).collect()
    }

    #[inline]
    pub fn connections(&self) -> Connections<'_> {
        Connections {
            cells: &self.cells,
            leads: &self.leads,
            right_count: self.source_right_ids.len() as u32,
            left_count: self.source_left_ids.len() as u32,
        }
    }
}

fn leads(rows: &[&[i16]], right_count: usize) -> Vec<u8> {
    let lead = |a: &[i16], b: &[i16]| match a
        .iter()
        .zip(b)
        .map(|(a, b)| a.saturating_sub(*b))
        .fold(i16::MIN, i16::max)
    {
        i16::MAX => 0,
        exact => (MAX_LEAD - (i32::from(exact) >> LEAD_SHIFT)) as u8,
    };
    // Each row is compared with several others while it is in the cache.
    let bands: Vec<&[&[i16]]> = rows.chunks(16).collect();
    let mut bands = parallel::map(&bands, parallel::cores(), |(): &mut (), band| {
        let mut leads = vec![0; band.len() * right_count];
        for (column, b) in rows.iter().enumerate() {
            for (row, a) in band.iter().enumerate() {
                leads[row * right_count + column] = lead(a, b);
            }
        }
        leads
    });
    bands.push(vec![0; ROW_LEN]);
    bands.concat()
}

/// How many different ids an order has, given that it may repeat some.
pub(crate) fn id_count(order: &[u16]) -> usize {
    order.iter().copied().max().map_or(0, |id| usize::from(id) + 1)
}

/// For an order of ids, the first place of each id in it.
pub(crate) fn places(order: &[u16]) -> Vec<u16> {
    let mut places = vec![0; id_count(order)];
    for (place, &id) in order.iter().enumerate().rev() {
        places[usize::from(id)] = place as u16;
    }
    places
}

// Ids come from a file that may be damaged, so they are not trusted.
impl<'a> Connections<'a> {
    #[inline(always)]
    pub fn row(&self, right_id: u16) -> &'a Row {
        row_at(self.cells, usize::from(right_id) * self.left_count as usize)
    }

    #[inline(always)]
    pub fn cost(&self, right_id: u16, left_id: u16) -> i32 {
        self.row(right_id)[usize::from(left_id)].into()
    }

    #[inline(always)]
    pub fn leads_over(&self, right_id: u16) -> Leads<'a> {
        Leads(row_at(self.leads, usize::from(right_id) * self.right_count as usize))
    }
}

/// The row from `start`, or else the padding, which is all zeros.
#[inline(always)]
fn row_at<T>(table: &[T], start: usize) -> &[T; ROW_LEN] {
    let padding = table.len().checked_sub(ROW_LEN).expect("a table is padded");
    table[start.min(padding)..].first_chunk().expect("a row starts by the padding")
}
