//! The cache on disk.

use std::fs;
use std::path::{Path, PathBuf};

use ofml_cache::{DiskCache, Key};
use tempfile::tempdir;

fn files(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn an_entry_is_seen_only_under_its_key_and_by_its_version() {
    let folder = tempdir().unwrap();
    let key = Key::new("mesh", &("top.obj", 7));
    DiskCache::open(folder.path(), "1").put(&key, b"triangles");
    let cache = DiskCache::open(folder.path(), "1");
    assert_eq!(cache.get(&key).unwrap(), b"triangles");
    assert_eq!(cache.get(&Key::new("mesh", &("top.obj", 8))), None);
    assert_eq!(cache.get(&Key::new("image", &("top.obj", 7))), None);
    assert_eq!(DiskCache::open(folder.path(), "2").get(&key), None);
}

#[test]
fn every_cut_and_every_changed_byte_is_noticed() {
    let folder = tempdir().unwrap();
    let cache = DiskCache::open(folder.path(), "1");
    let key = Key::new("mesh", &1);
    cache.put(&key, b"triangles");
    let file = files(folder.path()).remove(0);
    let sound = fs::read(&file).unwrap();
    for at in 0..sound.len() {
        fs::write(&file, &sound[..at]).unwrap();
        assert_eq!(cache.get(&key), None, "cut at {at}");
        let mut damaged = sound.clone();
        damaged[at] ^= 4;
        fs::write(&file, damaged).unwrap();
        assert_eq!(cache.get(&key), None, "changed at {at}");
    }
    cache.put(&key, b"triangles");
    assert_eq!(cache.get(&key).unwrap(), b"triangles");
}

#[test]
fn it_stays_within_its_bound_and_leaves_other_files_alone() {
    const CAPACITY: u64 = 1 << 20;
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("letter.txt"), "").unwrap();
    let cache = DiskCache::open(folder.path(), "1").with_capacity(CAPACITY);
    for number in 0..200 {
        cache.put(&Key::new("mesh", &number), vec![0; 5000 + 700 * number]);
        let sizes = files(folder.path()).into_iter().map(|file| file.metadata().unwrap().len());
        assert!(sizes.sum::<u64>() <= CAPACITY, "after {number}");
        assert!(cache.get(&Key::new("mesh", &number)).is_some());
    }
    assert!(folder.path().join("letter.txt").exists());
}

#[test]
fn writers_that_know_nothing_of_each_other_leave_whole_entries() {
    let folder = tempdir().unwrap();
    let key = Key::new("mesh", &1);
    std::thread::scope(|scope| {
        for writer in 0..4 {
            let cache = DiskCache::open(folder.path(), "1");
            scope.spawn(move || {
                for _ in 0..50 {
                    cache.put(&key, vec![writer; 20_000]);
                    // Windows refuses to open a file while it is being replaced.
                    let found = cache.get(&key).unwrap_or_else(|| vec![writer; 20_000]);
                    assert_eq!(found, vec![found[0]; 20_000]);
                }
            });
        }
    });
    assert!(DiskCache::open(folder.path(), "1").get(&key).is_some());
}

#[test]
fn a_folder_that_cannot_be_made_holds_nothing() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("file"), "").unwrap();
    let cache = DiskCache::open(&folder.path().join("file/cache"), "1");
    let key = Key::new("mesh", &1);
    cache.put(&key, b"triangles");
    assert_eq!(cache.get(&key), None);
}
