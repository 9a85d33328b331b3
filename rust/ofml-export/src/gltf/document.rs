//! The glTF document while it grows, and its container.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io;

use serde_json::{Map, Value, json};

const LIGHTS: &str = "KHR_lights_punctual";
const JSON_CHUNK: &[u8; 4] = b"JSON";
const BINARY_CHUNK: &[u8; 4] = b"BIN\0";

#[derive(Default)]
pub(crate) struct Document {
    /// The top-level arrays, by name.
    lists: BTreeMap<&'static str, Vec<Value>>,
    /// The entries that were added under a key, to be used again.
    known: HashMap<(&'static str, String), usize>,
    extensions: BTreeSet<&'static str>,
    lights: Vec<Value>,
    /// The extensions of the document itself.
    own_extensions: Map<String, Value>,
    binary: Vec<u8>,
}

impl Document {
    /// Adds an entry to a top-level array, and gives its index.
    pub fn add(&mut self, list: &'static str, entry: Value) -> usize {
        let list = self.lists.entry(list).or_default();
        list.push(entry);
        list.len() - 1
    }

    /// The same, unless there is an entry for this key already.
    pub fn add_once(
        &mut self,
        list: &'static str,
        key: String,
        make: impl FnOnce(&mut Self) -> io::Result<Value>,
    ) -> io::Result<usize> {
        let key = (list, key);
        if let Some(index) = self.known.get(&key) {
            return Ok(*index);
        }
        let entry = make(self)?;
        let index = self.add(list, entry);
        self.known.insert(key, index);
        Ok(index)
    }

    /// Adds bytes to the buffer, and gives the index of their view.
    pub fn add_view(&mut self, bytes: impl IntoIterator<Item = u8>, target: Option<u32>) -> usize {
        let start = self.binary.len();
        self.binary.extend(bytes);
        let mut view =
            json!({"buffer": 0, "byteOffset": start, "byteLength": self.binary.len() - start});
        if let Some(target) = target {
            view["target"] = target.into();
        }
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.add("bufferViews", view)
    }

    /// Gives `owner` an extension.
    pub fn extend(&mut self, owner: &mut Value, extension: &'static str, content: Value) {
        self.extensions.insert(extension);
        owner["extensions"][extension] = content;
    }

    /// Gives the document itself an extension.
    pub fn extend_whole(&mut self, extension: &'static str, content: Value) {
        self.extensions.insert(extension);
        self.own_extensions.insert(extension.into(), content);
    }

    /// Puts a light on a node.
    pub fn add_light(&mut self, node: &mut Value, light: Value) {
        self.extend(node, LIGHTS, json!({"light": self.lights.len()}));
        self.lights.push(light);
    }

    pub fn into_glb(mut self, root: usize) -> io::Result<Vec<u8>> {
        self.add("scenes", json!({"nodes": [root]}));
        if !self.binary.is_empty() {
            self.add("buffers", json!({"byteLength": self.binary.len()}));
        }
        let mut top = Map::new();
        top.insert("asset".into(), json!({"version": "2.0", "generator": "OFML for Godot"}));
        top.insert("scene".into(), 0.into());
        if !self.extensions.is_empty() {
            top.insert("extensionsUsed".into(), json!(self.extensions));
        }
        if !self.lights.is_empty() {
            self.own_extensions.insert(LIGHTS.into(), json!({"lights": self.lights}));
        }
        if !self.own_extensions.is_empty() {
            top.insert("extensions".into(), self.own_extensions.into());
        }
        top.extend(self.lists.into_iter().map(|(name, list)| (name.to_owned(), list.into())));
        let mut text = serde_json::to_vec(&top)?;
        text.resize(text.len().next_multiple_of(4), b' ');

        let chunks = [(JSON_CHUNK, text), (BINARY_CHUNK, self.binary)];
        let chunks = chunks.iter().filter(|(_, bytes)| !bytes.is_empty());
        let length = 12 + chunks.clone().map(|(_, bytes)| 8 + bytes.len()).sum::<usize>();
        let length = u32::try_from(length).map_err(|_| io::Error::other("GLB ends at 4 GiB"))?;
        let mut file = [*b"glTF", 2u32.to_le_bytes(), length.to_le_bytes()].concat();
        for (kind, bytes) in chunks {
            file.extend((bytes.len() as u32).to_le_bytes());
            file.extend(*kind);
            file.extend(bytes);
        }
        Ok(file)
    }
}
