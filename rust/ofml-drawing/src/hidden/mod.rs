//! Exact hidden-line removal.
//!
//! Each line that could be drawn is clipped against the triangles in front of it, which gives the
//! intervals in which it is hidden. Lines that coincide in the picture are then kept once.
//!
//! That is done for each group of bodies by itself, and once for all copies of a group. Only the lines
//! that this leaves visible are then clipped against the other groups.

mod budget;
mod chain;
mod crowd;
mod groups;
mod index;
mod intervals;
mod likeness;
mod meeting;
mod merge;
mod occluder;
mod topology;

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};
use indexmap::{IndexMap, IndexSet};
use ofml_scene::{Bounds, Diagnostic};
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use self::crowd::{Crowd, Member};
use self::groups::Group;
use self::likeness::{Likeness, Wishes};
use self::meeting::Meetings;
use self::topology::Topology;
use crate::view::Camera;
use crate::{Placed, body};

/// What is nearer than this share of the model's size is in the same place. It covers the rounding
/// of transforms that an engine keeps in 32 bits.
const TOLERANCE: f64 = 2e-7;

/// How many lines a thread takes at a time.
const BATCH: usize = 256;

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
    /// Equal for the neighbours that belong together.
    group: usize,
}

/// All that the views of one model share.
pub(crate) struct Stage {
    bodies: Vec<Body>,
    groups: Vec<Group>,
    meetings: Meetings,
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
    /// The group that it goes back to, while it competes with those of others.
    owner: u32,
}

impl Stroke {
    fn owned_by(self, owner: usize) -> Self {
        Self { owner: owner as u32, ..self }
    }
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
    /// `boxes` has the bounds of each body, and `groups` a number that the bodies of one group have
    /// in common. They follow each other.
    pub fn new(
        bodies: &[Placed],
        boxes: &[Option<Bounds>],
        groups: &[usize],
        extras: Extras,
    ) -> Result<Self, Diagnostic> {
        let described = topologies(bodies).into_iter().zip(bodies).zip(boxes.iter().zip(groups));
        let bodies = described.filter_map(|((topology, placed), (bounds, group))| {
            Some(Body { topology, transform: placed.transform, bounds: (*bounds)?, group: *group })
        });
        let bodies: Vec<_> = bodies.collect();
        let groups = groups::of(&bodies);
        let reach = |all: Bounds| all.min.abs().max(all.max.abs()).max(all.size()).max_element();
        let tolerance = TOLERANCE * body::around(boxes).map_or(0.0, reach).max(1e-6);
        let meetings = meeting::curves(&bodies, &groups, tolerance)?;
        Ok(Self { bodies, groups, meetings, extras, tolerance })
    }

    pub fn lines(&self, camera: &Camera, with_hidden: bool) -> Lines {
        let all = self.strokes(camera, with_hidden);
        let of = |kind: Kind| -> Vec<Vec<DVec2>> {
            let chain = |strokes: &Vec<Stroke>| {
                let of_kind = strokes.iter().filter(|stroke| stroke.kind == kind);
                chain::lines(&of_kind.map(|stroke| stroke.ends).collect::<Vec<_>>(), self.tolerance)
            };
            all.par_iter().flat_map_iter(chain).collect()
        };
        let (visible, hidden) = rayon::join(|| of(Kind::Visible), || of(Kind::Hidden));
        Lines { visible, hidden, hatching: of(Kind::Hatching), contours: of(Kind::Contour) }
    }

    fn strokes(&self, camera: &Camera, with_hidden: bool) -> Vec<Vec<Stroke>> {
        let has_company = self.groups.len() > 1;
        let wishes = Wishes { tolerance: self.tolerance, with_hidden, has_company };
        // From an eye, each copy looks different.
        let is_parallel = camera.is_parallel();
        let model_of =
            |number: usize| if is_parallel { self.groups[number].parallel } else { number };
        let make =
            |number| (model_of(number) == number).then(|| self.likeness(number, camera, wishes));
        let likenesses: Vec<_> = (0..self.groups.len()).into_par_iter().map(make).collect();
        let member = |number: usize| {
            let model = model_of(number);
            let [here, there] = [number, model].map(|group| self.groups[group].frame.translation);
            let shift = if model == number {
                DVec3::ZERO
            } else {
                camera.project(here) - camera.project(there)
            };
            Some(Member { likeness: likenesses[model].as_ref()?, shift })
        };
        let crowd = Crowd::new((0..self.groups.len()).filter_map(member).collect(), wishes);

        let loose = [
            (&self.meetings.between_groups, Kind::Visible),
            (&self.extras.contours, Kind::Contour),
            (&self.extras.hatching, Kind::Hatching),
        ];
        let loose = loose.map(|(lines, kind)| {
            let project = |ends: &[DVec3; 2]| ends.map(|end| camera.project(end));
            crowd.split(&lines.iter().map(project).collect::<Vec<_>>(), kind)
        });
        crowd.strokes(loose.concat())
    }

    fn likeness(&self, number: usize, camera: &Camera, wishes: Wishes) -> Likeness {
        let Group { bodies, frame, original, .. } = &self.groups[number];
        let motion = if *original == number {
            DAffine3::IDENTITY
        } else {
            *frame * self.groups[*original].frame.inverse()
        };
        let meetings = self.meetings.within_groups[*original].iter();
        let meetings = meetings.map(|ends| ends.map(|end| motion.transform_point3(end)));
        Likeness::new(&self.bodies[bodies.clone()], meetings, camera, wishes)
    }
}

/// The topology of each body. Equal ones are the same, whether or not a cache has shared their
/// geometries.
fn topologies(bodies: &[Placed]) -> Vec<Arc<Topology>> {
    let key = |body: &Placed| Arc::as_ptr(&body.geometry).addr();
    let geometries: IndexMap<_, _, FxBuildHasher> =
        bodies.iter().map(|body| (key(body), &body.geometry)).collect();
    let prepare = |index: usize| Arc::new(Topology::new(geometries[index]));
    let mut made: Vec<_> = (0..geometries.len()).into_par_iter().map(prepare).collect();
    let mut distinct = IndexSet::with_hasher(FxBuildHasher);
    for topology in &mut made {
        let (first, _) = distinct.insert_full(topology.clone());
        topology.clone_from(&distinct[first]);
    }
    let of_body = |body| Some(made[geometries.get_index_of(&key(body))?].clone());
    bodies.iter().filter_map(of_body).collect()
}

/// The strokes that `add` makes for each number below `count`, in that order.
fn gather(count: usize, add: impl Fn(usize, &mut Vec<Stroke>) + Sync) -> Vec<Stroke> {
    let batch = |number: usize| {
        let mut strokes = Vec::with_capacity(BATCH);
        (number * BATCH..count).take(BATCH).for_each(|index| add(index, &mut strokes));
        strokes
    };
    (0..count.div_ceil(BATCH)).into_par_iter().map(batch).collect::<Vec<_>>().concat()
}
