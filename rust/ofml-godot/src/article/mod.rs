//! `OfmlArticle`: the class that users see.

mod changes;
mod factory;
mod fields;
mod instance;
mod maker;
pub mod pricing;
pub mod rules;
mod state;

use std::cell::RefCell;

use godot::init::is_editor_hint;
use ofml_catalog::{Price, Property};

use crate::shared::prelude::*;
use factory::Origin;
pub use fields::{FIELDS, are_alike};
use instance::Instance;
pub use maker::Maker;

viewer_class! {
    /// An article by its number, or an instance of an OFML class, live in the scene.
    ///
    /// Set a `catalog` and an `article`. Its properties appear in the inspector, and the data
    /// decides which values they take. That runs on the main thread, so a change is answered at
    /// once; the meshes follow in the background, as those of an `OdbNode` do. Only the settings
    /// are saved.
    pub struct OfmlArticle {
        /// An article number such as `CB-800`, or a class such as `::demo::office::Shelving`. The
        /// package is needed only where the name is ambiguous. Choosing another forgets the
        /// property values.
        #[export]
        #[var(set)]
        article: GString,

        /// The configuration, by property key; empty until something is changed. Setting it makes
        /// the article anew. A value that is not accepted is reported, and stays in it.
        #[var(get, set, usage_flags = [STORAGE])]
        property_values: Settings,

        /// Made when it is first needed, which can be in a getter.
        instance: RefCell<Instance>,
        /// The two settings above, as the instance is made from them.
        origin: OnceCell<Rc<Origin>>,
    }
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
        /// (the value as the class formats it), `minimum`, `maximum`, `step`, `choices`,
        /// `choice_labels`, `unit`, `read_only`, `group` (a heading, or empty), `hint`, `class`,
        /// `required`, and the `disabled_choices` and `disabled_choice_labels` that are only shown.
        #[func]
        fn get_properties(&self) -> Array<VarDictionary> {
            self.state().properties.iter().map(fields::describe).collect()
        }

        /// A property's value, or `null`. A symbol is a `StringName`.
        #[func]
        fn get_property_value(&self, key: GString) -> Variant {
            self.state().property(&key.to_string()).map(fields::value).unwrap_or_default()
        }

        /// Sets a property as a user would. Returns `false`, with nothing changed, if the value
        /// is refused; `get_refusal()` then says why.
        #[func]
        fn set_property_value(&mut self, key: GString, value: Variant) -> bool {
            self.change(&key, |instance| instance.set(&key.to_string(), &value))
        }

        /// The price of one, without taxes: `total`, `total_text`, `currency`, `complete`, and the
        /// `items`, each with `level`, `condition`, `text`, `amount` and `amount_text`. An
        /// incomplete price has `null` for its total. Empty if the data has no price for it.
        #[func]
        fn get_price(&self) -> VarDictionary {
            self.offer().2.as_ref().map(pricing::describe).unwrap_or_default()
        }

        /// The code of its options; empty without an article number.
        #[func]
        fn get_variant_code(&self) -> GString {
            (&self.state().product.as_ref().map(|own| own.variant_code()).unwrap_or_default()).into()
        }

        /// Sets all its options from a variant code or a final article number. Returns `false`,
        /// with nothing changed, if that is refused.
        #[func]
        fn set_variant_code(&mut self, code: GString) -> bool {
            self.change(&GString::new(), |instance| instance.set_variant_code(&code.to_string()))
        }

        /// What an order says of it: `article`, `final_number`, `text`, `description`, `options`,
        /// the `open_points` that keep it from being ordered, its `taxes` (`country`, `region`,
        /// `type` and `category`), and the `items` of a composite article, each like this with a
        /// `quantity`. Empty without an article number.
        #[func]
        fn get_article_info(&self) -> VarDictionary {
            self.state().product.as_ref().map(pricing::describe_product).unwrap_or_default()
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
        fn _get_linked_undo_properties(&self, field: StringName, _value: Variant) -> PackedStringArray {
            let changes_values = field == "article" || FIELDS.name_of(&field).is_some();
            convert::strings(["property_values", "joint_values"].iter().filter(|_| changes_values))
        }

        #[func]
        fn _on_frame(&mut self) {
            if self.base().is_inside_tree() && self.base().can_process() {
                self.run_timers();
            }
        }

        /// Passes on what a new instance has said, once the catalogue is no longer borrowed.
        #[func(gd_self)]
        fn _introduce(mut this: Gd<Self>) {
            let state = this.bind().state();
            this.bind_mut().announce(&state);
            if this.is_instance_valid() {
                this.notify_property_list_changed();
                rules::take_children(&this);
            }
        }
    }
);

