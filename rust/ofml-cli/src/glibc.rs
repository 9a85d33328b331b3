//! Keeps the command loadable with glibc 2.34.

/// `f64::hypot` calls the C function of this name. The linker would bind it to glibc's, whose
/// present version is of 2.35, and nothing else needs a glibc that new.
#[allow(unsafe_code)]
// SAFETY: it has the signature and the meaning of the C function that it stands in for.
#[unsafe(no_mangle)]
extern "C" fn hypot(x: f64, y: f64) -> f64 {
    libm::hypot(x, y)
}
