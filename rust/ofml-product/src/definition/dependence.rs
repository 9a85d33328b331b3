//! Which properties can affect which, as far as the relations' texts show.

use super::{Definition, Link, Role};

/// A relation, and the property that it is bound to, itself or through a value.
type Owned<'a> = (Option<usize>, &'a Link);

impl Definition {
    pub(super) fn all_links(&self) -> Vec<Owned<'_>> {
        let classes = self.classes.iter().flat_map(|class| class.links.all());
        let general = self.links.all().iter().chain(classes).map(|link| (None, link));
        let properties = self.properties.iter().enumerate();
        general
            .chain(
                properties.flat_map(|(at, own)| own.all_links().map(move |link| (Some(at), link))),
            )
            .collect()
    }

    /// Pairs of the properties that a relation depends on, and those that it affects.
    fn influences(&self) -> Vec<(Vec<usize>, Vec<usize>)> {
        let mut all = Vec::new();
        for (owner, link) in self.all_links() {
            match link.role {
                Role::Precondition => all.push((link.mentioned().collect(), Vec::from_iter(owner))),
                Role::Selection | Role::Price => {}
                _ => all.push((link.mentioned().chain(owner).collect(), link.written().collect())),
            }
        }
        for (index, class) in self.classes.iter().enumerate() {
            let causes = class.links.of(Role::Precondition).flat_map(Link::mentioned).collect();
            all.push((causes, self.members(index).collect()));
        }
        all
    }

    /// Marks each property whose change a constraint, an `ABORT` or an assignment could refuse.
    pub(super) fn guarded(&self) -> Vec<bool> {
        let (mut marks, links) = (vec![false; self.properties.len()], self.all_links());
        for (owner, link) in &links {
            if link.role == Role::Constraint || link.relation.usage.can_abort {
                link.mentioned().chain(*owner).for_each(|slot| marks[slot] = true);
            }
        }
        let backwards: Vec<_> =
            self.influences().into_iter().map(|(from, to)| (to, from)).collect();
        spread(&mut marks, &backwards);
        for (_, link) in links.iter().filter(|(_, link)| link.role != Role::Price) {
            link.written().for_each(|slot| marks[slot] = true);
        }
        marks
    }

    /// Whether the price could differ if these properties had other values.
    pub fn bear_on_price(&self, slots: impl IntoIterator<Item = usize>) -> bool {
        let mut marks = vec![false; self.properties.len()];
        slots.into_iter().for_each(|slot| marks[slot] = true);
        spread(&mut marks, &self.influences());
        let mut prices = self.all_links().into_iter().filter(|(_, link)| link.role == Role::Price);
        prices.any(|(owner, link)| link.mentioned().chain(owner).any(|slot| marks[slot]))
    }
}

/// Marks all that can be reached from the marked.
fn spread(marks: &mut [bool], edges: &[(Vec<usize>, Vec<usize>)]) {
    loop {
        let before = marks.to_vec();
        for (from, to) in edges {
            if from.iter().any(|slot| marks[*slot]) {
                to.iter().for_each(|slot| marks[*slot] = true);
            }
        }
        if marks == before {
            return;
        }
    }
}
