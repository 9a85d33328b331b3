//! Talking to the user (sections 6.7 and 6.13 to 6.15). It all ends in [`Event`]s.

use ofml_lang::{Call, Error, Native, Result, Value, Vm};

use super::printf;
use crate::catalogue::resources;
use crate::world::World;
use crate::{Event, convert};

/// The most characters of an event's text.
const MAX_TEXT: usize = 1 << 14;

/// What passing an event on costs, in steps.
const EVENT_COST: usize = 100;

/// The message that is not shown.
const SILENCE: &str = "::ofml::app::@none";

const LEVELS: [&str; 4] = ["MESSAGE", "WARNING", "ERROR", "FATAL"];
const ICONS: [&str; 5] = ["NONE", "STOP", "QUESTION", "WARNING", "INFO"];

/// The dialogs, each with the answer that lets the script go on.
const DIALOGS: [(&str, &str); 5] = [
    ("OK", "OK"),
    ("OK_CAN", "OK"),
    ("ABT_IGN", "IGNORE"),
    ("YES_NO_CAN", "YES"),
    ("YES_NO", "YES"),
];

pub(super) const FUNCTIONS: &[Native] = &[
    Native::new("oiDialog", 3..=3, dialog),
    Native::new("oiGetStringResource", 2..=3, get_string_resource),
    Native::new("oiLink", 1..=1, |vm, call| {
        let address = convert::text(vm, call.get(0))?;
        emit(vm, Event::Link(shortened(&address))).map(|()| Value::Null)
    }),
    Native::new("oiOutput", 2..=2, output),
];

fn emit(vm: &mut Vm, event: Event) -> Result<()> {
    vm.spend(EVENT_COST)?;
    (vm.host::<World>()?.events.lock())(event);
    Ok(())
}

fn shortened(text: &str) -> String {
    text.chars().take(MAX_TEXT).collect()
}

/// A string, or a vector of a format and its arguments, as the user should see it.
fn message(vm: &mut Vm, value: Value) -> Result<String> {
    let elements = match value {
        Value::Vector(_) => vm.elements(value)?,
        _ => Vec::new(),
    };
    let text = match elements[..] {
        [format @ Value::String(_), ref arguments @ ..] => {
            let format = translated(vm, format)?;
            printf::format(vm, &format, arguments)?
        }
        _ if matches!(value, Value::String(_)) => translated(vm, value)?,
        _ => vm.display(value)?,
    };
    Ok(shortened(&text))
}

/// A reference that no resource file knows stays as it is.
fn translated(vm: &mut Vm, string: Value) -> Result<String> {
    let text = convert::text(vm, string)?;
    Ok(resources::translate(vm, vm.own_receiver(), &text)?.unwrap_or(text))
}

fn output(vm: &mut Vm, call: &Call) -> Result<Value> {
    let level = convert::option(vm, call.get(0), &LEVELS.map(|level| (level, level)))?;
    let text = message(vm, call.get(1))?;
    if text != SILENCE {
        emit(vm, Event::Output { level: level.to_owned(), text: text.clone() })?;
    }
    if level == "FATAL" { Err(Error::exception(text)) } else { Ok(Value::Null) }
}

fn dialog(vm: &mut Vm, call: &Call) -> Result<Value> {
    let Ok((kind, answer)) = convert::option(vm, call.get(0), &DIALOGS.map(|own| (own.0, own)))
    else {
        return convert::symbol(vm, "INVALID_DIALOG");
    };
    let Ok(icon) = convert::option(vm, call.get(1), &ICONS.map(|icon| (icon, icon))) else {
        return convert::symbol(vm, "INVALID_ICON");
    };
    let text = match call.get(2) {
        valid @ (Value::String(_) | Value::Vector(_)) => message(vm, valid)?,
        _ => String::new(),
    };
    emit(vm, Event::Dialog { kind: kind.to_owned(), icon: icon.to_owned(), text })?;
    convert::symbol(vm, answer)
}

fn get_string_resource(vm: &mut Vm, call: &Call) -> Result<Value> {
    let reference = convert::text(vm, call.get(0))?;
    let language = convert::recover(convert::text(vm, call.get(1)))?.unwrap_or_default();
    let object = if call.get(2) == Value::Null { vm.own_receiver() } else { call.get(2) };
    let text = resources::find(vm, object, &reference, &language)?;
    vm.new_string(text.unwrap_or(reference))
}