#[godot_api]
impl INode3D for OfmlArticle {
    fn enter_tree(&mut self) {
        self.outdate();
        if let Some(session) = self.session().cloned() {
            session.begin(self);
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        self.warnings(self.article.is_empty().then_some("article"))
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        if property.property_name == "article"
            && is_editor_hint()
            && let Some(catalog) = self.catalog.as_ref().filter(|_| self.session().is_some())
        {
            property.hint_info = inspector::suggestions(catalog.bind().get_articles().to_vec());
        }
    }

    fn on_get_property_list(&mut self) -> Vec<PropertyInfo> {
        let state = self.state();
        inspector::ungrouped(
            state.properties.iter().map(fields::field).chain(self.view.joints().fields()),
        )
    }

    fn on_get(&self, field: StringName) -> Option<Variant> {
        let Some(key) = FIELDS.name_of(&field) else {
            return self.view.joints().field_value(&field, &self.joint_values);
        };
        self.state().property(&key).map(fields::shown)
    }

    #[func(gd_self)]
    fn on_set(mut this: Gd<Self>, field: StringName, value: Variant) -> bool {
        let Some(key) = FIELDS.name_of(&field) else {
            let joint = view::Joints::assignment(&field, &value);
            return joint
                .map(|(name, value)| this.bind_mut().set_joint_value(name, value))
                .is_some();
        };
        let mut this = this.bind_mut();
        let meant = this.state().property(&key).and_then(|known| fields::chosen(known, &value));
        if !this.set_property_value((&key).into(), meant.unwrap_or(value)) && is_editor_hint() {
            godot_warn!("{}: {}", this.base().get_name(), this.view.refusal);
        }
        true
    }

    fn on_property_get_revert(&self, field: StringName) -> Option<Variant> {
        let Some(key) = FIELDS.name_of(&field) else {
            return self.view.joints().field_default(&field);
        };
        self.state().initial(&key).map(fields::shown)
    }
}

impl OfmlArticle {
    /// The label of a property.
    pub fn label(&self, key: &str) -> Option<String> {
        self.state().property(key).map(|known| known.label.clone())
    }

    /// Its title, its properties and its price.
    pub fn offer(&self) -> (String, Vec<Property>, Option<Price>) {
        let state = self.state();
        let base = || state.name.rsplit("::").next().unwrap_or_default().to_owned();
        let title = state.product.as_ref().map_or_else(base, |product| product.text());
        (title, state.properties.clone(), state.price())
    }

    fn own_recipe(&self, supply: &Supply) -> Result<Recipe, Waitlist> {
        if !self.instance.borrow().is_from(&supply.maker) {
            supply.maker.prepare(self.origin())?;
        }
        // What follows can run the class.
        if supply.is_early {
            return Err(Waitlist::default());
        }
        let mut instance = self.instance_from(&supply.maker);
        let (scene, hash) = instance.scene();
        let request = Request { scene: Some(scene), ..Request::new(&instance.state().name) };
        Ok(Recipe { request, hash, ..Recipe::default() })
    }

    fn own_diagnostics(&self) -> Vec<Diagnostic> {
        self.instance.borrow().state().diagnostics(&self.property_values)
    }
}
