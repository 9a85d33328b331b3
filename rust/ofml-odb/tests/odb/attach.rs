//! Chapter 4.

use glam::DVec3;
use ofml_scene::{AttachMode, AttachPoint, Attachments, Bounds, Opposite};

use crate::evaluate_with;

const BOUNDS: Option<Bounds> = Some(Bounds { min: DVec3::ZERO, max: DVec3::new(2.0, 1.0, 4.0) });

fn attachments(table: &str, rows: &[&str]) -> Attachments {
    let scene = evaluate_with(&[("odb3d", &["T;o1"]), (table, rows)], &[("W", 1.5.into())]);
    assert_eq!(&scene.diagnostics[..], []);
    scene.attachments
}

fn names(points: &[AttachPoint]) -> Vec<&str> {
    points.iter().map(|point| &*point.name).collect()
}

#[test]
fn points_are_evaluated_for_the_configuration() {
    let rows = [
        "T;A;;0;$W;0.7;$W 2 /;R;-90;C",
        "U;B;;0;0;0;0;;;S",
        "T;C;$W 2 >;0;0;0;0;;;S",
        "T;D;1;0;0;0;0;;;S;x;y",
    ];
    let found = attachments("attpt", &rows);
    let first = AttachPoint {
        name: "A".into(),
        position: DVec3::new(1.5, 0.7, 0.75),
        direction: "R".into(),
        rotation: -std::f64::consts::FRAC_PI_2,
        mode: AttachMode::Child,
        standard: false,
    };
    assert_eq!((&found.points[0], names(&found.points)), (&first, vec!["A", "D"]));
    assert_eq!(found.opposites, []);
}

#[test]
fn the_older_table_has_twelve_columns() {
    let found = attachments("attpt", &["T;1;A;1;0;$W;2;3;L;0;S;X Y"]);
    assert_eq!(
        (found.points[0].position.to_array(), &*found.points[0].direction),
        ([1.5, 2.0, 3.0], "L")
    );
    let pairs: Vec<_> = found.opposites.iter().map(|o| (&*o.name, &*o.own_points[0])).collect();
    assert_eq!(pairs, [("X", "A"), ("Y", "A")]);
}

#[test]
fn opposites_are_selected() {
    let found = attachments("oppattpt", &["T;;X;R;A B", "T;$W 2 >;Y;;A"]);
    let own_points = vec!["A".into(), "B".into()];
    assert_eq!(found.opposites, [Opposite { name: "X".into(), direction: "R".into(), own_points }]);
}

#[test]
fn the_18_standard_points_lie_on_the_bounds_after_the_own_ones() {
    let points = attachments("attpt", &["T;OWN;;0;0;0;0;;;S"]).resolve(BOUNDS);
    assert_eq!((points.len(), &*points[0].name), (19, "OWN"));
    for (x, across) in [(0.0, 'L'), (1.0, 'C'), (2.0, 'R')] {
        for (y, up) in [(0.0, 'B'), (1.0, 'T')] {
            for (z, along) in [(0.0, 'B'), (2.0, 'C'), (4.0, 'F')] {
                let point =
                    points.iter().find(|point| point.name == format!("{across}{up}{along}"));
                assert_eq!(point.unwrap().position, DVec3::new(x, y, z));
            }
        }
    }
}

#[test]
fn the_standard_points_can_be_chosen_put_first_or_left_out() {
    let resolve = |row| {
        let mut found = attachments("stdattpt", &[row]);
        found.points = attachments("attpt", &["T;OWN"]).points;
        found.resolve(BOUNDS)
    };
    assert_eq!(names(&resolve("T;1;1;RBF LBF")), ["RBF", "LBF", "OWN"]);
    assert_eq!(names(&resolve("T;1;0;CTC")), ["OWN", "CTC"]);
    assert_eq!(names(&resolve("T;0;1;CTC")), ["OWN"]);
}

#[test]
fn a_wrong_row_costs_one_point() {
    let rows = ["T;A;;0;1 +", "T;B;;0;0;0;0;;;X", "T;C"];
    let scene =
        evaluate_with(&[("odb3d", &["T;o1"]), ("attpt", &rows), ("stdattpt", &["T;1;0;TOP"])], &[]);
    let columns: Vec<_> =
        scene.diagnostics.iter().filter_map(|found| found.location.column).collect();
    assert_eq!(columns, ["mode", "stdattpts", "x_pos"]);
    assert_eq!(names(&scene.attachments.points), ["C"]);
}
