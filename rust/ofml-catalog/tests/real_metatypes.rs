//! Tests on a manufacturer's metatypes, which lie in `../shared` beside the checkout. Without that
//! folder they are ignored, except under `CI=true`, where they fail.

use std::fs;
use std::path::Path;

use glam::DVec3;
use libtest_mimic::{Arguments, Trial};
use ofml_catalog::{Article, Catalog, Options, Terms};
use ofml_package::table::{Ebase, Table};
use ofml_package::{File, Memory};
use ofml_scene::Code;

const PACKAGE: &str = "kn/conline/2";

fn main() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data");
    let ignored = !data.is_dir() && std::env::var("CI").as_deref() != Ok("true");
    let trial = |name: &str, test: fn(&Path)| {
        let data = data.clone();
        let run = move || {
            test(&data);
            Ok(())
        };
        Trial::test(name, run).with_ignored_flag(ignored)
    };
    let trials = vec![
        trial("the_worked_results_hold", the_worked_results_hold),
        trial("each_row_is_reached_by_its_own_values", each_row_is_reached_by_its_own_values),
        trial("the_rows_that_lead_nowhere_are_told", the_rows_that_lead_nowhere_are_told),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// The metatypes beside the geometry's tables.
fn conline(data: &Path) -> Catalog {
    let add = |files: Memory, (folder, name): (&str, &str)| {
        let path = format!("{PACKAGE}/{name}");
        files.with(&path, fs::read(data.join(folder).join(&path)).unwrap())
    };
    let files = [("ofml-metatypes", "conline.ebase"), ("ofml-ebase", "odb.ebase")];
    Catalog::from_storage(files.into_iter().fold(Memory::default(), add), "", Options::default())
        .unwrap()
}

fn make(catalog: &Catalog, name: &str) -> Article {
    catalog.article(name, "en", &Terms::default()).unwrap().1
}

fn number(article: &Article) -> &str {
    &article.number().unwrap().base
}

/// Worked by hand from the tables.
fn the_worked_results_hold(data: &Path) {
    let alone = Catalog::open(&data.join("ofml-metatypes"), Options::default()).unwrap();
    for catalog in [conline(data), alone] {
        let mut table = make(&catalog, "einzel");
        table.set_property("GPTyp", &"pb2412".into()).unwrap();
        assert_eq!((number(&table), table.children().len()), ("CNPB2412B1", 0));
        table.set_property("GGestell", &"quadrat".into()).unwrap();
        let children = table.children().into_iter();
        let found: Vec<_> =
            children.map(|child| (child.number.base, child.pose.translation)).collect();
        assert_eq!(found, [0.055, 2.205].map(|x| ("CNGSQ1".into(), DVec3::new(x, 0.0, 0.205))));

        let mut top = make(&catalog, "pl09");
        assert_eq!(number(&top), "CNPER1609B1");
        let points = top.scene().attachments.resolve(None).into_iter();
        let found: Vec<_> = points.map(|point| (point.name, point.position)).collect();
        let expected = [("ap09r", 1.6), ("ap09l", 0.0)];
        assert_eq!(found, expected.map(|(name, x)| (name.into(), DVec3::new(x, 0.751, 0.0))));
    }
}

fn each_row_is_reached_by_its_own_values(data: &Path) {
    let file = File::open(&data.join("ofml-metatypes").join(PACKAGE).join("conline.ebase"));
    let tables = Ebase::open(file.unwrap()).unwrap();
    let [articles, properties]: [Table; 2] =
        ["go_articles", "go_properties"].map(|name| tables.table(name).unwrap().unwrap());
    let catalog = conline(data);
    assert_eq!(articles.rows.len(), 119);
    for row in &articles.rows {
        let set = properties.rows.iter().filter(|entry| entry.field(1) == row.field(4));
        let values: Vec<_> =
            set.map(|entry| (entry.field(2).to_owned(), entry.field(3).into())).collect();
        let [mut chosen, mut restored, mut saved] = [(); 3].map(|()| make(&catalog, row.field(0)));
        values.iter().for_each(|(key, value)| chosen.set_property(key, value).unwrap());
        assert_eq!(restored.restore(&values), []);
        saved.set_variant_code(&chosen.variant_code().unwrap()).unwrap();
        assert_eq!([number(&chosen), number(&restored), number(&saved)], [row.field(3); 3]);
        assert_eq!(saved.scene(), chosen.scene());
    }
}

fn the_rows_that_lead_nowhere_are_told(data: &Path) {
    let found = conline(data).check();
    assert!(!found.has_errors());
    let unknown = found.iter().filter(|fault| fault.code == Code::UnknownName);
    let texts: Vec<_> = unknown.map(ToString::to_string).collect();
    for (place, name) in [
        ("(go_childprops):7,", "`grund`"),
        ("(go_childprops):8,", "`GZWE`"),
        ("(go_actions):13,", "`GGTyp`"),
        ("(go_children):136,", "`GZW_ELEMENT`"),
        ("(go_articles):62,", "`CNZESZ`"),
    ] {
        assert!(
            texts.iter().any(|text| text.contains(place) && text.contains(name)),
            "{place} {name}"
        );
    }
}
