//! Saves the sample catalogue again in each form that editors and spreadsheets give to files, and
//! requires the same articles, prices, geometry and symbols, without a diagnostic.

mod samples;
mod tables;
mod texts;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use ofml_catalog::{Catalog, Model, Options, Request, Resolution, Terms, TreeNode};
use ofml_package::Memory;

/// Contents by path.
type Files = BTreeMap<String, Vec<u8>>;

static CLEAN: LazyLock<Vec<String>> = LazyLock::new(|| describe(&samples::files()));

/// A test for each form, which is a change to the files.
macro_rules! forms {
    ($($name:ident: $change:expr,)*) => {$(
        #[test]
        fn $name() {
            crate::assert_clean($change);
        }
    )*};
}
use forms;

fn assert_clean(change: impl FnOnce(&mut Files)) {
    let mut files = samples::files();
    change(&mut files);
    assert!(files != samples::files(), "the form changes nothing");
    let found = describe(&files);
    found.iter().zip(&*CLEAN).for_each(|(found, clean)| assert_eq!(found, clean));
    assert_eq!(found.len(), CLEAN.len());
}

/// Changes the text of each file with one of these endings.
fn rewrite<T: Into<Vec<u8>>>(files: &mut Files, endings: &str, change: impl Fn(&str) -> T) {
    for ending in endings.split(' ') {
        let chosen = files.iter_mut().filter(|(path, _)| path.ends_with(&format!(".{ending}")));
        let changed = chosen.map(|(_, own)| *own = change(str::from_utf8(own).unwrap()).into());
        assert!(changed.count() > 0, "no sample ends in {ending}");
    }
}

fn open(files: &Files) -> Catalog {
    let storage = files.iter().fold(Memory::default(), |all, (path, bytes)| all.with(path, bytes));
    Catalog::from_storage(storage, "", Options::default()).unwrap()
}

fn build(catalog: &Catalog, request: Request) -> Model {
    catalog.build(&Request { resolution: Resolution::new(0.0), ..request }).unwrap()
}

/// All that a user gets from the files, apart from the places of things in them.
fn describe(files: &Files) -> Vec<String> {
    let catalog = open(files);
    assert_eq!(&catalog.diagnostics()[..], []);
    assert_eq!(&catalog.product_diagnostics()[..], []);
    let (listings, terms) = (catalog.listings("de", None), Terms::default());
    let mut lines = vec![format!("{:?}", (&listings, catalog.odb_names(), catalog.layers()))];
    let tree = catalog.tree("de", None);
    assert_eq!(&tree.diagnostics[..], []);
    for node in tree.roots.iter().flat_map(TreeNode::walk) {
        lines.push(format!(
            "{:?}",
            (&node.title, node.image.is_some(), &node.leaf, node.children.len())
        ));
    }
    let mut requests = Vec::from(samples::MODELS.map(Request::new));
    let numbers =
        listings.iter().map(|own| (own.number.clone(), catalog.order(&own.number, "de", &terms)));
    let classes =
        catalog.article_names().0.into_iter().map(|own| (own.clone(), catalog.create(&own, "de")));
    for (name, article) in numbers.chain(classes) {
        let mut article = article.unwrap();
        lines.push(format!("{name}: {:?}", article.properties()));
        lines.extend(article.price().map(|price| format!("{name}: {price:?}")));
        requests.push(Request { scene: Some(article.scene().into()), ..Request::new(name) });
    }
    for request in requests {
        let model = build(&catalog, request);
        let plan = catalog.plan(&model);
        assert_eq!([&model.diagnostics[..], &plan.diagnostics[..]], [[], []]);
        let parts = model
            .parts
            .iter()
            .map(|own| (&own.part.path, &own.part.layer, own.bounds, own.measure()));
        lines.extend(parts.map(|part| format!("{}: {part:?}", model.name)));
        for surface in model.bodies.iter().flat_map(|body| &*body.surfaces) {
            let own = &surface.material;
            let look = (own.color, own.roughness, own.opacity, &own.mapping);
            lines.push(format!("{}: {look:?}", model.name));
        }
        lines.push(format!(
            "{}: {:?}",
            model.name,
            (&model.attach_points, &model.opposites, &plan.marks)
        ));
    }
    lines
}

#[test]
fn the_clean_files_give_what_they_say() {
    let catalog = open(&samples::files());
    let tetrahedron = 1.5 * 1.25 * 0.75 / 6.0;
    let step_and_post = 1.0 * 0.3005 * 0.20025 + 0.0085 * 0.0085 * 0.03;
    for (name, volume) in samples::MODELS.into_iter().zip([tetrahedron, tetrahedron, step_and_post])
    {
        let found = build(&catalog, Request::new(name)).measure().volume;
        assert!((found - volume).abs() < 1e-9, "{name}: {found}");
    }
    for words in ["Schreibtisch, 1200 mm", "540.00", "\"Höhe\"", "Tür 12.5, Fuß 0.75, "] {
        assert!(CLEAN.iter().any(|line| line.contains(words)), "{words}");
    }
}

#[test]
fn check_names_a_foreign_code_page() {
    let mut files = samples::files();
    let texts = encoding_rs::WINDOWS_1251.encode("@width=Ширина\n@height=Высота\n").0;
    files.insert("demo/office/1/office_ru.sr".into(), texts.into());
    let found = open(&files).check();
    let expected =
        "demo/office/1/office_ru.sr:1: warning[unsupported]: the file looks like windows-1251";
    assert!(found.len() == 1 && found[0].to_string().starts_with(expected), "{:?}", &found[..]);
}
