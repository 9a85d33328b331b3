//! One package: its loose files and the members of its archives, by name in any letter case.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::Encoding;
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, PackageName};

use crate::archive::{Archive, Totals};
use crate::limits::unreadable;
use crate::storage::{
    Fingerprint, Storage, digest, join, list_sorted, read_file, read_limited, settled_stamp,
};
use crate::text::{doubt_code_page, fold, transcoded};

/// How far below a package's folder files are found.
const MAX_FOLDER_DEPTH: usize = 3;

/// The endings of the files that are in the encoding which the registry declares.
const TEXT_ENDINGS: [&str; 4] = [".csv", ".sr", ".cls", ".mat"];

/// A file that was read.
pub struct File {
    /// Its contents.
    pub bytes: Vec<u8>,
    /// Where it is.
    pub location: Location,
}

impl File {
    /// Reads a file that the user names, outside any catalogue.
    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(Self { bytes: read_file(path)?, location: Location::file(path.to_string_lossy()) })
    }

    /// The paths of its members, if it is an archive that can be opened.
    pub fn members(self) -> Result<Vec<String>, Diagnostic> {
        let archive = Archive::open(Arc::new(self.bytes), &self.location, &mut Totals::default())?;
        Ok(archive.names)
    }
}

/// The files of one version of one series.
pub struct Package {
    name: PackageName,
    storage: Arc<dyn Storage>,
    folder: String,
    /// The encoding of its text files, if the registry declares one.
    encoding: Option<&'static Encoding>,
    /// Loose files by lower-case name. A case-sensitive file system can hold several spellings.
    loose: BTreeMap<String, Vec<String>>,
    /// Archive and member by lower-case name.
    members: BTreeMap<String, (usize, usize)>,
    archives: Vec<(String, Archive)>,
    pub(crate) diagnostics: Diagnostics,
}

impl Package {
    pub(crate) fn open(
        storage: Arc<dyn Storage>,
        name: PackageName,
        folder: &str,
        encoding: Option<&'static Encoding>,
    ) -> Self {
        let mut package = Self {
            name,
            storage,
            folder: folder.to_owned(),
            encoding,
            loose: BTreeMap::new(),
            members: BTreeMap::new(),
            archives: Vec::new(),
            diagnostics: Diagnostics::default(),
        };
        match list_sorted(&*package.storage, folder) {
            Ok(entries) => {
                for entry in entries.into_iter().filter(|entry| !entry.is_folder) {
                    package.loose.entry(fold(&entry.name)).or_default().push(entry.name);
                }
            }
            Err(error) => package.diagnostics.push(unreadable(&Location::file(folder), &error)),
        }
        let archives: Vec<String> = package.file_names("alb").map(str::to_owned).collect();
        let mut totals = Totals::default();
        archives.iter().for_each(|name| package.add_archive(name, &mut totals));
        package
    }

    fn add_archive(&mut self, name: &str, totals: &mut Totals) {
        let Some(path) = self.find_loose(name) else { return };
        let opened = Archive::open_in(&*self.storage, &path, totals);
        let Some(archive) = self.diagnostics.take(opened) else { return };

        // Members lie at the top or below `<manufacturer>/<series>/<version>/`, so each is known
        // by the tails of its path. The member nearest the top keeps a name.
        let mut order: Vec<usize> = (0..archive.names.len()).collect();
        order.retain(|&member| !is_hidden(&archive.names[member]));
        order.sort_by_key(|&member| archive.names[member].matches('/').count());
        for member in order {
            let name = fold(&archive.names[member]);
            let starts = name.rmatch_indices('/').map(|(at, _)| at + 1).chain([0]);
            for start in starts.take(MAX_FOLDER_DEPTH + 1) {
                let place = (self.archives.len(), member);
                self.members.entry(name[start..].to_owned()).or_insert(place);
            }
        }
        self.archives.push((path, archive));
    }

    /// Its name.
    pub fn name(&self) -> &PackageName {
        &self.name
    }

    /// Where its folder is.
    pub fn location(&self) -> Location {
        Location::file(&self.folder)
    }

    /// The problems of its folder and archives.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The text resources and classes that cannot be read, or seem to be in a foreign code page.
    /// A script that looks up a text has no place to report that.
    pub fn text_faults(&self) -> impl Iterator<Item = Diagnostic> {
        let classes = self.file_names("cls").filter_map(|name| self.read(name).ok()).map(Ok);
        let files = self.file_names("sr").map(|name| self.read(name)).chain(classes);
        files.filter_map(|file| file.map_or_else(Some, |file| doubt_code_page(&file?)))
    }

