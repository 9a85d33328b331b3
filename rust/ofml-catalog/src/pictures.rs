//! The folders that present each series, and the picture files in them.

use std::sync::{Arc, OnceLock};

use ofml_cache::Cache;
use ofml_material::Picture;
use ofml_package::{ANY_REGION, Library, PerPackage, ResourceFolder, ResourceKind, Resources};
use ofml_scene::{Code, Diagnostic, Location, PackageName, excerpt};
use rayon::prelude::*;

use crate::Catalog;

/// A picture is shrunk until no side is longer.
const LONGEST_SIDE: u32 = 512;

const CACHE_MEBIBYTES: u64 = 32;

/// How many pictures of one folder `check` decodes.
const MAX_CHECKED: usize = 10_000;

/// PNG wins over JPEG (DSR section 6.4.2).
const ENDINGS: [&str; 3] = ["png", "jpg", "jpeg"];

const KINDS: [ResourceKind; 4] =
    [ResourceKind::Tree, ResourceKind::Pictures, ResourceKind::Swatches, ResourceKind::Logos];

/// A folder, which is opened when it is first used.
struct Shelf {
    folder: ResourceFolder,
    resources: OnceLock<Resources>,
}

pub(crate) struct Shelves {
    library: Arc<Library>,
    /// In the order of [`KINDS`].
    by_package: PerPackage<[OnceLock<Vec<Shelf>>; KINDS.len()]>,
    decoded: Arc<Cache<String, Picture>>,
}

impl Shelves {
    pub fn new(library: Arc<Library>) -> Self {
        let decoded = Arc::new(Cache::at_most(library.budget(), CACHE_MEBIBYTES));
        Self { by_package: PerPackage::new(&library), library, decoded }
    }

    /// Those of another library of the same data.
    pub fn beside(&self, library: Arc<Library>) -> Self {
        Self { by_package: PerPackage::new(&library), library, decoded: self.decoded.clone() }
    }

    /// A package's folders of one kind, the most preferred first.
    fn all(&self, package: &PackageName, kind: ResourceKind) -> &[Shelf] {
        let Some(kinds) = self.by_package.get(package, Default::default) else { return &[] };
        let position = KINDS.iter().position(|known| *known == kind).expect("all are listed");
        kinds[position].get_or_init(|| {
            let folders = self.library.resource_folders(package, kind).into_iter();
            folders.map(|folder| Shelf { folder, resources: OnceLock::new() }).collect()
        })
    }

    fn open<'a>(&self, package: &PackageName, shelf: &'a Shelf) -> &'a Resources {
        shelf.resources.get_or_init(|| self.library.open_resources(package, &shelf.folder))
    }

    /// The sales regions for which a package has a folder of this kind.
    pub fn regions(&self, package: &PackageName, kind: ResourceKind) -> impl Iterator<Item = &str> {
        self.all(package, kind).iter().map(|shelf| &*shelf.folder.region)
    }

    /// A package's folder for a sales region, else the one for any region, else its preferred one.
    /// It comes with the region that it is for.
    pub fn get(
        &self,
        package: &PackageName,
        kind: ResourceKind,
        region: Option<&str>,
    ) -> Option<(&str, &Resources)> {
        let all = self.all(package, kind);
        let named =
            |name: &str| all.iter().find(|shelf| shelf.folder.region.eq_ignore_ascii_case(name));
        let asked = region.and_then(|name| named(name).or_else(|| named(ANY_REGION)));
        let shelf = asked.or(all.first())?;
        Some((&shelf.folder.region, self.open(package, shelf)))
    }

    fn decode(&self, path: &str) -> Result<Picture, Diagnostic> {
        let candidates = self.library.names().filter(|name| self.library.may_present(name, path));
        for package in candidates {
            let shelves = KINDS[1..].iter().flat_map(|kind| self.all(package, *kind));
            for shelf in shelves.filter(|shelf| path.starts_with(shelf.folder.path())) {
                if let Some(file) = self.open(package, shelf).read_path(path)? {
                    return Picture::decode(file, LONGEST_SIDE);
                }
            }
        }
        let message = format!("{} is not a picture of the catalogue", excerpt(path));
        Err(Location::default().error(Code::UnknownName, message))
    }

    /// The faults of a package's pictures and swatches, and of their archives.
    pub fn check(&self, package: &PackageName) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for shelf in KINDS[1..].iter().flat_map(|kind| self.all(package, *kind)) {
            // Opened anew, so that its archive is let go afterwards.
            let resources = self.library.open_resources(package, &shelf.folder);
            found.extend_from_slice(resources.diagnostics());
            let paths: Vec<_> =
                resources.paths().filter(|path| has_ending(path)).take(MAX_CHECKED).collect();
            let fault = |path: &&str| {
                let file = resources.read_path(path).transpose()?;
                file.and_then(|file| Picture::decode(file, 1)).err()
            };
            found.par_extend(paths.par_iter().filter_map(fault));
        }
        found
    }
}

fn has_ending(name: &str) -> bool {
    let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
    ENDINGS.iter().any(|known| known.eq_ignore_ascii_case(ending))
}

/// A picture's name without the ending of its file, if it has one.
pub(crate) fn stem(name: &str) -> &str {
    name.rsplit_once('.').filter(|_| has_ending(name)).map_or(name, |(stem, _)| stem)
}

/// The path of the PNG or JPEG file with this stem.
pub(crate) fn find_stem<'a>(resources: &'a Resources, stem: &str) -> Option<&'a str> {
    ENDINGS.iter().find_map(|ending| resources.find(&format!("{stem}.{ending}")))
}

impl Catalog {
    /// Decodes a picture by the path that a [`TreeNode`](crate::TreeNode) or a
    /// [`Swatch`](crate::Swatch) gives, at no more than 512 pixels a side.
    pub fn picture(&self, path: &str) -> Result<Arc<Picture>, Diagnostic> {
        self.shelves.decoded.get_racing(&path.to_owned(), || self.shelves.decode(path))
    }
}
