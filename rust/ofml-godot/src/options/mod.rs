//! `OfmlOptions`: the class that users see.

mod field;

use godot::classes::control::SizeFlags;
use godot::classes::node::{AutoTranslateMode, InternalMode};
use godot::classes::notify::ContainerNotification;
use godot::classes::text_server::AutowrapMode;
use godot::classes::{Control, GridContainer, HSeparator, IVBoxContainer, Label, VBoxContainer};
use godot::global::HorizontalAlignment;
use godot::prelude::*;
use ofml_catalog::{Price, Property};

use crate::article::{OfmlArticle, are_alike};
use field::Field;

/// The signals of an article after which it may have other options or another price.
const SIGNALS: [&str; 3] = ["property_changed", "property_list_changed", "built"];

const REFUSAL_COLOR: Color = Color::from_rgb(0.9, 0.35, 0.3);

/// Lists the options and the price of an `OfmlArticle`, and lets a user change them.
///
/// It is made of plain controls, so a theme styles it. Its own words, `Total` and
/// `Price incomplete`, go through `tr()`; all others come from the catalogue, in its language.
#[derive(GodotClass)]
#[class(tool, init, base = VBoxContainer)]
pub struct OfmlOptions {
    /// The article. It may be freed at any time.
    #[export]
    #[var(get, set)]
    article: PhantomVar<Option<Gd<OfmlArticle>>>,

    /// How much of the price is shown.
    #[export(enum = (None = 0, Total = 1, Itemised = 2))]
    #[var(set)]
    #[init(val = 2)]
    price_detail: i32,

    article_id: Option<InstanceId>,
    parts: Option<Parts>,
    /// The properties that the fields were made for.
    fields: Vec<(Property, Field)>,
    refusal: GString,
    is_outdated: bool,
    base: Base<VBoxContainer>,
}

struct Parts {
    title: Gd<Label>,
    fields: Gd<GridContainer>,
    refusal: Gd<Label>,
    rule: Gd<HSeparator>,
    price: Gd<GridContainer>,
}

#[godot_api]
impl OfmlOptions {
    /// No price.
    #[constant]
    const PRICE_NONE: i32 = 0;

    /// Only the total.
    #[constant]
    const PRICE_TOTAL: i32 = 1;

    /// The base price, the surcharges, the discounts and the total.
    #[constant]
    const PRICE_ITEMISED: i32 = 2;

    /// The control that edits a property, or `null`. It is replaced when the options change.
    #[func]
    fn get_field(&self, key: GString) -> Option<Gd<Control>> {
        let found = self.fields.iter().find(|(property, _)| key == &*property.key);
        found.map(|(_, field)| field.control())
    }

    #[func]
    fn get_article(&self) -> Option<Gd<OfmlArticle>> {
        Gd::try_from_instance_id(self.article_id?).ok()
    }

    #[func]
    fn set_article(&mut self, article: Option<Gd<OfmlArticle>>) {
        let outdate = self.base().callable("_outdate");
        let listener =
            |signal| if signal == SIGNALS[0] { outdate.unbind(2) } else { outdate.clone() };
        for signal in SIGNALS.into_iter().chain(["tree_exited"]) {
            self.get_article()
                .into_iter()
                .for_each(|mut old| old.disconnect(signal, &listener(signal)));
            article.iter().for_each(|new| _ = new.clone().connect(signal, &listener(signal)));
        }
        (self.article_id, self.refusal) = (article.as_ref().map(Gd::instance_id), GString::new());
        self._outdate();
    }

    #[func]
    fn set_price_detail(&mut self, detail: i32) {
        self.price_detail = detail;
        self._outdate();
    }

    /// The article is borrowed while it emits, and one change emits many times.
    #[func]
    fn _outdate(&mut self) {
        if !std::mem::replace(&mut self.is_outdated, true) {
            self.base().callable("_refresh").call_deferred(&[]);
        }
    }

    #[func]
    fn _refresh(&mut self) {
        let (title, properties, price) =
            self.get_article().map(|own| own.bind().offer()).unwrap_or_default();
        let mut parts = self.parts.take().unwrap_or_else(|| self.make_parts());
        for (label, text) in
            [(&mut parts.title, (&title).into()), (&mut parts.refusal, self.refusal.clone())]
        {
            label.set_text(&text);
            label.set_visible(!text.is_empty());
        }
        self.show_fields(&mut parts.fields, properties);
        let price = price.filter(|_| self.price_detail != Self::PRICE_NONE);
        parts.rule.set_visible(price.is_some());
        empty(&mut parts.price);
        price.iter().for_each(|price| self.show_price(&mut parts.price, price));
        (self.parts, self.is_outdated) = (Some(parts), false);
    }

