//! The forms in which the index keeps the types of other crates.

use std::collections::BTreeSet;
use std::sync::Arc;

use ofml_odb::{Parameter, ParameterKind};
use ofml_product::Listing;
use ofml_scene::{
    Absence, Code, Diagnostic, Location, PackageName, QualifiedName, Severity, SourceFile, Value,
};
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

/// Makes the module for `#[serde(with = …)]` on a list, from a form with `new` and `restore`.
macro_rules! list_of {
    ($module:ident, $type:ty, $form:ty) => {
        pub(crate) mod $module {
            use serde::de::Error;
            use serde::{Deserializer, Serializer};

            use super::*;

            pub fn serialize<S: Serializer>(list: &[$type], to: S) -> Result<S::Ok, S::Error> {
                to.collect_seq(list.iter().map(<$form>::new))
            }

            pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Vec<$type>, D::Error> {
                let forms = Vec::<$form>::deserialize(from)?.into_iter();
                let list: Option<_> = forms.map(<$form>::restore).collect();
                list.ok_or_else(|| D::Error::custom("it is of another version"))
            }
        }
    };
}

list_of!(diagnostics, Diagnostic, StoredDiagnostic);
list_of!(listings, Listing, StoredListing);
list_of!(parameters, Parameter, StoredParameter);

/// For `#[serde(with = …)]` on a qualified name.
pub(crate) mod name {
    use serde::de::Error;
    use serde::{Deserializer, Serializer};

    use super::*;

    pub fn serialize<S: Serializer>(name: &QualifiedName, to: S) -> Result<S::Ok, S::Error> {
        (name.package.to_string(), &*name.base).serialize(to)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<QualifiedName, D::Error> {
        let (package, base) = <(&str, &str)>::deserialize(from)?;
        let package = package_named(package).ok_or_else(|| D::Error::custom("no package"))?;
        Ok(QualifiedName { package, base: base.into() })
    }
}

fn package_named(identifier: &str) -> Option<PackageName> {
    let (manufacturer, series) = identifier.strip_prefix("::")?.split_once("::")?;
    Some(PackageName::new(manufacturer, series))
}

#[derive(Serialize, Deserialize)]
struct StoredListing {
    #[serde(with = "name")]
    number: QualifiedName,
    text: String,
    description: Vec<String>,
}

impl StoredListing {
    fn new(listing: &Listing) -> Self {
        let Listing { number, text, description } = listing.clone();
        Self { number, text, description }
    }

    fn restore(self) -> Option<Listing> {
        Some(Listing { number: self.number, text: self.text, description: self.description })
    }
}

#[derive(Serialize, Deserialize)]
struct StoredParameter {
    name: String,
    #[serde(with = "StoredKind")]
    kind: ParameterKind,
    default: Option<StoredValue>,
    suggestions: Vec<StoredValue>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "ParameterKind")]
enum StoredKind {
    Number,
    Symbol,
    Text,
}

impl StoredParameter {
    fn new(Parameter { name, kind, default, suggestions }: &Parameter) -> Self {
        Self {
            name: name.clone(),
            kind: *kind,
            default: default.as_ref().map(StoredValue::new),
            suggestions: suggestions.iter().map(StoredValue::new).collect(),
        }
    }

    fn restore(self) -> Option<Parameter> {
        Some(Parameter {
            name: self.name,
            kind: self.kind,
            default: self.default.map(StoredValue::restore),
            suggestions: self.suggestions.into_iter().map(StoredValue::restore).collect(),
        })
    }
}

#[derive(Serialize, Deserialize)]
enum StoredValue {
    Number(f64),
    Text(String),
    Symbol(String),
    Vector(Vec<StoredValue>),
}

impl StoredValue {
    fn new(value: &Value) -> Self {
        match value {
            Value::Number(number) => Self::Number(*number),
            Value::Text(text) => Self::Text(text.to_string()),
            Value::Symbol(name) => Self::Symbol(name.to_string()),
            Value::Vector(values) => Self::Vector(values.iter().map(Self::new).collect()),
        }
    }

    fn restore(self) -> Value {
        match self {
            Self::Number(number) => Value::Number(number),
            Self::Text(text) => Value::Text(text.into()),
            Self::Symbol(name) => Value::Symbol(name.into()),
            Self::Vector(values) => Value::Vector(values.into_iter().map(Self::restore).collect()),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct StoredDiagnostic {
    is_error: bool,
    code: String,
    /// Its path, and the table within it.
    file: Option<(String, Option<String>)>,
    line: Option<u32>,
    column: Option<String>,
    message: String,
    absence: Option<StoredAbsence>,
}

impl StoredDiagnostic {
    fn new(Diagnostic { severity, code, location, message, absence }: &Diagnostic) -> Self {
        Self {
            is_error: *severity == Severity::Error,
            code: code.as_str().to_owned(),
            file: location.file.as_ref().map(|file| (file.path.clone(), file.table.clone())),
            line: location.line,
            column: location.column.map(str::to_owned),
            message: message.clone(),
            absence: absence.as_deref().map(StoredAbsence::new),
        }
    }

    fn restore(self) -> Option<Diagnostic> {
        let location = Location {
            file: self.file.map(|(path, table)| Arc::new(SourceFile { path, table })),
            line: self.line,
            column: self.column.map(column_named),
        };
        let absence = match self.absence {
            Some(absence) => Some(Arc::new(absence.restore()?)),
            None => None,
        };
        Some(Diagnostic {
            severity: if self.is_error { Severity::Error } else { Severity::Warning },
            code: *Code::ALL.iter().find(|code| code.as_str() == self.code)?,
            location,
            message: self.message,
            absence,
        })
    }
}

/// Only the standards' columns have names, so there are few, and each can be kept for good.
fn column_named(name: String) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock();
    names.get(&*name).copied().unwrap_or_else(|| {
        let kept = &*name.leak();
        names.insert(kept);
        kept
    })
}

#[derive(Serialize, Deserialize)]
enum StoredAbsence {
    Package(String),
    File { package: String, file: String, closed_archive: Option<String> },
    ReadableGeometry(String),
    Table(String),
}

impl StoredAbsence {
    fn new(absence: &Absence) -> Self {
        match absence.clone() {
            Absence::Package(package) => Self::Package(package.to_string()),
            Absence::File { package, file, closed_archive } => {
                Self::File { package: package.to_string(), file, closed_archive }
            }
            Absence::ReadableGeometry(drawing) => Self::ReadableGeometry(drawing),
            Absence::Table(table) => Self::Table(table),
        }
    }

    fn restore(self) -> Option<Absence> {
        Some(match self {
            Self::Package(package) => Absence::Package(package_named(&package)?),
            Self::File { package, file, closed_archive } => {
                Absence::File { package: package_named(&package)?, file, closed_archive }
            }
            Self::ReadableGeometry(drawing) => Absence::ReadableGeometry(drawing),
            Self::Table(table) => Absence::Table(table),
        })
    }
}
