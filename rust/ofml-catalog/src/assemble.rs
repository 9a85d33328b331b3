//! Gathers meshed parts into bodies, with one surface for each material.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use glam::{DAffine3, DVec3, Vec3};
use indexmap::IndexMap;
use ofml_cache::Key;
use ofml_material::shrunk;
use ofml_mesh::{Detail, Geometry, Mesh, Piece, Scaled, Surface};
use ofml_scene::{Bounds, Content, Material, Role};
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use crate::nodes::{anchors, within};
use crate::{Body, BuiltPart, Control, Model, Request, Structure};

type Groups<K, V> = IndexMap<K, Vec<V>, FxBuildHasher>;

/// The width of lines, as a share of the model's diagonal: about two pixels if it fills a window.
const PEN: f64 = 1.0 / 600.0;

/// Fewer triangles than this take less time than it costs to wake another thread for them.
const SHARED_FROM: usize = 4096;

/// A model is heavy from this many triangles, and one of its parts large from this many.
const HEAVY_MODEL: usize = 250_000;
const LARGE_PART: usize = 16_384;

/// For a part whose row names no material.
static DEFAULT: LazyLock<Arc<Material>> =
    LazyLock::new(|| Arc::new(Material::plain("default", Vec3::splat(0.8))));

/// For faces with colours of their own, which no material replaces (OFML 2.0 appendix D.1).
static COLORED: LazyLock<Arc<Material>> = LazyLock::new(|| {
    Arc::new(Material { vertex_colors: true, ..Material::plain("vertex_colors", Vec3::ONE) })
});

/// A small box in a colour that no furniture has.
static PLACEHOLDER: LazyLock<Geometry> = LazyLock::new(|| {
    let material = Some(Arc::new(Material::plain("placeholder", Vec3::new(1.0, 0.2, 0.8))));
    Geometry::new(vec![Piece::new(Mesh::block(DVec3::splat(0.05)), material)])
});

/// A part that has something to draw.
struct Drawable<'a> {
    index: usize,
    built: &'a BuiltPart,
    geometry: &'a Geometry,
    /// The material that its row names.
    material: Option<&'a Arc<Material>>,
    /// The width of its lines.
    pen: f64,
    /// Whether it gets a body of its own, with a key.
    stands_apart: bool,
}

/// What all the bodies of a model are made with.
struct Assembler<'a> {
    model: &'a Model,
    request: &'a Request,
    control: &'a Control<'a>,
}

/// A mesh on its way into a surface.
struct Placed<'a> {
    source: Source<'a>,
    transform: DAffine3,
    material: &'a Arc<Material>,
}

enum Source<'a> {
    Mesh(Cow<'a, Mesh>, Detail),
    Scaled(Scaled),
}

impl Source<'_> {
    /// About how many vertices it adds to a surface, with those at seams, and how many triangles.
    fn size(&self) -> (usize, usize) {
        match self {
            Self::Mesh(mesh, _) => (mesh.positions.len() * 5 / 4, mesh.triangles.len()),
            Self::Scaled(scaled) => (scaled.vertices(), scaled.triangles()),
        }
    }
}

pub(crate) fn assemble(model: &Model, request: &Request, control: &Control<'_>) -> Vec<Body> {
    let parts = &model.parts;
    let is_split = request.large_parts_apart && model.drawn_triangles() >= HEAVY_MODEL;
    let bounds = parts.iter().filter_map(|built| built.bounds).reduce(Bounds::union);
    let pen = PEN * bounds.map_or(0.0, |bounds| bounds.size().length());
    let drawables = parts.iter().enumerate().filter_map(|(index, built)| {
        let geometry = built.geometry.as_deref().or(built.placeholder.then(|| &*PLACEHOLDER))?;
        let material = built.material.as_ref().filter(|_| !built.placeholder);
        let stands_apart = is_split && geometry.drawn_triangles() >= LARGE_PART;
        let drawable = Drawable { index, built, geometry, material, pen, stands_apart };
        (geometry.drawn_triangles() > 0).then_some(drawable)
    });
    let assembler = Assembler { model, request, control };
    match request.structure {
        Structure::Merged => assembler.by_layer(drawables),
        Structure::Parts => assembler.by_part(drawables),
    }
}

