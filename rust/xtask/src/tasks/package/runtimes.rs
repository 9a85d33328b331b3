//! Checks that a library or a program needs no runtime that its users may lack.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use object::Object;
use object::read::ImportFlags;

/// The oldest glibc that must do, as the README states it: that of RHEL 9.
const GLIBC_FLOOR: [u32; 2] = [2, 34];

pub fn check(file: &Path) -> Result<()> {
    let imports = imports(&fs::read(file)?)
        .with_context(|| format!("cannot read the imports of {}", file.display()))?;
    let faults: Vec<_> = imports.iter().filter_map(Import::fault).collect();
    if !faults.is_empty() {
        bail!(
            "{} would not load on every supported system; see docs/platforms.md\n{}",
            file.display(),
            faults.join("\n")
        );
    }
    Ok(())
}

/// A symbol that a file takes from the system.
struct Import {
    name: String,
    /// A version such as `GLIBC_2.34` on Linux, and a DLL's name on Windows.
    source: String,
}

impl Import {
    fn fault(&self) -> Option<String> {
        let Self { name, source } = self;
        if let Some(version) = source.strip_prefix("GLIBC_") {
            let numbers: Vec<u32> =
                version.split('.').map_while(|text| text.parse().ok()).collect();
            let [major, minor] = GLIBC_FLOOR;
            return (numbers[..] > GLIBC_FLOOR[..]).then(|| {
                format!("`{name}` needs glibc {version}, and the floor is {major}.{minor}")
            });
        }
        let is_visual_cpp =
            ["vcruntime", "msvcp"].iter().any(|start| source.to_lowercase().starts_with(start));
        is_visual_cpp.then(|| format!("`{name}` needs {source}, of the Visual C++ runtime"))
    }
}

fn imports(bytes: &[u8]) -> Result<Vec<Import>> {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut found = Vec::new();
    for import in object::File::parse(bytes)?.imports()? {
        let import = import?;
        let source = match import.flags() {
            ImportFlags::Elf { version, .. } => version.unwrap_or_default(),
            _ => import.library(),
        };
        let name = import.name().into_name().unwrap_or(b"?");
        found.push(Import { name: text(name), source: text(source) });
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_refused(source: &str) -> bool {
        Import { name: "f".into(), source: source.into() }.fault().is_some()
    }

    #[test]
    fn versions_of_glibc_are_compared_as_numbers() {
        for source in ["GLIBC_2.2.5", "GLIBC_2.4", "GLIBC_2.34", "GCC_4.2.0", "LIBC", ""] {
            assert!(!is_refused(source), "{source}");
        }
        for source in ["GLIBC_2.35", "GLIBC_2.100", "GLIBC_3.0"] {
            assert!(is_refused(source), "{source}");
        }
    }

    #[test]
    fn only_the_libraries_of_windows_itself_pass() {
        assert!(is_refused("VCRUNTIME140.dll") && is_refused("msvcp140.dll"));
        assert!(!is_refused("KERNEL32.dll") && !is_refused("msvcrt.dll"));
    }

    #[test]
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    fn the_imports_of_a_program_have_their_versions() {
        let imports = imports(&fs::read(std::env::current_exe().unwrap()).unwrap()).unwrap();
        let malloc = imports.iter().find(|import| import.name == "malloc").unwrap();
        assert!(malloc.source.starts_with("GLIBC_2."), "{}", malloc.source);
    }
}
