//! Exact hidden-line removal.
//!
//! Each line that could be drawn is clipped against the triangles in front of it, which gives the
//! intervals in which it is hidden. Lines that coincide in the picture are then kept once.

mod budget;
mod chain;
mod index;
mod intervals;
mod meeting;
mod merge;
mod occluder;
mod topology;

use std::ops::ControlFlow;
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};
use indexmap::IndexMap;
use ofml_scene::{Bounds, Diagnostic};
use rayon::prelude::*;

use self::index::Index;
use self::intervals::Intervals;
use self::occluder::Occluders;
use self::topology::Topology;
use crate::view::Camera;
use crate::{Placed, body};

/// What is nearer than this share of the model's size is in the same place. It covers the rounding
/// of transforms that an engine keeps in 32 bits.
const TOLERANCE: f64 = 2e-7;

/// The lines of one view, each from point to point. A closed one repeats its first point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lines {
    /// Sharp edges, silhouettes and the curves where bodies meet.
    pub visible: Vec<Vec<DVec2>>,
    /// The same behind a face, except where a visible line covers them.
    pub hidden: Vec<Vec<DVec2>>,
    /// The visible hatching of cut faces.
    pub hatching: Vec<Vec<DVec2>>,
    /// The visible contour lines.
    pub contours: Vec<Vec<DVec2>>,
}

impl Lines {
    /// The length of the visible lines.
    pub fn visible_length(&self) -> f64 {
        length(&self.visible)
    }

    /// The length of the hidden lines.
    pub fn hidden_length(&self) -> f64 {
        length(&self.hidden)
    }
}

fn length(lines: &[Vec<DVec2>]) -> f64 {
    let pieces = lines.iter().flat_map(|line| line.windows(2));
    pieces.fold(0.0, |sum, ends| sum + ends[0].distance(ends[1]))
}

/// Lines on the bodies that are drawn only where they are visible.
#[derive(Default)]
pub(crate) struct Extras {
    pub hatching: Vec<[DVec3; 2]>,
    pub contours: Vec<[DVec3; 2]>,
}

/// A body that is not empty.
struct Body {
    topology: Arc<Topology>,
    transform: DAffine3,
    bounds: Bounds,
}

/// All that the views of one model share.
pub(crate) struct Stage {
    bodies: Vec<Body>,
    meetings: Vec<[DVec3; 2]>,
    extras: Extras,
    tolerance: f64,
}

/// A projected line, before its visibility is known.
struct Candidate {
    ends: [DVec3; 2],
    /// Whether it lies on the far side of its own solid, and so needs no test.
    is_behind: bool,
}

/// A straight piece of the picture.
#[derive(Clone, Copy)]
struct Stroke {
    ends: [DVec2; 2],
    kind: Kind,
}

/// Where strokes coincide, the earliest kind is drawn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Visible,
    Contour,
    Hidden,
    Hatching,
}

impl Stage {
    /// `boxes` has the bounds of each body.
    pub fn new(
        bodies: &[Placed],
        boxes: &[Option<Bounds>],
        extras: Extras,
    ) -> Result<Self, Diagnostic> {
        let key = |own: &Placed| Arc::as_ptr(&own.geometry).addr();
        let distinct: IndexMap<_, _> = bodies.iter().map(|own| (key(own), &own.geometry)).collect();
        let prepare = |index: usize| Arc::new(Topology::new(distinct[index]));
        let topologies: Vec<_> = (0..distinct.len()).into_par_iter().map(prepare).collect();
        let bodies = bodies.iter().zip(boxes).filter_map(|(own, bounds)| {
            let topology = topologies[distinct.get_index_of(&key(own))?].clone();
            Some(Body { topology, transform: own.transform, bounds: (*bounds)? })
        });
        let bodies: Vec<_> = bodies.collect();
        let reach = |all: Bounds| all.min.abs().max(all.max.abs()).max(all.size()).max_element();
        let tolerance = TOLERANCE * body::around(boxes).map_or(0.0, reach).max(1e-6);
        Ok(Self { meetings: meeting::curves(&bodies, tolerance)?, bodies, extras, tolerance })
    }

    pub fn lines(&self, camera: &Camera, with_hidden: bool) -> Lines {
        let tolerance = self.tolerance;
        let (occluders, edges): (Vec<_>, Vec<_>) =
            self.bodies.par_iter().map(|body| occluder::project(body, camera, tolerance)).unzip();
        let screen = Screen::new(occluders, tolerance);
        let project = |ends: &[DVec3; 2]| Candidate {
            ends: ends.map(|end| camera.project(end)),
            is_behind: false,
        };
        let mut edges: Vec<Candidate> = edges.into_iter().flatten().collect();
        edges.extend(self.meetings.iter().map(project));
        let [contours, hatching] = [&self.extras.contours, &self.extras.hatching]
            .map(|lines| lines.iter().map(project).collect::<Vec<_>>());

        let mut strokes = screen.strokes(&edges, Kind::Visible, with_hidden);
        strokes.extend(screen.strokes(&contours, Kind::Contour, false));
        strokes.extend(screen.strokes(&hatching, Kind::Hatching, false));
        let strokes = merge::distinct(&strokes, tolerance);
        let of = |kind: Kind| {
            let own = strokes.iter().filter(|stroke| stroke.kind == kind);
            chain::lines(&own.map(|stroke| stroke.ends).collect::<Vec<_>>(), tolerance)
        };
        let (visible, hidden) = rayon::join(|| of(Kind::Visible), || of(Kind::Hidden));
        Lines { visible, hidden, hatching: of(Kind::Hatching), contours: of(Kind::Contour) }
    }
}

/// All that can hide a line in one view: an index of bodies, each with an index of its triangles.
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

    /// The visible parts of the candidates as strokes of `kind`, and the hidden ones if asked.
    fn strokes(&self, candidates: &[Candidate], kind: Kind, with_hidden: bool) -> Vec<Stroke> {
        let split = |candidate: &Candidate, strokes: &mut Vec<Stroke>| {
            let ends = candidate.ends.map(DVec3::truncate);
            let mut visible = Intervals::whole(ends, self.tolerance);
            if candidate.is_behind {
                _ = visible.remove([0.0, 1.0]);
            } else if !visible.is_empty() {
                _ = self.hide(candidate.ends, &mut visible);
            }
            strokes.extend(visible.pieces().map(|ends| Stroke { ends, kind }));
            if with_hidden {
                strokes.extend(visible.gaps().map(|ends| Stroke { ends, kind: Kind::Hidden }));
            }
        };
        gather(candidates.len(), |index, strokes| split(&candidates[index], strokes))
    }

    fn hide(&self, ends: [DVec3; 2], visible: &mut Intervals) -> ControlFlow<()> {
        let furthest = ends[0].z.min(ends[1].z) + self.tolerance;
        self.index.along(ends.map(DVec3::truncate), (self.tolerance, furthest), |body| {
            self.bodies[body].hide(ends, self.tolerance, visible)
        })
    }
}

/// The strokes that `add` makes for each number below `count`, in that order.
fn gather(count: usize, add: impl Fn(usize, &mut Vec<Stroke>) + Sync) -> Vec<Stroke> {
    const BATCH: usize = 256;
    let batch = |number: usize| {
        let mut strokes = Vec::with_capacity(BATCH);
        (number * BATCH..count).take(BATCH).for_each(|index| add(index, &mut strokes));
        strokes
    };
    (0..count.div_ceil(BATCH)).into_par_iter().map(batch).collect::<Vec<_>>().concat()
}
