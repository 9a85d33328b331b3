//! Names of packages and of the things in them.

use std::fmt;
use std::sync::Arc;

/// A package: `::manufacturer::series`. Letter case does not tell packages apart.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackageName(Arc<str>);

impl PackageName {
    /// The package of one manufacturer's series.
    pub fn new(manufacturer: &str, series: &str) -> Self {
        Self(format!("::{manufacturer}::{series}").to_lowercase().into())
    }

    /// The manufacturer's identifier, such as `acme`.
    pub fn manufacturer(&self) -> &str {
        self.0[2..].split("::").next().unwrap_or_default()
    }

    /// Reads a name as data in this package writes it: with its own package, or meaning this one.
    ///
    /// ```
    /// let package = ofml_scene::PackageName::new("acme", "desks");
    /// assert_eq!(package.qualify("Oak").to_string(), "::acme::desks::Oak");
    /// assert_eq!(package.qualify("::acme::basics::Oak").to_string(), "::acme::basics::Oak");
    /// ```
    pub fn qualify(&self, name: &str) -> QualifiedName {
        QualifiedName::parse(name)
            .unwrap_or_else(|| QualifiedName { package: self.clone(), base: name.into() })
    }
}

impl fmt::Display for PackageName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A block, class, material or file: `::manufacturer::series::base`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct QualifiedName {
    /// The package that holds it.
    pub package: PackageName,
    /// Its name within the package.
    pub base: Arc<str>,
}

impl QualifiedName {
    /// Splits a fully qualified name; any other gives `None`.
    pub fn parse(name: &str) -> Option<Self> {
        let (manufacturer, rest) = name.strip_prefix("::")?.split_once("::")?;
        let (series, base) = rest.split_once("::")?;
        Some(Self { package: PackageName::new(manufacturer, series), base: base.into() })
    }
}

impl fmt::Display for QualifiedName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}::{}", self.package, self.base)
    }
}
