//! Tests of the whole pipeline, from tables to models.

mod building;
mod examples;
mod heavy;
mod layers;
mod samples;

use ofml_catalog::{Catalog, Model, Options, Request};
use ofml_package::Memory;

/// The package `::acme::desks`, with these rows and other files.
fn catalog(rows: &[&str], files: &[(&str, &str)]) -> Catalog {
    let table = Memory::default().with("acme/desks/1/odb3d.csv", rows.join("\n"));
    let all = files.iter().fold(table, |all, (name, text)| match name.contains('/') {
        true => all.with(name, text),
        false => all.with(&format!("acme/desks/1/{name}"), text),
    });
    Catalog::from_storage(all, "", Options::default()).unwrap()
}

/// Builds the block `T`.
fn build(rows: &[&str]) -> Model {
    catalog(rows, &[]).build(&Request::new("T")).unwrap()
}
