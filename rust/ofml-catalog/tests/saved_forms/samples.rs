//! The sample catalogue, and a file of each format that it lacks.

use std::fs;
use std::path::Path;

use crate::Files;

/// What is built beside the articles.
pub const MODELS: [&str; 3] = ["::demo::extra::corner", "cad/corner.off", "cad/step.gcad"];

const CLASS: &str = r#"package ::demo::extra;
import ::ofml::oi::*;
// Its label shows the table.
public class Sizes : OiPlElement {
    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        var tId = "FTXT demo/extra/1 größen.txt", tRow, tLabel = "";
        oiTable(@openTbl, @([tId, @(["name", 1, 1, @s, "", "5"], ["size", 0, 0, @f, 0.0, "6.2"])]));
        foreach (tRow; oiTable(@readTE, @([tId, @()])))
            tLabel = tLabel + tRow[1][0][4] + " " + String(tRow[1][1][4]) + ", ";
        setupProperty(@N, [tLabel, NULL, NULL, NULL, "i"], 0);
        add(OiBlock, [1, 1, 1]);
    }
}
"#;

const EXTRA: [(&str, &str); 10] = [
    (
        "demo/extra/1/odb3d.csv",
        "# Columns: odb_name;obj_name;exist;x_offs;y_offs;z_offs;x_rot;y_rot;z_rot;ctor;mat;attrib;link\n\
         corner;o1;;0.5;;;;;;\"\"\"würfelecke\"\" 1 1 1 imp\";\n\
         ;o2;;;;;;;;top;\"\"\"grün\"\"\"\n",
    ),
    ("demo/extra/1/grün.mat", "# Lindgrün\ndif 0.25 0.5 0.125\n"),
    (
        "demo/extra/1/würfelecke.obj",
        "mtllib tür.mtl\nusemtl Tür\nv 0 0 0\nv 1.5 0 0\nv 0 1.25 0\nv 0 0 -0.75\n\
         f 1 2 3\nf 1 4 2\nf 1 3 4\nf 2 4 3\n",
    ),
    ("demo/extra/1/tür.mtl", "newmtl Tür\nKd 0.5 0.25 0.125\nNs 12.5\n"),
    ("demo/extra/1/sizes.cls", CLASS),
    ("demo/extra/1/größen.txt", "Tür  001250\nFuß  000075\n"),
    (
        "cad/corner.off",
        "OFF\n4 4 6\n0 0 0\n1.5 0 0\n0 1.25 0\n0 0 -0.75\n3 0 1 2\n3 0 3 1\n3 0 2 3\n3 1 3 2\n",
    ),
    (
        "cad/step.gcad",
        "V20=300.5 # Tiefe\nB20=PRISM S(REC P(0 0) D(1000 0) D(0 V20)) 200.25\n\
         N1=P(0 0) \"Stufe für Tür\"\nM1=\"stützen/S8.ctlg\" P(0 0 300)\n",
    ),
    (
        "cad/ctlg/stützen.ctlg",
        "# Columns: part;model;width;height\nS80;CATALOG/post.gcad;V1=80;V2=20\n\
         S8;CATALOG/post.gcad;V1=8.5;V2=30\n",
    ),
    ("cad/ctlg/post.gcad", "V1=1\nV2=1\nCALL CTLG\nB1=PRISM S(REC P(0 0) D(V1 0) D(0 V1)) V2\n"),
];

pub fn files() -> Files {
    let mut files = Files::from_iter(EXTRA.map(|(path, text)| (path.into(), text.into())));
    gather(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("../../godot_project/catalog"),
        "",
        &mut files,
    );
    files
}

fn gather(folder: &Path, prefix: &str, files: &mut Files) {
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let path = format!("{prefix}{}", entry.file_name().display());
        match entry.path().is_dir() {
            true => gather(&entry.path(), &format!("{path}/"), files),
            false => drop(files.insert(path, fs::read(entry.path()).unwrap())),
        }
    }
}
