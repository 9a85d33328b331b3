//! Writing a file so that a failure leaves the older one.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Replaces a file only once the new one is complete. It keeps the older one's permissions.
pub fn write_whole(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    // Made as any other file is, because a temporary file would be readable only by its owner.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(contents.as_ref())?;
    if let Some(older) = path.metadata().ok().filter(fs::Metadata::is_file) {
        file.as_file().set_permissions(older.permissions())?;
        // Else a power cut could leave neither of the two.
        file.as_file().sync_data()?;
    }
    file.persist(path).map(drop).map_err(|error| error.error)
}
