//! The catalogue as its makers present it: manufacturers, their series, and each series' tree.
//!
//! `xcf` reads a tree's tables, `series` makes nodes of them, and `stock` knows what their ids can
//! stand for. This module arranges the series, and makes the trees that the data lacks.

mod series;
mod stock;
mod xcf;

use std::collections::HashSet;

use indexmap::IndexMap;
use ofml_package::{ResourceKind, Titles};
use ofml_scene::{Diagnostics, PackageName, QualifiedName};
use rayon::prelude::*;

use self::series::Reader;
use self::stock::Stock;
use crate::pictures::find_stem;
use crate::{Catalog, Kind};

/// All that a user can choose from.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// The manufacturers, and last the folder for data authors.
    pub roots: Vec<TreeNode>,
    /// The faults of the trees' tables.
    pub diagnostics: Diagnostics,
}

/// A folder or a leaf of the [`Tree`].
#[derive(Clone, Debug, Default, PartialEq)]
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
#[derive(Clone, Debug, PartialEq)]
pub struct Leaf {
    /// The article number, metatype, class or block.
    pub name: QualifiedName,
    /// Which of those it is.
    pub kind: Kind,
    /// The variant code to give it; empty for none.
    pub code: String,
    /// Why it cannot be added, if the catalogue lacks it.
    pub fault: Option<String>,
}

impl TreeNode {
    fn folder(title: impl Into<String>, children: Vec<Self>) -> Self {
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
        let stock = Stock::new(self, language, region);
        let packages = self.packages();
        let read = |package: &&PackageName| Reader::new(&stock, package).read();
        let trees: Vec<_> = packages.par_iter().map(read).collect();

        let nodes = trees.iter().flat_map(|tree| &tree.nodes).flat_map(TreeNode::walk);
        let listed: HashSet<_> = (nodes.filter_map(|node| node.leaf.as_ref()))
            .map(|leaf| (leaf.kind, leaf.name.clone()))
            .collect();
        let mut diagnostics = Diagnostics::default();
        trees.iter().for_each(|tree| diagnostics.include(&tree.diagnostics));

        let is_german = language.to_lowercase().starts_with("de");
        let words = if is_german { &Words::GERMAN } else { &Words::ENGLISH };
        let mut branches: Vec<_> = (packages.into_par_iter().zip(trees))
            .map(|(package, tree)| self.branch(package, tree.nodes, &stock, &listed, words))
            .collect();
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
    ) -> Branch<'a> {
        let articles = stock.articles(package);
        let mut unlisted: Vec<_> = articles
            .filter(|(kind, name, _)| !listed.contains(&(*kind, name.clone())))
            .map(|(kind, name, text)| TreeNode::plain(text, &name, kind))
            .collect();
        if offered.is_empty() {
            offered = std::mem::take(&mut unlisted);
        }
        let bare = |names: Vec<QualifiedName>, kind| {
            names.iter().map(|name| TreeNode::plain("", name, kind)).collect()
        };
        let mut blocks: Vec<_> = self.database.names(package).collect();
        blocks.retain(|name| self.survey(name).is_some_and(|survey| !survey.needs_arguments));
        let mut for_authors = vec![
            TreeNode::folder(words.unlisted, unlisted),
            TreeNode::folder(words.classes, bare(self.runtime.classes(package).0, Kind::Class)),
            TreeNode::folder(words.blocks, bare(blocks, Kind::Block)),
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
                diagnostics.extend(Reader::new(&stock, package).check());
            }
            diagnostics.extend(self.shelves.check(package));
            diagnostics.extend(self.check_swatch_names(package));
        }
        diagnostics
    }
}
