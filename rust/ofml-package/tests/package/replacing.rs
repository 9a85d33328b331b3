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
