//! Properties of Property 2.10, as an editor sees and sets them.

use ofml_model::{Article, Property, PropertyKind, Unit};
use ofml_scene::Value;
use proptest::prelude::*;

use crate::harness::{Fixture, codes, part, symbol};

const LOCKER: &str = include_str!("Locker.cls");

fn locker() -> Article {
    let files = [
        ("Locker.cls", LOCKER),
        ("office_en.sr", "@Body=Carcass\n@GREY=Stone grey\n@keyHint=Up to four characters"),
        ("odb3d.csv", "box;body;;${Span:-9};${Rise:-7};0;0;0;0;1 1 1 block;;;"),
    ];
    Fixture::new(&files).article("Locker")
}

fn property(article: &mut Article, key: &str) -> Property {
    article.properties().into_iter().find(|property| property.key == key).unwrap()
}

fn set(article: &mut Article, key: &str, value: impl Into<Value>) -> Result<Value, String> {
    article.set_property(key, &value.into()).map_err(|refusal| refusal.to_string())?;
    Ok(property(article, key).value.unwrap())
}

#[test]
fn properties_come_in_their_groups_without_the_hidden_ones() {
    let properties = locker().properties();
    let rows: Vec<_> = (properties.iter())
        .map(|row| (&*row.key, row.group.as_ref().map(|group| &*group.text), row.kind.as_str()))
        .collect();
    let expected = [
        ("Span", Some("Carcass"), "float"),
        ("Colour", Some("Carcass"), "choice"),
        ("Shelves", Some("Inside"), "int"),
        ("Hooks", Some("Inside"), "choice"),
        ("Extras", None, "custom"),
        ("Key", None, "string"),
        ("Swing", None, "float"),
        ("Rise", None, "float"),
    ];
    assert_eq!(rows, expected);
    let span = &properties[0];
    assert_eq!((span.minimum, span.maximum, span.step), (Some(0.3), Some(0.9), Some(0.05)));
    assert_eq!(
        (span.unit, &*span.text, span.class.as_deref()),
        (Some(Unit::Length), "0.4 m", Some("Body"))
    );
    let colour = &properties[1];
    let choices = [("GREY", "Stone grey"), ("RED", "Signal red (+12.50 EUR)")];
    assert_eq!(colour.choices, choices.map(|(value, label)| (symbol(value), label.to_owned())));
    assert_eq!(colour.disabled_choices, [(symbol("GOLD"), "GOLD".to_owned())]);
    let key = &properties[5];
    assert_eq!(
        (key.required, key.maximum, key.hint.as_deref()),
        (true, Some(4.0), Some("Up to four characters"))
    );
    assert!(properties[7].read_only && properties[7].value.is_none());
}

#[test]
fn numbers_keep_to_their_ranges_steps_and_decimals() {
    let mut locker = locker();
    assert_eq!(set(&mut locker, "Span", "0.6"), Ok(0.6.into()));
    assert_eq!(set(&mut locker, "Span", 0.700_000_01), Ok(0.7.into()));
    let refusal = set(&mut locker, "Span", 0.62).unwrap_err();
    assert!(refusal.contains("from 0.3 up to 0.9 in steps of 0.05"), "{refusal}");
    assert!(set(&mut locker, "Span", 0.95).unwrap_err().contains("above the maximum"));

    // Two ranges, and a listed value beside them.
    let shelves = property(&mut locker, "Shelves");
    assert_eq!(
        (shelves.kind, shelves.minimum, shelves.maximum),
        (PropertyKind::Int, Some(1.0), Some(12.0))
    );
    let taken = (0..14).filter(|&count| set(&mut locker, "Shelves", f64::from(count)).is_ok());
    assert_eq!(taken.collect::<Vec<_>>(), [1, 2, 3, 6, 7, 12]);
    assert!(set(&mut locker, "Shelves", 1.5).is_err());

    // Two decimals, which do not push a right angle off its limit.
    assert_eq!(set(&mut locker, "Swing", 0.123), Ok(0.12.into()));
    assert_eq!(set(&mut locker, "Swing", 90f64.to_radians()), Ok(90f64.to_radians().into()));
}

#[test]
fn choices_and_states_bind_the_user() {
    let mut locker = locker();
    assert_eq!(set(&mut locker, "Colour", "RED"), Ok(symbol("RED")));
    assert_eq!(property(&mut locker, "Colour").text, "Signal red");
    assert!(set(&mut locker, "Colour", "GOLD").is_err());
    assert_eq!(set(&mut locker, "Hooks", "2"), Ok(2.0.into()));
    assert_eq!(set(&mut locker, "Hooks", "VOID"), Ok(symbol("VOID")));
    assert_eq!(property(&mut locker, "Hooks").text, "None");
    let both = Value::Vector(["mirror".into(), "shoe rack".into()].into());
    assert_eq!(set(&mut locker, "Extras", "mirror, shoe rack"), Ok(both));
    assert!(set(&mut locker, "Extras", "sauna").is_err());
    assert!(set(&mut locker, "Key", "12345").is_err());
    assert!(set(&mut locker, "Rise", 1.0).unwrap_err().contains("cannot be changed"));
    assert!(locker.set_property("Secret", &1.0.into()).is_err());
}

#[test]
fn a_property_without_a_value_leaves_the_block_its_default() {
    let scene = locker().scene();
    assert_eq!(part(&scene, "body").transform.translation.to_array(), [0.4, 7.0, 0.0]);
    assert_eq!(codes(&scene), [""; 0]);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(16))]

    #[test]
    fn any_entered_state_is_restored(steps in 0..13u8, swing in 0.0..1.57, hooks in 0..3usize, has_mirror: bool) {
        let mut first = locker();
        set(&mut first, "Span", 0.3 + 0.05 * f64::from(steps)).unwrap();
        set(&mut first, "Swing", swing).unwrap();
        set(&mut first, "Hooks", ["VOID", "2", "4"][hooks]).unwrap();
        set(&mut first, "Extras", if has_mirror { "mirror" } else { "" }).unwrap();
        let properties = first.properties();
        let saved: Vec<_> = properties.iter().filter_map(|row| Some((row.key.clone(), row.value.clone()?))).collect();
        let mut second = locker();
        prop_assert_eq!(second.restore(&saved), []);
        prop_assert_eq!((second.properties(), second.scene()), (properties, first.scene()));
    }
}
