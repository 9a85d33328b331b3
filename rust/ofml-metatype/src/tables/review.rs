//! Finds the rows that name what is not there, once all tables have been read.

use std::collections::HashSet;

use ofml_scene::{Code, Diagnostic, Diagnostics, Location, excerpt};

use super::Reader;
use crate::definition::{Action, ChildRow, Metatype, Reason, Role, Series, UNDEFINED, Verb};
use crate::expression::{Evaluator, Expression};
use crate::value::{bare, is_same};

/// Names that start like a property's, and that every expression can use.
const BUILT_IN: [&str; 3] = ["GType", "GVarPrefix", "GO_AP_POSROT"];

struct Review<'a> {
    series: &'a Series,
    /// The keys of all the series' properties.
    properties: HashSet<&'a str>,
    points: HashSet<&'a str>,
}

impl Reader<'_> {
    pub(super) fn review(&mut self, series: &Series) {
        let all = || self.metatypes.values();
        let features = all().flat_map(|metatype| &metatype.features).map(|feature| &*feature.key);
        let constants = all().flat_map(|metatype| metatype.constants.keys()).map(String::as_str);
        let review = Review {
            series,
            properties: features.chain(constants).collect(),
            points: all().flat_map(|metatype| &metatype.points).map(|point| &*point.key).collect(),
        };
        let faults: Vec<Diagnostics> = all().map(|metatype| review.metatype(metatype)).collect();
        self.diagnostics.include(&review.shared_tables());
        for (metatype, faults) in self.metatypes.values_mut().zip(faults) {
            metatype.diagnostics.include(&faults);
        }
    }
}

fn lack(location: &Location, column: &'static str, what: &str, name: &str) -> Diagnostic {
    location.in_column(column).warning(Code::UnknownName, format!("{what} {}", excerpt(name)))
}

