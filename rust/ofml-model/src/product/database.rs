//! What `OiProductDB` asks of OCD and OAM (section 9.2).
//!
//! Each function starts with the database's path, which is `manufacturer/series`, and most go on
//! with an article number and a list of values in the standard's form `pPValues`.

use ofml_lang::{Call, Error, Native, Result, Value, Vm};
use ofml_product::{Configuration, Database, Decimal, Feature, Level, VOID};
use ofml_scene::{PackageName, Value as Plain};

use super::{binding, configuration, product, script_value};
use crate::world::{self, World};
use crate::{convert, planning};

pub(super) const FUNCTIONS: &[Native] = &[
    Native::new("productPath", 1..=1, path_of_program),
    Native::new("productProgram", 1..=1, |vm, call| match configuration(vm, call.get(0)) {
        Some(own) => convert::symbol(vm, &planning::program(&own.number().package)),
        None => Ok(Value::Null),
    }),
    Native::new("productValues", 1..=1, |vm, call| match product(vm, call.get(0)) {
        Some(product) => values(vm, &product.configuration.clone()),
        None => Ok(Value::Null),
    }),
    Native::new("productHasRelations", 1..=1, |vm, call| {
        Ok(with_database(vm, call, Database::has_relations)?.unwrap_or(false).into())
    }),
    Native::new("productNumbers", 1..=1, |vm, call| {
        let numbers =
            with_database(vm, call, |own| own.numbers().map(str::to_owned).collect::<Vec<_>>())?;
        strings(vm, numbers.unwrap_or_default())
    }),
    Native::new("productMapping", 2..=2, |vm, call| {
        query(vm, call, |vm, article| {
            let mapping = article.mapping();
            strings(vm, [mapping.class.unwrap_or_default(), mapping.coding])
        })
    }),
    Native::new("productClasses", 2..=2, |vm, call| {
        query(vm, call, |vm, own| strings(vm, own.classes()))
    }),
    Native::new("productVarCode", 3..=3, |vm, call| {
        query(vm, call, |vm, own| vm.new_string(own.variant_code()))
    }),
    Native::new("productFinal", 3..=3, |vm, call| {
        query(vm, call, |vm, own| vm.new_string(own.final_number()))
    }),
    Native::new("productProblems", 3..=3, |vm, call| match stated(vm, call)? {
        Some(Ok(article)) => strings(vm, article.open_points()),
        Some(Err(reason)) => strings(vm, [reason]),
        None => strings(vm, ["there is no such article"]),
    }),
    Native::new("productDecode", 5..=5, |vm, call| {
        let code = convert::text(vm, call.get(4))?;
        query(vm, call, |vm, mut article| match article.set_variant_code(&code) {
            Ok(()) => values(vm, &article),
            Err(_) => Ok(Value::Null),
        })
    }),
    Native::new("productText", 5..=5, |vm, call| {
        let is_long = vm.is_true(call.get(4))?;
        query(vm, call, |vm, own| {
            strings(vm, if is_long { own.long_text() } else { vec![own.text()] })
        })
    }),
    Native::new("productOffers", 4..=4, |vm, call| query(vm, call, offers)),
    Native::new("productPrice", 5..=5, |vm, call| {
        let currency =
            optional_text(vm, call.get(4))?.or(vm.host::<World>()?.terms.currency.clone());
        query(vm, call, |vm, article| price(vm, &article, currency.as_deref()))
    }),
];

/// The path of the product data of a program such as `@demo_office`, if the catalogue has any.
fn path_of_program(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (catalogue, id) = (world::catalogue(vm)?, vm.symbol_name(call.symbol(0)?));
    let mut packages = catalogue.library.names().filter(|own| planning::program(own) == id);
    match packages.find(|own| catalogue.products.database(own, None).is_some()) {
        Some(package) => vm.new_string(package.to_string()[2..].replace("::", "/")),
        None => Ok(Value::Null),
    }
}

fn package(vm: &mut Vm, path: Value) -> Result<PackageName> {
    let path = convert::text(vm, path)?;
    let mut steps = path.split(['/', ':']).filter(|step| !step.is_empty());
    Ok(PackageName::new(steps.next().unwrap_or_default(), steps.next().unwrap_or_default()))
}

fn with_database<T>(
    vm: &mut Vm,
    call: &Call,
    read: impl FnOnce(&Database) -> T,
) -> Result<Option<T>> {
    let (package, world) = (package(vm, call.get(0))?, vm.host::<World>()?);
    Ok(world
        .catalogue
        .products
        .database(&package, world.terms.region.as_deref())
        .map(|own| read(own)))
}

