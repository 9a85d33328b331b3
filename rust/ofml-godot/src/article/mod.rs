//! `OfmlArticle`: the class that users see.

mod fields;
mod instance;
mod labels;

use std::cell::{RefCell, RefMut};

use godot::classes::notify::Node3DNotification;
use godot::classes::{INode3D, Node3D};
use godot::init::is_editor_hint;
use godot::prelude::*;
use godot::register::info::PropertyInfo;
use ofml_catalog::{Event, Property, Request, Resolution, Structure};
use ofml_scene::Diagnostic;

use crate::catalog::OfmlCatalog;
use crate::convert::{self, Settings};
use crate::inspector;
use crate::shared_api::with_shared_api;
use crate::view::{self, Supply, View, Viewer};
use fields::FIELDS;
use instance::Instance;

/// An instance of an OFML class, live in the scene.
///
/// Set a `catalog` and an `article`. The class's properties appear in the inspector, and the class
/// decides which values it takes. It runs on the main thread, so a change is answered at once; the
/// meshes follow in the background, as those of an `OdbNode` do. Only the settings are saved.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct OfmlArticle {
    /// Where the class comes from.
    #[export]
    #[var(set)]
    catalog: Option<Gd<OfmlCatalog>>,

    /// The class, such as `::demo::office::Shelving`. The package is needed only where the name is
    /// ambiguous. Choosing another forgets the property values.
    #[export]
    #[var(set)]
    article: GString,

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

    /// The configuration, by property key; empty until something is changed. Setting it makes the
    /// article anew. A value that the class does not accept is reported, and stays in it.
    #[export(storage)]
    #[var(get, set)]
    property_values: Settings,

    /// Where the joints have been moved to, by name.
    #[export(storage)]
    #[var(set)]
    joint_values: Settings,

    /// Made when it is first needed, which can be in a getter.
    instance: RefCell<Instance>,
    refusal: String,
    view: View,
    base: Base<Node3D>,
}

with_shared_api!(
    impl OfmlArticle {
        /// Emitted for each property that has a new value, also where the class has set it.
        #[signal]
        fn property_changed(key: GString, value: Variant);

        /// Emitted when `set_property_value()` returns `false`.
        #[signal]
        fn property_refused(key: GString, reason: GString);

        /// The class has called `oiOutput()`. The level is such as `"MESSAGE"` or `"WARNING"`.
        #[signal]
        fn message(level: GString, text: GString);

        /// The class has called `oiDialog()`, and has gone on without waiting for an answer.
        #[signal]
        fn dialog_requested(kind: GString, icon: GString, text: GString);

        /// The class has called `oiLink()`. Nothing is opened: the address is untrusted.
        #[signal]
        fn link_requested(address: GString);

        /// The properties as they are now. Each entry has `key`, `label`, `type`, `value`, `text`
        /// (the value as the class formats it), `minimum`, `maximum`, `choices`, `choice_labels`,
        /// `unit` and `read_only`.
        #[func]
        fn get_properties(&self) -> Array<VarDictionary> {
            self.instance().properties().iter().map(fields::describe).collect()
        }

        /// A property's value, or `null`. A symbol is a `StringName`.
        #[func]
        fn get_property_value(&self, key: GString) -> Variant {
            self.instance().property(&key.to_string()).map(fields::value).unwrap_or_default()
        }

        /// Sets a property as a user would. Returns `false`, with nothing changed, if the value
        /// is refused; `get_refusal()` then says why.
        #[func]
        fn set_property_value(&mut self, key: GString, value: Variant) -> bool {
            let before = self.instance().properties().to_vec();
            let result = self.instance().set(&key.to_string(), &value);
            self.refusal = result.clone().err().unwrap_or_default();
            if result.is_ok() {
                let values = self.instance().values();
                self.property_values = values;
                self.outdate();
            }
            self.announce(&before);
            if let Err(reason) = &result {
                self.signals().property_refused().emit(&key, reason);
            }
            result.is_ok()
        }

        /// Why the last `set_property_value()` was refused; empty if it was not.
        #[func]
        fn get_refusal(&self) -> GString {
            (&self.refusal).into()
        }

        #[func]
        fn set_article(&mut self, article: GString) {
            if !self.article.is_empty() && self.article != article {
                (self.property_values, self.joint_values) = Default::default();
            }
            self.article = article;
            self.start_anew();
        }

        #[func]
        fn get_property_values(&self) -> Settings {
            Settings(self.property_values.0.duplicate_shallow())
        }

        #[func]
        fn set_property_values(&mut self, values: Settings) {
            self.property_values = values;
            self.start_anew();
        }

        /// The editor asks what else to restore when it undoes a change. One property can have
        /// changed others, so that is the whole configuration.
        #[func]
        fn _get_linked_undo_properties(&self, field: GString, _value: Variant) -> PackedStringArray {
            let changes_values = field == "article" || FIELDS.name_of(&field).is_some();
            convert::strings(["property_values", "joint_values"].iter().filter(|_| changes_values))
        }

        /// Passes on what a new instance has said, once the catalogue is no longer borrowed.
        #[func]
        fn _introduce(&mut self) {
            let properties = self.instance().properties().to_vec();
            self.announce(&properties);
            self.base_mut().notify_property_list_changed();
        }
    }
);

