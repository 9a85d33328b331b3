//! The checkers and other tools, each installed once into the user's cache.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::paths;
use crate::process::{Run, cargo};

const CADQUERY_OCP: &str = "8.0.1.1.0";
const CARGO_FUZZ: &str = "0.13.2";
const EZDXF: &str = "1.4.5";
const GDTOOLKIT: &str = "4.5.0";
const GLTF_VALIDATOR: &str = "2.0.0-dev.3.10";
const USD_CORE: &str = "26.11";

/// `cargo-fuzz`: the user's own, if there is one.
pub fn cargo_fuzz() -> Result<PathBuf> {
    if let Some(installed) = paths::program("cargo-fuzz") {
        return Ok(installed);
    }
    let folder = paths::cached(&format!("cargo-fuzz-{CARGO_FUZZ}"), |folder| {
        cargo(&format!("install --locked cargo-fuzz@{CARGO_FUZZ} --root")).arg(folder).run()
    })?;
    Ok(folder.join("bin/cargo-fuzz"))
}

/// The folder with `gdformat` and `gdlint`.
pub fn gdtoolkit() -> Result<PathBuf> {
    python_with("gdtoolkit", GDTOOLKIT)
}

/// Python with the DXF checker.
pub fn ezdxf() -> Result<PathBuf> {
    Ok(python_with("ezdxf", EZDXF)?.join("python"))
}

/// Python with OpenUSD.
pub fn open_usd() -> Result<PathBuf> {
    Ok(python_with("usd-core", USD_CORE)?.join("python"))
}

/// Python with Open CASCADE, the peer of the drawing benchmark.
pub fn open_cascade() -> Result<PathBuf> {
    Ok(python_with("cadquery-ocp", CADQUERY_OCP)?.join("python"))
}

/// The programs' folder of an environment with one package.
fn python_with(package: &str, version: &str) -> Result<PathBuf> {
    let programs = if cfg!(windows) { "Scripts" } else { "bin" };
    let environment = paths::cached(&format!("{package}-{version}"), |folder| {
        let python = paths::program("python3").or_else(|| paths::program("python"));
        Command::new(python.context("it needs Python 3")?)
            .args(["-m", "venv"])
            .arg(folder)
            .run()?;
        let mut pip = Command::new(folder.join(programs).join("pip"));
        pip.args(["install", "--quiet", &format!("{package}=={version}")]).run()
    })?;
    Ok(environment.join(programs))
}

/// Node.js with the Khronos glTF validator in reach, unless Node.js is not installed.
pub fn node_with_gltf_validator() -> Result<Option<Command>> {
    let (Some(node), Some(npm)) = (paths::program("node"), paths::program("npm")) else {
        return Ok(None);
    };
    let folder = paths::cached(&format!("gltf-validator-{GLTF_VALIDATOR}"), |folder| {
        let mut npm = Command::new(npm);
        npm.args(["install", "--silent", "--no-audit", "--no-fund", "--prefix"]).arg(folder);
        npm.arg(format!("gltf-validator@{GLTF_VALIDATOR}")).run()
    })?;
    let mut command = Command::new(node);
    command.env("NODE_PATH", folder.join("node_modules"));
    Ok(Some(command))
}
