//! From articles to classes, ODB blocks, parameters and materials (OAM 1.0).

use ofml_package::table::{Schema, TableSet};
use ofml_package::{Package, text};
use ofml_scene::{
    Code, Diagnostic, Diagnostics, Location, MaterialRef, PackageName, Parameters, QualifiedName,
    Value, excerpt,
};

use crate::tables::schema::{mapping, material, variant};
use crate::tables::{Key, Record, Sheet};
use crate::value::same_text;
use crate::{Configuration, VOID};

/// The key of rows that serve every article.
const ANY: &str = "*";

/// What shows an article (section 3.3).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mapping {
    /// The class, as the table writes it.
    pub class: Option<String>,
    /// The ODB block.
    pub block: Option<QualifiedName>,
    /// The properties that tell this article from the others of its class, in table order.
    pub parameters: Vec<(String, Value)>,
    /// The field that holds them, as it is written.
    pub coding: String,
    /// Its row.
    pub location: Location,
    /// Why the parameters cannot be read.
    pub fault: Option<Diagnostic>,
}

pub(crate) struct Mappings {
    articles: Sheet,
    variants: Sheet,
    materials: Sheet,
}

impl Mappings {
    pub fn read(package: &Package, diagnostics: &mut Diagnostics) -> Self {
        diagnostics.include(package.diagnostics());
        let tables = TableSet::open(package, "oam", diagnostics);
        let mut read = |schema: &'static Schema| {
            Sheet::read(&tables, (schema.name, schema), Key::Exact, diagnostics)
        };
        Self {
            articles: read(mapping::SCHEMA),
            variants: read(variant::SCHEMA),
            materials: read(material::SCHEMA),
        }
    }

    pub fn mapping(&self, package: &PackageName, number: &str) -> Mapping {
        let Some(record) = self.articles.first(number).or_else(|| self.articles.first(ANY)) else {
            return Mapping::default();
        };
        let field = |column| Some(record.text(column)).filter(|text| !text.is_empty());
        let coding = record.text(mapping::PARAMETERS);
        let parameters = match coding.starts_with('#') {
            true => Err(record.cell(mapping::PARAMETERS).warning(
                Code::Unsupported,
                "parameters in a class's own coding are not set; it can ask `article2Params`",
            )),
            false => parameters(record, mapping::PARAMETERS),
        };
        Mapping {
            class: field(mapping::CLASS).map(str::to_owned),
            block: field(mapping::BLOCK).map(|name| package.qualify(name)),
            fault: parameters.as_ref().err().cloned(),
            parameters: parameters.unwrap_or_default(),
            coding: coding.to_owned(),
            location: record.location(),
        }
    }

    /// The rows that cannot be read, whether or not a configuration selects them.
    pub fn faults(&self) -> impl Iterator<Item = Diagnostic> {
        let variants = self.variants.keys().flat_map(|key| self.variants.rows(key));
        let variants =
            variants.filter_map(|own| pattern(own).and(parameters(own, variant::PARAMETERS)).err());
        let materials = self.materials.keys().flat_map(|key| self.materials.rows(key));
        variants.chain(materials.filter_map(|own| own.required(material::LAYER).err()))
    }
}

