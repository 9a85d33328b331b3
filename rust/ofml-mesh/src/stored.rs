//! The meshes of large files, kept on disk so that the next run need not parse them.
//!
//! An entry is keyed by the state of its file, and lists those of all else that its reader looked
//! for. Materials are not in it, only their definitions, so their images are always the present ones.

use std::collections::BTreeMap;

use ofml_cache::{DiskCache, Key};
use ofml_import::{Found, Looks, Placement, state_of};
use ofml_scene::{Diagnostic, Diagnostics, Location, Severity};
use serde::{Deserialize, Serialize};

use crate::{Mesh, faces};

/// A file with fewer triangles is parsed about as quickly as its entry is read.
const FEWEST_TRIANGLES: usize = 1000;

/// All that a mesh file gives, in the file's own coordinates.
#[derive(Serialize, Deserialize)]
pub(crate) struct Contents {
    pub location: Location,
    pub placement: Placement,
    pub looks: Looks,
    /// Each with the index of its look.
    pub meshes: Vec<(Mesh, Option<usize>)>,
    pub is_inside_out: bool,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    /// The other files that the reader asked for, with their states.
    companions: BTreeMap<String, Option<u128>>,
    warnings: Vec<Diagnostic>,
    contents: Contents,
}

impl Stored {
    fn holds(&self, found: &Found<'_>) -> bool {
        let mut companions = self.companions.iter();
        companions.all(|(name, state)| state.is_some() && *state == state_of(found.package, name))
    }

    fn is_worth_keeping(&self) -> bool {
        let meshes = self.contents.meshes.iter();
        // An error may be that of a file which can be read the next time.
        meshes.map(|(mesh, _)| mesh.triangles.len()).sum::<usize>() >= FEWEST_TRIANGLES
            && self.warnings.iter().all(|fault| fault.severity == Severity::Warning)
    }
}

/// Reads a mesh file, or what an earlier run made of it.
pub(crate) fn read(
    found: &Found<'_>,
    disk: Option<&DiskCache>,
    diagnostics: &mut Diagnostics,
) -> Result<Contents, Diagnostic> {
    // Diagnostics name the file by its way from the root, and so that is part of the entry.
    let key = |state: u128| Key::new("mesh", &(state, found.package.location(), &found.path));
    let entry = disk.and_then(|disk| Some((disk, key(state_of(found.package, &found.path)?))));
    let stored =
        entry.and_then(|(disk, key)| postcard::from_bytes::<Stored>(&disk.get(&key)?).ok());
    if let Some(stored) = stored.filter(|stored| stored.holds(found)) {
        diagnostics.extend(stored.warnings);
        return Ok(stored.contents);
    }
    let mut faults = Diagnostics::default();
    let parsed = parse(found, &mut faults);
    diagnostics.include(&faults);
    let stored = parsed?;
    if let Some((disk, key)) = entry.filter(|_| stored.is_worth_keeping())
        && let Ok(bytes) = postcard::to_stdvec(&stored)
    {
        disk.put(&key, bytes);
    }
    Ok(stored.contents)
}

fn parse(found: &Found<'_>, faults: &mut Diagnostics) -> Result<Stored, Diagnostic> {
    let (faces, placement) = found.faces(faults)?;
    let meshes = faces::meshes(&faces)?;
    let mut joined = Mesh::default();
    meshes.iter().for_each(|(mesh, _)| joined.append(mesh));
    let is_inside_out = joined.is_inside_out();
    let contents =
        Contents { location: faces.location, placement, looks: faces.looks, meshes, is_inside_out };
    Ok(Stored { companions: faces.companions, warnings: faults.to_vec(), contents })
}

/// A list of vectors or triangles as its bytes in memory, which is far quicker than one by one.
pub(crate) mod raw {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<T: bytemuck::Pod, S: Serializer>(
        list: &[T],
        to: S,
    ) -> Result<S::Ok, S::Error> {
        to.serialize_bytes(bytemuck::cast_slice(list))
    }

    pub fn deserialize<'a, T, D>(from: D) -> Result<Vec<T>, D::Error>
    where
        T: bytemuck::Pod,
        D: Deserializer<'a>,
    {
        let bytes = <&[u8]>::deserialize(from)?;
        if bytes.len() % size_of::<T>() != 0 {
            return Err(D::Error::custom("the list ends within an item"));
        }
        Ok(bytemuck::pod_collect_to_vec(bytes))
    }
}
