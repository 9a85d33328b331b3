//! From exact forms to triangles and straight lines.

mod chart;
mod facets;
mod grid;
mod hatch;
mod region;
mod section;
mod shell;
mod trimmed;

use std::panic::catch_unwind;

use glam::DVec3;
use ofml_scene::Code;

pub(crate) use facets::Facets;
pub(crate) use section::{Cutter, sections};

use crate::fault::{Fault, Result, ensure};
use crate::geometry::{Curve, Figure, Form, Tolerance};
use crate::limits::{MAX_VERTICES, at_most};

/// What a form is drawn with.
#[derive(Default)]
pub(crate) struct Drawn {
    pub facets: Facets,
    pub lines: Vec<Vec<DVec3>>,
}

pub(crate) fn draw(form: &Form, tolerance: Tolerance) -> Result<Drawn> {
    let lines = match form {
        Form::Wire(curve) => vec![curve.points(tolerance)],
        Form::Points(points, size) => {
            let cross =
                |point| DVec3::AXES.map(|axis| vec![point - axis * size, point + axis * size]);
            points.iter().flat_map(cross).collect()
        }
        Form::Hatch { boundaries, spacing, direction } => {
            hatch::lines(&rings(boundaries, tolerance)?, *spacing, *direction)?
        }
        Form::Note(lines, _) => lines.clone(),
        Form::Picture(corners, leader) => {
            let facets = Facets::flat(corners, &[[0, 1, 2], [0, 2, 3]]);
            return Ok(Drawn { facets, lines: vec![leader.clone()] });
        }
        _ => return Ok(Drawn { facets: faces(form, tolerance)?, lines: Vec::new() }),
    };
    Ok(Drawn { lines, ..Drawn::default() })
}

/// The triangles of a surface or a body, in the model's space.
pub(crate) fn placed(figure: &Figure, tolerance: Tolerance) -> Result<Facets> {
    let mut facets = faces(&figure.form, tolerance)?;
    facets.transform(figure.place);
    Ok(facets)
}

/// A library's failure on odd geometry must cost one object and not the host.
fn faces(form: &Form, tolerance: Tolerance) -> Result<Facets> {
    let made = catch_unwind(|| triangulate(form, tolerance));
    made.unwrap_or_else(|_| Err(Fault::error(Code::Internal, "tessellating it failed")))
}

fn triangulate(form: &Form, tolerance: Tolerance) -> Result<Facets> {
    let mut facets = Facets::default();
    match form {
        Form::Planar(boundaries) => facets = region::flat(&rings(boundaries, tolerance)?)?,
        Form::Patches(surfaces) => {
            for surface in surfaces {
                facets.append(&grid::patch(surface, tolerance)?);
                at_most(facets.points.len(), MAX_VERTICES, "vertices in a face")?;
            }
        }
        Form::Solid(surface) => facets = grid::solid(surface, tolerance)?,
        Form::Trimmed { support, outer, holes } => {
            let outer = rings(outer.as_slice(), tolerance)?.pop();
            facets = trimmed::face(support, outer, &rings(holes, tolerance)?, tolerance)?;
        }
        Form::Facets(points, triangles) => facets = Facets::flat(points, triangles),
        Form::Shell(figures) => facets = shell::sew(figures, tolerance)?,
        _ => return Err("a surface or a body is needed".into()),
    }
    ensure(!facets.triangles.is_empty(), "the surface has no area")?;
    Ok(facets)
}

/// The corners of boundaries, without the first one again at the end.
fn rings(boundaries: &[Curve], tolerance: Tolerance) -> Result<Vec<Vec<DVec3>>> {
    let mut total = 0;
    let ring = |boundary: &Curve| {
        let mut points = boundary.points(tolerance);
        points.dedup_by(|a, b| a.distance(*b) < 1e-5);
        if points[0].distance(points[points.len() - 1]) < 1e-5 {
            points.pop();
        }
        total += points.len();
        at_most(total, MAX_VERTICES, "vertices in a face")?;
        ensure(points.len() > 2, "a boundary encloses nothing")?;
        Ok(points)
    };
    boundaries.iter().map(ring).collect()
}
