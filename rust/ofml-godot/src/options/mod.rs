//! `OfmlOptions`: the class that users see.

mod field;
mod swatch_grid;

use std::rc::Rc;

use godot::classes::control::{MouseFilter, SizeFlags};
use godot::classes::node::{AutoTranslateMode, InternalMode};
use godot::classes::notify::ContainerNotification;
use godot::classes::text_server::AutowrapMode;
use godot::classes::{
    Button, Control, GridContainer, HSeparator, IVBoxContainer, Label, TranslationServer,
    VBoxContainer,
};
use godot::global::{HorizontalAlignment, VerticalAlignment};
use godot::prelude::*;
use ofml_catalog::{Decimal, Price, Property};

use self::field::Field;
pub use self::swatch_grid::OfmlSwatchGrid;
use crate::article::{OfmlArticle, SwatchSearch, are_alike};
use crate::tree;

/// The signals of an article after which it may have other options or another price.
const SIGNALS: [&str; 3] = ["property_changed", "property_list_changed", "built"];

const REFUSAL_COLOR: Color = Color::from_rgb(0.9, 0.35, 0.3);

/// How strong and how large a hint is beside a label.
const HINT_OPACITY: f32 = 0.7;
const HINT_SCALE: f32 = 0.85;

/// Lists the options and the price of an `OfmlArticle`, and lets a user change them. Options stand
/// in their groups, with their hints, and finishes have a grid of swatches.
///
/// It is made of plain controls, so a theme styles it. Its own words, `Total` and
/// `Price incomplete`, go through `tr()`, and so do a refusal's code in the context `refusal` and
/// `.` in the context `decimal mark`. All others come from the catalogue, in its language.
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

    /// Whether a change goes to all that are selected with the article in its planning, as one step.
    #[export]
    edits_selection: bool,

    article_id: Option<InstanceId>,
    parts: Option<Parts>,
    rows: Vec<Row>,
    /// What the rows take their swatches from.
    search: Option<Rc<SwatchSearch>>,
    /// The inspector has fields of its own.
    is_only_price: bool,
    refusal: GString,
    is_outdated: bool,
    base: Base<VBoxContainer>,
}

