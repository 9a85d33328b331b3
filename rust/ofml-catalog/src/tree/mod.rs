//! The catalogue as its makers present it: manufacturers, their series, and each series' tree.
//!
//! `xcf` reads a tree's tables, `series` makes nodes of them, and `stock` knows what their ids can
//! stand for. This module arranges the series, and makes the trees that the data lacks.

mod outline;
mod series;
mod stock;
mod xcf;

use std::collections::HashSet;

use indexmap::IndexMap;
use ofml_package::{Record, ResourceKind, Titles};
use ofml_scene::{Diagnostics, PackageName, QualifiedName};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::outline::{Folder, FolderId, Item, Outline, Search};
use self::series::{Reader, SeriesTree};
use self::stock::Stock;
use crate::index::stored;
use crate::pictures::find_stem;
use crate::{Catalog, Kind};

/// How many series the first step of a tree has, and how many times more each further step.
const FIRST_STEP: usize = 8;
const STEP_FACTOR: usize = 4;

/// How much of the packages a tree has.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// It lacks the folder for data authors, so no class or block need be read.
    Offered,
    Whole,
}

/// All that a user can choose from.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// The manufacturers, and last the folder for data authors.
    pub roots: Vec<TreeNode>,
    /// The faults of the trees' tables.
    pub diagnostics: Diagnostics,
}

/// A folder or a leaf of the [`Tree`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TreeNode {
    /// What it is called in the language that was asked for.
    pub title: String,
    /// The path of its [picture](Catalog::picture) from the catalogue's root.
    pub image: Option<String>,
    /// What it adds to a scene, unless it is a folder.
    pub leaf: Option<Leaf>,
    /// Whether it is the folder of the blocks, classes and articles that no tree offers.
    pub is_for_authors: bool,
    /// What is in it. The data may also put nodes below a leaf.
    pub children: Vec<TreeNode>,
}

/// What a node of the tree adds to a scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leaf {
    /// The article number, metatype, class or block.
    #[serde(with = "stored::name")]
    pub name: QualifiedName,
    /// Which of those it is.
    pub kind: Kind,
    /// The variant code to give it; empty for none.
    pub code: String,
    /// Why it cannot be added, if the catalogue lacks it.
    pub fault: Option<String>,
}

impl TreeNode {
    fn folder(title: impl Into<String>, mut children: Vec<Self>) -> Self {
        children.shrink_to_fit();
        Self { title: title.into(), children, ..Self::default() }
    }

    fn plain(title: &str, name: &QualifiedName, kind: Kind) -> Self {
        let leaf = Leaf { name: name.clone(), kind, code: String::new(), fault: None };
        let title = if title.is_empty() { &name.base } else { title };
        Self { title: title.to_owned(), leaf: Some(leaf), ..Self::default() }
    }

    /// The node and all below it, in order.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            waiting.extend(node.children.iter().rev());
            Some(node)
        })
    }
}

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

/// The nodes of one series.
struct Branch<'a> {
    package: &'a PackageName,
    offered: Vec<TreeNode>,
    for_authors: Vec<TreeNode>,
}

impl Catalog {
    /// The tree for a sales region, with its titles in a language such as `en`.
    pub fn tree(&self, language: &str, region: Option<&str>) -> Tree {
        self.tree_of(&self.packages(), language, region, Extent::Whole, &|| true)
    }

    /// Makes the tree in steps, and hands each over: first of the series that come first, then of
    /// more and more, and last the whole, with `true`. It stops once it is no longer wanted.
    pub fn tree_in_steps(
        &self,
        language: &str,
        region: Option<&str>,
        is_wanted: &(dyn Fn() -> bool + Sync),
        deliver: &mut dyn FnMut(Tree, bool),
    ) {
        let mut in_order = self.packages();
        in_order.sort_by_cached_key(|package| {
            let Titles { manufacturer, series } = self.library.titles(package, language);
            (manufacturer.to_lowercase(), package.manufacturer(), series.to_lowercase())
        });
        let mut count = FIRST_STEP;
        while count < in_order.len() && is_wanted() {
            let mut first = in_order[..count].to_vec();
            first.sort();
            let tree = self.tree_of(&first, language, region, Extent::Offered, is_wanted);
            if is_wanted() {
                deliver(tree, false);
            }
            count *= STEP_FACTOR;
        }
        let tree = self.tree_of(&self.packages(), language, region, Extent::Whole, is_wanted);
        if is_wanted() {
            deliver(tree, true);
        }
    }

    fn series_tree(
        &self,
        package: &PackageName,
        language: &str,
        region: Option<&str>,
    ) -> SeriesTree {
        let read = |catalog: &Self, record: &mut Record| {
            let stock = Stock::new(self, language, region);
            let tree = Reader::new(catalog, &stock, package).read();
            stock.account(record);
            tree
        };
        self.section(package, ("tree", language, region), read).0
    }

