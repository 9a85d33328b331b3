//! Finds the `.cls` files that scripts import (section 3.7.2).

use std::sync::Arc;

use ofml_lang::{Error, ErrorKind, Loader, Result, Source};
use ofml_package::{Library, Package, text};
use ofml_scene::PackageName;

use super::vendor;

/// The loader of a catalogue.
pub(crate) struct Modules(pub Arc<Library>);

/// Whether a name lies in a package that no catalogue supplies.
pub(super) fn is_predefined(name: &str) -> bool {
    let packages = ["::cobra", "::ofml::oi", "::ofml::go", "::ofml::core", "::ofml::app"];
    let mut rests = packages.iter().filter_map(|package| name.strip_prefix(package));
    rests.any(|rest| rest.is_empty() || rest.starts_with("::"))
}

impl Modules {
    /// Whether a package is the vendor's library, and the catalogue has no classes of it.
    fn needs_stand_in(&self, name: &str) -> bool {
        let has_classes = |(package, _): (&Package, _)| package.file_names("cls").next().is_some();
        name == vendor::PACKAGE && !self.locate(name).is_some_and(has_classes)
    }

    /// The package that a script means, and the folder within it.
    fn locate<'a>(&self, name: &'a str) -> Option<(&Package, &'a str)> {
        if is_predefined(name) {
            return None;
        }
        let mut steps = name.trim_start_matches(':').splitn(3, "::");
        let [manufacturer, series, folder] = [(); 3].map(|()| steps.next().unwrap_or_default());
        let named = self.0.package(&PackageName::new(manufacturer, series));
        // A folder that is opened on its own need not be named after the package it holds.
        let only = || match self.0.names().take(2).collect::<Vec<_>>()[..] {
            [only] if manufacturer != "ofml" => self.0.package(only),
            _ => None,
        };
        Some((named.or_else(only)?, folder))
    }
}

impl Loader for Modules {
    fn load(&self, package: &str, name: &str) -> Result<Option<Source>> {
        if self.needs_stand_in(package) {
            return Ok(Some(vendor::stand_in()));
        }
        let Some((package, folder)) = self.locate(package) else { return Ok(None) };
        read_module(package, &format!("{folder}/{name}.cls"))
    }

    fn modules(&self, package: &str) -> Vec<String> {
        let Some((package, "")) = self.locate(package) else { return Vec::new() };
        package
            .file_names("cls")
            .filter_map(|file| file.strip_suffix(".cls"))
            .map(From::from)
            .collect()
    }
}

pub(crate) fn read_module(package: &Package, file: &str) -> Result<Option<Source>> {
    let file = package.read(file).map_err(|problem| {
        Error::new(ErrorKind::Translation, format!("{} {}", problem.location, problem.message))
    })?;
    let Some(file) = file else { return Ok(None) };
    let name = file.location.to_string();
    Source::check_size(&name, file.bytes.len())?;
    Ok(Some(Source::new(name, text::decode(&file.bytes))))
}
