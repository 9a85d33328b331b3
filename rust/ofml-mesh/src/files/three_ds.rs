//! 3D Studio's binary format: little-endian chunks, each with an id and a length.
//!
//! Vertices are stored where the objects stand, so the keyframes are not needed.

use glam::{DVec3, Vec2};
use ofml_package::{File, text};
use ofml_scene::limits::MAX_REACH;
use ofml_scene::{Code, Diagnostic};

use super::faces::{Corner, Faces, Smoothing};
use super::{Context, UpAxis};

const MAIN: u16 = 0x4d4d;
const EDITOR: u16 = 0x3d3d;
const OBJECT: u16 = 0x4000;
const MESH: u16 = 0x4100;
const POINTS: u16 = 0x4110;
const FACES: u16 = 0x4120;
const FACE_MATERIAL: u16 = 0x4130;
const UVS: u16 = 0x4140;
const SMOOTHING: u16 = 0x4150;
const MATERIAL: u16 = 0xafff;
const NAME: u16 = 0xa000;
const DIFFUSE: u16 = 0xa020;
const TRANSPARENCY: u16 = 0xa050;
const TEXTURE: u16 = 0xa200;
const FILE_NAME: u16 = 0xa300;
const FLOAT_COLORS: [u16; 2] = [0x0010, 0x0013];
const BYTE_COLORS: [u16; 2] = [0x0011, 0x0012];
const WHOLE_PERCENT: u16 = 0x0030;
const FLOAT_PERCENT: u16 = 0x0031;

const HEADER_SIZE: usize = 6;

type Reading<T> = Result<T, String>;

pub(super) fn is_3ds(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAIN.to_le_bytes())
}

pub(super) fn read(
    file: &File,
    up: UpAxis,
    context: &mut Context<'_>,
) -> Result<Faces, Diagnostic> {
    read_scene(file, up, context).map_err(|cause| file.location.error(Code::BadMesh, cause))
}

fn read_scene(file: &File, up: UpAxis, context: &mut Context<'_>) -> Reading<Faces> {
    if !is_3ds(&file.bytes) {
        return Err("this is not a 3DS file: it does not start with the main chunk".into());
    }
    let (_, main) = Reader { bytes: &file.bytes, offset: 0 }.chunk()?;
    let mut faces = Faces::default();
    for editor in main.children(EDITOR)? {
        for chunk in editor.children(MATERIAL)? {
            let (name, statements) = material(chunk, context)?;
            if faces.name_material(&name) {
                let statements: Vec<_> =
                    statements.into_iter().map(|s| (file.location.clone(), s)).collect();
                faces.materials.push(context.material(&name, &file.location, &statements));
            }
        }
        for mut object in editor.children(OBJECT)? {
            object.string()?;
            for mesh in object.children(MESH)? {
                read_mesh(mesh, up, &mut faces)?;
            }
        }
    }
    Ok(faces)
}

fn read_mesh(mesh: Reader<'_>, up: UpAxis, faces: &mut Faces) -> Reading<()> {
    let points = mesh.child(POINTS)?.map(|mut list| list.list(Reader::vector)).transpose()?;
    let uvs = mesh.child(UVS)?.map(|mut list| list.list(Reader::uv)).transpose()?;
    let (Some(points), Some(mut chunk)) = (points, mesh.child(FACES)?) else { return Ok(()) };
    let offset = chunk.offset;
    let triangles = chunk.list(|face| Ok([face.u16()?, face.u16()?, face.u16()?, face.u16()?]))?;

    let mut assigned = vec![None; triangles.len()];
    for mut group in chunk.children(FACE_MATERIAL)? {
        let material = faces.material(&group.string()?);
        for face in group.list(Reader::u16)? {
            assigned.get_mut(usize::from(face)).into_iter().for_each(|slot| *slot = material);
        }
    }
    let mut masks = chunk.child(SMOOTHING)?;
    for ([a, b, c, _flags], material) in triangles.into_iter().zip(assigned) {
        let corner = |index: u16| {
            let missing =
                || format!("a face after byte {offset} uses vertex {index}, which is missing");
            let DVec3 { x, y, z } = *points.get(usize::from(index)).ok_or_else(missing)?;
            let position = if up == UpAxis::Z { DVec3::new(x, z, -y) } else { DVec3::new(x, y, z) };
            let uv = uvs.as_ref().and_then(|uvs| uvs.get(usize::from(index)).copied());
            Ok::<_, String>(Corner { uv, ..Corner::at(position) })
        };
        let mask = masks.as_mut().map(Reader::u32).transpose()?;
        let smoothing = mask.map_or(Smoothing::ByAngle, Smoothing::Mask);
        faces.add(&[corner(a)?, corner(b)?, corner(c)?], smoothing, material);
    }
    Ok(())
}

