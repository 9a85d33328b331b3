//! What data refers to and the catalogue does not have.

use std::fmt;

use crate::{PackageName, excerpt};

/// The thing that a diagnostic misses. A summary gathers equal ones, and says where to get them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Absence {
    /// A whole package.
    Package(PackageName),
    /// A file of a package.
    File {
        /// Where it was looked for.
        package: PackageName,
        /// Its name.
        file: String,
        /// An encrypted archive of the package, which may hold it.
        closed_archive: Option<String>,
    },
    /// A geometry that is there only as this DWG file.
    ReadableGeometry(String),
    /// A table of the product data.
    Table(String),
}

/// As the end of a sentence.
impl fmt::Display for Absence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Package(package) => write!(f, "the catalogue has no package {package}"),
            Self::File { package, file, closed_archive } => {
                write!(f, "{package} has no file {}", excerpt(file))?;
                match closed_archive {
                    Some(archive) => write!(f, ", unless in the encrypted archive {archive}"),
                    None => Ok(()),
                }
            }
            Self::ReadableGeometry(drawing) => {
                write!(f, "it exists only as {}, and DWG is not read", excerpt(drawing))
            }
            Self::Table(table) => write!(f, "the table {table} is missing or empty"),
        }
    }
}