fn group<K: Eq + std::hash::Hash, V>(
    items: impl Iterator<Item = V>,
    key: impl Fn(&V) -> K,
) -> Vec<Vec<V>> {
    let mut groups = Groups::default();
    items.for_each(|item| groups.entry(key(&item)).or_default().push(item));
    groups.into_values().collect()
}

/// Works on the groups side by side, if they have enough triangles to be worth it.
fn map_groups<V: Sync, T: Send>(
    groups: &[Vec<V>],
    triangles: impl Fn(&V) -> usize,
    work: impl Fn(&Vec<V>) -> T + Send + Sync,
) -> Vec<T> {
    if groups.iter().flatten().map(triangles).sum::<usize>() < SHARED_FROM {
        groups.iter().map(work).collect()
    } else {
        groups.par_iter().map(work).collect()
    }
}

impl<'a> Assembler<'a> {
    fn by_layer(&self, drawables: impl Iterator<Item = Drawable<'a>>) -> Vec<Body> {
        let parts = &self.model.parts;
        let anchors = anchors(parts, Structure::Merged);
        let layers = group(drawables, |Drawable { index, built, stands_apart, .. }| {
            let apart = stands_apart.then_some(*index);
            (anchors[*index], &built.part.layer, built.part.visible, built.placeholder, apart)
        });
        let body = |members: &Vec<Drawable<'_>>| {
            let part = anchors[members[0].index];
            let bounds = members.iter().filter_map(|it| it.built.bounds).reduce(Bounds::union);
            Body { part, bounds, ..self.body(members, |index| within(parts, part, index)) }
        };
        map_groups(&layers, Drawable::triangles, body)
    }

    fn by_part(&self, drawables: impl Iterator<Item = Drawable<'a>>) -> Vec<Body> {
        let equals = group(drawables, |drawable| match &drawable.built.part.content {
            Content::Shape(shape) => Some((shape, &drawable.built.part.material)),
            _ => None,
        });
        let bodies = |members: &Vec<Drawable<'_>>| {
            let Body { surfaces, key, .. } = self.body(&members[..1], |_| DAffine3::IDENTITY);
            let body = |member: &Drawable<'_>| member.body(surfaces.clone(), key);
            members.iter().map(body).collect::<Vec<_>>()
        };
        let mut bodies: Vec<Body> =
            map_groups(&equals, Drawable::triangles, bodies).into_iter().flatten().collect();
        bodies.sort_by_key(|body| body.part);
        bodies
    }

    /// The body of the first member, with the surfaces of all. `frame` gives a part's place in it.
    fn body(&self, members: &[Drawable<'_>], frame: impl Fn(usize) -> DAffine3) -> Body {
        let mut placed = Vec::with_capacity(members.len());
        members.iter().for_each(|it| it.place(frame(it.index), self.request, &mut placed));
        let materials = group(placed.into_iter(), |placed| &placed.material.id);
        let first = &members[0];
        let key = first.stands_apart.then(|| self.key(first, frame(first.index), &materials));
        let is_spared = key.as_ref().is_some_and(self.control.has_body);
        let surface = |meshes: &Vec<Placed<'_>>| {
            let material = meshes[0].material;
            let shrunk = self.model.max_texture_side.map(|side| shrunk(material, side));
            let mut surface = Surface::new(shrunk.unwrap_or_else(|| material.clone()));
            if !is_spared && !self.control.cancel.is_requested() {
                self.fill(&mut surface, meshes);
            }
            surface
        };
        let mut surfaces = map_groups(&materials, |placed| placed.source.size().1, surface);
        let is_offered = !is_spared && !self.control.cancel.is_requested();
        if key.is_some_and(|key| is_offered && (self.control.take_body)(&key, &surfaces)) {
            surfaces = surfaces.into_iter().map(|taken| Surface::new(taken.material)).collect();
        }
        first.body(surfaces.into(), key)
    }

    fn key(&self, drawable: &Drawable<'_>, frame: DAffine3, materials: &[Vec<Placed<'_>>]) -> Key {
        let part = &drawable.built.part;
        let has_lines = drawable.geometry.pieces.iter().any(|piece| piece.strokes.segments() > 0);
        let pen = has_lines.then_some(drawable.pen.to_bits());
        let Request { lods, all_tangents, .. } = self.request;
        let geometry = (drawable.geometry.serial(), lods, pen);
        let ids: Vec<_> = materials.iter().map(|meshes| &meshes[0].material.id).collect();
        let look = (&part.material, ids, self.model.max_texture_side, all_tangents);
        Key::new("body", &(geometry, frame.to_cols_array().map(f64::to_bits), look))
    }

    fn fill(&self, surface: &mut Surface, meshes: &[Placed<'_>]) {
        let sizes = meshes.iter().map(|placed| placed.source.size());
        let (vertices, triangles) =
            sizes.fold((0, 0), |sum, size| (sum.0 + size.0, sum.1 + size.1));
        surface.reserve(vertices, triangles);
        for Placed { source, transform, material } in meshes {
            let mapping = &material.mapping;
            match source {
                Source::Mesh(mesh, detail) => surface.add(mesh, *transform, mapping, *detail),
                Source::Scaled(scaled) => surface.add_scaled(scaled, *transform, mapping),
            }
        }
        let maps = &surface.material.maps;
        if self.request.all_tangents || maps.normal.is_some() || maps.clearcoat_normal.is_some() {
            surface.add_tangents();
        }
    }
}

