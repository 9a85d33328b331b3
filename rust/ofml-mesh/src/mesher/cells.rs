//! GIPSY's solids, as booleans of bounded shapes that stand in for the half-spaces.

use glam::{DAffine3, DVec3};
use ofml_scene::{
    Boolean, Boundary, Bounds, Code, Diagnostic, HalfSpace, Location, Operand, Shape, Solid,
};

use crate::Geometry;

/// A cell that reaches this many times as far as its defining points and radii is unbounded.
const HORIZON: f64 = 1000.0;

/// How far cells reach into each other, as a share of the body's size, where rounding could
/// otherwise leave a gap between them.
const OVERLAP: f64 = 1e-10;

/// Meshes each cell alone to find its bounds, and then all of them within those.
pub(super) fn mesh(
    solid: &Solid,
    mut mesh: impl FnMut(&Shape) -> Result<Geometry, Diagnostic>,
) -> Result<Geometry, Diagnostic> {
    let mut extents = Vec::new();
    for (number, cell) in (1..).zip(&solid.cells) {
        let fault = |problem: &str| {
            Location::default().error(Code::BadGeometry, format!("cell {number} is {problem}"))
        };
        let unbounded = || fault("unbounded: add surfaces that close it on every side");
        let (centre, reach) = horizon(cell).ok_or_else(unbounded)?;
        let found = mesh(&within(cell, centre, reach))?.bounds(DAffine3::IDENTITY);
        let found = found.ok_or_else(|| fault("empty: no point lies in all of its half-spaces"))?;
        if (found.max - centre).max(centre - found.min).max_element() > 0.99 * reach {
            return Err(unbounded());
        }
        extents.push(found);
    }
    let Some(bounds) = extents.into_iter().reduce(Bounds::union) else {
        return Err(Location::default().error(Code::BadGeometry, "the body has no cell"));
    };
    let (centre, reach) = (bounds.min.midpoint(bounds.max), 0.6 * bounds.size().max_element());
    let cell = |cell: &Vec<HalfSpace>| {
        let grown: Vec<_> = cell.iter().map(|own| overlapping(*own, solid, reach)).collect();
        unmoved(within(&grown, centre, reach))
    };
    mesh(&Shape::Boolean(Boolean::Union, solid.cells.iter().map(cell).collect()))
}

/// The centre and half the side of a cube that any bounded cell of these half-spaces lies in.
fn horizon(cell: &[HalfSpace]) -> Option<(DVec3, f64)> {
    let origins = Bounds::around(cell.iter().map(|own| own.origin))?;
    let radii = cell.iter().map(|own| match own.boundary {
        Boundary::Ball(radius) | Boundary::Cylinder(radius) => radius,
        Boundary::Plane | Boundary::Cone(_) => 0.0,
    });
    let size = radii.fold(origins.size().length(), f64::max);
    Some((origins.min.midpoint(origins.max), HORIZON * if size > 0.0 { size } else { 1.0 }))
}

/// The part of a cell in the cube that extends by `reach` from `centre`.
fn within(cell: &[HalfSpace], centre: DVec3, reach: f64) -> Shape {
    let cube = Operand {
        transform: DAffine3::from_translation(centre - reach),
        shape: Shape::Block(DVec3::splat(2.0 * reach)),
    };
    let side = |inverted| {
        let own = cell.iter().filter(move |own| own.inverted == inverted);
        own.map(|own| own.near(centre, 2.0 * reach))
    };
    let kept =
        Shape::Boolean(Boolean::Intersection, [cube].into_iter().chain(side(false)).collect());
    Shape::Boolean(Boolean::Difference, [unmoved(kept)].into_iter().chain(side(true)).collect())
}

/// Moves an inverted surface a trace outwards if another cell lies on its other side. Planes along
/// the axes need none, because booleans make them exactly flush.
fn overlapping(own: HalfSpace, solid: &Solid, size: f64) -> HalfSpace {
    if !own.inverted || !solid.cells.iter().flatten().any(|other| *other == -own) {
        return own;
    }
    let (trace, axis) = (OVERLAP * size, own.direction.normalize_or_zero());
    match own.boundary {
        Boundary::Plane if axis.abs().max_element() == 1.0 => own,
        Boundary::Plane | Boundary::Cone(_) => {
            HalfSpace { origin: own.origin + axis * trace, ..own }
        }
        Boundary::Ball(radius) => HalfSpace { boundary: Boundary::Ball(radius - trace), ..own },
        Boundary::Cylinder(radius) => {
            HalfSpace { boundary: Boundary::Cylinder(radius - trace), ..own }
        }
    }
}

fn unmoved(shape: Shape) -> Operand {
    Operand { transform: DAffine3::IDENTITY, shape }
}
