//! The quotation for all that a planning shows.

use super::Planning;
use crate::Refusal;
use crate::quotation::{Details, Quotation};

impl Planning {
    /// The visible articles as a quotation, as yet without pictures and floor plan.
    pub fn quotation(&self, details: Details) -> Result<Quotation, Refusal> {
        let articles: Vec<_> =
            self.shown().filter_map(|slot| Some((slot.article.clone()?, 1))).collect();
        let mut quotation = Quotation::new(details, &articles)?;
        quotation.mention_blocks(self.shown().map(|slot| slot.element.content.clone()));
        Ok(quotation)
    }
}
