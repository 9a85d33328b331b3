//! Godot from a newer Debian suite, for hosts whose own has only Godot 3.
//!
//! The packages come from the host's mirror, are checked by apt, and are unpacked into the cache
//! with their own C library and software renderers. Nothing else on the host changes.

use std::env::consts::ARCH;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::paths;
use crate::process::Run;

const SUITE: &str = "forky";
const KEYRING: &str = "/usr/share/keyrings/debian-archive-keyring.gpg";

/// The release export template, from the folder of the launcher.
pub const TEMPLATE: &str = "root/usr/bin/godot-template-release";

/// Godot, its template, the tool that relocates them, and what they load to open a window.
const PACKAGES: &str = "godot godot-template-release patchelf libegl1 libgl1 libgl1-mesa-dri \
    libglx-mesa0 libvulkan1 libxcursor1 libxi6 libxinerama1 libxkbcommon0 libxrandr2 \
    mesa-vulkan-drivers";

/// The name of the host's release, if it is Debian.
pub fn host_suite() -> Option<String> {
    let release = fs::read_to_string("/etc/os-release").ok()?;
    let value =
        |key| release.lines().find_map(|line| line.strip_prefix(key)).map(|v| v.trim_matches('"'));
    (value("ID=")? == "debian").then_some(value("VERSION_CODENAME=")?.to_owned())
}

pub fn fetch(host_suite: &str) -> Result<PathBuf> {
    let folder = paths::cached(&format!("godot-{SUITE}"), |folder| {
        relocate(&unpack(host_suite, PACKAGES, folder)?)?;
        write_launcher(&folder.join("godot"))
    })?;
    Ok(folder.join("godot"))
}

/// Unpacks packages of the newer suite, with all that they need, into `folder/root`, and gives that.
pub fn unpack(host_suite: &str, packages: &str, folder: &Path) -> Result<PathBuf> {
    let apt = folder.join("apt");
    let root = folder.join("root");
    for package in download(&mirror(host_suite)?, packages, &apt)? {
        Command::new("dpkg-deb").arg("--extract").arg(package).arg(&root).run()?;
    }
    fs::remove_dir_all(apt)?;
    Ok(root)
}

fn mirror(host_suite: &str) -> Result<String> {
    let mut apt = Command::new("apt-get");
    let sources =
        apt.args(["indextargets", "--no-release-info", "--format", "$(RELEASE) $(REPO_URI)"]);
    let sources = sources.read()?;
    let mirror = sources.lines().find_map(|line| line.strip_prefix(host_suite)?.strip_prefix(' '));
    Ok(mirror.with_context(|| format!("apt has no source for {host_suite}"))?.to_owned())
}

/// Runs apt with a state of its own in which nothing is installed, so it fetches all dependencies.
fn download(mirror: &str, packages: &str, state: &Path) -> Result<Vec<PathBuf>> {
    for folder in ["lists/partial", "archives/partial", "no-sources"] {
        fs::create_dir_all(state.join(folder))?;
    }
    fs::write(state.join("status"), "")?;
    fs::write(
        state.join("sources.list"),
        format!("deb [signed-by={KEYRING}] {mirror} {SUITE} main\n"),
    )?;
    let user = Command::new("id").arg("-un").read()?;
    let apt = |arguments: &str| {
        let mut apt = Command::new("apt-get");
        for (option, path) in [
            ("Dir::Etc::sourcelist", "sources.list"),
            ("Dir::Etc::sourceparts", "no-sources"),
            ("Dir::State::lists", "lists"),
            ("Dir::State::status", "status"),
            ("Dir::Cache", ""),
            ("Dir::Cache::archives", "archives"),
        ] {
            apt.arg("-o").arg(format!("{option}={}", state.join(path).display()));
        }
        apt.args(["-qq", "-o", &format!("APT::Sandbox::User={}", user.trim())]);
        apt.args(["-o", "Acquire::Retries=3"]).args(arguments.split_whitespace()).run()
    };
    apt("update")?;
    apt(&format!("install --yes --download-only --no-install-recommends {packages}"))?;
    let mut packages = paths::files(&state.join("archives"))?;
    packages.retain(|path| path.extension().is_some_and(|extension| extension == "deb"));
    Ok(packages)
}

pub fn libraries() -> String {
    format!("usr/lib/{ARCH}-linux-gnu")
}

/// Makes Godot use the loader and the libraries that came with it.
fn relocate(root: &Path) -> Result<()> {
    let folder = root.join(libraries());
    let files = paths::files(&folder)?;
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let loader = files.iter().find(|path| name(path).starts_with("ld-linux"));
    let loader = loader.context("the C library came without its loader")?;
    let patchelf = |arguments: &[&str], file: &Path| {
        let mut command = Command::new(loader);
        command.arg("--library-path").arg(&folder).arg(root.join("usr/bin/patchelf"));
        command.args(arguments).arg(file).read()
    };
    // A library's own search path would hide the program's.
    for library in
        files.iter().filter(|path| name(path).starts_with("lib") && name(path).contains(".so"))
    {
        if patchelf(&["--print-rpath"], library).is_ok_and(|path| !path.trim().is_empty()) {
            patchelf(&["--remove-rpath"], library)?;
        }
    }
    let search_path = format!("{0}:{0}/pulseaudio", folder.display());
    let loader = loader.to_string_lossy();
    let arguments = ["--set-interpreter", &loader, "--force-rpath", "--set-rpath", &search_path];
    let programs = ["usr/bin/godot", "usr/bin/godot-template-release"];
    programs.iter().try_for_each(|program| patchelf(&arguments, &root.join(program)).map(drop))
}

/// The host's drivers are built against another C library, so Mesa's that came along are used.
fn write_launcher(path: &Path) -> Result<()> {
    let script = format!(
        "#!/bin/sh\n\
         root=$(dirname \"$0\")/root\n\
         export LIBGL_DRIVERS_PATH=\"$root/{}/dri\"\n\
         export VK_DRIVER_FILES=\"$root/usr/share/vulkan/icd.d\"\n\
         exec \"$root/usr/bin/godot\" \"$@\"\n",
        libraries()
    );
    fs::write(path, script)?;
    Ok(fs::set_permissions(path, fs::Permissions::from_mode(0o755))?)
}
