//! The files that commands write.

use std::fs;
use std::path::Path;

use ofml_package::write_whole;

use crate::failure::Failure;
use crate::report::printable;

/// Writes a file, and gives the line that says so. An older one stays until this is complete.
pub fn write(path: &Path, bytes: &[u8]) -> Result<String, Failure> {
    let made = path.parent().map_or(Ok(()), fs::create_dir_all);
    made.and_then(|()| write_whole(path, bytes))
        .map_err(|error| Failure::Output(path.into(), error))?;
    Ok(printable(&format!("{}\n", path.display())))
}
