//! Files inside a `.pck`, which only the engine can read.

use std::collections::HashMap;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, LazyLock, mpsc};
use std::thread;

use godot::classes::file_access::ModeFlags;
use godot::classes::{DirAccess, FileAccess};
use godot::prelude::*;
use ofml_package::{Entry, MAX_FILE_BYTES, Ranges, Stamp, Storage, too_large};
use parking_lot::Mutex;

/// An export has this file if the name of a package depends on the folder of the project, as that of
/// `res://furniture/1` does. It holds the last steps of that folder's path.
pub const PROJECT_FOLDER_FILE: &str = "res://addons/ofml/project_folder.txt";

/// The path whose last steps name the packages of a packed folder, as they do in the editor.
pub fn naming_path(folder: &str) -> String {
    let read = |file: &mut FileAccess| Ok(file.get_buffer(file.get_length() as i64).to_vec());
    match with_file(PROJECT_FOLDER_FILE.to_owned(), read) {
        Ok(bytes) => {
            let project = format!("res://{}/", String::from_utf8_lossy(&bytes));
            folder.replacen("res://", &project, 1)
        }
        Err(_) => folder.to_owned(),
    }
}

pub struct Packed {
    /// Ends in a slash.
    root: String,
    /// A pack tells no times of change, and a later pack can replace any file. So a stamp is a
    /// digest of the contents, and is worth keeping.
    stamps: Mutex<HashMap<String, Stamp>>,
}

impl Packed {
    pub fn new(root: &str) -> Self {
        let root = if root.ends_with('/') { root.to_owned() } else { format!("{root}/") };
        Self { root, stamps: Mutex::default() }
    }
}

impl Storage for Packed {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let path = format!("{}{folder}", self.root);
        ask_engine(move || {
            let folder = DirAccess::open(&path).ok_or(io::ErrorKind::NotFound)?;
            let entries = |names: PackedStringArray, is_folder: bool| {
                let entry = move |name: GString| Entry { name: name.to_string(), is_folder };
                names.to_vec().into_iter().map(entry)
            };
            let folders = entries(folder.get_directories(), true);
            Ok(folders.chain(entries(folder.get_files(), false)).collect())
        })
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        with_file(format!("{}{path}", self.root), |file| match file.get_length() {
            length @ ..=MAX_FILE_BYTES => Ok(file.get_buffer(length as i64).to_vec()),
            _ => Err(too_large()),
        })
    }

    fn stamp(&self, path: &str) -> io::Result<Stamp> {
        if let Some(stamp) = self.stamps.lock().get(path) {
            return Ok(*stamp);
        }
        let stamp = Stamp::of_contents(&self.read(path)?);
        self.stamps.lock().insert(path.to_owned(), stamp);
        Ok(stamp)
    }

    fn open(&self, path: &str) -> io::Result<Arc<dyn Ranges>> {
        let path = format!("{}{path}", self.root);
        let size = with_file(path.clone(), |file| Ok(file.get_length()))?;
        Ok(Arc::new(PackedFile { path, size }))
    }
}

struct PackedFile {
    path: String,
    size: u64,
}

impl Ranges for PackedFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, start: u64, buffer: &mut [u8]) -> io::Result<()> {
        let length = buffer.len() as i64;
        let bytes = with_file(self.path.clone(), move |file| {
            file.seek(start);
            Ok(file.get_buffer(length).to_vec())
        })?;
        io::Read::read_exact(&mut bytes.as_slice(), buffer)
    }
}

fn with_file<T: Send + 'static>(
    path: String,
    read: impl FnOnce(&mut FileAccess) -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    ask_engine(move || {
        let mut file = FileAccess::open(&path, ModeFlags::READ).ok_or(io::ErrorKind::NotFound)?;
        read(&mut file)
    })
}

/// Runs the engine's file functions, and waits for them.
///
/// On Android the engine attaches the calling thread to the Java VM and never detaches it, and an
/// attached thread that ends aborts the app. Workers end when the app quits, so there one thread
/// that never ends reads for all of them.
fn ask_engine<T: Send + 'static>(
    question: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    static READER: LazyLock<mpsc::Sender<Job>> = LazyLock::new(start_reader);
    if !cfg!(target_os = "android") {
        return question();
    }
    let (reply, answer) = mpsc::channel();
    _ = READER.send(Box::new(move || _ = reply.send(question())));
    answer.recv().unwrap_or_else(|_| Err(io::Error::other("the engine could not read it")))
}

type Job = Box<dyn FnOnce() + Send>;

fn start_reader() -> mpsc::Sender<Job> {
    let (sender, jobs) = mpsc::channel::<Job>();
    thread::spawn(move || {
        for job in jobs {
            // One that panics has said so, and its caller gets an error.
            _ = catch_unwind(AssertUnwindSafe(job));
        }
    });
    sender
}
