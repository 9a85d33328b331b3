//! What a text that cannot be parsed might have assigned.
//!
//! It errs towards "assigned": a name counts as only read where a condition or a value must stand.

use super::{Flow, Form, Manner, Usage, flow};
use crate::value::upper;

/// The words and signs that a condition or a value follows, and never a statement.
const BEFORE_OPERAND: [&str; 17] = [
    "IF", "AND", "OR", "NOT", "EQ", "NE", "LT", "LE", "GT", "GE", "=", "<", ">", "+", "-", "*", "/",
];

/// What can stand between such a word and the name of a property.
const TRANSPARENT: [&str; 5] = ["(", "$SELF", "$PARENT", "$ROOT", "."];

/// What a word of the text may be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Read,
    Assigned,
    /// An argument of a table call without `$SELF.`, which is a result if it has no value.
    AssignedWhereVoid,
}

pub(super) fn usage(text: &str, form: Form) -> Usage {
    let pieces = pieces(text);
    let uses =
        if form == Form::Constraint { vec![Use::Assigned; pieces.len()] } else { uses(&pieces) };
    let (names, uses): (Vec<_>, Vec<_>) = pieces
        .into_iter()
        .zip(uses)
        .filter(|(piece, _)| piece.starts_with(is_word_character))
        .unzip();
    let with = |wanted| Vec::from_iter((0..names.len()).filter(|name| uses[*name] == wanted));
    let where_void = flow::opaque(names.len(), &with(Use::AssignedWhereVoid));
    let flows = vec![
        flow::opaque(names.len(), &with(Use::Assigned)),
        Flow { manner: Manner::WhereVoid, ..where_void },
    ];
    Usage { names, flows, ..Usage::default() }
}

fn uses(pieces: &[String]) -> Vec<Use> {
    let mut uses = Vec::with_capacity(pieces.len());
    // The last piece that tells what follows it.
    let mut before = "";
    while let [piece, rest @ ..] = &pieces[uses.len()..] {
        let can_start_statement = !BEFORE_OPERAND.contains(&before);
        let is_procedure = matches!(piece.trim_start_matches('$'), "SET_DEFAULT" | "DEL_DEFAULT");
        if piece == "TABLE" || is_procedure {
            let length = rest.iter().position(|piece| piece == ")").unwrap_or(rest.len());
            uses.push(Use::Read);
            if is_procedure || rest[..length].iter().filter(|piece| *piece == "(").count() != 1 {
                // With a bracket too few or too many, other statements may be among these.
                uses.resize(uses.len() + length, Use::Assigned);
            } else if can_start_statement {
                uses.extend(uses_in_table_call(&rest[..length]));
            } else {
                uses.resize(uses.len() + length, Use::Read);
            }
            continue;
        }
        let is_target =
            can_start_statement && rest.first().is_some_and(|next| next == "=" || next == "?");
        uses.push(if is_target { Use::Assigned } else { Use::Read });
        if !TRANSPARENT.contains(&&**piece) {
            before = piece;
        }
    }
    uses
}

fn uses_in_table_call(arguments: &[String]) -> impl Iterator<Item = Use> {
    let has_marks = arguments.iter().any(|piece| piece == "$SELF");
    (0..arguments.len()).map(move |place| match &arguments[..place] {
        [.., mark, _] if mark == "$SELF" => Use::Assigned,
        _ if has_marks => Use::Read,
        _ => Use::AssignedWhereVoid,
    })
}

/// Words and single signs, in upper case. Strings are not told apart: a quote may be the fault.
fn pieces(text: &str) -> Vec<String> {
    let characters: Vec<char> = upper(text).chars().collect();
    let runs = characters.chunk_by(|a, b| is_word_character(*a) && is_word_character(*b));
    runs.filter(|run| !run[0].is_whitespace()).map(String::from_iter).collect()
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}
