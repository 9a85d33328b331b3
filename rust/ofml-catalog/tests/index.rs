//! The index of names, the tree in steps, and what a change of files concerns.

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::{fs, io};

use ofml_catalog::{
    Catalog, FolderId, Kind, LookupError, Options, Outline, Request, Search, Terms,
};
use ofml_package::{Disk, Entry, Stamp, Storage};
use tempfile::TempDir;

const SERIES: usize = 12;

/// The series `s0` to `s11` of `acme`. Each has a block, a class and an article of its own.
struct Installation {
    data: TempDir,
    cache: TempDir,
    read: Arc<Mutex<Vec<String>>>,
}

struct Logged(Disk, Arc<Mutex<Vec<String>>>);

impl Storage for Logged {
    fn list(&self, folder: &str) -> io::Result<Vec<Entry>> {
        self.0.list(folder)
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.1.lock().unwrap().push(path.to_owned());
        self.0.read(path)
    }

    fn stamp(&self, path: &str) -> io::Result<Stamp> {
        self.0.stamp(path)
    }
}

fn block(name: &str, shape: &str, material: &str) -> String {
    format!("{name};o1;;0;0;0;0;0;0;{shape};{material};;\n")
}

impl Installation {
    fn new() -> Self {
        let all = Self {
            data: tempfile::tempdir().unwrap(),
            cache: tempfile::tempdir().unwrap(),
            read: Arc::default(),
        };
        for index in 0..SERIES {
            let write = |path: &str, text: &str| all.write(&format!("acme/s{index}/{path}"), text);
            write("1/odb3d.csv", &block(&format!("top{index}"), "1 1 1 block", ""));
            let class = format!(
                "package ::acme::s{index}; import ::ofml::oi::*; public class Shelf{index} : OiPart {{}}"
            );
            write(&format!("1/shelf{index}.cls"), &class);
            write("ANY/1/db/ocd_article.csv", &format!("A{index}X;P;ACME;S;T;;0;0;1;C62;CODE"));
            write("ANY/1/db/ocd_codescheme.csv", "CODE;KeyValueList;-;;;;;;;");
            write("ANY/1/db/ocd_artshorttext.csv", &format!("T;en;1;\\;Table {index}"));
            let price = format!("A{index}X;;S;B;;;4711.25;1;EUR;20200101;99991231;1;");
            write("ANY/1/db/ocd_price.csv", &price);
        }
        all
    }

    /// Some file systems keep only whole seconds, and a file that new is never trusted.
    fn write(&self, path: &str, text: impl AsRef<[u8]>) {
        let path = self.data.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        let earlier = std::time::SystemTime::now() - std::time::Duration::from_secs(10);
        fs::File::options().write(true).open(path).unwrap().set_modified(earlier).unwrap();
    }

    fn open_with(&self, cache: Option<&Path>) -> Catalog {
        let storage = Logged(Disk::new(self.data.path()).unwrap(), self.read.clone());
        Catalog::from_storage(storage, "data", Options::default().with_cache(cache)).unwrap()
    }

    fn open(&self) -> Catalog {
        self.open_with(Some(self.cache.path()))
    }

    fn outline(&self) -> Outline {
        let mut last = Outline::default();
        self.open().outline_in_steps("en", None, &|| true, &mut |outline, _| last = outline);
        last
    }

    fn take_read(&self) -> Vec<String> {
        std::mem::take(&mut self.read.lock().unwrap())
    }
}

fn found(catalog: &Catalog, name: &str, kind: Kind) -> Result<String, LookupError> {
    catalog.find(name, &[kind]).map(|(_, name)| name.to_string())
}

