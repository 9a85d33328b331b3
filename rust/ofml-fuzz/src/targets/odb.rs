//! ODB's expressions and tables.

use ofml_odb::Database;
use ofml_package::Memory;
use ofml_scene::{Diagnostics, Parameters, Symbol, SymbolSource, Value};

use crate::{Outcome, input};

/// How many blocks of each table are evaluated.
const MOST_BLOCKS: usize = 3;

fn parameters() -> Parameters {
    let all = [("W", 1.6.into()), ("SIDE", Value::Symbol("L".into())), ("NAME", "größe".into())];
    all.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}

/// Each line is the body of a function: `F0`, `F1` and so on. The last gives a property.
pub fn rpn(input: &[u8]) -> Outcome {
    let text = String::from_utf8_lossy(input).replace('"', "\"\"");
    let rows: Vec<_> =
        text.lines().enumerate().map(|(index, body)| format!("F{index};\"{body}\"")).collect();
    let last = rows.len().saturating_sub(1);
    let files = (Memory::default().with("funcs.csv", rows.join("\n")))
        .with("odb3d.csv", format!("T;o1;;;;;;;;top;;@V F{last} prop;"));
    let (database, name) = (Database::new(input::library(files)), input::package().qualify("T"));
    let mut outcome = Outcome::default();
    outcome.report(&database.survey(&name).expect("the table has the block").diagnostics);
    let scene = database.evaluate(&name, &parameters()).expect("the table has the block");
    outcome.report(&scene.diagnostics);
    for (_, value) in scene.parts.iter().flat_map(|part| &part.attributes.properties) {
        assert!(is_finite(value), "{value} is not finite");
        outcome.made += 1;
    }
    outcome
}

fn is_finite(value: &Value) -> bool {
    match value {
        Value::Number(number) => number.is_finite(),
        Value::Vector(values) => values.iter().all(is_finite),
        Value::Text(_) | Value::Symbol(_) => true,
    }
}

/// `odb3d` and the other tables, through to triangles, marks and attach points.
pub fn tables(input: &[u8]) -> Outcome {
    let library = input::library(input::files(input, "", "odb3d.csv"));
    let (package, mesher) = (input::package(), input::mesher(&library));
    let (database, mut outcome) = (Database::new(library), Outcome::default());
    let mut diagnostics: Diagnostics = database.function_faults(&package).collect();
    diagnostics.include(database.diagnostics(&package));
    diagnostics.extend(database.symbol_faults(&package));
    for name in database.names(&package).take(MOST_BLOCKS) {
        let survey = database.survey(&name).expect("the block is listed");
        diagnostics.include(&survey.diagnostics);
        if !survey.needs_arguments {
            let scene = database.evaluate(&name, &parameters()).expect("the block is listed");
            outcome.scene(&scene, &mesher);
            assert!(scene.attachments.resolve(None).iter().all(|own| own.position.is_finite()));
        }
    }
    for name in database.symbol_names(&package).take(MOST_BLOCKS) {
        let symbol = Symbol::of_article(SymbolSource::Block(name, parameters().into()));
        outcome.marks(&database.marks(&symbol, &mut diagnostics));
    }
    outcome.report(&diagnostics);
    outcome
}
