//! The cache on disk changes nothing but the time.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::support::ofml;
use crate::workspace;

fn entries(cache: &Path) -> Vec<PathBuf> {
    fs::read_dir(cache).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn a_list_has_the_same_bytes_with_any_cache() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../godot_project");
    let faulty = workspace(&[("broken.cls", "class {"), ("layer.csv", ";0 visible")]);
    for (folder, data) in [(&*samples, "catalog"), (faulty.path(), "data")] {
        let scratch = tempfile::tempdir().unwrap();
        let cache = scratch.path().join("cache");
        let list = |option: &str| {
            ["", "--json", "--json --language de --region DE"].map(|flags| {
                let run = ofml(folder, &format!("list {data} {flags} {option}"));
                (run.status, run.output, run.errors)
            })
        };
        let expected = list("--no-cache");
        assert!(expected[0].1.contains("desk"));
        let with_cache = format!("--cache {}", cache.display());
        assert_eq!(list(&with_cache), expected, "empty");
        assert!(!entries(&cache).is_empty());
        assert_eq!(list(&with_cache), expected, "filled");

        for (index, path) in entries(&cache).iter().enumerate() {
            let mut bytes = fs::read(path).unwrap();
            let middle = bytes.len() / 2;
            match index % 3 {
                0 => bytes.truncate(middle),
                1 => bytes[middle] ^= 1,
                _ => bytes.clear(),
            }
            fs::write(path, bytes).unwrap();
        }
        assert_eq!(list(&with_cache), expected, "damaged");

        let file = scratch.path().join("file");
        fs::write(&file, "").unwrap();
        assert_eq!(list(&format!("--cache {}", file.display())), expected, "not writable");
    }
}

#[test]
fn no_cache_writes_nothing() {
    let folder = workspace(&[]);
    assert_eq!(ofml(folder.path(), "list data --cache kept --no-cache").status, 0);
    assert!(!folder.path().join("kept").exists());
}

/// A sheet of 40 by 40 squares that is `height` high, in a material of its own.
fn sheet(height: f64) -> String {
    let point = |at: usize| format!("v {} {} 0\n", at % 41, (at / 41) as f64 * height / 40.0);
    let corners = (1..=41 * 40).filter(|at| at % 41 != 0);
    let faces = corners.map(|at| format!("f {at} {} {} {}\n", at + 1, at + 42, at + 41));
    let lines: String = (0..41 * 41).map(point).chain(faces).collect();
    format!("mtllib sheet.mtl\nusemtl cloth\n{lines}")
}

#[test]
fn a_mesh_has_the_same_bytes_with_any_cache_and_follows_its_files() {
    let folder = tempfile::tempdir().unwrap();
    let cache = folder.path().join("kept");
    let write = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        // Each version is of another day, and none is so new that it might still be changing.
        let age =
            Duration::from_secs(86_400 * (1 + text.bytes().map(u64::from).sum::<u64>() % 999));
        let file = fs::File::options().write(true).open(path).unwrap();
        file.set_modified(SystemTime::now() - age).unwrap();
    };
    let export = |option: &str| {
        let run = ofml(folder.path(), &format!("export sheet.obj -o out.glb {option}"));
        assert_eq!(run.status, 0, "{}", run.errors);
        fs::read(folder.path().join("out.glb")).unwrap()
    };
    let mut seen = Vec::new();
    let changes = [
        ("sheet.obj", sheet(2.0)),
        ("sheet.mtl", "newmtl cloth\nKd 1 0 0".into()),
        ("sheet.mtl", "newmtl cloth\nKd 0 1 1".into()),
        ("sheet.obj", sheet(3.0)),
    ];
    for (name, text) in changes {
        write(name, &text);
        let expected = export("--no-cache");
        assert!(!seen.contains(&expected));
        assert!(export("--cache kept") == expected, "after a change of {name}");
        assert!(export("--cache kept") == expected, "filled");
        seen.push(expected);
    }
    let large = entries(&cache).into_iter().filter(|path| path.metadata().unwrap().len() > 20_000);
    let large: Vec<_> = large.collect();
    assert!(!large.is_empty());
    large.iter().for_each(|path| fs::write(path, &fs::read(path).unwrap()[..9000]).unwrap());
    assert!(Some(&export("--cache kept")) == seen.last(), "cut");
}