#[test]
fn a_second_run_finds_short_names_without_reading() {
    let all = Installation::new();
    for run in 0..2 {
        let catalog = all.open();
        assert_eq!(found(&catalog, "top7", Kind::Block).unwrap(), "::acme::s7::top7");
        assert_eq!(found(&catalog, "Shelf3", Kind::Class).unwrap(), "::acme::s3::Shelf3");
        assert_eq!(found(&catalog, "A10X", Kind::Number).unwrap(), "::acme::s10::A10X");
        assert!(found(&catalog, "s6::top7", Kind::Block).is_err());
        assert_eq!(catalog.tree("en", None).roots[0].children.len(), SERIES);
        assert_eq!(all.take_read().is_empty(), run == 1);
    }
    assert_eq!(found(&all.open(), "A2X-C.P=V", Kind::Number).unwrap(), "::acme::s2::A2X-C.P=V");
    assert!(found(&all.open(), "A2XY", Kind::Number).is_err());
}

#[test]
fn the_index_follows_each_change() {
    let all = Installation::new();
    all.write("acme/s0/ANY/1/cat/structure.csv", "A1X;default;1;A;");
    all.write("acme/s0/ANY/1/cat/article.csv", "A1X;default;0;;S;15;::acme::s1");
    let contents = |catalog: Catalog| {
        let tree = catalog.tree("en", None);
        (tree.roots, tree.diagnostics.to_vec(), catalog.odb_names(), catalog.listings("en", None))
    };
    let root = all.data.path();
    let changes: [&dyn Fn(); 7] = [
        &|| all.write("acme/s7/1/odb3d.csv", block("pot7", "1 1 1 block", "")),
        &|| all.write("acme/s1/ANY/1/db/ocd_artshorttext.csv", "T;en;1;\\;Elbat 1"),
        &|| all.write("acme/s2/2/odb3d.csv", block("newer", "1 1 1 block", "")),
        &|| all.write("registry/acme_s2.cfg", "manufacturer=acme\nprogram=s2\nversion=1"),
        &|| fs::remove_file(root.join("acme/s3/1/shelf3.cls")).unwrap(),
        &|| fs::remove_dir_all(root.join("acme/s4/ANY")).unwrap(),
        &|| fs::remove_dir_all(root.join("acme/s1")).unwrap(),
    ];
    let mut before = contents(all.open());
    for (index, change) in changes.iter().enumerate() {
        change();
        all.take_read();
        let cached = contents(all.open());
        assert!(all.take_read().iter().all(|path| !path.starts_with("acme/s9/")), "{index}");
        assert_eq!(cached, contents(all.open_with(None)), "{index}");
        assert_ne!(cached, before, "{index}");
        before = cached;
    }
}

#[test]
fn no_price_is_kept() {
    let all = Installation::new();
    let is_priced = || {
        let catalog = all.open();
        catalog.tree("en", None);
        let (_, article) = catalog.article("A5X", "en", &Terms::default()).unwrap();
        format!("{:?}", article.price()).contains("4711")
    };
    assert!(is_priced());
    for entry in fs::read_dir(all.cache.path()).unwrap() {
        let bytes = fs::read(entry.unwrap().path()).unwrap();
        assert!(!String::from_utf8_lossy(&bytes).contains("4711.25"));
    }
    // An export empties the table, or leaves it out.
    all.write("acme/s5/ANY/1/db/ocd_price.csv", "");
    assert!(!is_priced());
    fs::remove_file(all.data.path().join("acme/s5/ANY/1/db/ocd_price.csv")).unwrap();
    assert!(!is_priced());
}

