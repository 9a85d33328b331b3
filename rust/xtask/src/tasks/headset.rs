//! `cargo xtask headset`: the showroom under Monado, an OpenXR runtime that simulates a headset and
//! two controllers.
//!
//! A copy of the showroom is started as a user would start it. It finds the runtime, and starts
//! again with OpenXR. The copy has one addition, an autoload that runs the tests in
//! `tests/godot/headset`.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::json;

use crate::godot::{Godot, debian, supervise_within};
use crate::process::{Run, cannot_start};
use crate::{addon, paths};

const PACKAGES: &str = "monado-service libopenxr1-monado libsdl3-0 mesa-vulkan-drivers";
const START_LIMIT: Duration = Duration::from_secs(60);
/// Without a graphics card a frame takes seconds.
const TIME_LIMIT: Duration = Duration::from_secs(900);
/// The autoload writes this, because the exit status of an app that has started itself again is lost.
const VERDICT: &str = "verdict.txt";

/// A program that runs until this is dropped.
struct Service(Child);

impl Service {
    fn start(command: &mut Command) -> Result<Self> {
        let child = command.stdin(Stdio::null()).spawn().with_context(|| cannot_start(command))?;
        Ok(Self(child))
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        // It may have ended by itself.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub fn run() -> Result<()> {
    let suite = debian::host_suite().context("Monado is fetched from Debian, which this is not")?;
    // The runtime is loaded into Godot, so the two must have the same C library.
    let godot = Godot { program: debian::fetch(&suite)? };
    let monado = paths::cached("monado", |folder| fetch(&suite, folder))?;
    addon::build()?;
    let output = paths::target().join("headset");
    paths::clear(&output)?;
    let project = copy_showroom(&output)?;

    let sockets = tempfile::tempdir()?;
    let (_screen, display) = start_screen()?;
    let _runtime = start_runtime(&monado, &display, sockets.path(), &output.join("monado.log"))?;
    let mut app = godot.windowed(&project);
    app.env("DISPLAY", &display).env("XDG_RUNTIME_DIR", sockets.path());
    app.env("XR_RUNTIME_JSON", monado.join("runtime.json"));
    app.env("LD_LIBRARY_PATH", monado.join("client"));
    app.env("XDG_DATA_HOME", output.join("user"));
    app.env("OFML_TEST_SUITE", "headset").env("OFML_TEST_SCRATCH", &output);
    supervise_within(&mut app, TIME_LIMIT, is_noise)?;

    let verdict = fs::read_to_string(output.join(VERDICT)).context("the tests did not end")?;
    ensure!(verdict == "passed", "the tests have {verdict}");
    println!("The pictures are in {}", output.display());
    Ok(())
}

fn fetch(host_suite: &str, folder: &Path) -> Result<()> {
    let libraries = debian::unpack(host_suite, PACKAGES, folder)?.join(debian::libraries());
    // Godot has all else that the runtime needs, and must go on using its own.
    fs::create_dir(folder.join("client"))?;
    symlink(libraries.join("libcjson.so.1"), folder.join("client/libcjson.so.1"))?;
    let manifest = json!({
        "file_format_version": "1.0.0",
        "runtime": { "library_path": libraries.join("libopenxr_monado.so") },
    });
    Ok(fs::write(folder.join("runtime.json"), manifest.to_string())?)
}

fn copy_showroom(output: &Path) -> Result<PathBuf> {
    let showroom = paths::showroom();
    let project = output.join("showroom");
    for file in paths::files(&showroom)? {
        let inside = file.strip_prefix(&showroom)?;
        if !inside.starts_with("addons") && !inside.starts_with("built") {
            addon::copy(&file, &project.join(inside))?;
        }
    }
    addon::install(&project)?;
    for folder in ["harness", "headset"] {
        symlink(paths::root().join("tests/godot").join(folder), project.join(folder))?;
    }
    // The feature gives it the renderer and the settings of a standalone headset.
    let settings = "_custom_features=\"mobile\"\n\
        [autoload]\nTests=\"res://harness/in_headset.gd\"\n\
        [audio]\ndriver/driver=\"Dummy\"\n";
    fs::write(project.join("override.cfg"), settings)?;
    Ok(project)
}

/// Gives the screen and its name. `xvfb-run` would close it when the app starts again.
fn start_screen() -> Result<(Service, String)> {
    let mut xvfb = Command::new("Xvfb");
    xvfb.args(["-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"]);
    let mut screen = Service::start(xvfb.stdout(Stdio::piped()))?;
    let mut number = String::new();
    BufReader::new(screen.0.stdout.take().context("Xvfb has no output")?).read_line(&mut number)?;
    ensure!(!number.is_empty(), "Xvfb did not start");
    Ok((screen, format!(":{}", number.trim())))
}

fn start_runtime(monado: &Path, display: &str, sockets: &Path, log: &Path) -> Result<Service> {
    let root = monado.join("root");
    let libraries = root.join(debian::libraries());
    let loader = paths::files(&libraries)?
        .into_iter()
        .find(|file| file.file_name().is_some_and(|name| name.to_string_lossy().starts_with("ld-")))
        .context("the C library came without its loader")?;
    let search_path = ["", "blas", "lapack", "pulseaudio", ".."].map(|name| libraries.join(name));

    let mut command = without_real_time(&loader)?;
    command.arg("--library-path").arg(std::env::join_paths(search_path)?);
    command.arg(root.join("usr/bin/monado-service"));
    command.env("DISPLAY", display).env("XDG_RUNTIME_DIR", sockets);
    command.env("VK_DRIVER_FILES", root.join("usr/share/vulkan/icd.d"));
    command.envs([
        ("SIMULATED_ENABLE", "1"),
        ("SIMULATED_LEFT", "simple"),
        ("SIMULATED_RIGHT", "simple"),
        ("XRT_COMPOSITOR_FORCE_XCB", "1"),
        ("XRT_COMPOSITOR_SCALE_PERCENTAGE", "100"),
        ("XRT_NO_STDIN", "1"),
    ]);
    let file = File::create(log)?;
    let mut runtime = Service::start(command.stdout(file.try_clone()?).stderr(file))?;

    let deadline = Instant::now() + START_LIMIT;
    while !sockets.join("monado_comp_ipc").exists() {
        let is_starting = runtime.0.try_wait()?.is_none() && Instant::now() < deadline;
        ensure!(is_starting, "Monado did not start; see {}", log.display());
        thread::sleep(Duration::from_millis(100));
    }
    Ok(runtime)
}

/// Monado takes real-time priority where it may, and its software rendering then starves all else.
fn without_real_time(program: &Path) -> Result<Command> {
    if Command::new("id").arg("-u").read()?.trim() != "0" {
        return Ok(Command::new(program));
    }
    let mut command = Command::new("setpriv");
    command.args(["--bounding-set", "-sys_nice"]).arg(program);
    Ok(command)
}

/// What Godot's own OpenXR module reports when any app ends.
fn is_noise(line: &str) -> bool {
    let words = ["spatial_discovery_recommended", "at: _disconnect", "InteractionProfileE' were"];
    words.iter().any(|word| line.contains(word))
}
