use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::ofml;
use crate::workspace;

fn document(path: &Path) -> Value {
    let file = fs::read(path).unwrap();
    let length = u32::from_le_bytes(file[12..16].try_into().unwrap()) as usize;
    serde_json::from_slice(&file[20..][..length]).unwrap()
}

fn node<'a>(document: &'a Value, name: &str) -> &'a Value {
    document["nodes"].as_array().unwrap().iter().find(|node| node["name"] == name).unwrap()
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_file_has_layers_materials_and_attach_points() {
    let folder = workspace(&[]);
    assert_eq!(ofml(folder.path(), "export data desk -o desk.glb").status, 0);
    let document = document(&folder.path().join("desk.glb"));
    assert_eq!(node(&document, "WOOD")["extras"]["ofml_layer"], "WOOD");
    assert_eq!(node(&document, "RIGHT")["translation"], json!([1.5, 0.0, 0.0]));
    let material = &document["materials"][0];
    assert_eq!(material["name"], "::acme::desks::oak");
    // Half of sRGB is 0.214 in linear light.
    assert!(
        (material["pbrMetallicRoughness"]["baseColorFactor"][1].as_f64().unwrap() - 0.214).abs()
            < 1e-3
    );
}

#[test]
fn hidden_layers_are_left_out() {
    let folder = workspace(&[("layer.csv", "WOOD;0 visible")]);
    let run = ofml(folder.path(), "export data desk -o desk.glb");
    assert!(run.status == 1 && run.errors.contains("desk has no geometry"));
    assert!(!folder.path().join("desk.glb").exists());
}

#[test]
fn models_without_geometry_are_counted() {
    let folder = workspace(&[]);
    let run = ofml(folder.path(), "export data --all -o out");
    assert!(run.status == 1 && run.errors.contains("1 of 2 models"), "{}", run.errors);
    assert_eq!(names(&folder.path().join("out")), ["acme_desks_desk.glb"]);
}

