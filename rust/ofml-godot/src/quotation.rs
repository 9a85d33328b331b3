//! A quotation from nodes, and its details from a dictionary.

use std::fmt::Display;
use std::str::FromStr;

use godot::classes::image::Format;
use godot::classes::{Image, Texture2D};
use godot::prelude::*;
use ofml_planning::quotation::{Details, Illustration, Quotation};
use ofml_planning::{Reason, Refusal};
use ofml_scene::excerpt;

use crate::drawing::FloorPlans;
use crate::refusal::require_main_thread;
use crate::{member, pricing, tree};

/// What a script has asked for.
struct Order {
    details: Details,
    /// One for each line of the article list, as far as they go; `None` for no pictures at all.
    pictures: Option<Vec<Option<Illustration>>>,
    has_floor_plan: bool,
}

/// The page for the visible articles from `root` down. `language` counts unless `given` has one.
pub fn html(root: &Gd<Node>, language: &str, given: &AnyDictionary) -> Result<String, Refusal> {
    require_main_thread()?;
    let order = read(given, language)?;
    member::settle_below(root);
    if !root.is_instance_valid() {
        return Err(Reason::Argument.because("the planning has been freed"));
    }
    let mut quotation = Quotation::new(order.details, &pricing::articles(root))?;
    let shown = member::elements(root).into_iter().filter(|node| tree::is_shown(node));
    quotation.mention_blocks(shown.map(|node| node.dyn_bind().content()));
    if let Some(pictures) = order.pictures {
        for (position, picture) in quotation.positions.iter_mut().zip(pictures) {
            position.picture = picture;
        }
        quotation.illustrate();
    }
    if order.has_floor_plan {
        let plans = FloorPlans::below(root);
        quotation.add_floor_plan(&plans.placed(), plans.bounds);
    }
    Ok(quotation.html())
}

fn read(given: &AnyDictionary, language: &str) -> Result<Order, Refusal> {
    let details = Details { language: language.to_owned(), ..Details::default() };
    let mut order = Order { details, pictures: Some(Vec::new()), has_floor_plan: true };
    for (key, value) in given.iter_shared().filter(|(_, value)| !value.is_nil()) {
        let key = key.stringify().to_string();
        let fault = |why| Reason::Argument.because(format!("{}: {why}", excerpt(&key)));
        order.take(&key, &value).map_err(fault)?;
    }
    Ok(order)
}

impl Order {
    fn take(&mut self, key: &str, value: &Variant) -> Result<(), String> {
        let details = &mut self.details;
        let text = || value.stringify().to_string();
        match key {
            "title" => details.title = text(),
            "number" => details.number = text(),
            "seller" => details.seller = text(),
            "customer" => details.customer = text(),
            "notes" => details.notes = text(),
            "language" => details.language = text(),
            "country" => details.country = text(),
            "date" => details.date = parsed(value)?,
            "valid_until" => details.valid_until = parsed(value)?,
            "discount" => details.discount = parsed(value)?.unwrap_or_default(),
            "vat" => details.vat = parsed(value)?,
            "vat_rates" => {
                let rates = value.try_to::<AnyDictionary>().map_err(|_| "it is no Dictionary")?;
                for (category, rate) in rates.iter_shared() {
                    let category = category.stringify().to_string().to_lowercase();
                    details.vat_rates.extend(parsed(&rate)?.map(|rate| (category, rate)));
                }
            }
            "floor_plan" => self.has_floor_plan = value.booleanize(),
            "pictures" if value.get_type() == VariantType::BOOL => {
                self.pictures = value.booleanize().then(Vec::new);
            }
            "pictures" => {
                let all = value.try_to::<AnyArray>().map_err(|_| "it is no bool and no Array")?;
                self.pictures = Some(all.iter_shared().map(|it| illustration(&it)).collect());
            }
            _ => return Err("a quotation has no such detail".into()),
        }
        Ok(())
    }
}

/// A number or a text; an empty one is none. Godot writes a float with 14 digits, which drops what
/// sums of floats have added.
fn parsed<T: FromStr<Err: Display>>(value: &Variant) -> Result<Option<T>, String> {
    let text = value.stringify().to_string();
    let given = Some(text.trim()).filter(|text| !text.is_empty());
    given.map(str::parse).transpose().map_err(|fault: T::Err| fault.to_string())
}

fn illustration(picture: &Variant) -> Option<Illustration> {
    let of_texture = || picture.try_to::<Gd<Texture2D>>().ok()?.get_image();
    let given = picture.try_to::<Gd<Image>>().ok().or_else(of_texture);
    let mut image = Image::new_gd();
    image.copy_from(&given.filter(|image| !image.is_empty())?);
    if image.is_compressed() {
        image.decompress();
    }
    image.clear_mipmaps();
    image.convert(Format::RGBA8);
    let pixels = image.get_data();
    Illustration::from_pixels(
        image.get_width() as u32,
        image.get_height() as u32,
        pixels.as_slice(),
    )
}
