//! What keeps a build going.

use std::sync::Arc;

use ofml_cache::Cancel;

/// Held by each node that wants a build. One that nobody wants any more is not started.
#[derive(Default)]
pub struct Interest {
    /// Held beyond that by a node whose size is being dragged, and which would gladly show a result
    /// that is a little old.
    pub patience: Arc<Patience>,
}

/// A build that has started is called off when the last of these has gone.
#[derive(Default)]
pub struct Patience(pub Cancel);

impl Drop for Patience {
    fn drop(&mut self) {
        self.0.request();
    }
}
