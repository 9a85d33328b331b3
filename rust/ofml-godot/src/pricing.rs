//! Prices and article lists as dictionaries.

use godot::prelude::*;
use ofml_catalog::{
    ChildArticle, Configuration, Decimal, Item, Line, Price, PriceItem, Summary, Tax,
};
use ofml_planning::LiveArticle;
use ofml_scene::QualifiedName;

use crate::instances::OfmlInstances;
use crate::{convert, member, tree};

fn amount(amount: Option<Decimal>) -> Variant {
    let number = amount.and_then(|amount| amount.to_string().parse::<f64>().ok());
    number.map(|number| number.to_variant()).unwrap_or_default()
}

/// With the data's own number of decimals.
fn text(amount: Option<Decimal>, currency: &str) -> String {
    amount.map(|amount| format!("{amount} {currency}")).unwrap_or_default()
}

pub fn describe(price: &Price) -> VarDictionary {
    let item = |item: &PriceItem| {
        vdict! {
            "level" => item.level.as_str(),
            "condition" => &*item.condition,
            "text" => &*item.text,
            "amount" => &amount(Some(item.amount)),
            "amount_text" => &*text(Some(item.amount), &price.currency),
        }
    };
    vdict! {
        "total" => &amount(price.total),
        "total_text" => &*text(price.total, &price.currency),
        "currency" => &*price.currency,
        "complete" => price.is_complete(),
        "items" => &price.items.iter().map(item).collect::<Array<_>>(),
    }
}

/// An article within a metatype can lack product data.
pub fn describe_article(number: &QualifiedName, product: Option<&Configuration>) -> VarDictionary {
    product.map(describe_product).unwrap_or_else(|| {
        vdict! {
            "article" => &*number.base,
            "final_number" => &*number.base,
            "text" => &*number.base,
            "description" => &PackedStringArray::new(),
            "options" => &PackedStringArray::new(),
            "open_points" => &PackedStringArray::new(),
            "taxes" => &Array::<VarDictionary>::new(),
            "items" => &Array::<VarDictionary>::new(),
        }
    })
}

pub fn describe_child(child: &ChildArticle) -> VarDictionary {
    let mut described = describe_article(&child.number, child.product.as_ref());
    described.set("name", &*child.name);
    described.set("transform", convert::transform(child.pose));
    described
}

fn describe_product(product: &Configuration) -> VarDictionary {
    let tax = |tax: &Tax| {
        vdict! {
            "country" => &*tax.country,
            "region" => &*tax.region,
            "type" => &*tax.kind,
            "category" => &*tax.category,
        }
    };
    let item = |item: &Item| {
        let mut described = describe_product(&item.article);
        described.set("quantity", &amount(Some(item.quantity)));
        described
    };
    vdict! {
        "article" => &*product.number().base,
        "final_number" => &*product.final_number(),
        "text" => &*product.text(),
        "description" => &convert::strings(product.long_text()),
        "options" => &convert::strings(product.description()),
        "open_points" => &convert::strings(product.open_points()),
        "taxes" => &product.taxes().iter().map(tax).collect::<Array<_>>(),
        "items" => &product.items().iter().map(item).collect::<Array<_>>(),
    }
}

/// The visible articles from `root` down, with their copies.
pub fn articles(root: &Gd<Node>) -> Vec<(LiveArticle, u32)> {
    let single = member::elements(root).into_iter().filter(|node| tree::is_shown(node));
    let copied = (tree::of_class::<OfmlInstances>(root).into_iter())
        .filter(|copies| tree::is_shown(&copies.clone().upcast()))
        .filter_map(|copies| Some((copies.bind().original()?, copies.bind().count())));
    let all = single.map(|node| (node, 1)).chain(copied);
    all.filter_map(|(node, count)| Some((node.dyn_bind().article()?, count))).collect()
}

pub fn summary(root: &Gd<Node>) -> Summary {
    ofml_planning::article_list(articles(root))
}

pub fn describe_summary(summary: &Summary) -> VarDictionary {
    let line = |line: &Line| {
        let currency = line.price.as_ref().map_or("", |price| &price.currency);
        vdict! {
            "article" => &*line.number.base,
            "name" => &*line.number.to_string(),
            "final_number" => &*line.final_number,
            "variant_code" => &*line.variant_code,
            "text" => &*line.text,
            "options" => &convert::strings(&line.description),
            "quantity" => line.quantity,
            "price" => &line.price.as_ref().map(describe).unwrap_or_default(),
            "total" => &amount(line.total),
            "total_text" => &*text(line.total, currency),
            "open_points" => &convert::strings(&line.open_points),
        }
    };
    let (mut totals, mut texts) = (VarDictionary::new(), Vec::new());
    for (currency, total) in summary.totals.iter().flatten() {
        totals.set(&**currency, &amount(Some(*total)));
        texts.push(text(Some(*total), currency));
    }
    vdict! {
        "lines" => &summary.lines.iter().map(line).collect::<Array<_>>(),
        "totals" => &totals,
        "total_text" => &*texts.join(" + "),
        "complete" => summary.totals.is_some(),
    }
}
