//! Gives properties and joints their labels. The inspector would show a field's name, which must
//! stay the key whatever the language.

use godot::classes::{EditorInspector, EditorInspectorPlugin, IEditorInspectorPlugin};
use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyUsageFlags};

use crate::article::{FIELDS, OfmlArticle};
use crate::member;
use crate::view::JOINT_FIELDS;

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorInspectorPlugin)]
pub struct OfmlLabels {
    /// Making the usual editor for a field asks every plugin again, this one too.
    is_delegating: bool,
    base: Base<EditorInspectorPlugin>,
}

#[godot_api]
impl IEditorInspectorPlugin for OfmlLabels {
    fn can_handle(&self, object: Option<Gd<Object>>) -> bool {
        !self.is_delegating && object.and_then(|it| member::element(&it.try_cast().ok()?)).is_some()
    }

    fn parse_property(
        &mut self,
        object: Option<Gd<Object>>,
        kind: VariantType,
        name: GString,
        hint: PropertyHint,
        hint_text: GString,
        usage: PropertyUsageFlags,
        _wide: bool,
    ) -> bool {
        let Some(object) = object.filter(|_| !self.is_delegating) else { return false };
        let of_property =
            |key: String| object.clone().try_cast::<OfmlArticle>().ok()?.bind().label(&key);
        let of_joint = |path: String| {
            // The end of a path says most, and a narrow inspector cuts a label short.
            let name = path.rsplit('/').next()?;
            Some(
                name.rsplit_once('.')
                    .map_or(name.to_owned(), |(above, own)| format!("{own} ({above})")),
            )
        };
        let field = StringName::from(&name);
        let label = FIELDS.name_of(&field).and_then(of_property);
        let Some(label) = label.or_else(|| JOINT_FIELDS.name_of(&field).and_then(of_joint)) else {
            return false;
        };
        self.is_delegating = true;
        let editor = {
            let (_unborrowed, usage) = (self.base_mut(), usage.ord() as u32);
            EditorInspector::instantiate_property_editor(
                &object, kind, &name, hint, &hint_text, usage,
            )
        };
        self.is_delegating = false;
        let Some(editor) = editor else { return false };
        self.base_mut().add_property_editor_ex(&name, &editor).label(&label).done();
        true
    }
}
