//! Many diagnostics as a few causes, each with what to do about it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::{Absence, Code, Diagnostic, Severity, excerpt};

/// How many names one sentence lists.
const MAX_NAMES: usize = 3;

/// All the diagnostics of one code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    /// Their code.
    pub code: Code,
    /// That of the worst.
    pub severity: Severity,
    /// How many there are.
    pub count: usize,
    /// What is missing and whom to ask for it, or else what to do, in whole sentences.
    pub advice: String,
    /// The first of the worst, unless the advice already names what is missing.
    pub example: Option<Diagnostic>,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { code, severity, count, advice, .. } = self;
        let plural = if *count == 1 { "" } else { "s" };
        write!(f, "{} ({count} {}{plural}): {advice}", code.as_str(), severity.as_str())
    }
}

/// The causes of these diagnostics: errors first, and then the commonest.
///
/// ```
/// use ofml_scene::{Absence, Code, Location, PackageName, summarize};
///
/// let lack = Absence::Package(PackageName::new("acme", "basics"));
/// let grey = Location::default().warning(Code::MissingMaterial, "grey").for_lack_of(lack);
/// let causes = summarize(&[grey.clone(), grey]);
/// assert_eq!(causes[0].count, 2);
/// assert!(causes[0].advice.starts_with("Ask the manufacturer for the package ::acme::basics"));
/// ```
pub fn summarize(diagnostics: &[Diagnostic]) -> Vec<Cause> {
    let mut by_code: BTreeMap<&str, Vec<&Diagnostic>> = BTreeMap::new();
    for diagnostic in diagnostics {
        by_code.entry(diagnostic.code.as_str()).or_default().push(diagnostic);
    }
    let mut causes: Vec<_> = by_code.values().filter_map(|members| cause(members)).collect();
    causes.sort_by_key(|cause| Reverse((cause.severity, cause.count)));
    causes
}

fn cause(members: &[&Diagnostic]) -> Option<Cause> {
    let worst = members.iter().min_by_key(|member| Reverse(member.severity))?;
    let mut sentences = requests(members.iter().filter_map(|member| member.absence.as_deref()));
    if members.iter().any(|member| member.absence.is_none()) {
        sentences.push(remedy(worst.code).to_owned());
    }
    Some(Cause {
        code: worst.code,
        severity: worst.severity,
        count: members.len(),
        advice: sentences.join(" "),
        example: worst.absence.is_none().then(|| Diagnostic::clone(worst)),
    })
}

/// One sentence for each kind of thing that is missing.
fn requests<'a>(absences: impl Iterator<Item = &'a Absence>) -> Vec<String> {
    let mut packages = Names::default();
    let mut archives = Names::default();
    let mut files = Names::default();
    let mut owners = Names::default();
    let mut drawings = Names::default();
    let mut tables = Names::default();
    for absence in absences {
        match absence {
            Absence::Package(package) => packages.add(package),
            Absence::File { closed_archive: Some(archive), .. } => archives.add(excerpt(archive)),
            Absence::File { package, file, .. } => {
                owners.add(package);
                // One name stands for all the formats that were tried.
                let (stem, endings) = file.rsplit_once('.').unwrap_or((file, ""));
                files.add(excerpt(if endings.contains('|') { stem } else { file }));
            }
            Absence::ReadableGeometry(drawing) => drawings.add(excerpt(drawing)),
            Absence::Table(table) => tables.add(excerpt(table)),
        }
    }
    let sentences = [
        packages.listed("package").map(|list| {
            format!("Ask the manufacturer for {list}, to go into the same data folder.")
        }),
        archives
            .listed("archive")
            .map(|list| format!("Ask the manufacturer for an unencrypted copy of {list}.")),
        files.listed("file").zip(owners.listed("package")).map(|(list, owners)| {
            format!("Ask the manufacturer for {list} of {owners}, loose or in an unencrypted .alb.")
        }),
        drawings
            .listed("file")
            .map(|list| format!("DWG is not read: ask the manufacturer for {list} as OBJ or 3DS.")),
        tables.listed("table").map(|list| format!("Ask the manufacturer for {list}.")),
    ];
    sentences.into_iter().flatten().collect()
}

#[derive(Default)]
struct Names(BTreeSet<String>);

impl Names {
    fn add(&mut self, name: impl ToString) {
        self.0.insert(name.to_string());
    }

    /// Such as "the file `a`" or "5 files (`a`, `b`, `c`, …)"; `None` if there are none.
    fn listed(&self, noun: &str) -> Option<String> {
        let first = Vec::from_iter(self.0.iter().take(MAX_NAMES).map(String::as_str)).join(", ");
        match self.0.len() {
            0 => None,
            1 => Some(format!("the {noun} {first}")),
            2..=MAX_NAMES => Some(format!("the {noun}s {first}")),
            count => Some(format!("{count} {noun}s ({first}, …)")),
        }
    }
}

/// What to do about a code whose diagnostics do not say what is missing.
fn remedy(code: Code) -> &'static str {
    match code {
        Code::AmbiguousQuoting => "Save each table with one style of quotes.",
        Code::BadArchive | Code::BadTable | Code::BadTexture => {
            "A file is damaged or of another format. Copy it again, or ask its publisher for it."
        }
        Code::BadExpression
        | Code::BadGeometry
        | Code::BadMaterial
        | Code::BadRow
        | Code::BadStatement
        | Code::BadSymbol
        | Code::Cycle
        | Code::OpenOperand
        | Code::UnknownFunction => {
            "The data is wrong there, and the rest is shown. Correct it, or send the place to its author."
        }
        Code::BadMesh | Code::InsideOut => "Export the mesh again, or ask its author to.",
        Code::BadParameter => "Choose a value or a date that the article allows.",
        Code::BadPlan => "Open a backup of the plan, or use the release that saved it.",
        Code::BadRegistry => "The registry does not fit the data. Install the whole data again.",
        Code::BadRelation | Code::Unsettled => {
            "A rule of the product data is faulty. Send the place to the manufacturer."
        }
        Code::DuplicateName => {
            "One of two things with the same name is used. Remove or rename the other."
        }
        Code::EncryptedArchive => "Ask the manufacturer for an unencrypted copy of the archive.",
        Code::IncompletePrice => {
            "There is no total until each named option has a value and each named fault is corrected."
        }
        Code::Internal => "This is a fault of this software. Please report it with the data.",
        Code::Limit => "The data is beyond a limit that the manual states. Simplify or split it.",
        Code::MissingBlock => {
            "Geometry tables are missing. Ask the manufacturer for the series' odb.ebase and its oam folder."
        }
        Code::MissingClass => {
            "The geometry tables are shown without the class. Ask the manufacturer for its .cls files."
        }
        Code::MissingGeometry
        | Code::MissingMaterial
        | Code::MissingModel
        | Code::MissingSymbol
        | Code::MissingTexture => {
            "Put the named file beside the one that needs it, or ask its author for it."
        }
        Code::MissingParameter => "Set the parameter, or use the block through its article number.",
        Code::MissingTable => "Ask the manufacturer for the series' whole db and oam folders.",
        Code::ScriptError | Code::ScriptSyntax => {
            "A class has failed. Send the place to its author."
        }
        Code::Skipped | Code::Unsupported => {
            "This is not read, and the rest is. If it matters, save the file in another form."
        }
        Code::UnknownName => "A name leads nowhere. Check its spelling, or tell the data's author.",
        Code::Unreadable => {
            "Check that the file exists, may be read, and lies within the data folder."
        }
    }
}
