//! A picture for each position: the catalogue tree's, or else a drawing.

use std::collections::HashMap;
use std::io::Cursor;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::DAffine3;
use image::{DynamicImage, ImageFormat, RgbaImage};
use ofml_catalog::{
    Catalog, Configuration, DrawOptions, Exhibit, HiddenLines, Line, Request, Scale, TreeNode,
};
use ofml_scene::QualifiedName;
use rayon::prelude::*;

use super::{Position, Quotation};
use crate::{Factory, LiveArticle, Origin};

/// The longest side of a picture in pixels, which prints at about 250 to the inch.
const LONGEST_SIDE: u32 = 256;

/// How long the diagonal of an article's box is in its drawing, in metres of paper.
const DRAWN_DIAGONAL: f64 = 0.07;

/// An image file that goes into the page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Illustration {
    media_type: &'static str,
    bytes: Vec<u8>,
}

impl Illustration {
    /// From 8-bit RGBA with the top row first; `None` if there are not that many pixels, or none.
    pub fn from_pixels(width: u32, height: u32, pixels: &[u8]) -> Option<Self> {
        let image = RgbaImage::from_raw(width, height, pixels.to_vec())?;
        let mut image = DynamicImage::from(image);
        if width.max(height) > LONGEST_SIDE && width.min(height) > 0 {
            image = image.thumbnail(LONGEST_SIDE, LONGEST_SIDE);
        }
        let mut file = Cursor::new(Vec::new());
        image.write_to(&mut file, ImageFormat::Png).ok()?;
        Some(Self { media_type: "image/png", bytes: file.into_inner() })
    }

    pub(super) fn from_svg(svg: String) -> Self {
        Self { media_type: "image/svg+xml", bytes: svg.into_bytes() }
    }

    pub(super) fn data_url(&self) -> String {
        format!("data:{};base64,{}", self.media_type, STANDARD.encode(&self.bytes))
    }
}

/// Where a position comes from.
#[derive(Clone)]
pub(super) struct Specimen {
    /// The element: the article itself, or a metatype that it is a piece of.
    element: LiveArticle,
    pub product: Option<Configuration>,
}

/// What tells the lines of an article list apart.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key {
    Product { number: QualifiedName, variant_code: String },
    Name(String),
}

impl Specimen {
    pub fn key(line: &Line) -> Key {
        if line.variant_code.is_empty() && line.text.is_empty() && line.price.is_none() {
            return Key::Name(line.final_number.clone());
        }
        Key::Product { number: line.number.clone(), variant_code: line.variant_code.clone() }
    }

    /// One for each line that an element can add to.
    pub fn all_of(element: &LiveArticle) -> Vec<(Key, Self)> {
        let state = element.state();
        let children = state.metatype.iter().flat_map(|metatype| metatype.children());
        let products = state.product.iter().cloned();
        let products = products.chain(children.filter_map(|child| child.product.clone()));
        let of_product = |product: Configuration| {
            let number = product.number().clone();
            let key = Key::Product { number, variant_code: product.variant_code() };
            (key, Self { element: element.clone(), product: Some(product) })
        };
        let whole = Self { element: element.clone(), product: None };
        let name = Key::Name(element.origin().name.clone());
        products.map(of_product).chain([(name, whole)]).collect()
    }

    /// The article alone, without the rest of its metatype.
    fn alone(&self) -> Option<LiveArticle> {
        let is_piece = self.element.state().metatype.is_some();
        let Some(product) = self.product.as_ref().filter(|_| is_piece) else {
            return Some(self.element.clone());
        };
        let origin = Origin { name: product.number().to_string(), values: Vec::new() };
        let article = LiveArticle::new(self.element.factory(), origin);
        let code = product.variant_code();
        (code.is_empty() || article.set_variant_code(&code).is_ok()).then_some(article)
    }
}

/// A picture of the tree, and the variant that it shows.
struct TreePicture {
    code: String,
    path: String,
}

/// The tree's pictures, by the qualified name of their leaves.
type Gallery = HashMap<String, Vec<TreePicture>>;

/// A position that is to be drawn.
struct Sketch {
    index: usize,
    factory: Arc<Factory>,
    request: Request,
}

impl Quotation {
    /// Gives each position that has no picture the one that the catalogue tree has for its variant
    /// or its number, and else a drawing. One that shows nothing stays without.
    pub fn illustrate(&mut self) {
        let mut galleries = HashMap::new();
        let mut sketches = Vec::new();
        for (index, Position { picture, specimen, .. }) in self.positions.iter_mut().enumerate() {
            let article = specimen.as_ref().filter(|_| picture.is_none()).and_then(Specimen::alone);
            let Some(article) = article else { continue };
            let Some(factory) = article.factory() else { continue };
            let gallery =
                galleries.entry(Arc::as_ptr(&factory)).or_insert_with(|| gallery(&factory));
            *picture = from_tree(&article, &factory, gallery);
            if picture.is_none() {
                sketches.push(Sketch { index, request: article.request(), factory });
            }
        }
        let Some(first) = sketches.first() else { return };
        let drawings: Vec<_> = first.factory.run(|| sketches.par_iter().map(draw).collect());
        for (sketch, drawing) in sketches.iter().zip(drawings) {
            self.positions[sketch.index].picture = drawing;
        }
    }
}

fn gallery(factory: &Factory) -> Gallery {
    let tree = factory.run(|| factory.tree());
    let mut gallery = Gallery::new();
    for TreeNode { leaf, image, .. } in tree.roots.iter().flat_map(TreeNode::walk) {
        if let (Some(leaf), Some(path)) = (leaf, image) {
            let picture = TreePicture { code: leaf.code.clone(), path: path.clone() };
            gallery.entry(leaf.name.to_string()).or_default().push(picture);
        }
    }
    gallery
}

/// A variant's picture fits if the article has all the options of that variant already.
fn from_tree(
    article: &LiveArticle,
    factory: &Arc<Factory>,
    gallery: &Gallery,
) -> Option<Illustration> {
    let state = article.state();
    let pictures = gallery.get(&state.name)?;
    let fits = |picture: &&TreePicture| {
        let copy = LiveArticle::new(Some(factory.clone()), Origin::clone(&article.origin()));
        copy.set_variant_code(&picture.code).is_ok()
            && copy.state().variant_code() == state.variant_code()
    };
    let of_variant = pictures.iter().filter(|picture| !picture.code.is_empty()).find(fits);
    let chosen = of_variant.or_else(|| pictures.iter().find(|picture| picture.code.is_empty()))?;
    let picture = factory.catalog()?.picture(&chosen.path).ok()?;
    let (width, height) = picture.size();
    Illustration::from_pixels(width, height, picture.pixels())
}

fn draw(Sketch { factory, request, .. }: &Sketch) -> Option<Illustration> {
    let catalog: &Catalog = factory.catalog()?;
    let form = factory.form(request, None);
    let scale = Scale::new(DRAWN_DIAGONAL / form.model().bounds?.size().length());
    let options = DrawOptions { hidden: HiddenLines::Omitted, scale, ..DrawOptions::default() };
    let exhibit = Exhibit::new(catalog, form.model(), DAffine3::IDENTITY);
    let drawing = ofml_catalog::draw(&[exhibit], &options).ok()?;
    Some(Illustration::from_svg(drawing.page.svg()))
}
