//! The operands of `csg` and `stretch` (section 3.8).

use ofml_scene::{Boolean, Code, Diagnostic, Operand, PackageName, Shape};

use super::constructor::Constructor;
use super::object::{Object, Objects};
use crate::cell::Evaluator;

/// Collects the rows below an operation into one shape.
pub(super) struct Operands<'a, 'b> {
    pub objects: &'a Objects,
    pub evaluator: &'a mut Evaluator<'b>,
    pub package: &'a PackageName,
    /// Counts the rows that were looked at.
    pub rows: &'a mut usize,
}

impl Operands<'_, '_> {
    /// The shape of a row and all below it. One faulty operand fails the whole
    /// operation, because the others alone would give a wrong solid.
    pub fn shape(
        &mut self,
        object: &Object,
        constructor: Constructor,
    ) -> Result<Shape, Diagnostic> {
        let mut operands = Vec::new();
        for child in object.children.iter().map(|index| &self.objects.list[*index]) {
            *self.rows += 1;
            let Some(transform) = child.place(self.evaluator)? else { continue };
            let (_, made) =
                Constructor::evaluate(&child.constructor, self.evaluator, self.package)?;
            operands.push(Operand { transform, shape: self.shape(child, made)? });
        }
        Ok(match constructor {
            Constructor::Block(..) | Constructor::Class(..) => {
                let message = "a reference cannot be an operand of `csg` or `stretch`";
                return Err(object.constructor.location.error(Code::BadGeometry, message));
            }
            Constructor::Shape(shape) if operands.is_empty() => shape,
            Constructor::Shape(shape) => {
                operands.insert(0, Operand { transform: glam::DAffine3::IDENTITY, shape });
                Shape::Boolean(Boolean::Union, operands)
            }
            Constructor::Top => Shape::Boolean(Boolean::Union, operands),
            Constructor::Boolean(operator) => Shape::Boolean(operator, operands),
            Constructor::Stretch(stretch) => Shape::Stretch(stretch, operands),
        })
    }
}
