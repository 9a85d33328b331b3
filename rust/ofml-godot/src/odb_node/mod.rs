//! `OdbNode`: the class that users see.

mod fields;

use std::sync::Arc;

use godot::classes::notify::Node3DNotification;
use godot::classes::{INode3D, Node3D};
use godot::prelude::*;
use godot::register::info::PropertyInfo;
use ofml_catalog::{Request, Resolution, Structure, Survey};
use ofml_scene::{Code, Diagnostic, Location};

use crate::catalog::OfmlCatalog;
use crate::convert::{self, Settings};
use crate::inspector;
use crate::shared_api::with_shared_api;
use crate::view::{self, Supply, View, Viewer};
use fields::FIELDS;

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

    /// Where the joints have been moved to, by name.
    #[export(storage)]
    #[var(set)]
    joint_values: Settings,

    view: View,
    base: Base<Node3D>,
}

with_shared_api!(
    impl OdbNode {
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
            let default = || fields::default(&self.survey(), &name.to_string());
            self.parameters.0.get(&name).or_else(default).unwrap_or_default()
        }

        #[func]
        fn set_odb_name(&mut self, name: GString) {
            self.odb_name = name;
            self.outdate();
            self.base_mut().notify_property_list_changed();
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
    }
);

#[godot_api]
impl INode3D for OdbNode {
    fn on_notification(&mut self, what: Node3DNotification) {
        // A notification and not `enter_tree`, which a script on the node would replace.
        if what == Node3DNotification::ENTER_TREE {
            self.outdate();
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        self.warnings(("ODB name", &self.odb_name))
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        if property.property_name == "odb_name"
            && godot::init::is_editor_hint()
            && let Some(mut catalog) = self.reachable_catalog()
        {
            property.hint_info =
                inspector::suggestions(catalog.bind_mut().get_odb_names().to_vec());
        }
    }

    fn on_get_property_list(&mut self) -> Vec<PropertyInfo> {
        fields::list(&self.survey(), &self.parameters).chain(self.view.joints().fields()).collect()
    }

    fn on_get(&self, field: StringName) -> Option<Variant> {
        let Some(name) = FIELDS.name_of(&field) else { return self.joint_field(&field) };
        self.parameters.0.get(&*name).or_else(|| fields::shown_default(&self.survey(), &name))
    }

    fn on_set(&mut self, field: StringName, value: Variant) -> bool {
        let Some(name) = FIELDS.name_of(&field) else {
            return self.set_joint_field(&field, &value);
        };
        let value = fields::to_store(&self.survey(), &name, value);
        self.set_parameter((&name).into(), value);
        true
    }

    fn on_property_get_revert(&self, field: StringName) -> Option<Variant> {
        let Some(name) = FIELDS.name_of(&field) else { return self.joint_field_default(&field) };
        Some(fields::shown_default(&self.survey(), &name).unwrap_or_default())
    }
}

#[godot_dyn]
impl Viewer for OdbNode {
    fn view(&mut self) -> &mut View {
        &mut self.view
    }

    fn request(&mut self, _: &Supply) -> Request {
        let usable = |(key, value)| Some((key, convert::value(&value)?));
        let parameters = self.parameters.entries().filter_map(usable).collect();
        Request { parameters, ..self.plain_request(&self.odb_name) }
    }

    fn catalog_id(&self) -> Option<InstanceId> {
        self.catalog.as_ref().map(Gd::instance_id)
    }

    fn default_layers(&self) -> u32 {
        self.default_layers
    }

    fn joint_values(&self) -> Settings {
        self.joint_values.clone()
    }
}

impl OdbNode {
    fn survey(&self) -> Arc<Survey> {
        let survey = |mut catalog: Gd<OfmlCatalog>| {
            let mut catalog = catalog.bind_mut();
            let data = catalog.source().catalog().ok()?;
            data.survey(&data.resolve(&self.odb_name.to_string())?)
        };
        self.reachable_catalog().and_then(survey).unwrap_or_default()
    }

    fn own_diagnostics(&self) -> Vec<Diagnostic> {
        let unusable =
            self.parameters.entries().filter(|(_, value)| convert::value(value).is_none());
        let unusable = unusable.map(|(name, _)| {
            let message =
                format!("the parameter {name} is not a finite number, String, StringName or Array");
            Location::default().warning(Code::BadParameter, message)
        });
        unusable.collect()
    }
}
