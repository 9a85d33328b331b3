//! The cache on disk changes nothing but the time.

use std::fs;
use std::path::{Path, PathBuf};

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
