//! `OdbNode`: the class that users see.

mod inspector;

use std::sync::Arc;

use godot::classes::notify::Node3DNotification;
use godot::classes::{INode3D, Node3D};
use godot::init::is_main_thread;
use godot::prelude::*;
use godot::register::info::PropertyInfo;
use ofml_catalog::{Request, Resolution, Structure, Survey};
use ofml_scene::{Code, Diagnostic, Location};

use crate::catalog::OfmlCatalog;
use crate::convert::{self, Settings};
use crate::view::{self, View, Viewer};

/// One block of an ODB table, live in the scene.
///
/// Set a `catalog`, an `odb_name` and `parameters`. The meshes are built in the background and
/// appear as `MeshInstance3D` children, and the table's attach points as `Marker3D` children. The
/// node keeps its old look until the new one is ready. Only its settings are saved.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct OdbNode {
    /// Where the block comes from.
    #[export]
    #[var(set)]
    catalog: Option<Gd<OfmlCatalog>>,

    /// The block, such as `::demo::office::desk`. The package is needed only where the name is
    /// ambiguous.
    #[export]
    #[var(set)]
    odb_name: GString,

    /// How finely curves are divided, from 0 to 1.
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    #[init(val = Resolution::DEFAULT.get())]
    resolution: f64,

    /// Whether parts merge into one mesh for each layer, or each part is a node.
    #[export(enum = (Merged = 0, Parts = 1))]
    #[var(set)]
    structure: i32,

    /// The render layers of the parts that no rule of the catalogue applies to.
    #[export(flags_3d_render)]
    #[var(set)]
    #[init(val = 1)]
    default_layers: u32,

    /// Values by parameter name: numbers, strings, and `StringName`s for OFML's symbols. The
    /// inspector shows them as one field each.
    #[export(storage)]
    #[var(get, set)]
    parameters: Settings,

    view: View,
    base: Base<Node3D>,
}

#[godot_api]
impl OdbNode {
    /// One mesh for each OFML layer, with one surface for each material.
    #[constant]
    const STRUCTURE_MERGED: i32 = 0;

    /// One node for each part, named and nested as in the table.
    #[constant]
    const STRUCTURE_PARTS: i32 = 1;

    /// Emitted when the node has caught up with its settings: after they change, and after it
    /// enters the tree. Also emitted if the data has errors.
    #[signal]
    fn built();

    /// Whether the node shows its current settings.
    #[func]
    fn is_built(&self) -> bool {
        self.view.is_current()
    }

    /// The box around the visible parts, in the node's own frame. Placeholders do not count.
    #[func]
    fn get_aabb(&self) -> Aabb {
        self.view.bounds().map(convert::aabb).unwrap_or_default()
    }

    /// What went wrong in the build that is shown. Each entry has `severity`, `code`, `file`,
    /// `path`, `table`, `line`, `column` and `message`.
    #[func]
    fn get_diagnostics(&self) -> Array<VarDictionary> {
        self.diagnostics().iter().map(convert::diagnostic).collect()
    }

    /// The table's and the standard attach points, in the order they are tried. Each entry has
    /// `name`, `position`, `direction`, `rotation` in radians, `mode` and `standard`.
    #[func]
    fn get_attach_points(&self) -> Array<VarDictionary> {
        self.view.model().attach_points.iter().map(convert::attach_point).collect()
    }

    /// The parameters that the block reads. Each entry has `name`, `type`, `default` and
    /// `suggestions`, the values that it is compared with.
    #[func]
    fn get_parameter_list(&self) -> Array<VarDictionary> {
        self.survey().parameters.iter().map(convert::parameter).collect()
    }

    /// Sets one parameter. With `null` it returns to its default.
    #[func]
    fn set_parameter(&mut self, name: GString, value: Variant) {
        match value.is_nil() {
            true => _ = self.parameters.0.remove(&name),
            false => self.parameters.0.set(&name, &value),
        }
        self.outdate();
    }

    /// One parameter's value, else its default, else `null`.
    #[func]
    fn get_parameter(&self, name: GString) -> Variant {
        let default = || inspector::default(&self.survey(), &name.to_string());
        self.parameters.0.get(&name).or_else(default).unwrap_or_default()
    }

    #[func]
    fn set_catalog(&mut self, catalog: Option<Gd<OfmlCatalog>>) {
        self.catalog = catalog;
        self.view.disown();
        self.enqueue();
        if self.catalog.is_none() {
            let this = self.to_gd().into_dyn().upcast();
            let _unborrowed = self.base_mut();
            view::clear(this);
        }
        self.base_mut().notify_property_list_changed();
    }

    #[func]
    fn set_odb_name(&mut self, name: GString) {
        self.odb_name = name;
        self.outdate();
        self.base_mut().notify_property_list_changed();
    }

    #[func]
    fn set_resolution(&mut self, resolution: f64) {
        self.resolution = Resolution::new(resolution).get();
        self.outdate();
    }

