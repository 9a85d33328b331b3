//! A tree laid out in a row, for a list to browse: a folder is a range of leaves, and a search is
//! one pass over them.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use super::{Leaf, TreeNode};
use crate::Kind;

/// A search uses no more words than a mask has bits.
const MAX_WORDS: usize = u64::BITS as usize;

/// The indices of the two folders that are in no other.
const OFFERED: usize = 0;
const FOR_AUTHORS: usize = 1;

/// The folders and leaves of a [`Tree`](super::Tree).
#[derive(Default)]
pub struct Outline {
    /// Each comes after the one that it is in.
    folders: Vec<Folder>,
    indices: HashMap<FolderId, usize>,
    items: Vec<Row>,
    /// The texts of all items. A dealer has half a million, and a string for each would take several
    /// times the memory.
    texts: String,
}

/// Stands for the titles that lead to a folder, so it holds in a later outline too. The default is
/// the folder of all that is not for data authors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FolderId(pub i64);

impl FolderId {
    /// The folder for data authors, which may be empty.
    pub const FOR_AUTHORS: Self = Self(1);

    /// `namesakes` is how many folders of this title come before it.
    fn inner(self, title: &str, namesakes: usize) -> Self {
        let mut hasher = DefaultHasher::new();
        (self, title, namesakes).hash(&mut hasher);
        Self(hasher.finish().cast_signed())
    }
}

/// A node of the tree that has others below it.
#[derive(Debug, Default)]
pub struct Folder {
    /// What it is known by.
    pub id: FolderId,
    /// What it is called.
    pub title: String,
    /// Whether it is, or is in, the folder for data authors.
    pub is_for_authors: bool,
    folders: Vec<usize>,
    kinds: KindSet,
    parent: Option<usize>,
    items: Range<usize>,
}

