//! The warnings of one file. A flaw that an exporter repeats on every line is reported once.

use ofml_scene::{Code, Diagnostic, Location};

/// The most things that one warning names as passed over.
const MAX_NAMED: usize = 20;

/// What a flaw costs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Loss {
    Face,
    Vertex,
    Normal,
    Uv,
    Color,
    Smoothing,
    Parameter,
    Material,
    Place,
    Rest,
}

impl Loss {
    fn as_str(self) -> &'static str {
        match self {
            Self::Face => "the face is left out",
            Self::Vertex => "the faces at this vertex are left out",
            Self::Normal => "the normal is computed instead",
            Self::Uv => "the texture coordinate is left out",
            Self::Color => "the colour is left out",
            Self::Smoothing => "faces are smoothed by their angle",
            Self::Parameter => "the material does without this parameter",
            Self::Material => "its faces are grey",
            Self::Place => "the object stays where its vertices are",
            Self::Rest => "the rest is read",
        }
    }
}

struct Flaw {
    first: Diagnostic,
    loss: Loss,
    further: usize,
}

#[derive(Default)]
pub(crate) struct Flaws {
    found: Vec<Flaw>,
    /// For each file, the first place of something that is not read, and the names of all such.
    passed_over: Vec<(Location, Vec<String>)>,
}

impl Flaws {
    /// Notes a fault with what it costs.
    pub fn add(&mut self, fault: Diagnostic, loss: Loss) {
        let is_alike =
            |flaw: &&mut Flaw| flaw.loss == loss && flaw.first.location.file == fault.location.file;
        match self.found.iter_mut().find(is_alike) {
            Some(flaw) => flaw.further += 1,
            None => self.found.push(Flaw { first: fault, loss, further: 0 }),
        }
    }

    /// Notes the failure of `result`, if it is one.
    pub fn take<T>(&mut self, result: Result<T, Diagnostic>, loss: Loss) -> Option<T> {
        result.map_err(|fault| self.add(fault, loss)).ok()
    }

    /// Notes something that is sound, but is not read.
    pub fn pass_over(&mut self, place: &Location, what: &str) {
        match self.passed_over.iter_mut().find(|(first, _)| first.file == place.file) {
            None => self.passed_over.push((place.clone(), vec![what.to_owned()])),
            Some((_, names)) if names.iter().any(|name| name == what) => {}
            Some((_, names)) if names.len() < MAX_NAMED => names.push(what.to_owned()),
            Some((_, names)) if names.len() == MAX_NAMED => names.push("and more".to_owned()),
            Some(_) => {}
        }
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Diagnostic> {
        let flaws = self.found.into_iter().map(|Flaw { first, loss, further }| {
            let mut message = format!("{}; {}", first.message, loss.as_str());
            if further > 0 {
                message += &format!(" (and {further} more like this)");
            }
            first.location.warning(first.code, message)
        });
        flaws.chain(self.passed_over.into_iter().map(|(place, names)| {
            place.warning(Code::Unsupported, format!("passed over: {}", names.join(", ")))
        }))
    }
}
