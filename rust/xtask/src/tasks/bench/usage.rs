//! The time and the memory that a program takes, as Linux counts them.

use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result};

/// After this, a process is taken to hang.
const PATIENCE: Duration = Duration::from_secs(120);

/// Linux counts CPU time in hundredths of a second.
const TICKS: f64 = 100.0;

pub struct Usage {
    pub status: ExitStatus,
    /// In seconds, over all threads.
    pub cpu: f64,
    pub elapsed: f64,
    /// The most resident memory, as of the last look before its end.
    pub mebibytes: u64,
}

/// Runs a command to its end.
pub fn measure(command: &mut Command) -> Result<Usage> {
    let mut child = command.spawn()?;
    let start = Instant::now();
    let id = child.id();
    let read = |file: &str| fs::read_to_string(format!("/proc/{id}/{file}"));
    let mut peak = 0;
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
    Ok(Usage {
        elapsed: start.elapsed().as_secs_f64(),
        status: child.wait()?,
        cpu: ticks / TICKS,
        mebibytes: peak / 1024,
    })
}
