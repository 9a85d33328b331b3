//! The ctor column (sections 3.6 and 3.8).

use ofml_scene::{Boolean, Diagnostic, PackageName, QualifiedName, Shape, Stretch, Value, excerpt};

use super::arguments::{not_zero, point};
use super::curves::{self, Form};
use super::primitives;
use crate::cell::{Cell, Evaluator, measure};
use crate::rpn::{Error, Keyword, Result, Stack};

/// What a row makes.
pub(super) enum Constructor {
    Top,
    Shape(Shape),
    Boolean(Boolean),
    Stretch(Stretch),
    Block(QualifiedName, Vec<Value>),
    Class(QualifiedName, Vec<Value>),
}

impl Constructor {
    /// Gives the constructor with its name. An empty cell makes a `top`.
    pub fn evaluate(
        cell: &Cell,
        evaluator: &mut Evaluator<'_>,
        package: &PackageName,
    ) -> std::result::Result<(&'static str, Self), Diagnostic> {
        let mut made = None;
        evaluator.effects(cell, &mut |keyword, stack| {
            let constructor = Self::call(keyword, stack, package)?;
            Some(constructor.and_then(|new| match made.replace((keyword.name(), new)) {
                None => Ok(()),
                Some((first, _)) => {
                    Err(Error::expression(format!("the row already makes a `{first}`")))
                }
            }))
        })?;
        Ok(made.unwrap_or((Keyword::Top.name(), Self::Top)))
    }

    fn call(keyword: Keyword, stack: &mut Stack, package: &PackageName) -> Option<Result<Self>> {
        let shape = match keyword {
            Keyword::Block => primitives::block(stack),
            Keyword::Cyl => primitives::cylinder(stack),
            Keyword::Ellipsoid => primitives::ellipsoid(stack),
            Keyword::Frame => primitives::frame(stack),
            Keyword::Hole => primitives::hole(stack),
            Keyword::Imp => primitives::import(stack, package),
            Keyword::Polyg => primitives::polygon(stack),
            Keyword::Sphere => primitives::sphere(stack),
            Keyword::Surf => primitives::surface(stack),
            Keyword::Rot => curves::rotation(stack, Form::General),
            Keyword::Rotx => curves::rotation(stack, curves::ROTX),
            Keyword::Roty => curves::rotation(stack, curves::ROTY),
            Keyword::Rotz => curves::rotation(stack, curves::ROTZ),
            Keyword::Sweep => curves::sweep(stack, Form::General),
            Keyword::Sweepx => curves::sweep(stack, curves::SWEEPX),
            Keyword::Sweepy => curves::sweep(stack, curves::SWEEPY),
            Keyword::Sweepz => curves::sweep(stack, curves::SWEEPZ),
            Keyword::Top => return Some(Ok(Self::Top)),
            Keyword::Csg => return Some(boolean(stack).map(Self::Boolean)),
            Keyword::Stretch => return Some(stretch(stack).map(Self::Stretch)),
            Keyword::Odbref => {
                return Some(reference(stack, package).map(|(name, list)| Self::Block(name, list)));
            }
            Keyword::Clsref => {
                return Some(reference(stack, package).map(|(name, list)| Self::Class(name, list)));
            }
            _ => return None,
        };
        Some(shape.map(Self::Shape))
    }
}

fn boolean(stack: &mut Stack) -> Result<Boolean> {
    match &*stack.text()? {
        "union" => Ok(Boolean::Union),
        "diff" => Ok(Boolean::Difference),
        "inter" => Ok(Boolean::Intersection),
        other => Err(Error::geometry(format!("{} is not union, diff or inter", excerpt(other)))),
    }
}

fn stretch(stack: &mut Stack) -> Result<Stretch> {
    let (distance, normal, length) = (measure(stack)?, point(stack)?, measure(stack)?);
    let scale = not_zero(normal.length(), "the plane's normal")?;
    Ok(Stretch { length, normal: normal / scale, distance: distance / scale })
}

fn reference(stack: &mut Stack, package: &PackageName) -> Result<(QualifiedName, Vec<Value>)> {
    Ok((package.qualify(&stack.text()?), stack.counted()?))
}
