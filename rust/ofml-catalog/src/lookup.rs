//! From the name that a user types to a block, a class, an article number or a metatype.

use std::convert::Infallible;

use ofml_scene::{Code, Diagnostic, Location, PackageName, QualifiedName, excerpt};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::index::Matches;
use crate::{Catalog, Model};

/// How many names a message offers.
const OFFERS: usize = 5;

/// So many packages are simply read to find a short name. With more, the index is asked.
const FEW_PACKAGES: usize = 8;

/// A list of suggestions has the names of all packages only if there are no more than this.
const SUGGESTED_PACKAGES: usize = 32;

/// What a name can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Kind {
    /// A block of an ODB table.
    Block,
    /// An OFML class.
    Class,
    /// A base or final article number of the product data.
    Number,
    /// A metatype, which switches between article numbers.
    Metatype,
}

impl Kind {
    /// What an [`Article`](crate::Article) can be, in the order in which a name is looked for.
    pub const ARTICLES: [Self; 3] = [Self::Number, Self::Class, Self::Metatype];

    /// The name used in JSON and in Godot, where a metatype is an article like any other.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Block => "block",
            Self::Class => "class",
            Self::Number | Self::Metatype => "article",
        }
    }
}

/// Why a name stands for no one thing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LookupError {
    /// Nothing has the name. These are the most similar.
    #[error("{} is not in the catalogue{}", excerpt(.0), offer("; the nearest are", .1))]
    Unknown(String, Vec<QualifiedName>),
    /// These all have it.
    #[error("{} is ambiguous{}", excerpt(.0), offer("; write one of", .1))]
    Ambiguous(String, Vec<QualifiedName>),
}

fn offer(introduction: &str, names: &[QualifiedName]) -> String {
    let names: Vec<_> = names.iter().take(OFFERS).map(ToString::to_string).collect();
    if names.is_empty() { String::new() } else { format!("{introduction} {}", names.join(", ")) }
}

impl From<LookupError> for Diagnostic {
    fn from(error: LookupError) -> Self {
        Location::default().error(Code::UnknownName, error.to_string())
    }
}

impl Catalog {
    /// Finds what `name` means, written as `::acme::desks::top`, `desks::top` or `top`. It is of
    /// the first of `kinds` that has the name.
    pub fn find(&self, name: &str, kinds: &[Kind]) -> Result<(Kind, QualifiedName), LookupError> {
        for &kind in kinds {
            let mut found = self.matches(name, kind);
            match found.len() {
                0 => {}
                1 => return Ok((kind, found.remove(0))),
                _ => return Err(LookupError::Ambiguous(name.to_owned(), found)),
            }
        }
        Err(LookupError::Unknown(name.to_owned(), self.nearest(name, kinds)))
    }

    /// Finds a block, without the reason for a failure, which takes all the tables to find.
    pub fn resolve(&self, name: &str) -> Option<QualifiedName> {
        let mut found = self.matches(name, Kind::Block);
        found.pop().filter(|_| found.is_empty())
    }

    /// The names to offer in a field that holds `name`. In a large catalogue they are those of its
    /// own package, so that no other need be read.
    pub fn suggestions(&self, name: &str, kinds: &[Kind]) -> Vec<QualifiedName> {
        let mut packages = self.packages();
        if packages.len() > SUGGESTED_PACKAGES {
            let found = QualifiedName::parse(name)
                .or_else(|| kinds.iter().find_map(|kind| self.matches(name, *kind).pop()));
            packages.retain(|package| found.as_ref().is_some_and(|it| it.package == **package));
        }
        let of_kind = |kind: &Kind| -> Vec<_> {
            packages.par_iter().flat_map_iter(|package| self.names_in(package, *kind)).collect()
        };
        kinds.iter().flat_map(of_kind).collect()
    }

    /// An empty model that says why a name was not found. Its diagnostics first name files that
    /// could not be read, because it may well be in one of them.
    pub fn not_found(&self, error: LookupError) -> Model {
        let (LookupError::Unknown(name, _) | LookupError::Ambiguous(name, _)) = &error;
        let all = match QualifiedName::parse(name) {
            Some(name) => self.database.diagnostics(&name.package).iter().cloned().collect(),
            None => {
                let mut all = self.diagnostics();
                all.include(&self.product_diagnostics());
                all.include(&self.metatype_diagnostics());
                all
            }
        };
        let hidden = all.iter().filter(|found| found.code.hides_a_file()).take(OFFERS).cloned();
        Model::failed(name, hidden.chain([error.clone().into()]))
    }