    #[func]
    fn set_structure(&mut self, structure: i32) {
        self.structure = structure;
        self.outdate();
    }

    #[func]
    fn set_default_layers(&mut self, mask: u32) {
        self.default_layers = mask;
        if let Some(catalog) = self.catalog.as_ref().filter(|_| is_main_thread()) {
            self.view.restyle(catalog.bind().current_style(), mask);
        }
    }

    #[func]
    fn set_parameters(&mut self, parameters: Settings) {
        self.parameters = parameters;
        self.outdate();
    }

    #[func]
    fn get_parameters(&self) -> Settings {
        // The caller may be about to change an entry, which calls no setter.
        self.enqueue();
        self.parameters.clone()
    }

    #[func]
    fn _enqueue(&self) {
        self.enqueue();
    }
}

#[godot_api]
impl INode3D for OdbNode {
    fn on_notification(&mut self, what: Node3DNotification) {
        // A notification and not `enter_tree`, which a script on the node would replace.
        if what == Node3DNotification::ENTER_TREE {
            self.outdate();
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        let has_build =
            !self.view.model().name.is_empty() || !self.view.model().diagnostics.is_empty();
        match &self.catalog {
            None => convert::strings(["Set an OfmlCatalog as the catalog."]),
            Some(_) if self.odb_name.is_empty() && !has_build => {
                convert::strings(["Choose an ODB name."])
            }
            Some(_) => inspector::warnings(&self.diagnostics()),
        }
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        if property.property_name == "odb_name"
            && godot::init::is_editor_hint()
            && let Some(mut catalog) = self.reachable_catalog()
        {
            inspector::offer_names(property, &catalog.bind_mut().get_odb_names());
        }
    }

    fn on_get_property_list(&mut self) -> Vec<PropertyInfo> {
        inspector::fields(&self.survey(), &self.parameters)
    }

    fn on_get(&self, property: StringName) -> Option<Variant> {
        let name = inspector::parameter_name(&property)?;
        self.parameters.0.get(&*name).or_else(|| inspector::shown_default(&self.survey(), &name))
    }

    fn on_set(&mut self, property: StringName, value: Variant) -> bool {
        let Some(name) = inspector::parameter_name(&property) else { return false };
        let value = inspector::to_store(&self.survey(), &name, value);
        self.set_parameter((&name).into(), value);
        true
    }

    fn on_property_get_revert(&self, property: StringName) -> Option<Variant> {
        let name = inspector::parameter_name(&property)?;
        Some(inspector::shown_default(&self.survey(), &name).unwrap_or_default())
    }
}

#[godot_dyn]
impl Viewer for OdbNode {
    fn view(&mut self) -> &mut View {
        &mut self.view
    }

    fn request(&self) -> Request {
        let parameters = self.parameters.entries();
        let by_part = self.structure == Self::STRUCTURE_PARTS;
        Request {
            parameters: parameters
                .filter_map(|(key, v)| Some((key, convert::value(&v)?)))
                .collect(),
            resolution: Resolution::new(self.resolution),
            structure: if by_part { Structure::Parts } else { Structure::Merged },
            ..Request::new(&self.odb_name)
        }
    }

    fn catalog_id(&self) -> Option<InstanceId> {
        self.catalog.as_ref().map(Gd::instance_id)
    }

    fn default_layers(&self) -> u32 {
        self.default_layers
    }
}

impl OdbNode {
    /// The catalogue is shared, so a node that is being loaded on another thread leaves it alone.
    fn reachable_catalog(&self) -> Option<Gd<OfmlCatalog>> {
        self.catalog.clone().filter(|_| is_main_thread())
    }

    fn outdate(&mut self) {
        if self.catalog.is_some() {
            self.view.outdate();
            self.enqueue();
        }
    }

    fn enqueue(&self) {
        match self.reachable_catalog() {
            Some(mut catalog) => catalog.bind_mut().enqueue(self.base().instance_id()),
            // Outside the tree there is no hurry: entering it asks again.
            None if self.catalog.is_some() && self.base().is_inside_tree() => {
                self.base().callable("_enqueue").call_deferred(&[]);
            }
            None => {}
        }
    }

    fn survey(&self) -> Arc<Survey> {
        let survey = |mut catalog: Gd<OfmlCatalog>| {
            let mut catalog = catalog.bind_mut();
            let data = catalog.source().catalog().ok()?;
            data.survey(&data.resolve(&self.odb_name.to_string())?)
        };
        self.reachable_catalog().and_then(survey).unwrap_or_default()
    }

    fn diagnostics(&self) -> Vec<Diagnostic> {
        let unusable =
            self.parameters.entries().filter(|(_, value)| convert::value(value).is_none());
        let unusable = unusable.map(|(name, _)| {
            let message =
                format!("the parameter {name} is not a finite number, String, StringName or Array");
            Location::default().warning(Code::BadParameter, message)
        });
        unusable.chain(self.view.model().diagnostics.iter().cloned()).collect()
    }
}
