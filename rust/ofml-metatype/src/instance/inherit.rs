//! What a metatype takes over from its parent, or from the neighbour that it is attached to.

use ofml_scene::Value;

use super::change::Actions;
use super::children::Piece;
use super::{Instance, Task};
use crate::definition::{Feature, NativeRule, Role};
use crate::native::Native;

impl Instance {
    /// Takes over the values that the tables let a new article inherit from its predecessor.
    pub fn inherit(&mut self, ancestor: &Self) {
        self.run(|instance, task| {
            let before = instance.values.clone();
            let wished = instance.store(&instance.inherited_values(ancestor));
            instance.select(&wished);
            instance.settle(&before, Actions::Run, task);
            instance.inherit_natives(ancestor, task);
        });
    }

    pub(super) fn inherited_values(&self, ancestor: &Self) -> Vec<(String, Value)> {
        let rows = self.metatype.inherited.iter().filter(|(id, _)| **id == *ancestor.name().base);
        let listed: Vec<&String> = rows.map(|(_, key)| key).collect();
        let is_inherited = |feature: &&Feature| match feature.role {
            Role::Through => true,
            _ if listed.is_empty() => feature.has(Feature::INHERITED),
            _ => listed.contains(&&feature.key),
        };
        let value = |feature: &Feature| {
            let value = ancestor.values[ancestor.metatype.index(&feature.key)?].clone()?;
            Some((feature.key.clone(), value))
        };
        self.metatype.features.iter().filter(is_inherited).filter_map(value).collect()
    }

    pub(super) fn inherit_natives(&mut self, ancestor: &Self, task: &mut Task) {
        let values = ancestor.main().map(Native::values).unwrap_or_default();
        self.take_natives(&ancestor.name().base, values, task);
    }

    /// A child that had its parent's native value goes on having it.
    pub(super) fn pass_on(&mut self, earlier: &Native, task: &mut Task) {
        let mut changed = self.main().map(Native::values).unwrap_or_default();
        changed.retain(|(key, value)| !earlier.has(key, value));
        for child in &mut self.children {
            let Piece::Meta(instance) = &mut child.piece else { continue };
            let was_in_step = |(key, _): &&(String, Value)| {
                instance
                    .main()
                    .zip(earlier.value(key))
                    .is_some_and(|(main, value)| main.has(key, value))
            };
            let values = changed.iter().filter(was_in_step).cloned().collect();
            instance.take_natives(&self.metatype.name.base, values, task);
        }
    }

    fn take_natives(&mut self, ancestor: &str, mut values: Vec<(String, Value)>, task: &mut Task) {
        let of = |id: &str| -> Vec<&NativeRule> {
            self.metatype.native_rules.iter().filter(|rule| rule.ancestor == id).collect()
        };
        let rules =
            Some(of(ancestor)).filter(|rules| !rules.is_empty()).unwrap_or_else(|| of("_ANY"));
        values.retain(|(key, _)| {
            is_inherited(&rules, key) && !self.hides_native(key) && self.wrapper_of(key).is_none()
        });
        if !values.is_empty() && !self.metatype.is("NoInheritNA") {
            self.change_main(task, |main, _| main.inherit(values));
        }
    }
}

/// The six steps of `go_nativeproperties`.
fn is_inherited(rules: &[&NativeRule], key: &str) -> bool {
    let has = |includes: bool, name: &str| {
        rules.iter().any(|rule| rule.includes == includes && rule.identifier == name)
    };
    if has(true, "_ALL") {
        true
    } else if has(false, "_ALL") {
        false
    } else if has(true, "_DEFAULT") {
        !has(false, key)
    } else {
        !has(false, "_DEFAULT") || has(true, key)
    }
}
