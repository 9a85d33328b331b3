//! The shared members that put a node among others.

macro_rules! placing_api {
    ($class:ident) => {
        #[godot_api(secondary)]
        impl $class {
            /// Attaches it to an `OdbNode` or an `OfmlArticle` at the first point that fits and is
            /// free, and makes it that node's sibling or child, as the point says. It then follows
            /// when either changes size. `point` limits the search to one name or direction. To an
            /// `OfmlWall` it turns its back, as near as it can to where it is.
            ///
            /// Returns `false`, with nothing changed, if no point fits or all are blocked;
            /// `get_refusal()` then says why. It waits for the builds that it needs.
            #[func(gd_self)]
            fn attach_to(
                this: Gd<Self>,
                other: Option<Gd<Node3D>>,
                #[opt(default = "")] point: GString,
            ) -> bool {
                let node = this.upcast();
                placing::conclude(&node, placing::attach(&node, other, &point.to_string()))
            }

            /// The node that it is attached to, as long as their points meet; else `null`.
            #[func(gd_self)]
            fn get_host(this: Gd<Self>) -> Option<Gd<Node3D>> {
                placing::host(&this.upcast())
            }

            /// For a node that is dragged to the global transform `at`: the nearest free place at
            /// an attach point or against a wall, at most `reach` metres away as seen from above.
            /// Gives `host`, `point`, `own_point`, `mode` and the global `transform`, or nothing.
            #[func(gd_self)]
            fn find_snap(this: Gd<Self>, at: Transform3D, reach: f64) -> VarDictionary {
                placing::find_snap(&this.upcast(), at, reach).unwrap_or_default()
            }

            /// Attaches it at the place that `find_snap()` gives for where it is.
            #[func(gd_self)]
            fn snap(this: Gd<Self>, reach: f64) -> bool {
                let node = this.upcast();
                placing::conclude(&node, placing::snap(&node, reach))
            }

            /// An article or wall that it reaches into, a wall whose door it blocks, or `null`.
            /// Touching does not count.
            #[func(gd_self)]
            fn find_collision(this: Gd<Self>) -> Option<Gd<Node3D>> {
                placing::find_collision(&this.upcast())
            }

            /// The first visible part that a ray in global coordinates meets, with the joints as
            /// they are. Gives `node`, `part`, `kind`, `layer`, `material`, `joint`, `position`,
            /// `normal` and `distance`, or nothing. It needs no collision shapes.
            #[func(gd_self)]
            fn pick(this: Gd<Self>, from: Vector3, direction: Vector3) -> VarDictionary {
                placing::pick(&this.upcast(), from, direction).unwrap_or_default()
            }

            /// Why the last change was refused; empty if it was not.
            #[func]
            fn get_refusal(&self) -> GString {
                self.presence.refusal.message()
            }

            /// The kind of that refusal, as `OfmlPlanning.get_refusal_code()` has it.
            #[func]
            fn get_refusal_code(&self) -> GString {
                self.presence.refusal.code()
            }
        }
    };
}

pub(crate) use placing_api;
