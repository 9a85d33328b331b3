//! Gives an article's fields their labels. The inspector would show a field's name, which must
//! stay the property's key whatever the language.

use godot::classes::{
    EditorInspector, EditorInspectorPlugin, EditorPlugin, IEditorInspectorPlugin, IEditorPlugin,
};
use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyUsageFlags};

use super::{FIELDS, OfmlArticle};

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorPlugin)]
struct OfmlEditorPlugin {
    labels: Option<Gd<OfmlLabels>>,
    base: Base<EditorPlugin>,
}

#[godot_api]
impl IEditorPlugin for OfmlEditorPlugin {
    fn enter_tree(&mut self) {
        let labels = self.labels.insert(OfmlLabels::new_gd()).clone();
        self.base_mut().add_inspector_plugin(&labels);
    }

    fn exit_tree(&mut self) {
        if let Some(labels) = self.labels.take() {
            self.base_mut().remove_inspector_plugin(&labels);
        }
    }
}

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorInspectorPlugin)]
struct OfmlLabels {
    /// Making the usual editor for a field asks every plugin again, this one too.
    is_delegating: bool,
    base: Base<EditorInspectorPlugin>,
}

#[godot_api]
impl IEditorInspectorPlugin for OfmlLabels {
    fn can_handle(&self, object: Option<Gd<Object>>) -> bool {
        !self.is_delegating && object.is_some_and(|object| object.try_cast::<OfmlArticle>().is_ok())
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
        let article = object.and_then(|object| object.try_cast::<OfmlArticle>().ok());
        let (Some(article), Some(key), false) =
            (article, FIELDS.name_of(&name), self.is_delegating)
        else {
            return false;
        };
        let label =
            article.bind().instance().property(&key).map_or(key, |known| known.label.clone());
        self.is_delegating = true;
        let editor = {
            let (_unborrowed, usage) = (self.base_mut(), usage.ord() as u32);
            EditorInspector::instantiate_property_editor(
                &article, kind, &name, hint, &hint_text, usage,
            )
        };
        self.is_delegating = false;
        let Some(editor) = editor else { return false };
        self.base_mut().add_property_editor_ex(&name, &editor).label(&label).done();
        true
    }
}
