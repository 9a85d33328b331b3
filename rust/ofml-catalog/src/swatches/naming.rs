//! The names of swatches, by the control table `proginfo` (AN-2006-01, section 2.4).

use ofml_package::{Control, Library};
use ofml_product::VOID;
use ofml_scene::{Code, Diagnostic, PackageName, QualifiedName, Value, excerpt};

use crate::Catalog;

const PREFIX: &str = "PropInfoPicPrefix";
const FOR_VOID: &str = "PropInfoPic4Void";

/// The rows of each option that are read.
const MAX_ROWS: usize = 1000;

/// One of the conditions in a row's argument, such as `[@PropKey, ["Mat", "Col"]]`.
struct Condition<'a> {
    test: Test,
    texts: Vec<&'a str>,
}

#[derive(Clone, Copy)]
enum Test {
    KeyStarts,
    KeyDoesNotStart,
    ValueIs,
}

impl<'a> Condition<'a> {
    /// A property's key is its name in the product data here, so the two are tested alike.
    fn parse_all(argument: &'a str) -> Option<Vec<Self>> {
        let mut conditions: Vec<Self> = Vec::new();
        if !argument.matches('"').count().is_multiple_of(2) {
            return None;
        }
        for (index, piece) in argument.split('"').enumerate() {
            if index % 2 == 1 {
                conditions.last_mut()?.texts.push(piece);
                continue;
            }
            let words = piece.split(|next: char| next.is_whitespace() || "[],".contains(next));
            for word in words.filter(|word| !word.is_empty()) {
                let test = match word {
                    "@PropKey" | "@PropName" => Test::KeyStarts,
                    "@PropKeyNOT" | "@PropNameNOT" => Test::KeyDoesNotStart,
                    "@PropValue" => Test::ValueIs,
                    _ => return None,
                };
                conditions.push(Self { test, texts: Vec::new() });
            }
        }
        conditions.iter().all(|condition| !condition.texts.is_empty()).then_some(conditions)
    }

    fn holds(&self, key: &str, value: &str) -> bool {
        let starts = |text: &&str| {
            key.get(..text.len()).is_some_and(|start| start.eq_ignore_ascii_case(text))
        };
        match self.test {
            Test::KeyStarts => self.texts.iter().any(starts),
            Test::KeyDoesNotStart => !self.texts.iter().any(starts),
            Test::ValueIs => self.texts.iter().any(|text| text.trim_start_matches('@') == value),
        }
    }
}

struct Rule<'a> {
    conditions: Vec<Condition<'a>>,
    text: &'a str,
}

/// How one package names the swatches of one property.
pub(super) struct Naming<'a> {
    package: &'a PackageName,
    key: &'a str,
    prefixes: Vec<Rule<'a>>,
    for_void: Vec<Rule<'a>>,
}

impl<'a> Naming<'a> {
    pub fn new(library: &'a Library, package: &'a PackageName, key: &'a str) -> Self {
        let rule = |row: &'a Control| {
            Some(Rule { conditions: Condition::parse_all(&row.argument)?, text: row.value.trim() })
        };
        let rules = |option| rows(library, package, option).filter_map(rule).collect();
        Self { package, key, prefixes: rules(PREFIX), for_void: rules(FOR_VOID) }
    }

    /// The first row that fits gives it. A table without prefixes leaves the value as the name.
    pub fn name(&self, value: &Value) -> Option<QualifiedName> {
        let value = match value {
            Value::Text(text) | Value::Symbol(text) => text.to_string(),
            Value::Number(_) => value.to_string(),
            Value::Vector(_) => return None,
        };
        let first = |rules: &[Rule<'a>]| {
            let fits =
                |rule: &&Rule| rule.conditions.iter().all(|test| test.holds(self.key, &value));
            rules.iter().find(fits).map(|rule| rule.text)
        };
        let name = if value == VOID && !self.for_void.is_empty() {
            first(&self.for_void)?.to_owned()
        } else if self.prefixes.is_empty() {
            value.clone()
        } else {
            format!("{}{value}", first(&self.prefixes)?)
        };
        Some(self.package.qualify(&name))
    }
}

fn rows<'a>(
    library: &'a Library,
    package: &PackageName,
    option: &'static str,
) -> impl Iterator<Item = &'a Control> + use<'a> {
    let controls = library.controls(package).into_iter();
    controls.flat_map(move |controls| controls.all(option)).take(MAX_ROWS)
}

impl Catalog {
    /// The rows for swatches whose conditions cannot be read.
    pub(crate) fn check_swatch_names(&self, package: &PackageName) -> Vec<Diagnostic> {
        let all =
            [PREFIX, FOR_VOID].into_iter().flat_map(|name| rows(&self.library, package, name));
        let fault = |row: &Control| {
            let message = format!(
                "expected conditions such as `[@PropKey,\"Mat\"]`, found {}; the row is not used",
                excerpt(&row.argument)
            );
            row.location.in_column("args").warning(Code::BadRow, message)
        };
        all.filter(|row| Condition::parse_all(&row.argument).is_none()).map(fault).collect()
    }
}
