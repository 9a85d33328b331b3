//! What is kept so that it need not be made again: caches in memory under one budget, a cache on
//! disk, and a map of what others own. Also the means to call off work that nobody waits for.

mod budget;
mod cancel;
mod disk;
mod memory;
mod weak_map;

pub use budget::Budget;
pub use cancel::Cancel;
pub use disk::{DiskCache, Key};
pub use memory::{Cache, Weigh};
pub use weak_map::{WeakMap, WeakRef};
