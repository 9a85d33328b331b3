//! `ofml export`

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use ofml_catalog::{Assembly, Kind, Model, PropertyKind, Structure};
use ofml_export::{Format, Variant};
use ofml_scene::{Code, Diagnostics, Location, QualifiedName, Value};
use rayon::prelude::*;

use super::layout;
use super::subject::{Builder, Subject};
use crate::arguments::{Configuration, Export};
use crate::failure::Failure;
use crate::report::{Output, Report, is_failure, print_error};
use crate::{output, progress};

/// What is to be written, and what was found wrong with it.
struct Shipment {
    assembly: Assembly,
    diagnostics: Diagnostics,
}

/// One file of a batch.
struct Job<T> {
    /// What messages call it.
    title: String,
    path: PathBuf,
    subject: T,
}

/// One value of an option.
struct Choice {
    value: Value,
    label: String,
}

impl From<Subject> for Shipment {
    fn from(subject: Subject) -> Self {
        let numbers = subject.numbers();
        let diagnostics = subject.model.diagnostics.clone();
        Self { assembly: Assembly::of_one(Arc::new(subject.model), numbers), diagnostics }
    }
}

pub fn run(arguments: &Export, strict: bool) -> Result<Report, Failure> {
    let output = &arguments.output;
    let is_batch = arguments.all || arguments.each.is_some();
    let format = if is_batch { Some(arguments.format.into()) } else { Format::of(output) };
    let format = format.ok_or_else(|| {
        Failure::Usage(format!("{} ends in neither .glb nor .usdz", output.display()))
    })?;
    let configuration = &arguments.configuration;
    let catalog = Arc::new(super::open_for(&arguments.data, configuration)?);
    let builder =
        Builder { catalog: &catalog, configuration, structure: arguments.structure.into() };
    if arguments.all {
        all(&builder, output, format)
    } else if let Some(key) = &arguments.each {
        each(&builder, key, output, format, strict)
    } else if let Some(key) = &arguments.variants {
        variants(&Builder { structure: Structure::Parts, ..builder }, key, output, format, strict)
    } else if let Some(plan) = &arguments.plan {
        let (assembly, diagnostics) =
            layout::assembly(plan, &catalog, configuration, builder.structure)?;
        single(Shipment { assembly, diagnostics }, output, |assembly| format.write(assembly))
    } else {
        single(builder.named()?.into(), output, |assembly| format.write(assembly))
    }
}

fn single(
    Shipment { assembly, mut diagnostics }: Shipment,
    path: &Path,
    encode: impl FnOnce(&Assembly) -> io::Result<Vec<u8>>,
) -> Result<Report, Failure> {
    if !assembly.has_geometry() {
        let message =
            format!("{} has no geometry, so no file is written", assembly.members[0].name);
        diagnostics.push(Location::default().error(Code::BadGeometry, message));
        return Ok(Report::text(String::new(), diagnostics));
    }
    let bytes = encode(&assembly).map_err(|error| match error.kind() {
        io::ErrorKind::InvalidInput => {
            Failure::Usage(format!("{error}; --each writes a file for each value"))
        }
        _ => Failure::Output(path.into(), error),
    })?;
    Ok(Report::text(output::write(path, &bytes)?, diagnostics))
}

/// Blocks that only `odbref` can give their arguments are no articles, and are passed over.
fn all(builder: &Builder<'_>, folder: &Path, format: Format) -> Result<Report, Failure> {
    let catalog = builder.catalog;
    if catalog.model_file().is_some() {
        return Err(Failure::Usage("--all needs a catalogue, not a model file".into()));
    }
    let mut blocks = catalog.odb_names();
    blocks.retain(|name| catalog.survey(name).is_some_and(|survey| !survey.needs_arguments));
    let (classes, faults) = catalog.article_names();
    let numbers = catalog.listings("en", builder.configuration.region.as_deref());
    let metatypes = catalog.metatype_names();
    let mut taken = HashSet::new();
    let job = |(kind, name): (Kind, &QualifiedName)| Job {
        title: name.to_string(),
        path: folder.join(file_name(&name.to_string()[2..], format, &mut taken)),
        subject: (kind, name.clone()),
    };
    let jobs = (numbers.iter().map(|listing| (Kind::Number, &listing.number)))
        .chain(classes.iter().map(|name| (Kind::Class, name)))
        .chain(blocks.iter().map(|name| (Kind::Block, name)))
        .chain(metatypes.iter().map(|name| (Kind::Metatype, name)));
    let mut known = catalog.diagnostics();
    known.include(&faults);
    batch(jobs.map(job).collect(), folder, format, known, |(kind, name)| {
        builder.subject(*kind, name)
    })
}

/// A value that the article refuses gives no file.
fn each(
    builder: &Builder<'_>,
    key: &str,
    folder: &Path,
    format: Format,
    strict: bool,
) -> Result<Report, Failure> {
    let subject = builder.named()?;
    if subject.model.parts.is_empty() && is_failure(&subject.model.diagnostics, strict) {
        return Ok(Report::text(String::new(), subject.model.diagnostics));
    }
    let name = subject.model.name.rsplit("::").next().unwrap_or_default();
    let mut taken = HashSet::new();
    let job = |Choice { value, .. }| {
        let text = plain_text(&value);
        let path = folder.join(file_name(&format!("{name}_{text}"), format, &mut taken));
        Job { title: format!("{name} with {key} {text}"), path, subject: value }
    };
    let jobs = choices(&subject, key)?.into_iter().map(job).collect();
    batch(jobs, folder, format, Diagnostics::default(), |value| with_value(builder, key, value))
}

