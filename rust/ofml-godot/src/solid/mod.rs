//! GIPSY's solids: `OfmlSolid` and `OfmlCell`, the classes that users see.

mod half_space;
mod node;

use godot::prelude::*;
use ofml_scene::Solid;

use crate::changed;
use crate::convert::List;
use half_space::OfmlHalfSpace;

/// A body described as in GIPSY: the union of cells, each cut from half-spaces.
///
/// An `OfmlSolidNode` shows it. It emits `changed` when anything in it has been assigned.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct OfmlSolid {
    /// They may overlap.
    #[export]
    #[var(set)]
    cells: List<Option<Gd<OfmlCell>>>,

    base: Base<Resource>,
}

#[godot_api]
impl OfmlSolid {
    /// Adds the cell that lies in all of these `OfmlHalfSpace`s.
    #[func]
    fn add_cell(&mut self, half_spaces: List<Option<Gd<OfmlHalfSpace>>>) {
        let mut cell = OfmlCell::new_gd();
        cell.bind_mut().set_half_spaces(half_spaces);
        let mut cells = self.cells.0.duplicate_shallow();
        cells.push(Some(&cell));
        self.set_cells(List(cells));
    }

    #[func]
    fn set_cells(&mut self, cells: List<Option<Gd<OfmlCell>>>) {
        self.cells = cells;
        let parts: Vec<_> = self.cells.0.iter_shared().flatten().map(Gd::upcast).collect();
        relay(parts, &mut self.base_mut());
    }
}

impl OfmlSolid {
    fn value(&self) -> Solid {
        let cell = |cell: Gd<OfmlCell>| {
            cell.bind()
                .half_spaces
                .0
                .iter_shared()
                .flatten()
                .map(|own| own.bind().value())
                .collect()
        };
        Solid { cells: self.cells.0.iter_shared().flatten().map(cell).collect() }
    }
}

/// A part of an `OfmlSolid`: what lies in all of its half-spaces. It must be bounded.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct OfmlCell {
    /// What it is cut from.
    #[export]
    #[var(set)]
    half_spaces: List<Option<Gd<OfmlHalfSpace>>>,

    base: Base<Resource>,
}

#[godot_api]
impl OfmlCell {
    #[func]
    fn set_half_spaces(&mut self, half_spaces: List<Option<Gd<OfmlHalfSpace>>>) {
        self.half_spaces = half_spaces;
        let parts: Vec<_> = self.half_spaces.0.iter_shared().flatten().map(Gd::upcast).collect();
        relay(parts, &mut self.base_mut());
    }
}

/// Has a resource pass on the changes of its parts, and says that it has changed itself.
fn relay(parts: Vec<Gd<Resource>>, whole: &mut Gd<Resource>) {
    let pass_on = whole.callable("emit_changed");
    for mut part in parts.into_iter().filter(|part| !part.is_connected("changed", &pass_on)) {
        part.connect("changed", &pass_on);
    }
    changed::emit(whole);
}

/// For an `on_set` that leaves the assignment to the engine. Listeners look at the values later.
fn announce_change(mut resource: Gd<Resource>) -> bool {
    changed::emit(&mut resource);
    false
}
