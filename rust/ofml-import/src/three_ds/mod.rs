//! 3D Studio's binary format.
//!
//! The editor's section has the materials and the objects. The keyframer's section says where
//! each object stands, and how often.

mod chunks;
mod keyframes;
mod material;
mod object;

use ofml_package::File;
use ofml_scene::{Code, Diagnostic, excerpt};
use rustc_hash::FxHashMap;

use self::chunks::Chunk;
use self::object::Object;
use crate::context::Context;
use crate::faces::UsedMaterials;
use crate::flaws::Loss;
use crate::looks::Look;

const MAIN: u16 = 0x4d4d;
const EDITOR: u16 = 0x3d3d;
const KEYFRAMER: u16 = 0xb000;
const MASTER_SCALE: u16 = 0x0100;
const MATERIAL: u16 = 0xafff;
const OBJECT: u16 = 0x4000;
const MESH: u16 = 0x4100;
const LIGHT: u16 = 0x4600;
const CAMERA: u16 = 0x4700;

pub(crate) fn is_3ds(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAIN.to_le_bytes())
}

/// What the editor's section holds.
#[derive(Default)]
struct Editor<'a> {
    objects: Vec<Object>,
    /// By name. Only those that faces use are read.
    materials: FxHashMap<String, Vec<Chunk<'a>>>,
    used: UsedMaterials,
}

pub(crate) fn read(file: &File, context: &mut Context<'_>) -> Result<(), Diagnostic> {
    let main =
        is_3ds(&file.bytes).then(|| Chunk::of(file).next_child(&mut context.flaws)).flatten();
    let Some(main) = main else {
        let message = "this is not a 3DS file: it does not start with the main chunk";
        return Err(file.location.error(Code::BadMesh, message));
    };
    let mut editor = Editor::default();
    let mut nodes = Vec::new();
    for section in main.children(&mut context.flaws) {
        match section.id {
            EDITOR => editor.read(section, context)?,
            KEYFRAMER => nodes.extend(keyframes::read(section, &mut context.flaws)),
            _ => {}
        }
    }

    let instances =
        keyframes::instances(&nodes, &editor.objects, &file.location, &mut context.flaws);
    for (object, places) in editor.objects.iter().zip(instances) {
        object.add_faces(&places, context)?;
    }
    for (name, place) in editor.used.list {
        let look = match editor.materials.get(&name) {
            Some(properties) => material::read(Look::new(name, place), properties, context),
            None => {
                let message = format!("the file does not define the material {}", excerpt(&name));
                context.flaws.add(place.warning(Code::MissingMaterial, message), Loss::Material);
                Look::missing(name, place)
            }
        };
        context.add_material(look);
    }
    Ok(())
}

impl<'a> Editor<'a> {
    fn read(&mut self, section: Chunk<'a>, context: &mut Context<'_>) -> Result<(), Diagnostic> {
        let flaws = &mut context.flaws;
        for mut chunk in section.children(flaws) {
            let id = chunk.id;
            match id {
                MATERIAL => {
                    let properties = chunk.children(flaws);
                    self.materials.entry(material::name(&properties)).or_insert(properties);
                }
                OBJECT if let Some(name) = flaws.take(chunk.string(), Loss::Rest) => {
                    for content in chunk.children(flaws) {
                        match content.id {
                            MESH => self.objects.push(Object::read(
                                &name,
                                content,
                                &mut self.used,
                                flaws,
                            )?),
                            LIGHT => flaws.pass_over(chunk.file, "lights"),
                            CAMERA => flaws.pass_over(chunk.file, "cameras"),
                            _ => {}
                        }
                    }
                }
                // OFML's tables scale a file themselves, and take its numbers as they are.
                MASTER_SCALE
                    if let Ok(scale) = chunk.number()
                        && scale != 1.0 =>
                {
                    flaws.pass_over(chunk.file, &format!("the master scale {}", scale as f32));
                }
                // The rest are settings of the editor and its views.
                _ => {}
            }
        }
        Ok(())
    }
}
