//! Writes each target's seeds and kept cases into `FOLDER/<target>`, and prints the targets' names.

use std::path::PathBuf;
use std::{env, fs, io};

use ofml_fuzz::{TARGETS, kept_cases};

fn main() -> io::Result<()> {
    let root = env::args_os().nth(1).ok_or_else(|| io::Error::other("usage: ofml-fuzz FOLDER"))?;
    for target in TARGETS {
        let folder = PathBuf::from(&root).join(target.name);
        fs::create_dir_all(&folder)?;
        for (name, input) in [target.seeds(), kept_cases(target.name)].concat() {
            fs::write(folder.join(name), input)?;
        }
        println!("{}", target.name);
    }
    Ok(())
}
