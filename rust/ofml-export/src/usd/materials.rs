//! Materials as `UsdPreviewSurface`, which has no sheen and no normal map for the clear coat.

use std::collections::{HashMap, HashSet};
use std::io;

use glam::{Vec3, Vec4};
use ofml_scene::color::linear;
use ofml_scene::{Alpha, Material, Texture};

use super::MATERIALS;
use super::text::{Text, identifier, quoted, tuple};
use crate::images::Image;

/// The names of a mesh's texture coordinates.
pub(super) const COORDINATES: &str = "st";
pub(super) const NORMAL_COORDINATES: &str = "st1";

/// The files of an archive: the name and the bytes of each.
type Files = Vec<(String, Vec<u8>)>;

pub(super) struct Materials<'a> {
    /// The path of the prim that holds them.
    scope: String,
    all: Vec<(String, &'a Material)>,
    names: HashMap<&'a str, String>,
    taken: HashSet<String>,
}

/// What an image holds.
#[derive(Clone, Copy, PartialEq)]
enum Holding {
    Colors,
    Numbers,
    Normals,
}

/// The shaders of one material while they are written.
struct Network<'a> {
    material: &'a Material,
    path: String,
    text: &'a mut Text,
    files: &'a mut Files,
    file_names: &'a mut HashMap<String, String>,
    /// The inputs of the surface shader.
    inputs: Vec<String>,
}

impl<'a> Materials<'a> {
    pub fn new(scope: String) -> Self {
        Self { scope, all: Vec::new(), names: HashMap::new(), taken: HashSet::new() }
    }

    /// The path of the prim that will be this material.
    pub fn path(&mut self, material: &'a Material) -> String {
        let name = self.names.entry(&material.id).or_insert_with(|| {
            let plain = material.name.rsplit("::").next().unwrap_or_default();
            let name = identifier(plain, &mut self.taken);
            self.all.push((name.clone(), material));
            name
        });
        format!("{}/{name}", self.scope)
    }

