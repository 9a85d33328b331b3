use std::io::{Cursor, Write};

use ofml_package::{Library, Memory};
use ofml_scene::{Code, PackageName};
use proptest::prelude::*;

use crate::{desks, open, text};

const LONG_NAME: &str = "a_material_with_a_long_name.mat";

pub fn ar(members: &[(&str, &str)]) -> Vec<u8> {
    let names = members.iter().map(|(name, _)| name.as_bytes().to_vec()).collect();
    let mut builder = ar::GnuBuilder::new(Vec::new(), names);
    for (name, text) in members {
        let header = ar::Header::new(name.as_bytes().to_vec(), text.len() as u64);
        builder.append(&header, text.as_bytes()).unwrap();
    }
    builder.into_inner().unwrap()
}

pub fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub fn with_archive(bytes: &[u8]) -> Library {
    open(
        Memory::default()
            .with("acme/desks/1/desks.alb", bytes)
            .with("acme/desks/1/oak.mat", "loose"),
    )
}

#[test]
fn hidden_members_are_no_files() {
    let names = ["./ash.mat", "__MACOSX/._ash.mat", "._elm.mat", ".old/yew.mat"];
    let library = with_archive(&zip(&names.map(|name| (name, ""))));
    assert_eq!(desks(&library).file_names("mat").collect::<Vec<_>>(), ["ash.mat", "oak.mat"]);
}

#[test]
fn members_of_an_ar_archive_are_files() {
    let library = with_archive(&ar(&[("oak.mat", "odd"), (LONG_NAME, "long"), ("Ash.mat", "ash")]));
    assert_eq!(text(desks(&library), LONG_NAME).unwrap(), "long");
    assert_eq!(text(desks(&library), "ash.MAT").unwrap(), "ash");
    assert_eq!(text(desks(&library), "oak.mat").unwrap(), "loose");
}

#[test]
fn members_of_a_zip_archive_lie_below_the_packages_path() {
    let members = [("acme/desks/1/old/ash.mat", "old"), ("acme/desks/1/ash.mat", "ash")];
    let library = with_archive(&zip(&members));
    assert_eq!(text(desks(&library), "ash.mat").unwrap(), "ash");
    assert_eq!(text(desks(&library), "old/ash.mat").unwrap(), "old");
    let location = desks(&library).read("ash.mat").unwrap().unwrap().location;
    assert_eq!(location.to_string(), "acme/desks/1/desks.alb/acme/desks/1/ash.mat");
}

#[test]
fn an_encrypted_archive_is_named_as_such() {
    // Bit 0 of a member's flags says that it is encrypted.
    let mut flagged = zip(&[("ash.mat", "ash")]);
    let directory = flagged.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    flagged[6] |= 1;
    flagged[directory + 8] |= 1;
    let with_password = ar(&[("ash.mat", "noise"), ("__attrib", "version 1.0\npwdcheck x")]);
    for bytes in [flagged, with_password, vec![0x9c; 100]] {
        let library = with_archive(&bytes);
        let found = &desks(&library).diagnostics()[0];
        assert_eq!(found.code, Code::EncryptedArchive);
        assert!(found.message.contains("encrypted") && found.message.contains("publisher"));
        assert_eq!(text(desks(&library), "ash.mat"), None);
        let reason =
            library.explain_absence(&PackageName::new("acme", "desks"), "ash.mat").to_string();
        assert!(reason.ends_with("encrypted archive desks.alb"), "{reason}");
    }
}

#[test]
fn a_cut_off_archive_is_damaged() {
    for bytes in [ar(&[("ash.mat", "dif 1 1 1\n")]), zip(&[("ash.mat", "dif 1 1 1\n")])] {
        let library = with_archive(&bytes[..bytes.len() - 6]);
        assert_eq!(desks(&library).diagnostics()[0].code, Code::BadArchive);
    }
}

proptest! {
    #[test]
    fn a_changed_archive_costs_no_loose_file(
        is_zip: bool,
        changes in prop::collection::vec((any::<prop::sample::Index>(), b'/'..=b'9'), 1..4),
    ) {
        let members = [(LONG_NAME, "long"), ("ash.mat", "ash")];
        let mut bytes = if is_zip { zip(&members) } else { ar(&members) };
        changes.into_iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = byte);
        let library = with_archive(&bytes);
        _ = desks(&library).read(LONG_NAME);
        prop_assert_eq!(text(desks(&library), "oak.mat").unwrap(), "loose");
    }
}
