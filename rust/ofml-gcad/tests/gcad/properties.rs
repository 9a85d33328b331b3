//! What holds for any model.

use std::f64::consts::PI;

use ofml_gcad::Options;
use ofml_scene::{Code, Parameters};
use proptest::prelude::*;

use crate::harness::*;
use crate::support::{read_from, tessellation};

const OBJECTS: &str = "DRAW OFF|V1=2|P1=P(0 0)|P2=P(9 0)|P3=P(3 7 2)|D1=D(1 2 3)|L1=P1 P2|\
    L2=X(4)|C1=P1 5|C2=ARC P1 P2 ANG(70)|S1=REC P1 D(4 0) D(0 3)|S2=BSP P1 P2 P3|\
    S3=ELL P1 D(6 0) D(0 2)|S4=CCV P3 C2 P1|R1=PERP P3 D1|T1=ROT L1 30|A1=C1|A2=SRU S2 D1|\
    B1=CON P1 P3 2 1|N1=P1 \"a\"|DRAW ON";

const HEADS: &str = "V P D L L:TNG C C:ARC C:ARC1 R R:PERP T T:ROT S:POL S:REC S:ELL S:CLOT \
    S:BSP S:BSP1 S:BEZ S:RBEZ S:CCV S:CUT S:PARL S:PRJ S:ISO S:INT P:INT S:MIR A A:SRU A:SRV \
    A:CYL A:SPH A:SWP A:BSP A:FSUB A:HAT A:RCIR A:RSTRIP A:TRA B:SPH B:CON B:TOR B:PRISM B:BREP \
    N N:DIM N:DIM3 N:DIMA N:DIMR N:LDR N:LDRS N:TAG";

const WORDS: &str = "P1 P1 P2 P2 P3 P3 D1 DZ D(0,0) L1 L2 C1 C2 S1 S2 S3 S4 R1 RZ T1 A1 A2 B1 \
    N1 0 1 2 0.5 -3 1e8 ANG(0) ANG(90) X(1) MOD(2) SEG(1) PTS(2) U(L1,S2) U(P1,C2) U() REV CW \
    \"t\"";

fn any_of(words: &'static str) -> impl Strategy<Value = &'static str> {
    prop::sample::select(words.split_whitespace().collect::<Vec<_>>())
}

fn statement() -> impl Strategy<Value = String> {
    (any_of(HEADS), prop::collection::vec(any_of(WORDS), 0..5)).prop_map(|(head, words)| {
        let (letter, keyword) = head.split_once(':').unwrap_or((head, ""));
        format!("{letter}#={keyword} {}", words.join(" "))
    })
}

#[track_caller]
fn assert_sound(source: &str) {
    let scene = read_at(files(source), 0.0);
    for found in scene.diagnostics.iter() {
        assert!(found.code != Code::Internal && found.location.file.is_some(), "{found}");
    }
    for part in &scene.parts {
        let Some(made) = tessellation(part) else { continue };
        assert!(made.positions.iter().chain(made.strokes.points()).all(|point| point.is_finite()));
        assert!(
            made.normals.iter().all(|normal| normal.is_normalized()) && part.transform.is_finite()
        );
    }
}

fn direction() -> impl Strategy<Value = String> {
    (0.0..360f64, -90.0..90f64).prop_map(|(turn, tilt)| format!("D(ANG({turn}) ANG({tilt}))"))
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn any_statements_give_sound_shapes_or_diagnostics(
        all in prop::collection::vec(statement(), 300),
    ) {
        let numbered = all.iter().zip(10..).map(|(own, at)| own.replacen('#', &at.to_string(), 1));
        assert_sound(&format!("{OBJECTS}|{}", numbered.collect::<Vec<_>>().join("|")));
    }

    #[test]
    fn any_damage_gives_sound_shapes_or_diagnostics(
        edits in prop::collection::vec((0..OBJECTS.len(), "[ -~äß°]{0,2}"), 1..6),
    ) {
        let mut pieces: Vec<String> = OBJECTS.chars().map(String::from).collect();
        edits.into_iter().for_each(|(at, text)| pieces[at] = text);
        assert_sound(&pieces.concat().replace("DRAW OFF", ""));
    }

    #[test]
    fn a_cone_has_its_volume_in_any_plane(
        axis in direction(), first in 1.0..50f64, second in 1.0..50f64, height in 1.0..99f64,
    ) {
        let source =
            format!("R1=PERP P(5 6 7) {axis}|R1|B1=CON P(0 0) P(0 0 {height}) {first} {second}");
        let expected = PI * height * (first * first + first * second + second * second) / 3.0;
        assert_all(volume, 2e-3, &[(&source, expected)]);
    }

    #[test]
    fn a_rounded_corner_has_its_length_in_any_plane(
        axis in direction(), angle in 30.0..150f64, radius in 1.0..20f64,
    ) {
        let source = format!(
            "R1=PERP {axis}|R1|P1=P(0 0)|L1=P(99 0) P1|L2=P1 ANG({angle}) 99|\
             S1=CCV L1 C(L1 L2 {radius}) L2"
        );
        let angle = angle.to_radians();
        let expected = 198.0 - 2.0 * radius / (angle / 2.0).tan() + radius * (PI - angle);
        assert_all(length, 1e-4, &[(&source, expected)]);
    }

    #[test]
    fn a_cap_has_its_area_anywhere_on_a_sphere(axis in direction(), height in 2.0..9f64) {
        let rim = format!("C(P(P(0 0) {axis} {height}) SQRT(100-{height}^2) {axis})");
        let source = format!("HIDE B1|B1=SPH P(0 0) 10|A1=FSUB B1 {rim}");
        let found = area(&read_at(files(&source), 0.5).parts[0]);
        let expected = 20.0 * PI * (10.0 - height);
        prop_assert!((found / expected - 1.0).abs() < 0.03, "{found} is not {expected}");
    }

    #[test]
    fn a_spline_passes_through_its_points(
        points in prop::collection::vec([-99.0..99f64, -99.0..99f64, -99.0..99f64], 2..9),
        degree in 1..6,
    ) {
        let listed: String = points.iter().map(|[x, y, z]| format!("P({x} {y} {z}) ")).collect();
        let (index, last) = (points.len() / 2, points.len() - 1);
        let source = format!("HIDE S1|S1=BSP {listed}{degree}");
        assert_points(&source, &[(&format!("P1=S1 {index}/{last}"), points[index])]);
    }
}

#[test]
fn threads_do_not_change_the_result() {
    let source = OBJECTS.replace("DRAW OFF", "");
    let read = |parallel| {
        read_from(
            files(&source),
            MAIN,
            &Options {
                variables: &Parameters::new(),
                resolution: 0.5,
                parallel,
                is_mesh_file: |_| false,
            },
        )
    };
    assert!(read(true) == read(false) && read(true).parts.len() == 11);
}
