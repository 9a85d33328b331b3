//! The words that the language knows, in any letter case.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

use glam::DVec3;

use crate::geometry::Frame;
use crate::value::{Pick, Value};

/// Sorted, for a binary search.
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "ANG", "ARC", "ARC1", "BEZ", "BREP", "BSP", "BSP1", "CCV", "CCV2", "CCW", "CLOT", "CON", "CTLG",
    "CTRL", "CUT", "CW", "CX", "CYL", "DIM", "DIM3", "DIMA", "DIMD", "DIMR", "ELL", "FSUB", "HAT",
    "HIX", "HIY", "IMG", "IMP", "INT", "ISO", "LDR", "LDRC", "LDRP", "LDRS", "LOX", "LOY", "MIR",
    "MSH", "PARL", "PERP", "POL", "POL2", "PRISM", "PRJ", "PSP3", "PTAB", "RBEZ", "RBSP", "RCIR",
    "REC", "REPL", "REV", "ROT", "RSTRIP", "RSYS", "SPH", "SRU", "SRV", "SWEEP", "SWP", "TAG",
    "TNG", "TOR", "TRA", "UNL", "UNL1", "UNL2",
];

/// A keyword or a constant. The word is in upper case.
pub(super) fn constant(word: &str) -> Option<Value> {
    let (x, y, z) = (DVec3::X, DVec3::Y, DVec3::Z);
    let plane = |x: DVec3, y| Value::Plane(Frame { origin: DVec3::ZERO, x, y, z: x.cross(y) });
    Some(match word {
        "DX" => Value::Vector(x),
        "DY" => Value::Vector(y),
        "DZ" => Value::Vector(z),
        "DIX" => Value::Vector(-x),
        "DIY" => Value::Vector(-y),
        "DIZ" => Value::Vector(-z),
        "RX" => plane(y, z),
        "RY" => plane(-x, z),
        "RZ" | "R0" => plane(x, y),
        "RIX" => plane(y, -z),
        "RIY" => plane(-x, -z),
        "RIZ" => plane(x, -y),
        "PI" | "RAD_180" => Value::Number(PI),
        "RAD_360" => Value::Number(TAU),
        "RAD_90" => Value::Number(FRAC_PI_2),
        "RAD_1" => Value::Number(PI / 180.0),
        "SR_2" => Value::Number(SQRT_2),
        "SR_3" => Value::Number(3f64.sqrt()),
        _ => Value::Keyword(KEYWORDS[KEYWORDS.binary_search(&word).ok()?]),
    })
}

/// What a word before a bracket does with the values in it.
#[derive(Clone, Copy)]
pub(super) enum Function {
    Construct(char),
    Coordinate(usize),
    Angle,
    Choice(Pick),
    Math(fn(f64) -> f64),
}

/// The word is in upper case.
pub(super) fn function(word: &str) -> Option<Function> {
    Some(match word {
        "VAL" => Function::Construct('V'),
        "X" => Function::Coordinate(0),
        "Y" => Function::Coordinate(1),
        "Z" => Function::Coordinate(2),
        "ANG" => Function::Angle,
        "MOD" => Function::Choice(Pick::Mod),
        "SEG" => Function::Choice(Pick::Seg),
        "PTS" => Function::Choice(Pick::Pts),
        "PTI" => Function::Choice(Pick::Pti),
        "ABS" => Function::Math(f64::abs),
        "ACOS" => Function::Math(f64::acos),
        "ASIN" => Function::Math(f64::asin),
        "ATAN" => Function::Math(f64::atan),
        "COS" => Function::Math(f64::cos),
        "FIX" => Function::Math(f64::trunc),
        "RND" => Function::Math(f64::round),
        "SIN" => Function::Math(f64::sin),
        "SQRT" => Function::Math(f64::sqrt),
        "TAN" => Function::Math(f64::tan),
        _ => Function::Construct(crate::value::Name::letter(word)?),
    })
}

/// What a statement is for that is skipped. The word is in upper case.
pub(super) fn purpose(word: &str) -> Option<&'static str> {
    Some(match word {
        "PRI" | "DLG" | "DEBUG" | "INTERN" | "MODVAL" | "LDMOD" | "ZOOM" => "is interactive",
        "PROCESS" | "FROM" | "GO" | "RP" | "TL" | "TEC" | "TCPOS" | "CLEAR" | "INL" | "ZSUR1"
        | "ZSUR2" | "WORK" | "FEED" => "is for machining",
        "EXE" | "EXEC" | "EXECM" | "DLL" | "PLUGIN" | "APPDAT" => "starts a program or a plug-in",
        _ => return None,
    })
}
