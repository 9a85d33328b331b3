//! The `changed` signal of the extension's resources.

use godot::classes::Engine;
use godot::prelude::*;

/// Emits `changed` from within a method of the resource. A handler may drop the last reference to
/// it, and the resource then lives on until the end of the frame, when its method has returned.
pub fn emit(resource: &mut Gd<Resource>) {
    let hold = resource.clone();
    resource.emit_changed();
    if hold.get_reference_count() == 1 {
        // Any call will do that takes the resource and does nothing.
        let callable = Engine::singleton().callable("get_class").unbind(1);
        callable.call_deferred(&[hold.to_variant()]);
    }
}
