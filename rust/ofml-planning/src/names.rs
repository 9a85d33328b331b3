//! The names of the children of one element, which all differ: `Wall`, `Wall2`, `DK-1600_2`.

use rustc_hash::FxHashMap;

use crate::Id;

#[derive(Default)]
pub(crate) struct Names {
    owners: FxHashMap<String, Id>,
    /// By stem: where the searches for a free number have got to. Without them, to add many equal
    /// articles would take quadratic time.
    searches: FxHashMap<String, Vec<Search>>,
}

/// All numbers from `first` to before `next` are taken.
struct Search {
    first: u64,
    next: u64,
}

/// A name as its stem and the digits that it ends in.
fn split(name: &str) -> (&str, &str) {
    name.split_at(name.trim_end_matches(|last: char| last.is_ascii_digit()).len())
}

impl Names {
    pub fn owner(&self, name: &str) -> Option<Id> {
        self.owners.get(name).copied()
    }

    pub fn insert(&mut self, name: &str, owner: Id) {
        self.owners.insert(name.to_owned(), owner);
    }

    /// Frees a name, unless another element has taken it over.
    pub fn remove(&mut self, name: &str, owner: Id) {
        if self.owner(name) != Some(owner) {
            return;
        }
        self.owners.remove(name);
        let (stem, digits) = split(name);
        if let (Some(searches), Ok(number)) = (self.searches.get_mut(stem), digits.parse()) {
            for search in searches.iter_mut().filter(|search| search.first <= number) {
                search.next = search.next.min(number);
            }
        }
    }

    /// The wanted name if it is free, and else the first free one with a higher number.
    pub fn free_like(&mut self, wanted: &str) -> String {
        if !self.owners.contains_key(wanted) {
            return wanted.to_owned();
        }
        let (stem, digits) = split(wanted);
        let (stem, first) = match digits.parse::<u32>() {
            Ok(number) if stem.ends_with('_') => (stem.to_owned(), u64::from(number) + 1),
            // To count on from an article number would give that of another article.
            _ if !digits.is_empty() => (format!("{wanted}_"), 2),
            _ => (wanted.to_owned(), 2),
        };
        let searches = self.searches.entry(stem.clone()).or_default();
        let known =
            searches.iter().position(|search| (search.first..=search.next).contains(&first));
        let index = known.unwrap_or_else(|| {
            searches.push(Search { first, next: first });
            searches.len() - 1
        });
        let search = &mut searches[index];
        loop {
            let name = format!("{stem}{}", search.next);
            if !self.owners.contains_key(&name) {
                return name;
            }
            search.next += 1;
        }
    }
}
