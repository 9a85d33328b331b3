use crate::support::ofml;

#[test]
fn a_models_variables_are_listed_and_set() {
    let folder = tempfile::tempdir().unwrap();
    let step = "V20=300\nB20=PRISM S(REC P(0 0) D(1000 0) D(0 V20)) 200\n";
    std::fs::write(folder.path().join("step.gcad"), step).unwrap();
    assert!(ofml(folder.path(), "list step.gcad").output.contains("V20=300"));
    let document = ofml(folder.path(), "inspect step.gcad --set V20=500 --json").json();
    assert!((document["volume"].as_f64().unwrap() - 1.0 * 0.5 * 0.2).abs() < 1e-9, "{document}");
}
