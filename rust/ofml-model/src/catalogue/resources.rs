//! Text resources: the `.sr` files (appendix D.5).

use std::collections::HashMap;

use ofml_lang::{Result, Value, Vm};
use ofml_package::{Package, text};
use ofml_product::FALLBACK_LANGUAGES;
use ofml_scene::QualifiedName;

use crate::world::{self, World};

/// What looking for a text costs, in steps.
const LOOKUP_COST: usize = 200;

/// The texts of one package, by language and symbol.
#[derive(Default)]
pub(super) struct Resources(HashMap<String, HashMap<String, String>>);

impl Resources {
    pub(super) fn read(package: &Package) -> Self {
        let mut resources = Self::default();
        for name in package.file_names("sr") {
            let language = name.trim_end_matches(".sr").rsplit('_').next().unwrap_or_default();
            // `Package::text_faults` reports a file that cannot be read.
            let Ok(Some(file)) = package.read(name) else { continue };
            let text = text::decode(&file.bytes);
            let entries = text::content_lines(&text).filter_map(|(_, line)| {
                let (symbol, text) = line.strip_prefix('@')?.split_once('=')?;
                Some((symbol.trim().to_owned(), text.trim().to_owned()))
            });
            resources.0.entry(language.to_owned()).or_default().extend(entries);
        }
        resources
    }
}

/// The qualifier, which may be empty, and the symbol of a reference such as `::a::b::@oak`.
pub(crate) fn split(reference: &str) -> Option<(&str, &str)> {
    let is_qualifier =
        |text: &str| text.is_empty() || text.starts_with("::") && text.ends_with("::");
    reference.split_once('@').filter(|(qualifier, _)| is_qualifier(qualifier))
}

/// The text that `reference` stands for in one language, such as `de` or `de_CH`.
pub(crate) fn find(
    vm: &mut Vm,
    object: Value,
    reference: &str,
    language: &str,
) -> Result<Option<String>> {
    let Some((qualifier, symbol)) = split(reference) else { return Ok(None) };
    let language = language.split(['_', '-']).next().unwrap_or_default().to_lowercase();
    let catalogue = world::catalogue(vm)?;
    let text_in = |package| catalogue.resources(&package)?.0.get(&language)?.get(symbol).cloned();
    let text = match qualifier {
        "" => world::packages(vm, object)?.find_map(text_in),
        _ => QualifiedName::parse(qualifier).and_then(|name| text_in(name.package)),
    };
    vm.spend(LOOKUP_COST)?;
    vm.reserve(text.as_ref().map_or(0, String::len)).map(|()| text)
}

/// The text that `reference` stands for in the article's language, or else in one that stands in.
pub(crate) fn translate(vm: &mut Vm, object: Value, reference: &str) -> Result<Option<String>> {
    let own = vm.host::<World>()?.language.clone();
    let mut languages = [own.as_str()].into_iter().chain(FALLBACK_LANGUAGES);
    languages.find_map(|language| find(vm, object, reference, language).transpose()).transpose()
}

/// A text as a label. A reference without a text shows its symbol.
pub(crate) fn label(vm: &mut Vm, object: Value, text: &str) -> Result<String> {
    let untranslated = || split(text).map_or(text, |(_, symbol)| symbol).to_owned();
    Ok(translate(vm, object, text)?.unwrap_or_else(untranslated))
}
