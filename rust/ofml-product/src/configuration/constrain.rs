//! Constraints: checking, deriving and restricting (OCD appendices B.1 and B.2.3).

use ofml_scene::Diagnostic;

use super::evaluate::{Evaluated, Parameter, distinct};
use super::execute::Run;
use crate::definition::Link;
use crate::relation::ast::{Comparison, Constraint, Expression, TableCall};
use crate::relation::fault;
use crate::value::Value;

impl Run<'_> {
    pub(super) fn constrain(
        &mut self,
        link: &Link,
        constraint: &Constraint,
    ) -> Result<(), Diagnostic> {
        let applies = |run: &Self, condition: &Option<Expression>| {
            condition.as_ref().map_or(Ok(true), |own| run.reader(link).holds(own))
        };
        let has_classes = constraint.classes.iter().all(|name| self.definition.has_class(name));
        if !has_classes || !applies(self, &constraint.condition)? {
            return Ok(());
        }
        let inferred: Vec<_> =
            constraint.inferences.iter().filter_map(|name| link.slots[*name]).collect();
        for (restriction, condition) in &constraint.restrictions {
            if applies(self, condition)? {
                match self.restrict(link, restriction, &inferred)? {
                    Some(true) => {}
                    Some(false) => self.findings.violated.push(link.relation.clone()),
                    None => self.findings.undecided.push(link.relation.clone()),
                }
            }
        }
        Ok(())
    }

    /// Makes a restriction true where it can, and tells whether it is.
    fn restrict(
        &mut self,
        link: &Link,
        restriction: &Expression,
        inferred: &[usize],
    ) -> Evaluated<bool> {
        let (reader, properties) = (self.reader(link), &self.definition.properties);
        let is_inferred = |slot: &usize| inferred.contains(slot);
        match restriction {
            Expression::Compare(left, Comparison::Equal, right) => {
                let first = reader
                    .slot(left)
                    .filter(|own| is_inferred(own) || !properties[*own].is_restrictable);
                for (target, source) in
                    [(first, right), (reader.slot(right).filter(is_inferred), left)]
                {
                    if let Some((slot, value)) = target.zip(reader.value(source)?) {
                        return self.limit(slot, &[&value]).map(Some);
                    }
                }
            }
            Expression::In(left, members) => {
                if let Some(slot) =
                    reader.slot(left).filter(|own| is_inferred(own) && self.has_domain(*own))
                {
                    let mut kept = Vec::new();
                    for (_, value) in properties[slot].singles() {
                        kept.extend(
                            (reader.is_among(value, members)? != Some(false)).then_some(value),
                        );
                    }
                    return self.limit(slot, &kept).map(Some);
                }
            }
            Expression::Table(call) => return self.restrict_by_table(link, call, inferred),
            _ => {}
        }
        reader.truth(restriction)
    }

    fn has_domain(&self, slot: usize) -> bool {
        !self.state.slots[slot].domain.is_empty()
    }

    /// Leaves a property only these values, and tells whether it can have one of them.
    fn limit(&mut self, slot: usize, values: &[&Value]) -> Result<bool, Diagnostic> {
        let (property, own) = (&self.definition.properties[slot], &mut self.state.slots[slot]);
        let is_listed = |value: &Value| values.iter().any(|listed| listed.matches(value));
        match values {
            _ if !own.is_valid => Ok(true),
            _ if !own.domain.is_empty() => {
                for (entry, is_left) in property.entries.iter().zip(&mut own.domain) {
                    *is_left &= values.iter().any(|value| entry.span.contains(value));
                }
                Ok(own.domain.contains(&true))
            }
            [value] => self.assign(slot, value).map_err(fault),
            _ => Ok(own.value.as_ref().is_some_and(is_listed)),
        }
    }

    /// Each inferred property is limited to the rows that fit the values of all the others.
    fn restrict_by_table(
        &mut self,
        link: &Link,
        call: &TableCall,
        inferred: &[usize],
    ) -> Evaluated<bool> {
        let definition = self.definition;
        let (_, parameters) = self.reader(link).table(call)?;
        let table = definition.database.combinations.get(&call.table)?;
        let target = |own: &Parameter| own.slot.filter(|slot| inferred.contains(slot));
        let is_restrictable =
            |own: &Parameter| own.slot.is_some_and(|at| definition.properties[at].is_restrictable);
        if parameters.iter().all(|own| target(own).is_none()) {
            return Ok(
                Parameter::keys(&parameters).map(|keys| table.matching(&keys).next().is_some())
            );
        }
        let is_key = |own: &&Parameter| match is_restrictable(own) {
            true => own.value.is_some(),
            false => target(own).is_none(),
        };
        let mut verdict = Some(true);
        for (output, slot) in parameters.iter().filter_map(|own| Some((own, target(own)?))) {
            let others = parameters.iter().filter(is_key).filter(|own| own.slot != Some(slot));
            let Some(keys) = Parameter::keys(others) else { return Ok(None) };
            let open: Vec<_> = parameters
                .iter()
                .filter(|own| own.value.is_none() && is_restrictable(own))
                .collect();
            let rows = table.matching(&keys).filter(|cell| {
                open.iter()
                    .all(|own| target(own).is_none_or(|at| self.could_have(at, cell(own.column))))
            });
            let values = distinct(&rows.collect::<Vec<_>>(), output.column);
            if !self.limit(slot, &values)? {
                // Several results are no contradiction while there are still values to choose.
                let can_wait = values.len() > 1 && !open.is_empty() && !self.has_domain(slot);
                verdict = if can_wait { verdict.filter(|holds| !holds) } else { Some(false) };
            }
        }
        Ok(verdict)
    }

    fn could_have(&self, slot: usize, values: &[Value]) -> bool {
        let (property, own) = (&self.definition.properties[slot], &self.state.slots[slot]);
        !own.is_valid || values.iter().any(|value| property.admit(value, &own.domain).is_some())
    }
}
