//! Product data for the article `0815` of the class `Cupboard`, written briefly.

use std::collections::BTreeMap;
use std::sync::Arc;

use ofml_package::{Library, Memory};
use ofml_product::{Configuration, Products, Terms};
use ofml_scene::{Diagnostic, PackageName, Value};

pub const DB: &str = "acme/office/DE/1/db";

// A property's columns from its type to its scope.
pub const WORD: &str = "C;2;0;1;0;0;0;C";
pub const OPTIONAL: &str = "C;2;0;0;0;0;0;C";
pub const RESTRICTABLE: &str = "C;4;0;1;0;1;0;C";
pub const SEVERAL: &str = "C;3;0;0;0;0;1;C";
pub const FREE: &str = "C;8;0;1;1;0;0;C";
pub const NUMBER: &str = "N;4;0;1;0;0;0;C";
pub const SHOWN: &str = "C;8;0;0;0;0;0;RV";
pub const HELPER: &str = "N;8;2;0;0;0;0;R";

// A relation's type and domain.
pub const PRECONDITION: &str = "1;C";
pub const SELECTION: &str = "2;C";
pub const ACTION: &str = "3;C";
pub const CONSTRAINT: &str = "4;C";
pub const REACTION: &str = "5;C";
pub const POST_REACTION: &str = "6;C";
pub const PRICING: &str = "3;P";

#[derive(Clone, Default)]
pub struct Data {
    properties: Vec<(String, String, String)>,
    /// Each is bound to the article (``), a property (`A`) or a value (`A=X`).
    relations: Vec<(String, String, String)>,
    tables: BTreeMap<String, String>,
}

impl Data {
    /// Values are separated by spaces. `*` marks a default, and `GE;1;LE;9;2` is a range.
    pub fn property(mut self, name: &str, columns: &str, values: &str) -> Self {
        self.properties.push((name.into(), columns.into(), values.into()));
        self
    }

    /// The relations are called `R1`, `R2` and so on, and each line of the code is a row.
    pub fn relation(mut self, owner: &str, kind: &str, code: &str) -> Self {
        self.relations.push((owner.into(), kind.into(), code.into()));
        self
    }

    /// Adds rows to a table.
    pub fn rows(mut self, table: &str, rows: &str) -> Self {
        self.tables.entry(table.into()).or_default().extend([rows, "\n"]);
        self
    }

    /// Adds a sales price: condition, level, rule, and an amount in euros or with a `%`.
    pub fn price(self, condition: &str, level: &str, rule: &str, amount: &str) -> Self {
        let amount =
            amount.strip_suffix('%').map_or(format!("{amount};1;EUR"), |own| format!("{own};0;"));
        self.rows(
            "ocd_price",
            &format!("0815;{condition};S;{level};{rule};;{amount};20200101;99991231;1;"),
        )
    }

    pub fn dialect(self, coding: &str, variable: &str, placeholders: u8) -> Self {
        self.rows("ocd_version", &format!("4.3;{coding};1.0.0;;;DE;{variable};{placeholders};;"))
    }

    pub fn sap(self) -> Self {
        self.dialect("SAP_LOVC", "", 0)
    }

    /// Sets an option of the product data's control table.
    pub fn option(self, name: &str, value: &str) -> Self {
        self.rows("epdfproductdb", &format!("@{name};;{value}"))
    }

