//! Metatypes, from tables to articles. The tables of `desk1` are made of the standard's examples.

mod actions;
mod children;
mod faults;
mod invariants;
mod points;
mod properties;
mod samples;

use std::collections::BTreeMap;

use glam::DVec3;
use ofml_catalog::{Article, Catalog, Model, Options, Property, Request, Terms};
use ofml_package::Memory;
use ofml_scene::Value;

const META: &str = "man/global/ANY/1/meta";

/// A desk in two widths and two heights, of which the narrow one has only the first.
const TABLES: [(&str, &str); 5] = [
    (
        "types",
        "desk1;GType;;GO_TABLE;0;
         desk1;GWidth;chi;1000;3;
         desk1;GHeightAdjust;ch;H1;3;
         desk1;GCableSet;ch;NONE;9;
         desk1;GConcat;ch;NONE;17;
         addon;GWidth;chi;800;1;",
    ),
    (
        "articles",
        "desk1;man;s1;S1TA0100;pSITA0100_1;chSITA0100_1
         desk1;man;s1;S1TA0120;p120_1;chSITA0100_1
         desk1;man;s1;S1TA0121;p120_2;chSITA0100_1
         addon;man;s1;S1AD0080;a80;
         addon;man;s1;S1AD0160;a160;",
    ),
    (
        "properties",
        "desk1;pSITA0100_1;GWidth;1000;;
         desk1;pSITA0100_1;GHeightAdjust;H1;;
         desk1;p120_1;GWidth;1200;;
         desk1;p120_1;GHeightAdjust;H1;;
         desk1;p120_2;GWidth;1200;;
         desk1;p120_2;GHeightAdjust;H2;;
         addon;a80;GWidth;800;;
         addon;a160;GWidth;1600;;",
    ),
    ("childprops", "chSITA0100_1;GCableSet;NONE;\nchSITA0100_1;GCableSet;Set2;set2"),
    ("children", "set2;man;s1;S1SET0100;;0.2; 0.72; 0.1;0; 90; 0;"),
];

/// Numbers with their widths and prices. Each is a box 0.7 high and 0.8 deep from (-0.1, 0, 0.2).
const ARTICLES: [(&str, f64, u32); 6] = [
    ("S1TA0100", 1.0, 100),
    ("S1TA0120", 1.2, 120),
    ("S1TA0121", 1.2, 150),
    ("S1SET0100", 0.3, 20),
    ("S1AD0080", 0.8, 8),
    ("S1AD0160", 1.6, 16),
];

/// The files of a catalogue, by their paths.
#[derive(Clone)]
struct Data(BTreeMap<String, String>);

impl Data {
    /// The series `s1` with its articles, and the metatypes in the series `global`.
    fn new() -> Self {
        let mut data = Self(BTreeMap::new());
        for (number, width, price) in ARTICLES {
            let db = |table: &str| format!("man/s1/ANY/1/db/ocd_{table}.csv");
            data = data
                .file(
                    "man/s1/1/odb3d.csv",
                    &format!("{number};o1;;-0.1;0;0.2;0;0;0;{width} 0.7 0.8 block;;;"),
                )
                .file(&db("article"), &format!("{number};C;MAN;S1;;;0;0;1;C62;"))
                .file(&db("propertyclass"), &format!("{number};1;ALL;;0"))
                .file(&db("price"), &format!("{number};;S;B;;;{price};1;EUR;20200101;99991231;1;"));
        }
        for (position, key, values) in [
            (1, "ER", ["AA", "NN"]),
            (2, "Frame", ["BLACK", "9010"]),
            (3, "SShape", ["FLAT", "BENT"]),
        ] {
            let row = format!("ALL;{key};{position};;0;C;7;0;1;0;0;0;C;0;");
            data = data.file("man/s1/ANY/1/db/ocd_property.csv", &row);
            for (position, value) in (1..).zip(values) {
                let row = format!("ALL;{key};{position};;0;0;0;EQ;{value};;;;;");
                data = data.file("man/s1/ANY/1/db/ocd_propertyvalue.csv", &row);
            }
        }
        TABLES.iter().fold(data, |data, (table, rows)| data.add(table, rows))
    }

    /// Adds lines to a file.
    fn file(mut self, path: &str, lines: &str) -> Self {
        let text = self.0.entry(path.to_owned()).or_default();
        lines.lines().for_each(|line| text.extend([line.trim_start(), "\n"]));
        self
    }

