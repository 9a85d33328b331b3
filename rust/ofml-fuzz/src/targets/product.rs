//! Product data: relations, and the tables of OCD and OAM with variant codes.

use std::sync::Arc;

use ofml_package::{Library, Memory};
use ofml_product::{ArticleList, Configuration, Products, Terms};
use ofml_scene::Diagnostics;

use crate::{Outcome, input};

const DB: &str = "demo/office/ANY/1/db/";

/// How many articles, properties of one, and values of a property are tried.
const MOST_TRIED: usize = 4;

/// One article, whose relations `R0` to `R5` are of each type in turn.
const TABLES: [(&str, &str); 8] = [
    ("ocd_version", "4.3;OCD_4;1.0.0;20200101;99991231;ANY;;1;;"),
    ("ocd_article", "T1;C;DEMO;OFFICE;T;T;1;0;1;C62;"),
    ("ocd_propertyclass", "T1;1;Desk;;0"),
    (
        "ocd_property",
        "Desk;WIDTH;1;;0;N;4;0;1;0;0;0;C\nDesk;TOP;2;;3;C;6;0;0;0;1;0;C\n\
         Desk;EXTRAS;3;;2;C;5;0;0;0;0;1;C\nDesk;NOTE;4;;0;C;20;0;0;1;0;0;RV\n\
         Desk;AREA;5;;0;N;8;2;0;0;0;0;R",
    ),
    (
        "ocd_propertyvalue",
        "Desk;WIDTH;1;;0;1;0;EQ;800\nDesk;WIDTH;2;;0;0;0;GE;900;LE;2000;100\n\
         Desk;TOP;1;;0;1;0;EQ;OAK\nDesk;TOP;2;;0;0;0;EQ;ASH\n\
         Desk;EXTRAS;1;;0;1;0;EQ;TRAY\nDesk;EXTRAS;2;;0;0;0;EQ;PORT",
    ),
    ("ocd_relationobj", "1;1;R0;3;C\n1;2;R1;4;C\n2;1;R2;1;C\n1;3;R3;3;P\n3;1;R4;5;C\n2;2;R5;2;C"),
    (
        "ocd_price",
        "T1;;S;B;;;200;1;EUR;20200101;99991231;1;\nT1;WIDE;S;X;;;25.5;1;EUR;20200101;99991231;1;",
    ),
    ("tops_tbl", "1;WIDTH;800\n1;TOP;OAK\n1;TOP;ASH\n2;WIDTH;900\n2;TOP;ASH"),
];

/// Each line is a relation: an action, a constraint, a precondition, a pricing action, a reaction
/// and a selection condition.
pub fn relations(input: &[u8]) -> Outcome {
    let text = String::from_utf8_lossy(input).replace('"', "\"\"");
    let rows: String =
        text.lines().enumerate().map(|(index, code)| format!("R{index};1;\"{code}\"\n")).collect();
    let tables = TABLES.into_iter().chain([("ocd_relation", &*rows)]);
    let add = |all: Memory, (name, rows)| all.with(&format!("{DB}{name}.csv"), rows);
    configure(tables.fold(Memory::default(), add), "")
}

/// A final number or a variant code, and then the tables of both standards, control tables and the
/// registry.
pub fn tables(input: &[u8]) -> Outcome {
    let files = input::split(input, "");
    let add = |all: Memory, (name, rows): &(String, &[u8])| {
        let folder = match &**name {
            "proginfo.csv" | "epdfproductdb.csv" => "demo/office/1/",
            _ if name.starts_with("oam") => "demo/office/ANY/1/oam/",
            _ if name.ends_with(".cfg") => "registry/",
            _ => DB,
        };
        all.with(&format!("{folder}{name}"), rows)
    };
    configure(files[1..].iter().fold(Memory::default(), add), &String::from_utf8_lossy(files[0].1))
}

fn configure(files: Memory, code: &str) -> Outcome {
    let library = Library::open(Arc::new(files), "").expect("memory can be listed");
    let (products, mut outcome) = (Products::new(Arc::new(library)), Outcome::default());
    let terms = Terms { date: "20260101".parse().ok(), ..Terms::default() };
    for database in products.databases(&input::package()) {
        outcome.report(&database.check());
        let numbers = database.numbers().take(MOST_TRIED).chain([code]);
        for number in numbers.filter(|number| !number.is_empty()) {
            database.listing(number, "en");
            let Some(mut article) = outcome.take(database.configure(number, "en", &terms)) else {
                continue;
            };
            describe(&article, &mut outcome);
            for offer in article.offers().iter().take(MOST_TRIED) {
                for (value, _) in offer.choices.iter().take(MOST_TRIED) {
                    let _refusal = article.set(&offer.key, value);
                }
            }
            for code in [&article.variant_code(), code] {
                let _refusal = article.set_variant_code(code);
            }
            describe(&article, &mut outcome);
        }
    }
    outcome
}

fn describe(article: &Configuration, outcome: &mut Outcome) {
    let mut diagnostics = Diagnostics::default();
    article.mapped_parameters(&mut diagnostics);
    diagnostics.include(&article.diagnostics());
    outcome.report(&diagnostics);
    if let Some(price) = article.price(3) {
        outcome.errors.extend(price.problems.iter().map(ToString::to_string));
        outcome.made += usize::from(price.total.is_some());
    }
    let mut list = ArticleList::default();
    list.add(article, 2);
    let _texts = (
        article.description(),
        article.long_text(),
        article.taxes(),
        article.open_points(),
        list.summary().to_csv(),
    );
}
