//! A metatype's properties as an editor sees them.

use indexmap::IndexSet;
use ofml_model::{Property, PropertyGroup, PropertyKind, Unit};
use ofml_product::VOID;
use ofml_scene::Value;

use super::children::{Child, Piece, part_name};
use super::moving::as_value;
use super::select::is_undefined;
use super::{Instance, MAIN, NUMBER_KEY, Task};
use crate::definition::{Feature, Form, Role};
use crate::expression::COORDINATES;
use crate::native::Native;
use crate::value::{Range, bare};

const EDITABLE: u8 = 1;
const VISIBLE: u8 = 2;

/// The class of a property that `go_propclasses` gives none.
const DEFAULT_CLASS: &str = "MetaProperties";

impl Instance {
    /// Its own properties, group by group; then those of the main article; then, under keys such as
    /// `legs_1/METAL`, what there is to choose and to move of each child.
    pub fn properties(&self) -> Vec<Property> {
        self.describe(&mut Task::new())
    }

    fn state(&self, index: usize) -> u8 {
        let feature = &self.metatype.features[index];
        let by_mode = || {
            let editable = if feature.has(Feature::EDITABLE) { EDITABLE } else { 0 };
            editable | if feature.has(Feature::INVISIBLE) { 0 } else { VISIBLE }
        };
        match feature.role {
            Role::Through | Role::Position => 0,
            Role::Label => by_mode() & VISIBLE,
            Role::Native => self.states.get(&index).copied().unwrap_or(EDITABLE | VISIBLE),
            _ => self.states.get(&index).copied().unwrap_or_else(by_mode),
        }
    }

    pub(super) fn is_editable(&self, index: usize) -> bool {
        self.state(index) & EDITABLE != 0
    }

    pub(super) fn describe(&self, task: &mut Task) -> Vec<Property> {
        let visible = (0..self.values.len()).filter(|&index| self.state(index) & VISIBLE != 0);
        let mut all: Vec<Property> =
            visible.filter_map(|index| self.own_property(index, task)).collect();
        let classes: IndexSet<_> = all.iter().map(|property| property.class.clone()).collect();
        all.sort_by_key(|property| classes.get_index_of(&property.class));
        let natives = self.main().into_iter().flat_map(|main| &main.properties);
        all.extend(natives.filter_map(|native| self.native_property(native, task)));
        if self.depth == 0 && !self.metatype.is("HideOrderNo") {
            all.extend(self.number().map(|number| Property {
                key: format!("{MAIN}/{NUMBER_KEY}"),
                label: self.word("Article number", "Artikelnummer"),
                kind: PropertyKind::Text,
                value: Some(Value::Text(number.base.clone())),
                text: number.base.to_string(),
                read_only: true,
                ..Property::default()
            }));
        }
        all.extend(self.point_properties(task));
        for child in &self.children {
            all.extend(self.child_properties(child, task));
        }
        all
    }

    /// One of the few texts that are ours and not the data's.
    fn word(&self, english: &str, german: &str) -> String {
        if self.order.language.to_lowercase().starts_with("de") { german } else { english }
            .to_owned()
    }

    fn own_property(&self, index: usize, task: &mut Task) -> Option<Property> {
        let feature = &self.metatype.features[index];
        let value = self.values[index].clone();
        let is_beside_the_point = match feature.role {
            Role::Native => true,
            Role::Selects => self.article_row().is_some_and(|row| row.value(index).is_none()),
            _ => false,
        };
        let choices = self.choices(index, task);
        if is_beside_the_point || choices.as_ref().is_some_and(Vec::is_empty) {
            return None;
        }
        let label = |value: &Value| match self.label(&bare(value)) {
            text if text == VOID || is_undefined(value) && text == bare(value) => "–".to_owned(),
            text => text,
        };
        let mut property = Property {
            key: feature.key.clone(),
            label: self.label(&feature.key),
            kind: match (&choices, feature.form) {
                (Some(_), _) => PropertyKind::Choice,
                (None, Form::Int) => PropertyKind::Int,
                (None, Form::Float) => PropertyKind::Float,
                (None, Form::Symbol | Form::Any) => PropertyKind::Text,
            },
            text: value.as_ref().map(label).unwrap_or_default(),
            required: value.as_ref().is_some_and(is_undefined),
            value,
            choices: choices
                .iter()
                .flatten()
                .map(|choice| (choice.clone(), label(choice)))
                .collect(),
            read_only: !self.is_editable(index),
            ..Property::default()
        };
        self.classify(&mut property, feature);
        match &feature.role {
            Role::Count(range) => limit(&mut property, range, |count| count),
            Role::Label => property.value = Some(property.text.as_str().into()),
            Role::Free(rows) => {
                for row in rows.iter().take(1) {
                    limit(&mut property, &row.range, |amount| amount);
                    property.unit = match &*row.format {
                        "L" => Some(Unit::Length),
                        "A" => Some(Unit::Angle),
                        _ => None,
                    };
                }
            }
            _ => {}
        }
        Some(property)
    }

