//! The swatches of one property as buttons, for `OfmlOptions` and for the inspector.

use std::rc::Rc;

use godot::classes::canvas_item::TextureFilter;
use godot::classes::control::{MouseFilter, SizeFlags};
use godot::classes::node::{AutoTranslateMode, ProcessMode};
use godot::classes::object::ConnectFlags;
use godot::classes::scroll_container::ScrollMode;
use godot::classes::{
    Button, HFlowContainer, IScrollContainer, ScrollContainer, StyleBoxFlat, Texture2D,
};
use godot::global::HorizontalAlignment;
use godot::prelude::*;
use ofml_catalog::{Property, PropertyKind};
use ofml_scene::Value;

use crate::article::{OfmlArticle, SwatchSearch};

/// The side of a button, in heights of the font.
const SIDE: f32 = 2.6;

/// More rows than these are scrolled. The part of a row shows that there are more.
const MOST_ROWS: f32 = 4.7;

/// The room around a picture, and the ring in it that marks the chosen one, in pixels.
const MARGIN: f32 = 4.0;
const RING: i32 = 2;

/// It is hidden while the property has no swatches.
#[derive(GodotClass)]
#[class(tool, init, internal, base = ScrollContainer)]
pub struct OfmlSwatchGrid {
    article: Option<InstanceId>,
    property: Property,
    search: Option<Rc<SwatchSearch>>,
    flow: Option<Gd<HFlowContainer>>,
    buttons: Vec<Gd<Button>>,
    base: Base<ScrollContainer>,
}

#[godot_api]
impl OfmlSwatchGrid {
    /// The swatch of the choice with this index has been pressed.
    #[signal]
    fn chosen(index: u32);

    #[func(gd_self)]
    fn _pressed(mut this: Gd<Self>, index: u32) {
        // The button has changed its own state, whatever becomes of the choice.
        this.callable("_follow").call_deferred(&[]);
        this.emit_signal("chosen", &[index.to_variant()]);
    }

    /// Marks the value that the article has now.
    #[func]
    fn _follow(&mut self) {
        let article = self.article.and_then(|id| Gd::<OfmlArticle>::try_from_instance_id(id).ok());
        if let Some(now) = article.and_then(|article| article.bind().property(&self.property.key)) {
            self.mark(&now);
        }
    }

    #[func]
    fn _fit(&mut self) {
        let needed = self.flow.as_ref().map_or(0.0, |flow| flow.get_combined_minimum_size().y);
        let height = needed.min(MOST_ROWS * self.side());
        self.base_mut().set_custom_minimum_size(Vector2::new(0.0, height));
    }
}

#[godot_api]
impl IScrollContainer for OfmlSwatchGrid {
    fn ready(&mut self) {
        self.fill();
    }

    fn process(&mut self, _: f64) {
        if self.is_complete() {
            self.fill();
        }
    }
}

impl OfmlSwatchGrid {
    /// Whether a property can have swatches.
    pub fn suits(property: &Property) -> bool {
        matches!(property.kind, PropertyKind::Choice | PropertyKind::Custom)
            && !property.choices.is_empty()
            && property.unit.is_none()
    }

    /// `None` for a property that it does not [suit](Self::suits).
    pub fn of(
        article: &Gd<OfmlArticle>,
        property: &Property,
        search: &Rc<SwatchSearch>,
    ) -> Option<Gd<Self>> {
        if !Self::suits(property) {
            return None;
        }
        let mut flow = HFlowContainer::new_alloc();
        flow.set_h_size_flags(SizeFlags::EXPAND_FILL);
        flow.add_theme_constant_override("h_separation", 0);
        flow.add_theme_constant_override("v_separation", 0);
        let mut grid = Gd::from_init_fn(|base| Self {
            article: Some(article.instance_id()),
            property: property.clone(),
            search: Some(search.clone()),
            flow: Some(flow.clone()),
            buttons: Vec::new(),
            base,
        });
        grid.hide();
        grid.add_child(&flow);
        grid.set_horizontal_scroll_mode(ScrollMode::DISABLED);
        grid.set_follow_focus(true);
        grid.set_auto_translate_mode(AutoTranslateMode::DISABLED);
        grid.set_texture_filter(TextureFilter::LINEAR_WITH_MIPMAPS);
        // A menu is often open while the game is paused.
        grid.set_process_mode(ProcessMode::ALWAYS);
        let deferred = ConnectFlags::DEFERRED;
        flow.connect_flags("minimum_size_changed", &grid.callable("_fit"), deferred);
        article.clone().connect_flags("built", &grid.callable("_follow"), deferred);
        Some(grid)
    }

