//! The pictures that a class names for the values of its properties (Property 2.10, section 2.6).

use ofml_lang::{Value, Vm};
use ofml_product::Feature;
use ofml_scene::Value as Plain;

use super::Article;
use crate::{convert, product};

impl Article {
    /// What `getPropInfo` answers with for `@Picture`, for each value. A class that fails names none.
    pub fn picture_names(&self, key: &str, values: &[&Plain]) -> Vec<Option<String>> {
        let object = self.object;
        let ask = |vm: &mut Vm, value: &Plain| {
            let value = match product::feature(vm, object, key).cloned() {
                Some(feature) => {
                    let article = product::configuration(vm, object);
                    let prefix = article.map_or("", |article| article.database().value_prefix());
                    let prefix = prefix.to_owned();
                    let chosen = Feature { value: Some(value.clone()), ..feature };
                    product::script_value(vm, &chosen, &prefix)?
                }
                None => convert::from_plain(vm, value)?,
            };
            let arguments = [convert::symbol(vm, key)?, value, convert::symbol(vm, "Picture")?];
            match vm.call_method(object, "getPropInfo", &arguments)? {
                Value::Null => Ok(None),
                name => convert::text(vm, name).map(Some),
            }
        };
        // The class may change as it answers, so a copy is asked.
        let mut copy = self.duplicate();
        let names = copy.interpreter.run(|vm| values.iter().map(|value| ask(vm, value)).collect());
        names.unwrap_or_else(|_| vec![None; values.len()])
    }
}
