//! The metatypes with their properties and flags: `go_types`, and the tables that refine it.

use std::collections::HashMap;

use ofml_lang::Interpreter;
use ofml_scene::{Code, Diagnostic, Diagnostics, QualifiedName, Value, excerpt};

use super::schema::{self, Record};
use super::{Reader, is_for_all, numeric, property, unfit, unknown};
use crate::definition::{Feature, Form, FreeRow, Metatype, Role, UNDEFINED};
use crate::expression::{COORDINATES, Context, Evaluator, prepare};
use crate::value::{Range, number, parse_number, symbol};

const MAX_METATYPES: usize = 10_000;
const MAX_FEATURES: usize = 500;

/// The rows of `go_types` that are no properties.
const CONSTANTS: [&str; 6] = ["GType", "GMode", "GSetup", "GXSetup", "GAlign", "GMetaLabel"];

/// The flags of `go_setup` that the bits of `GSetup` stand for, from the lowest.
const SETUP_BITS: [&str; 16] = [
    "NoMTOrderRep",
    "ChildOrderRep",
    "Gen2DSymbol",
    "UseStdAttPts",
    "HideOrderNo",
    "HideFilterMsg",
    "CollCheck",
    "InheritSelObj",
    "DelChildrenAP",
    "HideSideBySideMsg",
    "InitTmpChild",
    "NoInheritNA",
    "NoInitCollCheck",
    "ChildSubPos",
    "DelChildrenPropsChange",
    "PropClassNA",
];

/// Likewise for `GXSetup`.
const EXTRA_BITS: [&str; 4] =
    ["CollCheckTranslate", "CollCheckRotate", "NoCollCheckMC", "Feedback3D"];

const OTHER_FLAGS: [&str; 6] = [
    "CollCheckMC",
    "HideDelChildrenAPMsg",
    "ShowPolyPropFilterMsg",
    "DisableAutoChildReposition",
    "SumSubArticlePrices",
    "UseMCAxis",
];

impl Reader<'_> {
    pub(super) fn types(&mut self) {
        let free = self.free_rows();
        for record in self.sheet(&schema::TYPES).records() {
            let id = record.text("id");
            if id.is_empty() || record.text("name").is_empty() {
                self.diagnostics.push(unfit(
                    record,
                    if id.is_empty() { "id" } else { "name" },
                    "a name",
                ));
            } else if self.metatypes.len() >= MAX_METATYPES && !self.metatypes.contains_key(id) {
                let message = format!("the series has more than {MAX_METATYPES} metatypes");
                self.diagnostics.push(record.location().error(Code::Limit, message));
                break;
            } else {
                let name = QualifiedName { package: self.package.clone(), base: id.into() };
                let entry = self.metatypes.entry(id.to_owned());
                let metatype = entry.or_insert_with(|| blank(name, record));
                let outcome = add_row(metatype, record, &free);
                metatype.diagnostics.take(outcome);
            }
        }
        self.setup();
        self.groups();
        self.validity();
        self.lengths();
    }

    fn free_rows(&mut self) -> HashMap<String, Vec<FreeRow>> {
        let mut rows: HashMap<String, Vec<FreeRow>> = HashMap::new();
        let sheet = self.sheet(&schema::FREE);
        if sheet.table.rows.is_empty() {
            return rows;
        }
        let interpreter = prepare("", "").expect("an empty context is valid");
        let mut evaluator = Evaluator::new();
        for record in sheet.records() {
            let row = free_row(record, &interpreter, &mut evaluator);
            let name = record.text("name").to_owned();
            rows.entry(name).or_default().extend(self.diagnostics.take(row));
        }
        rows
    }

    fn setup(&mut self) {
        for record in self.sheet(&schema::SETUP).records() {
            let key = record.text("key");
            if !SETUP_BITS.iter().chain(&EXTRA_BITS).chain(&OTHER_FLAGS).any(|flag| *flag == key) {
                self.diagnostics.push(unknown(record, "key", "the standard has no flag", key));
                continue;
            }
            for metatype in self.owners(record) {
                metatype.setup.insert(key.to_owned(), record.text("value").to_owned());
            }
        }
    }

    /// A metatype's own row wins over one for all.
    fn groups(&mut self) {
        let sheet = self.sheet(&schema::GROUPS);
        let mut records: Vec<_> = sheet.records().collect();
        records.sort_by_key(|record| !is_for_all(*record));
        for record in records {
            for metatype in self.owners(record) {
                let index = if is_for_all(record) {
                    metatype.index(record.text("prop_name"))
                } else {
                    property(metatype, record, "prop_name")
                };
                if let Some(index) = index {
                    metatype.features[index].class = Some(record.text("prop_class").to_owned());
                }
            }
        }
    }

    fn validity(&mut self) {
        for record in self.sheet(&schema::VALIDITY).records() {
            let Some(metatype) = self.owner(record) else { continue };
            let Some(index) = property(metatype, record, "name") else { continue };
            let feature = &mut metatype.features[index];
            if let Some(value) = metatype.diagnostics.take(cell(feature.form, record, "value")) {
                feature.validity.push((value, record.expression("condition")));
            }
        }
    }

    fn lengths(&mut self) {
        let interpreter = std::cell::LazyCell::new(|| prepare("", "").expect("it is empty"));
        let mut evaluator = Evaluator::new();
        for record in self.sheet(&schema::LENGTHS).records() {
            let length = constant(record, "number", &interpreter, &mut evaluator);
            let Some(Some(length)) = self.diagnostics.take(length) else { continue };
            let key = record.text("key");
            let features = self.metatypes.values_mut().flat_map(|metatype| &mut metatype.features);
            let mut is_used = false;
            for feature in features.filter(|feature| key == "*" || feature.key == key) {
                is_used = true;
                if feature.form == Form::Symbol && feature.lengths.len() < MAX_FEATURES {
                    feature.lengths.push((symbol(record.text("symbol")), length));
                }
            }
            if !is_used {
                self.diagnostics.push(unknown(record, "key", "no metatype has a property", key));
            }
        }
    }
}

