//! Godot's own release, checked against the checksum that is published with it.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use sha2::{Digest, Sha512};

use crate::paths;
use crate::process::Run;

const RELEASE: &str = "4.6.3-stable";
const DOWNLOADS: &str = "https://github.com/godotengine/godot/releases/download";
const CHECKSUMS: &str = "SHA512-SUMS.txt";

pub fn fetch() -> Result<PathBuf> {
    let (archive, program) = names(OS, ARCH)?;
    let address = format!("{DOWNLOADS}/{RELEASE}");
    let folder =
        paths::cached(&format!("godot-{RELEASE}"), |folder| unpack(&address, &archive, folder))?;
    Ok(folder.join(program))
}

/// A platform's archive, and the program in it.
fn names(os: &str, arch: &str) -> Result<(String, String)> {
    let stem = |platform: &str| format!("Godot_v{RELEASE}_{platform}");
    let (archive, program) = match (os, arch) {
        ("linux", "x86_64") => (stem("linux.x86_64"), stem("linux.x86_64")),
        ("linux", "aarch64") => (stem("linux.arm64"), stem("linux.arm64")),
        ("windows", "x86_64") => (stem("win64.exe"), stem("win64_console.exe")),
        ("macos", _) => (stem("macos.universal"), "Godot.app/Contents/MacOS/Godot".into()),
        _ => bail!("Godot has no release for {os} on {arch}"),
    };
    Ok((format!("{archive}.zip"), program))
}

fn unpack(address: &str, archive: &str, folder: &Path) -> Result<()> {
    let checksums = String::from_utf8(download(address, CHECKSUMS, folder)?)?;
    let line = checksums.lines().find(|line| line.split_whitespace().nth(1) == Some(archive));
    let line = line.with_context(|| format!("{CHECKSUMS} does not list {archive}"))?;
    let bytes = download(address, archive, folder)?;
    ensure!(line.starts_with(&checksum(&bytes)), "{archive} does not have its published checksum");
    Ok(zip::ZipArchive::new(Cursor::new(bytes))?.extract(folder)?)
}

fn checksum(bytes: &[u8]) -> String {
    Sha512::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Every supported system has curl, with the user's proxy and certificates set up.
fn download(address: &str, name: &str, folder: &Path) -> Result<Vec<u8>> {
    let file = folder.join(name);
    let mut curl = Command::new("curl");
    curl.args(["--fail", "--location", "--silent", "--show-error", "--output"]).arg(&file);
    curl.arg(format!("{address}/{name}")).run()?;
    let bytes = fs::read(&file)?;
    fs::remove_file(file)?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader, Write};
    use std::net::TcpListener;

    use super::*;

    fn release() -> Vec<u8> {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let options = zip::write::SimpleFileOptions::default().unix_permissions(0o755);
        archive.start_file("godot", options).unwrap();
        archive.write_all(b"the engine").unwrap();
        archive.finish().unwrap().into_inner()
    }

    /// Unpacks from a local server that answers the two requests in turn.
    fn unpack_from(checksums: String, archive: Vec<u8>) -> (Result<()>, tempfile::TempDir) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for (body, stream) in [checksums.into_bytes(), archive].iter().zip(listener.incoming())
            {
                let mut stream = stream.unwrap();
                BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
                let head = format!("HTTP/1.0 200 OK\r\nContent-Length: {}\r\n\r\n", body.len());
                stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
            }
        });
        let folder = tempfile::tempdir().unwrap();
        (unpack(&address, "release.zip", folder.path()), folder)
    }

    #[test]
    fn the_checksum_is_sha_512() {
        // The example of FIPS 180-2.
        assert!(checksum(b"abc").starts_with("ddaf35a193617abacc417349ae204131"));
    }

    #[test]
    fn a_release_with_its_checksum_is_unpacked() {
        let checksums = format!("00  other.zip\n{}  release.zip\n", checksum(&release()));
        let (result, folder) = unpack_from(checksums, release());
        result.unwrap();
        let program = folder.path().join("godot");
        assert_eq!(fs::read(&program).unwrap(), b"the engine");
        #[cfg(unix)]
        assert_ne!(std::os::unix::fs::MetadataExt::mode(&program.metadata().unwrap()) & 0o100, 0);
    }

    #[test]
    fn any_other_is_refused_and_leaves_nothing() {
        for (checksums, reason) in [
            (format!("{}  release.zip", checksum(b"another")), "published checksum"),
            (format!("{}  other.zip", checksum(&release())), "does not list"),
        ] {
            let (result, folder) = unpack_from(checksums, release());
            assert!(result.unwrap_err().to_string().contains(reason));
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
        }
    }
}
