//! The members of `OfmlCatalog` that say what the data holds.

use godot::classes::Texture2D;
use godot::prelude::*;
use ofml_catalog::{Catalog, Kind, Leaf, TreeNode};
use ofml_scene::QualifiedName;

use super::OfmlCatalog;
use crate::{convert, picture};

#[godot_api(secondary)]
impl OfmlCatalog {
    /// The qualified names of all ODB blocks.
    #[func]
    fn get_odb_names(&self) -> PackedStringArray {
        convert::strings(self.source().query(Catalog::odb_names))
    }

    /// The qualified article numbers, classes and metatypes that an `OfmlArticle` can show.
    #[func]
    fn get_articles(&self) -> PackedStringArray {
        let names = |catalog: &Catalog| {
            [catalog.article_numbers(), catalog.article_names().0, catalog.metatype_names()]
                .concat()
        };
        convert::strings(self.source().query(names))
    }

    /// All that can be put into a scene. Each entry has the qualified `name`, its last part as
    /// `title`, its `kind` (`"article"` for a number or a metatype, `"class"` or `"block"`), and an
    /// article's short `text`.
    #[func]
    fn get_entries(&self) -> Array<VarDictionary> {
        let (language, region) = self.language_and_region();
        let entries = self.source().query(|catalog| {
            let mut entries = Vec::new();
            for listing in catalog.listings(&language, region.as_deref()) {
                entries.push((listing.number, Kind::Number, listing.text));
            }
            for name in catalog.metatype_names() {
                let text = catalog.metatype_text(&name, &language).unwrap_or_default();
                entries.push((name, Kind::Metatype, text));
            }
            let classes = catalog.article_names().0.into_iter();
            entries.extend(classes.map(|name| (name, Kind::Class, String::new())));
            let stands_alone = |name: &QualifiedName| {
                catalog.survey(name).is_some_and(|survey| !survey.needs_arguments)
            };
            let blocks = catalog.odb_names().into_iter().filter(stands_alone);
            entries.extend(blocks.map(|name| (name, Kind::Block, String::new())));
            entries
        });
        let describe = |(name, kind, text): &(QualifiedName, Kind, String)| {
            vdict! {
                "name" => &*name.to_string(),
                "title" => &*name.base,
                "kind" => kind.as_str(),
                "text" => &**text,
            }
        };
        entries.iter().map(describe).collect()
    }

    /// The catalogue as its makers present it: the manufacturers, their series, and the folders of
    /// each. A node has a `title`, an `image` for `get_picture()` or else an empty one, and its
    /// `children`. A leaf also has the `name` and `kind` of `get_entries()`, the variant `code` that
    /// it starts with, and a `fault` if the catalogue lacks it. The last folder has `for_authors`.
    #[func]
    fn get_catalog_tree(&self) -> Array<VarDictionary> {
        let (language, region) = self.language_and_region();
        let tree = self.source().query(|catalog| catalog.tree(&language, region.as_deref()));
        let keys = TreeKeys::default();
        tree.roots.iter().map(|root| keys.describe(root)).collect()
    }

    /// The picture at an `image` of `get_catalog_tree()`, or `null` if it cannot be read.
    #[func]
    fn get_picture(&self, image: GString) -> Option<Gd<Texture2D>> {
        picture::texture(&*self.source().catalog().ok()?.picture(&image.to_string()).ok()?)
    }

    /// The sales regions that there is product data for.
    #[func]
    fn get_regions(&self) -> PackedStringArray {
        convert::strings(self.source().query(Catalog::regions))
    }

    /// The names of the layers that the tables define or name outright, and of those that have
    /// turned up in a build.
    #[func]
    fn get_layers(&self) -> PackedStringArray {
        let mut layers = self.source().query(|catalog| catalog.layers());
        for built in self.session().all_built() {
            let bodies = built.model.bodies.iter();
            layers.extend(
                bodies.filter_map(|body| Some((body.layer.as_deref()?.into(), body.visible))),
            );
        }
        let mut seen = std::collections::HashSet::new();
        convert::strings(layers.keys().filter(|name| seen.insert(name.to_uppercase())))
    }

    /// Why `path` gives no data, or an empty string if it does. It reads no tables, and so is quick.
    #[func]
    fn get_path_error(&self) -> GString {
        let source = self.source();
        let has_model = source.opened().is_ok_and(|catalog| catalog.model_file().is_some());
        let fault = source.catalog().err().filter(|_| !has_model);
        fault.map(|fault| GString::from(&*fault.message)).unwrap_or_default()
    }

    /// The problems of the catalogue's folders, archives and tables, in the form of
    /// `OdbNode.get_diagnostics()`.
    #[func]
    fn get_diagnostics(&self) -> Array<VarDictionary> {
        let source = self.source();
        let region = self.chosen_region();
        let found = source.query(|catalog| {
            let mut found = catalog.diagnostics();
            found.include(&catalog.product_diagnostics());
            found.include(&catalog.metatype_diagnostics());
            found.include(&catalog.tree("en", region.as_deref()).diagnostics);
            found.to_vec()
        });
        let all = source.catalog().err().into_iter().chain(self.terms().err()).chain(found);
        all.map(|diagnostic| convert::diagnostic(&diagnostic)).collect()
    }

    /// Counters since the catalogue was opened: `shapes_meshed`, the shapes that were turned into
    /// triangles, and `configurations`, those that are in the engine now. `frame_ms` is how long
    /// it worked on the main thread in the last frame.
    #[func]
    fn get_statistics(&self) -> VarDictionary {
        let shapes = self.source().catalog().map_or(0, |catalog| catalog.shapes_meshed());
        vdict! {
            "shapes_meshed" => shapes as i64,
            "frame_ms" => self.frame_ms,
            "configurations" => self.session().all_built().len() as i64,
        }
    }
}

impl OfmlCatalog {
    /// What its tree depends on beside the data.
    pub fn language_and_region(&self) -> (String, Option<String>) {
        (self.language.to_string(), self.chosen_region())
    }

    /// The names that the inspector offers in a field that holds `name`.
    pub fn suggestions(&self, name: &GString, kinds: &[Kind]) -> Vec<QualifiedName> {
        let name = name.to_string();
        self.source().query(|catalog| catalog.suggestions(&name, kinds))
    }

    fn chosen_region(&self) -> Option<String> {
        Some(self.region.to_string()).filter(|region| !region.is_empty())
    }
}

/// The keys of a node of the tree, made once: a tree can have many thousands of nodes.
struct TreeKeys {
    of_node: [Variant; 3],
    of_leaf: [Variant; 4],
}

impl Default for TreeKeys {
    fn default() -> Self {
        Self {
            of_node: ["title", "image", "children"].map(|key| key.to_variant()),
            of_leaf: ["name", "kind", "code", "fault"].map(|key| key.to_variant()),
        }
    }
}

impl TreeKeys {
    fn describe(&self, node: &TreeNode) -> VarDictionary {
        let mut described = VarDictionary::new();
        let [title, image, children] = &self.of_node;
        described.set(title, &*node.title);
        described.set(image, node.image.as_deref().unwrap_or_default());
        let below: Array<VarDictionary> =
            node.children.iter().map(|child| self.describe(child)).collect();
        described.set(children, &below);
        if let Some(Leaf { name, kind, code, fault }) = &node.leaf {
            let texts =
                [&name.to_string(), kind.as_str(), code, fault.as_deref().unwrap_or_default()];
            self.of_leaf.iter().zip(texts).for_each(|(key, text)| described.set(key, text));
        }
        if node.is_for_authors {
            described.set("for_authors", true);
        }
        described
    }
}