/// The article of the first four arguments: path, number, values and language.
fn stated(vm: &mut Vm, call: &Call) -> Result<Option<Result<Configuration, String>>> {
    let number = package(vm, call.get(0))?.qualify(&convert::text(vm, call.get(1))?);
    let language = optional_text(vm, call.get(3))?.unwrap_or_else(|| "en".to_owned());
    let world = vm.host::<World>()?;
    let Ok(mut article) = world.catalogue.products.configure(&number, &language, &world.terms)
    else {
        return Ok(None);
    };
    let mut given = Vec::new();
    for entry in if call.get(2) == Value::Null { Vec::new() } else { vm.elements(call.get(2))? } {
        let [_, key, value, ..] = vm.elements(entry)?[..] else {
            return Err(Error::exception("expected a class, a feature and a value"));
        };
        let (key, value) = (convert::text(vm, key)?, convert::to_plain(vm, value)?);
        given.extend(
            article.is_configurable(&key).then(|| (key, value.unwrap_or_else(|| VOID.into()))),
        );
    }
    vm.check_time()?;
    Ok(Some(article.set_all(&given).map(|()| article).map_err(|rejection| rejection.to_string())))
}

/// An unknown article gives `NULL`, and values that it cannot have an exception.
fn query(
    vm: &mut Vm,
    call: &Call,
    answer: impl FnOnce(&mut Vm, Configuration) -> Result<Value>,
) -> Result<Value> {
    stated(vm, call)?
        .map_or(Ok(Value::Null), |article| answer(vm, article.map_err(Error::exception)?))
}

fn optional_text(vm: &mut Vm, value: Value) -> Result<Option<String>> {
    (value != Value::Null).then(|| convert::text(vm, value)).transpose()
}

fn strings(vm: &mut Vm, texts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<Value> {
    let strings = texts.into_iter().map(|text| vm.new_string(text)).collect::<Result<Vec<_>>>()?;
    vm.new_list(strings)
}

/// The standard's `pPValues`.
fn values(vm: &mut Vm, article: &Configuration) -> Result<Value> {
    let entries = article.features().into_iter().map(|feature| {
        let (class, key) = (vm.new_string(&feature.class)?, vm.new_string(&feature.key)?);
        let value = script_value(vm, &feature, article.database().value_prefix())?;
        vm.new_vector([class, key, value, Value::Null, feature.is_configurable.into()])
    });
    let entries = entries.collect::<Result<Vec<_>>>()?;
    vm.new_list(entries)
}

/// For each visible feature: class, key, definition, value, choices, state, code and text.
fn offers(vm: &mut Vm, article: Configuration) -> Result<Value> {
    let features = article.features();
    let prefix = article.database().value_prefix();
    let mut entries = Vec::new();
    for offer in article.offers() {
        let Some(feature) = features.iter().find(|own| own.key == offer.key) else { continue };
        let mut choices = Vec::new();
        for (value, label) in offer.choices {
            let value = Some(value).filter(|own| *own != Plain::from(VOID));
            let pair = [
                script_value(vm, &Feature { value, ..feature.clone() }, prefix)?,
                vm.new_string(label)?,
            ];
            choices.push(vm.new_vector(pair)?);
        }
        let definition = binding::definition(vm, feature)?;
        let label = vm.new_string(offer.label)?;
        vm.set_at(definition, Value::Int(0), label)?;
        let entry = [
            vm.new_string(&feature.class)?,
            vm.new_string(&feature.key)?,
            definition,
            script_value(vm, feature, prefix)?,
            vm.new_list(choices)?,
            feature.is_configurable.into(),
            vm.new_string(feature.code.as_deref().unwrap_or(VOID))?,
            vm.new_string(offer.text)?,
        ];
        entries.push(vm.new_vector(entry)?);
    }
    vm.new_list(entries)
}

/// Section 4.6.3. A price that is incomplete is none.
fn price(vm: &mut Vm, article: &Configuration, currency: Option<&str>) -> Result<Value> {
    let complete =
        |is_purchase| article.price_in(currency, is_purchase, 1).filter(|own| own.is_complete());
    let (Some(sales), purchase) = (complete(false), complete(true)) else { return Ok(Value::Null) };
    let float = |amount: Option<Decimal>| {
        amount.and_then(|own| f64::try_from(own).ok()).map_or(Value::Null, Value::Float)
    };
    let currencies =
        [Some(&sales), purchase.as_ref()].map(|own| own.map_or("", |own| &own.currency));
    let heading =
        [vm.new_string("@currency")?, vm.new_string(currencies[0])?, vm.new_string(currencies[1])?];
    let mut entries = vec![vm.new_vector(heading)?];
    for item in &sales.items {
        let mut bought = purchase.iter().flat_map(|own| &own.items);
        let bought =
            bought.find(|own| (own.level, &own.condition) == (item.level, &item.condition));
        let text =
            vm.new_string(if item.level == Level::Base { "@baseprice" } else { &item.text })?;
        entries.push(vm.new_vector([
            text,
            float(Some(item.amount)),
            float(bought.map(|own| own.amount)),
        ])?);
    }
    let total =
        [vm.new_string("@total")?, float(sales.total), float(purchase.and_then(|own| own.total))];
    entries.push(vm.new_vector(total)?);
    vm.new_list(entries)
}
