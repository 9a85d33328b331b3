//! What the fuzzer runs: a [`Target`] for each parser. `docs/robustness.md` has the method.
//!
//! A target panics if its parser does, or if the result breaks an invariant of
//! `docs/architecture.md`. The libFuzzer program lies in `fuzz/`, outside the workspace.

mod input;
mod outcome;
mod seeds;
mod targets;

pub use outcome::Outcome;
pub use seeds::{Seed, kept_cases};

use crate::targets::{
    egm, gcad, material, meshes, metatype, odb, package, plan, presentation, product, scripts,
};

/// One parser, with what uses its result.
pub struct Target {
    /// Its name on the command line, and that of its folders in `seeds/` and `cases/`.
    pub name: &'static str,
    /// Reads one input.
    pub run: fn(&[u8]) -> Outcome,
    /// The seeds that are generated, or taken from elsewhere in the checkout.
    made: fn() -> Vec<Seed>,
}

/// All targets.
pub const TARGETS: &[Target] = &[
    Target { name: "text", run: package::text, made: seeds::tables },
    Target { name: "ebase", run: package::ebase, made: seeds::binary::ebase },
    Target { name: "rpn", run: odb::rpn, made: Vec::new },
    Target { name: "odb", run: odb::tables, made: seeds::blocks },
    Target { name: "egm_text", run: egm::text, made: seeds::symbols },
    Target { name: "egm_binary", run: egm::binary, made: seeds::binary::egm },
    Target { name: "material", run: material::material, made: seeds::materials },
    Target { name: "geo", run: meshes::geo, made: seeds::geo },
    Target { name: "off", run: meshes::off, made: Vec::new },
    Target { name: "3ds", run: meshes::three_ds, made: seeds::binary::three_ds },
    Target { name: "obj", run: meshes::obj, made: seeds::obj },
    Target { name: "language", run: scripts::language, made: seeds::language },
    Target { name: "model", run: scripts::model, made: seeds::model },
    Target { name: "formats", run: scripts::formats, made: Vec::new },
    Target { name: "relations", run: product::relations, made: Vec::new },
    Target { name: "ocd", run: product::tables, made: seeds::products },
    Target { name: "metatype", run: metatype::tables, made: Vec::new },
    Target { name: "tree", run: presentation::tree, made: seeds::binary::trees },
    Target { name: "gcad", run: gcad::model, made: Vec::new },
    Target { name: "plan", run: plan::plan, made: seeds::plans },
];

impl Target {
    /// The target of this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        TARGETS.iter().find(|target| target.name == name)
    }

    /// Valid inputs to start from. This reads the checkout.
    pub fn seeds(&self) -> Vec<Seed> {
        [seeds::written(self.name), (self.made)()].concat()
    }
}
