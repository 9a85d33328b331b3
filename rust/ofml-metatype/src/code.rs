//! The variant code of a metatype (chapter 5): `[@man, @desk1, [@GWidth, 1600]]`.

use std::iter::Peekable;
use std::str::Chars;

use ofml_scene::{PackageName, QualifiedName, Value};

use crate::value::{bare, parse_number};

/// The key whose value is the variant code of the main article.
pub(crate) const NATIVE_CODE: &str = "VarCode";

const SERIES: &str = "MTSeries";

/// The series that metatypes are in unless a code names another.
pub(crate) const GLOBAL_SERIES: &str = "global";

/// The code itself, a pair, and a value that is a vector.
const MAX_DEPTH: usize = 3;

pub(crate) struct MetaCode {
    pub manufacturer: String,
    pub id: String,
    pub series: Option<String>,
    pub values: Vec<(String, Value)>,
}

impl MetaCode {
    pub fn is_one(text: &str) -> bool {
        text.trim_start().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('@'))
    }

    pub fn parse(text: &str) -> Option<Self> {
        let Value::Vector(elements) = parsed(text)? else { return None };
        let [Value::Symbol(manufacturer), Value::Symbol(id), pairs @ ..] = &*elements else {
            return None;
        };
        let pair = |pair: &Value| match pair {
            Value::Vector(members) if members.len() == 2 => {
                Some((bare(&members[0]), members[1].clone()))
            }
            _ => None,
        };
        let mut values = pairs.iter().map(pair).collect::<Option<Vec<_>>>()?;
        let series = values.iter().find(|(key, _)| key == SERIES).map(|(_, name)| bare(name));
        values.retain(|(key, _)| key != SERIES);
        Some(Self { manufacturer: manufacturer.to_string(), id: id.to_string(), series, values })
    }

    pub fn write(name: &QualifiedName, values: &[(String, Value)]) -> String {
        let (manufacturer, series) = steps(&name.package);
        let pair = |key: &str, value: &Value| {
            Value::Vector([Value::Symbol(key.into()), value.clone()].into())
        };
        let mut elements =
            vec![Value::Symbol(manufacturer.into()), Value::Symbol(name.base.clone())];
        if series != GLOBAL_SERIES {
            elements.push(pair(SERIES, &Value::Symbol(series.into())));
        }
        elements.extend(values.iter().map(|(key, value)| pair(key, value)));
        written(&Value::Vector(elements.into()))
    }
}

/// The manufacturer and the series.
pub(crate) fn steps(package: &PackageName) -> (String, String) {
    let name = package.to_string();
    let (manufacturer, series) = name[2..].split_once("::").unwrap_or_default();
    (manufacturer.to_owned(), series.to_owned())
}

fn ends_a_word(character: char) -> bool {
    character.is_whitespace() || ",[]\"".contains(character)
}

/// Reads one value in OFML's syntax.
pub(crate) fn parsed(text: &str) -> Option<Value> {
    let mut characters = text.chars().peekable();
    element(&mut characters, 0).filter(|_| characters.all(char::is_whitespace))
}

/// The reverse of [`parsed`].
pub(crate) fn written(value: &Value) -> String {
    match value {
        Value::Symbol(name) if !name.contains(ends_a_word) => format!("@{name}"),
        Value::Symbol(text) | Value::Text(text) => {
            format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
        }
        Value::Number(number) => number.to_string(),
        Value::Vector(members) => {
            format!("[{}]", members.iter().map(written).collect::<Vec<_>>().join(", "))
        }
    }
}

fn element(characters: &mut Peekable<Chars<'_>>, depth: usize) -> Option<Value> {
    let skip_spaces = |characters: &mut Peekable<Chars<'_>>| {
        while characters.next_if(|next| next.is_whitespace()).is_some() {}
    };
    skip_spaces(characters);
    if depth < MAX_DEPTH && characters.next_if_eq(&'[').is_some() {
        let mut members = Vec::new();
        loop {
            skip_spaces(characters);
            if characters.next_if_eq(&']').is_some() {
                return Some(Value::Vector(members.into()));
            }
            if !members.is_empty() {
                characters.next_if_eq(&',')?;
            }
            members.push(element(characters, depth + 1)?);
        }
    }
    let mut text = String::new();
    if characters.next_if_eq(&'"').is_some() {
        loop {
            match characters.next()? {
                '"' => return Some(Value::Text(text.into())),
                '\\' => text.push(characters.next()?),
                other => text.push(other),
            }
        }
    }
    text.extend(std::iter::from_fn(|| characters.next_if(|next| !ends_a_word(*next))));
    match text.strip_prefix('@') {
        Some(name) => Some(Value::Symbol(name.into())),
        None => parse_number(&text).map(Value::Number),
    }
}
