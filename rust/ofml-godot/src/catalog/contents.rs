//! The members of `OfmlCatalog` that say what the data holds.

use godot::prelude::*;
use ofml_catalog::Catalog;
use ofml_scene::QualifiedName;

use super::OfmlCatalog;
use crate::convert;

#[godot_api(secondary)]
impl OfmlCatalog {
    /// The qualified names of all ODB blocks.
    #[func]
    pub fn get_odb_names(&self) -> PackedStringArray {
        convert::strings(self.source().query(Catalog::odb_names))
    }

    /// The qualified article numbers, classes and metatypes that an `OfmlArticle` can show.
    #[func]
    pub fn get_articles(&self) -> PackedStringArray {
        let names = |catalog: &Catalog| {
            [catalog.article_numbers(), catalog.article_names().0, catalog.metatype_names()]
                .concat()
        };
        convert::strings(self.source().query(names))
    }

    /// All that can be put into a scene. Each entry has the qualified `name`, its last part as
    /// `title`, its `kind` (`"article"`, `"class"` or `"block"`), and an article's short `text`.
    /// A metatype counts as an article.
    #[func]
    fn get_entries(&self) -> Array<VarDictionary> {
        let (language, region) = (self.language.to_string(), self.region.to_string());
        let entries = self.source().query(|catalog| {
            let listings =
                catalog.listings(&language, Some(&*region).filter(|own| !own.is_empty()));
            let articles = listings.into_iter().map(|own| (own.number, "article", own.text));
            let metatypes = catalog.metatype_names().into_iter().map(|name| {
                let text = catalog.metatype_text(&name, &language).unwrap_or_default();
                (name, "article", text)
            });
            let classes =
                catalog.article_names().0.into_iter().map(|own| (own, "class", String::new()));
            let stands_alone =
                |name: &QualifiedName| catalog.survey(name).is_some_and(|own| !own.needs_arguments);
            let blocks = catalog.odb_names().into_iter().filter(stands_alone);
            articles
                .chain(metatypes)
                .chain(classes)
                .chain(blocks.map(|own| (own, "block", String::new())))
                .collect::<Vec<_>>()
        });
        let describe = |(name, kind, text): &(QualifiedName, &str, String)| {
            vdict! { "name" => &*name.to_string(), "title" => &*name.base, "kind" => *kind, "text" => &**text }
        };
        entries.iter().map(describe).collect()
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

    /// The problems of the catalogue's folders, archives and tables, in the form of
    /// `OdbNode.get_diagnostics()`.
    #[func]
    fn get_diagnostics(&self) -> Array<VarDictionary> {
        let (wrong_date, source) = (self.terms().err(), self.source());
        let found =
            source.query(|own| [&own.diagnostics()[..], &own.product_diagnostics()].concat());
        let all = source.catalog().err().into_iter().chain(wrong_date).chain(found);
        all.map(|own| convert::diagnostic(&own)).collect()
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
