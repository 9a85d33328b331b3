//! The registry and the profiles of DSR 3.7, and the control tables.

use ofml_package::{Library, Memory};
use ofml_scene::{Code, PackageName};

use crate::{desks, open, text};

fn name() -> PackageName {
    PackageName::new("acme", "desks")
}

/// Versions 1 to 3, each with a table that holds its number, and these registrations.
fn registered(registrations: &[(&str, u8)]) -> Memory {
    let versions = (1..=3).fold(Memory::default(), |files, version| {
        files.with(&format!("acme/desks/{version}/odb3d.csv"), version.to_string())
    });
    registrations.iter().fold(versions, |files, (region, version)| {
        let keys = format!("manufacturer=acme\nprogram=desks\ndistribution_region={region}");
        files
            .with(&format!("registry/acme_desks_{region}_{version}.cfg"), keys)
            .with(&format!("acme/desks/{region}/{version}/db/ocd_article.csv"), "")
    })
}

fn version(library: &Library) -> String {
    text(desks(library), "odb3d.csv").unwrap()
}

#[test]
fn each_region_has_the_version_it_is_registered_at() {
    let library = open(registered(&[("IT", 1), ("NL", 2)]));
    assert_eq!(version(&library), "2");
    assert_eq!(version(&library.for_region("it").unwrap()), "1");
    assert!(library.for_region("NL").is_none() && library.for_region("US").is_none());
}

#[test]
fn a_profile_chooses_among_the_registrations() {
    let files = registered(&[("IT", 1), ("IT", 2), ("NL", 3)]);
    for (path, profile) in [
        (
            "catalogs/profiles/acme_it-2026.0.cpr",
            "[catalog]\nbrand=acme\n[lib]\nacme_desks_IT_1=true",
        ),
        ("registry/dealer.cfg", "[lib:acme]\nacme_desks_IT_1 = true\nacme_desks_IT_2 = false"),
    ] {
        let library = open(files.clone().with(path, profile));
        assert_eq!((&*version(&library), library.diagnostics()), ("1", &[][..]), "{path}");
        let chosen: Vec<_> =
            library.regions(&name()).iter().map(|region| region.is_chosen).collect();
        assert_eq!(chosen, [true, false]);
        assert_eq!(version(&library.for_region("NL").unwrap()), "3");
    }
}

#[test]
fn a_profile_that_uses_an_absent_file_is_reported() {
    let profile = "[lib]\nacme_desks_IT_1=true\nacme_beds_IT_1=true\nacme_cots_IT_1=false";
    let library = open(registered(&[("IT", 1)]).with("catalogs/profiles/a.cpr", profile));
    let [found] = library.diagnostics() else { panic!("{:?}", library.diagnostics()) };
    assert_eq!((found.code, found.location.line), (Code::BadRegistry, Some(3)));
}

#[test]
fn names_are_in_the_language_asked_for_else_in_the_first() {
    let series = "manufacturer=acme\nmanufacturer_id=AC\nprogram=desks\nversion=1\n\
                  [de]\nprogram_name=Tische; groß\n[it]\nprogram_name=Tavoli";
    let maker =
        "[general]\nlanguages=it;de\nmanufacturer_name=Acme\n[de]\nmanufacturer_name=Acme KG";
    let library =
        open(registered(&[]).with("registry/a_1.cfg", series).with("registry/AC.cfg", maker));
    let titles = |language| {
        let titles = library.titles(&name(), language);
        format!("{} {}", titles.manufacturer, titles.series)
    };
    assert_eq!(titles("de_AT"), "Acme KG Tische; groß");
    assert_eq!(titles("fr"), "Acme Tavoli");
    assert_eq!(library.first_language(&name(), None), Some("it"));
    assert_eq!(open(registered(&[])).titles(&name(), "en").series, "desks");
}

#[test]
fn a_declared_encoding_holds_for_the_file_and_the_package() {
    // "Stół" in ISO 8859-2.
    let table = b"St\xf3\xb3";
    let keys = b"encoding=ISO-8859-2\nmanufacturer=acme\nprogram=desks\nprogram_name=St\xf3\xb3";
    let files =
        Memory::default().with("registry/a_1.cfg", keys).with("acme/desks/1/odb3d.csv", table);
    let library = open(files.with("acme/desks/1/a.png", table));
    assert_eq!(version(&library), "Stół");
    assert_eq!(library.titles(&name(), "pl").series, "Stół");
    assert_eq!(desks(&library).read("a.png").unwrap().unwrap().bytes, table);
}

#[test]
fn a_needed_package_that_is_absent_is_named() {
    let keys = "manufacturer=acme\nprogram=desks\n\
                depend=::ofml::xoi::1.11/ANY;::acme::basics::1.2.0/ANY;::acme::desks::1/IT";
    let library = open(registered(&[]).with("registry/a_1.cfg", keys));
    let missing: Vec<_> = library.missing_dependencies().map(|found| found.to_string()).collect();
    assert_eq!(
        missing,
        ["registry/a_1.cfg:3: warning[bad-registry]: the catalogue has no package ::acme::basics"]
    );
}

#[test]
fn a_control_table_in_the_package_hides_the_registered_one() {
    let keys = "manufacturer=acme\nprogram=desks\nproginfodb_path=acme/basics/1";
    let files = registered(&[])
        .with("registry/a_3.cfg", keys)
        .with("acme/desks/3/proginfo.csv", "@MatPackage;;::acme::looks")
        .with("acme/basics/1/proginfo.csv", "@MatPackage;;::acme::other\n@PricesOnRequest;;1")
        .with("acme/basics/1/epdfproductdb.csv", "@SpecSeparator;;\" - \"");
    let library = open(files);
    let value = |option| library.controls(&name()).unwrap().get(option).map(|row| &*row.value);
    assert_eq!(value("MatPackage"), Some("::acme::looks"));
    assert_eq!(value("PricesOnRequest"), None);
    assert_eq!(value("SpecSeparator"), Some(" - "));
}
