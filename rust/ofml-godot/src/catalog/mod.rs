//! `OfmlCatalog`: the class that users see.

mod session;
mod work;

use godot::prelude::*;
use ofml_catalog::{Options, UpAxis};

use crate::builds::{Builds, Source};
use crate::convert::{self, Settings};
use crate::view::{Rules, Style, Supply};
use session::Session;

/// All of Godot's 20 render layers.
const RENDER_LAYERS: u32 = (1 << 20) - 1;

/// A folder of OFML data, shared by the nodes that show it.
///
/// It builds their meshes on worker threads, shares equal ones between them, and decides their
/// render layers and materials. Use it from the main thread.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct OfmlCatalog {
    /// A data root with `manufacturer/series/version` folders, one package's folder, or one mesh
    /// file: below `res://` or `user://`, or anywhere else.
    #[export(dir)]
    #[var(set)]
    path: GString,

    /// Render layer masks by OFML layer name or pattern, such as `{"*_D3_CLOTH": 2}`. Of several
    /// matching rules, the one with the most characters other than `*` and `?` wins.
    #[export]
    #[var(set)]
    render_layers: Settings,

    /// Whether layers are shown, by name or pattern. A layer that no rule matches is as its
    /// package's layer table says.
    #[export]
    #[var(set)]
    layer_visibility: Settings,

    /// The render layers of hidden OFML layers. With 0 no camera sees them.
    #[export(flags_3d_render)]
    #[var(set)]
    hidden_layer_mask: u32,

    /// Replacements for OFML materials, by qualified name, plain name or pattern.
    #[export]
    #[var(set)]
    material_overrides: Settings,

    /// The language of articles' labels and messages, such as `en` or `de`.
    #[export]
    #[var(set)]
    #[init(val = "en".into())]
    language: GString,

    /// The axis that points up in the catalogue's 3DS files.
    #[export(enum = (Z = 0, Y = 1))]
    #[var(set)]
    three_ds_up: i32,

    /// The time in each frame after which no further build is put into the scene. One always is.
    #[export(range = (0.1, 16.0, 0.1, or_greater, suffix = "ms"))]
    #[init(val = 2.0)]
    frame_budget_ms: f64,

    session: Session,
    base: Base<Resource>,
}

#[godot_api]
impl OfmlCatalog {
    /// 3DS files have z up, as 3D Studio writes them.
    #[constant]
    const UP_Z: i32 = 0;

    /// 3DS files have y up, as OFML and Godot do.
    #[constant]
    const UP_Y: i32 = 1;

    /// The qualified names of all ODB blocks.
    #[func]
    pub fn get_odb_names(&mut self) -> PackedStringArray {
        convert::strings(self.source().query(|catalog| catalog.odb_names()))
    }

    /// The qualified names of the classes that an `OfmlArticle` can show.
    #[func]
    pub fn get_articles(&mut self) -> PackedStringArray {
        convert::strings(self.source().query(|catalog| catalog.article_names().0))
    }

    /// The names of the layers that the tables define or name outright, and of those that have
    /// turned up in a build.
    #[func]
    fn get_layers(&mut self) -> PackedStringArray {
        let mut layers = self.source().query(|catalog| catalog.layers());
        for built in self.session.all_built() {
            let bodies = built.model.bodies.iter();
            layers.extend(
                bodies.filter_map(|body| Some((body.layer.as_deref()?.into(), body.visible))),
            );
        }
        convert::strings(layers.keys())
    }

    /// Shows or hides the layers that match a name or pattern, at once and without meshing.
    #[func]
    fn set_layer_visible(&mut self, name: GString, visible: bool) {
        let pattern = Rules::<bool>::pattern(&name.to_string());
        let rules = &mut self.layer_visibility.0;
        for key in rules.keys_array().iter_shared().filter(|key| pattern.matches(&key.to_string()))
        {
            rules.remove(&key);
        }
        rules.set(&name, visible);
        self.restyle();
    }

    /// Whether a layer is shown.
    #[func]
    fn is_layer_visible(&mut self, name: GString) -> bool {
        let name = name.to_string();
        let by_rule = self.style().visibility.get(&[&name]).copied();
        by_rule
            .or_else(|| self.source().query(|catalog| catalog.layers().remove(&name)))
            .unwrap_or(true)
    }

