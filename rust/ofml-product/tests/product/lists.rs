//! Article lists.

use ofml_product::ArticleList;

use crate::harness::*;

fn chair() -> Data {
    Data::default()
        .property("ARMS", OPTIONAL, "A1")
        .relation("ARMS", PRICING, "$VARCOND = 'ARMS'")
        .price("", "B", "", "100.10")
        .price("ARMS", "X", "", "20")
        .rows("ocd_price", "0815;;S;B;;;90;1;EUR;20200101;99991231;3;")
}

#[test]
fn equal_articles_share_a_line_and_its_scale_price() {
    let (plain, mut list) = (chair().article(), ArticleList::default());
    for article in [&plain, &plain.with("ARMS=A1"), &plain.with("ARMS=A1 ARMS=VOID"), &plain] {
        list.add(article, 1);
    }
    let expected = "\u{feff}Position,Article,Final number,Text,Options,Quantity,Unit price,Total,Currency,Note\r\n\
        1,0815,0815,0815,,3,90.00,270.00,EUR,\r\n2,0815,0815,0815,ARMS: A1,1,120.10,120.10,EUR,\r\n,,,Total,,,,390.10,EUR,\r\n";
    assert_eq!(list.summary().to_csv(), expected);
}

#[test]
fn a_line_without_a_total_leaves_the_list_without_one() {
    let mut list = ArticleList::default();
    list.add(&chair().article(), 1);
    list.add(&Data::default().article(), 1);
    let summary = list.summary();
    assert_eq!(summary.totals, None);
    assert!(summary.to_csv().ends_with(",no price\r\n,,,Total,,,,,,incomplete\r\n"));
}

#[test]
fn no_text_starts_a_formula() {
    for (text, expected) in [
        ("=1+1", ",'=1+1,"),
        ("@SUM(A1)", ",'@SUM(A1),"),
        ("\" -2\"", ",'-2,"),
        ("\"a;+b\"", ",a;'+b,"),
    ] {
        let mut list = ArticleList::default();
        list.add(&chair().rows("ocd_artshorttext", &format!("T;en;1;\\;{text}")).article(), 1);
        assert!(list.summary().to_csv().contains(expected), "{text}");
    }
}
