use std::sync::Arc;

use ofml_package::{Library, Memory};
use ofml_scene::Code;

use crate::{desks, open, text};

fn names(library: &Library) -> Vec<String> {
    library.names().map(ToString::to_string).collect()
}

fn versions() -> Memory {
    ["1", "2", "10"].into_iter().fold(Memory::default(), |files, version| {
        files.with(&format!("acme/desks/{version}/odb3d.csv"), version)
    })
}

#[test]
fn the_highest_version_is_used() {
    assert_eq!(text(desks(&open(versions())), "odb3d.csv").unwrap(), "10");
}

#[test]
fn the_registry_chooses_the_version() {
    let entry =
        "# desks\nmanufacturer=acme # us\nprogram = \"desks\"\nversion=2.3.1\n[de]\nprogram=Tische";
    let library = open(versions().with("Registry/acme_desks_DE_2.cfg", entry));
    assert_eq!(text(desks(&library), "odb3d.csv").unwrap(), "2");
    assert_eq!(library.diagnostics(), []);
}

#[test]
fn a_registered_version_that_is_absent_is_reported() {
    let entry = "manufacturer=acme\nprogram=desks\nversion=3";
    let library = open(versions().with("registry/acme_desks_DE_3.cfg", entry));
    assert_eq!(text(desks(&library), "odb3d.csv").unwrap(), "10");
    let found = &library.diagnostics()[0];
    assert_eq!((found.code, found.location.line), (Code::BadRegistry, Some(3)));
}

#[test]
fn a_numbered_folder_of_other_things_hides_nothing() {
    let library = open(versions().with("acme/desks/11/readme.txt", ""));
    assert_eq!(text(desks(&library), "odb3d.csv").unwrap(), "10");
    let files = Memory::default().with("odb3d.csv", "").with("2024/readme.txt", "");
    assert_eq!(names(&Library::open(Arc::new(files), "pack").unwrap()), ["::local::pack"]);
}

#[test]
fn regions_are_no_versions() {
    let files =
        versions().with("acme/desks/DE/1/db/ocd_article.csv", "").with("ACME/Basics/1/a.mat", "");
    assert_eq!(names(&open(files)), ["::acme::basics", "::acme::desks"]);
}

#[test]
fn any_folder_down_to_the_package_opens() {
    for (root, file, name) in [
        ("/data/acme", "desks/1/odb3d.csv", "::acme::desks"),
        ("/data/acme/desks", "1/odb.ebase", "::acme::desks"),
        (r"C:\data\acme\desks\1", "ODB3D.CSV", "::acme::desks"),
        ("/data", "acme/desks/odb3d.csv", "::acme::desks"),
        ("/home/work/Tables", "odb3d.csv", "::local::tables"),
    ] {
        let library = Library::open(Arc::new(Memory::default().with(file, "")), root).unwrap();
        assert_eq!(names(&library), [name], "{root}");
    }
}

#[test]
fn files_are_found_in_any_letter_case() {
    let files = Memory::default()
        .with("acme/desks/1/OAK.Mat", "upper")
        .with("acme/desks/1/ash.mat", "lower")
        .with("acme/desks/1/ASH.mat", "twin")
        .with("acme/desks/1/Tu\u{308}r.mat", "decomposed")
        .with("acme/desks/1/Images/Grain.png", "nested");
    let library = open(files);
    for (name, contents) in [
        ("oak.mat", "upper"),
        ("ash.mat", "lower"),
        ("ASH.mat", "twin"),
        ("TÜR.mat", "decomposed"),
        (r".\images\grain.PNG", "nested"),
    ] {
        assert_eq!(text(desks(&library), name).as_deref(), Some(contents), "{name}");
    }
}

#[test]
fn a_stray_file_hides_no_package() {
    for stray in ["acme/oak.mat", "acme/a.cls", "acme/odb3d.csv", "odb3d.csv", "oak.mat"] {
        let library = open(versions().with("acme/chairs/1/a.cls", "").with(stray, ""));
        assert_eq!(names(&library)[..2], ["::acme::chairs", "::acme::desks"], "{stray}");
    }
}

#[test]
fn the_folders_of_a_package_are_no_packages() {
    let own = ["odb3d.csv", "parts/a.cls", "images/512/a.png", "images/wood/1/a.png"];
    let files = own.into_iter().fold(Memory::default(), |files, name| files.with(name, ""));
    assert_eq!(names(&Library::open(Arc::new(files.clone()), "pack").unwrap()), ["::local::pack"]);
    let library = Library::open(Arc::new(files.with("looks/2/a.mat", "")), "acme/desks/1");
    assert_eq!(names(&library.unwrap()), ["::acme::desks"]);
}

#[test]
fn a_version_in_two_folders_is_reported() {
    let library = open(versions().with("acme/Desks/10/odb3d.csv", "twin"));
    assert_eq!(text(desks(&library), "odb3d.csv").unwrap(), "10");
    let [found] = library.diagnostics() else { panic!("{:?}", library.diagnostics()) };
    assert_eq!((found.code, &*found.location.to_string()), (Code::DuplicateName, "acme/Desks/10"));
}