#[godot_api]
impl INode3D for OfmlArticle {
    fn on_notification(&mut self, what: Node3DNotification) {
        // Notifications and not virtual functions, which a script on the node would replace.
        match what {
            Node3DNotification::ENTER_TREE => self.outdate(),
            Node3DNotification::INTERNAL_PROCESS => self.run_timers(),
            _ => {}
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        self.warnings(("article", &self.article))
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        if property.property_name == "article"
            && is_editor_hint()
            && let Some(mut catalog) = self.reachable_catalog()
        {
            property.hint_info = inspector::suggestions(catalog.bind_mut().get_articles().to_vec());
        }
    }

    fn on_get_property_list(&mut self) -> Vec<PropertyInfo> {
        let instance = self.instance();
        instance.properties().iter().map(fields::field).chain(self.view.joints().fields()).collect()
    }

    fn on_get(&self, field: StringName) -> Option<Variant> {
        let Some(key) = FIELDS.name_of(&field) else { return self.joint_field(&field) };
        self.instance().property(&key).map(fields::shown)
    }

    fn on_set(&mut self, field: StringName, value: Variant) -> bool {
        let Some(key) = FIELDS.name_of(&field) else { return self.set_joint_field(&field, &value) };
        let meant = self.instance().property(&key).and_then(|known| fields::chosen(known, &value));
        if !self.set_property_value((&key).into(), meant.unwrap_or(value)) && is_editor_hint() {
            godot_warn!("{}: {}", self.base().get_name(), self.refusal);
        }
        true
    }

    fn on_property_get_revert(&self, field: StringName) -> Option<Variant> {
        let Some(key) = FIELDS.name_of(&field) else { return self.joint_field_default(&field) };
        self.instance().initial(&key).map(fields::shown)
    }
}

#[godot_dyn]
impl Viewer for OfmlArticle {
    fn view(&mut self) -> &mut View {
        &mut self.view
    }

    fn request(&mut self, supply: &Supply) -> Request {
        let (name, scene) = self.instance_from(supply).scene();
        Request { scene, ..self.plain_request(name) }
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

impl OfmlArticle {
    fn instance(&self) -> RefMut<'_, Instance> {
        match self.reachable_catalog().map(|mut catalog| catalog.bind_mut().supply()) {
            Some(supply) => self.instance_from(&supply),
            None => {
                let mut instance = self.instance.borrow_mut();
                *instance = Instance::default();
                instance
            }
        }
    }

    /// Makes the instance anew if the catalogue has been reloaded or its language changed.
    fn instance_from(&self, supply: &Supply) -> RefMut<'_, Instance> {
        let mut instance = self.instance.borrow_mut();
        if !instance.is_from(supply) {
            *instance = Instance::new(supply, &self.article.to_string(), &self.property_values);
            self.base().callable("_introduce").call_deferred(&[]);
        }
        instance
    }

    fn start_anew(&mut self) {
        *self.instance.get_mut() = Instance::default();
        self.outdate();
        self.base_mut().notify_property_list_changed();
    }

    fn run_timers(&mut self) {
        let before = self.instance().properties().to_vec();
        if self.instance().advance(self.base().get_process_delta_time()) {
            self.enqueue();
            self.announce(&before);
        }
    }

    /// Tells the world what the class has said and changed.
    fn announce(&mut self, before: &[Property]) {
        let mut instance = self.instance();
        let (events, after, has_timer) =
            (instance.take_events(), instance.properties().to_vec(), instance.has_timer());
        drop(instance);
        self.base_mut().set_process_internal(has_timer && !is_editor_hint());
        // New fields would end a drag, so the inspector gets them only if they differ.
        if !fields::are_alike(before, &after) {
            self.base_mut().notify_property_list_changed();
        }
        for event in events {
            match event {
                Event::Output { level, text } => self.signals().message().emit(&level, &text),
                Event::Dialog { kind, icon, text } => {
                    self.signals().dialog_requested().emit(&kind, &icon, &text);
                }
                Event::Link(address) => self.signals().link_requested().emit(&address),
            }
        }
        let is_new = |now: &&Property| {
            !before.iter().any(|old| old.key == now.key && old.value == now.value)
        };
        for property in after.iter().filter(is_new) {
            self.signals().property_changed().emit(&property.key, &fields::value(property));
        }
    }

    fn own_diagnostics(&self) -> Vec<Diagnostic> {
        self.instance.borrow().diagnostics()
    }
}
