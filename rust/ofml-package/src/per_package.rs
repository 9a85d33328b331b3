//! What is read from each package when it is first needed, and which packages some work needs.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use ofml_scene::PackageName;

use crate::Library;
use crate::layout::Layout;

/// Room is made for this many packages at a time, so that an empty table costs next to nothing.
const PAGE: usize = 64;

type Page<T> = Box<[OnceLock<Arc<T>>; PAGE]>;

/// A value for each package of a library, made on first use by any thread.
pub struct PerPackage<T> {
    layout: Arc<Layout>,
    pages: Box<[OnceLock<Page<T>>]>,
}

impl<T> PerPackage<T> {
    /// One that holds nothing yet.
    pub fn new(library: &Library) -> Self {
        Self::of(library.layout())
    }

    pub(crate) fn of(layout: &Arc<Layout>) -> Self {
        let pages = (0..layout.names().len().div_ceil(PAGE)).map(|_| OnceLock::new()).collect();
        Self { layout: layout.clone(), pages }
    }

    /// The value of a package, if the library has that.
    pub fn get(&self, name: &PackageName, make: impl FnOnce() -> T) -> Option<&T> {
        note_use(name);
        Some(self.slot(self.layout.position(name)?).get_or_init(|| Arc::new(make())))
    }

    /// The values that have been made.
    pub fn made(&self) -> impl Iterator<Item = (&PackageName, &T)> {
        self.shared().map(|(name, value)| (name, &**value))
    }

    fn shared(&self) -> impl Iterator<Item = (&PackageName, &Arc<T>)> {
        self.layout.names().enumerate().filter_map(|(position, name)| {
            Some((name, self.pages[position / PAGE].get()?[position % PAGE].get()?))
        })
    }

    /// Takes over the values of the packages that have not changed from an earlier library's table.
    pub fn inherit(&self, earlier: &Self, is_unchanged: &dyn Fn(&PackageName) -> bool) {
        for (name, value) in earlier.shared().filter(|(name, _)| is_unchanged(name)) {
            if let Some(position) = self.layout.position(name) {
                self.slot(position).get_or_init(|| value.clone());
            }
        }
    }

    fn slot(&self, position: usize) -> &OnceLock<Arc<T>> {
        let empty = || Box::new([const { OnceLock::new() }; PAGE]);
        &self.pages[position / PAGE].get_or_init(empty)[position % PAGE]
    }
}

thread_local! {
    /// A destructor would keep the extension from being unloaded. It is empty between two uses.
    static USED: std::mem::ManuallyDrop<RefCell<Option<BTreeSet<PackageName>>>> =
        const { std::mem::ManuallyDrop::new(RefCell::new(None)) };
}

pub(crate) fn note_use(name: &PackageName) {
    USED.with(|used| {
        if let Some(used) = used.borrow_mut().as_mut().filter(|used| !used.contains(name)) {
            used.insert(name.clone());
        }
    });
}

/// Does some work, and tells which packages it has asked for on this thread, whether or not they
/// exist or had been read before.
pub fn packages_used<T>(work: impl FnOnce() -> T) -> (T, BTreeSet<PackageName>) {
    /// Puts back the list of the work around this one, also after a panic.
    struct Outer(Option<BTreeSet<PackageName>>);

    impl Drop for Outer {
        fn drop(&mut self) {
            USED.with(|used| used.replace(self.0.take()));
        }
    }

    let _outer = Outer(USED.with(|used| used.replace(Some(BTreeSet::new()))));
    let result = work();
    (result, USED.with(|used| used.take()).unwrap_or_default())
}
