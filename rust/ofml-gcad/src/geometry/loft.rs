//! Surfaces through curves: ruled, lofted, or through a net of curves (Gordon's surface).

use glam::DVec3;

use super::{Curve, Spline, TINY, evenly};
use crate::fault::{Result, ensure};
use crate::limits::{MAX_SECTIONS, at_most};

/// Weights that pass smoothly through any values given at some parameters.
#[derive(Clone, Debug)]
struct Blend {
    nodes: Vec<f64>,
    /// Each holds three of the functions that are 1 at one node and 0 at the others.
    cardinals: Vec<Spline>,
}

impl Blend {
    fn new(nodes: Vec<f64>) -> Result<Self> {
        let cardinal = |first: usize| {
            let unit = |at: usize| DVec3::AXES.get(at.wrapping_sub(first)).copied();
            let values = (0..nodes.len()).map(|at| unit(at).unwrap_or_default());
            Spline::interpolate(&nodes, values.collect(), 3)
        };
        let cardinals = (0..nodes.len()).step_by(3).map(cardinal).collect::<Result<_>>()?;
        Ok(Self { nodes, cardinals })
    }

    fn weights(&self, t: f64) -> Vec<f64> {
        self.cardinals.iter().flat_map(|three| three.at(t).to_array()).collect()
    }
}

/// The curves that cross a loft's sections.
#[derive(Clone, Debug)]
struct Guides {
    curves: Vec<Curve>,
    blend: Blend,
    /// By section and then guide: the parameter on each where they meet, and the point.
    joints: Vec<Vec<(f64, f64, DVec3)>>,
}

/// u runs along the sections, and v from one to the next.
#[derive(Clone, Debug)]
pub(crate) struct Loft {
    pub sections: Vec<Curve>,
    blend: Blend,
    guides: Option<Guides>,
}

impl Loft {
    pub fn ruled(first: Curve, second: Curve) -> Result<Self> {
        Ok(Self { sections: vec![first, second], blend: Blend::new(evenly(1))?, guides: None })
    }

    /// Sections that run against the one before are turned round.
    pub fn new(mut sections: Vec<Curve>) -> Result<Self> {
        check_count(&sections)?;
        let mut steps = Vec::new();
        for index in 1..sections.len() {
            let (before, own) = (&sections[index - 1], &sections[index]);
            let apart = |to: fn(f64) -> f64| -> f64 {
                evenly(8).into_iter().map(|t| before.at(t).distance(own.at(to(t)))).sum()
            };
            let (forwards, backwards) = (apart(|t| t), apart(|t| 1.0 - t));
            ensure(forwards.min(backwards) > TINY, "two curves of the loft coincide")?;
            steps.push(forwards.min(backwards));
            if backwards < forwards - TINY {
                sections[index] = own.reversed();
            }
        }
        Ok(Self { sections, blend: Blend::new(stations(&steps))?, guides: None })
    }

    /// Every section must meet every guide.
    pub fn net(sections: Vec<Curve>, guides: Vec<Curve>) -> Result<Self> {
        check_count(&sections)?;
        check_count(&guides)?;
        let row = |section| guides.iter().map(|guide| meeting(section, guide)).collect::<Vec<_>>();
        let joints: Vec<_> = sections.iter().map(row).collect();
        let step = |points: &mut dyn Iterator<Item = (DVec3, DVec3)>| {
            points.map(|(a, b)| a.distance(b)).sum::<f64>().max(TINY)
        };
        let across: Vec<f64> = (joints.windows(2))
            .map(|rows| step(&mut rows[0].iter().zip(&rows[1]).map(|(a, b)| (a.2, b.2))))
            .collect();
        let along: Vec<f64> = (1..guides.len())
            .map(|at| step(&mut joints.iter().map(|row| (row[at - 1].2, row[at].2))))
            .collect();
        let guides = Guides { curves: guides, blend: Blend::new(stations(&along))?, joints };
        Ok(Self { sections, blend: Blend::new(stations(&across))?, guides: Some(guides) })
    }

    /// For a net, the parameters at which its curves lie: along u and along v.
    pub fn nodes(&self) -> (Option<&[f64]>, &[f64]) {
        (self.guides.as_ref().map(|guides| &*guides.blend.nodes), &self.blend.nodes)
    }

    /// About how many curves are evaluated for one point.
    pub fn weight(&self) -> usize {
        self.sections.len() * self.guides.as_ref().map_or(1, |guides| guides.curves.len())
    }

    pub fn at(&self, u: f64, v: f64) -> DVec3 {
        if let ([first, second], None) = (&self.sections[..], &self.guides) {
            return first.at(u) * (1.0 - v) + second.at(u) * v;
        }
        let across = self.blend.weights(v);
        let Some(Guides { curves, blend, joints }) = &self.guides else {
            return self.sections.iter().zip(across).map(|(own, weight)| own.at(u) * weight).sum();
        };
        let along = blend.weights(u);
        let mut point = DVec3::ZERO;
        for ((section, row), weight) in self.sections.iter().zip(joints).zip(&across) {
            let own: f64 = row.iter().zip(&along).map(|(joint, share)| joint.0 * share).sum();
            let shared: DVec3 = row.iter().zip(&along).map(|(joint, share)| joint.2 * share).sum();
            point += (section.at(own.clamp(0.0, 1.0)) - shared) * weight;
        }
        for (index, (guide, weight)) in curves.iter().zip(along).enumerate() {
            let own: f64 =
                joints.iter().zip(&across).map(|(row, share)| row[index].1 * share).sum();
            point += guide.at(own.clamp(0.0, 1.0)) * weight;
        }
        point
    }
}

/// The sums of steps, as shares of their total: from 0 to 1.
fn stations(steps: &[f64]) -> Vec<f64> {
    let (total, mut sum) = (steps.iter().sum::<f64>(), 0.0);
    let after = |step: &f64| {
        sum += step;
        sum / total
    };
    [0.0].into_iter().chain(steps.iter().map(after)).collect()
}

fn check_count(curves: &[Curve]) -> Result<()> {
    at_most(curves.len(), MAX_SECTIONS, "curves in a loft")?;
    ensure(curves.len() > 1, "a loft needs two curves in each direction")
}

/// Where two curves come nearest: the parameter on each, and the point between them.
fn meeting(a: &Curve, b: &Curve) -> (f64, f64, DVec3) {
    let sampled = |curve: &Curve| evenly(32).into_iter().map(|t| (t, curve.at(t))).collect();
    let (own, others): (Vec<_>, Vec<_>) = (sampled(a), sampled(b));
    let pairs = own.iter().flat_map(|a| others.iter().map(move |b| (a.1.distance(b.1), a.0, b.0)));
    let (_, mut s, mut t) = pairs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    for _ in 0..16 {
        if a.at(s).distance(b.at(t)) < 1e-5 {
            break;
        }
        t = b.nearest(a.at(s));
        s = a.nearest(b.at(t));
    }
    (s, t, a.at(s).midpoint(b.at(t)))
}