fn variants(
    builder: &Builder<'_>,
    key: &str,
    path: &Path,
    format: Format,
    strict: bool,
) -> Result<Report, Failure> {
    if format != Format::Glb {
        return Err(Failure::Usage("--variants needs a .glb file".into()));
    }
    let subject = builder.named()?;
    if subject.model.parts.is_empty() && is_failure(&subject.model.diagnostics, strict) {
        return Ok(Report::text(String::new(), subject.model.diagnostics));
    }
    let variant = |Choice { value, label }| Variant {
        name: label,
        model: Arc::new(with_value(builder, key, &value).model),
    };
    let mut variants: Vec<_> = choices(&subject, key)?.into_par_iter().map(variant).collect();
    let mut shipment = Shipment::from(subject);
    variants.iter().for_each(|variant| shipment.diagnostics.include(&variant.model.diagnostics));
    variants.retain(|variant| !variant.model.parts.is_empty());
    single(shipment, path, |assembly| ofml_export::glb_with_variants(assembly, &variants))
}

/// The values of an article's option, or those that a block compares a parameter with.
fn choices(subject: &Subject, key: &str) -> Result<Vec<Choice>, Failure> {
    let plain = |value: Value| Choice { label: plain_text(&value), value };
    let labelled =
        |(value, label): &(Value, String)| Choice { value: value.clone(), label: label.clone() };
    let property = subject.properties.iter().find(|property| property.key == key);
    let parameter = subject.parameters.iter().find(|parameter| parameter.name == key);
    let choices: Vec<_> = match (property, parameter) {
        (Some(property), _) if property.kind == PropertyKind::Bool => {
            [0.0, 1.0].map(Value::from).into_iter().map(plain).collect()
        }
        (Some(property), _) => property.choices.iter().map(labelled).collect(),
        (None, Some(parameter)) => parameter.suggestions.iter().cloned().map(plain).collect(),
        (None, None) => {
            return Err(Failure::Usage(format!(
                "there is no option {key}; `ofml inspect` lists them"
            )));
        }
    };
    if choices.is_empty() {
        return Err(Failure::Usage(format!("{key} has no list of values")));
    }
    Ok(choices)
}

fn plain_text(value: &Value) -> String {
    match value {
        Value::Text(text) | Value::Symbol(text) => text.to_string(),
        other => other.to_string(),
    }
}

/// The subject with one more value. If that is refused, its model has only the reason.
fn with_value(builder: &Builder<'_>, key: &str, value: &Value) -> Subject {
    let mut configuration = Configuration::clone(builder.configuration);
    configuration.settings.push((key.to_owned(), value.clone()));
    let subject = Builder { configuration: &configuration, ..*builder }.named().unwrap_or_default();
    let property = subject.properties.iter().find(|property| property.key == key);
    if property.is_some_and(|property| property.value.as_ref() != Some(value)) {
        let Model { name, diagnostics, .. } = subject.model;
        return Subject { model: Model::failed(&name, diagnostics.to_vec()), ..Subject::default() };
    }
    subject
}

/// Writes files in parallel, and carries on past a faulty one.
fn batch<T: Send>(
    jobs: Vec<Job<T>>,
    folder: &Path,
    format: Format,
    diagnostics: Diagnostics,
    build: impl Fn(&T) -> Subject + Sync,
) -> Result<Report, Failure> {
    fs::create_dir_all(folder).map_err(|error| Failure::Output(folder.into(), error))?;
    let count = jobs.len();
    let bar = progress::bar("Exporting", count);
    let export = |Job { title, path, subject }: Job<T>| {
        let built = catch_unwind(AssertUnwindSafe(|| build(&subject))).unwrap_or_else(|_| {
            let fault =
                Location::default().error(Code::Internal, format!("building {title} failed"));
            Subject { model: Model::failed(&title, [fault]), ..Subject::default() }
        });
        let Shipment { assembly, diagnostics } = built.into();
        let written = assembly.has_geometry().then(|| {
            let bytes =
                format.write(&assembly).map_err(|error| Failure::Output(path.clone(), error))?;
            output::write(&path, &bytes)
        });
        bar.inc(1);
        (title, written, diagnostics)
    };
    let mut report = Report::text(String::new(), diagnostics);
    let mut text = String::new();
    let mut empty = 0;
    for (title, written, found) in jobs.into_par_iter().map(export).collect::<Vec<_>>() {
        report.diagnostics.include(&found);
        match written {
            Some(Ok(line)) => text += &line,
            Some(Err(failure)) => report.failures.push(failure),
            None => {
                print_error(&format!("{title} is not exported: it has no geometry"));
                empty += 1;
            }
        }
    }
    if empty > 0 {
        let message =
            format!("no file is written for {empty} of {count} models, which have no geometry");
        report.diagnostics.push(Location::default().error(Code::BadGeometry, message));
    }
    Ok(Report { output: Output::Text(text), ..report })
}

/// A name that is safe on every file system, also one that ignores letter case.
fn file_name(title: &str, format: Format, taken: &mut HashSet<String>) -> String {
    let is_unsafe = |character: char| !character.is_alphanumeric() && character != '-';
    let stem = title.replace("::", "_").replace(is_unsafe, "_");
    let stem = &stem[..stem.floor_char_boundary(200)];
    let numbered = (2..).map(|number| format!("{stem}_{number}"));
    let mut stems = std::iter::once(stem.to_owned()).chain(numbered);
    let free = stems.find(|stem| taken.insert(stem.to_lowercase())).unwrap_or_default();
    format!("{free}.{}", format.ending())
}
