//! `OfmlSolidNode`: the class that users see.

use std::sync::Arc;

use ofml_scene::{MaterialRef, PackageName};

use super::OfmlSolid;
use crate::shared::prelude::*;

viewer_class! {
    /// Shows an `OfmlSolid`. It is meshed, cut, drawn and baked as articles are.
    ///
    /// It needs a `catalog` only for materials by name.
    pub struct OfmlSolidNode {
        /// The body.
        #[export]
        #[var(set)]
        solid: Option<Gd<OfmlSolid>>,

        /// An OFML material: a qualified name, or a definition such as `$ dif 0.9 0.9 0.8`.
        #[export]
        #[var(set)]
        material: GString,
    }
}

with_shared_api!(
    impl OfmlSolidNode {
        #[func]
        fn set_solid(&mut self, solid: Option<Gd<OfmlSolid>>) {
            let outdate = self.base().callable("_outdate");
            let is_heard = |own: &Gd<OfmlSolid>| own.is_connected("changed", &outdate);
            self.solid.take().filter(is_heard).into_iter().for_each(|mut old| old.disconnect("changed", &outdate));
            solid.clone().filter(|own| !is_heard(own)).map(|mut new| new.connect("changed", &outdate));
            self.solid = solid;
            self.outdate();
        }

        #[func]
        fn set_material(&mut self, material: GString) {
            self.material = material;
            self.outdate();
        }
    }
);

#[godot_api]
impl INode3D for OfmlSolidNode {
    fn on_notification(&mut self, what: Node3DNotification) {
        self.take_notification(what);
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        shared::warnings(self, self.solid.is_none().then_some("solid"))
    }
}

impl Subject for OfmlSolidNode {
    const NEEDS_DATA: bool = false;

    fn own_recipe(&self, _: &Supply) -> Result<Recipe, Waitlist> {
        let Some(solid) = &self.solid else { return Ok(Recipe::default()) };
        let (package, text) = (PackageName::new("ofml", "oi"), self.material.to_string().into());
        let material = Some(MaterialRef { package, text }).filter(|own| !own.text.is_empty());
        let scene = Some(Arc::new(solid.bind().value().scene(material)));
        Ok(Request { scene, ..Request::new("solid") }.into())
    }

    fn own_content(&self) -> Content {
        Content::Foreign
    }

    fn take_content(&mut self, _: &Content, _: Option<&LiveArticle>) {}
}
