//! `ofml export`

use std::collections::HashSet;
use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use ofml_catalog::{Kind, Model};
use ofml_scene::{Code, Location, QualifiedName};
use rayon::prelude::*;

use super::subject::Builder;
use crate::arguments::Export;
use crate::failure::Failure;
use crate::report::{Output, Report, is_failure, print_error};
use crate::{output, progress};

pub fn run(arguments: &Export, strict: bool) -> Result<Report, Failure> {
    let output = &arguments.output;
    if !arguments.all && !output.extension().is_some_and(|end| end.eq_ignore_ascii_case("glb")) {
        return Err(Failure::Usage(format!("{} does not end in .glb", output.display())));
    }
    let catalog = super::open_for(&arguments.data, &arguments.configuration)?;
    let (configuration, structure) = (&arguments.configuration, arguments.structure.into());
    let builder = Builder { catalog: &catalog, configuration, structure };
    if arguments.all {
        return all(&builder, output, strict);
    }
    let model = builder.named()?.model;
    Ok(Report::text(write(&model, output, strict)?, model.diagnostics))
}

/// Blocks that only `odbref` can give their arguments are no articles, and are passed over.
fn all(builder: &Builder<'_>, folder: &Path, strict: bool) -> Result<Report, Failure> {
    let catalog = builder.catalog;
    if catalog.model_file().is_some() {
        return Err(Failure::Usage("--all needs a catalogue, not a model file".into()));
    }
    fs::create_dir_all(folder).map_err(|error| Failure::Output(folder.into(), error))?;
    let mut blocks = catalog.odb_names();
    blocks.retain(|name| catalog.survey(name).is_some_and(|survey| !survey.needs_arguments));
    let (classes, faults) = catalog.article_names();
    let numbers = catalog.listings("en", builder.configuration.region.as_deref());
    let metatypes = catalog.metatype_names();
    let mut taken = HashSet::new();
    let jobs: Vec<_> = (numbers.iter().map(|listing| (Kind::Number, &listing.number)))
        .chain(classes.iter().map(|name| (Kind::Class, name)))
        .chain(blocks.iter().map(|name| (Kind::Block, name)))
        .chain(metatypes.iter().map(|name| (Kind::Metatype, name)))
        .map(|(kind, name)| (kind, name, folder.join(file_name(name, &mut taken))))
        .collect();
    let bar = progress::bar("Exporting", jobs.len());
    let export = |(kind, name, path): (Kind, &QualifiedName, PathBuf)| {
        let built = catch_unwind(AssertUnwindSafe(|| builder.subject(kind, name).model));
        let failed = |_| {
            let fault =
                Location::default().error(Code::Internal, format!("building {name} failed"));
            Model::failed(&name.to_string(), [fault])
        };
        let model = built.unwrap_or_else(failed);
        let written = write(&model, &path, strict);
        bar.inc(1);
        (name.clone(), written, model.diagnostics)
    };
    let mut report = Report::text(String::new(), catalog.diagnostics());
    report.diagnostics.include(&faults);
    let mut text = String::new();
    for (name, written, found) in jobs.into_par_iter().map(export).collect::<Vec<_>>() {
        report.diagnostics.include(&found);
        match written {
            Ok(line) if line.is_empty() => {
                print_error(&format!("{name} is not exported: errors left nothing of it"));
            }
            Ok(line) => text += &line,
            Err(failure) => report.failures.push(failure),
        }
    }
    Ok(Report { output: Output::Text(text), ..report })
}

/// A name that is safe on every file system, also one that ignores letter case.
fn file_name(name: &QualifiedName, taken: &mut HashSet<String>) -> String {
    let is_unsafe = |c: char| !c.is_alphanumeric() && c != '-';
    let stem = name.to_string()[2..].replace("::", "_").replace(is_unsafe, "_");
    let stem = &stem[..stem.floor_char_boundary(200)];
    let (mut file, mut number) = (format!("{stem}.glb"), 1);
    while !taken.insert(file.to_lowercase()) {
        number += 1;
        file = format!("{stem}_{number}.glb");
    }
    file
}

/// Writes a model and says so. A model of which errors left nothing replaces no file.
fn write(model: &Model, path: &Path, strict: bool) -> Result<String, Failure> {
    if model.bounds.is_none() && is_failure(&model.diagnostics, strict) {
        return Ok(String::new());
    }
    let bytes = ofml_export::glb(model).map_err(|error| Failure::Output(path.into(), error))?;
    output::write(path, &bytes)
}
