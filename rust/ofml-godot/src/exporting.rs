//! Writes the nodes of a scene as GLB or USDZ.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use godot::classes::ProjectSettings;
use godot::global::Error;
use godot::prelude::*;
use ofml_catalog::{Assembly, Control, Member, Model};
use ofml_export::Format;
use ofml_package::write_whole;
use ofml_planning::Look;
use rustc_hash::FxHashMap;

use crate::instances::OfmlInstances;
use crate::member::{self, MemberNode};
use crate::recipe::Recipe;
use crate::stage::Stage;
use crate::upload::Built;
use crate::{convert, tree, workers};

pub fn export_file(root: &Gd<Node>, path: &GString) -> Error {
    let file = PathBuf::from(ProjectSettings::singleton().globalize_path(path).to_string());
    let Some(format) = Format::of(&file) else { return Error::ERR_FILE_UNRECOGNIZED };
    let Ok(stage) = Stage::around(root) else { return Error::ERR_UNAVAILABLE };
    member::settle_below(root);
    let title = file.file_stem().unwrap_or_default().to_string_lossy();
    let assembly = assembly(&stage, root, &title);
    let Some(assembly) = assembly.filter(Assembly::has_geometry) else {
        return Error::ERR_DOES_NOT_EXIST;
    };
    let written = format.write(&assembly).and_then(|bytes| write_whole(&file, bytes));
    written.map_or(Error::ERR_FILE_CANT_WRITE, |()| Error::OK)
}

/// The models of nodes, built once more, because a node's own has given its surfaces to the engine.
#[derive(Default)]
struct Models(FxHashMap<*const Built, Arc<Model>>);

impl Models {
    fn look(&mut self, node: &MemberNode) -> Option<Look> {
        let mut node = node.clone();
        let mut member = node.dyn_bind_mut();
        let session = member.builder()?.session.clone();
        let built = member.view().built();
        let build = || {
            let source = session.source();
            let mut recipe = Recipe::clone(&built.recipe);
            recipe.request.large_parts_apart = false;
            recipe.request.max_texture_side = None;
            Arc::new(workers::get().run(|| source.build(&recipe, &Control::default())))
        };
        let model = self.0.entry(Rc::as_ptr(&built)).or_insert_with(build).clone();
        Some((model, Some(session.style().visibility.clone())))
    }
}

fn assembly(stage: &Stage, root: &Gd<Node>, title: &str) -> Option<Assembly> {
    stage.take_stock().ok().filter(|()| root.is_instance_valid())?;
    let mut models = Models::default();
    let look_of = |id| models.look(&member::of(&stage.node(id)?.upcast())?);
    let mut assembly = match stage.id_of(root) {
        Some(top) => stage.planning().assembly(top, title, look_of),
        None => Assembly { members: vec![Member { name: title.into(), ..Member::default() }] },
    };
    let into_root = tree::frame(root).inverse();
    for copies in tree::of_class::<OfmlInstances>(root) {
        let node = copies.clone().upcast();
        let Some(original) = copies.bind().original().filter(|_| tree::is_shown(&node)) else {
            continue;
        };
        let (model, layers) = models.look(&original).unzip();
        let like = original.dyn_bind();
        let joints = like
            .joint_values()
            .entries()
            .filter_map(|(name, it)| Some((name, it.try_to_relaxed().ok()?)));
        let copy = Member {
            name: original.get_name().to_string(),
            parent: Some(0),
            model,
            numbers: like.article().and_then(|article| article.state().numbers()),
            joints: joints.collect(),
            layers: layers.flatten(),
            ..Member::default()
        };
        let frame = into_root * tree::pose(&node);
        let poses =
            copies.bind().places().map(|it| frame * convert::affine(it)).collect::<Vec<_>>();
        assembly.members.extend(poses.into_iter().map(|pose| Member { pose, ..copy.clone() }));
    }
    Some(assembly)
}