fn blank(name: QualifiedName, record: Record<'_>) -> Metatype {
    Metatype {
        name,
        location: record.location(),
        features: Vec::new(),
        constants: HashMap::new(),
        setup: HashMap::new(),
        articles: Vec::new(),
        actions: Vec::new(),
        points: Vec::new(),
        moves: Vec::new(),
        inherited: Vec::new(),
        native_rules: Vec::new(),
        resets: Vec::new(),
        diagnostics: Diagnostics::default(),
    }
}

pub(super) fn cell(
    form: Form,
    record: Record<'_>,
    column: &'static str,
) -> Result<Value, Diagnostic> {
    form.read(record.text(column))
        .ok_or_else(|| unfit(record, column, &format!("a {}", form.name())))
}

fn add_row(
    metatype: &mut Metatype,
    record: Record<'_>,
    free: &HashMap<String, Vec<FreeRow>>,
) -> Result<(), Diagnostic> {
    let key = record.text("name");
    if CONSTANTS.contains(&key) {
        return add_constant(metatype, record);
    } else if metatype.index(key).is_some() {
        let message = format!("the property {} is defined twice; the first counts", excerpt(key));
        return Err(record.at("name").warning(Code::DuplicateName, message));
    } else if metatype.features.len() >= MAX_FEATURES {
        let message = format!("the metatype has more than {MAX_FEATURES} properties");
        return Err(metatype.location.error(Code::Limit, message));
    }
    let mode = if record.text("mode").is_empty() { 0.0 } else { numeric(record, "mode")? };
    let (form, mut role) = match record.text("format") {
        "na" => (Form::Any, Role::Native),
        "lb" => (Form::Any, Role::Label),
        "cp" => (Form::Float, Role::Position),
        "th" => (form_of(record.text("filter")).unwrap_or(Form::Any), Role::Through),
        "fn" => {
            let rows = free.get(key).cloned().unwrap_or_default();
            if rows.is_empty() {
                metatype.diagnostics.push(unknown(record, "name", "go_freenumeric has no", key));
            }
            let is_whole = rows.first().is_some_and(|row| row.format == "i");
            (if is_whole { Form::Int } else { Form::Float }, Role::Free(rows))
        }
        other => {
            let expected = "ch, chf, chi, f, i, fn, na, th, cp or lb";
            (form_of(other).ok_or_else(|| unfit(record, "format", expected))?, Role::Plain)
        }
    };
    let default = match record.text("default") {
        "" => None,
        UNDEFINED => Some(symbol(UNDEFINED)),
        range if range.starts_with('[') => {
            let (start, range) = count_range(range)
                .ok_or_else(|| unfit(record, "default", "[start, minimum, maximum]"))?;
            role = Role::Count(range);
            Some(start.into())
        }
        _ => metatype.diagnostics.take(cell(form, record, "default")),
    };
    metatype.features.push(Feature {
        key: key.to_owned(),
        form: if matches!(role, Role::Count(_)) { Form::Int } else { form },
        role,
        default,
        mode: mode as u32,
        filter: record.list("filter"),
        class: None,
        validity: Vec::new(),
        lengths: Vec::new(),
        location: record.location(),
    });
    Ok(())
}

