//! The shared properties, and how the rest of the extension reaches them.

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

            /// Whether parts merge into one mesh for each layer, or each part is a node, or the
            /// merged meshes are drawn without nodes, together with those of equal articles.
            #[export(enum = (Merged = 0, Parts = 1, Direct = 2))]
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

            presence: Presence,
            base: Base<Node3D>,
        }

        impl Showing for $class {
            const NEEDS_DATA: bool = <Self as Subject>::NEEDS_DATA;

            fn shared(&self) -> &Presence {
                &self.presence
            }

            fn shared_mut(&mut self) -> &mut Presence {
                &mut self.presence
            }

            fn chosen_catalog(&self) -> Option<Gd<OfmlCatalog>> {
                self.catalog.clone()
            }
        }

        #[godot_dyn]
        impl Viewer for $class {
            fn view(&mut self) -> &mut View {
                &mut self.presence.view
            }

            fn recipe(&mut self, supply: &Supply) -> Result<Recipe, Waitlist> {
                self.join_stage_if_attached();
                Ok(self.looks().apply(self.own_recipe(supply)?, supply, &self.presence.view))
            }

            fn catalog_id(&self) -> Option<InstanceId> {
                self.presence.builder.get().map(|builder| builder.catalog.instance_id())
            }

            fn masks(&self) -> Masks {
                self.looks().masks
            }

            fn is_direct(&self) -> bool {
                self.structure == shared::DIRECT
            }

            fn unborrowed(&mut self, work: &mut dyn FnMut()) {
                let _guard = self.base_mut();
                work();
            }

            fn joint_values(&self) -> &Settings {
                &self.joint_values
            }
        }

        #[godot_dyn]
        impl Member for $class {
            fn presence(&mut self) -> &mut Presence {
                &mut self.presence
            }

            fn builder(&self) -> Option<&Builder> {
                self.find_builder()
            }

            fn content(&self) -> Content {
                self.own_content()
            }

            fn article(&self) -> Option<LiveArticle> {
                self.own_article()
            }

            fn display(&self) -> plan::Settings {
                self.looks().display()
            }

            fn take_on(&mut self, element: &Planned, article: Option<&LiveArticle>) {
                self.take_content(&element.content, article);
                self.joint_values.take_on(&element.joints);
                self.presence.view.pose(&self.joint_values);
            }
        }

        impl $class {
            fn looks(&self) -> Looks {
                Looks {
                    resolution: self.resolution,
                    structure: self.structure,
                    masks: Masks { render: self.default_layers, physics: self.collision_layer },
                    occluder: self.occluder,
                    collision: self.collision,
                    section: self.section,
                    explosion: self.explosion,
                }
            }
        }
    };
}

pub(crate) use viewer_class;
