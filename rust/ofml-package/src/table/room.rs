//! How large the tables of one standard in one package may be together.

use std::cell::Cell;

use ofml_scene::{Code, Diagnostic, Location};

use crate::MAX_FILE_BYTES;

/// The tables of one EBase file or description.
pub(super) const MAX_TABLES: usize = 4096;

/// Rows, fields, and bytes of text.
const MOST: [(usize, &str); 3] =
    [(2_000_000, "rows"), (20_000_000, "fields"), (MAX_FILE_BYTES as usize, "bytes of text")];

/// What has been taken so far. Once it is too much, all further tables are refused at once.
#[derive(Default)]
pub(super) struct Room(Cell<[usize; 3]>);

impl Room {
    /// Counts rows, fields and bytes.
    pub fn take(&self, amounts: [usize; 3], location: &Location) -> Result<(), Diagnostic> {
        let taken = std::array::from_fn(|at| self.0.get()[at].saturating_add(amounts[at]));
        self.0.set(taken);
        match MOST.iter().zip(taken).find(|((most, _), taken)| taken > most) {
            None => Ok(()),
            Some(((most, what), _)) => Err(location.error(
                Code::Limit,
                format!("the tables have more than {most} {what} together; this one is not read"),
            )),
        }
    }
}
