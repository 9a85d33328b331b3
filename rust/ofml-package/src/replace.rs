//! Writing a file so that a failure leaves the older one.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Replaces a file only once the new one is complete. It keeps the older one's permissions, and
/// a symbolic link stays one. A file that is write-protected is not replaced.
pub fn write_whole(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        // A device or a pipe must not be replaced, and a folder gives its own error.
        return fs::write(path, contents);
    }
    let path = &*target(path)?;
    if let Ok(older) = path.metadata() {
        // To rename over a file needs only the folder's permission.
        if older.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is write-protected"));
        }
        fs::OpenOptions::new().append(true).open(path)?;
    }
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

/// The file that a path leads to, which need not exist yet.
fn target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(next) = path.read_link() else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(next);
    }
    Err(io::Error::other("its links lead in a circle"))
}
