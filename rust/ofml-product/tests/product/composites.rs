//! Composite articles (OCD sections 2.6, 2.7 and C.2).

use ofml_product::Configuration;

use crate::harness::*;

/// `SET` costs 15 itself. It has two of `0815` at 100, and with `LIGHT=Y` one `LAMP` at 40.
fn set(head: &str) -> Data {
    Data::default()
        .property("COLOUR", WORD, "RED GOLD")
        .relation("", ACTION, "COLOUR = $parent.FINISH")
        .relation("COLOUR=GOLD", PRICING, "$VARCOND = 'GOLD'")
        .price("", "B", "", "100")
        .price("GOLD", "X", "", "25")
        .rows("ocd_article", "SET;CS;ACME;OFFICE;;;0\nLAMP;P;ACME;OFFICE;;;0")
        .rows("ocd_composite", &format!("SET;{head};H;"))
        .rows("ocd_billofitems", "SET;2;LAMP;90;0;1;;\nSET;1;0815;0;0;2;;")
        .rows("ocd_propertyclass", "SET;1;Set;;0")
        .rows("ocd_property", &format!("Set;LIGHT;1;;0;{WORD}\nSet;FINISH;2;;0;{WORD}"))
        .rows("ocd_propertyvalue", "Set;LIGHT;1;;0;0;0;EQ;N\nSet;LIGHT;2;;0;0;0;EQ;Y")
        .rows("ocd_propertyvalue", "Set;FINISH;1;;0;0;0;EQ;RED\nSet;FINISH;2;;0;0;0;EQ;GOLD")
        .rows("ocd_relationobj", "90;1;LIT;1;BOI")
        .rows("ocd_relation", "LIT;1;LIGHT = 'Y'")
        .rows("ocd_price", "SET;;S;B;;;15;1;EUR;;;1\nLAMP;;S;B;;;40;1;EUR;;;1")
}

fn composite(data: Data) -> Configuration {
    configure(data.files(), "SET", &on("2026-06-01"))
}

#[test]
fn the_price_mode_says_what_is_summed() {
    for (head, plain, lit) in [
        ("0;1;0;C", "15.00", "15.00"),
        ("0;1;0;S", "200.00", "240.00"),
        ("0;1;0;C+S", "215.00", "255.00"),
        ("1;1;0;S", "240.00", "240.00"),
    ] {
        let article = composite(set(head));
        assert_eq!([article.total(), article.with("LIGHT=Y").total()], [plain, lit], "{head}");
    }
}

#[test]
fn an_item_reads_the_values_of_its_parent() {
    let article = composite(set("0;1;0;S")).with("FINISH=GOLD");
    assert_eq!([article.total(), article.items()[0].article.value("COLOUR")], ["250.00", "GOLD"]);
    assert_eq!(article.description().last().unwrap(), "2 × 0815 0815");
}

#[test]
fn an_item_is_priced_at_the_quantity_of_all() {
    let article = composite(set("0;1;0;S").rows("ocd_price", "0815;;S;B;;;90;1;EUR;20200101;;6"));
    let totals = [2, 3].map(|sets| article.price(sets).unwrap().total.unwrap().to_string());
    assert_eq!(totals, ["200.00", "180.00"]);
}

#[test]
fn a_composite_that_is_not_configurable_refuses_choices() {
    assert_eq!(composite(set("0;0;0;S")).refusal("LIGHT=Y"), "`LIGHT` cannot be changed");
}

#[test]
fn an_item_that_cannot_be_priced_leaves_no_total() {
    let with_item = |head, item: &str| {
        let data = set(head).rows("ocd_article", "BARE;P;ACME;OFFICE;;;0\nDEAR;P;ACME;OFFICE;;;0");
        let data = data.rows("ocd_price", "DEAR;;S;B;;;5;1;CHF;;;1");
        composite(data.rows("ocd_billofitems", &format!("SET;3;{item};0;0;1;;"))).price(1).unwrap()
    };
    for (item, cause) in [
        ("GONE", "there is no article `GONE`"),
        ("BARE", "its item `BARE` has no price"),
        ("DEAR", "has no amount in EUR"),
        ("SET", "nested more than 8 deep"),
    ] {
        let price = with_item("0;1;0;S", item);
        assert!(price.total.is_none() && price.problems[0].message.contains(cause), "{price:?}");
        assert!(with_item("0;1;0;C", item).is_complete());
    }
}
