//! The meshes of a baked scene: copies that the catalogue does not repaint, with compressed textures
//! and coordinates for a lightmap.

use std::collections::HashMap;

use godot::classes::base_material_3d::{DetailUv, TextureParam};
use godot::classes::{
    ArrayMesh, BaseMaterial3D, ImageTexture, Mesh, MeshInstance3D, MultiMeshInstance3D,
};
use godot::global::Error;
use godot::obj::IndexEnum;
use godot::prelude::*;

use crate::catalog::OfmlCatalog;
use crate::session::Session;
use crate::upload::with_lods;

/// What takes the place of each live resource.
#[derive(Default)]
pub(super) struct Meshes {
    meshes: HashMap<InstanceId, Gd<ArrayMesh>>,
    materials: HashMap<InstanceId, Gd<BaseMaterial3D>>,
    textures: HashMap<InstanceId, Option<Gd<ImageTexture>>>,
}

impl Meshes {
    /// Gives a generated node its baked mesh, if it has one.
    pub fn bake(&mut self, node: &Gd<Node>, catalog: Option<&Gd<OfmlCatalog>>) {
        if let Ok(mut instance) = node.clone().try_cast::<MeshInstance3D>() {
            let baked = self.mesh(instance.get_mesh(), catalog);
            instance.set_mesh(baked.as_ref());
        } else if let Ok(mut copies) = node.clone().try_cast::<MultiMeshInstance3D>()
            && let Some(live) = copies.get_multimesh()
        {
            let mut baked = live.duplicate_resource();
            baked.set_mesh(self.mesh(live.get_mesh(), catalog).as_ref());
            copies.set_multimesh(&baked);
        }
    }

    fn mesh(
        &mut self,
        live: Option<Gd<Mesh>>,
        catalog: Option<&Gd<OfmlCatalog>>,
    ) -> Option<Gd<ArrayMesh>> {
        let live = live?.try_cast::<ArrayMesh>().ok()?;
        if let Some(known) = self.meshes.get(&live.instance_id()) {
            return Some(known.clone());
        }
        let mut mesh = live.duplicate_resource();
        if let Some(catalog) = catalog.map(Gd::bind) {
            self.compress_textures(&mut mesh, catalog.session());
            if catalog.lightmap_texel_size > 0.0 {
                unwrap(&mut mesh, catalog.lightmap_texel_size);
                // Unwrapping discards the levels of detail, so they come last.
                mesh = catalog.generate_lods.then(|| with_lods(&mesh)).flatten().unwrap_or(mesh);
            }
        }
        self.meshes.insert(live.instance_id(), mesh.clone());
        Some(mesh)
    }

    /// The live textures may still be waiting for their turn, and without a GPU they never get it.
    fn compress_textures(&mut self, mesh: &mut Gd<ArrayMesh>, session: &Session) {
        for surface in 0..mesh.get_surface_count() {
            let live = mesh.surface_get_material(surface).map(Gd::try_cast::<BaseMaterial3D>);
            let Some(Ok(live)) = live else { continue };
            let compress = || {
                let mut copy = None;
                for slot in (0..TextureParam::ENUMERATOR_COUNT as i32).map(TextureParam::from_ord) {
                    let Some(Ok(texture)) = live.get_texture(slot).map(Gd::try_cast) else {
                        continue;
                    };
                    let texture: Gd<ImageTexture> = texture;
                    let known = self.textures.entry(texture.instance_id());
                    if let Some(compressed) = known.or_insert_with(|| session.compressed(&texture))
                    {
                        copy.get_or_insert_with(|| live.duplicate_resource())
                            .set_texture(slot, &*compressed);
                    }
                }
                copy.unwrap_or_else(|| live.clone())
            };
            let material = self.materials.entry(live.instance_id()).or_insert_with(compress);
            mesh.surface_set_material(surface, &*material);
        }
    }
}

fn unwrap(mesh: &mut Gd<ArrayMesh>, texel_size: f32) {
    if mesh.lightmap_unwrap(Transform3D::IDENTITY, texel_size) != Error::OK {
        godot_warn!("A baked mesh has no lightmap UV2: only Godot's editor builds can unwrap.");
        return;
    }
    for surface in 0..mesh.get_surface_count() {
        // A normal map with a transform of its own was on UV2, and now shares the first set.
        let material = mesh.surface_get_material(surface).map(Gd::try_cast::<BaseMaterial3D>);
        if let Some(Ok(material)) = material
            && material.get_detail_uv() == DetailUv::UV_2
        {
            let mut material = material.duplicate_resource();
            material.set_detail_uv(DetailUv::UV_1);
            mesh.surface_set_material(surface, &material);
        }
    }
}
