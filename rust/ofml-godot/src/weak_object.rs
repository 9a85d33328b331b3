//! A reference to an engine object that does not keep it alive.

use godot::prelude::*;
use ofml_cache::WeakRef;

pub struct WeakObject(pub InstanceId);

impl WeakRef for WeakObject {
    type Strong = Gd<Object>;

    fn upgrade(&self) -> Option<Gd<Object>> {
        Gd::try_from_instance_id(self.0).ok()
    }

    fn is_alive(&self) -> bool {
        self.0.lookup_validity()
    }
}
