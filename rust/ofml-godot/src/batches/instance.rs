//! An instance of the rendering server.

use godot::classes::RenderingServer;
use godot::classes::rendering_server::MultimeshTransformFormat;
use godot::prelude::*;

/// Draws a mesh once, or as a batch many times, until it is dropped.
pub(super) struct Instance {
    rid: Rid,
    /// The multimesh of a batch, and the number of its copies.
    batch: Option<(Rid, usize)>,
}

/// A transform as the buffer of a multimesh has it.
pub fn rows(Transform3D { basis, origin }: Transform3D) -> impl Iterator<Item = f32> {
    let rows = basis.rows.into_iter().zip(origin.to_array());
    rows.flat_map(|(row, at)| [row.x, row.y, row.z, at])
}

impl Instance {
    pub fn new(mesh: Rid, is_batch: bool, scenario: Rid, layers: u32) -> Self {
        let mut server = RenderingServer::singleton();
        let multimesh = is_batch.then(|| server.multimesh_create());
        multimesh.into_iter().for_each(|multimesh| server.multimesh_set_mesh(multimesh, mesh));
        let rid = server.instance_create2(multimesh.unwrap_or(mesh), scenario);
        if layers != 1 {
            server.instance_set_layer_mask(rid, layers);
        }
        Self { rid, batch: multimesh.map(|multimesh| (multimesh, 0)) }
    }

    pub fn is_batch(&self) -> bool {
        self.batch.is_some()
    }

    pub fn put(&self, place: Transform3D) {
        RenderingServer::singleton().instance_set_transform(self.rid, place);
    }

    /// Gives a batch its copies.
    pub fn fill(&mut self, places: impl ExactSizeIterator<Item = Transform3D>) {
        let Some((multimesh, count)) = &mut self.batch else { return };
        let mut server = RenderingServer::singleton();
        if std::mem::replace(count, places.len()) != places.len() {
            let format = MultimeshTransformFormat::TRANSFORM_3D;
            server.multimesh_allocate_data(*multimesh, places.len() as i32, format);
        }
        let numbers: Vec<f32> = places.flat_map(rows).collect();
        server.multimesh_set_buffer(*multimesh, &numbers[..].into());
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        let mut server = RenderingServer::singleton();
        server.free_rid(self.rid);
        self.batch.into_iter().for_each(|(multimesh, _)| server.free_rid(multimesh));
    }
}