    /// Adds rows to a table of the metatypes.
    fn add(self, table: &str, rows: &str) -> Self {
        self.file(&format!("{META}/go_{table}.csv"), rows)
    }

    fn replace(mut self, table: &str, old: &str, new: &str) -> Self {
        let text = self.0.get_mut(&format!("{META}/go_{table}.csv")).unwrap();
        assert!(text.contains(old), "go_{table} has no {old}");
        *text = text.replace(old, new);
        self
    }

    fn open(&self) -> Catalog {
        let files = self.0.iter().fold(Memory::default(), |all, (path, text)| all.with(path, text));
        Catalog::from_storage(files, "", Options::default()).unwrap()
    }

    fn make(&self, name: &str) -> Article {
        make(&self.open(), name)
    }

    fn desk(&self) -> Article {
        self.make("desk1")
    }
}

fn make(catalog: &Catalog, name: &str) -> Article {
    catalog.article(name, "en", &Terms::default()).unwrap().1
}

/// Sets `KEY=VALUE` pairs in their order.
#[track_caller]
fn set(article: &mut Article, pairs: &str) {
    for (key, value) in values(pairs) {
        article.set_property(&key, &value).unwrap();
    }
}

fn values(pairs: &str) -> Vec<(String, Value)> {
    let pair = |pair: &str| {
        let (key, text) = pair.split_once('=').unwrap();
        (key.to_owned(), text.parse().map_or(text.into(), Value::Number))
    };
    pairs.split_whitespace().map(pair).collect()
}

fn bare(value: &Value) -> String {
    value.to_string().replace(['@', '"'], "")
}

fn property(article: &mut Article, key: &str) -> Option<Property> {
    article.properties().into_iter().find(|property| property.key == key)
}

/// All that an editor saves.
fn saved(article: &mut Article) -> Vec<(String, Value)> {
    let settable = article.properties().into_iter().filter(|property| !property.read_only);
    let shown = settable.filter_map(|property| Some((property.key, property.value?)));
    shown.chain(article.hidden_options()).collect()
}

#[track_caller]
fn value(article: &mut Article, key: &str) -> String {
    let shown = property(article, key).and_then(|property| property.value);
    let hidden = article.hidden_options().into_iter().find(|(hidden, _)| hidden == key);
    bare(&shown.or(hidden.map(|(_, value)| value)).unwrap())
}

#[track_caller]
fn choices(article: &mut Article, key: &str) -> Vec<String> {
    property(article, key).unwrap().choices.iter().map(|(value, _)| bare(value)).collect()
}

fn number(article: &Article) -> &str {
    article.number().map_or("", |number| &number.base)
}

fn children(article: &Article) -> Vec<String> {
    article.children().iter().map(|child| child.number.base.to_string()).collect()
}

fn total(article: &Article) -> Option<f64> {
    article.price()?.total?.to_string().parse().ok()
}

fn model(catalog: &Catalog, article: &mut Article) -> Model {
    catalog.build(&Request { scene: Some(article.scene().into()), ..Request::new("it") }).unwrap()
}

#[track_caller]
fn assert_near(found: DVec3, expected: [f64; 3]) {
    assert!(found.abs_diff_eq(expected.into(), 1e-6), "{found} is not {expected:?}");
}

/// Requires that a new article which gets the saved values is the same one.
#[track_caller]
fn assert_restores(catalog: &Catalog, name: &str, article: &mut Article) {
    let mut values = saved(article);
    // A scene keeps its values sorted by key.
    values.sort_by(|a, b| a.0.cmp(&b.0));
    let mut restored = make(catalog, name);
    assert_eq!(restored.restore(&values), [], "{values:?}");
    let mut coded = make(catalog, name);
    coded.set_variant_code(&article.variant_code().unwrap()).unwrap();
    for mut other in [restored, coded] {
        assert_eq!(other.properties(), article.properties());
        assert_eq!(other.hidden_options(), article.hidden_options());
        assert_eq!((number(&other), children(&other)), (number(article), children(article)));
        assert_eq!(other.price(), article.price());
        let [found, expected] = [other.scene(), article.scene()];
        assert_eq!(found.attachments, expected.attachments);
        assert_eq!(found.parts.len(), expected.parts.len());
        for (found, expected) in found.parts.iter().zip(&expected.parts) {
            assert_eq!((&found.path, &found.material), (&expected.path, &expected.material));
            assert!(found.transform.abs_diff_eq(expected.transform, 1e-9), "{}", found.path);
        }
    }
}
