//! Between the pipeline's values and the engine's.

use glam::{DAffine3, DVec2, DVec3, Vec3};
use godot::meta::Element;
use godot::meta::shape::GodotShape;
use godot::prelude::*;
use godot::register::property::SimpleVar;
use ofml_catalog::{Parameter, Section};
use ofml_planning::plan::{self, Setting};
use ofml_scene::{AttachPoint, Bounds, Diagnostic, Value};

/// The value of a `Dictionary` property. It takes typed dictionaries too, and takes a copy, so
/// that two objects never share their settings.
#[derive(Clone, Debug, Default)]
pub struct Settings(pub VarDictionary);

impl GodotConvert for Settings {
    type Via = AnyDictionary;

    fn godot_shape() -> GodotShape {
        VarDictionary::godot_shape()
    }
}

impl ToGodot for Settings {
    type Pass = godot::meta::conv::ByValue;

    fn to_godot(&self) -> AnyDictionary {
        self.0.clone().upcast_any_dictionary()
    }
}

impl FromGodot for Settings {
    fn try_from_godot(given: AnyDictionary) -> Result<Self, ConvertError> {
        let given = match given.try_cast_var_dictionary() {
            Ok(untyped) => return Ok(Self(untyped.duplicate_shallow())),
            Err(typed) => typed,
        };
        let mut copy = VarDictionary::new();
        given.iter_shared().for_each(|(key, value)| copy.set(&key, &value));
        Ok(Self(copy))
    }
}

impl SimpleVar for Settings {}

impl Export for Settings {}

/// The value of a typed `Array` property. Like the engine's own, it takes an untyped array too.
#[derive(Clone, Debug)]
pub struct List<T: Element>(pub Array<T>);

impl<T: Element> Default for List<T> {
    fn default() -> Self {
        Self(Array::new())
    }
}

impl<T: Element> GodotConvert for List<T> {
    type Via = AnyArray;

    fn godot_shape() -> GodotShape {
        Array::<T>::godot_shape()
    }
}

impl<T: Element> ToGodot for List<T> {
    type Pass = godot::meta::conv::ByValue;

    fn to_godot(&self) -> AnyArray {
        self.0.clone().upcast_any_array()
    }
}

impl<T: Element> FromGodot for List<T> {
    fn try_from_godot(given: AnyArray) -> Result<Self, ConvertError> {
        given.iter_shared().map(|entry| entry.try_to()).collect::<Result<_, _>>().map(Self)
    }
}

impl<T: Element + Clone> SimpleVar for List<T> {}

impl<T: Element + Clone> Export for List<T> {}

impl Settings {
    /// The entries with their keys as text, whether those are `String` or `StringName`.
    pub fn entries(&self) -> impl Iterator<Item = (String, Variant)> {
        // The dictionary's own iterator looks each key up three times.
        let (keys, values) = (self.0.keys_array(), self.0.values_array());
        (0..keys.len()).map(move |at| (keys.at(at).stringify().into(), values.at(at)))
    }

    /// Takes on a plan's values, and says whether that changed any. An entry that means the same, or
    /// that no plan can hold, stays as the user gave it.
    pub fn take_on(&mut self, wanted: &plan::Settings) -> bool {
        let present = settings(self.entries());
        if present == *wanted {
            return false;
        }
        let mut entries = self.0.duplicate_shallow();
        for key in present.keys().filter(|key| !wanted.contains_key(*key)) {
            entries.remove(&**key);
        }
        for (key, setting) in wanted.iter().filter(|(key, it)| present.get(*key) != Some(it)) {
            entries.set(&**key, &variant(&setting.into()));
        }
        self.0 = entries;
        true
    }
}

/// Those of some values that a plan can hold.
pub fn settings(entries: impl IntoIterator<Item = (String, Variant)>) -> plan::Settings {
    let setting = |(key, variant)| Some((key, Setting::from(&value(&variant)?)));
    entries.into_iter().filter_map(setting).collect()
}

pub fn vector(vector: Vec3) -> Vector3 {
    Vector3::from_array(vector.to_array())
}

pub fn point(point: DVec3) -> Vector3 {
    vector(point.as_vec3())
}

