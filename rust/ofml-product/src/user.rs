//! Conventions towards the user, which the properties of classes follow too.

use ofml_scene::excerpt;

/// The languages that stand in where the one asked for has no text.
pub const FALLBACK_LANGUAGES: [&str; 2] = ["en", "de"];

/// Editors compute in single precision, so a number this close to a valid one, relatively, is that.
pub const TOLERANCE: f64 = 1e-6;

/// The most choices that a message lists.
const LISTED_CHOICES: usize = 12;

/// The first few choices, for a message.
pub fn list_choices(mut choices: impl Iterator<Item = String>) -> String {
    let listed: Vec<_> = choices.by_ref().take(LISTED_CHOICES).map(|own| excerpt(&own)).collect();
    listed.join(", ") + if choices.next().is_some() { ", …" } else { "" }
}
