//! Prices: OCD sections 2.17, 2.18 and 3.

use ofml_product::Terms;

use crate::harness::*;

fn based(amount: &str) -> Data {
    Data::default().price("", "B", "", amount)
}

/// The two examples of section 3.4.
#[test]
fn factors_multiply_surcharges() {
    let article = based("500")
        .property("WIDTH", NUMBER, "1600 1000")
        .property("POWER", OPTIONAL, "S1 S2")
        .relation("POWER=S1", PRICING, "$VARCOND = 'ABC123_POWER_1', $SET_PRICING_FACTOR('ABC123_POWER_1', WIDTH / 1000)")
        .relation("POWER=S2", PRICING, "$VARCOND = 'abc123_power_2',\n$SET_PRICING_FACTOR('ABC123_POWER_2', 1.1) IF WIDTH > 1000")
        .price("ABC123_POWER_1", "X", "", "50")
        .price("ABC123_POWER_2", "X", "", "70")
        .article();
    let totals =
        ["", "POWER=S1", "POWER=S2", "POWER=S2 WIDTH=1000"].map(|own| article.with(own).total());
    assert_eq!(totals, ["500.00", "580.00", "577.00", "570.00"]);
}

/// The example of section 2.18.
#[test]
fn a_rounding_rule_goes_by_the_amount() {
    let rules = "R1;1;0.0;10.0;COM;0.1;0.0;0.0\nR1;2;10.0;100.0;COM;0.5;0.0;0.0\nR1;3;100.0;;UP;1.0;0.0;-0.01\n\
        E;1;;;ECOM;1;0;0\nD;1;;;DOWN;5;1;0";
    for (rule, amount, expected) in [
        ("R1", "4.25", "4.30"),
        ("R1", "12.24", "12.00"),
        ("R1", "12.25", "12.50"),
        ("R1", "123.01", "123.99"),
        ("R1", "99.9", "99.99"),
        ("E", "2.5", "2.00"),
        ("E", "3.5", "4.00"),
        ("D", "14", "15.00"),
        ("", "1.0050", "1.01"),
        // Section 2.18: an amount outside the ranges of its rule is not rounded.
        ("R1", "-0.1234", "-0.1234"),
        ("GONE", "1", "incomplete"),
    ] {
        let data =
            Data::default().rows("ocd_price", &format!("0815;;S;B;;;{amount};1;EUR;;;1;{rule}"));
        assert_eq!(data.rows("ocd_rounding", rules).article().total(), expected, "{rule} {amount}");
    }
}

#[test]
fn levels_are_summed_in_order() {
    let price = Data::default()
        .relation("", PRICING, "$VARCOND = 'D1', $VARCOND = 'D2', $VARCOND = 'X1', $VARCOND = 'X2', $VARCOND = 'X1', $VARCOND = 'FREE'")
        .price("D1", "D", "1", "10%")
        .price("D2", "D", "2", "50%")
        .price("X1", "X", "", "25%")
        .price("X2", "X", "", "-0.10")
        .price("", "B", "", "200")
        .price("", "B", "", "5%")
        .article()
        .price(1)
        .unwrap();
    let items: Vec<_> =
        price.items.iter().map(|own| format!("{} {}", own.level.as_str(), own.amount)).collect();
    assert_eq!(
        items,
        [
            "base 200.00",
            "surcharge 50.00",
            "surcharge -0.10",
            "discount -20.00",
            "discount -114.95"
        ]
    );
    assert_eq!((price.total.unwrap().to_string(), &*price.currency), ("114.95".into(), "EUR"));
}

#[test]
fn an_articles_own_row_hides_the_shared_one() {
    let data = based("100")
        .relation("", PRICING, "$VARCOND = 'X'")
        .rows("ocd_price", "*;X;S;X;;;7;1;EUR;;;1;");
    assert_eq!(data.article().total(), "107.00");
    let unconditional = data.clone().rows("ocd_price", "*;;S;X;;;1;1;EUR;;;1;");
    assert_eq!(unconditional.article().total(), "incomplete");
    assert_eq!(data.price("X", "X", "", "3").article().total(), "103.00");
}