pub fn flat(point: DVec2) -> Vector2 {
    Vector2::new(point.x as f32, point.y as f32)
}

/// `None` for a plane without a normal.
pub fn section(plane: Plane) -> Option<Section> {
    Section::new(position(plane.normal), plane.d.into())
}

pub fn color(color: Vec3) -> Color {
    Color::from_rgb(color.x, color.y, color.z)
}

pub fn transform(DAffine3 { matrix3: m, translation }: DAffine3) -> Transform3D {
    Transform3D::from_cols(point(m.x_axis), point(m.y_axis), point(m.z_axis), point(translation))
}

pub fn position(vector: Vector3) -> DVec3 {
    Vec3::from_array(vector.to_array()).as_dvec3()
}

pub fn affine(Transform3D { basis, origin }: Transform3D) -> DAffine3 {
    let [x, y, z] = [basis.col_a(), basis.col_b(), basis.col_c()].map(position);
    DAffine3::from_cols(x, y, z, position(origin))
}

pub fn bounds(aabb: Aabb) -> Bounds {
    Bounds { min: position(aabb.abs().position), max: position(aabb.abs().end()) }
}

pub fn aabb(bounds: Bounds) -> Aabb {
    Aabb::new(point(bounds.min), point(bounds.size()))
}

/// A parameter's value: a `StringName` is a symbol, and `true` is 1.
pub fn value(variant: &Variant) -> Option<Value> {
    fn nested(variant: &Variant, depth: usize) -> Option<Value> {
        Some(match variant.get_type() {
            VariantType::BOOL => Value::Number(variant.booleanize().into()),
            VariantType::INT => Value::Number(variant.to::<i64>() as f64),
            VariantType::FLOAT => {
                Value::Number(Some(variant.to::<f64>()).filter(|x| x.is_finite())?)
            }
            VariantType::STRING => Value::Text(variant.to_string().into()),
            VariantType::STRING_NAME => {
                Value::Symbol(variant.to_string().trim_start_matches('@').into())
            }
            // The limit also ends an array that holds itself.
            VariantType::ARRAY if depth < 4 => {
                let entries = variant.to::<AnyArray>();
                let entries = entries.iter_shared().map(|entry| nested(&entry, depth + 1));
                Value::Vector(entries.collect::<Option<_>>()?)
            }
            _ => return None,
        })
    }
    nested(variant, 0)
}

pub fn variant(value: &Value) -> Variant {
    match value {
        Value::Number(number) => number.to_variant(),
        Value::Text(text) => GString::from(&**text).to_variant(),
        Value::Symbol(name) => StringName::from(&**name).to_variant(),
        Value::Vector(values) => values.iter().map(variant).collect::<VarArray>().to_variant(),
    }
}

pub fn strings(texts: impl IntoIterator<Item = impl ToString>) -> PackedStringArray {
    texts.into_iter().map(|text| GString::from(&text.to_string())).collect()
}

pub fn diagnostic(diagnostic: &Diagnostic) -> VarDictionary {
    let (location, file) = (&diagnostic.location, diagnostic.location.file.as_deref());
    vdict! {
        "severity" => diagnostic.severity.as_str(),
        "code" => diagnostic.code.as_str(),
        "file" => file.map_or("", |file| file.name()),
        "path" => file.map_or("", |file| file.path.as_str()),
        "table" => file.and_then(|file| file.table.as_deref()).unwrap_or_default(),
        "line" => location.line.unwrap_or(0),
        "column" => location.column.unwrap_or_default(),
        "message" => diagnostic.message.as_str(),
    }
}

pub fn attach_point(attach: &AttachPoint) -> VarDictionary {
    vdict! {
        "name" => attach.name.as_str(),
        "position" => point(attach.position),
        "direction" => attach.direction.as_str(),
        "rotation" => attach.rotation,
        "mode" => attach.mode.as_str(),
        "standard" => attach.standard,
    }
}

pub fn parameter(parameter: &Parameter) -> VarDictionary {
    vdict! {
        "name" => parameter.name.as_str(),
        "type" => parameter.kind.as_str(),
        "default" => &parameter.default.as_ref().map(variant).unwrap_or_default(),
        "suggestions" => &parameter.suggestions.iter().map(variant).collect::<VarArray>(),
    }
}
