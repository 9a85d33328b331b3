//! The attrib column (section 3.9).

use std::sync::Arc;

use ofml_scene::Attributes;

use crate::rpn::{Keyword, Result, Stack};

/// What the column sets.
#[derive(Default)]
pub(super) struct Settings {
    pub attributes: Attributes,
    pub layer: Option<Arc<str>>,
}

impl Settings {
    pub fn call(&mut self, keyword: Keyword, stack: &mut Stack) -> Option<Result<()>> {
        let own = &mut self.attributes;
        let axes = |stack: &mut Stack| stack.integer(0..=7).map(|axes| Some(axes as u8));
        Some(match keyword {
            Keyword::Sel => stack.truth().map(|truth| own.selectable = truth),
            Keyword::Cd => stack.truth().map(|truth| own.collides = truth),
            Keyword::Cut => stack.integer(-1..=2).map(|mode| own.cut = mode as i8),
            Keyword::Trx => axes(stack).map(|axes| own.translation_axes = axes),
            Keyword::Rtx => axes(stack).map(|axes| own.rotation_axes = axes),
            Keyword::Prop => stack.pop().and_then(|value| {
                own.properties.push((stack.text()?, value));
                Ok(())
            }),
            Keyword::Layer => {
                stack.text().map(|name| self.layer = (!name.is_empty()).then_some(name))
            }
            _ => return None,
        })
    }
}
