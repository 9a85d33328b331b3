//! When, where and in which currency an article is bought.

use std::fmt;
use std::str::FromStr;

use ofml_scene::excerpt;
use time::{Month, OffsetDateTime};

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

/// A day of the calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(time::Date);

impl Date {
    /// Today, in UTC.
    pub fn today() -> Self {
        Self(OffsetDateTime::now_utc().date())
    }

    fn from_parts(year: &str, month: &str, day: &str) -> Option<Self> {
        let month = Month::try_from(month.parse::<u8>().ok()?).ok()?;
        let year = year.parse().ok().filter(|_| year.len() == 4)?;
        time::Date::from_calendar_date(year, month, day.parse().ok()?).ok().map(Self)
    }
}

/// Reads `20260131`, `2026-01-31` or `31.01.2026`. Forms with slashes are ambiguous.
impl FromStr for Date {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let date = match text.split(['-', '.']).collect::<Vec<_>>()[..] {
            [all] if all.len() == 8 && all.is_ascii() => {
                Self::from_parts(&all[..4], &all[4..6], &all[6..])
            }
            [day, month, year] if text.contains('.') => Self::from_parts(year, month, day),
            [year, month, day] => Self::from_parts(year, month, day),
            _ => None,
        };
        date.ok_or_else(|| {
            format!("{} is not a date such as 20260131 or 2026-01-31", excerpt(text))
        })
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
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
