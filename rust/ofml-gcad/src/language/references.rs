//! What a model takes from its other sections and from other files.

use std::io::Cursor;
use std::rc::Rc;
use std::sync::Arc;

use glam::UVec2;
use image::{ImageFormat, ImageReader};
use ofml_scene::{Code, excerpt};

use super::model::Model;
use crate::construct::{Context, placement};
use crate::drawing::Drawing;
use crate::fault::{Fault, Result};
use crate::geometry::{Figure, Form};
use crate::source::{Body, catalogue_row, mesh_faces, point_table};
use crate::value::{Name, Value};

/// Files of other programs that gCAD3D can show as sub-models, and that are not read here.
const FOREIGN: &[&str] =
    &["dxf", "iges", "igs", "lwo", "ply", "step", "stl", "stp", "svg", "tess", "wrl", "x3d"];

const MODEL_ENDINGS: &[&str] = &[".gcad", ".gcaz", ""];

impl Model<'_, '_> {
    /// `M = "name" place`
    pub fn reference(&mut self, mut values: Vec<Value>, context: &Context<'_>) -> Result<Value> {
        let is_part = matches!(values[0], Value::Keyword(_));
        let Some(Value::Text(name)) = values.get(usize::from(is_part)).cloned() else {
            return Err("the part's name must follow CTLG".into());
        };
        values.remove(usize::from(is_part));
        let place = placement(values, context)?;
        let (stem, ending) = name.rsplit_once('.').unwrap_or((&name, ""));
        let drawing = match &*ending.to_lowercase() {
            _ if !is_part && self.document.section("MODEL", &name).is_some() => {
                self.reader.sub_model(self.document.clone(), &name, None)?
            }
            "ctlg" => self.catalogue_part(stem)?,
            _ if is_part => self.catalogue_part(&name)?,
            _ if (self.reader.is_mesh_file)(&name) => {
                let path = self.find(&name, &[""], Code::MissingModel)?;
                Arc::new(Drawing { mesh_file: Some(path.into()), ..Drawing::default() })
            }
            ending if FOREIGN.contains(&ending) => {
                let message = format!("{} is in a foreign format, and is skipped", excerpt(&name));
                return Err(Fault::warning(Code::Skipped, message));
            }
            _ => {
                let path = self.find(&name, MODEL_ENDINGS, Code::MissingModel)?;
                let document = self.reader.document(&path)?;
                self.reader.sub_model(document, "", None)?
            }
        };
        Ok(Value::Model(drawing, place))
    }

    pub fn find(&self, name: &str, endings: &[&str], code: Code) -> Result<String> {
        self.reader.budget.spend(200)?;
        self.reader.folders.find(name, endings, &self.document.path, code)
    }

    /// `catalogue/part`
    fn catalogue_part(&mut self, name: &str) -> Result<Arc<Drawing>> {
        let (catalogue, part) =
            name.rsplit_once(['/', '\\']).ok_or("a part is named `catalogue/part`")?;
        let path = self.find(&format!("CATALOG/{catalogue}.ctlg"), &[""], Code::MissingModel)?;
        let rows = self.reader.document(&path)?;
        self.reader.budget.spend(rows.main.lines.len() / 8)?;
        let Some((model, settings)) = catalogue_row(&rows.main, part) else {
            let message = format!("{} has no part {}", excerpt(&path), excerpt(part));
            return Err(Fault::warning(Code::MissingModel, message));
        };
        let path = self.reader.folders.find(&model, MODEL_ENDINGS, &path, Code::MissingModel)?;
        let document = self.reader.document(&path)?;
        self.reader.sub_model(document, "", Some(settings))
    }

    /// `CALL "file"`, or `CALL CTLG` for `None`: reads other statements as if they stood here.
    pub fn call(&mut self, file: Option<&str>) -> Result<()> {
        let body = match (file, &self.settings) {
            (Some(name), _) => {
                let path = self.find(name, &[""], Code::MissingModel)?;
                self.reader.document(&path)?.main.clone()
            }
            (None, Some(settings)) => settings.clone(),
            (None, None) => return Ok(()),
        };
        self.reader.enter(&body, file.unwrap_or("CTLG"))?;
        self.run(&body);
        self.reader.leave();
        Ok(())
    }

    fn table(&self, kind: &str, object: Name) -> Result<Rc<Body>> {
        let names = [format!("{}_{object}", self.section.replace(' ', "_")), object.to_string()];
        let body = names.iter().find_map(|name| self.document.section(kind, name));
        let body = body.ok_or_else(|| format!("there is no SECTION {kind} {}", names[0]))?;
        self.reader.budget.spend(body.lines.len())?;
        Ok(body)
    }

    /// `A = PTAB`
    pub fn point_table(&self, name: Name) -> Result<Value> {
        let points = point_table(&*self.table("PTAB", name)?)?;
        Ok(Value::Shape(Figure::new("points", Form::Points(points, self.standards.size / 1000.0))))
    }

    /// `A = MSH table`
    pub fn mesh(&self, name: Name, table: &Figure) -> Result<Value> {
        let Form::Points(points, _) = &*table.form else {
            return Err("a mesh needs a PTAB".into());
        };
        self.reader.budget.spend(points.len())?;
        let faces = mesh_faces(&*self.table("MESH", name)?, points.len())?;
        Ok(Value::Shape(
            Figure::new("mesh", Form::Facets(points.clone(), faces)).moved(table.place),
        ))
    }

    /// The path of an image that a material can name.
    pub fn image_path(&self, name: &str) -> Result<String> {
        let path = self.find(name, &[""], Code::MissingTexture)?;
        if path.contains([',', ';']) {
            let message =
                format!("{} has a comma or a semicolon in its name; rename it", excerpt(name));
            return Err(Fault::warning(Code::MissingTexture, message));
        }
        Ok(path)
    }

    /// Replaces a text with the image that it names.
    pub fn load_image(&mut self, value: &mut Value) -> Result<()> {
        let Value::Text(name) = value else { return Ok(()) };
        let path = self.image_path(name)?;
        if !self.reader.image_sizes.contains_key(&path) {
            let bytes = self.reader.folders.read(&path)?.bytes;
            self.reader.budget.spend(bytes.len() / 1024)?;
            // A TGA file has no signature.
            let format =
                image::guess_format(&bytes).or_else(|_| ImageFormat::from_path(&path)).ok();
            let reader = format.map(|format| ImageReader::with_format(Cursor::new(bytes), format));
            let size = reader.and_then(|reader| reader.into_dimensions().ok());
            let unknown =
                || Fault::error(Code::BadTexture, format!("{} is no image", excerpt(name)));
            self.reader
                .image_sizes
                .insert(path.clone(), UVec2::from(size.ok_or_else(unknown)?).as_dvec2());
        }
        *value = Value::Image(path.as_str().into(), self.reader.image_sizes[&path]);
        Ok(())
    }
}
