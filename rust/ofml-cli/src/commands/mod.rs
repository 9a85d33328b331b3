//! One module for each command, and what several of them share.

mod check;
mod completions;
mod export;
mod inspect;
mod layout;
mod list;
mod quote;
mod run;
mod sheets;
mod subject;
mod table;

use ofml_catalog::{Catalog, Options};

use crate::arguments::{Arguments, Command, Configuration, Data};
use crate::failure::Failure;
use crate::report::{Report, print_error};

pub use subject::Subject;

pub fn run(arguments: &Arguments) -> Result<Report, Failure> {
    let strict = arguments.strict;
    match &arguments.command {
        Command::List(arguments) => list::run(arguments),
        Command::Inspect(arguments) => inspect::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Table(arguments) => table::run(arguments),
        Command::Export(arguments) => export::run(arguments, strict),
        Command::Plan(arguments) => sheets::plan(arguments, strict),
        Command::Draw(arguments) => sheets::draw(arguments, strict),
        Command::Quote(arguments) => quote::run(arguments, strict),
        Command::Run(arguments) => run::run(arguments),
        Command::Completions(arguments) => Ok(completions::run(arguments)),
    }
}

/// Opens the data in the versions of the region that a configuration asks for.
fn open_for(data: &Data, configuration: &Configuration) -> Result<Catalog, Failure> {
    Ok(open(data)?.in_region(configuration.region.as_deref()))
}

fn open(data: &Data) -> Result<Catalog, Failure> {
    let path = &data.path;
    let options = Options { three_ds_up: data.three_ds_up.into(), ..Options::default() };
    let catalog = Catalog::open(path, options.with_cache(data.cache_folder().as_deref()));
    let catalog = catalog.map_err(|error| Failure::cannot_open(path, &error))?;
    if catalog.is_empty() {
        catalog.diagnostics().iter().for_each(|found| print_error(&found.to_string()));
        return Err(Failure::Usage(format!(
            "{} holds no OFML package: expected <manufacturer>/<series>/<version>/ in it, or \
             odb3d.csv, odb.ebase or an .alb archive",
            path.display()
        )));
    }
    Ok(catalog)
}
