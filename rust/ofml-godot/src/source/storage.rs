//! Files inside a `.pck`, which only the engine can read.

use std::io;

use godot::classes::file_access::ModeFlags;
use godot::classes::{DirAccess, FileAccess};
use godot::prelude::*;
use ofml_package::{Entry, MAX_FILE_BYTES, Storage, too_large};

pub struct Packed {
    /// Ends in a slash.
    root: String,
}

impl Packed {
    pub fn new(root: &str) -> Self {
        Self { root: if root.ends_with('/') { root.to_owned() } else { format!("{root}/") } }
    }
}

impl Storage for Packed {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        let path = format!("{}{folder}", self.root);
        let folder = DirAccess::open(&path).ok_or(io::ErrorKind::NotFound)?;
        let entries = |names: PackedStringArray, is_folder: bool| {
            names.to_vec().into_iter().map(move |name| Entry { name: name.to_string(), is_folder })
        };
        Ok(entries(folder.get_directories(), true)
            .chain(entries(folder.get_files(), false))
            .collect())
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let path = format!("{}{path}", self.root);
        let mut file = FileAccess::open(&path, ModeFlags::READ).ok_or(io::ErrorKind::NotFound)?;
        match file.get_length() {
            length @ ..=MAX_FILE_BYTES => Ok(file.get_buffer(length as i64).to_vec()),
            _ => Err(too_large()),
        }
    }
}
