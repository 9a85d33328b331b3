//! USDZ: one layer of OpenUSD's text form, with its images, in a ZIP archive.

mod materials;
mod meshes;
mod text;

use std::collections::HashSet;
use std::io::{self, Cursor, Write};

use ofml_scene::Light;
use ofml_scene::color::linear;
use serde_json::Value;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use self::materials::Materials;
use self::meshes::Meshes;
use self::text::{Text, identifier, quoted, tuple};
use crate::outline::{Content, Item, LIGHT_INTENSITY};

/// The format wants each file stored as it is, at a multiple of this many bytes.
const ALIGNMENT: u16 = 64;

/// The prims that hold what the others share.
const MATERIALS: &str = "Materials";
const MESHES: &str = "Meshes";

/// The name of the prim that shows an item's mesh or light.
const CONTENT: &str = "Content";

/// The size of a light, in metres.
const LIGHT_RADIUS: f64 = 0.005;

struct Layer<'a> {
    items: &'a [Item<'a>],
    children: Vec<Vec<usize>>,
    text: Text,
    meshes: Meshes<'a>,
}

pub(crate) fn usdz(items: &[Item<'_>]) -> io::Result<Vec<u8>> {
    let mut children = vec![Vec::new(); items.len()];
    for (index, item) in items.iter().enumerate() {
        item.parent.into_iter().for_each(|parent| children[parent].push(index));
    }
    let root = identifier(items[0].name, &mut HashSet::from([MESHES.to_owned()]));
    let mut layer = Layer { items, children, text: Text::default(), meshes: Meshes::default() };
    layer.text.line("#usda 1.0");
    layer.text.line(format_args!(r#"(defaultPrim = "{root}"; metersPerUnit = 1; upAxis = "Y")"#));
    layer.open_item(0, &root);

    let Layer { mut text, meshes, .. } = layer;
    let mut materials = Materials::new(format!("/{root}/{MATERIALS}"));
    let mut shared = Text::default();
    meshes.write(&mut shared, &mut materials);
    let images = materials.write(&mut text)?;
    text.close();
    text.line(shared.finish());

    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored);
    for (name, bytes) in
        [("scene.usda".to_owned(), text.finish().into_bytes())].into_iter().chain(images)
    {
        archive.start_file(name, options.with_alignment(ALIGNMENT))?;
        archive.write_all(&bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

impl Layer<'_> {
    /// Writes an item with all below it, and leaves its prim open.
    fn open_item(&mut self, index: usize, name: &str) {
        let item = &self.items[index];
        let display_name = quoted(item.name);
        self.text.open(format_args!(r#"def Xform "{name}" (displayName = {display_name})"#));
        for (key, value) in item.data.iter().filter(|(_, value)| !value.is_null()) {
            let text =
                if let Value::String(text) = value { text.clone() } else { value.to_string() };
            self.text.line(format_args!("custom string userProperties:{key} = {}", quoted(&text)));
        }
        let rows = glam::DMat4::from(item.transform).to_cols_array_2d().map(tuple);
        self.text.line(format_args!("matrix4d xformOp:transform = {}", tuple(rows)));
        self.text.line(r#"uniform token[] xformOpOrder = ["xformOp:transform"]"#);
        match item.content {
            Content::Mesh(surfaces, _) => {
                let mesh = self.meshes.path(surfaces);
                self.text.open(format_args!(
                    r#"def Xform "{CONTENT}" (instanceable = true; prepend references = <{mesh}>)"#
                ));
                self.text.close();
            }
            Content::Light(light) => self.light(light),
            Content::Nothing => {}
        }
        let mut names = HashSet::from([CONTENT, MATERIALS].map(String::from));
        for child in std::mem::take(&mut self.children[index]) {
            let name = identifier(self.items[child].name, &mut names);
            self.open_item(child, &name);
            self.text.close();
        }
    }

    fn light(&mut self, light: Light) {
        let schemas =
            if light.cone.is_some() { r#"(prepend apiSchemas = ["ShapingAPI"])"# } else { "" };
        self.text.open(format_args!(r#"def SphereLight "{CONTENT}" {schemas}"#));
        self.text
            .line(format_args!("color3f inputs:color = {}", tuple(linear(light.color).to_array())));
        // Normalised, this is the luminance times the sphere's area, of which a quarter is seen.
        self.text.line(format_args!("float inputs:intensity = {}", 4.0 * LIGHT_INTENSITY));
        self.text.line("bool inputs:normalize = 1");
        self.text.line(format_args!("float inputs:radius = {LIGHT_RADIUS}"));
        if let Some(cone) = light.cone {
            self.text.line(format_args!("float inputs:shaping:cone:angle = {}", cone.to_degrees()));
        }
        self.text.close();
    }
}
