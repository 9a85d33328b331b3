//! What the interface Article asks of product data (Article 1.4). The interface itself is written
//! in OFML, in `planning/OiComponent.cls`, and reaches these functions through `OiPDManager`.

use ofml_lang::{Call, Native, Result, Value, Vm};
use ofml_product::{Configuration, Date, Trade};
use ofml_scene::PackageName;

use crate::world::{self, World};
use crate::{convert, product};

/// They belong to `::ofml::core`.
pub(crate) const FUNCTIONS: &[Native] = &[
    Native::new("keyValueCode", 1..=1, |vm, call| {
        let code = product::configuration(vm, call.get(0)).map(Configuration::key_value_list);
        code.map_or(Ok(Value::Null), |code| vm.new_string(code))
    }),
    Native::new("restorableCode", 3..=3, restorable_code),
    Native::new("tradeFacts", 1..=1, trade_facts),
    Native::new("featureRows", 2..=2, feature_rows),
    Native::new("isDate", 1..=1, |vm, call| Ok(date(vm, call.get(0))?.is_some().into())),
    Native::new("onDate", 2..=2, on_date),
    Native::new("productBlock", 2..=2, product_block),
    Native::new("salesRegion", 0..=0, |vm, _| {
        let region = vm.host::<World>()?.terms.region.clone();
        region.map_or(Ok(Value::Null), |region| vm.new_string(region))
    }),
];

/// `restorableCode(object, number, code)`: `NULL` if the object's packages have no such article.
/// Otherwise whether it takes the whole code, and a code of as much as it takes.
fn restorable_code(vm: &mut Vm, call: &Call) -> Result<Value> {
    let number = convert::text(vm, call.get(1))?;
    let code = convert::text(vm, call.get(2))?;
    let World { catalogue, language, terms, .. } = vm.host()?;
    let present = product::configuration(vm, call.get(0)).map(|old| old.number().package.clone());
    let mut packages = present.into_iter().chain(world::packages(vm, call.get(0))?);
    let configure = |package: PackageName| {
        catalogue.products.configure(&package.qualify(&number), language, terms).ok()
    };
    let found = packages.find_map(configure);
    drop(packages);
    let Some(mut article) = found else { return Ok(Value::Null) };
    let is_whole = article.set_variant_code(&code).is_ok();
    if !is_whole {
        take_what_fits(vm, &mut article, &code)?;
    }
    let code = vm.new_string(article.key_value_list())?;
    vm.check_time()?;
    vm.new_vector([is_whole.into(), code])
}

/// Goes twice through a list of keys and values, because one may need a later one.
fn take_what_fits(vm: &mut Vm, article: &mut Configuration, code: &str) -> Result<()> {
    let mut taken = Vec::new();
    for pair in code.split(';').chain(code.split(';')).filter(|pair| pair.contains('=')) {
        vm.spend(code.len())?;
        vm.check_time()?;
        if !taken.contains(&pair) {
            taken.push(pair);
            if article.set_variant_code(&taken.join(";")).is_err() {
                taken.pop();
            }
        }
    }
    Ok(())
}

/// The manufacturer, the series, the order unit, and whether there can be discounts.
fn trade_facts(vm: &mut Vm, call: &Call) -> Result<Value> {
    let Some(article) = product::configuration(vm, call.get(0)) else { return Ok(Value::Null) };
    let Trade { manufacturer, series, order_unit, is_discountable } = article.trade();
    let facts = [
        vm.new_string(manufacturer)?,
        vm.new_string(series)?,
        vm.new_string(order_unit)?,
        is_discountable.map_or(Value::Null, Value::from),
    ];
    vm.new_vector(facts)
}

/// For each feature with a value: its key, its name, the value, the text of that, whether a user
/// sees it, and its lines in an order.
fn feature_rows(vm: &mut Vm, call: &Call) -> Result<Value> {
    let language = convert::text(vm, call.get(1))?;
    let Some(article) = product::configuration(vm, call.get(0)) else { return Ok(Value::Null) };
    let mut rows = Vec::new();
    for choice in article.chosen_values(&language) {
        let lines = choice.lines.iter().map(|line| vm.new_string(line));
        let lines = lines.collect::<Result<Vec<_>>>()?;
        let row = [
            vm.new_string(choice.key)?,
            vm.new_string(choice.label)?,
            vm.new_string(choice.code)?,
            vm.new_string(choice.text)?,
            choice.is_shown.into(),
            vm.new_list(lines)?,
        ];
        rows.push(vm.new_vector(row)?);
    }
    vm.new_list(rows)
}

/// The day that a string of the form `YYYYMMDD` names.
fn date(vm: &mut Vm, value: Value) -> Result<Option<Date>> {
    let Value::String(_) = value else { return Ok(None) };
    let text = vm.display(value)?;
    let has_form = text.len() == 8 && text.bytes().all(|byte| byte.is_ascii_digit());
    Ok(text.parse().ok().filter(|_| has_form))
}

/// `onDate(date, function)` calls the function while product data is read as of that day.
fn on_date(vm: &mut Vm, call: &Call) -> Result<Value> {
    let usual = vm.host::<World>()?.terms.date;
    vm.host_mut::<World>()?.terms.date = date(vm, call.get(0))?.or(usual);
    let outcome = vm.call(call.get(1), &[]);
    vm.host_mut::<World>()?.terms.date = usual;
    outcome
}

/// `productBlock(path, number)`: the ODB block that OAM names for an article.
fn product_block(vm: &mut Vm, call: &Call) -> Result<Value> {
    let path = convert::text(vm, call.get(0))?;
    let number = convert::text(vm, call.get(1))?;
    let mut steps = path.split(['/', ':']).filter(|step| !step.is_empty());
    let package =
        PackageName::new(steps.next().unwrap_or_default(), steps.next().unwrap_or_default());
    let World { catalogue, terms, .. } = vm.host()?;
    let database = catalogue.products.database(&package, terms.region.as_deref());
    let block = database.and_then(|database| database.mapping(&number).block);
    block.map_or(Ok(Value::Null), |block| vm.new_string(block.to_string()))
}
