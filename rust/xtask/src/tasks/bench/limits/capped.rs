//! One run of `ofml` under the cap.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::Result;

use crate::paths;
use crate::tasks::bench::usage::{Usage, measure};

/// Of CPU time, over all threads, so that other work on the machine hardly counts.
pub const SECONDS: u32 = 10;

/// Of address space.
const KIBIBYTES: u64 = 4_000_000_000 / 1024;

/// The system ends a process that passes the cap. Its standard error goes through the file `log`,
/// and is given too.
pub fn run(folder: &Path, arguments: &str, log: &Path) -> Result<(Usage, String)> {
    let script = format!(
        "ulimit -c 0; ulimit -t {SECONDS}; ulimit -v {KIBIBYTES}; exec \"$0\" {arguments} --threads 2"
    );
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).arg(paths::cli()).current_dir(folder);
    let usage = measure(shell.stdout(Stdio::null()).stderr(fs::File::create(log)?))?;
    Ok((usage, fs::read_to_string(log)?))
}
