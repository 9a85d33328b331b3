//! `OfmlCatalog`: the class that users see.

mod contents;
mod layers;
mod session;
mod work;

use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use godot::init::is_editor_hint;
use godot::prelude::*;
use ofml_catalog::{Options, Terms, UpAxis};
use ofml_scene::{Code, Diagnostic, Location};

use crate::article::Maker;
use crate::builds::{Builds, Source};
use crate::convert::Settings;
use crate::view::Supply;
use session::Session;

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

    /// The sales region whose product data is preferred, such as `DE`.
    #[export]
    #[var(set)]
    region: GString,

    /// The currency whose prices are preferred, such as `EUR`. Nothing is converted.
    #[export]
    #[var(set)]
    currency: GString,

    /// The day on which options and prices must be valid, such as `2026-01-31`. Empty for today.
    #[export]
    #[var(set)]
    price_date: GString,

    /// The axis that points up in the catalogue's 3DS files.
    #[export(enum = (Z = 0, Y = 1))]
    #[var(set)]
    three_ds_up: i32,

    /// Whether meshes get simpler levels of detail for the distance. That takes longer to build.
    #[export]
    #[var(set)]
    pub generate_lods: bool,

    /// The size of a lightmap's texel in metres. Above 0, `bake()` gives meshes a UV2 for
    /// `LightmapGI`. Godot can unwrap only in its editor builds.
    #[export(range = (0.0, 1.0, 0.01, suffix = "m"))]
    pub lightmap_texel_size: f32,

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

    /// Blocks until every node that uses this catalogue shows its current settings.
    #[func(gd_self)]
    pub fn wait_until_built(this: Gd<Self>) {
        work::run(this, None);
    }

    /// Reloads if a file or folder that was read has changed, and says whether it did. The editor
    /// does this by itself.
    #[func]
    fn reload_if_changed(&mut self) -> bool {
        let builds = self.session.builds.as_ref();
        let has_changed = builds.is_some_and(|builds| builds.source().has_changed());
        if has_changed {
            self.reload();
        }
        has_changed
    }

    /// Reads the files anew and rebuilds every node.
    #[func]
    fn reload(&mut self) {
        self.session.close();
        self.wake();
        self.base_mut().emit_changed();
    }

    #[func(gd_self)]
    fn _on_frame(mut this: Gd<Self>) {
        if is_editor_hint() && this.bind_mut().session.is_time_to_look() {
            this.bind_mut().reload_if_changed();
        }
        this.bind_mut().session.answer();
        let (start, budget) = (Instant::now(), this.bind().frame_budget_ms);
        work::run(this.clone(), Some(budget));
        this.bind_mut().session.frame_ms = start.elapsed().as_secs_f64() * 1e3;
    }

    #[func]
    fn set_path(&mut self, path: GString) {
        self.path = path;
        self.reload();
    }

    #[func]
    fn set_language(&mut self, language: GString) {
        self.language = language;
        self.remake_articles();
    }

    #[func]
    fn set_region(&mut self, region: GString) {
        self.region = region;
        self.remake_articles();
    }

    #[func]
    fn set_currency(&mut self, currency: GString) {
        self.currency = currency;
        self.remake_articles();
    }

    #[func]
    fn set_price_date(&mut self, date: GString) {
        self.price_date = date;
        self.remake_articles();
    }

    #[func]
    fn set_generate_lods(&mut self, generate: bool) {
        self.generate_lods = generate;
        self.session.outdate_all();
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
    pub fn source(&mut self) -> &Arc<Source> {
        self.builds().source()
    }

    /// Its path, from `res://` if it is relative.
    pub fn full_path(&self) -> String {
        let path = self.path.to_string();
        let is_full = path.is_empty() || path.contains(':') || path.starts_with(['/', '\\']);
        if is_full { path } else { format!("res://{path}") }
    }

    /// What an article is made from.
    pub fn supply(&mut self) -> Supply {
        let maker = self.session.maker.clone().unwrap_or_else(|| {
            Rc::new(Maker::new(self.source().clone(), self.language.to_string(), self.terms()))
        });
        self.session.maker = Some(maker.clone());
        let all_tangents = self.session.style.needs_tangents;
        Supply { maker, all_tangents, generate_lods: self.generate_lods }
    }

    fn terms(&self) -> Result<Terms, Diagnostic> {
        let given = |text: &GString| Some(text.to_string()).filter(|text| !text.is_empty());
        let date = given(&self.price_date).map(|text| text.trim().parse()).transpose();
        let date = date.map_err(|why| {
            Location::default().error(Code::BadParameter, format!("price_date: {why}"))
        })?;
        Ok(Terms { date, currency: given(&self.currency), region: given(&self.region) })
    }

    fn remake_articles(&mut self) {
        self.session.maker = None;
        self.session.outdate_all();
        self.base_mut().emit_changed();
    }

    fn builds(&mut self) -> &mut Builds {
        let three_ds_up = if self.three_ds_up == Self::UP_Y { UpAxis::Y } else { UpAxis::Z };
        let path =
            if self.session.builds.is_none() { self.full_path() } else { Default::default() };
        let open = || Builds::new(Source::new(path, Options { three_ds_up }));
        self.session.builds.get_or_insert_with(open)
    }
}
