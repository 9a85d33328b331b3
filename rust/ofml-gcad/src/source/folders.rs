//! Symbolic paths, and the folders that they stay within.

use ofml_package::{File, Package};
use ofml_scene::{Code, excerpt};

use crate::CATALOGUE_FOLDER;
use crate::fault::{Fault, Result};

/// `Data/` is the main model's folder, and `CATALOG/` the folder of catalogue parts.
pub(crate) struct Folders<'a> {
    pub package: &'a Package,
    /// The steps to the main model's folder.
    data: Vec<&'a str>,
}

fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split(['/', '\\']).map(str::trim).filter(|step| !matches!(*step, "" | "."))
}

impl<'a> Folders<'a> {
    pub fn new(package: &'a Package, model: &'a str) -> Self {
        let mut data: Vec<&str> = steps(model).flat_map(|step| step.split("::")).collect();
        data.pop();
        Self { package, data }
    }

    /// The path within the package that a name in the file `from` stands for, as it is or with
    /// one of the endings. `code` is for the warning if there is none.
    pub fn find(&self, name: &str, endings: &[&str], from: &str, code: Code) -> Result<String> {
        let own: Vec<&str> = steps(name).collect();
        if name.starts_with(['/', '\\', '~']) || name.contains(':') || own.contains(&"..") {
            let message =
                format!("{} lies outside the model's folders, and is not read", excerpt(name));
            return Err(Fault::warning(code, message));
        }
        let parent = &self.data[..self.data.len().saturating_sub(1)];
        let catalogues =
            [&self.data[..], parent].map(|folder| [folder, &[CATALOGUE_FOLDER]].concat());
        let mut beside: Vec<&str> = steps(from).collect();
        beside.pop();
        let (folders, rest) = match &own[..] {
            [first, rest @ ..] if first.eq_ignore_ascii_case("Data") => {
                (vec![self.data.clone()], rest)
            }
            [first, rest @ ..] if first.eq_ignore_ascii_case("CATALOG") => {
                (catalogues.into_iter().chain([self.data.clone()]).collect(), rest)
            }
            all => (vec![beside, self.data.clone()], all),
        };
        let stems = folders.iter().map(|folder| [folder, rest].concat().join("/"));
        let mut paths =
            stems.flat_map(|stem| endings.iter().map(move |ending| format!("{stem}{ending}")));
        let missing = || Fault::warning(code, format!("there is no file {}", excerpt(name)));
        paths.find(|path| self.package.contains(path)).ok_or_else(missing)
    }

    pub fn read(&self, path: &str) -> Result<File> {
        let missing =
            || Fault::error(Code::Unreadable, format!("there is no file {}", excerpt(path)));
        self.package.read(path)?.ok_or_else(missing)
    }
}
