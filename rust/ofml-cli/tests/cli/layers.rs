use crate::support::ofml;
use crate::workspace;

const TABLE: &str = r#"desk;o1;;0;0;0;0;0;0;1 1 1 block;"$ dif 1 1 1";;
;o2;;0;0;0;0;0;0;2 1 1 block;;"72_ACME_DESKS_D3FRONT_OAK" layer;
;o3;;0;0;0;0;0;0;3 1 1 block;;"72_ACME_DESKS_ACOUSTICS" layer;
;o4;;0;0;0;0;0;0;4 1 1 block;;"72_ACME_DESKS_TEXT_DE" layer;
"#;

#[test]
fn flags_and_the_language_choose_the_layers() {
    let folder = workspace(&[("odb3d.csv", TABLE)]);
    for (flags, width) in [
        ("", 2.0),
        (" --hide-layer @d3front", 1.0),
        (" --show-layer *_acoustics", 3.0),
        (" --language de", 4.0),
    ] {
        let run = ofml(folder.path(), &format!("inspect data desk --json{flags}"));
        assert_eq!(run.json()["bounds"][1][0], width, "{flags}");
    }
    assert_eq!(ofml(folder.path(), "inspect data desk --show-layer @acustics").status, 2);
}