    /// Gives a layer name or pattern a render layer of its own in `render_layers`, and returns its
    /// mask. One that has a rule keeps it. Render layer 1 and those in `reserved_mask` are never
    /// handed out. Returns 0 when none is left.
    #[func]
    fn assign_render_layer(
        &mut self,
        name: GString,
        #[opt(default = 0)] reserved_mask: u32,
    ) -> u32 {
        let is_same = |(key, _): &(String, Variant)| key.eq_ignore_ascii_case(&name.to_string());
        if let Some(assigned) =
            self.render_layers.entries().find(is_same).and_then(|(_, m)| mask(&m))
        {
            return assigned;
        }
        let taken = 1 | reserved_mask | self.hidden_layer_mask;
        let free =
            RENDER_LAYERS & !self.style().render_layers.values().fold(taken, |all, m| all | m);
        let lowest = free & free.wrapping_neg();
        if lowest != 0 {
            self.render_layers.0.set(&name, lowest);
            self.restyle();
        }
        lowest
    }

    /// The problems of the catalogue's folders, archives and tables, in the form of
    /// `OdbNode.get_diagnostics()`.
    #[func]
    fn get_diagnostics(&mut self) -> Array<VarDictionary> {
        let source = self.source();
        let (closed, found) =
            (source.catalog().err(), source.query(|catalog| catalog.diagnostics()));
        closed.iter().chain(found.iter()).map(convert::diagnostic).collect()
    }

    /// Counters since the catalogue was opened: `shapes_meshed`, the shapes that were turned into
    /// triangles, and `configurations`, those that are in the engine now.
    #[func]
    fn get_statistics(&mut self) -> VarDictionary {
        let shapes = self.source().catalog().map_or(0, |catalog| catalog.shapes_meshed());
        vdict! {
            "shapes_meshed" => shapes as i64,
            "configurations" => self.session.all_built().count() as i64,
        }
    }

    /// Blocks until every node that uses this catalogue shows its current settings.
    #[func(gd_self)]
    fn wait_until_built(this: Gd<Self>) {
        work::run(this, None);
    }

    /// Reads the files anew and rebuilds every node.
    #[func]
    fn reload(&mut self) {
        self.session.close();
        self.wake();
        self.base_mut().emit_changed();
    }

    #[func(gd_self)]
    fn _on_frame(this: Gd<Self>) {
        let budget = this.bind().frame_budget_ms;
        work::run(this, Some(budget));
    }

    #[func]
    fn set_path(&mut self, path: GString) {
        self.path = path;
        self.reload();
    }

    #[func]
    fn set_language(&mut self, language: GString) {
        self.language = language;
        self.session.outdate_all();
        self.base_mut().emit_changed();
    }

    #[func]
    fn set_three_ds_up(&mut self, axis: i32) {
        self.three_ds_up = axis;
        self.reload();
    }

    #[func]
    fn set_render_layers(&mut self, rules: Settings) {
        self.render_layers = rules;
        self.restyle();
    }

    #[func]
    fn set_layer_visibility(&mut self, rules: Settings) {
        self.layer_visibility = rules;
        self.restyle();
    }

    #[func]
    fn set_hidden_layer_mask(&mut self, mask: u32) {
        self.hidden_layer_mask = mask;
        self.restyle();
    }

    #[func]
    fn set_material_overrides(&mut self, rules: Settings) {
        self.material_overrides = rules;
        self.restyle();
    }
}

impl OfmlCatalog {
    /// The data, which is opened on first use.
    pub fn source(&mut self) -> &Source {
        self.builds().source()
    }

    /// What an article is made from.
    pub fn supply(&mut self) -> Supply {
        Supply { source: self.builds().source().clone(), language: self.language.to_string() }
    }

    fn builds(&mut self) -> &mut Builds {
        let three_ds_up = if self.three_ds_up == Self::UP_Y { UpAxis::Y } else { UpAxis::Z };
        let open = || Builds::new(Source::new(&self.path.to_string(), Options { three_ds_up }));
        self.session.builds.get_or_insert_with(open)
    }

    /// The rules as they were last applied.
    pub fn current_style(&self) -> &Style {
        &self.session.style
    }

    fn style(&mut self) -> &Style {
        self.apply_style();
        self.current_style()
    }

    /// Scripts can change the dictionaries without calling a setter, so this runs in each frame.
    fn apply_style(&mut self) {
        let rules = [&self.render_layers, &self.layer_visibility, &self.material_overrides];
        let fingerprint = (rules.map(|rules| rules.0.hash_u32()), self.hidden_layer_mask);
        self.session.restyle(fingerprint, || Style {
            render_layers: Rules::new(&self.render_layers, mask),
            visibility: Rules::new(&self.layer_visibility, |value| Some(value.booleanize())),
            hidden_mask: self.hidden_layer_mask,
            materials: Rules::new(&self.material_overrides, |value| value.try_to().ok()),
        });
    }

    fn restyle(&mut self) {
        self.apply_style();
        self.base_mut().emit_changed();
    }
}

/// Takes a whole float too, which is what JSON makes of a number.
fn mask(value: &Variant) -> Option<u32> {
    value.try_to_relaxed::<i64>().ok().map(|mask| mask as u32)
}
