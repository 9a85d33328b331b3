//! `OfmlListing`: a catalogue's tree for a list to browse, read and searched on other threads.

mod jobs;

use std::collections::HashMap;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::time::{Duration, Instant};

use godot::classes::Texture2D;
use godot::prelude::*;
use ofml_catalog::{Changes, Folder, FolderId, Kind, Outline, OutlineItem, Reads, Search};

use self::jobs::{Decoded, Job, Step};
use crate::catalog::OfmlCatalog;
use crate::source::{Source, Version};
use crate::view::{self, StateQueue, Style};
use crate::{background, convert, picture, tree};

/// How long each of the first frames waits for the tree. A small one is then there at once.
const PATIENCE: Duration = Duration::from_millis(15);
const PATIENT_FRAMES: u32 = 2;

/// For how long in each frame pictures are turned into textures.
const PICTURE_TIME: Duration = Duration::from_millis(3);

/// The folders side by side that are given. A search finds what is in the others.
const MOST_FOLDERS: usize = 2000;

/// A catalogue's tree, read and searched in the background.
///
/// With thousands of packages, `OfmlCatalog.get_catalog_tree()` takes seconds. A listing takes no
/// frame's time: it has the first series within a moment, and grows until it is whole. Call
/// `read()` and then `search()`, and show what `found` gives.
#[derive(GodotClass)]
#[class(tool, init, base = RefCounted)]
pub struct OfmlListing {
    subject: Option<Subject>,
    latest: Option<Step>,
    reading: Job<Step>,
    patient_frames: u32,
    /// The last search, which is made again whenever the tree grows.
    search: Option<Search>,
    searching: Job<Vec<usize>>,
    decoding: Job<Decoded>,
    /// What the pictures that a list keeps were made from.
    pictures: HashMap<String, Reads>,
    base: Base<RefCounted>,
}

/// A catalogue as it was when it was last read.
struct Subject {
    source: Arc<Source>,
    version: Version,
    language: String,
    region: Option<String>,
    /// All pictures depend on these two.
    style: Weak<Style>,
    states: Weak<StateQueue>,
}

impl Subject {
    fn of(catalog: &mut OfmlCatalog) -> Self {
        let session = catalog.styled_session();
        session.keep_awake();
        let (language, region) = catalog.language_and_region();
        Self {
            version: session.source().version().clone(),
            source: session.source(),
            language,
            region,
            style: Rc::downgrade(&session.style()),
            states: Rc::downgrade(&session.states()),
        }
    }
}

#[godot_api]
impl OfmlListing {
    /// The folder of all that is not for data authors.
    #[constant]
    const ROOT: i64 = 0;

    /// More of the tree is there, or another tree.
    #[signal]
    fn folders_changed();

    /// The answer to `search()`, and again whenever the tree has grown. Each entry is as in
    /// `OfmlCatalog.get_entries()`, with the `code`, `image` and `fault` of its leaf.
    #[signal]
    fn found(entries: Array<VarDictionary>);

    /// An answer to `read_pictures()`. The picture is `null` if it cannot be read.
    #[signal]
    fn picture_read(image: GString, picture: Option<Gd<Texture2D>>);

    /// Starts to read a catalogue's tree; call it again when that emits `changed`. The tree stays if
    /// the change cannot concern it. Returns the keys of the pictures that are outdated, of those
    /// given to `track_picture()`.
    #[func]
    fn read(&mut self, catalog: Option<Gd<OfmlCatalog>>) -> PackedStringArray {
        let subject = catalog.map(|mut catalog| Subject::of(&mut catalog.bind_mut()));
        let mut changes = Changes::general();
        let mut is_same_tree = false;
        if let (Some(before), Some(now)) = (&self.subject, &subject) {
            let of_files = now.version.changes_since(&before.version);
            is_same_tree = of_files.are_of_looks() && before.language == now.language;
            if before.style.ptr_eq(&now.style) && before.states.ptr_eq(&now.states) {
                changes = of_files;
            }
        }
        if !is_same_tree {
            let start = |now: &Subject| {
                jobs::read_tree(now.source.clone(), now.language.clone(), now.region.clone())
            };
            self.reading = subject.as_ref().map(start).unwrap_or_default();
            self.patient_frames = PATIENT_FRAMES;
        }
        let paths = [&self.subject, &subject].map(|it| it.as_ref().map(|it| it.source.path()));
        if paths[0] != paths[1] {
            self.searching = Job::default();
            self.decoding = Job::default();
            background::discard(self.latest.take());
        }
        let before = std::mem::replace(&mut self.subject, subject);
        background::discard(before.map(|before| before.source));
        tree::call_each_frame(&self.base().callable("_on_frame"));
        let outdated = self.pictures.extract_if(|_, reads| changes.outdate(reads));
        convert::strings(outdated.map(|(key, _)| key))
    }

