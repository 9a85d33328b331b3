//! The ctor column (section 2.7).

use std::sync::Arc;

use glam::DVec2;
use ofml_scene::{Ellipse, Figure, Text};

use super::stretch::Stretch;
use crate::cell::measure;
use crate::odb3d::{not_zero, pair, sizes};
use crate::rpn::{Keyword, Result, Stack};

/// One thing that a row makes. A function can make several.
pub(super) enum Constructor {
    Figure(Figure),
    Stretch(Stretch),
    File(Arc<str>),
}

impl Constructor {
    pub fn call(keyword: Keyword, stack: &mut Stack) -> Option<Result<Self>> {
        let line = |end| Ok(Figure::Line(vec![DVec2::ZERO, end]));
        let ellipse = |radii| Ellipse::new(DVec2::ZERO, radii, 0.0);
        let figure = match keyword {
            Keyword::Hline => line(DVec2::X),
            Keyword::Vline => line(DVec2::Y),
            Keyword::Dline => line(DVec2::ONE),
            Keyword::Quadrat => Ok(Figure::closed(Figure::corners(DVec2::ZERO, DVec2::ONE))),
            Keyword::Circle => Ok(Figure::Arc(ellipse(DVec2::ONE))),
            Keyword::Arc => stack.several(measure).map(|[start, end]| {
                Figure::Arc(ellipse(DVec2::ONE).between(start.to_radians(), end.to_radians()))
            }),
            Keyword::Ellipse => sizes(stack, ["the x radius", "the y radius"])
                .map(|radii| Figure::Arc(ellipse(radii.into()))),
            Keyword::Point => Ok(Figure::Dot(DVec2::ZERO, 1.0)),
            Keyword::Text => text(stack),
            Keyword::Stretch => return Some(stretch(stack).map(Self::Stretch)),
            Keyword::Egms => return Some(stack.text().map(Self::File)),
            _ => return None,
        };
        Some(figure.map(Self::Figure))
    }
}

fn text(stack: &mut Stack) -> Result<Figure> {
    let (text, alignment) = (stack.text()?, measure(stack)?);
    Ok(Figure::Text(Text::new(&text, DVec2::ZERO, 0.1, alignment)))
}

fn stretch(stack: &mut Stack) -> Result<Stretch> {
    let (distance, normal, length) = (measure(stack)?, pair(stack)?, measure(stack)?);
    let scale = not_zero(normal.length(), "the line's normal")?;
    Ok(Stretch { length, normal: normal / scale, distance: distance / scale })
}
