//! The part of an upload that runs on the main thread.

use std::sync::Arc;

use godot::classes::{ArrayMesh, ImageTexture, Material, Resource};
use godot::prelude::*;

use super::built::Slot;
use super::compressor::Compressor;
use super::material::MaterialStore;
use super::names::Names;
use super::outline::outline;
use super::prepared::Mesh;
use super::wares::{Item, Ware};
use super::{Built, Footprint, Prepared, Stock, buffers};

/// The user's material for a name, if there is one.
pub type Replacement<'a> = &'a dyn Fn(&str) -> Option<Gd<Material>>;

pub struct Uploader {
    stock: Arc<Stock>,
    materials: MaterialStore,
    compressor: Compressor,
    /// What has been made or found ahead of the next upload.
    early: Vec<Gd<Resource>>,
    names: Names,
}

impl Uploader {
    pub fn new(stock: Stock) -> Self {
        let stock = Arc::new(stock);
        Self {
            compressor: Compressor::new(stock.clone()),
            stock,
            materials: MaterialStore::default(),
            early: Vec::new(),
            names: Names::default(),
        }
    }

    pub fn stock(&self) -> &Arc<Stock> {
        &self.stock
    }

    /// For when files have changed, and a name may stand for another material. The stock stays
    /// right: it knows textures by their content, and meshes by a geometry that is made anew.
    pub fn forget_materials(&mut self) {
        self.materials = MaterialStore::default();
        self.early.clear();
    }

    /// Whether an upload would be short, because all that takes long has been made.
    pub fn is_ready_for(&self, prepared: &Prepared) -> bool {
        let lacking = || prepared.needs.iter().filter(|need| !self.stock.has(&need.key));
        let will_fail = lacking().any(|need| need.ware.is_none());
        let has_materials = || prepared.materials().all(|source| self.materials.has(source));
        will_fail || (lacking().next().is_none() && has_materials())
    }

    /// Makes one resource that an upload would lack, and says whether there was one.
    pub fn make_one(&mut self, prepared: &mut Prepared, replacement: Replacement<'_>) -> bool {
        if self.stock_one(prepared) {
            return true;
        }
        let lacking = prepared.materials().find(|source| !self.materials.has(source));
        let Some(source) = lacking else { return false };
        if !self.hold_needs(prepared) {
            return false;
        }
        let material = self.materials.get(source, &self.stock);
        // The engine makes the shader when it is first asked for this.
        replacement(&source.name).as_ref().unwrap_or(&material).get_rid();
        self.early.push(material.upcast());
        true
    }

    /// Puts one compressed texture in the place of a plain one, and says whether there was one.
    pub fn swap_texture(&self) -> bool {
        self.compressor.swap_one()
    }

    /// A compressed copy of one of the catalogue's textures, unless it is compressed or must not be.
    pub fn compressed(&self, texture: &Gd<ImageTexture>) -> Option<Gd<ImageTexture>> {
        self.compressor.copy(texture)
    }

    /// `None` if something that the worker has found in the stock has gone since.
    pub fn upload(
        &mut self,
        mut prepared: Prepared,
        replacement: Replacement<'_>,
    ) -> Option<Built> {
        while self.stock_one(&mut prepared) {}
        let built = self.hold_needs(&prepared).then(|| self.assemble(prepared)).flatten();
        self.early.clear();
        built.inspect(|built| built.paint(replacement))
    }

    fn hold_needs(&mut self, prepared: &Prepared) -> bool {
        let hold = |key| self.stock.get(key).map(|resource| self.early.push(resource));
        prepared.needs.iter().map(|need| &need.key).map(hold).all(|held| held.is_some())
    }

    fn stock_one(&mut self, prepared: &mut Prepared) -> bool {
        for need in &mut prepared.needs {
            let Some(ware) = need.ware.take() else { continue };
            if let Some(known) = self.stock.get(&need.key) {
                self.early.push(known);
            } else {
                let made = self.make(ware);
                self.stock.insert(need.key, made.instance_id());
                self.early.push(made);
                return true;
            }
        }
        false
    }

    fn make(&mut self, ware: Ware) -> Gd<Resource> {
        match ware {
            Ware::Mesh(surfaces) => buffers::mesh(&surfaces, &self.names).upcast(),
            Ware::Shape(form) => form.shape().upcast(),
            Ware::Texture(map, pixels) => {
                let mut texture = ImageTexture::new_gd();
                pixels.image().iter().for_each(|image| texture.set_image(image));
                if !pixels.is_compressed() {
                    self.compressor.add(texture.instance_id(), map);
                }
                texture.upcast()
            }
        }
    }

    fn assemble(&mut self, prepared: Prepared) -> Option<Built> {
        let mut slots = Vec::new();
        let upload = |Mesh { surfaces, materials }: &Mesh| {
            let mesh: Gd<ArrayMesh> = match surfaces {
                Item::Single(surfaces) => buffers::mesh(surfaces, &self.names),
                Item::Stocked(key) => self.stock.get(key)?,
            };
            for (surface, source) in (0..).zip(materials) {
                let material = self.materials.get(source, &self.stock);
                slots.push(Slot {
                    mesh: mesh.clone(),
                    surface,
                    name: source.name.clone(),
                    material,
                });
            }
            Some(mesh)
        };
        let meshes: Vec<_> = prepared.meshes.iter().map(upload).collect::<Option<_>>()?;
        let outline = outline(&prepared, &meshes, &self.stock, &self.names)?;
        let footprint = Footprint::of(&prepared);
        Some(Built::new(prepared.model, outline, slots, footprint))
    }
}
