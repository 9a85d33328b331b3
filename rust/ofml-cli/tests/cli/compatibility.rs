use std::path::Path;

use crate::support::ofml;

/// Each line is a command and the flags that it has had.
const RELEASED: &str = include_str!("../../../../tests/stored/1/cli_flags.txt");

#[test]
fn no_released_flag_has_gone() {
    assert!(RELEASED.contains("--json"));
    for (command, flags) in RELEASED.lines().map(|line| line.split_once(' ').unwrap()) {
        let help = ofml(Path::new("."), &format!("{command} --help")).output;
        let words: Vec<_> = help.split([' ', ',', '\n']).collect();
        for flag in flags.split(' ') {
            assert!(words.contains(&flag), "`ofml {command}` has lost {flag}");
        }
    }
}
