//! Defining curves: straight from point to point, or smooth through them.

use glam::DVec3;
use ofml_scene::Curve;

use crate::Resolution;

/// Points closer than this are one point.
pub(super) const COINCIDENT: f64 = 1e-9;

/// About the most points that smoothing makes of one curve.
const MOST_SAMPLES: usize = 1024;

/// A point of a curve and its direction there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub point: DVec3,
    pub tangent: DVec3,
}

/// A curve as stretches without a corner. Each starts exactly where the one before ends.
pub(super) struct Profile {
    pub runs: Vec<Vec<Sample>>,
    /// Whether the last run ends at the start of the first.
    pub closed: bool,
}

impl Profile {
    pub fn new(curve: &Curve, resolution: Resolution) -> Self {
        let mut points = curve.points.clone();
        points.dedup_by(|a, b| a.distance(*b) < COINCIDENT);
        let count = points.len();
        let returns = count > 2 && points[0].distance(points[count - 1]) < COINCIDENT;
        if returns {
            points[count - 1] = points[0];
        } else if curve.closed && count > 2 {
            points.push(points[0]);
        }
        let closed = points.len() > 2 && points.first() == points.last();
        let runs = if curve.smooth && count > 2 {
            // A curve that merely ends at its start has a corner there.
            let spline = Spline::new(points, curve.closed);
            vec![spline.sample(&spline.steps(resolution))]
        } else {
            points.windows(2).map(|ends| line(ends[0], ends[1])).collect()
        };
        Self { runs, closed }
    }

    /// Joins the ends of an open curve with a straight line.
    pub fn close(&mut self) {
        if let [first, _, .., last] = self.outline()[..]
            && !self.closed
        {
            self.runs.push(line(last, first));
            self.closed = true;
        }
    }

    /// Every point once.
    pub fn outline(&self) -> Vec<DVec3> {
        let start = self.runs.first().filter(|_| !self.closed).map(|run| &run[0]);
        let rest = self.runs.iter().flat_map(|run| &run[1..]);
        start.into_iter().chain(rest).map(|sample| sample.point).collect()
    }
}

pub(super) fn line(from: DVec3, to: DVec3) -> Vec<Sample> {
    [from, to].map(|point| Sample { point, tangent: to - from }).to_vec()
}

/// Cubic pieces through given points.
///
/// The direction at a point lies between those of its two chords, much nearer to the longer one.
/// So a long edge beside a short corner stays straight, and a regular polygon becomes a circle.
pub(super) struct Spline {
    points: Vec<DVec3>,
    directions: Vec<DVec3>,
}

impl Spline {
    /// Takes at least two points. A periodic spline's last point repeats its first.
    pub fn new(points: Vec<DVec3>, periodic: bool) -> Self {
        let last = points.len() - 1;
        let chord = |from: usize, to: usize| (points[to] - points[from]).normalize_or_zero();
        let between = |before: usize, at: usize, after: usize| {
            let weighted = |chord: DVec3| chord * chord.length_squared();
            let sum = weighted(points[at] - points[before]) + weighted(points[after] - points[at]);
            sum.normalize_or(chord(before, at))
        };
        let mut directions = vec![chord(0, 1); last + 1];
        (1..last).for_each(|at| directions[at] = between(at - 1, at, at + 1));
        if periodic && last > 1 {
            directions[0] = between(last - 1, 0, 1);
            directions[last] = directions[0];
        } else if last > 1 {
            // An end piece is an arc: it meets its chord at the same angle at both ends.
            let mirrored = |direction: DVec3, chord: DVec3| -direction.reflect(chord);
            directions[0] = mirrored(directions[1], chord(0, 1));
            directions[last] = mirrored(directions[last - 1], chord(last - 1, last));
        }
        Self { points, directions }
    }

    /// The chord of a piece, and the cosines of the angles at which the curve meets it.
    fn piece(&self, at: usize) -> (DVec3, [f64; 2]) {
        let chord = self.points[at + 1] - self.points[at];
        let along = chord.normalize_or_zero();
        (chord, [at, at + 1].map(|end| self.directions[end].dot(along).clamp(0.0, 1.0)))
    }

    /// Into how many segments each piece must be divided.
    pub fn steps(&self, resolution: Resolution) -> Vec<usize> {
        let pieces = self.points.len() - 1;
        let steps = |at: usize| {
            let (chord, cosines) = self.piece(at);
            let turn = cosines[0].acos() + cosines[1].acos();
            let steps = resolution.arc_segments(chord.length() / turn.max(1e-9), turn);
            if chord == DVec3::ZERO { 1 } else { steps.min(MOST_SAMPLES.div_ceil(pieces)) }
        };
        (0..pieces).map(steps).collect()
    }

    pub fn sample(&self, steps: &[usize]) -> Vec<Sample> {
        let knot = |at: usize| Sample { point: self.points[at], tangent: self.directions[at] };
        let mut samples = vec![knot(0)];
        for (at, steps) in steps.iter().enumerate() {
            // These speeds make a piece with equal angles the closest cubic to a circular arc.
            let (chord, cosines) = self.piece(at);
            let speed = |end: usize| 2.0 * chord.length() / (1.0 + cosines[end]);
            let [start, end] = [0, 1].map(|end| self.directions[at + end] * speed(end));
            let (square, cube) = (3.0 * chord - 2.0 * start - end, start + end - 2.0 * chord);
            samples.extend((1..*steps).map(|step| step as f64 / *steps as f64).map(|t| Sample {
                point: self.points[at] + t * (start + t * (square + t * cube)),
                tangent: start + t * (2.0 * square + 3.0 * t * cube),
            }));
            samples.push(knot(at + 1));
        }
        samples
    }
}
