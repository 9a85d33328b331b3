//! How a metatype behaves among others: attach points, actions, moves and inheritance.

use std::collections::HashMap;

use ofml_scene::{Code, Diagnostic, excerpt};

use super::schema::{self, Record};
use super::{Reader, is_for_all, numeric, property, unfit, unknown};
use crate::definition::{Action, MoveRow, NativeRule, PointRow, Reason, Verb};

const BASE_CLASS: &str = "::ofml::go::GoMetaType";

const MOVE_MODES: [&str; 16] = [
    "XT",
    "YT",
    "ZT",
    "XZTLINEAR",
    "XZTRANGE",
    "XR",
    "YR",
    "ZR", //
    "IN",
    "IX",
    "IY",
    "IZ",
    "IXY",
    "IXZ",
    "IYZ",
    "IXYZ",
];
const MOVE_COMMANDS: [&str; 10] =
    ["", "MIN", "MAX", "RASTER", "RAS_OFFS", "POS", "X1", "Z1", "X2", "Z2"];

impl Reader<'_> {
    pub(super) fn rules(&mut self) {
        self.points();
        self.order_points();
        self.moves();
        self.inheritance();
        for record in self.sheet(&schema::ACTIONS).records() {
            let Some(metatype) = self.owner(record) else { continue };
            metatype.actions.extend(metatype.diagnostics.take(action(record)).flatten());
        }
        for record in self.sheet(&schema::CLASSES).records() {
            let class = record.text("class");
            for metatype in self.owners(record).into_iter().filter(|_| class != BASE_CLASS) {
                let message = format!(
                    "{} needs the vendor's {BASE_CLASS}; only the tables are followed",
                    excerpt(class)
                );
                metatype.diagnostics.push(record.at("class").warning(Code::MissingClass, message));
            }
        }
    }

    fn points(&mut self) {
        for record in self.sheet(&schema::POINTS).records() {
            let Some(metatype) = self.owner(record) else { continue };
            metatype.points.push(PointRow {
                key: record.text("key").to_owned(),
                direction: record.text("direction").to_owned(),
                condition: record.expression("condition"),
                place: ["pos_x", "pos_y", "pos_z", "rot_y"].map(|column| record.expression(column)),
            });
        }
    }

    /// A planning adds to the right, so the order for that direction counts. Those without a
    /// number follow, the vertical ones last.
    fn order_points(&mut self) {
        let sheet = self.sheet(&schema::POINT_ORDER);
        let mut numbers = HashMap::new();
        for record in sheet.records() {
            let Some(number) = self.diagnostics.take(numeric(record, "number")) else { continue };
            let key = record.text("key");
            let mut points = self.owners(record).into_iter().flat_map(|metatype| &metatype.points);
            if !points.any(|point| point.key == key) {
                self.diagnostics.push(unknown(record, "key", "go_attpt has no key", key));
            } else if matches!(record.text("plan_dir"), "R" | "") {
                let id = if is_for_all(record) { "" } else { record.text("id") };
                numbers.insert([id.to_owned(), key.to_owned()], number as i64);
            }
        }
        for (id, metatype) in &mut self.metatypes {
            metatype.points.sort_by_cached_key(|point| {
                let number = |id: &str| numbers.get(&[id.to_owned(), point.key.clone()]).copied();
                let rank = match &*point.direction {
                    "R" => 0,
                    "T" | "D" => 2,
                    _ => 1,
                };
                (number(id).or(number("")).unwrap_or(i64::MAX), rank)
            });
        }
    }

    fn moves(&mut self) {
        for record in self.sheet(&schema::MOVES).records() {
            let Some(metatype) = self.owner(record) else { continue };
            let mode = record.text("mode");
            let command = record.text("command");
            if !MOVE_MODES.contains(&mode) {
                metatype.diagnostics.push(unfit(record, "mode", "a mode such as XT or YR"));
            } else if !MOVE_COMMANDS.contains(&command) && !mode.starts_with('I') {
                metatype.diagnostics.push(unfit(record, "command", "a command such as MIN"));
            } else {
                metatype.moves.push(MoveRow {
                    key: record.text("key").to_owned(),
                    condition: record.expression("condition"),
                    mode: mode.to_owned(),
                    command: command.to_owned(),
                    parameter: record.expression("parameter"),
                });
            }
        }
    }

    fn inheritance(&mut self) {
        for record in self.sheet(&schema::INHERITED).records() {
            self.check_ancestor(record);
            let Some(metatype) = self.owner(record) else { continue };
            property(metatype, record, "property");
            let [ancestor, key] = ["pid", "property"].map(|column| record.text(column).to_owned());
            metatype.inherited.push((ancestor, key));
        }
        for record in self.sheet(&schema::NATIVE_RULES).records() {
            self.check_ancestor(record);
            let Some(metatype) = self.owner(record) else { continue };
            match record.text("mode") {
                mode @ ("INCL" | "EXCL") => metatype.native_rules.push(NativeRule {
                    ancestor: record.text("pid").to_owned(),
                    includes: mode == "INCL",
                    identifier: record.text("identifier").to_owned(),
                }),
                _ => metatype.diagnostics.push(unfit(record, "mode", "INCL or EXCL")),
            }
        }
        for record in self.sheet(&schema::RESETS).records() {
            let triggers = record.list("trigger");
            for metatype in self.owners(record) {
                let absent = triggers.iter().find(|key| metatype.index(key).is_none());
                if let Some(key) = absent.filter(|_| !is_for_all(record)) {
                    let fault = unknown(record, "trigger", "the metatype has no property", key);
                    metatype.diagnostics.push(fault);
                }
                metatype.resets.push((record.text("key").to_owned(), triggers.clone()));
            }
        }
    }

    fn check_ancestor(&mut self, record: Record<'_>) {
        let id = record.text("pid");
        if id != "_ANY" && !self.metatypes.contains_key(id) {
            self.diagnostics.push(unknown(record, "pid", "go_types has no metatype", id));
        }
    }
}

