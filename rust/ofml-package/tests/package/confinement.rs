//! No name, member of an archive or link leads out of a catalogue.

use ofml_package::Memory;
use ofml_scene::PackageName;

use crate::archives::{ar, zip};
use crate::{desks, open, text};

const WAYS_OUT: [&str; 5] = [
    "../../secret.txt",
    r"..\..\secret.txt",
    "/acme/secret.txt",
    "..::..::secret.txt",
    r"C:\acme\secret.txt",
];

fn with_secret() -> Memory {
    Memory::default().with("acme/desks/1/odb3d.csv", "").with("acme/secret.txt", "secret")
}

#[test]
fn no_name_leads_out_of_its_package() {
    let library = open(with_secret());
    for name in WAYS_OUT {
        assert_eq!(text(desks(&library), name), None, "{name}");
    }
}

#[test]
fn a_member_is_only_its_own_bytes_whatever_its_name() {
    let members = WAYS_OUT.map(|name| (name, "member"));
    let mut writer = ::zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    writer
        .add_symlink("secret.txt", WAYS_OUT[0], ::zip::write::SimpleFileOptions::default())
        .unwrap();
    let with_link = writer.finish().unwrap().into_inner();
    for (bytes, expected) in
        [(zip(&members), "member"), (ar(&members[1..2]), "member"), (with_link, WAYS_OUT[0])]
    {
        let library = open(with_secret().with("acme/desks/1/desks.alb", bytes));
        assert_eq!(text(desks(&library), "secret.txt").unwrap(), expected);
        for name in WAYS_OUT {
            assert_ne!(text(desks(&library), name).as_deref(), Some("secret"), "{name}");
        }
    }
}

#[test]
fn the_registry_names_only_folders_of_the_catalogue() {
    let regions = |path: &str| {
        let entry = format!("manufacturer=acme\nprogram=desks\nversion=1\nproductdb_path={path}");
        let files = with_secret().with("registry/a.cfg", entry).with("lists/ocd_article.csv", "");
        open(files).regions(&PackageName::new("acme", "desks")).len()
    };
    assert_eq!(["lists", "..", "../lists", "acme/../lists"].map(regions), [1, 0, 0, 0]);
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_only_within_the_catalogue() {
    use std::fs;
    use std::os::unix::fs::symlink;

    let folder = tempfile::tempdir().unwrap();
    let (root, outside) = (folder.path().join("data"), folder.path().join("data2"));
    let package = root.join("acme/desks/1");
    for (folder, contents) in [(&package, "own"), (&outside, "secret")] {
        fs::create_dir_all(folder).unwrap();
        fs::write(folder.join("ash.mat"), contents).unwrap();
    }
    symlink("ash.mat", package.join("elm.mat")).unwrap();
    symlink(outside.join("ash.mat"), package.join("oak.mat")).unwrap();
    symlink("../../../../data2", package.join("more")).unwrap();
    symlink("loop.mat", package.join("loop.mat")).unwrap();
    fs::create_dir(root.join("acme/chairs")).unwrap();
    symlink(&outside, root.join("acme/chairs/1")).unwrap();

    let disk = ofml_package::Disk::new(&root).unwrap();
    let library = ofml_package::Library::open(std::sync::Arc::new(disk), "").unwrap();
    assert_eq!(text(desks(&library), "elm.mat").unwrap(), "own");
    assert_eq!(text(desks(&library), "more/ash.mat"), None);
    assert!(desks(&library).read("loop.mat").is_err());
    let chairs = library.package(&PackageName::new("acme", "chairs")).unwrap();
    assert_eq!(text(chairs, "ash.mat"), None);
    for refusal in [&desks(&library).read("oak.mat").err().unwrap(), &chairs.diagnostics()[0]] {
        assert!(refusal.message.contains("outside the catalogue"), "{refusal}");
    }
}