    /// Gives the images that they need.
    pub fn write(self, text: &mut Text) -> io::Result<Files> {
        let mut files = Files::new();
        let mut file_names = HashMap::new();
        text.open(format_args!(r#"def Scope "{MATERIALS}""#));
        for (name, material) in self.all {
            let path = format!("{}/{name}", self.scope);
            text.open(format_args!(
                r#"def Material "{name}" (displayName = {})"#,
                quoted(&material.name)
            ));
            text.line(format_args!(
                "token outputs:surface.connect = <{path}/Surface.outputs:surface>"
            ));
            let (files, file_names) = (&mut files, &mut file_names);
            Network { material, path, text, files, file_names, inputs: Vec::new() }.write()?;
            text.close();
        }
        text.close();
        Ok(files)
    }
}

impl Network<'_> {
    fn write(mut self) -> io::Result<()> {
        let material = self.material;
        let maps = &material.maps;
        if maps.textures().next().is_some() {
            self.reader(COORDINATES, "float2");
        }
        self.base_color()?;
        for (input, map, factor) in [
            ("roughness", &maps.roughness, material.roughness),
            ("metallic", &maps.metallic, material.metallic),
        ] {
            match map {
                Some(map) => {
                    self.texture(input, map, Vec4::splat(factor), Holding::Numbers)?;
                    self.connect("float", input, input, "r");
                }
                None => self.set("float", input, factor),
            }
        }
        let emission = linear(material.emission) * material.emission_strength;
        match &maps.emission {
            Some(map) => {
                self.texture("emission", map, emission.extend(1.0), Holding::Colors)?;
                self.connect("color3f", "emissiveColor", "emission", "rgb");
            }
            None if emission == Vec3::ZERO => {}
            None => self.set("color3f", "emissiveColor", tuple(emission.to_array())),
        }
        if let Some(map) = &maps.normal {
            self.texture("normal", map, Vec4::new(2.0, 2.0, 2.0, 1.0), Holding::Normals)?;
            self.connect("normal3f", "normal", "normal", "rgb");
        }
        if material.refraction > 1.0 {
            self.set("float", "ior", material.refraction);
        }
        if material.clearcoat > 0.0 {
            self.set("float", "clearcoat", material.clearcoat);
            self.set("float", "clearcoatRoughness", material.clearcoat_roughness);
        }
        self.open_shader("Surface", "UsdPreviewSurface");
        self.inputs.iter().for_each(|input| self.text.line(input));
        self.text.line("token outputs:surface");
        self.text.close();
        Ok(())
    }

    fn base_color(&mut self) -> io::Result<()> {
        let material = self.material;
        let color = linear(material.color);
        match &material.maps.color {
            Some(map) => {
                self.texture("color", map, color.extend(material.opacity), Holding::Colors)?;
                self.connect("color3f", "diffuseColor", "color", "rgb");
            }
            None if material.vertex_colors => {
                self.reader("displayColor", "float3");
                self.connect("color3f", "diffuseColor", "displayColor", "result");
            }
            None => self.set("color3f", "diffuseColor", tuple(color.to_array())),
        }
        match material.alpha() {
            Alpha::Opaque => {}
            _ if material.maps.color.is_some() => self.connect("float", "opacity", "color", "a"),
            _ => self.set("float", "opacity", material.opacity),
        }
        if material.alpha() == Alpha::CutOut {
            self.set("float", "opacityThreshold", 0.5);
        }
        Ok(())
    }

    fn set(&mut self, kind: &str, input: &str, value: impl std::fmt::Display) {
        self.inputs.push(format!("{kind} inputs:{input} = {value}"));
    }

    fn connect(&mut self, kind: &str, input: &str, shader: &str, output: &str) {
        let source = format!("<{}/{shader}.outputs:{output}>", self.path);
        self.set(kind, &format!("{input}.connect"), source);
    }

    fn open_shader(&mut self, name: &str, kind: &str) {
        self.text.open(format_args!(r#"def Shader "{name}""#));
        self.text.line(format_args!(r#"uniform token info:id = "{kind}""#));
    }

    /// A shader that gives the values of a mesh's variable, and is named like it.
    fn reader(&mut self, variable: &str, kind: &str) {
        self.open_shader(variable, &format!("UsdPrimvarReader_{kind}"));
        self.text.line(format_args!(r#"string inputs:varname = "{variable}""#));
        self.text.line(format_args!("{kind} outputs:result"));
        self.text.close();
    }

    fn texture(
        &mut self,
        name: &str,
        map: &Texture,
        scale: Vec4,
        holding: Holding,
    ) -> io::Result<()> {
        let mut coordinates = COORDINATES;
        if holding == Holding::Normals && self.material.mapping.normal_transform.is_some() {
            coordinates = NORMAL_COORDINATES;
            self.reader(coordinates, "float2");
        }
        let file = self.file(map)?;
        let space = if holding == Holding::Colors { "sRGB" } else { "raw" };
        let wrap = if self.material.repeat { "repeat" } else { "clamp" };
        self.open_shader(name, "UsdUVTexture");
        let text = &mut *self.text;
        text.line(format_args!("asset inputs:file = @{file}@"));
        text.line(format_args!(
            "float2 inputs:st.connect = <{}/{coordinates}.outputs:result>",
            self.path
        ));
        text.line(format_args!(r#"token inputs:sourceColorSpace = "{space}""#));
        text.line(format_args!(r#"token inputs:wrapS = "{wrap}""#));
        text.line(format_args!(r#"token inputs:wrapT = "{wrap}""#));
        text.line(format_args!("float4 inputs:scale = {}", tuple(scale.to_array())));
        if holding == Holding::Normals {
            text.line("float4 inputs:bias = (-1, -1, -1, 0)");
        }
        ["float3 outputs:rgb", "float outputs:r", "float outputs:a"]
            .iter()
            .for_each(|it| text.line(it));
        text.close();
        Ok(())
    }

    /// The name of an image in the archive.
    fn file(&mut self, map: &Texture) -> io::Result<String> {
        if let Some(known) = self.file_names.get(&map.id) {
            return Ok(known.clone());
        }
        let (media_type, bytes) = Image::Plain(map).encode()?;
        let ending = if media_type == "image/jpeg" { "jpg" } else { "png" };
        let name = format!("images/{}.{ending}", self.files.len());
        self.files.push((name.clone(), bytes));
        self.file_names.insert(map.id.clone(), name.clone());
        Ok(name)
    }
}