    /// Whether all of the tree is there, and is that of the catalogue as it was last read.
    #[func]
    fn is_whole(&self) -> bool {
        !self.reading.is_running()
    }

    /// Whether a tree, a search or a picture is still to come.
    #[func]
    fn is_busy(&self) -> bool {
        self.reading.is_running() || self.searching.is_running() || self.decoding.is_running()
    }

    /// Blocks until the tree is whole and the last search is answered.
    #[func(gd_self)]
    fn wait(this: Gd<Self>) {
        Self::take_answers(&this, Duration::MAX, Duration::MAX);
    }

    /// The folders within one that hold entries of these kinds: the `id` and `title` of each,
    /// whether it `has_folders`, and whether it is `for_authors`. An id holds while the tree grows.
    /// The last in `ROOT` is the folder for data authors.
    #[func]
    fn get_folders(&self, folder: i64, kinds: PackedStringArray) -> Array<VarDictionary> {
        let Some(Step { outline, .. }) = &self.latest else { return Array::new() };
        let kinds = kinds_named(&kinds);
        let parent = outline.folder(FolderId(folder)).into_iter();
        let inner = parent.flat_map(|parent| outline.folders_in(parent, &kinds));
        let for_authors = outline.folder(FolderId::FOR_AUTHORS);
        let last = for_authors.filter(|last| folder == Self::ROOT && last.has_any(&kinds));
        let describe = |folder: &Folder| {
            vdict! {
                "id" => folder.id.0,
                "title" => &*folder.title,
                "has_folders" => outline.folders_in(folder, &kinds).next().is_some(),
                "for_authors" => folder.is_for_authors,
            }
        };
        inner.take(MOST_FOLDERS).chain(last).map(describe).collect()
    }

    /// Asks for the first `limit` entries of these kinds in a folder. With a `text` it looks in all
    /// folders, for those that have each word in their title, their name or a folder's title. The
    /// folder for data authors counts if `folder` is in it, or with `falls_back` if nothing else is
    /// found. In a small tree, `found` is emitted before this returns.
    #[func(gd_self)]
    fn search(
        mut this: Gd<Self>,
        folder: i64,
        text: GString,
        kinds: PackedStringArray,
        limit: u32,
        falls_back: bool,
    ) {
        let mut listing = this.bind_mut();
        listing.search = Some(Search {
            folder: FolderId(folder),
            text: text.to_string(),
            kinds: kinds_named(&kinds),
            falls_back,
            limit: limit as usize,
        });
        listing.start_search();
        drop(listing);
        Self::take_found(&this, Duration::ZERO);
    }

    /// Asks for the pictures at these `image`s of entries, in place of those still waiting.
    #[func]
    fn read_pictures(&mut self, images: PackedStringArray) {
        let paths = images.as_slice().iter().map(GString::to_string);
        let start = |subject: &Subject| jobs::read_pictures(&subject.source, paths);
        self.decoding = self.subject.as_ref().map(start).unwrap_or_default();
    }

