//! Curves laid end to end: polygons and contours.

use glam::DVec3;

use super::{Curve, merged};

/// Pieces that share the range from 0 to 1 by their lengths. No piece is a path itself.
#[derive(Debug)]
pub(crate) struct Path {
    pub pieces: Vec<Curve>,
    /// Where each piece starts, and the last one ends.
    stations: Vec<f64>,
    /// The first piece of each element. An element of a contour can be a polygon.
    elements: Vec<usize>,
    pub length: f64,
    pub weight: usize,
}

impl Path {
    /// There must be at least one element.
    pub fn new(parts: impl IntoIterator<Item = Curve>) -> Self {
        let (mut pieces, mut elements) = (Vec::new(), Vec::new());
        for part in parts {
            elements.push(pieces.len());
            pieces.extend_from_slice(part.pieces());
        }
        let mut stations = vec![0.0];
        for piece in &pieces {
            stations.push(stations[stations.len() - 1] + piece.length());
        }
        let length = stations[pieces.len()];
        stations.iter_mut().for_each(|station| *station /= length.max(f64::MIN_POSITIVE));
        let weight = pieces.iter().map(Curve::weight).sum();
        Self { pieces, stations, elements, length, weight }
    }

    /// The pieces of each element.
    pub fn elements(&self) -> impl Iterator<Item = &[Curve]> {
        let ends = self.elements.iter().skip(1).copied().chain([self.pieces.len()]);
        self.elements.iter().zip(ends).map(|(start, end)| &self.pieces[*start..end])
    }

    /// The index of the piece that has a parameter, and the parameter on it.
    pub fn locate(&self, t: f64) -> (usize, f64) {
        let after = self.stations.partition_point(|station| *station <= t);
        let index = after.clamp(1, self.pieces.len()) - 1;
        let span = self.stations[index + 1] - self.stations[index];
        (index, if span > 0.0 { ((t - self.stations[index]) / span).clamp(0.0, 1.0) } else { 1.0 })
    }

    fn parameter(&self, index: usize, own: f64) -> f64 {
        self.stations[index] + (self.stations[index + 1] - self.stations[index]) * own
    }

    /// Gathers parameters of the pieces.
    pub fn gather(&self, of: impl Fn(&Curve) -> Vec<f64>) -> Vec<f64> {
        let own = self.pieces.iter().map(of).enumerate();
        merged(own.flat_map(|(index, own)| own.into_iter().map(move |t| self.parameter(index, t))))
    }

    /// Where one piece leaves another at an angle.
    pub fn corners(&self) -> Vec<f64> {
        let is_sharp = |at: &usize| {
            self.pieces[at - 1].tangent(1.0).distance(self.pieces[*at].tangent(0.0)) > 0.05
        };
        merged((1..self.pieces.len()).filter(is_sharp).map(|at| self.stations[at]))
    }

    pub fn nearest(&self, point: DVec3) -> f64 {
        let candidates = self.pieces.iter().enumerate().map(|(index, piece)| {
            let own = piece.nearest(point);
            (piece.at(own).distance(point), self.parameter(index, own))
        });
        candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, t)| t)
    }

    /// The pieces between two parameters, backwards if the first is the greater.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let ((first, start), (last, end)) = (self.locate(from.min(to)), self.locate(from.max(to)));
        let range =
            |at| (at, if at == first { start } else { 0.0 }, if at == last { end } else { 1.0 });
        let mut ranges: Vec<_> = (first..=last).map(range).filter(|r| r.2 - r.1 > 1e-9).collect();
        if ranges.is_empty() {
            ranges.push(range(first));
        }
        if from > to {
            ranges = ranges.into_iter().rev().map(|(at, start, end)| (at, end, start)).collect();
        }
        Self::new(ranges.into_iter().map(|(at, start, end)| self.pieces[at].part(start, end)))
    }

    /// The same elements, with each piece changed.
    pub fn map(&self, change: impl Fn(&Curve) -> Curve) -> Self {
        Self { elements: self.elements.clone(), ..Self::new(self.pieces.iter().map(change)) }
    }
}