impl Review<'_> {
    fn shared_tables(&self) -> Diagnostics {
        let mut faults = Diagnostics::default();
        for row in self.series.child_values.values().flatten() {
            if !self.properties.contains(&*row.property) {
                faults.push(lack(
                    &row.location,
                    "name",
                    "no metatype has a property",
                    &row.property,
                ));
            }
            let absent =
                row.child_keys.iter().filter(|key| !self.series.children.contains_key(*key));
            faults.extend(absent.map(|key| lack(&row.location, "child_key", NO_CHILD, key)));
        }
        for expression in self.series.children.values().flatten().flat_map(|row| of_child(row)) {
            self.names(expression, |name| self.properties.contains(name), &mut faults);
        }
        faults
    }

    fn metatype(&self, metatype: &Metatype) -> Diagnostics {
        let mut faults = Diagnostics::default();
        let no_property = format!("{} has no property", excerpt(&metatype.name.base));
        let is_own =
            |key: &str| metatype.index(key).is_some() || metatype.constants.contains_key(key);
        if metatype.articles.is_empty() {
            let id = &metatype.name.base;
            faults.push(lack(&metatype.location, "id", "go_articles has no row for", id));
        }
        for (index, feature) in metatype.features.iter().enumerate() {
            if !matches!(feature.role, Role::Through | Role::Position) {
                let absent = feature.filter.iter().filter(|key| !is_own(key));
                faults
                    .extend(absent.map(|key| lack(&feature.location, "filter", &no_property, key)));
            }
            let mut listed = metatype.articles.iter().filter_map(|article| article.value(index));
            if let Some(default) = feature.default.as_ref().filter(|_| feature.selects())
                && bare(default) != UNDEFINED
                && !listed.any(|value| is_same(value, default))
            {
                let what = "no article has the value";
                faults.push(lack(&feature.location, "default", what, &bare(default)));
            }
        }
        for action in &metatype.actions {
            self.action(metatype, action, &no_property, &mut faults);
        }
        for row in metatype.moves.iter().filter(|row| !row.mode.starts_with('I')) {
            if !self.series.children.contains_key(&row.key) && !self.points.contains(&*row.key) {
                faults.push(lack(&row.condition.location, "key", NO_POINT, &row.key));
            }
        }
        for expression in own_expressions(metatype) {
            self.names(expression, is_own, &mut faults);
        }
        for expression in of_moves(metatype) {
            self.names(expression, |name| self.properties.contains(name), &mut faults);
        }
        faults
    }

    fn action(
        &self,
        metatype: &Metatype,
        action: &Action,
        no_property: &str,
        faults: &mut Diagnostics,
    ) {
        let mut require = |is_there: bool, column, what: &str, name: &str| {
            if !is_there {
                faults.push(lack(&action.location, column, what, name));
            }
        };
        let is_point = |key: &str| metatype.points.iter().any(|point| point.key == key);
        let is_child = |key: &str| self.series.children.contains_key(key);
        for key in &action.own_keys {
            if action.reason == Reason::Configure {
                require(metatype.index(key).is_some(), "own_key", no_property, key);
            } else if action.reason.pairs_points() && !metatype.points.is_empty() {
                // The foreign point can be of any series or of an ordinary article.
                require(is_point(key), "own_key", NO_POINT, key);
            }
        }
        let names_children =
            action.reason == Reason::Configure && action.verb != Some(Verb::AdaptPoint);
        for key in action.foreign_keys.iter().filter(|_| names_children) {
            require(is_child(key), "foreign_key", NO_CHILD, key);
        }
        let target = &*action.target;
        match action.verb {
            Some(Verb::SetValue | Verb::SetState) => {
                require(metatype.index(target).is_some(), "param_1", no_property, target);
            }
            Some(Verb::AddChild) => {
                require(
                    is_child(&action.argument.text),
                    "param_2",
                    NO_CHILD,
                    &action.argument.text,
                );
            }
            Some(Verb::AdaptPoint) => require(is_point(target), "param_1", NO_POINT, target),
            _ => {}
        }
    }

    /// Only a name such as `GWidth` is surely meant as a property's.
    fn names(
        &self,
        expression: &Expression,
        is_known: impl Fn(&str) -> bool,
        faults: &mut Diagnostics,
    ) {
        for name in expression.names().filter(|name| name.starts_with('G')) {
            if !is_known(name) && !BUILT_IN.contains(&name) && !self.series.defined.contains(name) {
                let message = format!("there is no property {}", excerpt(name));
                faults.push(expression.location.warning(Code::UnknownName, message));
            }
        }
    }
}

const NO_CHILD: &str = "go_children has no key";
const NO_POINT: &str = "go_attpt has no key";

fn of_child(row: &ChildRow) -> impl Iterator<Item = &Expression> {
    row.place.iter().chain([&row.condition])
}

fn of_moves(metatype: &Metatype) -> impl Iterator<Item = &Expression> {
    metatype.moves.iter().flat_map(|row| [&row.condition, &row.parameter])
}

/// Those that are evaluated in the metatype's own context.
fn own_expressions(metatype: &Metatype) -> impl Iterator<Item = &Expression> {
    let points = metatype.points.iter().flat_map(|row| row.place.iter().chain([&row.condition]));
    let validity = metatype.features.iter().flat_map(|feature| &feature.validity);
    let gives_value =
        |action: &&Action| matches!(action.verb, Some(Verb::SetValue | Verb::SetChildValue));
    points
        .chain(validity.map(|(_, condition)| condition))
        .chain(metatype.actions.iter().map(|action| &action.condition))
        .chain(metatype.actions.iter().filter(gives_value).map(|action| &action.argument))
}

pub(super) fn expressions(series: &Series) -> impl Iterator<Item = &Expression> {
    let of_children = series.children.values().flatten().flat_map(|row| of_child(row));
    let metatypes = series.metatypes.values();
    of_children
        .chain(metatypes.flat_map(|metatype| own_expressions(metatype).chain(of_moves(metatype))))
}

/// Translates every expression of a series, whether or not any state reaches it.
pub(crate) fn syntax_faults(series: &Series) -> Diagnostics {
    let mut evaluator = Evaluator::new();
    let fault = |expression| evaluator.syntax_fault(&series.interpreter, expression);
    expressions(series).filter_map(fault).collect()
}
