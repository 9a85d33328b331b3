//! Where the parts of an article are once its joints have been moved.

use glam::DAffine3;
use ofml_scene::Part;

/// From each part's frame to the article's. `value_of` gives a joint's value by its name, unless
/// that is where the data has it.
pub fn posed_frames<'a>(
    parts: impl IntoIterator<Item = &'a Part>,
    value_of: impl Fn(&str) -> Option<f64>,
) -> Vec<DAffine3> {
    // How each part has been moved from where the data has it.
    let mut shifts: Vec<DAffine3> = Vec::new();
    let frame = |part: &Part| {
        let mut shift = part.parent.map_or(DAffine3::IDENTITY, |parent| shifts[parent]);
        if let Some(joint) = &part.joint {
            let mut moved = joint.clone();
            for (freedom, name) in moved.0.iter_mut().zip(joint.names(&part.path)) {
                freedom.value = value_of(&name).map_or(freedom.value, |own| freedom.clamp(own));
            }
            if moved != *joint {
                let rest = part.transform * joint.pose().inverse();
                shift *= rest * moved.pose() * part.transform.inverse();
            }
        }
        shifts.push(shift);
        shift * part.transform
    };
    parts.into_iter().map(frame).collect()
}
