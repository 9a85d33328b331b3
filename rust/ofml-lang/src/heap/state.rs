//! The embedder's own data, kept with an instance or with the interpreter.

use std::any::Any;
use std::sync::Arc;

use dyn_clone::DynClone;

use super::Tracer;

/// Rust data that lives in the interpreter, and is cloned and freed with it.
///
/// ```
/// use ofml_lang::{State, Tracer, Value};
///
/// #[derive(Clone)]
/// struct Family {
///     father: Value,
/// }
///
/// impl State for Family {
///     fn trace(&self, tracer: &mut Tracer) {
///         tracer.keep(self.father);
///     }
/// }
/// ```
pub trait State: Any + DynClone + Send + Sync {
    /// Reports every reference the state holds. Those left out may be collected.
    fn trace(&self, _tracer: &mut Tracer) {}

    /// The bytes that count against the memory limit. A state that scripts can grow adds its
    /// buffers here, and announces their growth with [`Vm::reserve`](crate::Vm::reserve).
    fn footprint(&self) -> usize {
        size_of_val(self)
    }
}

/// At most one state of each Rust type. Snapshots share each until it is changed.
#[derive(Clone, Default)]
pub(crate) struct States(Vec<Arc<dyn State>>);

impl States {
    pub fn get<T: State>(&self) -> Option<&T> {
        self.0.iter().find_map(|state| (&**state as &dyn Any).downcast_ref())
    }

    pub fn get_mut<T: State>(&mut self) -> Option<&mut T> {
        (dyn_clone::arc_make_mut(self.slot::<T>()?) as &mut dyn Any).downcast_mut()
    }

    pub fn set<T: State>(&mut self, state: T) {
        match self.slot::<T>() {
            Some(old) => *old = Arc::new(state),
            None => self.0.push(Arc::new(state)),
        }
    }

    fn slot<T: State>(&mut self) -> Option<&mut Arc<dyn State>> {
        self.0.iter_mut().find(|state| (&***state as &dyn Any).is::<T>())
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        self.0.iter().for_each(|state| state.trace(tracer));
    }

    pub fn footprint(&self) -> usize {
        self.0.iter().map(|state| state.footprint()).sum()
    }
}
