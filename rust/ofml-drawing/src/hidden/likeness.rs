//! One group of bodies in one view, as if it stood alone. Copies that are not turned against each
//! other share it.

use std::ops::ControlFlow;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::index::{Entry, Index};
use super::intervals::Intervals;
use super::occluder::{self, Occluders};
use super::{BATCH, Body, Candidate, Kind, Stroke, merge};
use crate::view::Camera;

/// What a drawing wants of each group.
#[derive(Clone, Copy)]
pub(super) struct Wishes {
    pub tolerance: f64,
    pub with_hidden: bool,
    /// Whether there are other groups, which may hide more of it.
    pub has_company: bool,
}

pub(super) struct Likeness {
    /// Its visible and hidden lines, of which none coincide.
    pub strokes: Vec<Stroke>,
    /// The visible ones with their depth, also those that coincide. Only in company.
    pub exposed: Vec<[DVec3; 2]>,
    screen: Screen,
    /// The rectangles around each body's lines.
    reach: Index,
    tolerance: f64,
}

/// All that can hide a line: an index of bodies, each with an index of its triangles.
struct Screen {
    bodies: Vec<Occluders>,
    index: Index,
    tolerance: f64,
}

impl Screen {
    fn new(mut bodies: Vec<Occluders>, tolerance: f64) -> Self {
        bodies.retain(|body| body.extent().is_some());
        let index = Index::new(&bodies.iter().filter_map(Occluders::extent).collect::<Vec<_>>());
        Self { bodies, index, tolerance }
    }

    fn hide(&self, ends: [DVec3; 2], visible: &mut Intervals) -> ControlFlow<()> {
        let furthest = ends[0].z.min(ends[1].z) + self.tolerance;
        self.index.along(ends.map(DVec3::truncate), (self.tolerance, furthest), |body| {
            self.bodies[body].hide(ends, self.tolerance, visible)
        })
    }

    fn split(&self, candidates: &[Candidate], wishes: Wishes) -> (Vec<Stroke>, Vec<[DVec3; 2]>) {
        let mut strokes = Vec::with_capacity(candidates.len());
        let mut exposed = Vec::new();
        for &Candidate { ends, is_behind } in candidates {
            let mut visible = Intervals::whole(ends.map(DVec3::truncate), self.tolerance);
            if is_behind {
                _ = visible.remove([0.0, 1.0]);
            } else if !visible.is_empty() {
                _ = self.hide(ends, &mut visible);
            }
            strokes.extend(visible.strokes(Kind::Visible, wishes.with_hidden));
            if wishes.has_company {
                exposed.extend(visible.pieces_of(ends));
            }
        }
        (strokes, exposed)
    }
}

impl Likeness {
    /// `meetings` are the curves in which these bodies pass through each other.
    pub fn new(
        bodies: &[Body],
        meetings: impl Iterator<Item = [DVec3; 2]>,
        camera: &Camera,
        wishes: Wishes,
    ) -> Self {
        let tolerance = wishes.tolerance;
        let (occluders, edges): (Vec<_>, Vec<_>) =
            bodies.par_iter().map(|body| occluder::project(body, camera, tolerance)).unzip();
        let screen = Screen::new(occluders, tolerance);
        let around = |edges: &Vec<Candidate>| {
            let ends = edges.iter().flat_map(|edge| edge.ends);
            let corners = ends.map(|end| [end; 2]).reduce(|[a, b], [c, d]| [a.min(c), b.max(d)]);
            corners.map(|corners| Entry::new(corners.map(DVec3::truncate), corners[1].z))
        };
        let reach = Index::new(&edges.iter().filter_map(around).collect::<Vec<_>>());

        let mut edges: Vec<Candidate> = edges.into_iter().flatten().collect();
        edges.extend(
            meetings.map(|ends| Candidate {
                ends: ends.map(|end| camera.project(end)),
                is_behind: false,
            }),
        );
        let (strokes, exposed): (Vec<_>, Vec<_>) =
            edges.par_chunks(BATCH).map(|batch| screen.split(batch, wishes)).unzip();
        let strokes = merge::distinct(&strokes.concat(), tolerance);
        Self { strokes, exposed: exposed.concat(), screen, reach, tolerance }
    }

    /// Around its lines and its triangles.
    pub fn extent(&self) -> Option<Entry> {
        self.reach.extent().into_iter().chain(self.screen.index.extent()).reduce(Entry::union)
    }

    /// Takes what it hides of a line away from `visible`, and breaks once that is all.
    pub fn hide(&self, ends: [DVec3; 2], visible: &mut Intervals) -> ControlFlow<()> {
        self.screen.hide(ends, visible)
    }

    /// Breaks if one of its lines could coincide with this one.
    pub fn meet(&self, ends: [DVec2; 2]) -> ControlFlow<()> {
        self.reach.along(ends, (self.tolerance, f64::NEG_INFINITY), |_| ControlFlow::Break(()))
    }
}
