//! `ofml check`

use serde_json::json;

use crate::arguments::Check;
use crate::failure::Failure;
use crate::progress;
use crate::report::{Detail, Report, count, printable};

pub fn run(Check { overview: arguments, verbose }: &Check) -> Result<Report, Failure> {
    let catalog = super::open(&arguments.data)?;
    let bar = progress::bar("Checking", 0);
    let diagnostics = catalog.check_counting(&|total| {
        bar.set_length(total as u64);
        bar.inc(1);
    });
    let blocks = catalog.odb_names().len();
    let articles = catalog.article_names().0.len()
        + catalog.article_numbers().len()
        + catalog.metatype_names().len();
    let (checked, what) = match catalog.model_file() {
        Some(name) => (1, printable(name)),
        None => (
            blocks + articles,
            format!("{} and {}", count(blocks, "ODB block"), count(articles, "article")),
        ),
    };
    let report = if arguments.json {
        Report::json(json!({"checked": checked}), diagnostics)
    } else {
        Report::text(format!("Checked {what}\n"), diagnostics)
    };
    let detail = if *verbose { Detail::AllAndSummary } else { Detail::FewAndSummary };
    Ok(Report { detail, ..report })
}