    fn classify(&self, property: &mut Property, feature: &Feature) {
        property.class = Some(feature.class.as_deref().unwrap_or(DEFAULT_CLASS).to_owned());
        property.group = feature
            .class
            .as_ref()
            .map(|name| PropertyGroup { name: name.clone(), text: self.label(name) });
    }

    /// An `na` property takes the place of the one that it wraps.
    fn native_property(&self, native: &Property, task: &mut Task) -> Option<Property> {
        let Some(index) = self.wrapper_of(&native.key) else {
            return (!self.hides_native(&native.key)).then(|| native.clone());
        };
        let feature = &self.metatype.features[index];
        let mut property = Property { key: feature.key.clone(), ..native.clone() };
        property.read_only |= !self.is_editable(index);
        property.choices.retain(|(choice, _)| {
            native.value.as_ref() == Some(choice)
                || self.is_valid(index, &self.wrapped(choice), task)
        });
        if self.metatype.is("PropClassNA") {
            self.classify(&mut property, feature);
        }
        (self.state(index) & VISIBLE != 0).then_some(property)
    }

    /// For each attach point for children, the choice of what sits there.
    fn point_properties(&self, task: &mut Task) -> Vec<Property> {
        let points =
            self.present_points(task).into_iter().filter(|(point, _)| point.takes_children());
        let points: Vec<_> = points.collect();
        let mut properties = Vec::new();
        for (point, _) in points {
            let rows = self.candidates(&point.key, &self.context(), task);
            let numbers: IndexSet<_> = rows.iter().map(|row| &row.number).collect();
            let choices = numbers
                .iter()
                .map(|number| (Value::Text(number.base.clone()), self.order.text(number)));
            let choices: Vec<_> =
                [(VOID.into(), "–".to_owned())].into_iter().chain(choices).collect();
            let chosen =
                self.occupants.get(&point.key).and_then(|number| numbers.get_index_of(number));
            let (value, text) = choices[chosen.map_or(0, |position| position + 1)].clone();
            if !numbers.is_empty() {
                properties.push(Property {
                    key: format!("{}/{NUMBER_KEY}", part_name(&point.key)),
                    label: self.label(&point.key),
                    kind: PropertyKind::Choice,
                    value: Some(value),
                    text,
                    choices,
                    ..Property::default()
                });
            }
        }
        properties
    }

    fn child_properties(&self, child: &Child, task: &mut Task) -> Vec<Property> {
        let mut properties = match &child.piece {
            Piece::Plain(native) => native.properties.clone(),
            Piece::Meta(instance) => instance.describe(task),
        };
        for (axis, range) in self.freedoms_of(child, task).ranges.iter().enumerate() {
            let Some(range) = range else { continue };
            let word = if axis < 3 {
                self.word("Position", "Position")
            } else {
                self.word("Rotation", "Drehung")
            };
            let mut property = Property {
                key: COORDINATES[axis].to_owned(),
                label: format!("{word} {}", ["x", "y", "z"][axis % 3]),
                kind: PropertyKind::Float,
                value: Some(as_value(axis, child.place[axis]).into()),
                text: format!(
                    "{}{}",
                    (child.place[axis] * 1e4).round() / 1e4,
                    if axis < 3 { " m" } else { "°" }
                ),
                unit: Some(if axis < 3 { Unit::Length } else { Unit::Angle }),
                ..Property::default()
            };
            limit(&mut property, range, |coordinate| as_value(axis, coordinate));
            properties.push(property);
        }
        let product = child.piece.main().and_then(Native::product);
        let mut text =
            product.map_or_else(|| child.row.number.base.to_string(), |product| product.text());
        if let Some(title) = self.series.texts.get(&child.key, &self.order.language) {
            title.clone_into(&mut text);
        }
        let mut siblings = self.children.iter().filter(|other| other.key == child.key);
        if siblings.clone().count() > 1 {
            text += &format!(
                " {}",
                1 + siblings.position(|other| other.name == child.name).unwrap_or(0)
            );
        }
        for property in &mut properties {
            let inner = property.group.take().filter(|_| super::belongs_to_a_piece(&property.key));
            property.key = format!("{}/{}", child.name, property.key);
            property.group = Some(match inner {
                Some(inner) => PropertyGroup {
                    name: format!("{}/{}", child.name, inner.name),
                    text: format!("{text}: {}", inner.text),
                },
                None => PropertyGroup { name: child.name.clone(), text: text.clone() },
            });
        }
        properties
    }
}

/// An editor counts steps from the least value, so a raster that starts elsewhere is not shown.
fn limit(property: &mut Property, range: &Range, convert: impl Fn(f64) -> f64) {
    property.minimum = range.minimum.map(&convert);
    property.maximum = range.maximum.map(&convert);
    let is_aligned = |step: &f64| {
        let steps = (range.minimum.unwrap_or(0.0) - range.offset) / step;
        (steps - steps.round()).abs() < 1e-6
    };
    property.step = range.step().filter(is_aligned).map(&convert);
    let stop = |stop: &f64| (Value::Number(convert(*stop)), stop.to_string());
    property.choices = range.stops.iter().map(stop).collect();
}