    /// Once it is not wanted, the rest of the packages are taken to be empty.
    fn tree_of<'a>(
        &self,
        packages: &[&'a PackageName],
        language: &str,
        region: Option<&str>,
        extent: Extent,
        is_wanted: &(dyn Fn() -> bool + Sync),
    ) -> Tree {
        let read = |package: &&PackageName| {
            if is_wanted() {
                self.series_tree(package, language, region)
            } else {
                SeriesTree::default()
            }
        };
        let trees: Vec<_> = packages.par_iter().map(read).collect();

        let nodes = trees.iter().flat_map(|tree| &tree.nodes).flat_map(TreeNode::walk);
        let listed: HashSet<_> = (nodes.filter_map(|node| node.leaf.as_ref()))
            .map(|leaf| (leaf.kind, leaf.name.clone()))
            .collect();
        let mut diagnostics = Diagnostics::default();
        trees.iter().for_each(|tree| diagnostics.include(&tree.diagnostics));

        let is_german = language.to_lowercase().starts_with("de");
        let words = if is_german { &Words::GERMAN } else { &Words::ENGLISH };
        let branch = |(package, tree): (&&'a PackageName, SeriesTree)| {
            if extent == Extent::Offered && !tree.nodes.is_empty() {
                return Branch { package, offered: tree.nodes, for_authors: Vec::new() };
            }
            let stock = Stock::new(self, language, region);
            self.branch(package, tree.nodes, &stock, &listed, words, extent)
        };
        let wanted = packages.par_iter().zip(trees).filter(|_| is_wanted());
        let mut branches: Vec<_> = wanted.map(branch).collect();
        let mut roots = self.by_manufacturer(
            language,
            branches.iter_mut().map(|branch| (branch.package, std::mem::take(&mut branch.offered))),
        );
        let for_authors = self.by_manufacturer(
            language,
            branches.into_iter().map(|branch| (branch.package, branch.for_authors)),
        );
        if !for_authors.is_empty() {
            roots.push(TreeNode {
                is_for_authors: true,
                ..TreeNode::folder(words.authors, for_authors)
            });
        }
        Tree { roots, diagnostics }
    }

    /// Adds to a series' own tree what no tree lists.
    fn branch<'a>(
        &self,
        package: &'a PackageName,
        mut offered: Vec<TreeNode>,
        stock: &Stock,
        listed: &HashSet<(Kind, QualifiedName)>,
        words: &Words,
        extent: Extent,
    ) -> Branch<'a> {
        let articles = stock.articles(package);
        let mut unlisted: Vec<_> = articles
            .filter(|(kind, name, _)| !listed.contains(&(*kind, name.clone())))
            .map(|(kind, name, text)| TreeNode::plain(text, &name, kind))
            .collect();
        if offered.is_empty() {
            offered = std::mem::take(&mut unlisted);
        }
        if extent == Extent::Offered {
            return Branch { package, offered, for_authors: Vec::new() };
        }
        let bare = |name: String, kind| {
            TreeNode::plain(
                "",
                &QualifiedName { package: package.clone(), base: name.into() },
                kind,
            )
        };
        let classes = self.classes_of(package).0.articles.into_iter();
        let blocks = self.blocks_of(package).0.blocks.into_iter();
        let blocks = blocks.filter(|block| !block.needs_arguments);
        let mut for_authors = vec![
            TreeNode::folder(words.unlisted, unlisted),
            TreeNode::folder(words.classes, classes.map(|name| bare(name, Kind::Class)).collect()),
            TreeNode::folder(
                words.blocks,
                blocks.map(|block| bare(block.name, Kind::Block)).collect(),
            ),
        ];
        for_authors.retain(|folder| !folder.children.is_empty());
        Branch { package, offered, for_authors }
    }

    /// A folder for each manufacturer, with one for each of its series that has any nodes.
    fn by_manufacturer<'a>(
        &self,
        language: &str,
        all: impl Iterator<Item = (&'a PackageName, Vec<TreeNode>)>,
    ) -> Vec<TreeNode> {
        let mut manufacturers: IndexMap<&str, TreeNode> = IndexMap::new();
        for (package, nodes) in all.filter(|(_, nodes)| !nodes.is_empty()) {
            let Titles { manufacturer, series } = self.library.titles(package, language);
            let folder = manufacturers.entry(package.manufacturer()).or_insert_with(|| TreeNode {
                image: self.logo(package),
                ..TreeNode::folder(package.manufacturer(), Vec::new())
            });
            // A series that is not registered knows only the identifier.
            if folder.title == package.manufacturer() {
                folder.title = manufacturer;
            }
            folder.children.push(TreeNode::folder(series, nodes));
        }
        let mut folders: Vec<_> = manufacturers.into_values().collect();
        let sort =
            |nodes: &mut [TreeNode]| nodes.sort_by_cached_key(|node| node.title.to_lowercase());
        folders.iter_mut().for_each(|folder| sort(&mut folder.children));
        sort(&mut folders);
        folders
    }

    /// DSR section 4.2.3 calls the file `manufacturer`, and its example after the manufacturer.
    fn logo(&self, package: &PackageName) -> Option<String> {
        let (_, logos) = self.shelves.get(package, ResourceKind::Logos, None)?;
        let stems = ["manufacturer", package.manufacturer()];
        stems.iter().find_map(|stem| find_stem(logos, stem)).map(str::to_owned)
    }

    /// The faults of each region's trees, variants, pictures and swatches.
    pub(crate) fn check_trees(&self) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        for package in self.packages() {
            for region in self.shelves.regions(package, ResourceKind::Tree) {
                let stock = Stock::new(self, "en", Some(region));
                diagnostics.extend(Reader::new(self, &stock, package).check());
            }
            diagnostics.extend(self.shelves.check(package));
            diagnostics.extend(self.check_swatch_names(package));
        }
        diagnostics
    }
}
