//! Sews faces into a closed body.

use rustc_hash::FxHashMap;

use super::facets::Welder;
use super::region::edges;
use super::{Facets, placed};
use crate::fault::{Result, ensure};
use crate::geometry::{Figure, Tolerance};
use crate::limits::{MAX_VERTICES, at_most};

/// Corners that are this near are one.
const GAP: f64 = 2e-3;

/// Joins the faces at their corners, and turns each the same way as its neighbours.
pub(super) fn sew(figures: &[Figure], tolerance: Tolerance) -> Result<Facets> {
    let (mut welder, mut faces) = (Welder::new(GAP), Vec::new());
    let mut users: FxHashMap<[u32; 2], Vec<(usize, bool)>> = FxHashMap::default();
    for (index, figure) in figures.iter().enumerate() {
        let mut face = placed(figure, tolerance)?;
        let numbers: Vec<u32> = face.points.iter().map(|point| welder.number(*point)).collect();
        at_most(users.len() + numbers.len(), MAX_VERTICES, "vertices in a face")?;
        face.points = numbers.iter().map(|number| welder.points[*number as usize]).collect();
        std::mem::take(&mut face.triangles).into_iter().for_each(|own| face.add_triangle(own));
        for triangle in &face.triangles {
            for (a, b) in edges(&triangle.map(|corner| numbers[corner as usize])) {
                users.entry([a.min(b), a.max(b)]).or_default().push((index, a < b));
            }
        }
        faces.push(face);
    }

    // Two faces agree if they run along their edge in opposite directions.
    let mut neighbours = vec![Vec::new(); faces.len()];
    for pair in users.values() {
        if let [(a, a_forwards), (b, b_forwards)] = pair[..] {
            neighbours[a].push((b, a_forwards == b_forwards));
            neighbours[b].push((a, a_forwards == b_forwards));
        }
    }
    let (mut shell, mut open, mut seen) =
        (Facets::default(), vec![(0, false)], vec![false; faces.len()]);
    while let Some((index, flipped)) = open.pop() {
        if !std::mem::replace(&mut seen[index], true) {
            if flipped {
                faces[index].flip();
            }
            open.extend(neighbours[index].iter().map(|(next, clash)| (*next, flipped != *clash)));
        }
    }
    faces.iter().for_each(|face| shell.append(face));
    let is_whole = !seen.contains(&false) && shell.close_up();
    ensure(is_whole, "the faces do not meet edge to edge around one body")?;
    Ok(shell)
}
