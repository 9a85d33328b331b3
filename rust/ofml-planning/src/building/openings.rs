//! Doors and windows.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DVec2, DVec3};
use ofml_scene::{Axis, Bounds, Freedom, Joint, Motion, Operand, Part, Shape};

use super::{LONGEST, is_measure, part};

/// An opening whose lower edge is no higher than this is a door.
const HIGHEST_THRESHOLD: f64 = 0.05;

/// A door needs as much room on each side as it is wide, but no more than this.
const DEEPEST_DOORWAY: f64 = 1.0;

/// What is lower than this, such as a carpet, blocks no door.
const CARPET: f64 = 0.02;

const DOOR_LAYER: &str = "OFML_DOOR";
const WINDOW_LAYER: &str = "OFML_WINDOW";
const LEAF_MATERIAL: &str = "$ dif 0.62 0.47 0.31; roughness 0.6";
const FRAME_MATERIAL: &str = "$ dif 0.93 0.93 0.92; roughness 0.5";
const PANE_MATERIAL: &str = "$ type glass; dif 0.75 0.87 0.92; tra 0.8; roughness 0.05";
const LEAF_THICKNESS: f64 = 0.04;
const PANE_THICKNESS: f64 = 0.01;
const FRAME_WIDTH: f64 = 0.05;

/// A rectangular hole through a wall.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Opening {
    /// Its lower left corner, seen from the front.
    pub position: DVec2,
    /// Its width and height.
    pub size: DVec2,
}

impl Opening {
    /// The size that a new opening has: a door's.
    pub const DOOR_SIZE: DVec2 = DVec2::new(0.9, 2.1);

    pub(super) fn is_sound(&self) -> bool {
        self.size.to_array().into_iter().all(is_measure)
            && self.position.abs().cmple(DVec2::splat(LONGEST)).all()
    }

    /// As much of it as lies in a wall of this size.
    pub(super) fn within(&self, wall: DVec3) -> Option<Self> {
        let position = self.position.max(DVec2::ZERO);
        let size = (self.position + self.size).min(wall.truncate()) - position;
        Some(Self { position, size }).filter(|clipped| self.is_sound() && clipped.is_sound())
    }

    fn is_door(&self) -> bool {
        self.position.y <= HIGHEST_THRESHOLD
    }

    pub(super) fn cutter(&self, thickness: f64) -> Operand {
        Operand {
            transform: DAffine3::from_translation(self.position.extend(-2.0 * thickness)),
            shape: Shape::Block(self.size.extend(3.0 * thickness)),
        }
    }

    /// The room in a door and on both sides of it, which must stay free. A window needs none.
    pub(super) fn doorway(&self, thickness: f64) -> Option<Bounds> {
        let depth = self.size.x.min(DEEPEST_DOORWAY);
        let min = (self.position + DVec2::Y * CARPET).extend(-thickness - depth);
        let max = (self.position + self.size).extend(depth);
        self.is_door().then_some(Bounds { min, max })
    }

    /// A door's leaf, which is hinged at the left and opens to the front, or a window's frame and
    /// pane. `number` counts the wall's openings from 1.
    pub(super) fn filling(&self, number: usize, thickness: f64) -> Vec<Part> {
        let at = |depth: f64| DAffine3::from_translation(self.position.extend(-depth));
        if self.is_door() {
            let depth = LEAF_THICKNESS.min(thickness);
            let shape = Shape::Block(self.size.extend(depth));
            let leaf = part(&format!("door{number}"), "block", shape, DOOR_LAYER, LEAF_MATERIAL);
            let hinge = Freedom::limited(Motion::Rotation, Axis::Y, [-FRAC_PI_2, 0.0], 0.0);
            return vec![Part { transform: at(depth), joint: Some(Joint::new([hinge])), ..leaf }];
        }
        let rim = FRAME_WIDTH.min(self.size.min_element() / 4.0);
        let depth = FRAME_WIDTH.min(thickness);
        let shape = Shape::Frame { size: self.size.extend(depth), thickness: rim };
        let frame = part(&format!("window{number}"), "frame", shape, WINDOW_LAYER, FRAME_MATERIAL);
        let glass = PANE_THICKNESS.min(thickness);
        let shape = Shape::Block((self.size - 2.0 * rim).extend(glass));
        let pane = part(&format!("pane{number}"), "block", shape, WINDOW_LAYER, PANE_MATERIAL);
        let inset = DAffine3::from_translation(DVec3::new(rim, rim, 0.0));
        vec![
            Part { transform: at((thickness + depth) / 2.0), ..frame },
            Part { transform: inset * at((thickness + glass) / 2.0), ..pane },
        ]
    }
}
