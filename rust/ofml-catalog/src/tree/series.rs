//! From the tables of one series' tree to its nodes.

use indexmap::IndexMap;
use ofml_package::{ResourceKind, Resources};
use ofml_product::Terms;
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, PackageName, QualifiedName, excerpt};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::stock::Stock;
use super::xcf::{Cell, Position, Xcf};
use super::{Leaf, TreeNode};
use crate::index::stored;
use crate::pictures::{find_stem, stem};
use crate::{Catalog, Kind};

/// The levels below a series. A deeper row is put on the last.
const MAX_DEPTH: usize = 32;

/// The titles, codes and paths of one tree together. Many rows can name the same long text.
const MAX_TEXT_MEBIBYTES: usize = 64;

/// How many variants of one tree `check` tries.
const MAX_TRIED: usize = 10_000;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct SeriesTree {
    pub nodes: Vec<TreeNode>,
    #[serde(with = "stored::diagnostics")]
    pub diagnostics: Vec<Diagnostic>,
}

/// An article with a variant code.
#[derive(PartialEq, Eq, Hash)]
struct Variant {
    kind: Kind,
    name: QualifiedName,
    code: String,
}

pub(super) struct Reader<'a> {
    catalog: &'a Catalog,
    stock: &'a Stock<'a>,
    package: &'a PackageName,
    /// The best first.
    languages: Vec<&'a str>,
    /// The folder of the tables, unless there is none or the registry hides it.
    tables: Option<&'a Resources>,
    /// The sales region that the tables are for.
    region: Option<&'a str>,
    /// With the row that has the code.
    variants: IndexMap<Variant, Location>,
    diagnostics: Diagnostics,
}

impl<'a> Reader<'a> {
    pub fn new(catalog: &'a Catalog, stock: &'a Stock<'a>, package: &'a PackageName) -> Self {
        let Stock { language, region, .. } = *stock;
        let found = catalog.shelves.get(package, ResourceKind::Tree, region);
        let (region, tables) =
            found.filter(|(region, _)| !catalog.library.hides_tree(package, region)).unzip();
        let plain = language.split(['_', '-']).next().unwrap_or_default();
        let first = catalog.library.first_language(package, region).unwrap_or("en");
        Self {
            catalog,
            stock,
            package,
            languages: vec![language, plain, "", first, "en"],
            tables,
            region,
            variants: IndexMap::new(),
            diagnostics: Diagnostics::default(),
        }
    }

    pub fn read(mut self) -> SeriesTree {
        let Some(tables) = self.tables else { return SeriesTree::default() };
        let xcf = Xcf::read(tables, &mut self.diagnostics);
        SeriesTree { nodes: self.nodes(&xcf), diagnostics: self.diagnostics.to_vec() }
    }

    /// Also finds the variants that cannot be had.
    pub fn check(mut self) -> Vec<Diagnostic> {
        let Some(tables) = self.tables else { return Vec::new() };
        let xcf = Xcf::read(tables, &mut self.diagnostics);
        self.nodes(&xcf);
        let terms = Terms { region: self.region.map(str::to_owned), ..Terms::default() };
        let refusal = |(Variant { kind, name, code }, location): &(&Variant, &Location)| {
            let why = if *kind == Kind::Block {
                "it has no product data".to_owned()
            } else {
                let mut article = self.catalog.make(*kind, name, "en", &terms).ok()?;
                article.set_variant_code(code).err()?.to_string()
            };
            let message = format!("{} does not take this variant: {why}", excerpt(&name.base));
            Some(location.warning(Code::BadParameter, message))
        };
        let tried: Vec<_> = self.variants.iter().take(MAX_TRIED).collect();
        let mut found = self.diagnostics.to_vec();
        found.par_extend(tried.par_iter().filter_map(refusal));
        found
    }

    /// A row's parent is the nearest earlier row of less depth.
    fn nodes(&mut self, xcf: &Xcf) -> Vec<TreeNode> {
        let mut nest = Nest::default();
        let mut room = MAX_TEXT_MEBIBYTES << 20;
        for position in xcf.positions(&mut self.diagnostics) {
            let node = self.node(xcf, &position);
            let Some(left) = room.checked_sub(text_bytes(&node)) else {
                let message = format!(
                    "the tree's texts take more than {MAX_TEXT_MEBIBYTES} MiB; the rest is not read"
                );
                self.diagnostics.push(position.location.error(Code::Limit, message));
                break;
            };
            room = left;
            nest.close_from(position.depth);
            if nest.open.len() == MAX_DEPTH {
                nest.close();
                let message =
                    format!("the tree has more than {MAX_DEPTH} levels; the row is on the last");
                self.diagnostics.push(position.location.warning(Code::Limit, message));
            }
            nest.open.push((position.depth, node));
        }
        nest.close_from(0);
        nest.closed
    }

