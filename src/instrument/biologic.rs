//! BioLogic's EC-Lab text export (.mpt): settings, then one table whose header ends them.

use super::section::Lines;
use super::{Attempt, columns};
use crate::input::Text;
use crate::table::Options;

pub(super) fn read(text: &Text, options: &Options) -> Attempt {
    let is_banner =
        |line: &str| line.starts_with("EC-Lab ASCII") || line.starts_with("BT-Lab ASCII");
    let file = Lines::if_opens(text, is_banner)?;
    // The stated number of header lines goes wrong when the file is edited, so it is not used.
    let header = file.next(0, |line| line.contains("freq/Hz"));
    if header == file.lines.len() {
        return Some(Err(file.fault(
            "there is no column `freq/Hz`: the experiment did not measure impedance",
        )));
    }
    Some(
        file.table(header..file.lines.len(), options)
            .and_then(|table| columns::sweeps(&table)),
    )
}
