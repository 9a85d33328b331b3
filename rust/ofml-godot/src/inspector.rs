//! What the inspector shows of any of the nodes.

use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyHintInfo, PropertyInfo, PropertyUsageFlags};
use ofml_scene::{Cause, Diagnostic, summarize};

use crate::convert;

/// More would not fit on the screen.
const MOST_CAUSES: usize = 4;

/// Fields that come and go with the data, under one prefix. They are not saved: the dictionary
/// behind them is.
#[derive(Clone, Copy)]
pub struct Section(pub &'static str);

impl Section {
    pub fn field(
        self,
        name: &str,
        variant_type: VariantType,
        hint_info: PropertyHintInfo,
    ) -> PropertyInfo {
        PropertyInfo {
            variant_type,
            class_name: StringName::default(),
            property_name: (&format!("{}{name}", self.0)).into(),
            hint_info,
            usage: PropertyUsageFlags::EDITOR,
        }
    }

    /// What a field stands for, if it is one of this section.
    pub fn name_of(self, field: &StringName) -> Option<String> {
        let field = GString::from(field);
        let (prefix, name) = field.chars().split_at_checked(self.0.len())?;
        prefix.iter().copied().eq(self.0.chars()).then(|| name.iter().collect())
    }
}

/// Whether a property may be a field of any section. The engine asks about every property that is
/// set, so this is quicker than to ask each.
pub fn is_field(property: &StringName) -> bool {
    GString::from(property).chars().contains(&'/')
}

/// Fields for the inspector, outside the group that a class's own properties end with.
pub fn ungrouped(fields: impl Iterator<Item = PropertyInfo>) -> Vec<PropertyInfo> {
    [PropertyInfo::new_group("", "")].into_iter().chain(fields).collect()
}

/// A list that also takes other values. It is separated by commas, and has no way to quote one.
pub fn suggestions(names: impl IntoIterator<Item = impl ToString>) -> PropertyHintInfo {
    let names = names.into_iter().map(|name| name.to_string());
    let names: Vec<_> = names.filter(|name| !name.is_empty() && !name.contains(',')).collect();
    match names.is_empty() {
        true => PropertyHintInfo::none(),
        false => PropertyHintInfo {
            hint: PropertyHint::ENUM_SUGGESTION,
            hint_string: (&names.join(",")).into(),
        },
    }
}

/// The configuration warnings: the first few causes, as `ofml check` sums them up.
pub fn warnings(diagnostics: &[Diagnostic]) -> PackedStringArray {
    let causes = summarize(diagnostics);
    let describe = |cause: &Cause| match &cause.example {
        Some(example) => format!("{cause}\n{example}"),
        None => cause.to_string(),
    };
    let mut lines: Vec<_> = causes.iter().take(MOST_CAUSES).map(describe).collect();
    if let more @ 1.. = causes.len() - lines.len() {
        lines.push(format!("There are {more} more causes; get_diagnostics() has them all."));
    }
    convert::strings(lines)
}
