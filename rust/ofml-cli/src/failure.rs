//! Why a command has no result at all.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use crate::report::print_error;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The command line asks for something that is not there.
    #[error("{0}")]
    Usage(String),
    #[error("cannot write {}: {}", .0.display(), .1)]
    Output(PathBuf, io::Error),
    #[error(transparent)]
    System(#[from] io::Error),
}

impl Failure {
    pub fn cannot_open(path: &std::path::Path, error: &io::Error) -> Self {
        Self::Usage(format!("cannot open {}: {error}", path.display()))
    }

    pub fn deliver(self) -> ExitCode {
        print_error(&format!("error: {self}"));
        ExitCode::from(if matches!(self, Self::System(_)) { 1 } else { 2 })
    }
}
