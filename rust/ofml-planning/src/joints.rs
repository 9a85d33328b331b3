//! Where the parts of an article are once its joints have been moved.

use glam::DAffine3;
use ofml_catalog::Model;
use ofml_scene::{Mechanism, Part};

use crate::plan::{Setting, Settings};

/// From each part's frame to the article's. `value_of` gives a joint's value by its name, unless
/// that is where the data has it. The frames are rigid, except for the slats of a tambour.
pub fn posed_frames<'a>(
    parts: impl IntoIterator<Item = &'a Part>,
    value_of: impl Fn(&str) -> Option<f64>,
) -> Vec<DAffine3> {
    let parts: Vec<&Part> = parts.into_iter().collect();
    let mechanism = Mechanism::new(parts.iter().copied());
    let posture = mechanism.posture(value_of);
    // How each part has been moved from where the data has it.
    let mut shifts: Vec<DAffine3> = Vec::new();
    let frame = |(index, part): (usize, &Part)| {
        let mut shift = part.parent.map_or(DAffine3::IDENTITY, |parent| shifts[parent]);
        let motion = posture.motion(index);
        if motion != DAffine3::IDENTITY {
            shift *= part.transform * motion * part.transform.inverse();
        }
        shifts.push(shift);
        shift * part.transform
    };
    parts.into_iter().enumerate().map(frame).collect()
}

/// The [`posed_frames`] of a model whose joints have these saved values.
pub(crate) fn frames_of(model: &Model, values: &Settings) -> Vec<DAffine3> {
    let value_of = |name: &str| match values.get(name) {
        Some(Setting::Number(value)) => Some(*value),
        _ => None,
    };
    posed_frames(model.parts.iter().map(|built| &built.part), value_of)
}