#[test]
fn date_currency_quantity_and_type_select_the_row() {
    let data = Data::default().rows(
        "ocd_price",
        "0815;;S;B;;;100;1;EUR;20250101;20261231;1;\n0815;;S;B;;;110;1;EUR;20260101;20261231;1;\n\
         0815;;S;B;;;90;1;EUR;20260101;20261231;10;\n0815;;S;B;;;120;1;CHF;20250101;20261231;1;\n\
         0815;;P;B;;;60;1;EUR;20250101;20261231;1;",
    );
    let at = |date, currency: &str| {
        configure(data.files(), "0815", &Terms { currency: Some(currency.into()), ..on(date) })
    };
    let totals = ["20241231", "20251231", "20260101", "20261231", "20270101"]
        .map(|date| at(date, "EUR").total());
    assert_eq!(totals, ["incomplete", "100.00", "110.00", "110.00", "incomplete"]);
    assert_eq!(
        [at("20260601", "chf").total(), at("20260601", "USD").total()],
        ["120.00", "110.00"]
    );
    let article = data.article();
    let total = |is_purchase, quantity| {
        article.price_in(None, is_purchase, quantity).unwrap().total.unwrap()
    };
    assert_eq!(
        [total(false, 9), total(false, 10), total(true, 1)],
        [110.into(), 90.into(), 60.into()]
    );
}

#[test]
fn a_table_and_a_variable_of_another_name_give_conditions() {
    let article = based("100")
        .dialect("OCD_2", "VC", 0)
        .property("COLOUR", WORD, "A B")
        .rows("groups_tbl", "1;COLOUR;A\n1;COND;G1\n2;COLOUR;B\n2;COND;G2")
        .relation("", PRICING, "TABLE groups (COLOUR = COLOUR, COND = $VC)")
        .price("G2", "X", "", "30")
        .article();
    assert_eq!([article.total(), article.with("COLOUR=B").total()], ["100.00", "130.00"]);
}

#[test]
fn what_bears_on_a_price_and_fails_leaves_no_total() {
    let data = based("100")
        .property("A", WORD, "X Y")
        .property("H", HELPER, "")
        .property("NOTE", SHOWN, "");
    let data = data
        .relation("", PRICING, "$VARCOND = 'BIG' IF H > 1, $VARCOND = A")
        .price("BIG", "X", "", "1");
    assert_eq!(data.article().with("A=Y").total(), "100.00");
    let broken = [
        data.clone().relation("A=Y", PRICING, "$VARCOND = GUESS(1)"),
        data.clone().relation("A=Y", PRICING, "TABLE gone (A = A, C = $VARCOND)"),
        data.clone().relation("A=Y", PRICING, "$SET_PRICING_FACTOR('BIG', 1 / 0)"),
        data.clone().relation("A=Y", PRICING, ""),
        data.clone().relation("A=Y", ACTION, "H = GUESS(1)"),
        data.clone().relation("A=Y", "9;P", "H = 1"),
        data.clone().price("Y", "X", "", "1,250"),
        data.clone().price("Y", "X", "", "1").price("Y", "X", "", "2"),
        data.clone().price("Y", "D", "", "5%"),
        data.clone().rows("ocd_price", "0815;Y;S;X;;;5;1;CHF;;;1;"),
        data.clone().rows("ocd_price", "0815;Y;S;X;;;5;1;EUR;01/02/2020;;1;"),
    ];
    for (case, data) in broken.iter().enumerate() {
        let (article, price) = (data.article(), data.article().with("A=Y").price(1).unwrap());
        assert_eq!(
            (article.total(), price.total, price.items.len()),
            ("100.00".into(), None, 1),
            "{case}"
        );
        assert!(places(&price.problems)[0].starts_with("incomplete-price ocd_"), "{case}");
    }
    let doubtful = |key| data.clone().relation(key, PRECONDITION, "GUESS(1) = 1").article().total();
    assert_eq!([doubtful("A"), doubtful("NOTE")], ["incomplete", "100.00"]);
    assert_eq!(data.relation("", ACTION, "NOTE = GUESS(1)").article().total(), "100.00");
}

#[test]
fn an_open_choice_that_bears_on_the_price_leaves_no_total() {
    let data = based("100").property("A", RESTRICTABLE, "X Y").property("B", RESTRICTABLE, "X Y");
    let article =
        data.relation("A=Y", PRICING, "$VARCOND = 'Y'").price("Y", "X", "", "5").article();
    assert_eq!([article.total(), article.with("A=Y").total()], ["incomplete", "105.00"]);
}

#[test]
fn a_composite_has_a_total_only_if_its_parts_cost_nothing() {
    let data = Data::default()
        .rows("ocd_article", "SET;CS;ACME;OFFICE;;;0")
        .rows("ocd_price", "SET;;S;B;;;9;1;EUR");
    let total = |mode| {
        let files = data.clone().rows("ocd_composite", &format!("SET;1;0;0;{mode};H;")).files();
        configure(files, "SET", &on("20260101")).total()
    };
    assert_eq!([total("C"), total("C+S")], ["9.00", "incomplete"]);
}
