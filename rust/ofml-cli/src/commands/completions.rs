//! `ofml completions`

use clap::CommandFactory;
use ofml_scene::Diagnostics;

use crate::arguments::{Arguments, Completions};
use crate::report::Report;

pub fn run(Completions { shell }: &Completions) -> Report {
    let mut script = Vec::new();
    clap_complete::generate(*shell, &mut Arguments::command(), "ofml", &mut script);
    Report::text(String::from_utf8_lossy(&script).into_owned(), Diagnostics::default())
}
