//! What is ordered for a metatype, and what that costs.

use glam::{DAffine3, DVec3, EulerRot};
use ofml_product::{Configuration, Decimal, Level, Price, PriceItem};
use ofml_scene::{Code, Diagnostic, QualifiedName, excerpt};

use super::Instance;
use super::children::Source;
use crate::native::Native;

/// An article that a metatype has added, at any level.
#[derive(Clone)]
pub struct ChildArticle {
    /// What the keys of its values start with, such as `legs_1` or `legs_1/foot_2`.
    pub name: String,
    /// Its base number. A child that is a metatype has that of its main article.
    pub number: QualifiedName,
    /// Its place in the frame of the topmost metatype.
    pub pose: DAffine3,
    /// The turns of that place about x, y and z, in that order and in degrees.
    pub rotation: DVec3,
    /// Its product data, if it has any.
    pub product: Option<Configuration>,
    /// Whether it has parts, or is only ordered.
    pub is_shown: bool,
}

impl Instance {
    /// The base number of its main article, unless no article has its values.
    pub fn number(&self) -> Option<&QualifiedName> {
        self.main().map(|main| &main.number)
    }

    /// The product data of its main article.
    pub fn product(&self) -> Option<&Configuration> {
        self.main()?.product()
    }

    /// Its children, each followed by its own.
    pub fn children(&self) -> Vec<ChildArticle> {
        let mut all = Vec::new();
        for child in &self.children {
            let main = child.piece.main();
            let parent = ChildArticle {
                name: child.name.clone(),
                number: main.map_or(&child.row.number, |main| &main.number).clone(),
                pose: child.pose(),
                rotation: DVec3::from_slice(&child.place[3..]),
                product: main.and_then(Native::product).cloned(),
                is_shown: !matches!(child.source, Source::Count(_)),
            };
            let nested = child.piece.instance().map(Self::children).unwrap_or_default();
            let nested: Vec<_> = nested.into_iter().map(|inner| inner.within(&parent)).collect();
            all.push(parent);
            all.extend(nested);
        }
        all
    }

    /// Why its articles are not all that the tables ask for.
    pub fn gaps(&self) -> Vec<Diagnostic> {
        let no_article = self
            .row
            .is_none()
            .then(|| self.metatype.location.warning(Code::MissingParameter, self.why_no_article()));
        let nested =
            self.children.iter().filter_map(|child| child.piece.instance()).flat_map(Self::gaps);
        no_article.into_iter().chain(self.flaws.iter().cloned()).chain(nested).collect()
    }

    /// The price of the main article, with each child as an item. It is incomplete if any of
    /// theirs is, and `None` if none of them has a price.
    pub fn price(&self) -> Option<Price> {
        let of_main = self.product().and_then(|product| product.price(1));
        let children = self.children();
        let prices: Vec<_> =
            children.iter().map(|child| child.product.as_ref()?.price(1)).collect();
        let currency = of_main.iter().chain(prices.iter().flatten()).next()?.currency.clone();
        let problem = |cause: String| {
            let message = format!("the price of {} is incomplete: {cause}", self.name().base);
            self.metatype.location.warning(Code::IncompletePrice, message)
        };
        let unpriced =
            |number: &QualifiedName| problem(format!("{} has no price", excerpt(&number.base)));
        let mut sum = of_main.unwrap_or_else(|| Price {
            total: None,
            currency,
            items: Vec::new(),
            problems: Vec::from_iter(self.number().map(unpriced)),
        });
        for (child, price) in children.iter().zip(prices) {
            let Some((price, product)) = price.zip(child.product.as_ref()) else {
                sum.total = None;
                sum.problems.push(unpriced(&child.number));
                continue;
            };
            if price.currency != sum.currency {
                sum.total = None;
                let number = excerpt(&child.number.base);
                sum.problems
                    .push(problem(format!("{number} is priced in {}", excerpt(&price.currency))));
                continue;
            }
            let mut amounts = price.items.iter().map(|item| item.amount);
            let known = amounts.try_fold(Decimal::ZERO, Decimal::checked_add);
            sum.items.push(PriceItem {
                level: Level::Item,
                condition: child.number.base.to_string(),
                text: product.text(),
                amount: price.total.or(known).unwrap_or_default(),
            });
            sum.total = sum.total.zip(price.total).and_then(|(a, b)| a.checked_add(b));
            sum.problems.extend(price.problems);
        }
        for gap in self.gaps() {
            sum.total = None;
            sum.problems.push(Diagnostic { location: gap.location, ..problem(gap.message) });
        }
        Some(sum)
    }
}

impl ChildArticle {
    fn within(self, parent: &Self) -> Self {
        let pose = parent.pose * self.pose;
        let is_upright = |turns: DVec3| turns.x == 0.0 && turns.z == 0.0;
        // The tables' own angles are kept where they can be, as several give one rotation.
        let adds_up = parent.rotation == DVec3::ZERO
            || self.rotation == DVec3::ZERO
            || (is_upright(parent.rotation) && self.rotation.x == 0.0);
        let rotation = if adds_up {
            parent.rotation + self.rotation
        } else {
            let (x, y, z) = pose.matrix3.to_euler(EulerRot::XYZ);
            DVec3::new(x, y, z).map(f64::to_degrees)
        };
        let name = format!("{}/{}", parent.name, self.name);
        Self { name, pose, rotation, is_shown: self.is_shown && parent.is_shown, ..self }
    }
}
