//! `ofml check`

use serde_json::json;

use crate::arguments::Overview;
use crate::failure::Failure;
use crate::report::{Report, count};

pub fn run(arguments: &Overview) -> Result<Report, Failure> {
    let catalog = super::open(&arguments.data)?;
    let diagnostics = catalog.check();
    let (checked, noun) = match catalog.model_file() {
        Some(_) => (1, "model"),
        None => (catalog.odb_names().len(), "ODB block"),
    };
    Ok(match arguments.json {
        true => Report::json(json!({"checked": checked}), diagnostics),
        false => Report::text(format!("Checked {}\n", count(checked, noun)), diagnostics),
    })
}
