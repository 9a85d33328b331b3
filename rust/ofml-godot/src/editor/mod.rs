//! What the addon adds to the editor. It is active as soon as the extension is loaded.
//!
//! All that exporting and importing need is here. The dock and the gizmos are GDScript on the
//! public classes, in the addon's `editor` folder.

mod catalogs;
mod export;
mod import;
mod labels;
mod references;
mod tables;

use godot::classes::{
    EditorFileSystem, EditorInterface, EditorPlugin, GDScript, IEditorPlugin, ResourceLoader, Timer,
};
use godot::prelude::*;

use export::OfmlExport;
use import::OfmlImport;
use labels::OfmlLabels;

const TOOLS: &str = "res://addons/ofml/editor/tools.gd";

/// The file system's signals, and their handlers.
const CONNECTIONS: [(&str, &str); 2] =
    [("resources_reimporting", "_before_import"), ("resources_reimported", "_after_import")];

/// The seconds between two looks at the files that imported models refer to.
const WATCH_INTERVAL: f64 = 1.0;

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorPlugin)]
struct OfmlEditorPlugin {
    parts: Option<Parts>,
    is_importing: bool,
    base: Base<EditorPlugin>,
}

#[derive(Clone)]
struct Parts {
    labels: Gd<OfmlLabels>,
    export: Gd<OfmlExport>,
    import: Gd<OfmlImport>,
    children: Vec<Gd<Node>>,
}

#[godot_api]
impl IEditorPlugin for OfmlEditorPlugin {
    fn enter_tree(&mut self) {
        tables::ignore(catalogs::project_files());
        let mut timer = Timer::new_alloc();
        timer.set_wait_time(WATCH_INTERVAL);
        timer.set_autostart(true);
        timer.connect("timeout", &self.base().callable("_reimport_outdated"));
        let (labels, export, import) =
            (OfmlLabels::new_gd(), OfmlExport::new_gd(), OfmlImport::new_gd());
        let children = tools().into_iter().chain([timer.upcast()]).collect();
        let parts = self.parts.insert(Parts { labels, export, import, children }).clone();

        let mut plugin = self.base_mut();
        plugin.add_inspector_plugin(&parts.labels);
        plugin.add_export_plugin(&parts.export);
        plugin.add_import_plugin(&parts.import);
        parts.children.iter().for_each(|child| plugin.add_child(child));
        for (signal, handler) in CONNECTIONS {
            files().map(|mut files| files.connect(signal, &plugin.callable(handler)));
        }
    }

    fn exit_tree(&mut self) {
        let Some(parts) = self.parts.take() else { return };
        let mut plugin = self.base_mut();
        plugin.remove_inspector_plugin(&parts.labels);
        plugin.remove_export_plugin(&parts.export);
        plugin.remove_import_plugin(&parts.import);
        parts.children.into_iter().for_each(|mut child| child.queue_free());
        for (signal, handler) in CONNECTIONS {
            files()
                .into_iter()
                .for_each(|mut files| files.disconnect(signal, &plugin.callable(handler)));
        }
    }
}

#[godot_api]
impl OfmlEditorPlugin {
    #[func]
    fn _before_import(&mut self, paths: PackedStringArray) {
        self.is_importing = true;
        tables::skip(&texts(&paths));
    }

    #[func]
    fn _after_import(&mut self, paths: PackedStringArray) {
        self.is_importing = false;
        if tables::ignore(texts(&paths)) {
            files().iter().for_each(|files| files.callable("scan").call_deferred(&[]));
        }
    }

    #[func(gd_self)]
    fn _reimport_outdated(this: Gd<Self>) {
        let idle = files().filter(|files| !files.is_scanning() && !this.bind().is_importing);
        if let Some(mut files) = idle {
            let outdated = references::outdated();
            if !outdated.is_empty() {
                files.reimport_files(&outdated);
            }
        }
    }
}

fn files() -> Option<Gd<EditorFileSystem>> {
    EditorInterface::singleton().get_resource_filesystem()
}

fn texts(paths: &PackedStringArray) -> Vec<String> {
    paths.as_slice().iter().map(GString::to_string).collect()
}

fn tools() -> Option<Gd<Node>> {
    let script = ResourceLoader::singleton().exists(TOOLS).then(|| load::<GDScript>(TOOLS));
    script?.instantiate(&[]).try_to().ok()
}
