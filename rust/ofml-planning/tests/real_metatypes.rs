//! A manufacturer's metatypes in a planning. They lie in `../shared` beside the checkout. Without
//! that folder the test is ignored, except under `CI=true`, where it fails.

use std::path::Path;
use std::sync::Arc;

use glam::DVec3;
use libtest_mimic::{Arguments, Trial};
use ofml_catalog::{Catalog, Options, Terms};
use ofml_planning::plan::Content;
use ofml_planning::{Factory, Planning, Reason};

fn main() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/ofml-metatypes");
    let ignored = !data.is_dir() && std::env::var("CI").as_deref() != Ok("true");
    let trial = Trial::test("tops_of_one_depth_join_left_to_right", move || {
        tops_of_one_depth_join_left_to_right(&data);
        Ok(())
    });
    libtest_mimic::run(&Arguments::from_args(), vec![trial.with_ignored_flag(ignored)]).exit();
}

fn tops_of_one_depth_join_left_to_right(data: &Path) {
    let catalog = Catalog::open(data, Options::default()).unwrap();
    let mut planning = Planning::new();
    planning.set_factory(Some(Arc::new(Factory::new(
        Arc::new(catalog),
        "en",
        Ok(Terms::default()),
    ))));
    let [first, second, deeper] =
        [("pl09", 0.0), ("pl09", 5.0), ("pl12", 10.0)].map(|(name, z)| {
            planning.select_many(&[]).unwrap();
            let content = Content::Article { name: name.into(), values: Default::default() };
            let id = planning.add_new(name, content).unwrap();
            planning.move_to(id, DVec3::new(20.0, 0.0, z)).unwrap();
            id
        });
    assert_eq!(planning.attach(deeper, first, "").unwrap_err().reason, Reason::NoPoint);
    assert_eq!(planning.attach(second, deeper, "").unwrap_err().reason, Reason::NoPoint);
    planning.move_to(second, DVec3::new(21.7, 0.0, 0.1)).unwrap();
    planning.snap(second, 0.3).unwrap();
    let place = planning.place_of(second).unwrap().translation;
    assert!(place.abs_diff_eq(DVec3::new(21.6, 0.0, 0.0), 1e-9), "{place}");
    let link = planning.element(second).unwrap().link.clone().unwrap();
    assert_eq!([link.point, link.own_point], ["ap09r", "ap09l"]);
}