#[test]
fn a_tree_comes_in_steps_that_start_alike() {
    let all = Installation::new();
    let catalog = all.open_with(None);
    let mut steps = Vec::new();
    catalog.outline_in_steps("en", None, &|| true, &mut |outline, is_whole| {
        steps.push((outline, is_whole, all.take_read()));
    });
    let [(first, false, read), (offered, false, _), (whole, true, _)] = &steps[..] else {
        panic!("three steps")
    };
    assert!(read.iter().all(|path| !path.ends_with("odb3d.csv") && !path.starts_with("acme/s9")));
    let names = |outline: &Outline, folder: FolderId| -> Vec<String> {
        let kinds = vec![Kind::Number, Kind::Class, Kind::Block];
        let found = outline.find(&Search { folder, kinds, limit: 100, ..Search::default() });
        found.into_iter().map(|item| outline.item(item).name.to_owned()).collect()
    };
    let tree = catalog.tree("en", None);
    let leaves = |root: usize| -> Vec<String> {
        tree.roots[root]
            .walk()
            .filter_map(|node| Some(node.leaf.as_ref()?.name.to_string()))
            .collect()
    };
    assert_eq!([leaves(0).len(), leaves(1).len()], [SERIES, 2 * SERIES]);
    assert_eq!(names(first, FolderId::default()), leaves(0)[..8]);
    assert_eq!(names(offered, FolderId::default()), leaves(0));
    assert_eq!(names(whole, FolderId::default()), leaves(0));
    assert_eq!(names(whole, FolderId::FOR_AUTHORS), leaves(1));
    all.open().outline_in_steps("en", None, &|| false, &mut |_, _| panic!("it is not wanted"));
    assert_eq!(all.take_read(), [""; 0]);
}

#[test]
fn a_search_finds_words_in_titles_names_and_folders() {
    let outline = Installation::new().outline();
    let titles = |text: &str, falls_back| {
        let kinds = vec![Kind::Number, Kind::Block];
        let search = Search { text: text.into(), kinds, falls_back, limit: 3, ..Search::default() };
        outline.find(&search).iter().map(|item| outline.item(*item).title).collect::<Vec<_>>()
    };
    assert_eq!(titles("", false), ["Table 0", "Table 1", "Table 10"]);
    assert_eq!(titles("TABLE a7x", false), ["Table 7"]);
    assert_eq!(titles("top7", false), [""; 0]);
    assert_eq!(titles("blocks top7", true), ["top7"]);
    assert_eq!(titles("shelf", true), [""; 0]);
}

#[test]
fn a_folder_keeps_its_id_while_others_come() {
    let all = Installation::new();
    let rows = "@A;default;1;F;\nA5X;default;2;A;\n@B;default;1;F;\ntop5;default;2;A;";
    all.write("acme/s5/ANY/1/cat/structure.csv", rows);
    all.write("acme/s5/ANY/1/cat/text.csv", "@A;default;en;Same\n@B;default;en;Same");
    let kinds = [Kind::Number, Kind::Block];
    let before = all.outline();
    let inner = |id: FolderId, title: &str| -> Vec<FolderId> {
        let folders = before.folders_in(before.folder(id).unwrap(), &kinds);
        folders.filter(|folder| folder.title == title).map(|folder| folder.id).collect()
    };
    let namesakes = inner(inner(inner(FolderId::default(), "acme")[0], "s5")[0], "Same");

    all.write("abc/first/ANY/1/db/ocd_article.csv", "B;P;ABC;S;T;;0;0;1;C62;");
    let after = all.outline();
    assert_eq!(after.item_count(), before.item_count() + 1);
    let first_title = |folder: FolderId| {
        let search = Search { folder, kinds: kinds.to_vec(), limit: 1, ..Search::default() };
        after.item(after.find(&search)[0]).title
    };
    assert_eq!(namesakes.into_iter().map(first_title).collect::<Vec<_>>(), ["Table 5", "top5"]);
}

#[test]
fn a_large_catalogue_suggests_the_names_of_one_package() {
    let all = Installation::new();
    assert_eq!(all.open().suggestions("", &[Kind::Block]).len(), SERIES);
    for index in 0..30 {
        all.write(&format!("more/s{index}/1/odb3d.csv"), block("leg", "1 sphere", ""));
    }
    all.take_read();
    let suggested = |name: &str| {
        let names = all.open_with(None).suggestions(name, &Kind::ARTICLES);
        names.iter().map(ToString::to_string).collect::<Vec<_>>()
    };
    assert_eq!(suggested("::acme::s4::gone"), ["::acme::s4::A4X", "::acme::s4::Shelf4"]);
    assert!(all.take_read().iter().all(|path| path.starts_with("acme/s4/")));
    assert_eq!(suggested("A2X"), ["::acme::s2::A2X", "::acme::s2::Shelf2"]);
    assert_eq!(suggested(""), [""; 0]);
}

