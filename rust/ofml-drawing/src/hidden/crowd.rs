//! All groups in one view: what they hide of each other, and which of their lines coincide.

use std::ops::ControlFlow;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::index::Index;
use super::intervals::Intervals;
use super::likeness::{Likeness, Wishes};
use super::{Kind, Stroke, gather, merge};

/// A group in the picture.
#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub likeness: &'a Likeness,
    /// How far it is from the group that the likeness was made of.
    pub shift: DVec3,
}

pub(super) struct Crowd<'a> {
    members: Vec<Member<'a>>,
    index: Index,
    wishes: Wishes,
}

impl<'a> Crowd<'a> {
    pub fn new(mut members: Vec<Member<'a>>, wishes: Wishes) -> Self {
        members.retain(|member| member.likeness.extent().is_some());
        let extent = |member: &Member<'_>| Some(member.likeness.extent()?.shifted(member.shift));
        let index = Index::new(&members.iter().filter_map(extent).collect::<Vec<_>>());
        Self { members, index, wishes }
    }

    /// The strokes of lines that belong to no group. Their visible parts are of `kind`.
    pub fn split(&self, lines: &[[DVec3; 2]], kind: Kind) -> Vec<Stroke> {
        let with_hidden = self.wishes.with_hidden && kind == Kind::Visible;
        gather(lines.len(), |index, strokes| {
            strokes.extend(self.visible(lines[index], None).strokes(kind, with_hidden));
        })
    }

    /// The strokes of each group, and last what is left of the `loose` ones. None of them coincide.
    pub fn strokes(&self, loose: Vec<Stroke>) -> Vec<Vec<Stroke>> {
        // Where groups meet, both have lines that reach the other. Hatching and contours can be anywhere.
        let all_compete =
            loose.iter().any(|stroke| matches!(stroke.kind, Kind::Contour | Kind::Hatching));
        let divide = |number: usize| {
            let mut sure = self.strokes_of(number);
            let competes =
                |stroke: &mut Stroke| all_compete || self.reaches_another(stroke.ends, number);
            let competing = sure.extract_if(.., competes).map(|stroke| stroke.owned_by(number));
            let competing: Vec<_> = competing.collect();
            sure.shrink_to_fit();
            (sure, competing)
        };
        let (mut all, competing): (Vec<_>, Vec<_>) =
            (0..self.members.len()).into_par_iter().map(divide).unzip();
        let loose = loose.into_iter().map(|stroke| stroke.owned_by(all.len()));
        let competing: Vec<_> = competing.into_iter().flatten().chain(loose).collect();
        all.push(Vec::new());
        for stroke in merge::distinct(&competing, self.wishes.tolerance) {
            all[stroke.owner as usize].push(stroke);
        }
        all
    }

    /// A member's strokes, with what the others hide of it.
    fn strokes_of(&self, number: usize) -> Vec<Stroke> {
        let Member { likeness, shift } = self.members[number];
        let place = |stroke: &Stroke| Stroke {
            ends: stroke.ends.map(|end| end + shift.truncate()),
            ..*stroke
        };
        let exposed = likeness.exposed.par_iter().with_min_len(super::BATCH);
        let seen: Vec<_> =
            exposed.map(|ends| self.visible(ends.map(|end| end + shift), Some(number))).collect();
        if seen.iter().all(Intervals::is_whole) {
            return likeness.strokes.iter().map(place).collect();
        }
        let split =
            seen.iter().flat_map(|line| line.strokes(Kind::Visible, self.wishes.with_hidden));
        let mut strokes = merge::distinct(&split.collect::<Vec<_>>(), self.wishes.tolerance);
        // These lie under none of the exposed lines.
        strokes.extend(
            likeness.strokes.iter().filter(|stroke| stroke.kind == Kind::Hidden).map(place),
        );
        strokes
    }

    /// What the members leave of a line, apart from its owner.
    fn visible(&self, ends: [DVec3; 2], owner: Option<usize>) -> Intervals {
        let tolerance = self.wishes.tolerance;
        let flat = ends.map(DVec3::truncate);
        let mut visible = Intervals::whole(flat, tolerance);
        let furthest = ends[0].z.min(ends[1].z) + tolerance;
        if !visible.is_empty() {
            _ = self.index.along(flat, (tolerance, furthest), |number| {
                let Member { likeness, shift } = self.members[number];
                if Some(number) == owner {
                    return ControlFlow::Continue(());
                }
                likeness.hide(ends.map(|end| end - shift), &mut visible)
            });
        }
        visible
    }

    fn reaches_another(&self, ends: [DVec2; 2], owner: usize) -> bool {
        let meet = |number: usize| {
            let Member { likeness, shift } = self.members[number];
            if number == owner {
                return ControlFlow::Continue(());
            }
            likeness.meet(ends.map(|end| end - shift.truncate()))
        };
        self.wishes.has_company
            && self.index.along(ends, (self.wishes.tolerance, f64::NEG_INFINITY), meet).is_break()
    }
}
