//! The members that `OdbNode` and `OfmlArticle` have in common. One extension class cannot derive
//! from another, so a macro gives them to both.

/// Takes the place of `#[godot_api]`. The class needs the exported fields `catalog`, `resolution`,
/// `structure`, `default_layers` and `joint_values`, a `view`, a `base`, and `own_diagnostics()`.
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
            const STRUCTURE_PARTS: i32 = 1;

            /// Emitted when the node has caught up with its settings: after they change, and
            /// after it enters the tree. Also emitted if the data has errors.
            #[signal]
            fn built();

            /// Whether the node shows its current settings.
            #[func]
            fn is_built(&self) -> bool {
                self.view.is_current()
            }

            /// The box around the visible parts, in the node's own frame, with the joints where
            /// the data has them. Placeholders do not count.
            #[func]
            fn get_aabb(&self) -> Aabb {
                self.view.bounds().map(convert::aabb).unwrap_or_default()
            }

            /// What went wrong in the build that is shown. Each entry has `severity`, `code`,
            /// `file`, `path`, `table`, `line`, `column` and `message`.
            #[func]
            fn get_diagnostics(&self) -> Array<VarDictionary> {
                self.diagnostics().iter().map(convert::diagnostic).collect()
            }

            /// The data's and the standard attach points, in the order they are tried. Each entry
            /// has `name`, `position`, `direction`, `rotation` in radians, `mode` and `standard`.
            #[func]
            fn get_attach_points(&self) -> Array<VarDictionary> {
                self.view.model().attach_points.iter().map(convert::attach_point).collect()
            }

            /// The ways in which doors, drawers and other parts can move. Each entry has `name`,
            /// `motion` (`"rotation"` or `"translation"`), `axis`, `minimum`, `maximum` and
            /// `value` in radians or metres, and the `node` that moves.
            #[func]
            fn get_joints(&self) -> Array<VarDictionary> {
                self.view.joints().describe(&self.joint_values)
            }

            /// Moves a joint as far as its limits allow, at once and without meshing. Returns
            /// `false` if the build that is shown has no such joint; the value then waits for one.
            #[func]
            fn set_joint_value(&mut self, name: GString, value: f64) -> bool {
                self.joint_values.0.set(&name, value);
                self.pose();
                self.view.joints().find(&name.to_string()).is_some()
            }

            /// Where a joint is, or `NAN` if there is none of this name.
            #[func]
            fn get_joint_value(&self, name: GString) -> f64 {
                self.view.joints().value(&name.to_string(), &self.joint_values).unwrap_or(f64::NAN)
            }

            #[func]
            fn set_joint_values(&mut self, values: Settings) {
                self.joint_values = values;
                self.pose();
            }

            #[func]
            fn set_catalog(&mut self, catalog: Option<Gd<OfmlCatalog>>) {
                self.catalog = catalog;
                self.view.disown();
                self.enqueue();
                if self.catalog.is_none() {
                    let this = self.to_gd().into_dyn().upcast();
                    let _unborrowed = self.base_mut();
                    view::clear(this);
                }
                self.base_mut().notify_property_list_changed();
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
                if let Some(catalog) = self.reachable_catalog() {
                    self.view.restyle(catalog.bind().current_style(), mask);
                }
            }

            #[func]
            fn _enqueue(&self) {
                self.enqueue();
            }
        }

        impl $class {
            /// The catalogue is shared, so a node that is loaded on another thread leaves it alone.
            fn reachable_catalog(&self) -> Option<Gd<OfmlCatalog>> {
                self.catalog.clone().filter(|_| godot::init::is_main_thread())
            }

            /// Asks for a build, after which `built` is emitted.
            fn outdate(&mut self) {
                if self.catalog.is_some() {
                    self.view.touch();
                    self.enqueue();
                }
            }

            /// Asks for a build if the settings turn out to have changed.
            fn enqueue(&self) {
                match self.reachable_catalog() {
                    Some(mut catalog) => catalog.bind_mut().enqueue(self.base().instance_id()),
                    // Outside the tree there is no hurry: entering it asks again.
                    None if self.catalog.is_some() && self.base().is_inside_tree() => {
                        self.base().callable("_enqueue").call_deferred(&[]);
                    }
                    None => {}
                }
            }

            /// The request for `name`, with the settings that are not the article's own.
            fn plain_request(&self, name: impl ToString) -> Request {
                let by_part = self.structure == Self::STRUCTURE_PARTS;
                Request {
                    resolution: Resolution::new(self.resolution),
                    structure: if by_part { Structure::Parts } else { Structure::Merged },
                    ..Request::new(name)
                }
            }

            fn pose(&self) {
                self.view.joints().pose(&self.joint_values);
            }

            fn diagnostics(&self) -> Vec<Diagnostic> {
                [&self.own_diagnostics()[..], &self.view.model().diagnostics].concat()
            }

            /// `name` is the property that says what to show, with its value.
            fn warnings(&self, name: (&str, &GString)) -> PackedStringArray {
                let model = self.view.model();
                let has_build = !model.name.is_empty() || !model.diagnostics.is_empty();
                match (&self.catalog, name) {
                    (None, _) => convert::strings(["Set the catalog."]),
                    (_, (property, value)) if value.is_empty() && !has_build => {
                        convert::strings([format!("Set the {property}.")])
                    }
                    _ => inspector::warnings(&self.diagnostics()),
                }
            }

            fn joint_field(&self, field: &StringName) -> Option<Variant> {
                let name = view::JOINT_FIELDS.name_of(field)?;
                Some(self.view.joints().value(&name, &self.joint_values)?.to_variant())
            }

            fn set_joint_field(&mut self, field: &StringName, value: &Variant) -> bool {
                let name = view::JOINT_FIELDS.name_of(field);
                let (Some(name), Ok(value)) = (name, value.try_to_relaxed()) else { return false };
                self.set_joint_value((&name).into(), value);
                true
            }

            fn joint_field_default(&self, field: &StringName) -> Option<Variant> {
                Some(
                    self.view
                        .joints()
                        .find(&view::JOINT_FIELDS.name_of(field)?)?
                        .value
                        .to_variant(),
                )
            }
        }
    };
}

pub(crate) use with_shared_api;
