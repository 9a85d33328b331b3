//! Bounds on the work that a model can cause; `docs/gcad3d.md` lists them.

use std::cell::Cell;

use ofml_scene::{Diagnostic, Diagnostics};

use crate::effort;
use crate::fault::{Fault, Result};

/// The bytes of a model once it is unpacked.
pub(crate) const MAX_SOURCE_BYTES: u64 = 64 << 20;
/// The lines of a file that are neither empty nor a comment.
pub(crate) const MAX_LINES: usize = 2_000_000;
pub(crate) const MAX_FILE_SECTIONS: usize = 100_000;
/// The words and signs of one statement.
pub(crate) const MAX_WORDS: usize = 2_000_000;
/// The size of any number: a thousand kilometres, as a length.
pub(crate) const MAX_MAGNITUDE: f64 = 1e9;
/// Brackets within brackets, and models within models.
pub(crate) const MAX_NESTING: usize = 32;
/// The points of one curve, and the lines of one hatch.
pub(crate) const MAX_POINTS: usize = 100_000;
pub(crate) const MAX_DEGREE: usize = 25;
/// The curves of a loft in either direction.
pub(crate) const MAX_SECTIONS: usize = 100;
/// The vertices of one face.
pub(crate) const MAX_VERTICES: usize = 1_000_000;
/// The objects that a model unfolds into.
pub(crate) const MAX_PARTS: usize = 200_000;
/// The triangles and straight pieces of a model's distinct objects.
pub(crate) const MAX_ELEMENTS: usize = 10_000_000;
pub(crate) const MAX_JUMPS: usize = 100_000;
/// The diagnostics of one model.
const MAX_DIAGNOSTICS: usize = 1_000;
/// A step is a word that is read, or a point of an object that a construction goes through.
const MAX_STEPS: usize = 20_000_000;
/// The steps of tessellating all of a model's distinct objects.
pub(crate) const MAX_TESSELLATION_STEPS: u64 = 40_000_000;
pub(crate) const EFFORT_PER_STEP: u64 = 100;

/// Counts the steps of a model and its sub-models.
#[derive(Default)]
pub(crate) struct Budget(Cell<usize>);

impl Budget {
    pub fn spend(&self, steps: usize) -> Result<()> {
        self.0.set(self.0.get().saturating_add(steps));
        if self.is_spent() { Err(Self::fault()) } else { Ok(()) }
    }

    /// Does geometry at the expense of the budget, and gives up when that is spent.
    pub fn afford<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let left = MAX_STEPS.saturating_sub(self.0.get()) as u64;
        let Some((result, spent)) = effort::within(left * EFFORT_PER_STEP, work) else {
            self.0.set(usize::MAX);
            return Err(Self::fault());
        };
        self.spend((spent / EFFORT_PER_STEP) as usize).and(result)
    }

    fn fault() -> Fault {
        Fault::limit(MAX_STEPS, "steps of work; the rest is left out")
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() > MAX_STEPS
    }
}

/// Fails if there are over `most` of something.
pub(crate) fn at_most(count: usize, most: usize, what: &str) -> Result<()> {
    if count > most { Err(Fault::limit(most, what)) } else { Ok(()) }
}

/// Adds a diagnostic while there is room, and then one that says so.
pub(crate) fn report(all: &mut Diagnostics, diagnostic: Diagnostic) {
    match all.len() {
        ..MAX_DIAGNOSTICS => all.push(diagnostic),
        MAX_DIAGNOSTICS => {
            let fault = Fault::limit(MAX_DIAGNOSTICS, "diagnostics; the rest are not listed");
            all.push(fault.at(&diagnostic.location));
        }
        _ => {}
    }
}
