//! The tables of one catalogue tree (XCF). `docs/catalogue-trees.md` has the readings.

use std::collections::{HashMap, HashSet};

use ofml_package::Resources;
use ofml_package::table::{Column, Row, Schema, Table, read_csv};
use ofml_package::text;
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, PackageName, excerpt};

/// The rows of `structure.csv` that are read.
const MAX_ROWS: usize = 500_000;

/// The variant key of an article as it starts.
const NO_VARIANT: &str = "default";

/// The type of a row of `resource.csv` that names a picture.
const PICTURE_TYPE: &str = "IT";

const ID: usize = 0;
const VARIANT: usize = 1;

const STRUCTURE: Schema = Schema::new(
    "structure",
    &[
        Column::text("id"),
        Column::text("variant"),
        Column::text("depth"),
        Column::text("type"),
        Column::text("unknown"),
    ],
);
const STRUCTURE_DEPTH: usize = 2;
const STRUCTURE_TYPE: usize = 3;

const TEXT: Schema = Schema::new(
    "text",
    &[Column::text("id"), Column::text("variant"), Column::text("language"), Column::text("text")],
);
/// Also that of `resource.csv`.
const LANGUAGE: usize = 2;
const TEXT_LABEL: usize = 3;

const ARTICLE: Schema = Schema::new(
    "article",
    &[
        Column::text("id"),
        Column::text("variant"),
        Column::text("unknown1"),
        Column::text("unknown2"),
        Column::text("unknown3"),
        Column::text("unknown4"),
        Column::text("package"),
    ],
);
const ARTICLE_PACKAGE: usize = 6;

const RESOURCE: Schema = Schema::new(
    "resource",
    &[
        Column::text("id"),
        Column::text("variant"),
        Column::text("language"),
        Column::text("type"),
        Column::text("file"),
    ],
);
const RESOURCE_TYPE: usize = 3;
const RESOURCE_FILE: usize = 4;

const VARIANTS: Schema =
    Schema::new("variant", &[Column::text("id"), Column::text("variant"), Column::text("code")]);
const VARIANTS_CODE: usize = 2;

/// A row of `structure.csv`.
pub(super) struct Position<'a> {
    pub id: &'a str,
    /// Empty for none.
    pub variant: &'a str,
    pub depth: usize,
    pub is_folder: bool,
    pub location: Location,
}

/// What a row of one of the other tables says.
pub(super) struct Cell<T> {
    pub value: T,
    pub location: Location,
}

/// A table whose rows start with an id and a variant key.
struct Keyed {
    table: Table,
    /// The indices of the rows, by id and then by variant key.
    rows: HashMap<String, HashMap<String, Vec<usize>>>,
}

impl Keyed {
    fn new(table: Table) -> Self {
        let mut rows: HashMap<String, HashMap<String, Vec<usize>>> = HashMap::new();
        for (index, row) in table.rows.iter().enumerate() {
            let variants = rows.entry(row.field(ID).to_owned()).or_default();
            variants.entry(variant_key(row).to_owned()).or_default().push(index);
        }
        Self { table, rows }
    }

    fn get(&self, id: &str, variant: &str) -> impl Iterator<Item = &Row> {
        // More rows than there are languages would only make each look-up slow.
        const MAX_OF_ONE_KEY: usize = 256;
        let indices = self.rows.get(id).and_then(|variants| variants.get(variant));
        indices.into_iter().flatten().take(MAX_OF_ONE_KEY).map(|index| &self.table.rows[*index])
    }

    /// The rows of a position's variant, and then those of its id without a variant.
    fn serving<'a>(&'a self, position: &'a Position) -> impl Iterator<Item = &'a Row> {
        self.get(position.id, position.variant).chain(self.get(position.id, ""))
    }

    /// The first of those in the best of the `languages`, else in any.
    fn translated<'a>(&'a self, position: &'a Position, languages: &[&str]) -> Option<&'a Row> {
        self.serving(position).min_by_key(|row| {
            let is_it = |language: &&str| language.eq_ignore_ascii_case(row.field(LANGUAGE));
            languages.iter().position(is_it).unwrap_or(languages.len())
        })
    }

    fn cell<T>(&self, row: &Row, column: &'static str, value: T) -> Cell<T> {
        Cell { value, location: self.table.locate(row).in_column(column) }
    }
}

fn variant_key(row: &Row) -> &str {
    Some(row.field(VARIANT)).filter(|key| !key.eq_ignore_ascii_case(NO_VARIANT)).unwrap_or_default()
}

pub(super) struct Xcf {
    structure: Table,
    texts: Keyed,
    articles: Keyed,
    pictures: Keyed,
    variants: Keyed,
}