#[test]
fn a_plan_shares_the_meshes_of_equal_elements_and_keeps_names_as_text() {
    let element = |name: &str, x: f64| {
        let transform = json!([[1, 0, 0], [0, 1, 0], [0, 0, 1], [x, 0, 0]]);
        json!({"name": name, "content": {"block": {"name": "desk"}}, "transform": transform})
    };
    let hostile = "a\"\n) def Mesh \"b\\";
    let elements = [element("Left", 0.0), element(hostile, 2.0)];
    let folder = workspace(&[]);
    let plan = json!({"format": "ofml-plan", "version": 1, "elements": elements});
    fs::write(folder.path().join("two.ofmlplan"), plan.to_string()).unwrap();
    for ending in ["glb", "usdz"] {
        let run = ofml(folder.path(), &format!("export data --plan two.ofmlplan -o two.{ending}"));
        assert_eq!(run.status, 0, "{}", run.errors);
    }
    let document = document(&folder.path().join("two.glb"));
    assert_eq!(document["meshes"].as_array().unwrap().len(), 1);
    assert_eq!(node(&document, hostile)["translation"], json!([2.0, 0.0, 0.0]));
    let archive = fs::read(folder.path().join("two.usdz")).unwrap();
    let text = String::from_utf8_lossy(&archive);
    assert_eq!(text.matches("def Mesh \"").count(), 1);
    assert!(text.contains(r#"displayName = "a\"\012) def Mesh \"b\\""#));
}

const FINISHES: &str = r#"box;o1;;0;0;0;0;0;0;1 1 1 block;"${TOP:-""glass""}";;
;o2;${SIZE:-@SMALL} @LARGE ==;0;1;0;0;0;0;1 1 1 block;;;
;o3;"${TOP:-""glass""} ""ash"" == 0 *";0;1;0;0;0;0;1 1 1 block;;;"#;

#[test]
fn finishes_become_variants_and_any_option_a_file_for_each_value() {
    let glass = ("glass.mat", "type glass\ntra 0.75");
    let folder =
        workspace(&[("odb3d.csv", FINISHES), ("attpt.csv", ""), ("ash.mat", "dif 1 1 0"), glass]);
    let run = ofml(folder.path(), "export data box --variants TOP -o box.glb");
    assert_eq!(run.status, 0, "{}", run.errors);
    let document = document(&folder.path().join("box.glb"));
    let variants = document["extensions"]["KHR_materials_variants"]["variants"].as_array().unwrap();
    let mappings = &document["meshes"][0]["primitives"][0]["extensions"]["KHR_materials_variants"];
    let material_of = |name: &str| {
        let index = variants.iter().position(|variant| variant["name"] == name).unwrap();
        let mut all = mappings["mappings"].as_array().unwrap().iter();
        let mapping = all.find(|mapping| mapping["variants"] == json!([index])).unwrap();
        &document["materials"][mapping["material"].as_u64().unwrap() as usize]
    };
    assert_eq!(material_of("ash")["name"], "::acme::desks::ash");
    let glass = material_of("glass");
    assert_eq!(glass["extensions"]["KHR_materials_transmission"]["transmissionFactor"], 0.75);
    assert_eq!(glass.get("alphaMode"), None);

    let run = ofml(folder.path(), "export data box --variants SIZE -o sizes.glb");
    assert!(run.status == 2 && run.errors.contains("--each"), "{}", run.errors);
    assert_eq!(ofml(folder.path(), "export data box --each TOP --format usdz -o out").status, 0);
    assert_eq!(names(&folder.path().join("out")), ["box_ash.usdz", "box_glass.usdz"]);
}

#[test]
fn all_carries_on_past_a_faulty_block_and_stays_in_its_folder() {
    let rows = "../up;o1;;;;;;;;1 sphere\nbad;o1;;;;;;;;sphere\nTop;o1;;;;;;;;1 sphere\ntop;o1;;;;;;;;2 sphere\nleg;o1;;$P0";
    let folder = workspace(&[("odb3d.csv", rows)]);
    let run = ofml(folder.path(), "export data --all -o out");
    assert!(run.status == 1 && run.errors.contains("::acme::desks::bad is not exported"));
    let expected = ["acme_desks_Top.glb", "acme_desks____up.glb", "acme_desks_top_2.glb"];
    assert_eq!(names(&folder.path().join("out")), expected);
}

#[test]
fn all_carries_on_past_faulty_articles_and_a_file_that_cannot_be_written() {
    let class = |name, body| {
        format!(
            "package ::acme::desks; import ::ofml::oi::*; public class {name} : OiPlElement {{ \
         public func initialize(pFa, pNa) {{ OiPlElement::initialize(pFa, pNa); {body} }} }}"
        )
    };
    let folder = workspace(&[
        ("odb3d.csv", "a;o1;;;;;;;;1 sphere\nb;o1;;;;;;;;2 sphere\nc;o1;;;;;;;;sphere"),
        ("Failing.cls", &class("Failing", "throw \"no\";")),
        ("Sound.cls", &class("Sound", "add(OiBlock, [1, 1, 1]);")),
        ("ocd_article.csv", "N1;P\nN2;P"),
        ("oam_article2ofml.csv", "N1;;c\nN2;;b"),
    ]);
    fs::create_dir_all(folder.path().join("out/acme_desks_a.glb")).unwrap();
    let [one, four] = [1, 4].map(|threads| {
        ofml(folder.path(), &format!("export data --all -o out --threads {threads}"))
    });
    let written: Vec<_> = one.output.lines().map(|line| &line["out/acme_desks_".len()..]).collect();
    assert_eq!((one.status, written), (2, vec!["N2.glb", "Sound.glb", "b.glb"]), "{}", one.errors);
    for words in ["::c is not exported", "::Failing is not", "::N1 is not", "cannot write out"] {
        assert!(one.errors.contains(words), "{}", one.errors);
    }
    assert_eq!((one.output, one.errors), (four.output, four.errors));
    assert_eq!(names(&folder.path().join("out")).len(), 4);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_midway_leaves_the_old_file() {
    use std::os::unix::fs::PermissionsExt;

    for (command, file) in [
        ("export data desk -o out/a.glb", "a.glb"),
        ("export data --all -o out", "acme_desks_desk.glb"),
        ("draw data desk --sheet A4 -o out/a.svg", "a.svg"),
        ("plan data desk --sheet A4 -o out/a.dxf", "a.dxf"),
    ] {
        let folder = workspace(&[("odb3d.csv", "desk;o1;;;;;;;;1 sphere")]);
        let path = folder.path().join("out").join(file);
        fs::create_dir(folder.path().join("out")).unwrap();
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();

        // No file can grow beyond one block, as on a full disk.
        let mut shell = std::process::Command::new("sh");
        let script = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {command}");
        let cache = tempfile::tempdir().unwrap();
        shell.env("XDG_CACHE_HOME", cache.path());
        shell.current_dir(folder.path()).args(["-c", &script, env!("CARGO_BIN_EXE_ofml")]);
        assert_eq!(shell.output().unwrap().status.code(), Some(2), "{command}");
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(names(&folder.path().join("out")), [file]);

        assert_eq!(ofml(folder.path(), command).status, 0);
        let replaced = path.metadata().unwrap();
        assert!(replaced.len() > 1024 && replaced.permissions().mode() & 0o777 == 0o640);
    }
}

#[test]
fn a_build_that_fails_leaves_the_old_file() {
    let folder = workspace(&[]);
    fs::write(folder.path().join("desk.glb"), "old").unwrap();
    assert_eq!(ofml(folder.path(), "export data desk --set WIDTH=0 -o desk.glb").status, 1);
    assert_eq!(ofml(folder.path(), "export data lost --strict -o desk.glb").status, 1);
    assert_eq!(fs::read(folder.path().join("desk.glb")).unwrap(), b"old");
    assert_eq!(names(folder.path()), ["data", "desk.glb"]);
}

#[test]
fn one_thread_and_four_write_the_same_bytes() {
    let folder = workspace(&[]);
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../godot_project/catalog");
    let [one, four] = [1, 4].map(|threads| {
        let file = folder.path().join(format!("{threads}.glb"));
        assert_eq!(
            ofml(&samples, &format!("export . cabinet --threads {threads} -o {}", file.display()))
                .status,
            0
        );
        fs::read(file).unwrap()
    });
    assert!(one == four);
}
