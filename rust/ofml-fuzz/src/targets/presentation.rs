//! Catalogue trees, their archives and pictures, and the names of swatches.

use ofml_catalog::{Catalog, Options, Terms, TreeNode};
use ofml_package::Memory;

use crate::{Outcome, input};

const REGION: &str = "demo/office/ANY/1/";

/// How many nodes of the tree are tried.
const MOST_TRIED: usize = 12;

/// The article `T1`, with one option.
const PRODUCTS: [(&str, &str); 4] = [
    ("ocd_article", "T1;C;DEMO;OFFICE;T;T;0;0;1;C62;"),
    ("ocd_propertyclass", "T1;1;Desk;;0"),
    ("ocd_property", "Desk;TOP;1;;0;C;6;0;0;0;0;0;C"),
    ("ocd_propertyvalue", "Desk;TOP;1;;0;1;0;EQ;OAK\nDesk;TOP;2;;0;0;0;EQ;ASH"),
];

/// `structure.csv`, and then other files of a sales region, or `proginfo.csv`.
pub fn tree(input: &[u8]) -> Outcome {
    let mut files =
        Memory::default().with("demo/office/1/odb3d.csv", "T1;o1;;0;0;0;0;0;0;1 1 1 block");
    for (name, rows) in PRODUCTS {
        files = files.with(&format!("{REGION}db/{name}.csv"), rows);
    }
    let first = if input.starts_with(b"PK") { "cat/xcf.zip" } else { "cat/structure.csv" };
    for (name, contents) in input::split(input, first) {
        let folder = if name == "proginfo.csv" { "demo/office/1/" } else { REGION };
        files = files.with(&format!("{folder}{name}"), contents);
    }
    let catalog =
        Catalog::from_storage(files, "", Options::default()).expect("memory can be listed");
    let tree = catalog.tree("de", None);
    let mut outcome = Outcome::default();
    outcome.report(&tree.diagnostics);
    for node in tree.roots.iter().flat_map(TreeNode::walk).take(MOST_TRIED) {
        outcome.made += usize::from(node.leaf.is_some());
        if let Some(path) = &node.image {
            outcome.take(catalog.picture(path));
        }
        let Some(leaf) = node.leaf.as_ref().filter(|leaf| !leaf.code.is_empty()) else { continue };
        if let Ok(mut article) = catalog.make(leaf.kind, &leaf.name, "de", &Terms::default()) {
            let _refusal = article.set_variant_code(&leaf.code);
        }
    }
    if let Ok((name, mut article)) = catalog.article("T1", "de", &Terms::default()) {
        for property in article.properties() {
            let count = property.choices.len() + property.disabled_choices.len();
            assert_eq!(catalog.swatches(&name, &article).of(&property).len(), count);
        }
    }
    outcome
}