impl Xcf {
    pub fn read(folder: &Resources, diagnostics: &mut Diagnostics) -> Self {
        diagnostics.include(folder.diagnostics());
        let mut read = |schema: &Schema| {
            let file = diagnostics.take(folder.read_text(&format!("{}.csv", schema.name)));
            let parse = |file| read_csv(&file, Some(schema), &[], &|_, _| true, diagnostics);
            file.flatten().map(parse).unwrap_or_default()
        };
        let structure = read(&STRUCTURE);
        let mut texts = read(&TEXT);
        let articles = read(&ARTICLE);
        let mut pictures = read(&RESOURCE);
        let variants = read(&VARIANTS);
        // If the whole of it is lacking, one diagnostic says enough.
        let unused = strays(&structure, [&texts, &articles, &pictures, &variants]);
        let most = if structure.rows.is_empty() { 1 } else { unused.len() };
        diagnostics.extend(unused.into_iter().take(most));
        for (table, last) in [(&mut texts, TEXT_LABEL), (&mut pictures, RESOURCE_FILE)] {
            let short = table.rows.iter().filter(|row| row.fields.len() <= last);
            diagnostics.extend(short.map(|row| {
                let message = format!("the row has {} of {} fields", row.fields.len(), last + 1);
                table.locate(row).warning(Code::BadRow, message)
            }));
            table.rows.retain(|row| !row.field(last).is_empty());
        }
        pictures.rows.retain(|row| row.field(RESOURCE_TYPE).eq_ignore_ascii_case(PICTURE_TYPE));
        Self {
            structure,
            texts: Keyed::new(texts),
            articles: Keyed::new(articles),
            pictures: Keyed::new(pictures),
            variants: Keyed::new(variants),
        }
    }

    /// The rows of the tree that can be read, in order.
    pub fn positions(&self, diagnostics: &mut Diagnostics) -> Vec<Position<'_>> {
        let Table { rows, .. } = &self.structure;
        if let Some(row) = rows.get(MAX_ROWS) {
            let message = format!("the tree has more than {MAX_ROWS} rows; the rest is not read");
            diagnostics.push(self.structure.locate(row).error(Code::Limit, message));
        }
        rows.iter().take(MAX_ROWS).filter_map(|row| self.position(row, diagnostics)).collect()
    }

    fn position<'a>(&self, row: &'a Row, diagnostics: &mut Diagnostics) -> Option<Position<'a>> {
        let location = self.structure.locate(row);
        let mut warn = |column, message: String| {
            diagnostics.push(location.in_column(column).warning(Code::BadRow, message));
        };
        let id = row.field(ID);
        if id.is_empty() {
            warn("id", "the row has no id, and is left out".into());
            return None;
        }
        let written = row.field(STRUCTURE_DEPTH);
        let Some(depth) =
            text::number(written).ok().filter(|depth| *depth >= 0.0 && depth.fract() == 0.0)
        else {
            let found = excerpt(written);
            warn(
                "depth",
                format!("expected a depth such as 1, found {found}; the row is left out"),
            );
            return None;
        };
        let is_folder = match row.field(STRUCTURE_TYPE) {
            "F" | "f" => true,
            "A" | "a" => false,
            other => {
                let is_folder = id.starts_with('@');
                let reading = if is_folder { "a folder" } else { "an article" };
                let found = excerpt(other);
                warn("type", format!("expected F or A, found {found}; it is taken for {reading}"));
                is_folder
            }
        };
        Some(Position { id, variant: variant_key(row), depth: depth as usize, is_folder, location })
    }

    pub fn label<'a>(&'a self, position: &'a Position, languages: &[&str]) -> Option<&'a str> {
        Some(self.texts.translated(position, languages)?.field(TEXT_LABEL))
    }

    /// The name of its picture's file.
    pub fn picture<'a>(
        &'a self,
        position: &'a Position,
        languages: &[&str],
    ) -> Option<Cell<&'a str>> {
        let row = self.pictures.translated(position, languages)?;
        Some(self.pictures.cell(row, "file", row.field(RESOURCE_FILE)))
    }

    /// The package of its article, unless that is the tree's own.
    pub fn package(&self, position: &Position) -> Result<Option<PackageName>, Diagnostic> {
        let mut rows = self.articles.serving(position);
        let Some(row) = rows.find(|row| !row.field(ARTICLE_PACKAGE).is_empty()) else {
            return Ok(None);
        };
        let written = row.field(ARTICLE_PACKAGE);
        match written.split(':').filter(|step| !step.is_empty()).take(3).collect::<Vec<_>>()[..] {
            [manufacturer, series] => Ok(Some(PackageName::new(manufacturer, series))),
            _ => {
                let message = format!(
                    "expected a package such as `::acme::desks`, found {}",
                    excerpt(written)
                );
                let location = self.articles.table.locate(row).in_column("package");
                Err(location.warning(Code::BadRow, message))
            }
        }
    }

    /// The code of its variant. Without quotes around them, its pairs are fields of their own.
    pub fn code(&self, position: &Position) -> Option<Cell<String>> {
        let row = self.variants.get(position.id, position.variant).next()?;
        let further = row.fields.iter().skip(VARIANTS_CODE + 1).filter(|field| field.contains('='));
        let pairs = [row.field(VARIANTS_CODE)].into_iter().chain(further.map(String::as_str));
        Some(self.variants.cell(row, "code", pairs.collect::<Vec<_>>().join(";")))
    }
}

/// The rows of the other tables that no row of the tree uses.
fn strays(structure: &Table, others: [&Table; 4]) -> Vec<Diagnostic> {
    let keys = structure.rows.iter().map(|row| (row.field(ID), variant_key(row)));
    let used: HashSet<_> = keys.flat_map(|(id, variant)| [(id, variant), (id, "")]).collect();
    let mut found = Vec::new();
    for table in others {
        let is_stray = |row: &&Row| !used.contains(&(row.field(ID), variant_key(row)));
        found.extend(table.rows.iter().filter(is_stray).map(|row| {
            let key = excerpt(&format!("{};{}", row.field(ID), row.field(VARIANT)));
            table.locate(row).warning(Code::UnknownName, format!("structure.csv has no row {key}"))
        }));
    }
    found
}
