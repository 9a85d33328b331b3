//! One module for each command, and what several of them share.

mod check;
mod export;
mod inspect;
mod list;
mod table;

use ofml_catalog::{Catalog, Model, Options, Request};

use crate::arguments::{Arguments, Command, Configuration, Data};
use crate::failure::Failure;
use crate::report::Report;

pub fn run(arguments: &Arguments) -> Result<Report, Failure> {
    match &arguments.command {
        Command::List(arguments) => list::run(arguments),
        Command::Inspect(arguments) => inspect::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Table(arguments) => table::run(arguments),
        Command::Export(arguments) => export::run(arguments),
    }
}

fn open(Data { path, three_ds_up }: &Data) -> Result<Catalog, Failure> {
    let catalog = Catalog::open(path, Options { three_ds_up: (*three_ds_up).into() });
    let catalog = catalog.map_err(|error| Failure::cannot_open(path, &error))?;
    if catalog.is_empty() {
        return Err(Failure::Usage(format!(
            "{} holds no OFML package: expected <manufacturer>/<series>/<version>/ in it, or \
             odb3d.csv, odb.ebase or an .alb archive",
            path.display()
        )));
    }
    Ok(catalog)
}

fn request(configuration: &Configuration) -> Request {
    Request {
        name: configuration.name.clone().unwrap_or_default(),
        parameters: configuration.settings.iter().cloned().collect(),
        resolution: configuration.resolution,
        ..Request::default()
    }
}

/// Builds the one thing that the command line names.
fn build(catalog: &Catalog, request: &Request) -> Result<Model, Failure> {
    let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
    match (catalog.model_file(), request.name.is_empty()) {
        (None, true) => return usage("NAME is missing; `ofml list DATA` shows the names"),
        (Some(_), false) => return usage("a model file takes no NAME"),
        _ => {}
    }
    catalog.build(request).or_else(|error| {
        // If files could not be read, the fault is the data's and not the user's.
        let model = catalog.not_found(error.clone());
        if model.diagnostics.len() > 1 { Ok(model) } else { usage(&error.to_string()) }
    })
}
