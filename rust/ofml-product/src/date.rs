//! Days, as OCD and as spreadsheets write them.

use std::fmt;
use std::str::FromStr;

use ofml_scene::excerpt;
use time::{Month, OffsetDateTime};

/// The English and German names. Three letters or more stand for a name.
const MONTHS: [&str; 12] = [
    "january januar jänner",
    "february februar",
    "march märz mrz",
    "april",
    "may mai",
    "june juni",
    "july juli",
    "august",
    "september",
    "october oktober",
    "november",
    "december dezember",
];

/// A day of the calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(time::Date);

/// What the dates of a table show about the order in `01/02/2026`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Order {
    day_first: bool,
    month_first: bool,
}

impl Order {
    pub fn of<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        texts.map(readings).fold(Self::default(), |order, [day_first, month_first]| Self {
            day_first: order.day_first || (day_first.is_some() && month_first.is_none()),
            month_first: order.month_first || (month_first.is_some() && day_first.is_none()),
        })
    }

    pub fn read(self, text: &str) -> Result<Date, String> {
        match readings(text) {
            [Some(one), Some(other)] if one != other => match (self.day_first, self.month_first) {
                (true, false) => Ok(one),
                (false, true) => Ok(other),
                _ => Err(format!("{} can be {one} or {other}; write one of these", excerpt(text))),
            },
            [Some(date), _] | [_, Some(date)] => Ok(date),
            [None, None] => Err(format!("{} {}", excerpt(text), fault(text))),
        }
    }
}

impl Date {
    pub(crate) const LAST: Self = Self(time::Date::MAX);

    /// Today, in UTC.
    pub fn today() -> Self {
        Self(OffsetDateTime::now_utc().date())
    }

    fn from_parts(year: &str, month: &str, day: &str) -> Option<Self> {
        let month = Month::try_from(month.parse().ok().or_else(|| named_month(month))?).ok()?;
        let year = year.parse().ok().filter(|_| year.len() == 4)?;
        time::Date::from_calendar_date(year, month, day.parse().ok()?).ok().map(Self)
    }
}

fn named_month(word: &str) -> Option<u8> {
    let word = Some(word.to_lowercase()).filter(|word| word.chars().count() >= 3)?;
    let is_named = |names: &str| names.split(' ').any(|name| name.starts_with(&word));
    (1..).zip(MONTHS).find(|(_, names)| is_named(names)).map(|(number, _)| number)
}

/// The parts of a date, without the time of day that may follow.
fn parts(text: &str) -> Vec<&str> {
    let before_hour = |(start, _)| str::trim_end_matches(start, |own: char| own.is_ascii_digit());
    let day = text.split_once(':').and_then(|own| before_hour(own).strip_suffix([' ', 'T']));
    let parts = day.unwrap_or(text).split(['-', '.', '/', ' ', ',']);
    parts.filter(|part| !part.is_empty()).take(4).collect()
}

/// The date if the day comes before the month, and if it comes after. A form that leaves no doubt
/// gives the same twice.
fn readings(text: &str) -> [Option<Date>; 2] {
    let is_number = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let sure = match parts(text)[..] {
        [all] if all.len() == 8 && is_number(all) => {
            Date::from_parts(&all[..4], &all[4..6], &all[6..])
        }
        [month, day, year] if !is_number(month) => Date::from_parts(year, month, day),
        [year, month, day] if year.len() == 4 => Date::from_parts(year, month, day),
        [day, month, year] if !is_number(month) || text.contains(&format!("{day}.{month}.")) => {
            Date::from_parts(year, month, day)
        }
        [a, b, year] => return [Date::from_parts(year, b, a), Date::from_parts(year, a, b)],
        _ => None,
    };
    [sure; 2]
}

fn fault(text: &str) -> &'static str {
    match parts(text)[..] {
        [a, _, c] if a.len() <= 3 && c.len() == 2 => "lacks the century; write it as 2026-01-31",
        [count] if count.len() == 5 && count.parse::<u32>().is_ok() => {
            "looks like a spreadsheet's count of days; format the cell as a date"
        }
        _ => "is not a date such as 20260131 or 2026-01-31",
    }
}

/// Reads any spelling that can mean only one day.
impl FromStr for Date {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Order::default().read(text)
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
