//! Changes that show the stand-in for the vendor's library to lack something.

use ofml_lang::{Value, Vm};
use ofml_scene::{Code, Diagnostic};

use super::refusal::Cause;
use super::{Article, guests, order};
use crate::catalogue::vendor;
use crate::tree;

impl Article {
    /// Tries a change, and takes it back if it fails. If it is one of product data's options and
    /// fails for what the stand-in lacks, the article gives up its class and goes on as its ODB
    /// block, as it would have done if that had shown when it was made.
    pub(super) fn attempt_change(
        &mut self,
        is_option: bool,
        change: impl Fn(&mut Vm, Value) -> Result<(), Cause>,
    ) -> Result<(), Cause> {
        let outcome = self.attempt(&change);
        let Some(mut lack) = outcome.as_ref().err().and_then(|cause| self.lack(cause)) else {
            return outcome;
        };
        if !is_option || !self.give_up_class() {
            return Err(Cause::Failed(Box::new(lack)));
        }
        lack.message += order::INSTEAD;
        self.report(lack);
        self.attempt(change)
    }

    fn lack(&self, cause: &Cause) -> Option<Diagnostic> {
        let Cause::Undefined { name, fault } = cause else { return None };
        let vm = self.interpreter.vm();
        let class = vm.type_of(self.object);
        let message = format!("{} {}", vm.class_full_name(class), vendor::needs(name));
        let is_vendors = vendor::contains(name) || vendor::is_behind(vm, class);
        is_vendors.then(|| fault.location.warning(Code::MissingClass, message))
    }

    /// Tells whether that has worked. The options keep their values.
    fn give_up_class(&mut self) -> bool {
        let Some(article) = self.product().cloned() else { return false };
        let mut interpreter = self.interpreter.clone();
        let replacement = interpreter.run(|vm| {
            let root = tree::upwards(vm, self.object).last().unwrap_or(self.object);
            tree::detach(vm, root)?;
            guests::forget_all(vm);
            order::of_block(vm, &article)
        });
        let Ok(object) = replacement else { return false };
        self.interpreter = interpreter;
        self.object = object;
        true
    }
}
