//! The series in the order of their titles, made into folders a manufacturer at a time. So a
//! dealer's tree need never be in memory as a whole.

use std::collections::{HashMap, HashSet};

use ofml_cache::Key;
use ofml_package::{Record, ResourceKind};
use ofml_scene::{Diagnostics, PackageName, QualifiedName};
use rayon::prelude::*;

use super::TreeNode;
use super::series::{Reader, SeriesTree};
use super::stock::Stock;
use crate::pictures::find_stem;
use crate::{Catalog, Kind};

/// How many series are read at a time.
const BATCH: usize = 64;

/// The few titles that are ours and not the data's.
struct Words {
    authors: &'static str,
    unlisted: &'static str,
    classes: &'static str,
    blocks: &'static str,
}

impl Words {
    const ENGLISH: Self = Self {
        authors: "For data authors",
        unlisted: "Articles outside the tree",
        classes: "Classes",
        blocks: "Blocks",
    };
    const GERMAN: Self = Self {
        authors: "Für Datenautoren",
        unlisted: "Artikel außerhalb des Baums",
        classes: "Klassen",
        blocks: "Blöcke",
    };
}

struct Series<'a> {
    package: &'a PackageName,
    manufacturer: String,
    title: String,
    has_tree: bool,
}

pub(super) struct Arrangement<'a> {
    catalog: &'a Catalog,
    language: &'a str,
    region: Option<&'a str>,
    /// Once it says no, the rest of the series are left out.
    is_wanted: &'a (dyn Fn() -> bool + Sync),
    series: Vec<Series<'a>>,
    /// How many of those it has taken in.
    count: usize,
    /// What the trees of those offer.
    listed: HashSet<Key>,
    faults: Vec<(&'a PackageName, Diagnostics)>,
}

fn key(kind: Kind, name: &QualifiedName) -> Key {
    Key::new(kind.as_str(), &(kind, name))
}

impl<'a> Arrangement<'a> {
    /// One that has taken in no series yet.
    pub fn new(
        catalog: &'a Catalog,
        language: &'a str,
        region: Option<&'a str>,
        is_wanted: &'a (dyn Fn() -> bool + Sync),
    ) -> Self {
        let describe = |package| {
            let titles = catalog.library.titles(package, language);
            Series {
                package,
                manufacturer: titles.manufacturer,
                title: titles.series,
                has_tree: false,
            }
        };
        let mut series: Vec<_> = catalog.packages().into_iter().map(describe).collect();
        // A series that is not registered knows only its manufacturer's identifier.
        let mut titles = HashMap::new();
        for Series { package, manufacturer, .. } in &series {
            if manufacturer != package.manufacturer() {
                titles.entry(package.manufacturer()).or_insert_with(|| manufacturer.clone());
            }
        }
        for Series { package, manufacturer, .. } in &mut series {
            if let Some(title) = titles.get(package.manufacturer()) {
                manufacturer.clone_from(title);
            }
        }
        series.sort_by_cached_key(|Series { package, manufacturer, title, .. }| {
            (manufacturer.to_lowercase(), package.manufacturer(), title.to_lowercase())
        });
        Self {
            catalog,
            language,
            region,
            is_wanted,
            series,
            count: 0,
            listed: HashSet::new(),
            faults: Vec::new(),
        }
    }

    /// Reads the trees of the series that come first, up to this many in all.
    pub fn take_in(&mut self, count: usize) {
        let count = count.min(self.series.len());
        while self.count < count && (self.is_wanted)() {
            let batch = self.count..count.min(self.count + BATCH);
            let read = |series: &Series<'_>| self.tree_of(series.package);
            let trees: Vec<_> = self.series[batch.clone()].par_iter().map(read).collect();
            self.count = batch.end;
            for (series, tree) in self.series[batch].iter_mut().zip(trees) {
                let nodes = tree.nodes.iter().flat_map(TreeNode::walk);
                let leaves = nodes.filter_map(|node| node.leaf.as_ref());
                self.listed.extend(leaves.map(|leaf| key(leaf.kind, &leaf.name)));
                series.has_tree = !tree.nodes.is_empty();
                self.faults.push((series.package, tree.diagnostics.iter().cloned().collect()));
            }
        }
    }

    pub fn has_all(&self) -> bool {
        self.count == self.series.len()
    }