    /// The text of each table.
    pub fn tables(&self) -> BTreeMap<String, String> {
        let id = |owner: &str| {
            self.relations.iter().position(|own| own.0 == owner).map_or(0, |at| at + 1)
        };
        let mut data = self
            .clone()
            .rows("ocd_article", &format!("0815;C;ACME;OFFICE;T;T;{};0;1;C62;S", id("")));
        for (position, (name, columns, values)) in self.properties.iter().enumerate() {
            data = data.rows(
                "ocd_property",
                &format!("Cupboard;{name};{position};{name};{};{columns}", id(name)),
            );
            for (position, value) in values.split_whitespace().enumerate() {
                let (is_default, value) =
                    (u8::from(value.starts_with('*')), value.trim_start_matches('*'));
                let (text, span) = if value.contains(';') {
                    ("", value.into())
                } else {
                    (value, format!("EQ;{value}"))
                };
                let object = id(&format!("{name}={value}"));
                let row =
                    format!("Cupboard;{name};{position};{text};{object};{is_default};0;{span}");
                data = data.rows("ocd_propertyvalue", &row);
            }
        }
        if !self.properties.is_empty() {
            data = data.rows("ocd_propertyclass", "0815;1;Cupboard;;0");
        }
        for (number, (owner, kind, code)) in (1..).zip(&self.relations) {
            data =
                data.rows("ocd_relationobj", &format!("{};{number};R{number};{kind}", id(owner)));
            for (block, line) in code.lines().enumerate() {
                data = data.rows("ocd_relation", &format!("R{number};{block};\"{}\"", line.trim()));
            }
        }
        data.tables
    }

    pub fn files(&self) -> Memory {
        self.tables().iter().fold(Memory::default(), |files, (table, text)| {
            let folder = match &**table {
                "proginfo" | "epdfproductdb" => "acme/office/1",
                _ if table.starts_with("oam") => "acme/office/DE/1/oam",
                _ => DB,
            };
            files.with(&format!("{folder}/{table}.csv"), text)
        })
    }

    pub fn article(&self) -> Configuration {
        configure(self.files(), "0815", &on("2026-06-01"))
    }
}

pub fn on(date: &str) -> Terms {
    Terms { date: Some(date.parse().unwrap()), ..Terms::default() }
}

pub fn package() -> PackageName {
    PackageName::new("acme", "office")
}

pub fn products(files: Memory) -> Products {
    Products::new(Arc::new(Library::open(Arc::new(files), "").unwrap()))
}

pub fn configure(files: Memory, number: &str, terms: &Terms) -> Configuration {
    products(files).configure(&package().qualify(number), "en", terms).unwrap()
}

/// Short ways to look at a configuration.
pub trait Probe: Sized {
    /// After choices such as `A=X B=Y`, which must all be accepted.
    fn with(&self, choices: &str) -> Self;
    /// Why a choice is refused, which it must be.
    fn refusal(&self, choice: &str) -> String;
    /// A property's value, `VOID`, or `-` if it is not valid.
    fn value(&self, key: &str) -> String;
    fn choices(&self, key: &str) -> String;
    fn total(&self) -> String;
}

impl Probe for Configuration {
    #[track_caller]
    fn with(&self, choices: &str) -> Self {
        let mut next = self.clone();
        for (key, value) in choices.split_whitespace().filter_map(|own| own.split_once('=')) {
            next.set(key, &value.into()).unwrap();
        }
        next
    }

    #[track_caller]
    fn refusal(&self, choice: &str) -> String {
        let (key, value) = choice.split_once('=').unwrap();
        self.clone().set(key, &value.into()).unwrap_err().to_string()
    }

    fn value(&self, key: &str) -> String {
        let feature = self.features().into_iter().find(|own| own.key == key);
        feature.map_or("-".into(), |own| own.code.unwrap_or("VOID".into()))
    }

    #[track_caller]
    fn choices(&self, key: &str) -> String {
        let offer = self.offers().into_iter().find(|own| own.key == key).unwrap();
        let bare = |(value, _): &(Value, String)| value.to_string().replace('"', "");
        offer.choices.iter().map(bare).collect::<Vec<_>>().join(" ")
    }

    fn total(&self) -> String {
        let total = |price: ofml_product::Price| {
            price.total.map_or("incomplete".into(), |own| own.to_string())
        };
        self.price(1).map_or("no price".into(), total)
    }
}

/// Each diagnostic as `code file:line`.
pub fn places(diagnostics: &[Diagnostic]) -> Vec<String> {
    let place = |own: &Diagnostic| {
        let file = own.location.file.as_ref().map_or("", |file| file.name());
        format!("{} {file}:{}", own.code.as_str(), own.location.line.unwrap_or(0))
    };
    diagnostics.iter().map(place).collect()
}
