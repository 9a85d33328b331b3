//! The control for one property.

use godot::classes::control::SizeFlags;
use godot::classes::{CheckBox, Control, LineEdit, OptionButton, SpinBox, VBoxContainer};
use godot::prelude::*;
use ofml_catalog::{Property, PropertyKind, Unit};
use ofml_scene::Value;

use crate::convert;

pub(super) enum Field {
    Choice(Gd<OptionButton>),
    /// A box for each choice.
    Several(Gd<VBoxContainer>, Vec<Gd<CheckBox>>),
    Flag(Gd<CheckBox>),
    Number(Gd<SpinBox>),
    Text(Gd<LineEdit>),
}

impl Field {
    /// `edited` is called without arguments when the user has changed it.
    pub fn new(property: &Property, edited: &Callable) -> Self {
        let check_box = |text: &str| {
            let mut check = CheckBox::new_alloc();
            check.set_text(text);
            check.set_disabled(property.read_only);
            check.connect("toggled", &edited.unbind(1));
            check
        };
        let field = match property.kind {
            PropertyKind::Custom if !property.choices.is_empty() => {
                let boxes: Vec<_> =
                    property.choices.iter().map(|(_, label)| check_box(label)).collect();
                let mut column = VBoxContainer::new_alloc();
                boxes.iter().for_each(|check| column.add_child(check));
                for (_, label) in &property.disabled_choices {
                    let mut check = check_box(label);
                    check.set_disabled(true);
                    column.add_child(&check);
                }
                Self::Several(column, boxes)
            }
            PropertyKind::Choice => Self::Choice(choice(property, edited)),
            PropertyKind::Bool => Self::Flag(check_box("")),
            PropertyKind::Int | PropertyKind::Float => Self::Number(number(property, edited)),
            PropertyKind::Text | PropertyKind::Custom => {
                let mut line = LineEdit::new_alloc();
                line.set_editable(!property.read_only && property.kind == PropertyKind::Text);
                line.connect("text_submitted", &edited.unbind(1));
                line.connect("focus_exited", edited);
                Self::Text(line)
            }
        };
        field.control().set_h_size_flags(SizeFlags::EXPAND_FILL);
        field
    }

    pub fn control(&self) -> Gd<Control> {
        match self {
            Self::Choice(control) => control.clone().upcast(),
            Self::Several(control, _) => control.clone().upcast(),
            Self::Flag(control) => control.clone().upcast(),
            Self::Number(control) => control.clone().upcast(),
            Self::Text(control) => control.clone().upcast(),
        }
    }

    /// Shows the property's value, and emits nothing.
    pub fn show(&mut self, property: &Property) {
        let value = property.value.as_ref();
        let number = if let Some(Value::Number(number)) = value { *number } else { 0.0 };
        match self {
            Self::Choice(button) => {
                let index = property.choices.iter().position(|(own, _)| Some(own) == value);
                button.select(index.map_or(-1, |index| index as i32));
                if index.is_none() {
                    button.set_text(&property.text);
                }
            }
            Self::Several(_, boxes) => {
                let chosen = if let Some(Value::Vector(all)) = value { &all[..] } else { &[] };
                for (check, (own, _)) in boxes.iter_mut().zip(&property.choices) {
                    check.set_pressed_no_signal(chosen.contains(own));
                }
            }
            Self::Flag(check) => check.set_pressed_no_signal(number != 0.0),
            Self::Number(spin) => spin.set_value_no_signal(number * scale(property)),
            Self::Text(line) => line.set_text(&property.text),
        }
    }

    /// Selects a choice, or turns it on or off where there can be several. It emits nothing.
    pub fn choose(&mut self, index: usize) {
        match self {
            Self::Choice(button) => button.select(index as i32),
            Self::Several(_, boxes) => {
                if let Some(check) = boxes.get_mut(index) {
                    let is_on = check.is_pressed();
                    check.set_pressed_no_signal(!is_on);
                }
            }
            Self::Flag(_) | Self::Number(_) | Self::Text(_) => {}
        }
    }

    /// Whether it is a text that nobody has changed, which must not go to other articles.
    pub fn has_only_lost_focus(&self, property: &Property) -> bool {
        matches!(self, Self::Text(line) if !line.has_focus() && line.get_text() == &*property.text)
    }

    /// The value that it shows.
    pub fn value(&self, property: &Property) -> Variant {
        let mut choices = property.choices.iter().map(|(value, _)| convert::variant(value));
        match self {
            Self::Choice(button) => choices.nth(button.get_selected() as usize).unwrap_or_default(),
            Self::Several(_, boxes) => {
                let chosen = choices.zip(boxes).filter(|(_, check)| check.is_pressed());
                chosen.map(|(value, _)| value).collect::<VarArray>().to_variant()
            }
            Self::Flag(check) => check.is_pressed().to_variant(),
            Self::Number(spin) => (spin.get_value() / scale(property)).to_variant(),
            Self::Text(line) => line.get_text().to_variant(),
        }
    }
}

fn choice(property: &Property, edited: &Callable) -> Gd<OptionButton> {
    let mut button = OptionButton::new_alloc();
    property.choices.iter().for_each(|(_, label)| button.add_item(label));
    for (_, label) in &property.disabled_choices {
        button.add_item(label);
        let last = button.get_item_count() - 1;
        button.set_item_disabled(last, true);
    }
    button.set_fit_to_longest_item(false);
    button.set_clip_text(true);
    // Others that are selected with the article may not have its value yet.
    button.set_allow_reselect(true);
    button.set_disabled(property.read_only);
    button.connect("item_selected", &edited.unbind(1));
    button
}

/// Angles are shown in degrees.
fn scale(property: &Property) -> f64 {
    if property.unit == Some(Unit::Angle) { 1f64.to_degrees() } else { 1.0 }
}

fn number(property: &Property, edited: &Callable) -> Gd<SpinBox> {
    let (mut spin, scale) = (SpinBox::new_alloc(), scale(property));
    let (step, arrow_step, suffix) = match (property.kind, property.unit) {
        (PropertyKind::Int, _) => (1.0, 1.0, ""),
        (_, Some(Unit::Angle)) => (0.1, 5.0, "°"),
        (_, Some(Unit::Length)) => (0.001, 0.01, "m"),
        (_, None) => (0.001, 0.1, ""),
    };
    let least = property.minimum.map_or(0.0, |least| least * scale);
    spin.set_min(least);
    spin.set_max(property.maximum.map_or(least + 1.0, |most| most * scale));
    spin.set_allow_lesser(property.minimum.is_none());
    spin.set_allow_greater(property.maximum.is_none());
    spin.set_step(property.step.map_or(step, |own| own * scale));
    spin.set_custom_arrow_step(property.step.map_or(arrow_step, |own| own * scale));
    spin.set_suffix(suffix);
    spin.set_editable(!property.read_only);
    spin.connect("value_changed", &edited.unbind(1));
    spin
}
