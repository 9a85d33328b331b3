//! Articles by number: making one, and what only they have.

use ofml_lang::{Interpreter, Result, Value, Vm};
use ofml_product::{Configuration, Price, VOID};
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, Value as Plain, excerpt};

use super::creation::{BLANK, generate_block, instantiate, is_blank};
use super::refusal::Cause;
use super::{Article, Refusal};
use crate::catalogue::{find_class, vendor};
use crate::convert::diagnose;
use crate::interfaces::property;
use crate::odb::Generated;
use crate::{convert, product, types};

/// What a refusal calls a variant code.
const CODE_KEY: &str = "variant code";

/// How a diagnostic ends that is about a class which has been given up.
pub(super) const INSTEAD: &str = "; showing the article's ODB block instead";

pub(super) const DEFAULT_CLASS: &str = "::ofml::oi::OiOdbPlElement";

impl Article {
    /// Its product data in the present state, if it has an article number.
    pub fn product(&self) -> Option<&Configuration> {
        product::configuration(self.interpreter.vm(), self.object)
    }

    /// The options that the data hides at present, or that the class hides or locks, although they
    /// keep their values. They count for the price and the geometry, so they are saved with the
    /// [`properties`](Self::properties).
    pub fn hidden_options(&self) -> Vec<(String, Plain)> {
        let features = self.product().map(Configuration::features).unwrap_or_default();
        let is_locked = |key: &str| property::is_locked(self.interpreter.vm(), self.object, key);
        let options = features.into_iter().filter(|option| option.is_configurable);
        let hidden = options.filter(|option| !option.is_shown || is_locked(&option.key));
        hidden.map(|option| (option.key, option.value.unwrap_or_else(|| VOID.into()))).collect()
    }

    /// The sales price of one, if it has an article number and the data has prices for it.
    pub fn price(&self) -> Option<Price> {
        self.product()?.price(1)
    }

    /// The code of its options, if it has an article number.
    pub fn variant_code(&self) -> Option<String> {
        self.product().map(Configuration::variant_code)
    }

    /// Sets all its options from a variant code or a final article number.
    pub fn set_variant_code(&mut self, code: &str) -> Result<(), Refusal> {
        let next =
            self.product().cloned().ok_or_else(|| Cause::Unfit("it has no article number".into()));
        let outcome = next.and_then(|mut next| {
            next.set_variant_code(code)?;
            self.adopt(next)
        });
        outcome.map_err(|cause| Refusal { key: CODE_KEY.to_owned(), cause, remarks: Vec::new() })
    }

    /// Sets those of the saved values that are options all at once, if they fit together. That
    /// reaches states to which no single changes lead.
    pub(super) fn restore_options(&mut self, saved: &[(String, Plain)]) {
        let Some(mut next) = self.product().cloned() else { return };
        let options: Vec<_> =
            saved.iter().filter(|(key, _)| next.is_configurable(key)).cloned().collect();
        if !options.is_empty() && next.set_all(&options).is_ok() {
            // If the class objects, the values are tried one by one, and that tells which.
            self.adopt(next).ok();
        }
    }

    fn adopt(&mut self, next: Configuration) -> Result<(), Cause> {
        self.attempt_change(true, |vm, object| {
            product::adopt(vm, object, next.clone())?.then_some(()).ok_or(Cause::Rejected)
        })
    }
}

/// An instance of the article's class. If that is missing or fails, its ODB block stands in.
pub(super) fn create(
    interpreter: &mut Interpreter,
    article: &Configuration,
) -> Result<(Value, Diagnostics), Diagnostic> {
    let mapping = article.mapping();
    let mut diagnostics = Diagnostics::default();
    if let Some(class) = &mapping.class {
        let fresh = interpreter.clone();
        match of_class(interpreter, article, class) {
            Ok(object) => return Ok((object, diagnostics)),
            Err(cause) => diagnostics.push(cause.or_at(&mapping.location)),
        }
        *interpreter = fresh;
    }
    let object = interpreter.run(|vm| of_block(vm, article)).map_err(diagnose)?;
    let generated = interpreter.vm().state::<Generated>(object);
    let lacks_block = |generated: &Generated| {
        generated.diagnostics.iter().any(|fault| fault.code == Code::MissingBlock)
    };
    if mapping.block.is_none() && generated.is_ok_and(lacks_block) {
        let message =
            format!("oam_article2ofml names no ODB block for {}", excerpt(&article.number().base));
        diagnostics.push(mapping.location.warning(Code::MissingTable, message));
    }
    Ok((object, diagnostics))
}

/// An object that shows nothing but the article's block.
pub(super) fn of_block(vm: &mut Vm, article: &Configuration) -> Result<Value> {
    let class = vm.lookup(DEFAULT_CLASS)?;
    furnish(vm, class, article)
}

fn of_class(
    interpreter: &mut Interpreter,
    article: &Configuration,
    name: &str,
) -> Result<Value, Diagnostic> {
    let mapping = article.mapping();
    let mut is_vendors = false;
    let outcome = interpreter.run(|vm| {
        let Some(class) = mapped_class(vm, article, name)? else {
            let missing = || "is not a class of this catalogue".to_owned();
            return Ok(Err(if vendor::contains(name) { vendor::needs(name) } else { missing() }));
        };
        is_vendors = matches!(class, Value::Type(class) if vendor::is_behind(vm, class));
        let object = furnish(vm, class, article)?;
        let misses_block = is_vendors && mapping.block.is_some() && is_blank(vm, object)?;
        Ok(if misses_block { Err(BLANK.to_owned()) } else { Ok(object) })
    });
    let missing = |place: &Location, cause: String| {
        place.warning(Code::MissingClass, format!("{} {cause}{INSTEAD}", excerpt(name)))
    };
    match outcome {
        Ok(made) => made.map_err(|cause| missing(&mapping.location, cause)),
        Err(error) => Err(match vendor::lack(&error, is_vendors) {
            Some(lack) => missing(&diagnose(error).location, lack),
            None => diagnose(error),
        }),
    }
}

fn mapped_class(vm: &mut Vm, article: &Configuration, name: &str) -> Result<Option<Value>> {
    let package = &article.number().package;
    let predefined = package.qualify(&format!("{}::{name}", types::PACKAGE));
    match find_class(vm, &package.qualify(name))? {
        None if !name.contains(':') => find_class(vm, &predefined),
        class => Ok(class),
    }
}

/// Initializes it as appendix E of Article 1.4 has it.
fn furnish(vm: &mut Vm, class: Value, article: &Configuration) -> Result<Value> {
    let object = instantiate(vm, class)?;
    let number = vm.new_string(&*article.number().base)?;
    product::attach(vm, object, article.clone())?;
    vm.call_method(object, "setArticleSpec", &[number])?;
    product::apply_parameters(vm, object)?;
    // A class of the catalogue has yet to hear of the values that it has been given.
    if !types::is_predefined(vm, vm.type_of(object), "OiOdbPlElement") {
        // It may have put off making its geometry until it gets a variant code.
        let arguments = [convert::symbol(vm, "VarCode")?, vm.new_string("")?];
        vm.call_method(object, "setXArticleSpec", &arguments)?;
        let keys = vm.call_method(object, "getPropertyKeys", &[])?;
        vm.call_method(object, "propsChanged", &[keys, Value::Int(0)])?;
    }
    generate_block(vm, object).map(|()| object)
}
