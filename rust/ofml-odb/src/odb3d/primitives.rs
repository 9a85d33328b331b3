//! The constructors of simple shapes (section 3.6).

use glam::{DVec2, DVec3};
use ofml_scene::limits::MAX_POINTS;
use ofml_scene::{Hole, ImportedBy, Net, Outline, PackageName, Shape, excerpt};

use super::arguments::{not_zero, pair, point, points, positive, sizes};
use crate::cell::measure;
use crate::rpn::{Error, Result, Stack};

pub(super) fn block(stack: &mut Stack) -> Result<Shape> {
    Ok(Shape::Block(sizes(stack, ["the width", "the height", "the depth"])?.into()))
}

pub(super) fn cylinder(stack: &mut Stack) -> Result<Shape> {
    let [length, radius] = sizes(stack, ["the length", "the radius"])?;
    Ok(Shape::Cylinder { length, radius })
}

pub(super) fn sphere(stack: &mut Stack) -> Result<Shape> {
    let [radius] = sizes(stack, ["the radius"])?;
    Ok(Shape::Ellipsoid(DVec3::splat(radius)))
}

pub(super) fn ellipsoid(stack: &mut Stack) -> Result<Shape> {
    Ok(Shape::Ellipsoid(sizes(stack, ["a radius"; 3])?.into()))
}

pub(super) fn frame(stack: &mut Stack) -> Result<Shape> {
    let names = ["the width", "the height", "the depth", "the thickness"];
    let [width, height, depth, thickness] = sizes(stack, names)?;
    if width.min(height) <= 2.0 * thickness {
        return Err(Error::geometry("width and height must be more than twice the thickness"));
    }
    Ok(Shape::Frame { size: DVec3::new(width, height, depth), thickness })
}

pub(super) fn import(stack: &mut Stack, package: &PackageName) -> Result<Shape> {
    let scale = point(stack)?;
    not_zero(scale.abs().min_element(), "a scale factor")?;
    Ok(Shape::Import { name: package.qualify(&stack.text()?), scale, by: ImportedBy::Table })
}

pub(super) fn polygon(stack: &mut Stack) -> Result<Shape> {
    let count = stack.count(3..=MAX_POINTS)?;
    let mut corners = points(stack, count, point)?;
    // ODB's polygons run clockwise.
    corners.reverse();
    Ok(Shape::Polygon(corners))
}

pub(super) fn surface(stack: &mut Stack) -> Result<Shape> {
    let closed = stack.several(Stack::truth)?;
    let [columns, rows] = stack.several(|stack| stack.count(2..=MAX_POINTS))?;
    if columns * rows > MAX_POINTS {
        return Err(Error::geometry(format!("the net has more than {MAX_POINTS} points")));
    }
    Ok(Shape::Surface(Net { points: points(stack, columns * rows, point)?, columns, closed }))
}

pub(super) fn hole(stack: &mut Stack) -> Result<Shape> {
    let offset = pair(stack)?;
    let (inner, inner_depth) = outline(stack)?;
    let back = stack.truth()?;
    let (outer, depth) = outline(stack)?;
    if !fits(inner, offset, outer) {
        return Err(Error::geometry("the hole must lie inside the outline without touching it"));
    }
    // Depths that were computed to be equal may differ by their rounding.
    if inner_depth > depth + 1e-9 {
        return Err(Error::geometry("the hole must not be deeper than the outline"));
    }
    let inner_depth = if inner_depth > depth - 1e-9 { depth } else { inner_depth };
    Ok(Shape::Hole(Hole { outer, depth, back, inner, inner_depth, offset }))
}

/// Pops a form, a width, a height and a depth.
fn outline(stack: &mut Stack) -> Result<(Outline, f64)> {
    let [width, height, depth] = stack.several(measure)?;
    let outline = match &*stack.text()? {
        "C" => Outline::Circle(positive(width, "a radius")?),
        "R" => Outline::Rectangle(DVec2::new(
            positive(width, "a width")?,
            positive(height, "a height")?,
        )),
        other => {
            let message = format!("a form is \"R\" or \"C\", not {}", excerpt(other));
            return Err(Error::geometry(message));
        }
    };
    Ok((outline, positive(depth, "a depth")?))
}

fn fits(inner: Outline, offset: DVec2, outer: Outline) -> bool {
    let (corner, radius) = match inner {
        Outline::Rectangle(size) => (offset.abs() + size / 2.0, 0.0),
        Outline::Circle(radius) => (offset.abs(), radius),
    };
    match outer {
        Outline::Rectangle(size) => (corner + radius).cmplt(size / 2.0).all(),
        Outline::Circle(outer_radius) => corner.length() + radius < outer_radius,
    }
}