impl Folder {
    /// Whether an item of one of these kinds is in it, however deep.
    pub fn has_any(&self, kinds: &[Kind]) -> bool {
        self.kinds.meets(KindSet::of(kinds))
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct KindSet(u8);

impl KindSet {
    fn of(kinds: &[Kind]) -> Self {
        Self(kinds.iter().fold(0, |bits, kind| bits | 1 << *kind as u8))
    }

    fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// A leaf of the tree.
#[derive(Debug, PartialEq)]
pub struct Item<'a> {
    /// What it is called.
    pub title: &'a str,
    /// The qualified name of what it adds to a scene.
    pub name: &'a str,
    /// The last part of that.
    pub base: &'a str,
    /// What that is.
    pub kind: Kind,
    /// The variant code to give it. This and the next two can be empty.
    pub code: &'a str,
    /// The path of its picture.
    pub image: &'a str,
    /// Why it cannot be added.
    pub fault: &'a str,
}

/// An item as it is kept.
struct Row {
    /// Where its texts start, and where each ends from there: the title and the name in lower case,
    /// the title, the name's package and its base, the code, the image and the fault.
    start: usize,
    ends: [u32; 7],
    folder: usize,
    kind: Kind,
}

/// What a list wants to show.
#[derive(Clone, Debug, Default)]
pub struct Search {
    /// The folder that is selected. With a text, it only tells whether the one for data authors is meant.
    pub folder: FolderId,
    /// The words that an item must have in its title, its name or the titles of its folders.
    pub text: String,
    /// The kinds that count.
    pub kinds: Vec<Kind>,
    /// Whether the folder for data authors is looked into if nothing else is found.
    pub falls_back: bool,
    /// How many items are wanted at most.
    pub limit: usize,
}

impl Outline {
    /// Lays out the roots of a tree, and the nodes in its folder for data authors.
    pub(super) fn new(
        offered: impl IntoIterator<Item = TreeNode>,
        authors_title: &str,
        for_authors: impl IntoIterator<Item = TreeNode>,
    ) -> Self {
        let last = Folder {
            id: FolderId::FOR_AUTHORS,
            title: authors_title.to_owned(),
            is_for_authors: true,
            ..Folder::default()
        };
        let mut outline = Self { folders: vec![Folder::default(), last], ..Self::default() };
        outline.fill(OFFERED, offered);
        outline.fill(FOR_AUTHORS, for_authors);
        outline.indices = outline.folders.iter().map(|folder| folder.id).zip(0..).collect();
        outline.items.shrink_to_fit();
        outline.texts.shrink_to_fit();
        outline
    }

    fn add_item(&mut self, folder: usize, title: &str, image: &str, leaf: &Leaf) {
        let Leaf { name, kind, code, fault } = leaf;
        let package = format!("{}::", name.package);
        let words = [title, " ", &package, &name.base].concat().to_lowercase();
        let fault = fault.as_deref().unwrap_or_default();
        let start = self.texts.len();
        let ends = [&words, title, &package, &name.base, code, image, fault].map(|text| {
            self.texts.push_str(text);
            u32::try_from(self.texts.len() - start).expect("no table is that large")
        });
        self.items.push(Row { start, ends, folder, kind: *kind });
        self.folders[folder].kinds.0 |= KindSet::of(&[*kind]).0;
    }

    fn fill(&mut self, folder: usize, nodes: impl IntoIterator<Item = TreeNode>) {
        let start = self.items.len();
        let mut namesakes: HashMap<String, usize> = HashMap::new();
        for TreeNode { title, image, leaf, children, .. } in nodes {
            let inner_start = self.items.len();
            if let Some(leaf) = leaf {
                self.add_item(folder, &title, image.as_deref().unwrap_or_default(), &leaf);
            }
            if !children.is_empty() {
                let inner = self.folders.len();
                let is_for_authors = self.folders[folder].is_for_authors;
                let parent = Some(folder);
                let count = namesakes.entry(title.clone()).or_default();
                let id = self.folders[folder].id.inner(&title, *count);
                *count += 1;
                self.folders.push(Folder {
                    id,
                    title,
                    is_for_authors,
                    parent,
                    ..Folder::default()
                });
                self.fill(inner, children);
                // A leaf with nodes below it is the first in its own folder.
                self.folders[inner].items.start = inner_start;
                self.folders[folder].kinds.0 |= self.folders[inner].kinds.0;
                self.folders[folder].folders.push(inner);
            }
        }
        self.folders[folder].items = start..self.items.len();
    }

    /// The folder of this id.
    pub fn folder(&self, id: FolderId) -> Option<&Folder> {
        Some(&self.folders[*self.indices.get(&id)?])
    }

    /// The folders directly within a folder that hold items of these kinds.
    pub fn folders_in(&self, folder: &Folder, kinds: &[Kind]) -> impl Iterator<Item = &Folder> {
        let inner = folder.folders.iter().map(|index| &self.folders[*index]);
        inner.filter(move |inner| inner.has_any(kinds))
    }

    /// How many leaves it has.
    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    /// The item of an index that [`find`](Self::find) has given.
    pub fn item(&self, index: usize) -> Item<'_> {
        let Row { start, ends, kind, .. } = self.items[index];
        let [words, title, package, base, code, image, fault] =
            ends.map(|end| start + end as usize);
        Item {
            title: &self.texts[words..title],
            name: &self.texts[title..base],
            base: &self.texts[package..base],
            kind,
            code: &self.texts[base..code],
            image: &self.texts[code..image],
            fault: &self.texts[image..fault],
        }
    }

    /// The first different items that a search finds.
    pub fn find(&self, search: &Search) -> Vec<usize> {
        let Some(&selected) = self.indices.get(&search.folder) else { return Vec::new() };
        let scope = match (search.text.is_empty(), self.folders[selected].is_for_authors) {
            (true, _) => selected,
            (false, true) => FOR_AUTHORS,
            (false, false) => OFFERED,
        };
        let found = self.find_in(scope, search);
        if found.is_empty() && search.falls_back && scope == OFFERED {
            return self.find_in(FOR_AUTHORS, search);
        }
        found
    }

    fn find_in(&self, folder: usize, search: &Search) -> Vec<usize> {
        let text = search.text.to_lowercase();
        let words: Vec<_> = text.split_whitespace().take(MAX_WORDS).collect();
        let in_titles = if words.is_empty() { Vec::new() } else { self.words_in_titles(&words) };
        let kinds = KindSet::of(&search.kinds);
        let mut seen = HashSet::new();
        let is_found = |index: &usize| {
            let Row { start, ends, folder, kind } = self.items[*index];
            let has = |(bit, word): (usize, &&str)| {
                in_titles[folder] >> bit & 1 == 1
                    || self.texts[start..][..ends[0] as usize].contains(word)
            };
            let mut is_new = || {
                let Item { title, name, code, .. } = self.item(*index);
                seen.insert((kind.as_str(), name, code, title))
            };
            kinds.meets(KindSet::of(&[kind])) && words.iter().enumerate().all(has) && is_new()
        };
        self.folders[folder].items.clone().filter(is_found).take(search.limit).collect()
    }

    /// For each folder, a mask of the words that its title or one above it has.
    fn words_in_titles(&self, words: &[&str]) -> Vec<u64> {
        let mut masks: Vec<u64> = Vec::with_capacity(self.folders.len());
        for folder in &self.folders {
            let mask = folder.parent.map_or(0, |parent| {
                let title = folder.title.to_lowercase();
                let found = words.iter().enumerate().filter(|(_, word)| title.contains(**word));
                found.fold(masks[parent], |mask, (bit, _)| mask | 1 << bit)
            });
            masks.push(mask);
        }
        masks
    }
}
