//! The catalogue as its makers present it: manufacturers, their series, and each series' tree.
//!
//! `xcf` reads a tree's tables, `series` makes nodes of them, and `stock` knows what their ids can
//! stand for. `arrangement` puts the series in order, and makes the trees that the data lacks.

mod arrangement;
mod outline;
mod series;
mod stock;
mod xcf;

use ofml_package::ResourceKind;
use ofml_scene::{Diagnostics, QualifiedName};
use serde::{Deserialize, Serialize};

use self::arrangement::Arrangement;
pub use self::outline::{Folder, FolderId, Item, Outline, Search};
use self::series::Reader;
use self::stock::Stock;
use crate::index::stored;
use crate::{Catalog, Kind};

/// How many series the first step of a tree has, and how many times more each further step.
const FIRST_STEP: usize = 8;
const STEP_FACTOR: usize = 4;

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

impl Catalog {
    /// The tree for a sales region, with its titles in a language such as `en`.
    pub fn tree(&self, language: &str, region: Option<&str>) -> Tree {
        let mut arrangement = Arrangement::new(self, language, region, &|| true);
        arrangement.take_in(usize::MAX);
        let mut roots: Vec<_> = arrangement.offered().collect();
        let for_authors: Vec<_> = arrangement.for_authors().collect();
        if !for_authors.is_empty() {
            let folder = TreeNode::folder(arrangement.authors_title(), for_authors);
            roots.push(TreeNode { is_for_authors: true, ..folder });
        }
        Tree { roots, diagnostics: arrangement.diagnostics() }
    }

    /// Lays the tree out in steps, and hands each over: first what the series that come first offer,
    /// then more and more, and last the whole, with `true`. Only that has the folder for data authors,
    /// for which every class and block is read. It stops once it is no longer wanted.
    pub fn outline_in_steps(
        &self,
        language: &str,
        region: Option<&str>,
        is_wanted: &(dyn Fn() -> bool + Sync),
        deliver: &mut dyn FnMut(Outline, bool),
    ) {
        let mut arrangement = Arrangement::new(self, language, region, is_wanted);
        let mut count = FIRST_STEP;
        loop {
            arrangement.take_in(count);
            let outline = Outline::new(arrangement.offered(), "", []);
            if !is_wanted() {
                return;
            }
            deliver(outline, false);
            if arrangement.has_all() {
                break;
            }
            count *= STEP_FACTOR;
        }
        let title = arrangement.authors_title();
        let whole = Outline::new(arrangement.offered(), title, arrangement.for_authors());
        if is_wanted() {
            deliver(whole, true);
        }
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
