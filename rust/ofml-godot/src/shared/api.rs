//! The shared members that show a node's build.

macro_rules! with_shared_api {
    (impl $class:ident { $($own:tt)* }) => {
        #[godot_api]
        impl $class {
            $($own)*

            /// One mesh for each OFML layer of what moves together, with one surface for each
            /// material.
            #[constant]
            const STRUCTURE_MERGED: i32 = 0;

            /// One node for each part, named and nested as in the data.
            #[constant]
            const STRUCTURE_PARTS: i32 = shared::BY_PART;

            /// The merged meshes, drawn by the rendering server. It has no mesh nodes, and equal
            /// articles that stand near each other take one draw call for each surface.
            #[constant]
            const STRUCTURE_DIRECT: i32 = shared::DIRECT;

            /// No collision shapes.
            #[constant]
            const COLLISION_NONE: i32 = 0;

            /// A box around each part.
            #[constant]
            const COLLISION_BOXES: i32 = 1;

            /// The convex hull of each part.
            #[constant]
            const COLLISION_CONVEX: i32 = 2;

            /// The triangles of each part.
            #[constant]
            const COLLISION_EXACT: i32 = 3;

            /// Emitted when the node has caught up with its settings: after they change, and
            /// after it enters the tree. Also emitted if the data has errors.
            #[signal]
            fn built();

            /// Whether the node shows its current settings.
            #[func]
            fn is_built(&self) -> bool {
                self.presence.view.is_current()
            }

            /// The box around the visible parts, in the node's own frame, with the joints where
            /// the data has them. Placeholders do not count.
            #[func]
            fn get_aabb(&self) -> Aabb {
                self.presence.view.bounds().map(convert::aabb).unwrap_or_default()
            }

            /// The meshes that it shows, in any structure. Each entry has `mesh`, `transform` in the
            /// node's own frame, its render `layers`, and the `node` that is or carries it.
            #[func]
            fn get_meshes(&self) -> Array<VarDictionary> {
                let pieces = self.presence.view.pieces(&self.node());
                let shown = pieces.iter().filter(|(piece, _)| piece.layers != 0);
                shown.map(|(piece, node)| piece.describe(node)).collect()
            }

            /// What went wrong in the build that is shown. Each entry has `severity`, `code`,
            /// `file`, `path`, `table`, `line`, `column` and `message`.
            #[func]
            fn get_diagnostics(&self) -> Array<VarDictionary> {
                shared::diagnostics(self).iter().map(convert::diagnostic).collect()
            }

            /// The data's and the standard attach points. Each entry
            /// has `name`, `position`, `direction`, `rotation` in radians, `mode` and `standard`.
            #[func]
            fn get_attach_points(&self) -> Array<VarDictionary> {
                self.presence.view.model().attach_points.iter().map(convert::attach_point).collect()
            }

            /// The ways in which doors, drawers and other parts can move. Each entry has `name`,
            /// `motion` (`"rotation"` or `"translation"`), `axis`, `minimum`, `maximum` and
            /// `value` in radians or metres, and the `node` that moves.
            #[func]
            fn get_joints(&self) -> Array<VarDictionary> {
                self.presence.view.joints().describe(&self.joint_values)
            }

            /// Moves a joint as far as its limits and locks allow, with the parts that are coupled to
            /// it, at once and without meshing. Returns `false` if the build that is shown has no
            /// such joint; the value then waits for one.
            #[func]
            fn set_joint_value(&mut self, name: GString, value: f64) -> bool {
                let value = self.presence.view.joints().admit(&name.to_string(), value, &self.joint_values);
                self.joint_values.0.set(&name, value);
                self.pose();
                self.presence.view.joints().find(&name.to_string()).is_some()
            }

            /// Where a joint is, or `NAN` if there is none of this name.
            #[func]
            fn get_joint_value(&self, name: GString) -> f64 {
                self.presence.view.joints().value(&name.to_string(), &self.joint_values).unwrap_or(f64::NAN)
            }

            /// A plain scene of the node and its children as they are now, which opens without the
            /// addon. It waits for the builds that it needs.
            #[func(gd_self)]
            fn bake(this: Gd<Self>) -> Gd<PackedScene> {
                bake::scene(&this.upcast())
            }

            #[func]
            fn set_joint_values(&mut self, values: Settings) {
                self.joint_values = values;
                self.pose();
            }

            #[func]
            fn get_attachment(&self) -> Settings {
                let attachment = self.presence.attachment.as_ref();
                attachment.map(|attachment| attachment.save(&self.base())).unwrap_or_default()
            }

            #[func]
            fn set_attachment(&mut self, attachment: Settings) {
                let mut attachment = Attachment::load(&attachment);
                attachment.iter_mut().for_each(|attachment| attachment.resolve(&self.node()));
                self.presence.attachment = attachment;
                self.outdate();
            }

            #[func]
            fn set_catalog(&mut self, catalog: Option<Gd<OfmlCatalog>>) {
                self.catalog = catalog;
                self.change_catalog();
                self.restyled();
                self.renew_fields();
            }

            #[func]
            fn set_resolution(&mut self, resolution: f64) {
                self.resolution = Resolution::new(resolution).get();
                self.outdate();
            }

            #[func]
            fn set_structure(&mut self, structure: i32) {
                self.structure = structure;
                self.outdate();
            }

            #[func]
            fn set_default_layers(&mut self, mask: u32) {
                self.default_layers = mask;
                self.restyle();
                self.restyled();
            }

            #[func]
            fn set_collision(&mut self, collision: i32) {
                self.collision = collision;
                self.outdate();
                self.restyled();
            }

            #[func]
            fn set_collision_layer(&mut self, mask: u32) {
                self.collision_layer = mask;
                self.restyle();
                self.restyled();
            }

            #[func]
            fn set_section(&mut self, section: Plane) {
                self.section = section;
                self.outdate();
            }

            #[func]
            fn set_explosion(&mut self, factor: f64) {
                self.explosion = factor;
                self.outdate();
            }

            #[func]
            fn set_occluder(&mut self, occluder: bool) {
                self.occluder = occluder;
                self.outdate();
            }

            #[func]
            fn _outdate(&mut self) {
                self.outdate();
            }

            #[func]
            fn _enqueue(&self) {
                self.enqueue();
            }

            #[func]
            fn _redraw(&mut self) {
                self.redraw(true);
            }

            #[func]
            fn _tell_stage(&mut self) {
                self.tell_stage();
            }
        }

        placing_api!($class);

        impl $class {
            fn pose(&mut self) {
                self.presence.view.pose(&self.joint_values);
                self.base_mut().update_gizmos();
                self.tell_stage();
            }
        }
    };
}

pub(crate) use with_shared_api;
