//! One run of `ofml` under the cap.

use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result};

use crate::paths;

/// Of CPU time, over all threads, so that other work on the machine hardly counts.
pub const SECONDS: u32 = 10;

/// Of address space.
const KIBIBYTES: u64 = 4_000_000_000 / 1024;

/// After this, a process that has not used up its time is taken to hang.
const PATIENCE: Duration = Duration::from_secs(120);

/// Linux counts CPU time in hundredths of a second.
const TICKS: f64 = 100.0;

pub struct Outcome {
    pub status: ExitStatus,
    pub errors: String,
    pub cpu: f64,
    pub elapsed: f64,
    /// The most resident memory, as of the last look before its end.
    pub mebibytes: u64,
}

/// The system ends a process that passes the cap. Its standard error goes through the file `log`.
pub fn run(folder: &Path, arguments: &str, log: &Path) -> Result<Outcome> {
    let script = format!(
        "ulimit -c 0; ulimit -t {SECONDS}; ulimit -v {KIBIBYTES}; exec \"$0\" {arguments} --threads 2"
    );
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).arg(paths::cli()).current_dir(folder);
    let mut child = shell.stdout(Stdio::null()).stderr(fs::File::create(log)?).spawn()?;
    let (start, id, mut peak) = (Instant::now(), child.id(), 0);
    let read = |file: &str| fs::read_to_string(format!("/proc/{id}/{file}"));
    // A process that has ended keeps its times until it is waited for.
    let ticks = loop {
        let status = read("status")?;
        let mut words = status.split_whitespace().skip_while(|word| *word != "VmHWM:");
        peak = peak.max(words.nth(1).and_then(|word| word.parse().ok()).unwrap_or(0));
        let times = read("stat")?;
        let fields: Vec<_> =
            times.rsplit_once(") ").context("no process times")?.1.split(' ').collect();
        if fields[0] == "Z" {
            break fields[11].parse::<f64>()? + fields[12].parse::<f64>()?;
        } else if start.elapsed() > PATIENCE {
            child.kill()?;
        }
        thread::sleep(Duration::from_millis(5));
    };
    Ok(Outcome {
        elapsed: start.elapsed().as_secs_f64(),
        status: child.wait()?,
        errors: fs::read_to_string(log)?,
        cpu: ticks / TICKS,
        mebibytes: peak / 1024,
    })
}
