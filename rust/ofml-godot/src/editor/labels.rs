//! Gives properties and joints their labels, and an article its swatches and its price. The
//! inspector would show a field's name, which must stay the key whatever the language.

use std::rc::{Rc, Weak};

use godot::classes::{
    EditorInspector, EditorInspectorPlugin, EditorInterface, EditorProperty, IEditorInspectorPlugin,
};
use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyUsageFlags};

use ofml_catalog::{Property, PropertyKind};

use crate::article::{FIELDS, OfmlArticle, SwatchSearch, choice_labels};
use crate::options::{OfmlOptions, OfmlSwatchGrid};
use crate::view::JOINT_FIELDS;
use crate::{convert, member};

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorInspectorPlugin)]
pub struct OfmlLabels {
    /// Making the usual editor for a field asks every plugin again, this one too.
    is_delegating: bool,
    /// For the fields that are being made. It lasts as long as they do.
    search: Weak<SwatchSearch>,
    base: Base<EditorInspectorPlugin>,
}

/// The element that the inspector shows. Of several that are selected, it shows the first.
fn shown_element(object: Gd<Object>) -> Option<Gd<Node>> {
    let node = if object.is_class("MultiNodeEdit") {
        EditorInterface::singleton().get_selection()?.get_selected_nodes().front()?
    } else {
        object.try_cast().ok()?
    };
    member::element(&node).map(|_| node)
}

#[godot_api]
impl IEditorInspectorPlugin for OfmlLabels {
    fn can_handle(&self, object: Option<Gd<Object>>) -> bool {
        !self.is_delegating && object.and_then(shown_element).is_some()
    }

    fn parse_begin(&mut self, _: Option<Gd<Object>>) {
        self.search = Weak::new();
    }

    fn parse_category(&mut self, object: Option<Gd<Object>>, category: GString) {
        let article = object.and_then(|object| object.try_cast::<OfmlArticle>().ok());
        if let Some(article) = article.filter(|_| category == "OfmlArticle") {
            let price = OfmlOptions::of_price(article);
            self.base_mut().add_custom_control(&price);
        }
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
        let article =
            shown_element(object.clone()).and_then(|it| it.try_cast::<OfmlArticle>().ok());
        let of_joint = |path: String| {
            // The end of a path says most, and a narrow inspector cuts a label short.
            let name = path.rsplit('/').next()?;
            Some(
                name.rsplit_once('.')
                    .map_or(name.to_owned(), |(above, last)| format!("{last} ({above})")),
            )
        };
        let field = StringName::from(&name);
        let property =
            FIELDS.name_of(&field).and_then(|key| article.as_ref()?.bind().property(&key));
        let label = property.as_ref().map(|property| property.label.clone());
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
        if let Some((article, property)) = article.zip(property) {
            self.add_swatches(editor.clone(), &field, &article, &property);
        }
        self.base_mut().add_property_editor_ex(&name, &editor).label(&label).done();
        true
    }
}

#[godot_api]
impl OfmlLabels {
    /// A swatch sets the field as its list would, so that the change can be undone.
    #[func(gd_self)]
    fn _choose(
        _this: Gd<Self>,
        index: u32,
        mut editor: Gd<EditorProperty>,
        field: StringName,
        labels: PackedStringArray,
    ) {
        if let Some(label) = labels.get(index as usize) {
            editor.emit_changed(&field, &label.to_variant());
        }
    }

    fn add_swatches(
        &mut self,
        mut editor: Gd<EditorProperty>,
        field: &StringName,
        article: &Gd<OfmlArticle>,
        property: &Property,
    ) {
        if property.kind != PropertyKind::Choice || !OfmlSwatchGrid::suits(property) {
            return;
        }
        let search =
            self.search.upgrade().unwrap_or_else(|| SwatchSearch::start(&article.bind(), None));
        self.search = Rc::downgrade(&search);
        let Some(mut grid) = OfmlSwatchGrid::of(article, property, &search) else { return };
        editor.add_child(&grid);
        editor.set_bottom_editor(&grid);
        let labels = convert::strings(choice_labels(property));
        let choose = self.base().callable("_choose").bind(vslice![editor, field.clone(), labels]);
        grid.connect("chosen", &choose);
    }
}