impl Configuration {
    /// What OAM adds to the parameters of the article's block in this state: those of the variant,
    /// and the materials.
    pub fn mapped_parameters(&self, diagnostics: &mut Diagnostics) -> Parameters {
        let mut all = Parameters::from_iter(self.variant_parameters(diagnostics));
        let (table, features) = (&self.database().mappings.materials, self.features());
        // The later row wins, so an article's own rows and a property's come last.
        for key in [ANY, &self.number().base] {
            let (fixed, chosen): (Vec<_>, Vec<_>) =
                table.rows(key).partition(|record| record.text(material::PROPERTY).is_empty());
            let (open, named): (Vec<_>, Vec<_>) =
                chosen.into_iter().partition(|own| matches!(own.text(material::VALUE), "" | ANY));
            let value = |record: Record<'_>| {
                let name = record.text(material::PROPERTY);
                Some(features.iter().find(|own| same_text(&own.key, name))?.code.as_ref()?.as_str())
            };
            let is_chosen = |own: &Record<'_>| {
                let key = own.text(material::PROPERTY);
                diagnostics.take(self.has_value(key, *own, material::VALUE)) == Some(true)
            };
            let named: Vec<_> = named.into_iter().filter(is_chosen).collect();
            let listed = |record| (record, Some(Record::text(record, material::MATERIAL)));
            let rows = (fixed.into_iter().map(listed))
                .chain(open.into_iter().map(|record| (record, value(record))))
                .chain(named.into_iter().map(listed));
            for (record, name) in rows {
                let layer = diagnostics.take(record.required(material::LAYER));
                if let (Some(layer), Some(name)) = (layer, name.filter(|name| !name.is_empty())) {
                    all.insert(layer.to_owned(), name.into());
                }
            }
        }
        all
    }

    /// The material that each of these values of a property would select, whatever its value is now.
    pub fn mapped_materials(&self, key: &str, values: &[&Value]) -> Vec<Option<MaterialRef>> {
        let table = &self.database().mappings.materials;
        let is_of_key = |record: &Record<'_>| same_text(record.text(material::PROPERTY), key);
        let is_open = |record: &Record<'_>| matches!(record.text(material::VALUE), "" | ANY);
        // The most specific row first: the article's own, and among those a value's.
        let mut rows = Vec::new();
        for article in [&self.number().base, ANY] {
            let start = rows.len();
            rows.extend(table.rows(article).filter(is_of_key));
            rows[start..].sort_by_key(is_open);
        }
        let package = self.mapping().block.unwrap_or_else(|| self.number().clone()).package;
        let material = |value: &&Value| {
            let code = match value {
                Value::Text(code) | Value::Symbol(code) => code.to_string(),
                other => other.to_string(),
            };
            let name = rows.iter().find_map(|record| {
                if is_open(record) {
                    return (code != VOID).then_some(&*code);
                }
                let listed = record.text(material::VALUE);
                let is_it = match value {
                    Value::Number(number) => text::number(listed) == Ok(*number),
                    _ => same_text(listed, &code),
                };
                is_it.then(|| record.text(material::MATERIAL))
            });
            let name = name.filter(|name| !name.is_empty())?;
            Some(MaterialRef { package: package.clone(), text: name.into() })
        };
        values.iter().map(material).collect()
    }

    /// The ODB parameters of this variant (section 3.4): those of the row whose pattern has the most characters of the final number.
    pub fn variant_parameters(&self, diagnostics: &mut Diagnostics) -> Vec<(String, Value)> {
        let (table, number) = (&self.database().mappings.variants, self.final_number());
        let score = |record| {
            let (pattern, mut actual) = (diagnostics.take(pattern(record))?, number.chars());
            let fits = pattern.chars().all(|own| actual.next() == Some(own) || own == '?');
            fits.then(|| (pattern.chars().filter(|own| *own != '?').count(), record))
        };
        let scored = table.rows(&self.number().base).filter_map(score);
        let best = scored.min_by_key(|(score, _)| std::cmp::Reverse(*score));
        best.and_then(|(_, own)| diagnostics.take(parameters(own, variant::PARAMETERS)))
            .unwrap_or_default()
    }
}

fn pattern(record: Record<'_>) -> Result<&str, Diagnostic> {
    record.one_of(variant::TYPE, &[("", ()), ("FS", ())]).map(|()| record.text(variant::CODE))
}

/// Reads a field of the type Params (section 2.1).
fn parameters(record: Record<'_>, column: usize) -> Result<Vec<(String, Value)>, Diagnostic> {
    let (mut rest, mut all) = (record.text(column), Vec::new());
    while !rest.is_empty() {
        let (pair, after) = parameter(rest).map_err(|cause| record.fault(column, cause))?;
        all.push(pair);
        rest = after.trim_start();
    }
    Ok(all)
}

/// One parameter, and what follows its comma.
fn parameter(list: &str) -> Result<((String, Value), &str), String> {
    let is_name = |name: &str| {
        !name.is_empty() && name.chars().all(|own| own.is_alphanumeric() || own == '_')
    };
    let pair = list.split_once('=').filter(|(name, _)| is_name(name.trim()));
    let (name, rest) =
        pair.ok_or_else(|| format!("expected NAME=VALUE, found {}", excerpt(list)))?;
    let (name, rest) = (name.trim().to_owned(), rest.trim_start());
    if let Some(quoted) = rest.strip_prefix('\'') {
        let mut ends = quoted.match_indices('\'').map(|(at, _)| at);
        let end = ends.find(|at| !quoted[..*at].ends_with('\\')).ok_or("a `'` is not closed")?;
        let after = quoted[end + 1..].trim_start();
        let after = after.strip_prefix(',').or(after.is_empty().then_some(after));
        let value = quoted[..end].replace("\\'", "'").as_str().into();
        return Ok(((name, value), after.ok_or("expected a `,` after the string")?));
    }
    let (word, after) = rest.split_once(',').unwrap_or((rest, ""));
    let value = match word.trim().strip_prefix('@').filter(|symbol| is_name(symbol)) {
        Some(symbol) => Value::Symbol(symbol.into()),
        None => text::number(word.trim())?.into(),
    };
    Ok(((name, value), after))
}
