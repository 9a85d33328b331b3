//! The GDExtension: the only crate that knows the engine.
//!
//! A node tells its catalogue's [`session`] that it needs a build. [`builds`] runs it on the worker
//! threads, [`upload`] hands the buffers to the engine, and [`view`] turns them into child nodes.
//! Where nodes stand is decided by a planning, which a [`stage`] keeps in step with them. No two
//! modules import each other; `docs/architecture.md` has their order.
//!
//! The comments on classes, properties and functions are the help text in the editor.

mod article;
mod background;
mod bake;
mod batches;
mod building;
mod builds;
mod catalog;
mod changed;
mod convert;
mod drawing;
mod editor;
mod exporting;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc;
mod gltf;
mod inspector;
mod instances;
mod interest;
mod listing;
mod member;
mod odb_node;
mod options;
mod picture;
mod placing;
mod planning;
mod pricing;
mod quotation;
mod recipe;
mod refusal;
mod scene_tools;
mod session;
mod shared;
mod solid;
mod source;
mod stage;
mod tree;
mod upload;
mod view;
mod weak_object;
mod workers;

#[allow(unsafe_code, missing_docs)]
mod entry {
    use godot::prelude::*;

    struct Ofml;

    // SAFETY: engine objects are only touched on the thread that made them, and the worker
    // threads have ended before the engine unloads this library.
    #[gdextension]
    unsafe impl ExtensionLibrary for Ofml {
        fn on_stage_init(stage: InitStage) {
            if stage == InitStage::Scene {
                crate::upload::share_pixels();
                crate::gltf::register();
            }
        }

        fn on_stage_deinit(stage: InitStage) {
            if stage == InitStage::Scene {
                crate::gltf::unregister();
                crate::stage::forget_all();
                crate::building::forget_all();
                crate::background::stop();
                crate::batches::forget_all();
                crate::workers::stop();
            }
        }
    }
}