    /// The faults of the trees' tables, by package.
    pub fn diagnostics(mut self) -> Diagnostics {
        self.faults.sort_by_key(|(package, _)| *package);
        self.faults.iter().flat_map(|(_, faults)| faults.iter().cloned()).collect()
    }

    /// The manufacturers with what they offer. A series without a tree offers what no other does.
    pub fn offered(&self) -> impl Iterator<Item = TreeNode> {
        self.by_manufacturer(|series| {
            if series.has_tree {
                self.tree_of(series.package).nodes
            } else {
                self.unlisted(series.package)
            }
        })
    }

    /// The title of the folder for data authors.
    pub fn authors_title(&self) -> &'static str {
        self.words().authors
    }

    /// The manufacturers in that folder.
    pub fn for_authors(&self) -> impl Iterator<Item = TreeNode> {
        self.by_manufacturer(|Series { package, has_tree, .. }| {
            let words = self.words();
            let bare = |name: String, kind| TreeNode::plain("", &package.qualify(&name), kind);
            let unlisted = if *has_tree { self.unlisted(package) } else { Vec::new() };
            let classes = self.catalog.classes_of(package).0.articles.into_iter();
            let blocks = self.catalog.blocks_of(package).0.blocks.into_iter();
            let blocks = blocks.filter(|block| !block.needs_arguments);
            let mut folders = vec![
                TreeNode::folder(words.unlisted, unlisted),
                TreeNode::folder(
                    words.classes,
                    classes.map(|name| bare(name, Kind::Class)).collect(),
                ),
                TreeNode::folder(
                    words.blocks,
                    blocks.map(|block| bare(block.name, Kind::Block)).collect(),
                ),
            ];
            folders.retain(|folder| !folder.children.is_empty());
            folders
        })
    }

    fn words(&self) -> &'static Words {
        if self.language.to_lowercase().starts_with("de") {
            &Words::GERMAN
        } else {
            &Words::ENGLISH
        }
    }

    fn tree_of(&self, package: &PackageName) -> SeriesTree {
        let read = |apart: &Catalog, record: &mut Record| {
            let stock = Stock::new(self.catalog, self.language, self.region);
            let tree = Reader::new(apart, &stock, package).read();
            stock.account(record);
            tree
        };
        self.catalog.section(package, ("tree", self.language, self.region), read).0
    }

    /// A series' articles that no tree lists.
    fn unlisted(&self, package: &PackageName) -> Vec<TreeNode> {
        let stock = Stock::new(self.catalog, self.language, self.region);
        (stock.articles(package))
            .filter(|(kind, name, _)| !self.listed.contains(&key(*kind, name)))
            .map(|(kind, name, text)| TreeNode::plain(text, &name, kind))
            .collect()
    }

    /// A folder for each manufacturer, with one for each of its series that has any nodes.
    fn by_manufacturer(
        &self,
        nodes_of: impl Fn(&Series<'a>) -> Vec<TreeNode> + Sync,
    ) -> impl Iterator<Item = TreeNode> {
        let taken = &self.series[..self.count];
        let batches = taken.chunks(BATCH).take_while(|_| (self.is_wanted)());
        let nodes =
            batches.flat_map(move |batch| batch.par_iter().map(&nodes_of).collect::<Vec<_>>());
        let mut rest = (taken.iter().zip(nodes))
            .filter(|(_, nodes)| !nodes.is_empty())
            .map(|(series, nodes)| (series, TreeNode::folder(&series.title, nodes)))
            .peekable();
        std::iter::from_fn(move || {
            let first = rest.peek().map(|(series, _)| *series)?;
            let manufacturer = first.package.manufacturer();
            let next = || rest.next_if(|(series, _)| series.package.manufacturer() == manufacturer);
            let folders = std::iter::from_fn(next).map(|(_, folder)| folder).collect();
            Some(TreeNode {
                image: self.logo(first.package),
                ..TreeNode::folder(&first.manufacturer, folders)
            })
        })
    }

    /// DSR section 4.2.3 calls the file `manufacturer`, and its example after the manufacturer.
    fn logo(&self, package: &PackageName) -> Option<String> {
        let (_, logos) = self.catalog.shelves.get(package, ResourceKind::Logos, None)?;
        let stems = ["manufacturer", package.manufacturer()];
        stems.iter().find_map(|stem| find_stem(logos, stem)).map(str::to_owned)
    }
}
