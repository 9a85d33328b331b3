//! `oiTable`: tables with fields of fixed length (section 6.19 and appendix D.4).

use std::collections::BTreeMap;
use std::sync::Arc;

use ofml_lang::{Call, Error, Native, Result, State, Value, Vm};
use ofml_package::text::{self, Notation};
use ofml_scene::{PackageName, excerpt};

use crate::{convert, world};

/// The most digits after the point that a `Float` can hold.
const MAX_DECIMALS: u8 = 18;

pub(super) const FUNCTIONS: &[Native] = &[Native::new("oiTable", 2..=2, request)];

type Operation = fn(&mut Vm, Value) -> Result<Vec<Value>>;

/// The standard calls the reading operation by both names.
const OPERATIONS: [(&str, Operation); 4] =
    [("openTbl", open), ("closeTbl", close), ("readTE", read), ("readTbl", read)];

/// The open tables, by their IDs.
#[derive(Clone, Default)]
pub(super) struct Tables(BTreeMap<String, Arc<Table>>);

impl State for Tables {
    fn footprint(&self) -> usize {
        self.0.iter().map(|(id, table)| id.len() + table.footprint()).sum()
    }
}

struct Table {
    columns: Vec<Column>,
    text: String,
}

struct Column {
    name: String,
    /// The two key flags and the type, as they were given.
    traits: [Value; 3],
    format: String,
    kind: Kind,
    width: usize,
}

#[derive(Clone, Copy)]
enum Kind {
    Int,
    /// With this many of its digits after the point, which is not written.
    Float(u8),
    String,
}

/// A field that has been read.
enum Field<'a> {
    Number(Value),
    Text(&'a str),
    /// What stands in the place of a number.
    Faulty(&'a str),
}

impl Table {
    fn footprint(&self) -> usize {
        let column =
            |column: &Column| size_of_val(column) + column.name.len() + column.format.len();
        self.text.len() + self.columns.iter().map(column).sum::<usize>()
    }

    /// The fields of a record. Those that a short line lacks are empty.
    fn fields<'a>(&self, mut rest: &'a str) -> Vec<Field<'a>> {
        let fields = self.columns.iter().map(|column| {
            let end = rest.char_indices().nth(column.width).map_or(rest.len(), |(at, _)| at);
            let field;
            (field, rest) = rest.split_at(end);
            column.parse(field)
        });
        fields.collect()
    }
}

impl Column {
    fn define(vm: &mut Vm, attribute: Value) -> Result<Self> {
        let [name, is_primary, is_key, kind, _, format] = convert::exactly(vm, attribute)?;
        let traits = [vm.is_true(is_primary)?.into(), vm.is_true(is_key)?.into(), kind];
        let (name, format) = (convert::text(vm, name)?, vm.display(format)?);
        vm.reserve(size_of::<Self>() + name.len() + format.len())?;
        let (width, decimals) = format.split_once('.').unwrap_or((&format, "0"));
        let (Ok(width), Ok(decimals @ 0..=MAX_DECIMALS)) = (width.parse(), decimals.parse()) else {
            return Err(Error::exception(format!("{} is not a field's format", excerpt(&format))));
        };
        let kinds = [("i", Kind::Int), ("f", Kind::Float(decimals)), ("s", Kind::String)];
        Ok(Self { name, traits, kind: convert::option(vm, kind, &kinds)?, format, width })
    }

    /// A number that is left empty is `NULL`. A point or a comma that is written counts.
    fn parse<'a>(&self, field: &'a str) -> Field<'a> {
        let word = field.trim();
        let number = match self.kind {
            Kind::String => return Field::Text(field.trim_end()),
            _ if word.is_empty() => Some(Value::default()),
            Kind::Int => word.parse().ok().map(Value::Int),
            Kind::Float(decimals) => match word.parse::<i64>() {
                Ok(digits) => Some(digits as f64 / 10f64.powi(decimals.into())),
                Err(_) => {
                    Notation::default().standard(word).and_then(|own| text::number(&own)).ok()
                }
            }
            .map(Value::Float),
        };
        number.map_or(Field::Faulty(word), Field::Number)
    }

    fn attribute(&self, vm: &mut Vm, field: &Field, line: u32) -> Result<Value> {
        let value = match *field {
            Field::Number(number) => number,
            Field::Text(text) => vm.new_string(text)?,
            Field::Faulty(word) => {
                let (name, word) = (excerpt(&self.name), excerpt(word));
                let message = format!("line {line} of the table has {word} for the number {name}");
                return Err(Error::exception(message));
            }
        };
        let (name, format) = (vm.new_string(&self.name)?, vm.new_string(&self.format)?);
        let [is_primary, is_key, kind] = self.traits;
        vm.new_vector([name, is_primary, is_key, kind, value, format])
    }
}

