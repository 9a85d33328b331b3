//! Which classes a package defines, and in which files.

use std::collections::BTreeMap;
use std::sync::Arc;

use ofml_lang::{ClassOutline, Error, ErrorKind, Result, Source, Value, Vm};
use ofml_package::Package;
use ofml_scene::QualifiedName;

use super::read_module;
use crate::world;

/// A class and its module.
pub(crate) struct Entry {
    pub outline: ClassOutline,
    pub source: Arc<Source>,
}

/// The classes of one package.
#[derive(Default)]
pub(crate) struct Classes {
    /// By simple name.
    pub defined: BTreeMap<String, Entry>,
    /// The files that cannot be parsed, by lower-case name without the extension.
    pub faulty: BTreeMap<String, Error>,
}

impl Classes {
    pub(super) fn read(package: &Package) -> Self {
        let mut classes = Self::default();
        for file in package.file_names("cls") {
            let stem = file.trim_end_matches(".cls");
            if let Err(error) = classes.add(package, file, stem) {
                classes.faulty.insert(stem.to_owned(), error);
            }
        }
        classes
    }

    fn add(&mut self, package: &Package, file: &str, stem: &str) -> Result<()> {
        let Some(source) = read_module(package, file)?.map(Arc::new) else { return Ok(()) };
        for outline in source.classes()? {
            // As for imports, the module that is named after a class comes first.
            if outline.name.eq_ignore_ascii_case(stem) || !self.defined.contains_key(&outline.name)
            {
                self.defined
                    .insert(outline.name.clone(), Entry { outline, source: source.clone() });
            }
        }
        Ok(())
    }

    /// The class of this name, or the error of the file that is named after it.
    pub fn get(&self, name: &str) -> Option<Result<&Entry>> {
        let faulty = || self.faulty.get(&name.to_lowercase()).cloned().map(Err);
        self.defined.get(name).map(Ok).or_else(faulty)
    }
}

/// Loads a class of the catalogue, or finds a predefined one.
pub(crate) fn find_class(vm: &mut Vm, name: &QualifiedName) -> Result<Option<Value>> {
    let catalogue = world::catalogue(vm)?;
    if let Some(entry) = catalogue.classes(&name.package).and_then(|all| all.get(&name.base)) {
        let entry = entry?;
        vm.load_module(&entry.source)?;
        return vm.lookup(&entry.outline.full_name).map(Some);
    }
    match vm.lookup(&name.to_string()) {
        Ok(class @ Value::Type(_)) => Ok(Some(class)),
        Err(error) if error.kind() != ErrorKind::Undefined || !error.trace().is_empty() => {
            Err(error)
        }
        _ => Ok(None),
    }
}
