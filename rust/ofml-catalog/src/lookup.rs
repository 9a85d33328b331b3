//! From the name that a user types to a block, a class, an article number or a metatype.

use ofml_scene::{Code, Diagnostic, Location, PackageName, QualifiedName, excerpt};

use crate::{Catalog, Model};

/// How many names a message offers.
const OFFERS: usize = 5;

/// What a name can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

    /// An empty model that says why a name was not found. Its diagnostics first name files that
    /// could not be read, because it may well be in one of them.
    pub fn not_found(&self, error: LookupError) -> Model {
        let (LookupError::Unknown(name, _) | LookupError::Ambiguous(name, _)) = &error;
        let mut all = self.diagnostics();
        all.include(&self.product_diagnostics());
        all.include(&self.metatype_diagnostics());
        let all = QualifiedName::parse(name)
            .map_or(&all[..], |own| self.database.diagnostics(&own.package));
        let hidden = all.iter().filter(|found| found.code.hides_a_file()).take(OFFERS).cloned();
        Model::failed(name, hidden.chain([error.clone().into()]))
    }

    fn matches(&self, name: &str, kind: Kind) -> Vec<QualifiedName> {
        let mut candidates = Vec::from_iter(QualifiedName::parse(name));
        if candidates.is_empty() && !name.is_empty() {
            let (qualifier, base) = name.rsplit_once("::").unwrap_or(("", name));
            let ending = format!("::{}", qualifier.trim_start_matches(':').to_lowercase());
            let fits = |package: &&PackageName| {
                qualifier.is_empty() || package.to_string().ends_with(&ending)
            };
            candidates
                .extend(self.library.names().filter(fits).map(|package| package.qualify(base)));
        }
        candidates.retain(|candidate| match kind {
            Kind::Block => self.database.contains(candidate),
            Kind::Class => self.runtime.contains(candidate),
            Kind::Number => self.runtime.products().contains(candidate),
            Kind::Metatype => self.metatypes.contains(candidate),
        });
        candidates
    }

    fn nearest(&self, name: &str, kinds: &[Kind]) -> Vec<QualifiedName> {
        let wanted = name.rsplit("::").next().unwrap_or(name).to_lowercase();
        let score =
            |name: QualifiedName| (strsim::jaro_winkler(&wanted, &name.base.to_lowercase()), name);
        let names = kinds.iter().flat_map(|kind| match kind {
            Kind::Block => self.odb_names(),
            Kind::Class => self.article_names().0,
            Kind::Number => self.article_numbers(),
            Kind::Metatype => self.metatype_names(),
        });
        let mut scored: Vec<_> = names.map(score).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored.into_iter().take(OFFERS).map(|(_, name)| name).collect()
    }
}
