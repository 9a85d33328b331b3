//! What a planning tells whatever shows it.

use indexmap::IndexSet;

use super::Planning;
use super::transaction::Journal;
use crate::Id;
use crate::history::Edit;

/// Something to show. A notice names an element, and the planning has what that is like now, so a
/// notice that is acted on late does no harm. They come in an order in which they can be followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// There is an element that was not there.
    Added(Id, Provenance),
    /// An element has another pose, parent, name or rank.
    Moved(Id),
    /// An element has another rank among its siblings. It may have left them and returned.
    Reordered(Id),
    /// An element has another link.
    Linked(Id),
    /// An element has other content, joints or display settings.
    Changed(Id),
    /// An article's class has run, and may have said or changed something.
    Asked(Id),
    /// Other elements are selected.
    Selected,
    /// An element is about to be [`Removed`](Self::Removed). Parents come first.
    Removing(Id),
    /// An element is no longer there. Children come first.
    Removed(Id, Fate),
    /// A removed element will not come back.
    Forgotten(Id),
    /// An element that has been added or admitted is complete, with its link.
    Arrived(Id),
}

/// Where a new element comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// A command has made it, or it has been loaded.
    New,
    /// It is a copy of this element.
    CopyOf(Id),
    /// Undo or redo has brought it back.
    Restored,
}

/// Why an element is no longer there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// A command has removed it, and undo can bring it back.
    Deleted,
    /// Undo or redo has, and the other can bring it back.
    Withdrawn,
    /// It will not come back.
    Gone,
}

impl Planning {
    /// The oldest notice that has not been taken.
    pub fn take_notice(&mut self) -> Option<Notice> {
        self.notices.pop_front()
    }

    pub(super) fn give_notice(&mut self, edits: &[Edit], journal: Journal, fate: Fate) {
        let [mut added, mut moved, mut linked, mut changed, mut removed]: [IndexSet<Id>; 5] =
            Default::default();
        let mut reordered = IndexSet::new();
        for Edit { id, before, after } in edits {
            let note = |set: &mut IndexSet<Id>, applies: bool| _ = applies && set.insert(*id);
            match (before, after) {
                _ if !self.tree.contains(*id) => note(&mut removed, after.is_none()),
                (Some(old), Some(new)) => {
                    note(&mut moved, old.stands_unlike(new));
                    note(&mut reordered, old.rank != new.rank);
                    note(&mut linked, old.link != new.link);
                    note(&mut changed, old.content != new.content);
                    note(&mut changed, old.joints != new.joints || old.display != new.display);
                }
                _ => {
                    note(&mut added, true);
                    note(&mut linked, true);
                }
            }
        }
        for set in [&mut added, &mut moved, &mut reordered] {
            set.sort_by_cached_key(|id| {
                (self.tree.upwards(*id).count(), self.tree[*id].element.rank)
            });
        }
        // Their links may have outlasted a host that has come back.
        linked.extend(added.iter().flat_map(|host| self.tree.followers(*host)));
        let provenance = |id: &Id| match journal.originals.get(id) {
            Some(original) => Provenance::CopyOf(*original),
            None if fate == Fate::Withdrawn => Provenance::Restored,
            None => Provenance::New,
        };
        let notices = &mut self.notices;
        notices.extend(added.iter().map(|id| Notice::Added(*id, provenance(id))));
        notices.extend(moved.iter().copied().map(Notice::Moved));
        notices.extend(reordered.into_iter().map(Notice::Reordered));
        notices.extend(linked.into_iter().map(Notice::Linked));
        notices.extend(changed.into_iter().map(Notice::Changed));
        notices.extend(journal.asked.into_iter().map(Notice::Asked));
        notices.extend(journal.has_other_selection.then_some(Notice::Selected));
        notices.extend(removed.iter().rev().copied().map(Notice::Removing));
        notices.extend(removed.iter().map(|id| Notice::Removed(*id, fate)));
        if !removed.is_empty() {
            // They may have had to wait for their names.
            notices.extend(added.union(&moved).copied().map(Notice::Moved));
        }
        notices.extend(journal.arrivals.into_iter().map(Notice::Arrived));
    }

    pub(super) fn give_notice_of_forgotten(&mut self) {
        let forgotten = self.history.take_forgotten().into_iter();
        let absent = forgotten.filter(|id| !self.tree.contains(*id));
        self.notices.extend(absent.map(Notice::Forgotten));
    }
}