struct Row {
    property: Property,
    field: Field,
    swatches: Option<Gd<OfmlSwatchGrid>>,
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
        self.row(&key).map(|row| row.field.control())
    }

    /// The buttons of a property's swatches, one for each of its choices and then for each that is
    /// disabled. It is empty if there are none, and until they have been found in the background.
    #[func]
    fn get_swatch_buttons(&self, key: GString) -> Array<Gd<Button>> {
        let grid = self.row(&key).and_then(|row| row.swatches.as_ref());
        grid.map(|grid| grid.bind().buttons()).unwrap_or_default()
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
        let (mut title, mut properties, price) =
            self.get_article().map(|article| article.bind().offer()).unwrap_or_default();
        if self.is_only_price {
            title.clear();
            properties.clear();
        }
        let mut parts = self.parts.take().unwrap_or_else(|| self.make_parts());
        for (label, text) in
            [(&mut parts.title, (&title).into()), (&mut parts.refusal, self.refusal.clone())]
        {
            label.set_text(&text);
            label.set_visible(!text.is_empty());
        }
        self.show_fields(&mut parts.fields, properties);
        let price = price.filter(|_| self.price_detail != Self::PRICE_NONE);
        parts.rule.set_visible(price.is_some() && !self.is_only_price);
        empty(&mut parts.price);
        price.iter().for_each(|price| self.show_price(&mut parts.price, price));
        (self.parts, self.is_outdated) = (Some(parts), false);
    }

    /// A field's control has been used. The field knows what it now stands for.
    #[func(gd_self)]
    fn _edited(mut this: Gd<Self>, key: GString) {
        let options = this.bind();
        let row = options.row(&key).filter(|_| options.parts.is_some());
        let row = row.filter(|row| !row.field.has_only_lost_focus(&row.property));
        let value = row.map(|row| row.field.value(&row.property));
        let Some((value, article)) = value.zip(options.get_article()) else { return };
        let company = options.edits_selection.then(|| selection_around(&article)).flatten();
        drop(options);
        let asked = if let Some((mut planning, selection)) = company {
            planning.call("set_property_value_on", &[selection, key.to_variant(), value]);
            planning
        } else {
            article.clone().call("set_property_value", &[key.to_variant(), value]);
            article.upcast()
        };
        if this.is_instance_valid() && asked.is_instance_valid() {
            let refusal = translated_refusal(asked);
            let mut options = this.bind_mut();
            options.refusal = refusal;
            options._outdate();
        }
    }

    /// A swatch has been pressed, which is one way to use its field.
    #[func(gd_self)]
    fn _chosen(mut this: Gd<Self>, index: u32, key: GString) {
        let mut options = this.bind_mut();
        let row = options.rows.iter_mut().find(|row| key == &*row.property.key);
        row.into_iter().for_each(|row| row.field.choose(index as usize));
        drop(options);
        Self::_edited(this, key);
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
    /// One that shows nothing but an article's total.
    pub fn of_price(article: Gd<OfmlArticle>) -> Gd<Self> {
        let mut control = Self::new_alloc();
        let mut options = control.bind_mut();
        options.is_only_price = true;
        options.price_detail = Self::PRICE_TOTAL;
        options.set_article(Some(article));
        drop(options);
        control
    }

    fn row(&self, key: &GString) -> Option<&Row> {
        self.rows.iter().find(|row| *key == &*row.property.key)
    }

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

    /// New controls would end a drag, so they are made only if the options or the article differ.
    fn show_fields(&mut self, grid: &mut Gd<GridContainer>, properties: Vec<Property>) {
        let mut rows = std::mem::take(&mut self.rows);
        let known: Vec<_> = rows.iter().map(|row| row.property.clone()).collect();
        let article = self.get_article().filter(|_| !properties.is_empty());
        let earlier = (self.search.take().zip(article.as_ref()))
            .filter(|(search, article)| search.is_about(&article.bind()))
            .map(|(search, _)| search);
        let is_same = earlier.is_some() && are_alike(&known, &properties);
        self.search = match &article {
            Some(article) if !is_same => Some(SwatchSearch::start(&article.bind(), earlier)),
            _ => earlier,
        };
        let maker = RowMaker {
            edited: self.base().callable("_edited"),
            chosen: self.base().callable("_chosen"),
            swatches: article.zip(self.search.clone()),
            font_size: self.base().get_theme_default_font_size(),
        };
        let unborrowed = self.base_mut();
        if !is_same {
            empty(grid);
            rows = maker.fill(grid, &properties);
        }
        for (row, property) in rows.iter_mut().zip(properties) {
            row.field.show(&property);
            row.swatches.iter_mut().for_each(|swatches| swatches.bind_mut().mark(&property));
            row.property = property;
        }
        drop(unborrowed);
        self.rows = rows;
    }

    fn show_price(&self, grid: &mut Gd<GridContainer>, price: &Price) {
        let items = price.items.iter().filter(|_| self.price_detail == Self::PRICE_ITEMISED);
        let items = items.map(|item| (item.text.clone(), Some(item.amount), ""));
        let total = (self.base().tr("Total").to_string(), price.total, "HeaderSmall");
        let decimal_mark = self.base().tr_ex(".").context("decimal mark").done().to_string();
        for (text, amount, style) in items.chain([total]) {
            let incomplete = || self.base().tr("Price incomplete").to_string();
            let written = |amount: Decimal| {
                format!("{} {}", amount.to_string().replace('.', &decimal_mark), price.currency)
            };
            let mut amount = label(&amount.map_or_else(incomplete, written));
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

/// What the rows of one article have in common.
struct RowMaker {
    edited: Callable,
    chosen: Callable,
    swatches: Option<(Gd<OfmlArticle>, Rc<SwatchSearch>)>,
    font_size: i32,
}

impl RowMaker {
    /// Each group starts with its heading and a line, and what follows a group with a line.
    fn fill(&self, grid: &mut Gd<GridContainer>, properties: &[Property]) -> Vec<Row> {
        let mut group = None;
        let mut rows = Vec::new();
        for property in properties {
            if property.group.as_ref() != group {
                group = property.group.as_ref();
                let mut heading = label(group.map_or("", |group| &group.text));
                heading.set_theme_type_variation("HeaderSmall");
                grid.add_child(&heading);
                grid.add_child(&HSeparator::new_alloc());
            }
            rows.push(self.add(grid, property));
        }
        rows
    }

    /// The label, and beside it the field above its swatches and its hint.
    fn add(&self, grid: &mut Gd<GridContainer>, property: &Property) -> Row {
        let key = [property.key.to_variant()];
        let field = Field::new(property, &self.edited.bind(&key));
        let mut cell = VBoxContainer::new_alloc();
        cell.set_h_size_flags(SizeFlags::EXPAND_FILL);
        cell.add_child(&field.control());
        let swatches = (self.swatches.as_ref())
            .and_then(|(article, search)| OfmlSwatchGrid::of(article, property, search));
        if let Some(mut swatches) = swatches.clone() {
            swatches.connect("chosen", &self.chosen.bind(&key));
            cell.add_child(&swatches);
        }
        let mut name = label(&property.label);
        if let Some(text) = &property.hint {
            let mut hint = label(text);
            hint.set_modulate(Color::WHITE.with_alpha(HINT_OPACITY));
            hint.add_theme_font_size_override(
                "font_size",
                (self.font_size as f32 * HINT_SCALE) as i32,
            );
            cell.add_child(&hint);
            name.set_mouse_filter(MouseFilter::PASS);
            name.set_tooltip_text(text);
            field.control().set_tooltip_text(text);
        }
        name.set_v_size_flags(SizeFlags::SHRINK_BEGIN);
        name.set_vertical_alignment(VerticalAlignment::CENTER);
        grid.add_child(&name);
        grid.add_child(&cell);
        // It stands level with the field, whose height is known once it has its theme.
        if !matches!(field, Field::Several(..)) {
            let height = field.control().get_combined_minimum_size().y;
            name.set_custom_minimum_size(Vector2::new(0.0, height));
        }
        Row { property: property.clone(), field, swatches }
    }
}

/// The planning of an article and its selection, if that has the article and others.
fn selection_around(article: &Gd<OfmlArticle>) -> Option<(Gd<Node>, Variant)> {
    let mut planning = tree::planning_around(&article.clone().upcast())?;
    let selection = planning.call("get_selection", &[]);
    let nodes = selection.try_to::<Array<Gd<Node3D>>>().ok()?;
    let is_among_others = nodes.len() > 1 && nodes.contains(&article.clone().upcast::<Node3D>());
    is_among_others.then_some((planning, selection))
}

/// Messages are English and name things, so a translation goes by the code.
fn translated_refusal(mut asked: Gd<Node>) -> GString {
    let code = asked.call("get_refusal_code", &[]).stringify();
    let translation = TranslationServer::singleton()
        .translate_ex(&StringName::from(&code))
        .context("refusal")
        .done();
    let translation = GString::from(&translation);
    if translation == code { asked.call("get_refusal", &[]).stringify() } else { translation }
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
