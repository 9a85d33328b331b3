//! EGM symbols. The first bytes tell the two forms apart, and each target keeps to its own.

use ofml_odb::Database;
use ofml_package::Memory;
use ofml_scene::{Diagnostics, Symbol, SymbolSource};

use crate::{Outcome, input};

pub fn text(input: &[u8]) -> Outcome {
    if input.starts_with(b"EGM\0") { Outcome::default() } else { read(input) }
}

pub fn binary(input: &[u8]) -> Outcome {
    read(&[b"EGM\0", input].concat())
}

fn read(file: &[u8]) -> Outcome {
    let database = Database::new(input::library(Memory::default().with("symbol.egms", file)));
    let symbol = Symbol::of_article(SymbolSource::File(input::package().qualify("symbol")));
    let (mut outcome, mut diagnostics) = (Outcome::default(), Diagnostics::default());
    outcome.marks(&database.marks(&symbol, &mut diagnostics));
    outcome.report(&diagnostics);
    outcome
}
