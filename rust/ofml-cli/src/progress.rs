//! The progress bar of long batches. It is drawn on standard error, and only on a terminal.

use std::sync::LazyLock;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

static DISPLAY: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// A bar that vanishes when it is dropped.
pub fn bar(activity: &'static str, length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}, {eta} left");
    let bar = ProgressBar::new(length as u64).with_finish(ProgressFinish::AndClear);
    DISPLAY.add(bar.with_style(style.expect("the template is valid")).with_message(activity))
}

/// Takes the bar away while something else is printed.
pub fn suspend(print: impl FnOnce()) {
    DISPLAY.suspend(print);
}