impl<'a> Drawable<'a> {
    fn body(&self, surfaces: Arc<[Surface]>, key: Option<Key>) -> Body {
        let BuiltPart { part, placeholder, bounds, .. } = self.built;
        Body {
            part: Some(self.index),
            layer: part.layer.clone(),
            visible: part.visible,
            placeholder: *placeholder,
            bounds: *bounds,
            surfaces,
            key,
        }
    }

    fn material_of(&self, piece: &'a Piece) -> &'a Arc<Material> {
        if !piece.mesh.colors.is_empty() {
            return &COLORED;
        }
        let of_file = piece.material.as_ref();
        let file_wins = matches!(&self.built.part.content, Content::Shape(shape) if shape.keeps_its_materials());
        if file_wins { of_file.or(self.material) } else { self.material.or(of_file) }
            .unwrap_or(&DEFAULT)
    }

    fn triangles(&self) -> usize {
        self.geometry.drawn_triangles()
    }

    /// Adds its meshes to `placed`.
    fn place(&self, transform: DAffine3, request: &Request, placed: &mut Vec<Placed<'a>>) {
        if let Some(&scaled) = self.geometry.scaled() {
            let material = self.material.unwrap_or(&DEFAULT);
            placed.push(Placed { source: Source::Scaled(scaled), transform, material });
            return;
        }
        let coarse = if request.lods { &self.geometry.coarse[..] } else { &[] };
        let detail = if coarse.is_empty() { Detail::All } else { Detail::Fine };
        let first = placed.len();
        for piece in &self.geometry.pieces {
            let back = (piece.role != Role::Skin).then(|| piece.mesh.flipped());
            let made = back.into_iter().chain([Mesh::tubes(&piece.strokes, self.pen)]);
            let meshes = [Cow::Borrowed(&piece.mesh)].into_iter().chain(made.map(Cow::Owned));
            let material = self.material_of(piece);
            let shown = meshes.filter(|mesh| !mesh.triangles.is_empty());
            let sources = shown.map(|mesh| Source::Mesh(mesh, detail));
            placed.extend(sources.map(|source| Placed { source, transform, material }));
        }
        for piece in coarse {
            // A level of detail shares its surface with the full mesh, and so its material.
            let (own, fine) = (self.material_of(piece), &placed[first..]);
            let same = fine.iter().find(|fine| fine.material.name == own.name);
            let plain = fine.iter().find(|fine| !fine.material.vertex_colors);
            let Some(material) = same.or(plain).map(|fine| fine.material) else { continue };
            let detail = Detail::Coarse(self.geometry.coarse_error());
            let source = Source::Mesh(Cow::Borrowed(&piece.mesh), detail);
            placed.push(Placed { source, transform, material });
        }
    }
}