/// `None` for an action of an interactor, which is obsolete.
fn action(record: Record<'_>) -> Result<Option<Action>, Diagnostic> {
    let reason = match record.text("direction") {
        "CREATE" => Reason::Create,
        "INI" => Reason::Alone,
        "INS" => Reason::Insert,
        "REM" => Reason::Remove,
        "CON" => Reason::Configure,
        "AP" => Reason::Pair,
        "PROXY" => Reason::Proxy,
        "CH_ADD" => Reason::ChildAdded,
        "CH_DEL" => Reason::ChildDeleted,
        "INTERACTOR" => return Ok(None),
        _ => return Err(unfit(record, "direction", "a reason such as INS, CON or AP")),
    };
    let verb = match record.text("action") {
        _ if matches!(reason, Reason::Pair | Reason::Proxy) => None,
        "" => None,
        "SET_PROP" => Some(Verb::SetValue),
        "CON_PROP" => Some(Verb::SetState),
        "ADD_CHILD" => Some(Verb::AddChild),
        "DEL_CHILD" => Some(Verb::DeleteChild),
        "CH_PROP" => Some(Verb::SetChildValue),
        "CON_CH_PROP" => Some(Verb::SetChildState),
        "CON_AP" => Some(Verb::AdaptPoint),
        "RECREATE_CH" => Some(Verb::RecreateChild),
        "UPDATE_CH_POS" => Some(Verb::RepositionChild),
        _ => return Err(unfit(record, "action", "an action such as SET_PROP")),
    };
    Ok(Some(Action {
        own_keys: record.list("own_key"),
        foreign_keys: record.list("foreign_key"),
        reason,
        condition: record.expression("condition"),
        verb,
        target: record.text("param_1").to_owned(),
        argument: record.expression("param_2"),
        text: record.text("text").to_owned(),
        location: record.location(),
    }))
}
