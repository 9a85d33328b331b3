//! When, where and in which currency an article is bought.

use crate::Date;

/// What selects among price lists.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Terms {
    /// The day on which values and prices must be valid; today if there is none.
    pub date: Option<Date>,
    /// The preferred currency, such as `EUR`. Nothing is converted.
    pub currency: Option<String>,
    /// The preferred sales region, such as `DE`.
    pub region: Option<String>,
}

/// The days on which a row is valid, both ends included.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Period {
    pub from: Option<Date>,
    pub to: Option<Date>,
}

impl Period {
    pub fn contains(self, date: Date) -> bool {
        self.from.is_none_or(|from| from <= date) && self.to.is_none_or(|to| date <= to)
    }
}
