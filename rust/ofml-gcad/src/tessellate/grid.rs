//! Whole surfaces and the bodies that they enclose, as grids of triangles.

use glam::{DVec2, DVec3};

use super::{Facets, region};
use crate::fault::Result;
use crate::geometry::{Surface, TINY, Tolerance, area_vector};
use crate::limits::{MAX_VERTICES, at_most};

/// The points of a surface, row after row. Those that ought to coincide do so exactly.
struct Grid<'a> {
    surface: &'a Surface,
    lines: [Vec<f64>; 2],
    rows: Vec<Vec<DVec3>>,
}

impl<'a> Grid<'a> {
    fn new(surface: &'a Surface, tolerance: Tolerance) -> Result<Self> {
        let lines = surface.divide(tolerance);
        let [us, vs] = &lines;
        let cost = (surface.weight() / 1024).max(1);
        at_most(us.len() * vs.len() * cost, MAX_VERTICES, "vertices in a face")?;
        let row = |v: &f64| us.iter().map(|u| surface.at(DVec2::new(*u, *v))).collect();
        let mut rows: Vec<Vec<DVec3>> = vs.iter().map(row).collect();
        let is_closed = surface.is_closed(0);
        for row in &mut rows {
            let first = row[0];
            if row.iter().all(|point| point.distance(first) < 10.0 * TINY) {
                row.fill(first);
            } else if is_closed {
                row[us.len() - 1] = first;
            }
        }
        if surface.is_closed(1) {
            rows[vs.len() - 1] = rows[0].clone();
        }
        Ok(Self { surface, lines, rows })
    }

    /// The indices of the lines in one direction, each with the parameter for its normals. A
    /// crease comes twice, once for each side.
    fn sides(&self, direction: usize, creases: &[f64]) -> Vec<(usize, f64)> {
        let lines = &self.lines[direction];
        let mut sides = Vec::new();
        for (index, &t) in lines.iter().enumerate() {
            let next = creases.get(creases.partition_point(|crease| *crease < t - 1e-9));
            if index > 0 && index + 1 < lines.len() && next.is_some_and(|own| *own < t + 1e-9) {
                sides.extend([index - 1, index + 1].map(|to| (index, t + (lines[to] - t) * 1e-2)));
            } else {
                sides.push((index, t));
            }
        }
        sides
    }

    fn facets(&self) -> Facets {
        let creases = self.surface.creases();
        let [columns, rows] = [0, 1].map(|direction| self.sides(direction, &creases[direction]));
        let mut facets = Facets::default();
        for (row, v) in &rows {
            for (column, u) in &columns {
                facets.add_point(self.rows[*row][*column], self.surface.normal(DVec2::new(*u, *v)));
            }
        }
        let width = columns.len() as u32;
        for row in 1..rows.len() as u32 {
            for c in (1..width).map(|column| row * width + column) {
                let (a, b, d) = (c - width - 1, c - width, c - 1);
                facets.add_triangle([a, b, c]);
                facets.add_triangle([a, c, d]);
            }
        }
        facets
    }
}

pub(super) fn patch(surface: &Surface, tolerance: Tolerance) -> Result<Facets> {
    Ok(Grid::new(surface, tolerance)?.facets())
}

pub(super) fn solid(surface: &Surface, tolerance: Tolerance) -> Result<Facets> {
    let grid = Grid::new(surface, tolerance)?;
    let mut facets = grid.facets();
    if surface.is_closed(1) {
        return Ok(facets);
    }
    // A cap's rim runs against that of the wall.
    let (mut bottom, top) = (grid.rows[0].clone(), grid.rows[grid.rows.len() - 1].clone());
    bottom.reverse();
    for mut rim in [bottom, top] {
        rim.pop();
        if area_vector(&rim) != DVec3::ZERO {
            facets.append(&region::flat(&[rim])?);
        }
    }
    Ok(facets)
}
