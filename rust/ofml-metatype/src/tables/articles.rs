//! Which article and which children belong to which values.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use indexmap::IndexMap;
use ofml_scene::{QualifiedName, excerpt};

use super::schema::{self, Record};
use super::types::cell;
use super::{Reader, property, unfit, unknown};
use crate::definition::{ArticleRow, ChildRow, ChildValue, Feature, Metatype, Role, ValueSet};
use crate::value::is_same;

/// The id of the rows whose numbers stay ordinary articles.
const PLAIN_ID: &str = "_native_";

type ChildValues = IndexMap<String, Vec<ChildValue>>;

impl Reader<'_> {
    pub(super) fn child_values(&mut self) -> ChildValues {
        let mut sets = ChildValues::new();
        for record in self.sheet(&schema::CHILD_VALUES).records() {
            sets.entry(record.text("key").to_owned()).or_default().push(ChildValue {
                property: record.text("name").to_owned(),
                value: record.text("value").to_owned(),
                child_keys: record.list("child_key"),
                location: record.location(),
            });
        }
        sets
    }

    pub(super) fn children(&mut self) -> IndexMap<String, Vec<Arc<ChildRow>>> {
        let mut children: IndexMap<String, Vec<_>> = IndexMap::new();
        for record in self.sheet(&schema::CHILDREN).records() {
            let Some(number) = self.number(record) else {
                self.diagnostics.push(unfit(record, "article_nr", "an article number"));
                continue;
            };
            let columns = ["pos_x", "pos_y", "pos_z", "rot_x", "rot_y", "rot_z"];
            children.entry(record.text("child_key").to_owned()).or_default().push(Arc::new(
                ChildRow {
                    number,
                    variant: record.text("variant").to_owned(),
                    place: columns.map(|column| record.expression(column)),
                    condition: record.expression("condition"),
                    location: record.location(),
                },
            ));
        }
        children
    }

    /// Gives the metatypes their articles, and returns the numbers that belong to none.
    pub(super) fn articles(
        &mut self,
        maps_variants: bool,
        child_values: &ChildValues,
    ) -> HashSet<QualifiedName> {
        let sets = self.value_sets(maps_variants);
        let mut plain_numbers = HashSet::new();
        let mut without_values = HashSet::new();
        for record in self.sheet(&schema::ARTICLES).records() {
            let Some(number) = self.number(record) else {
                self.diagnostics.push(unfit(record, "article_nr", "an article number"));
                continue;
            };
            if record.text("id") == PLAIN_ID {
                plain_numbers.insert(number);
                continue;
            }
            let Some(metatype) = self.owner(record) else { continue };
            let key = record.text("prm_set");
            let set = sets.get(&(record.text("id").to_owned(), key.to_owned()));
            if set.is_none() && !key.is_empty() {
                without_values.insert(record.location());
                metatype.diagnostics.push(unknown(
                    record,
                    "prm_set",
                    "go_properties has no key",
                    key,
                ));
            }
            let child_sets = record.list("chprm_set");
            for key in child_sets.iter().filter(|key| !child_values.contains_key(*key)) {
                let fault = unknown(record, "chprm_set", "go_childprops has no key", key);
                metatype.diagnostics.push(fault);
            }
            let set = set.cloned().unwrap_or_default();
            metatype.articles.push(ArticleRow {
                number,
                set,
                child_sets,
                location: record.location(),
            });
        }
        for metatype in self.metatypes.values_mut() {
            // Without its values a row would fit any choice.
            if metatype.articles.iter().any(|row| !row.set.values.is_empty()) {
                metatype.articles.retain(|row| !without_values.contains(&row.location));
            }
            assign_roles(metatype, child_values);
        }
        plain_numbers
    }

    /// By metatype and key.
    fn value_sets(&mut self, maps_variants: bool) -> HashMap<(String, String), Arc<ValueSet>> {
        let mut sets: HashMap<_, ValueSet> = HashMap::new();
        for record in self.sheet(&schema::PROPERTIES).records() {
            if record.text("id") == PLAIN_ID {
                continue;
            }
            let Some(metatype) = self.owner(record) else { continue };
            let key = (record.text("id").to_owned(), record.text("key").to_owned());
            let set = sets.entry(key).or_default();
            add_value(metatype, set, record);
            let native = record.text("variant_code").rsplit('.').next().unwrap_or_default();
            if maps_variants && !native.is_empty() {
                let value = record.text("variant_value").into();
                set.pins.push((native.to_owned(), value, record.at("variant_value")));
            }
        }
        let mut hidden: HashMap<String, Vec<String>> = HashMap::new();
        let keys: HashSet<&str> = sets.keys().map(|(_, key)| &**key).collect();
        for record in self.sheet(&schema::HIDDEN).records() {
            let key = record.text("key");
            if !keys.contains(key) {
                self.diagnostics.push(unknown(record, "key", "go_properties has no key", key));
            }
            hidden.entry(key.to_owned()).or_default().extend(record.list("name"));
        }
        let finish = |(key, set): ((String, String), ValueSet)| {
            let hidden = hidden.get(&key.1).cloned().unwrap_or_default();
            (key, Arc::new(ValueSet { hidden, ..set }))
        };
        sets.into_iter().map(finish).collect()
    }
}

fn add_value(metatype: &mut Metatype, set: &mut ValueSet, record: Record<'_>) {
    let Some(index) = property(metatype, record, "name") else { return };
    if record.text("value").is_empty() {
        return;
    }
    let value = cell(metatype.features[index].form, record, "value");
    let Some(value) = metatype.diagnostics.take(value) else { return };
    match set.values.iter().find(|(known, _)| *known == index) {
        None => set.values.push((index, value)),
        Some((_, first)) if is_same(first, &value) => {}
        Some(_) => {
            let key = excerpt(record.text("name"));
            let message = format!("this set already has a value of {key}, and that counts");
            let fault = record.at("value").warning(ofml_scene::Code::DuplicateName, message);
            metatype.diagnostics.push(fault);
        }
    }
}

/// Real tables also list in `go_properties` the properties that add children or that actions set,
/// so a property selects the article only if the articles differ in it.
fn assign_roles(metatype: &mut Metatype, child_values: &ChildValues) {
    let Metatype { features, articles, .. } = metatype;
    let sets: HashSet<&String> = articles.iter().flat_map(|article| &article.child_sets).collect();
    let of_sets = sets.into_iter().filter_map(|key| child_values.get(key)).flatten();
    let controlling: HashSet<&str> = of_sets.map(|row| &*row.property).collect();
    for (index, feature) in features.iter_mut().enumerate() {
        if !matches!(feature.role, Role::Plain) {
            continue;
        }
        let first = articles.iter().find_map(|article| article.value(index));
        let varies =
            first.is_some_and(|first| articles.iter().any(|row| !row.allows(index, first)));
        let is_controlling = controlling.contains(&*feature.key) && !varies;
        feature.role = match first {
            _ if feature.has(Feature::CONTROLS_CHILDREN) || is_controlling => Role::Children,
            Some(_) if varies => Role::Selects,
            Some(value) => Role::Common(value.clone()),
            None => Role::Plain,
        };
    }
}
