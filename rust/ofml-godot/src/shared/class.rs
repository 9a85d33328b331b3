//! The shared properties, and the side of a node that its catalogue sees.

/// Declares a class with the shared properties around its own.
macro_rules! viewer_class {
    ($(#[$($help:tt)*])* pub struct $class:ident { $($own:tt)* }) => {
        $(#[$($help)*])*
        #[derive(GodotClass)]
        #[class(tool, init, base = Node3D)]
        pub struct $class {
            /// Where the data comes from.
            #[export]
            #[var(set)]
            catalog: Option<Gd<OfmlCatalog>>,

            $($own)*

            #[export_group(name = "Meshes")]
            /// How finely curves are divided, from 0 to 1.
            #[export(range = (0.0, 1.0, 0.01))]
            #[var(set)]
            #[init(val = Resolution::DEFAULT.get())]
            resolution: f64,

            /// Whether parts merge into one mesh for each layer, or each part is a node.
            #[export(enum = (Merged = 0, Parts = 1))]
            #[var(set)]
            structure: i32,

            /// The render layers of the parts that no rule of the catalogue applies to.
            #[export(flags_3d_render)]
            #[var(set)]
            #[init(val = 1)]
            default_layers: u32,

            /// Whether large, opaque parts that do not move hide what is behind them from
            /// occlusion culling.
            #[export]
            #[var(set)]
            occluder: bool,

            #[export_group(name = "Physics")]
            /// The shape that each part gets in a `StaticBody3D`. Its `CollisionShape3D` has the
            /// part's path as the metadata `ofml_path`.
            #[export(enum = (None = 0, Boxes = 1, Convex = 2, Exact = 3))]
            #[var(set)]
            collision: i32,

            /// The physics layers of those bodies.
            #[export(flags_3d_physics)]
            #[var(set)]
            #[init(val = 1)]
            collision_layer: u32,

            #[export_group(name = "Cutaway")]
            /// Cuts away the side of this plane that its normal points to, in the node's frame, and
            /// caps the solids. Without a normal it cuts nothing.
            #[export]
            #[var(set)]
            #[init(val = Plane { normal: Vector3::ZERO, d: 0.0 })]
            section: Plane,

            /// Each part moves outwards by this many times its distance from the middle.
            #[export(range = (0.0, 2.0, 0.01, or_greater))]
            #[var(set)]
            explosion: f64,

            /// Where the joints have been moved to, by name.
            #[var(set, usage_flags = [STORAGE])]
            joint_values: Settings,

            /// What it is attached to: the `NodePath` `to`, that node's `point`, and its
            /// `own_point`. Empty if it stands alone. Setting it moves nothing.
            #[var(get, set, usage_flags = [STORAGE])]
            attachment: PhantomVar<Settings>,

            session: OnceCell<Rc<Session>>,
            view: View,
            base: Base<Node3D>,
        }

        #[godot_dyn]
        impl Viewer for $class {
            fn view(&mut self) -> &mut View {
                &mut self.view
            }

            fn recipe(&mut self, supply: &Supply) -> Result<Recipe, Waitlist> {
                let by_part = self.structure == Self::STRUCTURE_PARTS;
                let own = self.own_recipe(supply)?;
                let request = Request {
                    resolution: Resolution::new(self.resolution),
                    structure: if by_part { Structure::Parts } else { Structure::Merged },
                    section: convert::section(self.section),
                    explosion: Explosion::new(self.explosion),
                    lods: true,
                    all_tangents: supply.all_tangents,
                    ..own.request
                };
                Ok(Recipe {
                    request,
                    collision: Collision::from_constant(self.collision),
                    occluder: self.occluder,
                    generate_lods: supply.generate_lods,
                    stand_in: self.view.stand_in,
                    ..own
                })
            }

            fn catalog(&self) -> Option<&Gd<OfmlCatalog>> {
                self.catalog.as_ref()
            }

            fn masks(&self) -> Masks {
                Masks { render: self.default_layers, physics: self.collision_layer }
            }

            fn unborrowed(&mut self, work: &mut dyn FnMut()) {
                let _guard = self.base_mut();
                work();
            }

            fn joint_values(&self) -> &Settings {
                &self.joint_values
            }
        }

        impl $class {
            fn viewer(this: Gd<Self>) -> ViewerNode {
                this.into_dyn().upcast()
            }

            /// The catalogue is shared, so a node that is loaded on another thread leaves it alone.
            fn session(&self) -> Option<&Rc<Session>> {
                let catalog = self.catalog.as_ref().filter(|_| godot::init::is_main_thread())?;
                Some(self.session.get_or_init(|| catalog.bind().session().clone()))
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
                match self.session() {
                    Some(_) if self.view.is_queued.replace(true) => {}
                    Some(session) => session.enqueue(Self::viewer(self.to_gd())),
                    // Outside the tree there is no hurry: entering it asks again.
                    None if self.catalog.is_some() && self.base().is_inside_tree() => {
                        self.base().callable("_enqueue").call_deferred(&[]);
                    }
                    None if self.catalog.is_some() => view::follow_entries(&mut self.to_gd().upcast()),
                    None => {}
                }
            }

            /// Only the inspector and controls listen, and they show nodes of a tree.
            fn renew_fields(&mut self) {
                if godot::init::is_editor_hint() || self.base().is_inside_tree() {
                    self.base_mut().notify_property_list_changed();
                }
            }

            fn restyle(&mut self) {
                if let Some(style) = self.session().map(|own| own.style()) {
                    let masks = self.masks();
                    self.view.restyle(&style, masks);
                }
            }

            fn diagnostics(&self) -> Vec<Diagnostic> {
                [&self.own_diagnostics()[..], &self.view.model().diagnostics].concat()
            }

            /// `unset` is the property that says what to show, if it is empty.
            fn warnings(&self, unset: Option<&str>) -> PackedStringArray {
                let model = self.view.model();
                let has_build = !model.name.is_empty() || !model.diagnostics.is_empty();
                match (&self.catalog, unset) {
                    (None, _) => convert::strings(["Set the catalog."]),
                    (_, Some(property)) if !has_build => {
                        convert::strings([format!("Set the {property}.")])
                    }
                    _ => inspector::warnings(&self.diagnostics()),
                }
            }
        }
    };
}

pub(crate) use viewer_class;
