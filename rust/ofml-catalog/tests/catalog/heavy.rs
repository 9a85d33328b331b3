//! Heavy models: their large parts, and calling their builds off.

use ofml_catalog::{Catalog, Control, Model, Request};

use crate::catalog;

/// Thirteen sheets of 20,000 triangles, of which the first has a material to choose, and a block.
fn sheets() -> Catalog {
    let points = (0..101 * 101).map(|at| format!("v {} {} 0\n", at % 101, at / 101));
    let corners = (1..=101 * 100).filter(|at| at % 101 != 0);
    let faces = corners.map(|at| format!("f {at} {} {} {}\n", at + 1, at + 102, at + 101));
    let sheet: String = points.chain(faces).collect();
    let row = |index: usize| {
        let material = if index == 0 { "${TOP:-\"$ dif 1 0 0\"}" } else { "\"$ dif 0 0 1\"" };
        format!("T;s{index};;0;0;{index};0;0;0;\"sheet\" 1 1 1 imp;{material};;")
    };
    let rows: Vec<_> = (0..13).map(row).chain(["T;b;;;;;;;;1 1 1 block".into()]).collect();
    catalog(&rows.iter().map(String::as_str).collect::<Vec<_>>(), &[("sheet.obj", &sheet)])
}

fn request(top: &str) -> Request {
    let mut request = Request { large_parts_apart: true, ..Request::new("T") };
    request.parameters.insert("TOP".into(), top.into());
    request
}

fn triangles(model: &Model) -> usize {
    let surfaces = model.bodies.iter().flat_map(|body| body.surfaces.iter());
    surfaces.map(|surface| surface.triangles.len()).sum()
}

#[test]
fn another_material_makes_only_its_part_again() {
    let catalog = sheets();
    let first = catalog.build(&request("$ dif 1 0 0")).unwrap();
    let keys: Vec<_> = first.bodies.iter().filter_map(|body| body.key).collect();
    assert_eq!((keys.len(), first.bodies.len(), triangles(&first)), (13, 14, 260_012));

    let control = Control { has_body: &|key| keys.contains(key), ..Control::default() };
    let second = catalog.build_with(&request("$ dif 0 1 0"), &control).unwrap();
    assert_eq!(triangles(&second), 20_012);
    assert_eq!(catalog.build(&Request::new("T")).unwrap().bodies.len(), 1);
}

#[test]
fn a_build_that_is_called_off_meshes_nothing_and_spoils_no_later_one() {
    let catalog = sheets();
    let control = Control::default();
    control.cancel.request();
    assert_eq!(triangles(&catalog.build_with(&request("$"), &control).unwrap()), 0);
    assert_eq!(catalog.shapes_meshed(), 0);
    assert_eq!(triangles(&catalog.build(&request("$")).unwrap()), 260_012);
}
