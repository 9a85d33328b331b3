//! A curve turned about an axis.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use ofml_scene::Rotation;

use super::curve::{COINCIDENT, Profile, Sample, line};
use super::{outward, unit_circle};
use crate::{Mesh, Resolution};

/// The angles at which the curve is set down, as cosine and sine.
struct Turns {
    axis: DVec3,
    steps: Vec<DVec2>,
}

impl Turns {
    /// The part of a vector that lies along the axis.
    fn foot(&self, vector: DVec3) -> DVec3 {
        self.axis * vector.dot(self.axis)
    }

    /// Leaves a point on the axis exactly where it is, so that a pole closes.
    fn turn(&self, vector: DVec3, step: usize) -> DVec3 {
        let (foot, DVec2 { x: cos, y: sin }) = (self.foot(vector), self.steps[step]);
        let radial = vector - foot;
        match radial.length() < COINCIDENT {
            true => vector,
            false => foot + radial * cos + self.axis.cross(radial) * sin,
        }
    }

    fn ring(&self, point: DVec3, steps: usize) -> Vec<DVec3> {
        let mut ring: Vec<_> = (0..steps).map(|step| self.turn(point, step)).collect();
        ring.dedup();
        ring
    }

    fn last(&self) -> usize {
        self.steps.len() - 1
    }

    /// Adds the sheet that a run of the curve sweeps over.
    fn add_sheet(&self, mesh: &mut Mesh, run: &[Sample]) {
        let radius = |sample: &Sample| sample.point.distance(self.foot(sample.point));
        let Some(widest) = run.iter().max_by(|a, b| radius(a).total_cmp(&radius(b))) else {
            return;
        };
        if radius(widest) < COINCIDENT {
            return;
        }
        // A point on the axis does not move, and takes its direction from the rest of the run.
        let motion =
            |s: &Sample| self.axis.cross(if radius(s) < COINCIDENT { widest } else { s }.point);
        let normals: Vec<_> =
            run.iter().map(|s| motion(s).cross(s.tangent).normalize_or_zero()).collect();
        mesh.add_grid(self.steps.len(), run.len(), |step, index| {
            (self.turn(run[index].point, step), self.turn(normals[index], step))
        });
    }

    /// Adds the flat faces that join the end of a partial turn to its start.
    fn add_chord(&self, mesh: &mut Mesh, run: &[Sample]) {
        let ends = [self.last(), 0];
        let across =
            |index: usize| self.turn(run[index].point, 0) - self.turn(run[index].point, ends[0]);
        let direction: DVec3 = (0..run.len()).map(across).sum();
        mesh.add_grid(2, run.len(), |end, index| {
            let Sample { point, tangent } = run[index];
            (self.turn(point, ends[end]), direction.cross(self.turn(tangent, ends[end])))
        });
    }
}

pub(crate) fn rotation(rotation: &Rotation, resolution: Resolution) -> Mesh {
    let profile = Profile::new(&rotation.curve, resolution);
    let mut outline = profile.outline();
    let (Some(&first), Some(&last)) = (outline.first(), outline.last()) else {
        return Mesh::default();
    };
    let radii = outline.iter().map(|point| point.cross(rotation.axis).length());
    let (radius, full) = (radii.fold(0.0, f64::max), rotation.angle > TAU - 1e-9);
    let steps = if full {
        unit_circle(resolution.segments(radius))
    } else {
        let count = resolution.arc_segments(radius, rotation.angle).max(2);
        (0..=count)
            .map(|step| DVec2::from_angle(rotation.angle * step as f64 / count as f64))
            .collect()
    };
    let turns = Turns { axis: rotation.axis, steps };

    let mut mesh = Mesh::default();
    profile.runs.iter().for_each(|run| turns.add_sheet(&mut mesh, run));
    let caps = rotation.caps && !profile.closed;
    if full || rotation.closed {
        if !full {
            profile.runs.iter().for_each(|run| turns.add_chord(&mut mesh, run));
        }
        if caps {
            let steps = turns.steps.len() - usize::from(full);
            mesh.add_back_face(&turns.ring(first, steps));
            mesh.add_face(&turns.ring(last, steps));
        }
        return outward(mesh.compacted());
    }

    if !profile.closed {
        let on_axis =
            |p: DVec3| if p.distance(turns.foot(p)) < COINCIDENT { p } else { turns.foot(p) };
        if caps {
            turns.add_sheet(&mut mesh, &line(on_axis(first), first));
            turns.add_sheet(&mut mesh, &line(last, on_axis(last)));
        }
        outline.insert(0, on_axis(first));
        outline.push(on_axis(last));
        outline.dedup();
    }
    if rotation.cut_faces {
        let at = |step| outline.iter().map(|point| turns.turn(*point, step)).collect::<Vec<_>>();
        mesh.add_face(&at(0));
        mesh.add_back_face(&at(turns.last()));
    }
    outward(mesh.compacted())
}