#[test]
fn a_change_outdates_only_the_builds_that_read_the_file() {
    let all = Installation::new();
    let table = [
        block("oaken", "1 1 1 block", "\"Light Oak\""),
        block("woven", "1 1 1 block", "\"wool\""),
        block("meshed", "\"leg\" 1 1 1 imp", ""),
        block("calling", "0 \"::acme::s1::top1\" odbref", ""),
    ];
    all.write("acme/s0/1/odb3d.csv", table.concat());
    all.write("acme/s0/1/proginfo.csv", "@MatPackage;;::acme::s2");
    all.write("acme/s2/1/lightoak.mat", "dif 1 0.5 0");
    all.write("acme/s0/1/wool.mat", "tex image png ::acme::s3::weave");
    all.write("acme/s0/1/leg.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    let mut png = io::Cursor::new(Vec::new());
    image::RgbImage::new(4, 4).write_to(&mut png, image::ImageFormat::Png).unwrap();
    all.write("acme/s3/1/weave.png", png.into_inner());

    let catalog = all.open();
    let names = ["oaken", "woven", "meshed", "calling"];
    // The second build of each is served from the caches.
    let reads = [names; 2].map(|names| {
        names.map(|name| {
            let request = Request::new(format!("::acme::s0::{name}"));
            let model = catalog.reading(&request, || catalog.build(&request).unwrap());
            assert_eq!(*model.diagnostics, []);
            model.reads
        })
    });
    for reads in &reads {
        let outdated = |path: &str| {
            let changes = catalog.changes(&[path.to_owned()]);
            let outdated = names.iter().zip(reads).filter(|(_, reads)| changes.outdate(reads));
            outdated.map(|(name, _)| *name).collect::<Vec<_>>()
        };
        assert_eq!(outdated("acme/s2/1/lightoak.mat"), ["oaken"]);
        assert_eq!(outdated("acme/s0/1/wool.mat"), ["woven"]);
        assert_eq!(outdated("acme/s3/1/weave.png"), ["woven"]);
        assert_eq!(outdated("acme/s0/1/leg.obj"), ["meshed"]);
        assert_eq!(outdated("acme/s1/1/odb3d.csv"), ["calling"]);
        assert_eq!(outdated("acme/s0/1/odb3d.csv"), names);
        assert_eq!(outdated("acme/s5/1/wool.mat"), [""; 0]);
        assert_eq!(outdated("registry"), names);
    }
}

#[test]
fn a_catalogue_takes_over_the_packages_that_have_not_changed() {
    let all = Installation::new();
    all.write("acme/s0/1/odb3d.csv", block("calling", "0 \"::acme::s1::top1\" odbref", ""));
    let request = Request::new("::acme::s0::calling");
    let state = |catalog: &Catalog| {
        let width = catalog.build(&request).unwrap().bounds.unwrap().max.x;
        let survey = catalog.survey(&catalog.resolve(&request.name).unwrap()).unwrap();
        (width, survey.parameters.len(), catalog.odb_names().len())
    };
    let earlier = all.open_with(None);
    assert_eq!(state(&earlier), (1.0, 0, SERIES));

    let path = "acme/s1/1/odb3d.csv";
    all.write(path, block("top1", "${WIDTH:-2} 1 1 block", "") + &block("new", "1 sphere", ""));
    all.take_read();
    let mut later = all.open_with(None);
    later.inherit(&earlier, &earlier.changes(&[path.to_owned()]));
    assert_eq!(state(&later), (2.0, 1, SERIES + 1));
    assert!(all.take_read().iter().all(|read| read == path));
}
