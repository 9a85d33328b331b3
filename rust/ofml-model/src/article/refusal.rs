//! Why a property did not take a value.

use std::fmt;

use ofml_product::Rejection;
use ofml_scene::{Code, Diagnostic, Location, excerpt};

use crate::catalogue::vendor;
use crate::convert::diagnose;

/// A value that an article did not take. The article is as it was before.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub(super) key: String,
    pub(super) cause: Cause,
    /// What the class said meanwhile, through `oiOutput` and `oiDialog`.
    pub(super) remarks: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Unknown,
    ReadOnly,
    /// The value does not fit the definition, for this reason.
    Unfit(String),
    /// The class said no.
    Rejected,
    /// The class has given the property this value instead.
    Replaced(String),
    /// A script has used this name, which has no definition.
    Undefined {
        name: String,
        fault: Box<Diagnostic>,
    },
    Failed(Box<Diagnostic>),
}

impl From<ofml_lang::Error> for Cause {
    fn from(error: ofml_lang::Error) -> Self {
        let sought = error.sought().iter();
        let name = sought.clone().find(|name| vendor::contains(name)).or(sought.last()).cloned();
        let fault = Box::new(diagnose(error));
        match name {
            Some(name) => Self::Undefined { name, fault },
            None => Self::Failed(fault),
        }
    }
}

impl From<Rejection> for Cause {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Unsettled(fault) => Self::Failed(fault),
            other => Self::Unfit(other.to_string()),
        }
    }
}

/// What a [`Refusal`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objection {
    /// There is no such property.
    Unknown,
    /// The value is not among those that the property takes at present.
    Value,
    /// The property is locked, or the class does not agree or has failed.
    Rule,
}

impl Refusal {
    /// What it is about.
    pub fn objection(&self) -> Objection {
        match self.cause {
            Cause::Unknown => Objection::Unknown,
            Cause::Unfit(_) => Objection::Value,
            _ => Objection::Rule,
        }
    }

    /// An error with the code `bad-parameter`, or with the code and place of a script's error.
    pub fn to_diagnostic(&self) -> Diagnostic {
        match &self.cause {
            Cause::Failed(error) | Cause::Undefined { fault: error, .. } => {
                error.location.error(error.code, self.to_string())
            }
            _ => Location::default().error(Code::BadParameter, self.to_string()),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = excerpt(&self.key);
        match &self.cause {
            Cause::Unknown => write!(f, "the article has no property {key}"),
            Cause::ReadOnly => write!(f, "{key} cannot be changed at present"),
            Cause::Unfit(reason) => write!(f, "{key}: {reason}"),
            Cause::Rejected => write!(f, "the article refuses this value of {key}"),
            Cause::Replaced(text) => write!(f, "the article keeps {key} at {}", excerpt(text)),
            Cause::Failed(error) | Cause::Undefined { fault: error, .. } => {
                write!(f, "setting {key} failed: {}", error.message)
            }
        }?;
        self.remarks.iter().try_for_each(|remark| write!(f, ": {remark}"))
    }
}

impl std::error::Error for Refusal {}