    /// The name of an archive that is encrypted, if there is one.
    pub(crate) fn closed_archive(&self) -> Option<&str> {
        let encrypted = self.diagnostics.iter().find(|d| d.code == Code::EncryptedArchive)?;
        Some(encrypted.location.file.as_ref()?.name())
    }

    /// The lower-case names of its files with this extension, sorted.
    pub fn file_names(&self, extension: &str) -> impl Iterator<Item = &str> {
        let names = self.loose.keys().chain(self.members.keys()).map(String::as_str);
        let matches = |name: &&str| {
            !name.contains('/') && name.rsplit_once('.').is_some_and(|(_, end)| end == extension)
        };
        names.filter(matches).collect::<BTreeSet<_>>().into_iter()
    }

    /// Whether it has this file.
    pub fn contains(&self, name: &str) -> bool {
        let name = normalise(name);
        self.find_loose(&name).is_some() || self.members.contains_key(&fold(&name))
    }

    /// Reads a file, if there is one of this name. A loose file hides an archive's member.
    pub fn read(&self, name: &str) -> Result<Option<File>, Diagnostic> {
        let Some(file) = self.read_bytes(name)? else { return Ok(None) };
        let is_text = || TEXT_ENDINGS.iter().any(|ending| fold(name).ends_with(ending));
        let declared = self.encoding.filter(|_| is_text());
        let converted = declared.and_then(|encoding| transcoded(&file.bytes, encoding));
        Ok(Some(File { bytes: converted.unwrap_or(file.bytes), ..file }))
    }

    /// What stands for the file that [`read`](Self::read) would give, found without reading it.
    /// `None` if there is no such file, or if it is being changed: nothing may be cached then.
    pub fn fingerprint(&self, name: &str) -> Option<Fingerprint> {
        let name = normalise(name);
        let (path, member) = match self.find_loose(&name) {
            Some(path) => (path, None),
            None => {
                let &(archive, member) = self.members.get(&fold(&name))?;
                let (path, archive) = &self.archives[archive];
                (path.clone(), Some((member, &archive.names[member])))
            }
        };
        let stamp = settled_stamp(&*self.storage, &path)?;
        let reading = digest(&(path, member, self.encoding.map(Encoding::name)));
        Some(Fingerprint { stamp, reading })
    }

    fn read_bytes(&self, name: &str) -> Result<Option<File>, Diagnostic> {
        let name = normalise(name);
        if let Some(path) = self.find_loose(&name) {
            return self.read_loose(&path).map(Some);
        }
        let Some(&(archive, member)) = self.members.get(&fold(&name)) else {
            return Ok(None);
        };
        let (path, archive) = &self.archives[archive];
        let location = Location::file(join(path, &archive.names[member]));
        let bytes = archive.read(member).map_err(|error| unreadable(&location, &error))?;
        Ok(Some(File { bytes, location }))
    }

    fn read_loose(&self, path: &str) -> Result<File, Diagnostic> {
        let location = Location::file(path);
        let bytes =
            read_limited(&*self.storage, path).map_err(|error| unreadable(&location, &error))?;
        Ok(File { bytes, location })
    }

    /// Builds paths only from names that a listing gave, so `..` leads nowhere.
    fn find_loose(&self, name: &str) -> Option<String> {
        if !name.contains('/') {
            let spellings = self.loose.get(&fold(name))?;
            let spelling =
                spellings.iter().find(|spelling| *spelling == name).or(spellings.first())?;
            return Some(join(&self.folder, spelling));
        }
        if name.matches('/').count() > MAX_FOLDER_DEPTH {
            return None;
        }
        name.split('/').try_fold(self.folder.clone(), |folder, step| {
            let entries = list_sorted(&*self.storage, &folder).ok()?;
            let step = fold(step);
            Some(join(&folder, &entries.iter().find(|entry| fold(&entry.name) == step)?.name))
        })
    }
}

/// Members are hidden as loose files are, and so is what macOS adds to an archive.
pub(crate) fn is_hidden(path: &str) -> bool {
    let is_dotted = |step: &str| step.starts_with('.') && !matches!(step, "." | "..");
    path.split('/').any(|step| is_dotted(step) || step == "__MACOSX")
}

/// Makes `/` the only separator. OFML writes a sub-package's folder with `::`.
pub(crate) fn normalise(name: &str) -> String {
    let name = name.replace("::", "/");
    let steps = name.split(['/', '\\']).filter(|step| !matches!(*step, "" | "."));
    steps.collect::<Vec<_>>().join("/")
}
