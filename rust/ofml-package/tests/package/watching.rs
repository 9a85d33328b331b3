//! What a watch tells of the files that were read.

use std::fs;

use ofml_package::{Storage, Watch};

#[test]
fn a_watch_names_what_was_used_and_has_changed() {
    let root = tempfile::tempdir().unwrap();
    let at = |path: &str| root.path().join(path);
    let write = |path: &str, text: &str| {
        // A folder's stamp differs only once the file system's clock has ticked.
        std::thread::sleep(std::time::Duration::from_millis(20));
        fs::write(at(path), text).unwrap();
    };
    fs::create_dir(at("desks")).unwrap();
    for path in ["desks/oak.mat", "desks/ash.mat", "desks/unread.mat"] {
        write(path, "dif 1 1 1");
    }
    let watch = Watch::new(root.path());
    let (storage, _) = watch.storage().unwrap();
    storage.list("desks").unwrap();
    storage.read("desks/oak.mat").unwrap();
    storage.stamp("desks/ash.mat").unwrap();
    watch.note("later.obj");
    write("desks/unread.mat", "dif 0 0 0");
    assert_eq!(watch.take_changes(), [""; 0]);

    write("desks/ash.mat", "dif 0 0 0");
    write("later.obj", "");
    assert_eq!(watch.take_changes(), ["desks/ash.mat", "later.obj"]);
    assert_eq!(watch.take_changes(), [""; 0]);

    write("desks/oak.tmp", "dif 0 0 0");
    fs::rename(at("desks/oak.tmp"), at("desks/oak.mat")).unwrap();
    assert_eq!(watch.take_changes(), ["desks/oak.mat"], "saved by renaming");

    write("desks/new.mat", "");
    assert_eq!(watch.take_changes(), ["desks"]);
    fs::remove_dir_all(at("desks")).unwrap();
    assert_eq!(watch.take_changes(), ["desks", "desks/ash.mat", "desks/oak.mat"]);
}
