//! Names of classes and properties that lead nowhere, as a slip of the pen leaves them.

use ofml_scene::{Code, Diagnostic, excerpt};
use rustc_hash::FxHashSet;

use super::{Definition, Link, Role, Scope, Type, Values};
use crate::tables::Record;
use crate::tables::schema::{base, class, property, value};
use crate::value::upper;

impl Definition {
    /// Each is a warning. It also puts the price in doubt if something that this needs is absent,
    /// and so may be what was meant.
    pub(super) fn report_strays(
        &mut self,
        classes: &[Record<'_>],
        values: &[Values<'_>],
        base_rows: &[Record<'_>],
    ) {
        let database = self.database.clone();
        if database.properties.is_empty() {
            return;
        }
        let mut declared = FxHashSet::default();
        for (index, (row, values)) in classes.iter().zip(values).enumerate() {
            let (name, rows) =
                (row.text(class::NAME), database.properties.rows(row.text(class::NAME)));
            declared.extend(rows.clone().map(|own| (upper(name), upper(own.text(property::NAME)))));
            // A class may be there only for its relations.
            if rows.count() == 0 && self.classes[index].links.all().is_empty() && !name.is_empty() {
                let message = format!("ocd_property has no class {}", excerpt(name));
                let warning = row.cell(class::NAME).warning(Code::UnknownName, message);
                self.report(warning, self.price_lacks_a_property());
            }
            let strays =
                values.iter().filter(|(key, _)| !declared.contains(&(upper(name), (*key).clone())));
            let mut strays: Vec<_> = strays.map(|(_, rows)| rows[0]).collect();
            strays.sort_by_key(|own| own.location().line);
            let is_doubt = !strays.is_empty() && self.price_lacks_values(index);
            for stray in strays {
                self.report(no_property(stray, name, value::PROPERTY), is_doubt);
            }
        }
        for row in base_rows {
            let class = row.text(base::CLASS);
            if !declared.contains(&(upper(class), upper(row.text(base::PROPERTY)))) {
                self.report(no_property(*row, class, base::PROPERTY), false);
            }
        }
    }

    fn report(&mut self, warning: Diagnostic, is_doubt: bool) {
        if is_doubt { self.doubts.push(warning) } else { self.diagnostics.push(warning) }
    }

    fn price_lacks_a_property(&self) -> bool {
        let lacks = |link: &Link| link.role == Role::Price && link.slots.contains(&None);
        self.all_links().into_iter().any(|bound| lacks(bound.link))
    }

    fn price_lacks_values(&self, class: usize) -> bool {
        self.bear_on_price(self.members(class).filter(|slot| {
            let own = &self.properties[*slot];
            own.kind != Type::Text && own.scope == Scope::Configurable && own.entries.is_empty()
        }))
    }
}

fn no_property(row: Record<'_>, class: &str, column: usize) -> Diagnostic {
    let name = excerpt(&format!("{class}.{}", row.text(column)));
    row.cell(column)
        .warning(Code::UnknownName, format!("there is no property {name} for this value"))
}
