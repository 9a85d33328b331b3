//! What the command does for a shell and a terminal.

use std::path::Path;

use crate::support::ofml;
use crate::workspace;

#[test]
fn each_shell_gets_a_script_with_the_commands_and_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = ofml(Path::new("."), &format!("completions {shell}"));
        assert_eq!(run.status, 0);
        assert!(["inspect", "resolution"].iter().all(|word| run.output.contains(word)), "{shell}");
    }
    assert_eq!(ofml(Path::new("."), "completions dos").status, 2);
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_a_flag() {
    let script = r#"eval "$("$0" completions bash)"
        COMP_WORDS=(ofml export --stru) COMP_CWORD=2; _ofml ofml --stru export; echo $COMPREPLY"#;
    let mut bash = std::process::Command::new("bash");
    let run = bash.args(["-c", script, env!("CARGO_BIN_EXE_ofml")]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&run.stdout), "--structure\n");
}

#[test]
fn a_pipe_gets_no_progress_bar() {
    let folder = workspace(&[("odb3d.csv", "desk;o1;;;;;;;;1 sphere")]);
    for command in ["check data", "export data --all -o out"] {
        assert_eq!(ofml(folder.path(), command).errors, "");
    }
}
