//! Runs Godot under watch. It carries on after a script error, and leaks do not change its exit
//! status, so its output is read too, and it gets a time limit.

use std::io::{self, BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use crate::process::cannot_start;

const TIME_LIMIT: Duration = Duration::from_secs(300);

const ALARMS: [&str; 4] = ["ERROR:", "leaked", "still in use at exit", "panicked"];

pub fn supervise(command: &mut Command) -> Result<()> {
    supervise_except(command, |_| false)
}

/// The same, without the lines that are known to be the engine's own fault.
pub fn supervise_except(command: &mut Command, is_noise: impl Fn(&str) -> bool) -> Result<()> {
    supervise_within(command, TIME_LIMIT, is_noise)
}

/// The same, with another time limit.
pub fn supervise_within(
    command: &mut Command,
    limit: Duration,
    is_noise: impl Fn(&str) -> bool,
) -> Result<()> {
    let (reader, writer) = io::pipe()?;
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut child = command.spawn().with_context(|| cannot_start(command))?;
    // The command holds the pipe's other end, and the output would never end.
    command.stdout(Stdio::null()).stderr(Stdio::null());

    let (sender, lines) = channel();
    thread::spawn(move || {
        let mut lines = BufReader::new(reader).split(b'\n').map_while(Result::ok);
        lines.try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into_owned()))
    });
    let (deadline, mut alarms) = (Instant::now() + limit, Vec::new());
    loop {
        match lines.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(line) if Instant::now() < deadline && is_noise(&line) => {}
            Ok(line) if Instant::now() < deadline => {
                println!("{line}");
                alarms.extend(ALARMS.iter().any(|alarm| line.contains(alarm)).then_some(line));
            }
            Err(RecvTimeoutError::Disconnected) => break,
            _ => {
                stop(&mut child)?;
                bail!("Godot did not end within {} s", limit.as_secs());
            }
        }
    }
    let status = child.wait()?;
    ensure!(status.success(), "Godot failed: {status}");
    ensure!(alarms.is_empty(), "Godot reported:\n{}", alarms.join("\n"));
    Ok(())
}

/// Ends the child's whole group, because it may be a script that has started Godot and Xvfb.
fn stop(child: &mut Child) -> io::Result<()> {
    if cfg!(unix) {
        Command::new("sh").args(["-c", &format!("kill -s TERM -- -{}", child.id())]).status()?;
    }
    child.kill()?;
    child.wait().map(drop)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn outcome(script: &str) -> Result<()> {
        supervise(Command::new("sh").args(["-c", script]))
    }

    #[test]
    fn an_error_line_fails_a_run_that_exits_well() {
        assert!(outcome("echo fine").is_ok());
        assert!(outcome("exit 3").is_err());
        let error = outcome("printf 'SCRIPT ERR%s: oops' OR >&2").unwrap_err();
        assert!(error.to_string().ends_with("oops"));
    }
}
