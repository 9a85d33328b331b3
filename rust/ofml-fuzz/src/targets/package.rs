//! Text, CSV, table descriptions and the registry; EBase and archives.

use std::sync::Arc;

use ofml_package::table::{Column, Ebase, Schema, TableSet};
use ofml_package::{File, Library, Memory};
use ofml_scene::{Diagnostics, Location};

use crate::{Outcome, input};

const PARTS: Schema = Schema::new(
    "parts",
    &[
        Column::text("name"),
        Column::expression("exist").or("visible"),
        Column::expression("ctor"),
        Column::extra("note"),
    ],
);

/// A data root. The first file is a table, and is also read as each of ODB's.
pub fn text(input: &[u8]) -> Outcome {
    let outcome = read_tables(input::files(input, "", "demo/office/1/parts.csv"));
    let bytes = input::split(input, "")[0].1.to_vec();
    let file = File { bytes, location: Location::file("table.csv") };
    for name in ["odb3d", "attpt", "funcs", "unknown"] {
        ofml_odb::read_table(&file, name, &mut Diagnostics::default());
    }
    outcome
}

/// An EBase file, or else an archive that may hold one.
pub fn ebase(input: &[u8]) -> Outcome {
    if !Ebase::is_ebase(input) {
        return read_tables(Memory::default().with("demo/office/1/office.alb", input));
    }
    let open = |bytes| Ebase::open(File { bytes, location: Location::file("odb.ebase") });
    if let Ok(Ok(erased)) = open(input.to_vec()).map(|file| file.without_records(PARTS.name)) {
        assert_eq!(erased.len(), input.len());
    }
    read_tables(Memory::default().with("demo/office/1/odb.ebase", input))
}

fn read_tables(files: Memory) -> Outcome {
    let library = Library::open(Arc::new(files), "").expect("memory can be listed");
    let (mut outcome, mut diagnostics) = (Outcome::default(), Diagnostics::default());
    for package in library.names().filter_map(|name| library.package(name)) {
        outcome.report(package.diagnostics());
        for region in library.regions(package.name()) {
            library.open_region(package.name(), &region);
        }
        let set = TableSet::open(package, "odb", &mut diagnostics);
        let has_pairs = |texts: &[&str], _: &[_]| {
            texts.iter().all(|text| text.matches('"').count().is_multiple_of(2))
        };
        for name in set.names() {
            outcome.made += set.read_as(&name, &PARTS, &has_pairs, &mut diagnostics).rows.len();
        }
    }
    outcome.report(library.diagnostics());
    outcome.report(&diagnostics);
    outcome
}