    /// A field's control has been used. The field knows what it now stands for.
    #[func(gd_self)]
    fn _edited(mut this: Gd<Self>, key: GString) {
        let own = this.bind();
        let field = own.fields.iter().find(|(property, _)| key == &*property.key);
        let (Some(value), Some(mut article), false) = (
            field.map(|(property, field)| field.value(property)),
            own.get_article(),
            own.parts.is_none(),
        ) else {
            return;
        };
        drop(own);
        article.call("set_property_value", &[key.to_variant(), value]);
        if this.is_instance_valid() && article.is_instance_valid() {
            let mut own = this.bind_mut();
            own.refusal = article.call("get_refusal", &[]).stringify();
            own._outdate();
        }
    }
}

#[godot_api]
impl IVBoxContainer for OfmlOptions {
    fn on_notification(&mut self, what: ContainerNotification) {
        if what == ContainerNotification::TRANSLATION_CHANGED {
            self._outdate();
        }
    }
}

impl OfmlOptions {
    fn make_parts(&mut self) -> Parts {
        let grid = |name| {
            let mut grid = GridContainer::new_alloc();
            grid.set_name(name);
            grid.set_columns(2);
            grid
        };
        let (mut title, mut refusal) = (label(""), label(""));
        title.set_name("Title");
        title.set_theme_type_variation("HeaderMedium");
        refusal.set_name("Refusal");
        refusal.add_theme_color_override("font_color", REFUSAL_COLOR);
        let (fields, rule, price) = (grid("Fields"), HSeparator::new_alloc(), grid("Price"));
        let parts = Parts { title, fields, refusal, rule, price };
        let all: [Gd<Control>; 5] = [
            parts.title.clone().upcast(),
            parts.fields.clone().upcast(),
            parts.refusal.clone().upcast(),
            parts.rule.clone().upcast(),
            parts.price.clone().upcast(),
        ];
        for mut part in all {
            part.set_auto_translate_mode(AutoTranslateMode::DISABLED);
            self.base_mut().add_child_ex(&part).internal(InternalMode::FRONT).done();
        }
        parts
    }

    /// New controls would end a drag, so they are made only if the options differ.
    fn show_fields(&mut self, grid: &mut Gd<GridContainer>, properties: Vec<Property>) {
        let (known, mut fields): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.fields).into_iter().unzip();
        let edited = self.base().callable("_edited");
        let unborrowed = self.base_mut();
        if !are_alike(&known, &properties) {
            empty(grid);
            let field = |own: &Property| Field::new(own, &edited.bind(&[own.key.to_variant()]));
            fields = properties.iter().map(field).collect();
            for (property, field) in properties.iter().zip(&fields) {
                grid.add_child(&label(&property.label));
                grid.add_child(&field.control());
            }
        }
        properties.iter().zip(&mut fields).for_each(|(property, field)| field.show(property));
        drop(unborrowed);
        self.fields = properties.into_iter().zip(fields).collect();
    }

    fn show_price(&self, grid: &mut Gd<GridContainer>, price: &Price) {
        let items = price.items.iter().filter(|_| self.price_detail == Self::PRICE_ITEMISED);
        let items = items.map(|item| (item.text.clone(), Some(item.amount), ""));
        let total = (self.base().tr("Total").to_string(), price.total, "HeaderSmall");
        for (text, amount, style) in items.chain([total]) {
            let incomplete = || self.base().tr("Price incomplete").to_string();
            let mut amount =
                label(&amount.map_or_else(incomplete, |own| format!("{own} {}", price.currency)));
            amount.set_autowrap_mode(AutowrapMode::OFF);
            amount.set_h_size_flags(SizeFlags::FILL);
            amount.set_horizontal_alignment(HorizontalAlignment::RIGHT);
            for mut cell in [label(&text), amount] {
                cell.set_theme_type_variation(style);
                grid.add_child(&cell);
            }
        }
    }
}

fn label(text: &str) -> Gd<Label> {
    let mut label = Label::new_alloc();
    label.set_text(text);
    label.set_autowrap_mode(AutowrapMode::WORD_SMART);
    label.set_h_size_flags(SizeFlags::EXPAND_FILL);
    label
}

fn empty(grid: &mut Gd<GridContainer>) {
    for mut child in grid.get_children().iter_shared() {
        grid.remove_child(&child);
        child.queue_free();
    }
}
