//! `OfmlCatalog`: the class that users see.

mod contents;
mod layers;

use std::cell::{Cell, OnceCell};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use godot::classes::ProjectSettings;
use godot::init::is_editor_hint;
use godot::prelude::*;
use ofml_cache::Budget;
use ofml_catalog::{Options, Terms, UpAxis};
use ofml_scene::{Code, Diagnostic, Location};

use crate::changed;
use crate::convert::Settings;
use crate::session::{Session, Setup};
use crate::source::Source;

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

    /// The sales region whose product data and package versions are preferred, such as `DE`.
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

    /// The time in each frame after which no further build is put into the scene. The time of
    /// `set_property_value()` counts too. One step is always taken.
    #[export(range = (0.1, 16.0, 0.1, or_greater, suffix = "ms"))]
    #[init(val = 2.0)]
    frame_budget_ms: f64,

    /// The folder in which indexes, meshes and textures are kept between runs. Empty for none.
    #[export(global_dir)]
    #[var(set)]
    #[init(val = "user://ofml_cache".into())]
    cache_path: GString,

    /// The memory, in MiB, for all that is kept in case it is needed again, on the CPU and on the
    /// GPU. What is shown does not count, and stays.
    #[export(range = (0.0, 4096.0, 1.0, or_greater, suffix = "MiB"))]
    #[var(set)]
    #[init(val = Budget::DEFAULT_MEBIBYTES as i64)]
    memory_budget_mb: i64,

    /// Whether textures are compressed for the GPU, to an eighth or a quarter of their memory. That
    /// is done in the background once they are shown, and in `bake()`.
    #[export]
    #[var(set)]
    #[init(val = true)]
    texture_compression: bool,

    /// Larger textures are halved until no side has more pixels than this. 0 for no limit.
    #[export(range = (0.0, 16384.0, 1.0, suffix = "px"))]
    #[var(set)]
    max_texture_size: i64,

    budget: Arc<Budget>,
    session: OnceCell<Rc<Session>>,
    /// Of the rules that the session's style was compiled from.
    fingerprint: layers::Fingerprint,
    frame_ms: f64,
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
    pub fn wait_until_built(mut this: Gd<Self>) {
        let session = this.bind_mut().styled_session();
        session.finish();
    }

    /// How far its nodes are with their builds, from 0 to 1. It is 1 while none is waiting.
    #[func]
    fn get_progress(&self) -> f64 {
        self.session().progress()
    }

    /// Reloads if a file or folder that was read has changed, and says whether it did. Only what
    /// has read that is rebuilt. The editor does this by itself, in the background.
    #[func]
    fn reload_if_changed(&mut self) -> bool {
        let has_changed = self.session().catch_up_with_files();
        if has_changed {
            changed::emit(&mut self.base_mut());
        }
        has_changed
    }

    /// Reads the files anew and rebuilds every node.
    #[func]
    fn reload(&mut self) {
        self.session().reopen(self.setup());
        changed::emit(&mut self.base_mut());
    }

    #[func(gd_self)]
    fn _on_frame(mut this: Gd<Self>) {
        if is_editor_hint() {
            this.bind_mut().look_for_changes();
        }
        let (start, mut own) = (Instant::now(), this.bind_mut());
        let (session, budget) = (own.styled_session(), own.frame_budget_ms);
        drop(own);
        session.work_for(budget);
        this.bind_mut().frame_ms = start.elapsed().as_secs_f64() * 1e3;
    }

    #[func]
    fn set_path(&mut self, path: GString) {
        self.path = path;
        self.reload();
    }

    #[func]
    fn set_cache_path(&mut self, path: GString) {
        self.cache_path = path;
        self.reload();
    }

    #[func]
    fn set_memory_budget_mb(&mut self, mebibytes: i64) {
        self.memory_budget_mb = mebibytes.max(0);
        self.budget.resize(self.memory_budget_mb.try_into().unwrap_or(usize::MAX));
    }

    #[func]
    fn set_texture_compression(&mut self, compress: bool) {
        self.texture_compression = compress;
        self.reload();
    }

    #[func]
    fn set_max_texture_size(&mut self, pixels: i64) {
        self.max_texture_size = pixels.max(0);
        self.session().rebuild(self.setup());
    }

    #[func]
    fn set_language(&mut self, language: GString) {
        self.language = language;
        self.styled_session();
        self.remake_articles();
    }

    #[func]
    fn set_region(&mut self, region: GString) {
        self.region = region;
        self.reload();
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
        self.session().rebuild(self.setup());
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
    /// The catalogue without data that builds for the nodes which need none and have none. It lives
    /// as long as any of them does.
    pub fn bare() -> Gd<Self> {
        thread_local!(static BARE: Cell<Option<InstanceId>> = const { Cell::new(None) });
        let known = BARE.get().and_then(|id| Gd::try_from_instance_id(id).ok());
        let catalog = known.unwrap_or_else(Self::new_gd);
        BARE.set(Some(catalog.instance_id()));
        catalog
    }

    pub fn session(&self) -> &Rc<Session> {
        let start = || Session::new(self.base().instance_id(), self.setup());
        self.session.get_or_init(|| Rc::new(start()))
    }

    pub fn source(&self) -> Arc<Source> {
        self.session().source()
    }

    /// Its path, from `res://` if it is relative.
    pub fn full_path(&self) -> String {
        let path = self.path.to_string();
        let is_full = path.is_empty() || path.contains(':') || path.starts_with(['/', '\\']);
        if is_full { path } else { format!("res://{path}") }
    }

    fn setup(&self) -> Setup {
        let three_ds_up = if self.three_ds_up == Self::UP_Y { UpAxis::Y } else { UpAxis::Z };
        let options = Options { three_ds_up, budget: self.budget.clone(), ..Options::default() };
        Setup {
            path: self.full_path(),
            options: options.with_cache(self.cache_folder().as_deref()),
            language: self.language.to_string(),
            terms: self.terms(),
            generate_lods: self.generate_lods,
            texture_compression: self.texture_compression,
            max_texture_side: u32::try_from(self.max_texture_size).ok().filter(|side| *side > 0),
        }
    }

    /// A relative path starts at `user://`.
    fn cache_folder(&self) -> Option<PathBuf> {
        let global = |path: &GString| {
            PathBuf::from(ProjectSettings::singleton().globalize_path(path).to_string())
        };
        let path = Some(&self.cache_path).filter(|path| !path.is_empty())?;
        Some(global(&"user://".into()).join(global(path)))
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
        self.session().remake_articles(self.setup());
        changed::emit(&mut self.base_mut());
    }

    fn look_for_changes(&mut self) {
        if self.session().watch() {
            changed::emit(&mut self.base_mut());
        }
    }
}