fn form_of(format: &str) -> Option<Form> {
    match format {
        "ch" => Some(Form::Symbol),
        "chi" | "i" => Some(Form::Int),
        "chf" | "f" => Some(Form::Float),
        _ => None,
    }
}

fn count_range(text: &str) -> Option<(f64, Range)> {
    let numbers = text.strip_prefix('[')?.strip_suffix(']')?.split(',').map(parse_number);
    let [start, minimum, maximum] = numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
    let range = Range { minimum: Some(minimum), maximum: Some(maximum), ..Range::default() };
    (0.0 <= minimum && minimum <= start && start <= maximum).then_some((start.round(), range))
}

fn add_constant(metatype: &mut Metatype, record: Record<'_>) -> Result<(), Diagnostic> {
    let key = record.text("name");
    let value = record.text("default").trim_start_matches('@');
    let flags: &[&str] = match key {
        "GSetup" => &SETUP_BITS,
        "GXSetup" => &EXTRA_BITS,
        _ => &[],
    };
    if value.is_empty() {
        return Ok(());
    } else if !flags.is_empty() {
        let bits = numeric(record, "default")? as u32;
        let set = flags.iter().enumerate().filter(|(bit, _)| bits & (1 << bit) != 0);
        metatype.setup.extend(set.map(|(_, flag)| (flag.to_string(), "1".to_owned())));
    }
    let is_letters = value.len() == 3 && value.chars().all(|letter| "NICA".contains(letter));
    if key == "GAlign" && !is_letters && value != "ATTPT" {
        return Err(unfit(record, "default", "ATTPT, or three of the letters N, I, C and A"));
    }
    metatype.constants.insert(key.to_owned(), value.to_owned());
    Ok(())
}

/// An expression without variables, unless the cell is empty.
fn constant(
    record: Record<'_>,
    column: &'static str,
    interpreter: &Interpreter,
    evaluator: &mut Evaluator,
) -> Result<Option<f64>, Diagnostic> {
    if record.text(column).is_empty() {
        return Ok(None);
    }
    let value = evaluator.value(interpreter, &record.expression(column), &Context::default())?;
    value.as_ref().and_then(number).map(Some).ok_or_else(|| unfit(record, column, "a number"))
}

fn free_row(
    record: Record<'_>,
    interpreter: &Interpreter,
    evaluator: &mut Evaluator,
) -> Result<FreeRow, Diagnostic> {
    let mut limit = |column| constant(record, column, interpreter, evaluator);
    let minimum = limit("minimum")?;
    let range = Range {
        minimum,
        maximum: limit("maximum")?,
        raster: limit("raster")?,
        offset: minimum.unwrap_or(0.0),
        stops: Vec::new(),
    };
    let target = match record.text("child") {
        "" => None,
        path => {
            let axis = COORDINATES[..3].iter().position(|name| *name == record.text("mode"));
            Some((
                path.to_owned(),
                axis.ok_or_else(|| unfit(record, "mode", "POS_X, POS_Y or POS_Z"))?,
            ))
        }
    };
    let format = record.text("format").to_owned();
    Ok(FreeRow { format, range, result: record.expression("expr"), target })
}
