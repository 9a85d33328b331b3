//! The material that each choice selects, found by making the choice on a copy of the article.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use indexmap::IndexMap;
use ofml_scene::{Content, Location, MaterialRef, Value};

use crate::{Article, Property, PropertyKind};

/// The choices of one property that are tried.
const MAX_TRIALS: usize = 256;

/// If so many choices change no part's material, the others are not tried.
const MAX_FRUITLESS: usize = 6;

/// No trial begins once those of an article have taken this long.
const MAX_TIME: Duration = Duration::from_secs(5);

/// A part by its path and its row. Two rows can make different things under one name.
type PartKey = (String, Location);

/// The material of each visible shape.
type Finishes = IndexMap<PartKey, MaterialRef>;

pub(super) struct Trials<'a> {
    article: &'a Article,
    time_left: Duration,
}

impl<'a> Trials<'a> {
    pub fn new(article: &'a Article) -> Self {
        Self { article, time_left: MAX_TIME }
    }

    /// For the first of the property's choices, or for none if it is not about materials.
    pub fn materials(&mut self, property: &Property) -> Vec<Option<MaterialRef>> {
        if property.kind != PropertyKind::Choice || property.read_only || property.choices.len() < 2
        {
            return Vec::new();
        }
        let mut outcomes = Vec::new();
        for (value, _) in property.choices.iter().take(MAX_TRIALS) {
            let is_fruitless = outcomes.len() == MAX_FRUITLESS && witness(&outcomes).is_none();
            if is_fruitless || self.time_left.is_zero() {
                break;
            }
            let began = Instant::now();
            outcomes.push(self.finishes(&property.key, value));
            self.time_left = self.time_left.saturating_sub(began.elapsed());
        }
        let Some(part) = witness(&outcomes) else { return Vec::new() };
        outcomes.iter().map(|finishes| finishes.as_ref()?.get(part).cloned()).collect()
    }

    /// `None` if the choice is refused.
    fn finishes(&self, key: &str, value: &Value) -> Option<Finishes> {
        let mut copy = self.article.duplicate();
        copy.set_property(key, value).ok()?;
        let parts = copy.scene().parts.into_iter();
        let shapes = parts.filter(|part| part.visible && matches!(part.content, Content::Shape(_)));
        Some(shapes.filter_map(|part| Some(((part.path, part.location), part.material?))).collect())
    }
}

/// The first of the parts whose material tells most choices apart. An option that also adds or
/// removes parts, such as the kind of legs, counts as one of materials only if no two are alike.
fn witness(outcomes: &[Option<Finishes>]) -> Option<&PartKey> {
    let all: Vec<&Finishes> = outcomes.iter().flatten().collect();
    let first = all.first()?;
    let keeps_parts = all.iter().all(|other| other.keys().eq(first.keys()));
    let least = if keeps_parts { 2 } else { all.len() };
    let variety = |part: &PartKey| {
        let names = all.iter().filter_map(|finishes| finishes.get(part)).map(MaterialRef::name);
        names.collect::<HashSet<_>>().len()
    };
    let rated = first.keys().rev().map(|part| (variety(part), part));
    let (most, part) = rated.max_by_key(|(variety, _)| *variety)?;
    (most >= least).then_some(part)
}
