//! libFuzzer around the target that `OFML_FUZZ_TARGET` names. One program serves them all, because
//! linking takes longer than anything else in its build.

#![no_main]

use std::sync::LazyLock;

use ofml_fuzz::Target;

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let name = std::env::var("OFML_FUZZ_TARGET").unwrap_or_default();
    Target::named(&name).expect("OFML_FUZZ_TARGET names a target")
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    (TARGET.run)(input);
});
