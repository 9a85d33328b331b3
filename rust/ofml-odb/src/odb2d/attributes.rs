//! The attrib column (section 2.8).

use std::sync::Arc;

use glam::DVec3;
use ofml_scene::{Figure, Mark, Pattern, Pen, Text};

use crate::cell::measure;
use crate::odb3d::positive;
use crate::rpn::{Error, Keyword, Result, Stack};

/// What the column sets.
#[derive(Clone)]
pub(super) struct Settings {
    pen: Pen,
    point_size: f64,
    font_height: f64,
    font_aspect: f64,
    pub layer: Option<Arc<str>>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            pen: Pen::default(),
            point_size: 1.0,
            font_height: 0.1,
            font_aspect: 1.0,
            layer: None,
        }
    }
}

impl Settings {
    pub fn call(&mut self, keyword: Keyword, stack: &mut Stack) -> Option<Result<()>> {
        let size = |stack: &mut Stack| positive(measure(stack)?, "the value");
        Some(match keyword {
            Keyword::Col => color(stack).map(|color| self.pen.color = color.as_vec3()),
            Keyword::Lwidth => size(stack).map(|width| self.pen.width = width),
            Keyword::Lstyle => self.line_style(stack),
            Keyword::Psize => size(stack).map(|size| self.point_size = size),
            Keyword::Fheight => size(stack).map(|height| self.font_height = height),
            Keyword::Faspect => size(stack).map(|aspect| self.font_aspect = aspect),
            Keyword::Layer => {
                stack.text().map(|name| self.layer = (!name.is_empty()).then_some(name))
            }
            _ => return None,
        })
    }

    fn line_style(&mut self, stack: &mut Stack) -> Result<()> {
        let (factor, number) = (measure(stack)?, stack.integer(-1..=5)?);
        if let Some(pattern) = Pattern::numbered(number).filter(|own| *own != Pattern::Solid) {
            (self.pen.dash, self.pen.pattern) = (positive(factor, "the factor")?, pattern);
        }
        Ok(())
    }

    /// The mark of one of the row's own figures.
    pub fn mark(&self, figure: Figure) -> Mark {
        let figure = match figure {
            Figure::Dot(centre, _) => Figure::Dot(centre, self.point_size),
            Figure::Text(text) => {
                Figure::Text(Text { height: self.font_height, aspect: self.font_aspect, ..text })
            }
            other => other,
        };
        Mark::new(figure, self.pen)
    }
}

fn color(stack: &mut Stack) -> Result<DVec3> {
    match stack.several(measure).map(DVec3::from_array)? {
        color if color == color.saturate() => Ok(color),
        _ => Err(Error::expression("the parts of a colour lie between 0 and 1")),
    }
}
