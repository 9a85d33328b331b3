//! Articles by number: making one, and what only they have.

use ofml_lang::{Interpreter, Result, Value, Vm};
use ofml_product::{Configuration, Price, VOID};
use ofml_scene::{Code, Diagnostic, Diagnostics, Value as Plain, excerpt};

use super::creation::instantiate;
use super::refusal::Cause;
use super::{Article, Refusal};
use crate::catalogue::{VENDOR_LIBRARY, find_class, is_vendor_class};
use crate::convert::diagnose;
use crate::odb::Generated;
use crate::{product, types};

/// What a refusal calls a variant code.
const CODE_KEY: &str = "variant code";

const DEFAULT_CLASS: &str = "::ofml::oi::OiOdbPlElement";

impl Article {
    /// Its product data in the present state, if it has an article number.
    pub fn product(&self) -> Option<&Configuration> {
        product::configuration(self.interpreter.vm(), self.object)
    }

    /// The options that the data hides at present although they keep their values. They count for
    /// the price and the geometry, so they are saved with the [`properties`](Self::properties).
    pub fn hidden_options(&self) -> Vec<(String, Plain)> {
        let features = self.product().map(Configuration::features).unwrap_or_default();
        let hidden =
            features.into_iter().filter(|option| option.is_configurable && !option.is_shown);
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
        self.attempt(|vm, object| {
            product::adopt(vm, object, next)?.then_some(()).ok_or(Cause::Rejected)
        })
    }
}

/// An instance of the article's class. If that is missing or fails, its ODB block stands in.
pub(super) fn create(
    interpreter: &mut Interpreter,
    article: &Configuration,
) -> Result<(Value, Diagnostics), Diagnostic> {
    let (mapping, mut diagnostics) = (article.mapping(), Diagnostics::default());
    if let Some(class) = &mapping.class {
        let fresh = interpreter.clone();
        let missing = |cause: &str| {
            let message =
                format!("{} {cause}; showing the article's ODB block instead", excerpt(class));
            mapping.location.warning(Code::MissingClass, message)
        };
        diagnostics.push(match interpreter.run(|vm| of_class(vm, article, class)) {
            Ok(Some(object)) => return Ok((object, diagnostics)),
            Ok(None) if !class.starts_with(VENDOR_LIBRARY) => {
                missing("is not a class of this catalogue")
            }
            Err(error) if !is_vendor_class(&error) => diagnose(error).or_at(&mapping.location),
            _ => missing("needs the vendor's library ::ofml::xoi"),
        });
        *interpreter = fresh;
    }
    let object = interpreter.run(|vm| {
        let class = vm.lookup(DEFAULT_CLASS)?;
        furnish(vm, class, article)
    });
    let object = object.map_err(diagnose)?;
    let generated = interpreter.vm().state::<Generated>(object);
    let is_blank = |own: &Generated| own.diagnostics.iter().any(|d| d.code == Code::MissingBlock);
    if mapping.block.is_none() && generated.is_ok_and(is_blank) {
        let message =
            format!("oam_article2ofml names no ODB block for {}", excerpt(&article.number().base));
        diagnostics.push(mapping.location.warning(Code::MissingTable, message));
    }
    Ok((object, diagnostics))
}

fn of_class(vm: &mut Vm, article: &Configuration, name: &str) -> Result<Option<Value>> {
    let package = &article.number().package;
    let predefined = package.qualify(&format!("{}::{name}", types::PACKAGE));
    let class = match find_class(vm, &package.qualify(name))? {
        None if !name.contains(':') => find_class(vm, &predefined)?,
        class => class,
    };
    class.map(|class| furnish(vm, class, article)).transpose()
}

fn furnish(vm: &mut Vm, class: Value, article: &Configuration) -> Result<Value> {
    let (object, number) = (instantiate(vm, class)?, vm.new_string(&*article.number().base)?);
    product::attach(vm, object, article.clone())?;
    vm.call_method(object, "setArticleSpec", &[number])?;
    product::apply_parameters(vm, object)?;
    // A class of the catalogue has yet to hear of the values that it has been given.
    if !types::is_predefined(vm, vm.type_of(object), "OiOdbPlElement") {
        let keys = vm.call_method(object, "getPropertyKeys", &[])?;
        vm.call_method(object, "propsChanged", &[keys, Value::Int(0)])?;
    }
    Ok(object)
}
