//! Tests of ODB's tables, from their text to the scene.

mod attach;
mod egm;
mod expressions;
mod faults;
mod hierarchy;
mod references;
mod survey;
mod symbols;

use std::sync::Arc;

use ofml_odb::Database;
use ofml_package::{Library, Memory};
use ofml_scene::{PackageName, Parameters, QualifiedName, Scene, Value};

/// The package `::acme::desks`, from table names and lines.
fn database(tables: &[(&str, &[&str])]) -> Database {
    let files = tables.iter().fold(Memory::default(), |files, (table, lines)| {
        let folder = if table.contains('/') { "" } else { "acme/desks/1/" };
        files.with(&format!("{folder}{table}.csv"), lines.join("\n"))
    });
    Database::new(Arc::new(Library::open(Arc::new(files), "").unwrap()))
}

/// The block that the tests evaluate.
fn name() -> QualifiedName {
    PackageName::new("acme", "desks").qualify("T")
}

fn evaluate_with(tables: &[(&str, &[&str])], parameters: &[(&str, Value)]) -> Scene {
    let parameters: Parameters =
        parameters.iter().map(|(k, v)| (k.to_string(), v.clone())).collect();
    database(tables).evaluate(&name(), &parameters).unwrap()
}

fn evaluate(rows: &[&str]) -> Scene {
    evaluate_with(&[("odb3d", rows)], &[])
}

fn paths(scene: &Scene) -> Vec<&str> {
    scene.parts.iter().map(|part| &*part.path).collect()
}

fn symbol(name: &str) -> Value {
    Value::Symbol(name.into())
}
