//! A part's transform is rigid, so whatever stretches a part goes into its shape.

use std::sync::Arc;

use glam::{DAffine3, DMat3};
use ofml_scene::limits::MAX_REACH;
use ofml_scene::{Boolean, Code, Content, Operand, Scene, Shape};

/// The rigid frame with the origin, the x axis and the xy plane of a transform. `None` if it is
/// that already.
fn rigid(transform: DAffine3) -> Option<DAffine3> {
    let matrix = transform.matrix3;
    if (matrix.transpose() * matrix).abs_diff_eq(DMat3::IDENTITY, 1e-9) {
        return None;
    }
    let x = matrix.x_axis.normalize();
    let z = x.cross(matrix.y_axis).normalize();
    Some(DAffine3::from_cols(x, z.cross(x), z, transform.translation))
}

/// A shape in any frame as a shape in a rigid one.
pub(crate) fn rigid_shape(shape: &Arc<Shape>, transform: DAffine3) -> (Arc<Shape>, DAffine3) {
    let Some(frame) = rigid(transform) else { return (shape.clone(), transform) };
    let stretch = DAffine3::from_mat3(frame.matrix3.transpose() * transform.matrix3);
    let operand = Operand { transform: stretch, shape: Shape::clone(shape) };
    (Shape::Boolean(Boolean::Union, vec![operand]).into(), frame)
}

/// Makes the transforms of the parts from `first` on rigid.
pub(super) fn make_rigid(scene: &mut Scene, first: usize) {
    for part in &mut scene.parts[first..] {
        let is_near = part.transform.to_cols_array().iter().all(|number| number.abs() <= MAX_REACH);
        if !is_near || part.transform.matrix3.determinant() < 1e-30 {
            let message = "it is scaled or moved out of all range, and is left out";
            scene.diagnostics.push(part.location.error(Code::BadGeometry, message));
            part.transform = DAffine3::IDENTITY;
            part.content = Content::Group;
        } else if let Content::Shape(shape) = &mut part.content {
            (*shape, part.transform) = rigid_shape(shape, part.transform);
        } else if let Some(frame) = rigid(part.transform) {
            part.transform = frame;
        }
    }
}
