//! Going on with other data after files have changed.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::channel;

use ofml_catalog::Changes;

use super::Builds;
use crate::background;
use crate::source::Source;

impl Builds {
    /// Forgets the configurations that have read a changed file, and all that are on their way.
    pub fn renew(&mut self, source: Source, changes: &Changes) {
        background::discard(std::mem::replace(&mut self.source, Arc::new(source)));
        self.jobs.drain().for_each(|(_, job)| job.cancel.request());
        self.running.clear();
        self.outcomes = channel();
        self.finished = Default::default();
        self.deliveries.clear();
        self.release();
        self.uploader.forget_materials();
        let earlier = std::mem::take(&mut self.built);
        for built in earlier.values().filter(|built| !changes.outdate(&built.model.reads)) {
            self.built.insert(built.recipe.clone(), Rc::downgrade(&built));
        }
    }
}