    fn node(&mut self, xcf: &Xcf, position: &Position) -> TreeNode {
        let leaf = (!position.is_folder).then(|| self.leaf(xcf, position));
        let of_article = || self.stock.find(&leaf.as_ref()?.name).map(|(_, text)| text);
        let title = (xcf.label(position, &self.languages).or_else(of_article))
            .filter(|text| !text.is_empty())
            .unwrap_or(position.id.trim_start_matches('@'));
        TreeNode {
            title: title.replace(char::is_control, " "),
            image: self.image(xcf, position),
            leaf,
            ..TreeNode::default()
        }
    }

    fn leaf(&mut self, xcf: &Xcf, position: &Position) -> Leaf {
        let package = self.diagnostics.take(xcf.package(position)).flatten();
        let package = package.as_ref().unwrap_or(self.package);
        let cell = xcf.code(position);
        if cell.is_none() && !position.variant.is_empty() {
            let key = excerpt(&format!("{};{}", position.id, position.variant));
            let message =
                format!("variant.csv has no row {key}; the article is offered as it starts");
            let location = position.location.in_column("variant");
            self.diagnostics.push(location.warning(Code::UnknownName, message));
        }
        let Cell { value: code, location } =
            cell.unwrap_or(Cell { value: String::new(), location: Location::default() });

        // A code such as `[@acme, @desk]` names a metatype, whatever the id is (MT chapter 5).
        let metatype = self.catalog.metatype_of_code(package, &code);
        let name = metatype.clone().unwrap_or_else(|| package.qualify(position.id));
        let named = || self.stock.find(&name).map(|(kind, _)| kind);
        let Some(kind) = metatype.map(|_| Kind::Metatype).or_else(named) else {
            let fault = if self.stock.has_package(&name.package) {
                format!("{} has no article {}", name.package, excerpt(&name.base))
            } else {
                format!("the catalogue has no package {}", excerpt(&name.package.to_string()))
            };
            self.diagnostics.push(position.location.warning(Code::UnknownName, &fault));
            return Leaf { name, kind: Kind::Number, code, fault: Some(fault) };
        };
        if !code.is_empty() {
            self.variants
                .insert(Variant { kind, name: name.clone(), code: code.clone() }, location);
        }
        Leaf { name, kind, code, fault: None }
    }

    fn image(&mut self, xcf: &Xcf, position: &Position) -> Option<String> {
        let Cell { value: file, location } = xcf.picture(position, &self.languages)?;
        let shelves = &self.catalog.shelves;
        let folder = shelves.get(self.package, ResourceKind::Pictures, self.region);
        let path = folder.and_then(|(_, pictures)| {
            pictures.find(file).or_else(|| find_stem(pictures, stem(file)))
        });
        if path.is_none() {
            // An archive that cannot be read is the cause, and its one diagnostic says enough.
            match folder.map_or(&[][..], |(_, pictures)| pictures.diagnostics()) {
                [] => {
                    let message = format!("the folder `image` has no picture {}", excerpt(file));
                    self.diagnostics.push(location.warning(Code::MissingTexture, message));
                }
                faults => self.diagnostics.include(faults),
            }
        }
        path.map(str::to_owned)
    }
}

fn text_bytes(node: &TreeNode) -> usize {
    let of_leaf = |leaf: &Leaf| leaf.code.len() + leaf.name.to_string().len();
    node.title.len()
        + node.image.as_ref().map_or(0, String::len)
        + node.leaf.as_ref().map_or(0, of_leaf)
}

/// A tree that grows in the order of its rows.
#[derive(Default)]
struct Nest {
    /// The nodes of the first level that are complete.
    closed: Vec<TreeNode>,
    /// The latest node and those above it, each with the depth that its row states.
    open: Vec<(usize, TreeNode)>,
}

impl Nest {
    fn close(&mut self) {
        let Some((_, node)) = self.open.pop() else { return };
        self.open
            .last_mut()
            .map_or(&mut self.closed, |(_, parent)| &mut parent.children)
            .push(node);
    }

    fn close_from(&mut self, depth: usize) {
        while self.open.last().is_some_and(|(open, _)| *open >= depth) {
            self.close();
        }
    }
}
