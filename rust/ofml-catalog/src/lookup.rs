//! From the name that a user types to a block.

use ofml_scene::{Code, Diagnostic, Location, QualifiedName, excerpt};

use crate::Catalog;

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
        let (qualifier, base) = name.rsplit_once("::").unwrap_or(("", name));
        let mut found: Vec<_> = match QualifiedName::parse(name) {
            Some(qualified) => vec![qualified],
            None => {
                let ending = format!("::{}", qualifier.trim_start_matches(':').to_lowercase());
                (self.library.names())
                    .filter(|package| {
                        qualifier.is_empty() || package.to_string().ends_with(&ending)
                    })
                    .map(|package| package.qualify(base))
                    .collect()
            }
        };
        found.retain(|candidate| self.database.contains(candidate));
        match found.len() {
            0 => Err(LookupError::Unknown(name.to_owned(), self.nearest(base))),
            1 => Ok(found.remove(0)),
            _ => Err(LookupError::Ambiguous(name.to_owned(), found)),
        }
    }

    fn nearest(&self, base: &str) -> Vec<QualifiedName> {
        let wanted = base.to_lowercase();
        let score =
            |name: QualifiedName| (strsim::jaro_winkler(&wanted, &name.base.to_lowercase()), name);
        let mut scored: Vec<_> = self.odb_names().into_iter().map(score).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored.into_iter().take(OFFERS).map(|(_, name)| name).collect()
    }
}
