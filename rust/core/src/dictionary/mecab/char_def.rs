//! `char.def`: the categories of characters.

use std::path::Path;

use crate::dictionary::chars::{CharInfo, MAX_CATEGORIES, TABLE_LEN};
use crate::{Error, Result};

/// The names of the categories, and the entry of each character.
pub(super) fn parse(path: &Path, text: &str) -> Result<(Vec<String>, Vec<CharInfo>)> {
    let rows = text.lines().zip(1..).filter_map(|(line, number)| {
        let cells: Vec<&str> = line.split('#').next()?.split_whitespace().collect();
        (!cells.is_empty()).then_some((number, cells))
    });
    let (ranges, definitions): (Vec<_>, Vec<_>) =
        rows.partition(|(_, cells)| cells[0].starts_with("0x"));

    let mut categories: Vec<(&str, CharInfo)> = Vec::new();
    for (number, cells) in definitions {
        let fault = |cause: &str| Error::at_line(path, number, cause);
        let settings: Option<Vec<u32>> = cells[1..].iter().map(|cell| cell.parse().ok()).collect();
        let Some(&[invoke @ 0..=1, group @ 0..=1, length @ 0..=15]) = settings.as_deref() else {
            return Err(fault("expected NAME, invoke (0 or 1), group (0 or 1), length (0 to 15)"));
        };
        if categories.iter().any(|(name, _)| *name == cells[0]) {
            return Err(fault("this category is defined twice"));
        }
        if categories.len() == MAX_CATEGORIES {
            return Err(fault(&format!("there can be at most {MAX_CATEGORIES} categories")));
        }
        categories.push((cells[0], CharInfo::new(categories.len(), invoke > 0, group > 0, length)));
    }
    let category = |wanted: &str| {
        let found = categories.iter().find(|(name, _)| *name == wanted);
        found.map(|&(_, info)| info).ok_or(format!("category {wanted} is not defined"))
    };

    let default = category("DEFAULT").map_err(|cause| Error::in_file(path, cause))?;
    let mut table = vec![default; TABLE_LEN];
    for (number, cells) in ranges {
        let fault = |cause: String| Error::at_line(path, number, cause);
        let (low, high) = cells[0].split_once("..").unwrap_or((cells[0], cells[0]));
        let point = |cell: &str| usize::from_str_radix(cell.strip_prefix("0x")?, 16).ok();
        let infos = cells[1..].iter().map(|name| category(name).map_err(fault));
        let info = infos.collect::<Result<Vec<_>>>()?.into_iter().reduce(CharInfo::also);
        match (point(low), point(high), info) {
            (Some(low), Some(high), Some(info)) if low <= high => {
                table[low.min(TABLE_LEN)..=high.min(TABLE_LEN - 1)].fill(info);
            }
            _ => return Err(fault("expected 0xAAAA or 0xAAAA..0xBBBB, then categories".into())),
        }
    }
    Ok((categories.into_iter().map(|(name, _)| name.into()).collect(), table))
}
