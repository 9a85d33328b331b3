//! The commands that move elements.

use glam::{DAffine3, DVec3};
use ofml_catalog::Move;

use super::Planning;
use super::conflicts::require_place;
use crate::{Id, Reason, Refusal};

impl Planning {
    /// Moves an element towards a position, along the axes that its class allows and as its
    /// `TRANSLATE` rules correct it.
    pub fn move_to(&mut self, id: Id, position: DVec3) -> Result<(), Refusal> {
        self.command("Move", |planning| planning.shift(id, Move::To(position)))
    }

    /// Turns an element about the vertical through its origin, if its class allows that and as its
    /// `ROTATE` rules correct it.
    pub fn turn(&mut self, id: Id, angle: f64) -> Result<(), Refusal> {
        self.command("Turn", |planning| planning.shift(id, Move::Turn(angle)))
    }

    /// Takes an element off the article that carries it, and puts it at a place as if it were
    /// inserted there. Only the border and collisions limit where.
    pub fn place(&mut self, id: Id, place: DAffine3) -> Result<(), Refusal> {
        self.command("Place", |planning| {
            planning.require_inside(id)?;
            planning.check_move(&planning.load(id, place))?;
            let parent = planning.tree[id].element.parent;
            let is_carried = planning.tree[parent].element.content.has_form();
            planning.hand_over(id, if is_carried { Id::ROOT } else { parent }, place)
        })
    }

    /// Moves several elements as one, so that the links among them hold. The class of the first may
    /// correct the offset, and the others must accept that.
    pub fn move_together(&mut self, ids: &[Id], offset: DVec3) -> Result<(), Refusal> {
        self.command("Move", |planning| {
            require_place(DAffine3::from_translation(offset))?;
            let mut offset = offset;
            let mut moves = Vec::new();
            for id in planning.topmost(ids)? {
                let from = planning.tree[id].place.translation;
                let place = planning.destination(id, Move::To(from + offset))?;
                if moves.is_empty() {
                    offset = place.translation - from;
                } else if !place.translation.abs_diff_eq(from + offset, 1e-6) {
                    let message = format!("the class of {} does not allow that", planning.name(id));
                    return Err(Reason::Rule.because(message));
                }
                moves.push((id, place));
            }
            let load = moves.iter().flat_map(|(id, place)| planning.load(*id, *place)).collect();
            planning.check_move(&load)?;
            moves.into_iter().for_each(|(id, place)| planning.set_place(id, place));
            Ok(())
        })
    }

    /// Moves an element to a position, with its whole [`row`](Self::row).
    pub fn move_row(&mut self, id: Id, position: DVec3) -> Result<(), Refusal> {
        self.require_inside(id)?;
        let row = self.row(id);
        self.move_together(&row, position - self.tree[id].place.translation)
    }

    fn shift(&mut self, id: Id, motion: Move) -> Result<(), Refusal> {
        self.require_inside(id)?;
        require_place(motion.applied_to(self.tree[id].place))?;
        let place = self.destination(id, motion)?;
        self.check_move(&self.load(id, place))?;
        self.set_place(id, place);
        Ok(())
    }
}
