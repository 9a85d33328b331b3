//! `.alb` archives: `ar` by the standard (OFML 2.0 appendix D.6), ZIP in practice.

use std::io::{self, Cursor, Read};
use std::sync::Arc;

use ofml_scene::{Code, Diagnostic, Location};
use zip::ZipArchive;

use crate::storage::{MAX_FILE_BYTES, too_large};
use crate::text;

const ASK_PUBLISHER: &str = "ask its publisher for an open copy";

/// An open archive. Its members are known by index.
pub(crate) struct Archive {
    /// The members' paths; a folder's ends in `/`.
    pub names: Vec<String>,
    contents: Contents,
}

enum Contents {
    Ar(Vec<Vec<u8>>),
    Zip(ZipArchive<Cursor<Arc<[u8]>>>),
}

impl Archive {
    pub fn open(bytes: Vec<u8>, location: &Location) -> Result<Self, Diagnostic> {
        let opened = if bytes.starts_with(b"!<arch>\n") {
            Self::open_ar(&bytes)
        } else if bytes.starts_with(b"PK") {
            Self::open_zip(bytes)
        } else if bytes.is_empty() {
            Err(io::Error::other("the file is empty"))
        } else {
            let message = format!("neither ar nor ZIP, so probably encrypted; {ASK_PUBLISHER}");
            return Err(location.warning(Code::EncryptedArchive, message));
        };
        match opened {
            Ok(Some(archive)) => Ok(archive),
            Ok(None) => {
                let message = format!("the archive is encrypted; {ASK_PUBLISHER}");
                Err(location.warning(Code::EncryptedArchive, message))
            }
            Err(error) => {
                Err(location.error(Code::BadArchive, format!("the archive is damaged: {error}")))
            }
        }
    }

    /// Gives `None` for an encrypted archive.
    fn open_ar(bytes: &[u8]) -> io::Result<Option<Self>> {
        check_ar_sizes(bytes)?;
        let mut archive = ar::Archive::new(bytes);
        let (mut names, mut members) = (Vec::new(), Vec::new());
        while let Some(entry) = archive.next_entry() {
            let mut entry = entry?;
            let name = text::decode_8bit(entry.header().identifier()).into_owned();
            let member = read_limited(&mut entry)?;
            let has_password = |(_, line): (u32, &str)| line.starts_with("pwdcheck");
            if name == "__attrib" && text::content_lines(&text::decode(&member)).any(has_password) {
                return Ok(None);
            }
            names.push(name);
            members.push(member);
        }
        Ok(Some(Self { names, contents: Contents::Ar(members) }))
    }

    /// Gives `None` for an encrypted archive.
    fn open_zip(bytes: Vec<u8>) -> io::Result<Option<Self>> {
        let mut archive = ZipArchive::new(Cursor::new(Arc::from(bytes)))?;
        let mut names = Vec::new();
        for index in 0..archive.len() {
            let member = archive.by_index_raw(index)?;
            if member.encrypted() {
                return Ok(None);
            }
            names.push(text::decode_8bit(member.name_raw()).replace('\\', "/"));
        }
        Ok(Some(Self { names, contents: Contents::Zip(archive) }))
    }

    pub fn read(&self, index: usize) -> io::Result<Vec<u8>> {
        match &self.contents {
            Contents::Ar(members) => Ok(members[index].clone()),
            // A clone shares the bytes and the directory, so threads need no lock.
            Contents::Zip(archive) => read_limited(archive.clone().by_index(index)?),
        }
    }
}

fn read_limited(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// The `ar` crate trusts the sizes and name offsets in headers: it would allocate or index by
/// them, and read a cut-off member as a short one.
fn check_ar_sizes(bytes: &[u8]) -> io::Result<()> {
    let decimal = |field: &[u8]| std::str::from_utf8(field).ok()?.trim().parse::<usize>().ok();
    let (mut rest, mut long_names) = (&bytes[8..], 0);
    while let Some((header, after)) = rest.split_at_checked(60) {
        let size = decimal(&header[48..58]).filter(|size| *size <= after.len());
        let size = size.ok_or_else(|| io::Error::other("a member is cut off"))?;
        if header.starts_with(b"// ") {
            long_names = size;
        } else if header[0] == b'/' && decimal(&header[1..16]).is_some_and(|at| at >= long_names) {
            return Err(io::Error::other("a member's name is missing"));
        }
        rest = after.get(size.next_multiple_of(2)..).unwrap_or_default();
    }
    Ok(())
}
