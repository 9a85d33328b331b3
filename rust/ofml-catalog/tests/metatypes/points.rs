//! Alignment, attach points and their pairs.

use ofml_scene::AttachMode;

use super::*;

fn point_names(data: &Data, article: &mut Article) -> Vec<String> {
    model(&data.open(), article).attach_points.into_iter().map(|point| point.name).collect()
}

#[test]
fn the_main_article_is_aligned() {
    for (letters, offset, corner) in [
        ("", "", [0.0, 0.0, 0.0]),
        ("NNN", "", [-0.1, 0.0, 0.2]),
        ("CIC", "", [-0.5, 0.0, -0.4]),
        ("AAN", "", [-1.0, -0.7, 0.2]),
        ("III", "desk1;_GO_CHILD;;;1;2;3;0", [1.0, 2.0, 3.0]),
        ("ATTPT", "desk1;_GO_CHILD;;;1;2;3;90", [1.2, 2.0, 2.1]),
    ] {
        let data =
            Data::new().add("types", &format!("desk1;GAlign;A;{letters};0;")).add("attpt", offset);
        let model = model(&data.open(), &mut data.desk());
        assert_near(model.bounds.unwrap().min, corner);
        assert_eq!(model.attach_points.len(), 18, "it keeps the standard points of its article");
    }
}

#[test]
fn without_points_of_its_own_it_has_those_of_its_article_aligned() {
    let data = Data::new().file("man/s1/1/attpt.csv", "S1TA0100;EDGE;;0;0.9;0;0.2;R;0;S");
    assert_near(data.desk().scene().attachments.points[0].position, [1.0, 0.0, 0.0]);
}

#[test]
fn its_points_follow_their_conditions_and_their_order() {
    let data = Data::new().add(
        "attpt",
        "desk1;manvl;L;;0; 0.72; 0;90
         desk1;manvr;R;;GWidth*0.001;0.72;0;0
         desk1;lamp;CH;GWidth==1200;0;0;0;0",
    );
    let mut desk = data.desk();
    assert_eq!(point_names(&data, &mut desk), ["manvr", "manvl"]);
    set(&mut desk, "GWidth=1200");
    let points = desk.scene().attachments.points;
    assert_near(points[0].position, [1.2, 0.72, 0.0]);
    assert_eq!((points[1].rotation.to_degrees(), points[2].mode), (90.0, AttachMode::Child));
    let data =
        data.add("attptsorder", "manvl;desk1;R;1\nmanvr;;R;2").add("setup", "desk1;UseStdAttPts;1");
    let names = point_names(&data, &mut data.desk());
    assert_eq!((&names[..2], names.len()), (&["manvl", "manvr"].map(String::from)[..], 20));
}

#[test]
fn pairs_come_from_the_actions_of_either_side_or_else_from_directions() {
    let data = Data::new()
        .add("attpt", "desk1;vl1;L;;0;0;0;0\ndesk1;back;B;;0;0;0;0\naddon;tr1;R;;0;0;0;0\naddon;front;F;;0;0;0;0\naddon;other;R;;0;0;0;0")
        .add("actions", "desk1;vl1;tr1;AP;;;;;");
    let pairs = |name| {
        let opposites = data.make(name).scene().attachments.opposites;
        Vec::from_iter(
            opposites.iter().map(|row| format!("{}:{}", row.name, row.own_points.join(","))),
        )
    };
    assert_eq!(pairs("desk1"), ["tr1:vl1", "front:back"]);
    assert_eq!(pairs("addon"), ["vl1:tr1", "back:front"]);
}

#[test]
fn a_proxy_gives_a_point_a_second_name() {
    let data = Data::new()
        .add("attpt", "desk1;vl1;L;;0;0;0;0")
        .add("actions", "desk1;vl1;OLD_LEFT;PROXY;;;;;");
    assert_eq!(point_names(&data, &mut data.desk()), ["vl1", "OLD_LEFT"]);
}
