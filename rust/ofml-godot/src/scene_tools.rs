//! `OfmlScene`: the class that users see.

use godot::global::Error;
use godot::prelude::*;

use crate::member::{self, MemberNode};
use crate::{bake, drawing, exporting, placing, pricing};

/// Functions on all the OFML nodes from one node down.
#[derive(GodotClass)]
#[class(tool, no_init, base = Object)]
pub struct OfmlScene;

#[godot_api]
impl OfmlScene {
    /// A copy of the tree in which each node of the addon is a plain one, so that it opens without
    /// the addon. Shared meshes are stored once. It waits for the builds that it needs.
    #[func]
    fn bake(root: Gd<Node>) -> Gd<PackedScene> {
        bake::scene(&root)
    }

    /// Writes the visible OFML nodes as a `.glb` or `.usdz` file, as `ofml export` does, with their
    /// joints and layers as they are. It waits for the builds that it needs. Your own meshes and the
    /// catalogue's `material_overrides` are left out. If there is no geometry, it writes no file and
    /// gives `ERR_DOES_NOT_EXIST`.
    #[func]
    fn export_file(root: Gd<Node>, path: GString) -> Error {
        exporting::export_file(&root, &path)
    }

    /// The first part that a ray in global coordinates meets, as `OdbNode.pick()` gives it.
    #[func]
    fn pick(root: Gd<Node>, from: Vector3, direction: Vector3) -> VarDictionary {
        placing::pick_below(&root, from, direction).unwrap_or_default()
    }

    /// The visible `OfmlArticle` nodes as an order. It has `lines`, `totals` by currency,
    /// `total_text` and `complete`; without a price for each line there are no totals. A line has
    /// `article`, `final_number`, `variant_code`, `text`, `options`, `quantity`, `price`, `total`,
    /// `total_text` and `open_points`.
    #[func]
    fn get_article_list(root: Gd<Node>) -> VarDictionary {
        pricing::describe_summary(&pricing::summary(&root))
    }

    /// The same as CSV, in which no text can act as a spreadsheet's formula. Store it as it is: it
    /// starts with the mark that makes spreadsheets read UTF-8.
    #[func]
    fn get_article_csv(root: Gd<Node>) -> PackedByteArray {
        pricing::summary(&root).to_csv().as_bytes().into()
    }

    /// The layers that the visible OFML nodes use, in 3D and in their plans: for each name, whether
    /// it is shown. It tells what has been built so far. Unlike `OfmlCatalog.get_layers()`, it does
    /// not wait for the index of all packages.
    #[func]
    fn get_layers(root: Gd<Node>) -> VarDictionary {
        let mut layers = VarDictionary::new();
        for (name, is_shown) in drawing::layers_below(&root) {
            layers.set(&GString::from(&name), is_shown);
        }
        layers
    }

    /// The `OdbNode`, `OfmlArticle` and `OfmlWall` nodes, parents first.
    #[func]
    fn get_elements(root: Gd<Node>) -> Array<Gd<Node3D>> {
        member::elements(&root).into_iter().map(MemberNode::into_gd).collect()
    }
}
