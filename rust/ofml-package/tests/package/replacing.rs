use std::fs;

use ofml_package::write_whole;

#[test]
fn a_link_stays_and_its_target_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let [link, target, circle] = ["link", "target", "circle"].map(|name| folder.path().join(name));
    std::os::unix::fs::symlink("target", &link).unwrap();
    for text in ["new", "newer"] {
        write_whole(&link, text).unwrap();
        assert!(link.is_symlink() && fs::read_to_string(&target).unwrap() == text);
    }
    std::os::unix::fs::symlink("circle", &circle).unwrap();
    assert!(write_whole(&circle, "").is_err());
}

#[test]
fn a_write_protected_file_stays() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan");
    fs::write(&path, "old").unwrap();
    fs::set_permissions(&path, std::os::unix::fs::PermissionsExt::from_mode(0o444)).unwrap();
    assert_eq!(write_whole(&path, "new").unwrap_err().kind(), std::io::ErrorKind::PermissionDenied);
    assert_eq!(fs::read_to_string(path).unwrap(), "old");
}
