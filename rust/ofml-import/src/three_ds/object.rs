//! The triangles of one object.

use glam::{DAffine3, DVec3, Vec2};
use ofml_scene::Diagnostic;
use ofml_scene::limits::MAX_REACH;

use super::chunks::{Chunk, Reading};
use crate::context::Context;
use crate::faces::{Corner, Smoothing, UsedMaterials};
use crate::flaws::{Flaws, Loss};

const POINTS: u16 = 0x4110;
const FACES: u16 = 0x4120;
const FACE_MATERIAL: u16 = 0x4130;
const UVS: u16 = 0x4140;
const SMOOTHING: u16 = 0x4150;
const FRAME: u16 = 0x4160;

struct Triangle {
    corners: [Corner; 3],
    smoothing: Smoothing,
    material: Option<usize>,
}

pub(super) struct Object {
    pub name: String,
    /// From the object's own frame to the one that its vertices are stored in.
    pub frame: Reading<DAffine3>,
    triangles: Vec<Triangle>,
}

impl Object {
    /// Fails only at a limit.
    pub fn read(
        name: &str,
        mesh: Chunk<'_>,
        used: &mut UsedMaterials,
        flaws: &mut Flaws,
    ) -> Reading<Self> {
        let chunks = mesh.children(flaws);
        let child = |id: u16| chunks.iter().rfind(|chunk| chunk.id == id).copied();
        let mut entries =
            |id, size| child(id).map(|mut list| list.entries(size, flaws)).unwrap_or_default();
        let points = entries(POINTS, 12);
        let mut uvs = entries(UVS, 8).into_iter();
        let corner = |mut point: Chunk<'_>| {
            let uv = uvs.next().and_then(|entry| flaws.take(read_uv(entry), Loss::Uv));
            Some(Corner { uv, ..Corner::at(flaws.take(point.vector(), Loss::Vertex)?) })
        };
        let corners: Vec<_> = points.into_iter().map(corner).collect();
        let triangles = child(FACES).map(|faces| read_triangles(faces, &corners, used, flaws));
        Ok(Self {
            name: name.to_owned(),
            frame: child(FRAME).map_or(Ok(DAffine3::IDENTITY), read_frame),
            triangles: triangles.transpose()?.unwrap_or_default(),
        })
    }

    /// Adds its triangles once for each transform of its stored vertices.
    pub fn add_faces(
        &self,
        places: &[DAffine3],
        context: &mut Context<'_>,
    ) -> Result<(), Diagnostic> {
        for place in places {
            let is_mirrored = place.matrix3.determinant() < 0.0;
            for Triangle { corners, smoothing, material } in &self.triangles {
                let mut corners = corners.map(|corner| Corner {
                    position: place.transform_point3(corner.position),
                    ..corner
                });
                if is_mirrored {
                    corners.reverse();
                }
                context.faces.add(&corners, *smoothing, *material)?;
            }
        }
        Ok(())
    }
}

/// Whether a transform keeps all that a file can hold finite, also in 32 bits.
pub(super) fn is_sound(place: DAffine3) -> bool {
    place.to_cols_array().iter().all(|number| number.abs() <= MAX_REACH)
}

fn read_uv(mut entry: Chunk<'_>) -> Reading<Vec2> {
    Ok(Vec2::new(entry.number()? as f32, entry.number()? as f32))
}

fn read_frame(mut chunk: Chunk<'_>) -> Reading<DAffine3> {
    let mut column = || -> Reading<DVec3> { chunk.vector() };
    Ok(DAffine3::from_cols(column()?, column()?, column()?, column()?))
}

fn read_triangles(
    mut faces: Chunk<'_>,
    corners: &[Option<Corner>],
    used: &mut UsedMaterials,
    flaws: &mut Flaws,
) -> Reading<Vec<Triangle>> {
    let entries = faces.entries(8, flaws);
    let mut materials = vec![None; entries.len()];
    let mut masks = None;
    for mut chunk in faces.children(flaws) {
        let id = chunk.id;
        match id {
            SMOOTHING => masks = Some(chunk),
            FACE_MATERIAL if let Some(name) = flaws.take(chunk.string(), Loss::Rest) => {
                for mut entry in chunk.entries(2, flaws) {
                    match materials.get_mut(usize::from(entry.u16()?)) {
                        Some(material) => *material = Some(used.index(&name, chunk.file)?),
                        None => flaws.add(
                            entry.fault("a material names a face that is missing"),
                            Loss::Rest,
                        ),
                    }
                }
            }
            _ => {}
        }
    }

    let mut triangles = Vec::with_capacity(entries.len());
    for (entry, material) in entries.into_iter().zip(materials) {
        let mask = masks.as_mut().and_then(|masks| flaws.take(masks.u32(), Loss::Smoothing));
        let smoothing = mask.map_or(Smoothing::ByAngle, Smoothing::Mask);
        if let Some([Some(a), Some(b), Some(c)]) = flaws.take(read_face(entry, corners), Loss::Face)
        {
            triangles.push(Triangle { corners: [a, b, c], smoothing, material });
        }
    }
    Ok(triangles)
}

fn read_face(mut entry: Chunk<'_>, corners: &[Option<Corner>]) -> Reading<[Option<Corner>; 3]> {
    let start = entry;
    let mut corner = || {
        let index = entry.u16()?;
        let missing = || start.fault(&format!("a face uses vertex {index}, which is missing"));
        corners.get(usize::from(index)).copied().ok_or_else(missing)
    };
    Ok([corner()?, corner()?, corner()?])
}
