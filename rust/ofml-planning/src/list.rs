//! The article list of a scene, and when it has a total.

use indexmap::IndexMap;
use ofml_catalog::{ArticleList, Line, Summary};
use ofml_scene::{PackageName, QualifiedName};

use crate::LiveArticle;

/// Prices articles, each with its quantity. One without product data, or that has lost a saved
/// value, has a line and no price, so that the others do not pass for the whole. A metatype
/// has a line for its main article and for each child.
pub fn article_list(articles: impl IntoIterator<Item = (LiveArticle, u32)>) -> Summary {
    let mut list = ArticleList::default();
    let mut unpriced = IndexMap::<String, u32>::new();
    for (article, quantity) in articles.into_iter().filter(|(_, quantity)| *quantity > 0) {
        let state = article.state();
        let name = &article.origin().name;
        if let Some(metatype) = state.metatype.as_ref().filter(|_| state.is_as_saved()) {
            let main = metatype.number().map(|number| (number, metatype.product()));
            let children = metatype.children();
            let of_children = children.iter().map(|child| (&child.number, child.product.as_ref()));
            for (number, product) in main.into_iter().chain(of_children) {
                match product {
                    Some(product) => list.add(product, quantity),
                    None => *unpriced.entry(number.to_string()).or_default() += quantity,
                }
            }
            // It stands for what its tables ask for and could not be made.
            if !metatype.gaps().is_empty() {
                *unpriced.entry(name.clone()).or_default() += quantity;
            }
            continue;
        }
        match state.product.as_ref().filter(|_| state.is_as_saved()) {
            Some(product) => list.add(product, quantity),
            None if name.is_empty() => {}
            None => *unpriced.entry(name.clone()).or_default() += quantity,
        }
    }
    let mut summary = list.summary();
    if !unpriced.is_empty() {
        summary.totals = None;
    }
    summary.lines.extend(unpriced.into_iter().map(|(name, count)| unpriced_line(name, count)));
    summary
}

fn unpriced_line(name: String, quantity: u32) -> Line {
    let unqualified = || PackageName::new("ofml", "oi").qualify(&name);
    Line {
        number: QualifiedName::parse(&name).unwrap_or_else(unqualified),
        final_number: name,
        variant_code: String::new(),
        text: String::new(),
        description: Vec::new(),
        quantity,
        price: None,
        total: None,
        open_points: Vec::new(),
    }
}
