//! From the name that a user types to a block.

use ofml_scene::{Code, Diagnostic, Location, PackageName, QualifiedName, excerpt};

use crate::{Catalog, Model};

/// How many names a message offers.
const OFFERS: usize = 5;

/// Why a name stands for no one block.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LookupError {
    /// No block has the name. These are the most similar.
    #[error("there is no ODB name {}{}", excerpt(.0), offer("; the nearest are", .1))]
    Unknown(String, Vec<QualifiedName>),
    /// These blocks all have it.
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
    /// Finds the block that `name` means: `::acme::desks::top`, `desks::top` or `top`.
    pub fn find(&self, name: &str) -> Result<QualifiedName, LookupError> {
        let mut found = self.matches(name);
        match found.len() {
            0 => Err(LookupError::Unknown(name.to_owned(), self.nearest(name))),
            1 => Ok(found.remove(0)),
            _ => Err(LookupError::Ambiguous(name.to_owned(), found)),
        }
    }

    /// The same without the reason for a failure, which takes all the tables to find.
    pub fn resolve(&self, name: &str) -> Option<QualifiedName> {
        let mut found = self.matches(name);
        found.pop().filter(|_| found.is_empty())
    }

    /// An empty model that says why a name was not found. Its diagnostics name the files that
    /// could not be read, because the block may well be in one of them.
    pub fn not_found(&self, error: LookupError) -> Model {
        let (LookupError::Unknown(name, _) | LookupError::Ambiguous(name, _)) = &error;
        let all = self.diagnostics();
        let hidden = all.iter().filter(|diagnostic| diagnostic.code.hides_a_file()).cloned();
        Model::failed(name, hidden.chain([error.clone().into()]))
    }

    fn matches(&self, name: &str) -> Vec<QualifiedName> {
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
        candidates.retain(|candidate| self.database.contains(candidate));
        candidates
    }

    fn nearest(&self, name: &str) -> Vec<QualifiedName> {
        let wanted = name.rsplit("::").next().unwrap_or(name).to_lowercase();
        let score =
            |name: QualifiedName| (strsim::jaro_winkler(&wanted, &name.base.to_lowercase()), name);
        let mut scored: Vec<_> = self.odb_names().into_iter().map(score).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored.into_iter().take(OFFERS).map(|(_, name)| name).collect()
    }
}