    fn matches(&self, name: &str, kind: Kind) -> Vec<QualifiedName> {
        if let Some(name) = QualifiedName::parse(name) {
            return Vec::from_iter(Some(name).filter(|name| self.has(name, kind)));
        }
        if name.is_empty() {
            return Vec::new();
        }
        let (qualifier, base) = name.rsplit_once("::").unwrap_or(("", name));
        let ending = format!("::{}", qualifier.trim_start_matches(':').to_lowercase());
        let candidates = || {
            let fits = |package: &&PackageName| {
                qualifier.is_empty() || package.to_string().ends_with(&ending)
            };
            self.library.names().filter(fits).map(|package| package.qualify(base))
        };
        if self.library.names().len() <= FEW_PACKAGES {
            return candidates().filter(|candidate| self.has(candidate, kind)).collect();
        }
        let Ok(found) = self.index.matches.get_racing(&(kind, name.to_owned()), || {
            let candidates: Vec<_> = candidates().collect();
            let found =
                candidates.into_par_iter().filter(|candidate| self.is_indexed(candidate, kind));
            Ok::<_, Infallible>(Matches(found.collect()))
        });
        found.0.clone()
    }

    /// Reads the package's tables, which then stay.
    fn has(&self, name: &QualifiedName, kind: Kind) -> bool {
        match kind {
            Kind::Block => self.database.contains(name),
            Kind::Class => self.runtime.contains(name),
            Kind::Number => self.runtime.products().contains(name),
            Kind::Metatype => self.metatypes.contains(name),
        }
    }

    /// The same from the index.
    fn is_indexed(&self, name: &QualifiedName, kind: Kind) -> bool {
        let package = &name.package;
        let base = &*name.base;
        let articles = || self.articles_of(package, "en", None).0;
        match kind {
            Kind::Block => self.block_names_of(package).names.iter().any(|known| known == base),
            Kind::Class => self.classes_of(package).0.contains(base),
            Kind::Metatype => articles().metatypes.iter().any(|(known, _)| known == base),
            Kind::Number => {
                let articles = articles();
                let numbers = || articles.listings.iter().map(|listing| &*listing.number.base);
                let is_scattered_in_it = |letters: &String| {
                    let mut rest = base.chars();
                    letters.chars().all(|letter| rest.any(|other| other == letter))
                };
                let may_be_final = numbers().any(|number| base.starts_with(number))
                    || articles.scattered_numbers.iter().any(is_scattered_in_it);
                numbers().any(|number| number == base)
                    || (may_be_final && self.apart(|catalog| catalog.has(name, kind)).0)
            }
        }
    }

    /// What the index lists of one kind in a package.
    pub(crate) fn names_in(&self, package: &PackageName, kind: Kind) -> Vec<QualifiedName> {
        let qualify = |base: String| QualifiedName { package: package.clone(), base: base.into() };
        let articles = || self.articles_of(package, "en", None).0;
        match kind {
            Kind::Block => self.block_names_of(package).names.into_iter().map(qualify).collect(),
            Kind::Class => self.classes_of(package).0.articles.into_iter().map(qualify).collect(),
            Kind::Number => articles().listings.into_iter().map(|listing| listing.number).collect(),
            Kind::Metatype => {
                articles().metatypes.into_iter().map(|(name, _)| qualify(name)).collect()
            }
        }
    }

    /// In a large catalogue, a qualified name is compared only with those of its own package, so
    /// that a plan with one unknown article does not have all packages read.
    fn nearest(&self, name: &str, kinds: &[Kind]) -> Vec<QualifiedName> {
        let mut packages = self.packages();
        if let Some(name) = QualifiedName::parse(name).filter(|_| packages.len() > FEW_PACKAGES) {
            packages.retain(|package| **package == name.package);
        }
        let wanted = name.rsplit("::").next().unwrap_or(name).to_lowercase();
        let score =
            |name: QualifiedName| (strsim::jaro_winkler(&wanted, &name.base.to_lowercase()), name);
        let keep_best = |mut scored: Vec<(f64, QualifiedName)>| {
            scored.sort_by(|a, b| b.0.total_cmp(&a.0));
            scored.truncate(OFFERS);
            scored
        };
        let mut best = Vec::new();
        for kind in kinds {
            let of_package = |package: &&PackageName| {
                keep_best(self.names_in(package, *kind).into_iter().map(score).collect())
            };
            best.par_extend(packages.par_iter().flat_map_iter(of_package));
        }
        keep_best(best).into_iter().map(|(_, name)| name).collect()
    }
}
