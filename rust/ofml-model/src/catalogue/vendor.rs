//! The stand-in for `::ofml::xoi`, and telling what a class misses in it.

use ofml_lang::{ClassId, Error, Source, Vm};
use ofml_scene::excerpt;

use crate::planning;

/// The library of one vendor, from which many real classes derive. It is no part of the standard.
pub(super) const PACKAGE: &str = "::ofml::xoi";

/// Its one module, which answers for every name in the library.
pub(super) fn stand_in() -> Source {
    planning::built_in("xoi.cls", include_str!("xoi.cls"))
}

/// Whether a full name lies in the library.
pub(crate) fn contains(name: &str) -> bool {
    name.strip_prefix(PACKAGE).is_some_and(|rest| rest.starts_with("::"))
}

/// Whether a class is one of the library's, or derives from one.
pub(crate) fn is_behind(vm: &Vm, class: ClassId) -> bool {
    vm.lineage(class).iter().any(|&ancestor| contains(vm.class_full_name(ancestor)))
}

/// What an error shows the stand-in to lack. In a class that derives from the library, any name
/// without a definition may be one that it would inherit.
pub(crate) fn lack(error: &Error, derives_from_it: bool) -> Option<String> {
    let sought = error.sought().iter().find(|name| derives_from_it || contains(name))?;
    Some(needs(sought))
}

/// The words for something that the stand-in lacks, to follow the name of a class.
pub(crate) fn needs(name: &str) -> String {
    let name = excerpt(name.rsplit("::").next().unwrap_or(name));
    format!("needs {name}, which the stand-in for the vendor's library {PACKAGE} lacks")
}
