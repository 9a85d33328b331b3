//! `OdbNode`: the class that users see.

mod fields;

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use godot::init::is_editor_hint;
use ofml_catalog::{Kind, Survey};
use ofml_scene::{Code, Location};

use crate::shared::prelude::*;
use crate::source::Source;
use fields::FIELDS;

viewer_class! {
    /// One block of an ODB table, or one model file, live in the scene.
    ///
    /// Set a `catalog`, an `odb_name` and `parameters`. The meshes are built in the background and
    /// appear as `MeshInstance3D` children, and the table's attach points as `Marker3D` children.
    /// The node keeps its old look until the new one is ready. Only its settings are saved.
    pub struct OdbNode {
        /// The block, such as `::demo::office::desk`. The package is needed only where the name is
        /// ambiguous. A model file is named by its path in the catalogue, such as `stairs.gcad`.
        #[export]
        #[var(set)]
        odb_name: GString,

        /// Values by parameter name: numbers, strings, and `StringName`s for OFML's symbols. The
        /// inspector shows them as one field each.
        #[var(get, set, usage_flags = [STORAGE])]
        parameters: Settings,

        /// The parameters that it takes, and the data that says so.
        survey: RefCell<Option<(Weak<Source>, Arc<Survey>)>>,
    }
}

with_shared_api!(
    impl OdbNode {
        /// The parameters that the block reads. Each entry has `name`, `type`, `default` and
        /// `suggestions`, the values that it is compared with.
        #[func]
        fn get_parameter_list(&self) -> Array<VarDictionary> {
            self.survey().parameters.iter().map(convert::parameter).collect()
        }

        /// Sets one parameter. With `null` it returns to its default. In an `OfmlPlanning`, a block
        /// that grows into something shifts into free space. If there is none this returns `false`,
        /// with nothing changed, and `get_refusal()` says why.
        #[func(gd_self)]
        fn set_parameter(mut this: Gd<Self>, name: GString, value: Variant) -> bool {
            let stage = this.bind().supervisor().filter(|stage| stage.is_planned());
            let outcome = stage.and_then(|stage| {
                let (key, value) = (name.to_string(), convert::value(&value));
                let node = this.clone().upcast();
                stage.configure(&node, |planning, id| planning.set_parameter(id, &key, value.as_ref()))
            });
            if !this.is_instance_valid() {
                return outcome.is_some_and(|outcome| outcome.is_ok());
            }
            let mut node = this.bind_mut();
            let is_accepted = node.presence.refusal.keep(outcome.unwrap_or(Ok(()))).is_some();
            if is_accepted {
                if value.is_nil() {
                    node.parameters.0.remove(&name);
                } else {
                    node.parameters.0.set(&name, &value);
                }
                node.outdate();
            }
            is_accepted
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
            self.survey.take();
            self.edited();
            self.renew_fields();
        }

        #[func]
        fn set_parameters(&mut self, parameters: Settings) {
            self.parameters = parameters;
            self.edited();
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
        self.take_notification(what);
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        shared::warnings(self, self.odb_name.is_empty().then_some("ODB name"))
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        if property.property_name == "odb_name"
            && is_editor_hint()
            && let Some(catalog) = self.catalog.as_ref().filter(|_| self.session().is_some())
        {
            let names = catalog.bind().suggestions(&self.odb_name, &[Kind::Block]);
            property.hint_info = inspector::suggestions(names);
        }
    }

    fn on_get_property_list(&mut self) -> Vec<PropertyInfo> {
        let survey = self.survey();
        inspector::ungrouped(
            fields::list(&survey, &self.parameters).chain(self.presence.view.joints().fields()),
        )
    }

    fn on_get(&self, field: StringName) -> Option<Variant> {
        let Some(name) = FIELDS.name_of(&field) else {
            return self.presence.view.joints().field_value(&field, &self.joint_values);
        };
        self.parameters.0.get(&*name).or_else(|| fields::shown_default(&self.survey(), &name))
    }

    // The engine asks about every property that is set, so the node is borrowed only for its own.
    #[func(gd_self)]
    fn on_set(mut this: Gd<Self>, field: StringName, value: Variant) -> bool {
        if !inspector::is_field(&field) {
            return false;
        }
        let Some(name) = FIELDS.name_of(&field) else {
            let joint = view::Joints::assignment(&field, &value);
            return joint
                .map(|(name, value)| this.bind_mut().set_joint_value(name, value))
                .is_some();
        };
        let value = fields::to_store(&this.bind().survey(), &name, value);
        if !Self::set_parameter(this.clone(), (&name).into(), value) && is_editor_hint() {
            godot_warn!("{}: {}", this.get_name(), this.bind().get_refusal());
        }
        true
    }

    fn on_property_get_revert(&self, field: StringName) -> Option<Variant> {
        let Some(name) = FIELDS.name_of(&field) else {
            return self.presence.view.joints().field_default(&field);
        };
        Some(fields::shown_default(&self.survey(), &name).unwrap_or_default())
    }
}

impl Subject for OdbNode {
    fn own_recipe(&self, _: &Supply) -> Result<Recipe, Waitlist> {
        let usable = |(key, value)| Some((key, convert::value(&value)?));
        let parameters = self.parameters.entries().filter_map(usable).collect();
        Ok(Request { name: String::from(&self.odb_name), parameters, ..Request::default() }.into())
    }

    fn own_content(&self) -> Content {
        let values = convert::settings(self.parameters.entries());
        Content::Block { name: self.odb_name.to_string(), values }
    }

    fn take_content(&mut self, content: &Content, _: Option<&LiveArticle>) {
        let Content::Block { name, values } = content else { return };
        let is_other_block = self.odb_name != &**name;
        if is_other_block {
            self.odb_name = name.into();
            self.survey.take();
        }
        if self.parameters.take_on(values) || is_other_block {
            self.outdate();
        }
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

impl OdbNode {
    /// The inspector asks for each field, and a model file is read for each answer.
    fn survey(&self) -> Arc<Survey> {
        let Some(source) = self.session().map(|it| it.source()) else { return Arc::default() };
        let mut known = self.survey.borrow_mut();
        if known.as_ref().is_none_or(|(from, _)| from.as_ptr() != Arc::as_ptr(&source)) {
            let survey = source.survey(&self.odb_name.to_string()).unwrap_or_default();
            *known = Some((Arc::downgrade(&source), survey));
        }
        known.as_ref().map(|(_, survey)| survey.clone()).unwrap_or_default()
    }
}
