//! `OfmlArticle`: the class that users see.

mod changes;
mod fields;
mod swatches;

use std::cell::RefCell;
use std::sync::Arc;

use godot::init::is_editor_hint;
use ofml_catalog::{Kind, Price, Property};
use ofml_planning::{Origin, State};

use self::changes::Change;
pub use self::fields::{FIELDS, are_alike, choice_labels};
pub use self::swatches::SwatchSearch;
use crate::pricing;
use crate::shared::prelude::*;

viewer_class! {
    /// An article by its number, a metatype, or an instance of an OFML class, live in the scene.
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

        live: LiveArticle,
        /// What the two settings above stand for. A planning can change the article past them.
        saved: Arc<Origin>,
        /// The state that listeners know. It is made when it is first needed, which can be in a getter.
        announced: RefCell<Option<Arc<State>>>,
    }
}

with_shared_api!(
    impl OfmlArticle {
        /// Emitted for each property that has a new value, also where the class has set it.
        #[signal]
        fn property_changed(key: GString, value: Variant);

        /// Emitted when `set_property_value()`, `set_variant_code()` or `replace_article()` returns
        /// `false`. For the last two the key is empty.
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
        /// is refused; `get_refusal()` then says why. In an `OfmlPlanning`, an article that grows
        /// into something shifts into free space, and the value is refused if there is none.
        #[func(gd_self)]
        fn set_property_value(this: Gd<Self>, key: GString, value: Variant) -> bool {
            Self::change(this, &key, Change::property(&key, &value))
        }

        /// Makes it another article, which keeps its place, its links and the values that still
        /// fit. A number that nobody has changed is not passed on. Returns `false`, with nothing
        /// changed, if there is no such article or no room for it.
        #[func(gd_self)]
        fn replace_article(this: Gd<Self>, article: GString) -> bool {
            Self::change(this, &GString::new(), Ok(Change::Article(article.to_string())))
        }

        /// The price of one, without taxes: `total`, `total_text`, `currency`, `complete`, and the
        /// `items`, each with `level`, `condition`, `text`, `amount` and `amount_text`. An
        /// incomplete price has `null` for its total. Empty if the data has no price for it.
        #[func]
        fn get_price(&self) -> VarDictionary {
            self.state().price().as_ref().map(pricing::describe).unwrap_or_default()
        }

        /// The code of its options; empty without an article number.
        #[func]
        fn get_variant_code(&self) -> GString {
            (&self.state().variant_code().unwrap_or_default()).into()
        }

        /// Sets all its options from a variant code or a final article number. Returns `false`,
        /// with nothing changed, if that is refused.
        #[func(gd_self)]
        fn set_variant_code(this: Gd<Self>, code: GString) -> bool {
            Self::change(this, &GString::new(), Ok(Change::VariantCode(code.to_string())))
        }

        /// What an order says of it: `article`, `final_number`, `text`, `description`, `options`,
        /// the `open_points` that keep it from being ordered, its `taxes` (`country`, `region`,
        /// `type` and `category`), and the `items` of a composite article, each like this with a
        /// `quantity`. Empty without an article number. For a metatype it is about the main article.
        #[func]
        fn get_article_info(&self) -> VarDictionary {
            let state = self.state();
            let product = state.product.as_ref();
            let of_metatype = || state.metatype.as_ref()?.number();
            let number = product.map(|product| product.number()).or_else(of_metatype);
            number.map(|number| pricing::describe_article(number, product)).unwrap_or_default()
        }

        /// The articles that a metatype has added, at all levels. Each is like `get_article_info()`,
        /// with its `name`, which starts the keys of its values, and its `transform` in this node.
        #[func]
        fn get_child_articles(&self) -> Array<VarDictionary> {
            let children = self.state().metatype.as_ref().map(|metatype| metatype.children());
            children.iter().flatten().map(pricing::describe_child).collect()
        }

        /// Runs the actions of the metatypes whose neighbours have come or gone without a command,
        /// as by a new `position` or by `queue_free()`. The next command would do so too.
        #[func(gd_self)]
        fn meet_neighbours(this: Gd<Self>) {
            let metatype = this.bind().state().metatype.clone();
            if metatype.is_some_and(|metatype| metatype.minds_its_place()) {
                crate::placing::complete(&this.upcast());
            }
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

        #[func(gd_self)]
        fn _on_frame(this: Gd<Self>) {
            if this.is_inside_tree() && this.can_process() {
                Self::run_timers(&this);
            }
        }

        #[func(gd_self)]
        fn _announce(this: Gd<Self>) {
            Self::announce(&this);
        }

        /// Passes on what a new article has said, once the catalogue is no longer borrowed.
        #[func(gd_self)]
        fn _introduce(mut this: Gd<Self>) {
            Self::announce(&this);
            if this.is_instance_valid() {
                this.notify_property_list_changed();
            }
        }
    }
);

#[godot_api]
impl INode3D for OfmlArticle {
    fn on_notification(&mut self, what: Node3DNotification) {
        self.take_notification(what);
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        shared::warnings(self, self.article.is_empty().then_some("article"))
    }

    fn on_validate_property(&self, property: &mut PropertyInfo) {
        if property.property_name == "article"
            && is_editor_hint()
            && let Some(catalog) = self.catalog.as_ref().filter(|_| self.session().is_some())
        {
            let names = catalog.bind().suggestions(&self.article, &Kind::ARTICLES);
            property.hint_info = inspector::suggestions(names);
        }
    }

    fn on_get_property_list(&mut self) -> Vec<PropertyInfo> {
        let state = self.state();
        inspector::ungrouped(
            state.properties.iter().map(fields::field).chain(self.presence.view.joints().fields()),
        )
    }

    fn on_get(&self, field: StringName) -> Option<Variant> {
        let Some(key) = FIELDS.name_of(&field) else {
            return self.presence.view.joints().field_value(&field, &self.joint_values);
        };
        self.state().property(&key).map(fields::shown)
    }

    #[func(gd_self)]
    fn on_set(mut this: Gd<Self>, field: StringName, value: Variant) -> bool {
        if !inspector::is_field(&field) {
            return false;
        }
        let Some(key) = FIELDS.name_of(&field) else {
            let joint = view::Joints::assignment(&field, &value);
            return joint
                .map(|(name, value)| this.bind_mut().set_joint_value(name, value))
                .is_some();
        };
        let meant = this.bind().state().property(&key).and_then(|it| fields::chosen(it, &value));
        let is_set = Self::set_property_value(this.clone(), (&key).into(), meant.unwrap_or(value));
        if !is_set && is_editor_hint() && this.is_instance_valid() {
            godot_warn!("{}: {}", this.get_name(), this.bind().get_refusal());
        }
        true
    }

    fn on_property_get_revert(&self, field: StringName) -> Option<Variant> {
        let Some(key) = FIELDS.name_of(&field) else {
            return self.presence.view.joints().field_default(&field);
        };
        self.state().initial(&key).map(fields::shown)
    }
}

impl OfmlArticle {
    /// A property as it is now.
    pub fn property(&self, key: &str) -> Option<Property> {
        self.state().property(key).cloned()
    }

    /// Its title, its properties and its price.
    pub fn offer(&self) -> (String, Vec<Property>, Option<Price>) {
        let state = self.state();
        (state.title(), state.properties.clone(), state.price())
    }
}

impl Subject for OfmlArticle {
    fn own_recipe(&self, supply: &Supply) -> Result<Recipe, Waitlist> {
        if self.live.use_factory(Some(&supply.states.factory)) {
            self.announced.take();
        }
        if !self.live.is_made() {
            supply.states.prepare(self.live.origin())?;
        }
        // What follows can run the class.
        if supply.is_early {
            return Err(Waitlist::default());
        }
        let name = &self.present_state().name;
        let (scene, hash) = self.live.scene();
        let request = Request { scene: Some(scene), ..Request::new(name) };
        Ok(Recipe { request, hash, ..Recipe::default() })
    }

    fn own_content(&self) -> Content {
        self.live.content()
    }

    fn take_content(&mut self, _: &Content, article: Option<&LiveArticle>) {
        if let Some(article) = article.filter(|article| !article.is(&self.live)) {
            self.live = article.clone();
            self.announced.take();
        }
        if self.save_values() {
            self.outdate();
        }
    }

    fn own_article(&self) -> Option<LiveArticle> {
        Some(self.live().clone())
    }

    fn own_diagnostics(&self) -> Vec<Diagnostic> {
        self.unused_values()
    }
}
