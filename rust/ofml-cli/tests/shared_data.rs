//! Tests on other people's files, which lie in `../shared` beside the checkout and not in it.
//! Without that folder they are ignored, except under `CI=true`, where they fail.

mod support;

use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Trial};
use serde_json::Value;
use support::ofml;

const PACKAGES: [&str; 2] = ["kn/conline/2", "cassina/abc/1"];

fn main() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    let ignored = !data.is_dir() && std::env::var("CI").as_deref() != Ok("true");
    let trial = |name: &str, test: fn(&Path)| {
        let data = data.clone();
        let run = move || {
            assert!(data.is_dir(), "{} is missing", data.display());
            test(&data);
            Ok(())
        };
        Trial::test(name, run).with_ignored_flag(ignored)
    };
    let trials = vec![
        trial("compiled_tables_equal_their_csv_twins", compiled_tables_equal_their_csv_twins),
        trial("real_packages_have_no_errors", real_packages_have_no_errors),
        trial("compiled_packages_give_the_expected_parts", |data| {
            expected_parts(data, "ofml-ebase");
        }),
        trial("csv_packages_give_the_expected_parts", |data| expected_parts(data, "ofml-csv")),
        trial("every_model_loads_or_gets_a_reason", every_model_loads_or_gets_a_reason),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// Parses with the `csv` crate, which shares no code with the command's reader.
fn records(text: &str) -> Vec<csv::StringRecord> {
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.delimiter(b';').has_headers(false).from_reader(text.as_bytes());
    reader.into_records().map(Result::unwrap).collect()
}

fn compiled_tables_equal_their_csv_twins(data: &Path) {
    let mut rows = 0;
    for package in PACKAGES {
        for twin in files(&data.join("ofml-csv").join(package)) {
            let table = twin.file_stem().unwrap().to_str().unwrap();
            let latin1: String = fs::read(&twin).unwrap().into_iter().map(char::from).collect();
            for source in [
                format!("ofml-ebase/{package}/odb.ebase {table}"),
                format!("ofml-csv/{package}/{table}.csv"),
            ] {
                let run = ofml(data, &format!("table {source}"));
                assert_eq!((run.status, records(&run.output)), (0, records(&latin1)), "{source}");
            }
            rows += records(&latin1).len();
        }
    }
    assert!(rows > 900, "only {rows} rows were compared");
}

fn real_packages_have_no_errors(data: &Path) {
    for root in ["ofml-ebase", "ofml-csv", "ofml-ebase/kn/conline/2"] {
        let run = ofml(data, &format!("check {root} --json"));
        assert_eq!(run.status, 0, "{}", run.errors);
        assert!(
            run.errors.contains("missing-geometry") && run.json()["checked"].as_u64() > Some(50)
        );
    }
}

fn expected_parts(data: &Path, root: &str) {
    let cases = fs::read_to_string(data.join("ofml-expected.jsonl")).unwrap();
    assert_eq!(cases.lines().count(), 112);
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let settings =
            case["set"].as_object().unwrap().iter().map(|(k, v)| format!(" --set {k}={v}"));
        let command = format!(
            "inspect {root} {} --json{}",
            case["name"].as_str().unwrap(),
            settings.collect::<String>()
        );
        let run = ofml(data, &command);
        let document = run.json();
        let is_listed = |part: &&Value| part["kind"] == "imp" || part["kind"] == "block";
        let found: Vec<_> =
            document["parts"].as_array().unwrap().iter().filter(is_listed).collect();
        let expected = case["parts"].as_array().unwrap();
        assert_eq!((run.status, found.len()), (0, expected.len()), "{command}");
        for (found, expected) in found.into_iter().zip(expected) {
            let same = ["path", "kind", "material"].iter().all(|key| found[key] == expected[key]);
            let error = |axis: usize| {
                found["origin"][axis].as_f64().unwrap() - expected["origin"][axis].as_f64().unwrap()
            };
            assert!(
                same && (0..3).all(|axis| error(axis).abs() < 1e-6),
                "{command}: {found} is not {expected}"
            );
        }
    }
}

fn every_model_loads_or_gets_a_reason(data: &Path) {
    let is_model = |path: &&PathBuf| match path.extension().and_then(|end| end.to_str()) {
        Some(extension) => ["3ds", "obj", "off"].contains(&&*extension.to_lowercase()),
        None => path.ends_with("testFormatDetection"),
    };
    let all = files(&data.join("meshes"));
    assert!(all.iter().filter(is_model).count() >= 35);
    for path in all.iter().filter(is_model) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let run = ofml(path.parent().unwrap(), &format!("inspect {name} --json"));
        if name == "hypercube.off" {
            assert!(run.status == 1 && run.errors.contains("4D"), "{}", run.errors);
            continue;
        }
        assert!(
            run.status == 0 && run.json()["triangles"].as_u64() > Some(0),
            "{name}: {}",
            run.errors
        );
        // These are cubes of a known side.
        for (cube, side) in [("Cube.off", 1f64), ("vertcube.off", 2.0), ("box_UTF16BE.obj", 1.0)] {
            assert!(
                name != cube
                    || (run.json()["volume"].as_f64().unwrap() - side.powi(3)).abs() < 1e-9
            );
        }
    }
}
