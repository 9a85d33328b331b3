//! Runs the command.

use std::path::Path;
use std::process::Command;

pub struct Run {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.output).unwrap_or_else(|_| panic!("no JSON: {}", self.errors))
    }
}

/// Runs `ofml` in a folder. The arguments are separated by spaces. The user's cache folder is
/// an empty one.
pub fn ofml(folder: &Path, arguments: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ofml"));
    let cache = tempfile::tempdir().unwrap();
    command.env("XDG_CACHE_HOME", cache.path());
    let result = command.current_dir(folder).args(arguments.split_whitespace()).output().unwrap();
    let [output, errors] =
        [result.stdout, result.stderr].map(|text| String::from_utf8(text).unwrap());
    Run { status: result.status.code().unwrap(), output, errors }
}