impl Field<'_> {
    fn matches(&self, vm: &Vm, key: Value) -> bool {
        match (self, key) {
            (Self::Text(text), Value::String(id)) => vm.bytes(id) == text.as_bytes(),
            (Self::Number(number), _) => {
                key.as_float().is_some_and(|key| Some(key) == number.as_float())
            }
            // It may be the record that is meant, so it has to be reported.
            (Self::Faulty(_), _) => true,
            _ => false,
        }
    }
}

fn request(vm: &mut Vm, call: &Call) -> Result<Value> {
    let operation = convert::option(vm, call.get(0), &OPERATIONS)?;
    let mut results = Vec::new();
    for argument in vm.elements(call.get(1))? {
        results.extend(operation(vm, argument)?);
    }
    vm.new_list(results)
}

fn open(vm: &mut Vm, entry: Value) -> Result<Vec<Value>> {
    let [id, attributes] = convert::exactly(vm, entry)?;
    let id = convert::text(vm, id)?;
    let columns = vm.elements(attributes)?.into_iter().map(|own| Column::define(vm, own));
    let table = Table { columns: columns.collect::<Result<_>>()?, text: contents(vm, &id)? };
    vm.reserve(id.len() + table.text.len())?;
    vm.host_mut::<Tables>()?.0.insert(id, Arc::new(table));
    vm.check_time().map(|()| Vec::new())
}

/// Reads the file of `FTXT path name`. The path names a package, or a folder in the caller's own.
fn contents(vm: &Vm, id: &str) -> Result<String> {
    let ["FTXT", ref path @ .., name] = id.split_whitespace().take(4).collect::<Vec<_>>()[..]
    else {
        return Err(Error::exception(format!(
            "{} is not of the form `FTXT path name`",
            excerpt(id)
        )));
    };
    let path = path.first().copied().unwrap_or_default();
    let steps: Vec<_> =
        path.split([':', '/', '\\']).filter(|step| !step.is_empty()).take(8).collect();
    let library = &world::catalogue(vm)?.library;
    let named = steps
        .first_chunk()
        .and_then(|[maker, series]| library.package(&PackageName::new(maker, series)));
    let own = library.package(&world::package(vm, vm.own_receiver())?);
    // Where the package's folder ends within the path depends on the installation.
    let mut files = (0..=steps.len()).map(|start| [&steps[start..], &[name]].concat().join("/"));
    let file =
        named.or(own).and_then(|package| files.find_map(|file| package.read(&file).transpose()));
    match file {
        Some(Ok(file)) => Ok(text::decode(&file.bytes).into_owned()),
        Some(Err(problem)) => Err(Error::exception(problem.to_string())),
        None => Err(Error::exception(format!("the catalogue has no table {}", excerpt(id)))),
    }
}

fn close(vm: &mut Vm, id: Value) -> Result<Vec<Value>> {
    let id = convert::text(vm, id)?;
    vm.host_mut::<Tables>()?.0.remove(&id);
    Ok(Vec::new())
}

/// The records whose fields have the values of the entry's attributes.
fn read(vm: &mut Vm, entry: Value) -> Result<Vec<Value>> {
    let [id, attributes] = convert::exactly(vm, entry)?;
    let name = convert::text(vm, id)?;
    let table = vm.host::<Tables>()?.0.get(&name).cloned();
    let table = table.ok_or_else(|| Error::exception(format!("{} is not open", excerpt(&name))))?;
    let mut keys = Vec::new();
    for attribute in vm.elements(attributes)? {
        let [name, _, _, _, value, _] = convert::exactly(vm, attribute)?;
        let name = convert::text(vm, name)?;
        vm.spend(table.columns.len())?;
        let index = table.columns.iter().position(|column| column.name == name);
        keys.push((
            index.ok_or_else(|| {
                Error::exception(format!("the table has no field {}", excerpt(&name)))
            })?,
            value,
        ));
    }
    let mut records = Vec::new();
    for (number, line) in (1..).zip(table.text.lines()) {
        vm.spend(1 + line.len() + table.columns.len() + keys.len())?;
        let fields = table.fields(line);
        if !line.trim().is_empty()
            && keys.iter().all(|&(index, key)| fields[index].matches(vm, key))
        {
            let attributes = table
                .columns
                .iter()
                .zip(&fields)
                .map(|(own, field)| own.attribute(vm, field, number));
            let attributes = attributes.collect::<Result<Vec<_>>>()?;
            let attributes = vm.new_list(attributes)?;
            records.push(vm.new_vector([id, attributes])?);
        }
    }
    Ok(records)
}
