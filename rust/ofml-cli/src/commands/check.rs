//! `ofml check`

use serde_json::json;

use crate::arguments::Overview;
use crate::failure::Failure;
use crate::report::{Report, count, printable};

pub fn run(arguments: &Overview) -> Result<Report, Failure> {
    let catalog = super::open(&arguments.data)?;
    let diagnostics = catalog.check();
    let (blocks, classes) = (catalog.odb_names().len(), catalog.article_names().0.len());
    let (checked, what) = match catalog.model_file() {
        Some(name) => (1, printable(name)),
        None => (
            blocks + classes,
            format!("{} and {}", count(blocks, "ODB block"), count(classes, "article")),
        ),
    };
    Ok(match arguments.json {
        true => Report::json(json!({"checked": checked}), diagnostics),
        false => Report::text(format!("Checked {what}\n"), diagnostics),
    })
}
