//! The words whose meaning depends on the column they are evaluated for.

macro_rules! keywords {
    ($($variant:ident = $name:literal,)*) => {
        /// A constructor or an attribute.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Keyword {
            $($variant,)*
        }

        impl Keyword {
            pub fn parse(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

keywords! {
    // Section 2.7
    Arc = "arc",
    Circle = "circle",
    Dline = "dline",
    Egms = "egms",
    Ellipse = "ellipse",
    Hline = "hline",
    Point = "point",
    Quadrat = "quadrat",
    Text = "text",
    Vline = "vline",
    // Section 2.8
    Col = "col",
    Faspect = "faspect",
    Fheight = "fheight",
    Lstyle = "lstyle",
    Lwidth = "lwidth",
    Psize = "psize",
    // Section 3.6
    Block = "block",
    Clsref = "clsref",
    Cyl = "cyl",
    Ellipsoid = "ellipsoid",
    Frame = "frame",
    Hole = "hole",
    Imp = "imp",
    Odbref = "odbref",
    Polyg = "polyg",
    Rot = "rot",
    Rotx = "rotx",
    Roty = "roty",
    Rotz = "rotz",
    Sphere = "sphere",
    Surf = "surf",
    Sweep = "sweep",
    Sweepx = "sweepx",
    Sweepy = "sweepy",
    Sweepz = "sweepz",
    Top = "top",
    // Section 3.8
    Csg = "csg",
    Stretch = "stretch",
    // Section 3.9
    Cd = "cd",
    Cut = "cut",
    Layer = "layer",
    Prop = "prop",
    Rtx = "rtx",
    Sel = "sel",
    Trx = "trx",
    // Section 6.2
    Visible = "visible",
}