    /// Has `read()` tell when the picture that a list keeps under `key` is outdated. It was read
    /// from `image`, or else rendered from what `node` shows.
    #[func]
    fn track_picture(&mut self, key: GString, image: GString, node: Option<Gd<Node3D>>) {
        let reads = match node.and_then(|node| view::by_id(node.instance_id())) {
            Some(mut viewer) => viewer.dyn_bind_mut().view().model().reads.clone(),
            None => Reads::of_picture(&image.to_string()),
        };
        self.pictures.insert(key.to_string(), reads);
    }

    #[func(gd_self)]
    fn _on_frame(mut this: Gd<Self>) {
        let mut listing = this.bind_mut();
        if !listing.is_busy() {
            return;
        }
        let patience = if listing.patient_frames > 0 { PATIENCE } else { Duration::ZERO };
        listing.patient_frames = listing.patient_frames.saturating_sub(1);
        drop(listing);
        Self::take_answers(&this, patience, Duration::ZERO);
        Self::take_pictures(&this);
    }
}

/// A handler may call back, so nothing is borrowed while a signal is emitted.
impl OfmlListing {
    fn take_answers(this: &Gd<Self>, for_tree: Duration, for_search: Duration) {
        let has_grown = this.clone().bind_mut().take_steps(for_tree);
        if has_grown {
            this.clone().emit_signal("folders_changed", &[]);
        }
        Self::take_found(this, for_search);
    }

    /// Says whether it has another outline now.
    fn take_steps(&mut self, patience: Duration) -> bool {
        let start = Instant::now();
        let mut has_grown = false;
        while let Some(step) = self.reading.next(patience.saturating_sub(start.elapsed())) {
            if step.is_whole {
                self.reading = Job::default();
            }
            // After a change, the earlier tree is of more use than a part of the new one.
            if step.is_whole || self.latest.as_ref().is_none_or(|latest| !latest.is_whole) {
                background::discard(self.latest.replace(step));
                has_grown = true;
            } else {
                background::discard(step);
            }
        }
        if has_grown {
            self.start_search();
        }
        has_grown
    }

    fn start_search(&mut self) {
        if let (Some(latest), Some(search)) = (&self.latest, &self.search) {
            // The search would queue behind them, and its answer says which are still wanted.
            self.decoding = Job::default();
            self.searching = jobs::search(&latest.outline, search);
        }
    }

    fn take_found(this: &Gd<Self>, patience: Duration) {
        let mut this = this.clone();
        let mut listing = this.bind_mut();
        let Some(indices) = listing.searching.next(patience) else { return };
        listing.searching = Job::default();
        let Some(Step { outline, .. }) = &listing.latest else { return };
        let entries = entries(outline, &indices);
        drop(listing);
        this.emit_signal("found", &[entries.to_variant()]);
    }

    fn take_pictures(this: &Gd<Self>) {
        let start = Instant::now();
        let next = || this.clone().bind_mut().decoding.next(Duration::ZERO);
        while start.elapsed() < PICTURE_TIME
            && let Some((path, decoded)) = next()
        {
            let texture = decoded.and_then(|decoded| picture::texture(&decoded));
            this.clone().emit_signal("picture_read", &[path.to_variant(), texture.to_variant()]);
        }
    }
}

impl Drop for OfmlListing {
    fn drop(&mut self) {
        background::discard(self.latest.take());
    }
}

fn kinds_named(names: &PackedStringArray) -> Vec<Kind> {
    let all = Kind::ARTICLES.into_iter().chain([Kind::Block]);
    all.filter(|kind| names.as_slice().iter().any(|name| *name == kind.as_str())).collect()
}

fn entries(outline: &Outline, indices: &[usize]) -> Array<VarDictionary> {
    let describe = |index: &usize| {
        let OutlineItem { title, name, base, kind, code, image, fault } = outline.item(*index);
        let has_text = matches!(kind, Kind::Number | Kind::Metatype) || title != base;
        vdict! {
            "name" => name,
            "title" => base,
            "kind" => kind.as_str(),
            "text" => if has_text { title } else { "" },
            "code" => code,
            "image" => image,
            "fault" => fault,
        }
    };
    indices.iter().map(describe).collect()
}
