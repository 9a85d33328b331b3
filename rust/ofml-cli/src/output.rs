//! The files that commands write.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::failure::Failure;
use crate::report::printable;

/// Writes a file, and gives the line that says so. An older one stays until this is complete.
pub fn write(path: &Path, bytes: &[u8]) -> Result<String, Failure> {
    replace(path, bytes).map_err(|error| Failure::Output(path.into(), error))?;
    Ok(printable(&format!("{}\n", path.display())))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Made as any other file is, because a temporary file would be readable only by its owner.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(older) = path.metadata().ok().filter(fs::Metadata::is_file) {
        file.as_file().set_permissions(older.permissions())?;
        // Else a power cut could leave neither of the two.
        file.as_file().sync_data()?;
    }
    file.persist(path).map(drop).map_err(|error| error.error)
}
