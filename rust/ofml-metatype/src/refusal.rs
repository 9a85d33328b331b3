//! Why a value was not taken.

use std::fmt;

use ofml_model::Objection;
use ofml_scene::{Code, Diagnostic, Location, excerpt};

/// A value that an article or a metatype did not take. It is as it was before.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// An ordinary article has refused it.
    Article(ofml_model::Refusal),
    /// There is no property with this key.
    Unknown(String),
    /// The property with this key cannot be changed.
    ReadOnly(String),
    /// The value does not fit the property.
    Unfit {
        /// The property's key.
        key: String,
        /// Why not.
        reason: String,
    },
}

impl Refusal {
    pub(crate) fn unfit(key: &str, reason: impl Into<String>) -> Self {
        Self::Unfit { key: key.to_owned(), reason: reason.into() }
    }

    /// The same for the key that a parent knows the property by.
    pub(crate) fn about(self, key: &str) -> Self {
        match self {
            Self::Article(_) => self,
            Self::Unknown(_) => Self::Unknown(key.to_owned()),
            Self::ReadOnly(_) => Self::ReadOnly(key.to_owned()),
            Self::Unfit { reason, .. } => Self::unfit(key, reason),
        }
    }

    /// What it is about.
    pub fn objection(&self) -> Objection {
        match self {
            Self::Article(refusal) => refusal.objection(),
            Self::Unknown(_) => Objection::Unknown,
            Self::ReadOnly(_) => Objection::Rule,
            Self::Unfit { .. } => Objection::Value,
        }
    }

    /// An error with the code `bad-parameter`, or with the code and place of a script's error.
    pub fn to_diagnostic(&self) -> Diagnostic {
        match self {
            Self::Article(refusal) => refusal.to_diagnostic(),
            _ => Location::default().error(Code::BadParameter, self.to_string()),
        }
    }
}

impl From<ofml_model::Refusal> for Refusal {
    fn from(refusal: ofml_model::Refusal) -> Self {
        Self::Article(refusal)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Article(refusal) => refusal.fmt(f),
            Self::Unknown(key) => write!(f, "the article has no property {}", excerpt(key)),
            Self::ReadOnly(key) => write!(f, "{} cannot be changed at present", excerpt(key)),
            Self::Unfit { key, reason } => write!(f, "{}: {reason}", excerpt(key)),
        }
    }
}

impl std::error::Error for Refusal {}