/// A material's name, and its parameters in the syntax of a `.mat` file.
fn material(chunk: Reader<'_>, context: &Context<'_>) -> Reading<(String, Vec<String>)> {
    let (mut name, mut statements) = (String::new(), vec!["import".to_owned()]);
    for (id, mut property) in chunk.chunks()? {
        if id == NAME {
            name = property.string()?;
        } else if [DIFFUSE, TRANSPARENCY, TEXTURE].contains(&id) {
            for (form, mut value) in property.chunks()? {
                let color = |c: DVec3| format!("dif {} {} {}", c.x, c.y, c.z);
                let transparency =
                    |percent: f64| format!("tra {}", (percent / 100.0).clamp(0.0, 1.0));
                statements.push(match (id, form) {
                    (DIFFUSE, _) if FLOAT_COLORS.contains(&form) => {
                        color(value.vector()?.saturate())
                    }
                    (DIFFUSE, _) if BYTE_COLORS.contains(&form) => {
                        color(DVec3::from(value.array()?.map(f64::from)) / 255.0)
                    }
                    (TRANSPARENCY, WHOLE_PERCENT) => transparency(value.u16()?.into()),
                    (TRANSPARENCY, FLOAT_PERCENT) => transparency(value.number()?),
                    (TEXTURE, FILE_NAME) => {
                        format!("tex image any {}", context.beside(&value.string()?))
                    }
                    _ => continue,
                });
            }
        }
    }
    Ok((name, statements))
}

/// The unread rest of a chunk.
#[derive(Clone, Copy)]
struct Reader<'a> {
    bytes: &'a [u8],
    /// Where that is in the file.
    offset: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Reading<Self> {
        let short = || format!("the file is cut off or damaged at byte {}", self.offset);
        let (bytes, rest) = self.bytes.split_at_checked(length).ok_or_else(short)?;
        let taken = Self { bytes, offset: self.offset };
        *self = Self { bytes: rest, offset: self.offset + length };
        Ok(taken)
    }

    fn array<const N: usize>(&mut self) -> Reading<[u8; N]> {
        self.take(N).map(|taken| std::array::from_fn(|at| taken.bytes[at]))
    }

    fn u16(&mut self) -> Reading<u16> {
        self.array().map(u16::from_le_bytes)
    }

    fn u32(&mut self) -> Reading<u32> {
        self.array().map(u32::from_le_bytes)
    }

    fn number(&mut self) -> Reading<f64> {
        match f64::from(f32::from_le_bytes(self.array()?)) {
            number if number.abs() <= MAX_REACH => Ok(number),
            number => Err(format!("the number before byte {} is {number:e}", self.offset)),
        }
    }

    fn vector(&mut self) -> Reading<DVec3> {
        Ok(DVec3::new(self.number()?, self.number()?, self.number()?))
    }

    fn uv(&mut self) -> Reading<Vec2> {
        Ok(Vec2::new(self.number()? as f32, self.number()? as f32))
    }

    fn string(&mut self) -> Reading<String> {
        let length = self.bytes.iter().take_while(|byte| **byte != 0).count();
        Ok(text::decode_8bit(&self.take(length + 1)?.bytes[..length]).into_owned())
    }

    fn list<T>(&mut self, entry: impl Fn(&mut Self) -> Reading<T>) -> Reading<Vec<T>> {
        (0..self.u16()?).map(|_| entry(self)).collect()
    }

    fn chunk(&mut self) -> Reading<(u16, Self)> {
        let (id, length) = (self.u16()?, self.u32()? as usize);
        Ok((id, self.take(length.wrapping_sub(HEADER_SIZE))?))
    }

    fn chunks(mut self) -> Reading<Vec<(u16, Self)>> {
        std::iter::from_fn(|| (self.bytes.len() >= HEADER_SIZE).then(|| self.chunk())).collect()
    }

    fn children(self, id: u16) -> Reading<Vec<Self>> {
        Ok(self.chunks()?.into_iter().filter(|chunk| chunk.0 == id).map(|chunk| chunk.1).collect())
    }

    fn child(self, id: u16) -> Reading<Option<Self>> {
        Ok(self.children(id)?.pop())
    }
}