    pub fn buttons(&self) -> Array<Gd<Button>> {
        self.buttons.iter().cloned().collect()
    }

    /// Shows the property's value, and emits nothing.
    pub fn mark(&mut self, now: &Property) {
        self.property.value.clone_from(&now.value);
        let chosen = match &now.value {
            Some(Value::Vector(members)) if now.kind == PropertyKind::Custom => members,
            value => value.as_slice(),
        };
        for (button, (value, _)) in self.buttons.iter_mut().zip(&self.property.choices) {
            button.set_pressed_no_signal(chosen.contains(value));
        }
    }

    fn is_complete(&self) -> bool {
        self.search.as_ref().is_none_or(|search| search.is_done())
    }

    fn side(&self) -> f32 {
        (SIDE * self.base().get_theme_default_font_size() as f32).round()
    }

    fn fill(&mut self) {
        let is_complete = self.is_complete();
        let Some((search, mut flow)) = self.search.clone().zip(self.flow.clone()) else { return };
        for mut button in self.buttons.drain(..) {
            button.hide();
            button.queue_free();
        }
        let property = self.property.clone();
        let styles = self.styles();
        let choices = property.choices.iter().chain(&property.disabled_choices);
        for (index, (texture, (_, label))) in
            search.textures(&property).iter().zip(choices).enumerate()
        {
            let mut button = self.button(texture.as_ref(), label);
            button.set_disabled(property.read_only || index >= property.choices.len());
            let pressed = self.base().callable("_pressed").bind(&[(index as u32).to_variant()]);
            button.connect("pressed", &pressed);
            styles
                .iter()
                .for_each(|(name, style)| button.add_theme_stylebox_override(*name, style));
            self.buttons.push(button.clone());
            let _unborrowed = self.base_mut();
            flow.add_child(&button);
        }
        self.mark(&property);
        let has_any = !self.buttons.is_empty();
        self.base_mut().set_visible(has_any);
        self.base_mut().set_process(!is_complete);
    }

    /// A choice without a picture shows the start of its label.
    fn button(&self, texture: Option<&Gd<Texture2D>>, label: &str) -> Gd<Button> {
        let mut button = Button::new_alloc();
        button.set_custom_minimum_size(Vector2::splat(self.side()));
        button.set_toggle_mode(true);
        button.set_tooltip_text(label);
        button.set_mouse_filter(MouseFilter::PASS);
        button.set_clip_text(true);
        button.set_expand_icon(true);
        button.set_icon_alignment(HorizontalAlignment::CENTER);
        match texture {
            Some(texture) => button.set_button_icon(texture),
            None => button.set_text(&label.chars().take(2).collect::<String>()),
        }
        // A theme tints icons, and a swatch must keep its colour.
        for state in ["normal", "hover", "pressed", "hover_pressed", "focus"] {
            button.add_theme_color_override(&format!("icon_{state}_color"), Color::WHITE);
        }
        button.add_theme_color_override("icon_disabled_color", Color::WHITE.with_alpha(0.3));
        button
    }

    /// A ring in the colour of the theme's text, as strong as each state of a button needs.
    fn styles(&self) -> [(&'static str, Gd<StyleBoxFlat>); 5] {
        let ink = self.base().get_theme_color_ex("font_color").theme_type("Label").done();
        let states = [
            ("normal", 0.12),
            ("disabled", 0.0),
            ("hover", 0.45),
            ("pressed", 1.0),
            ("hover_pressed", 1.0),
        ];
        states.map(|(name, strength)| {
            let mut style = StyleBoxFlat::new_gd();
            style.set_draw_center(false);
            style.set_border_color(ink.with_alpha(strength));
            style.set_border_width_all(RING);
            style.set_corner_radius_all(MARGIN as i32);
            style.set_expand_margin_all(-1.0);
            style.set_content_margin_all(MARGIN);
            (name, style)
        })
    }
}
