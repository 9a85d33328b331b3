//! The notices that the licences of the dependencies ask for, from Cargo's metadata and the crates'
//! own files.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use serde::Deserialize;

use crate::paths;
use crate::process::{Run, cargo};

const SHIPPED: [&str; 2] = ["ofml-godot", "ofml-cli"];

const INTRODUCTION: &str = "\
Third-party notices

The libraries of OFML for Godot and the ofml command are built from the Rust crates below,
unchanged. Keep this file with any copy of them, such as an exported game.

They also contain Rust's standard library (MIT OR Apache-2.0), copyright The Rust Project
Developers, whose source is at https://github.com/rust-lang/rust.
";

/// The MPL asks that those who get a binary are told its terms and where the source is.
const MPL_NOTICE: &str = "\
These crates are covered by the Mozilla Public License, version 2.0, whose text is at
https://mozilla.org/MPL/2.0/. Their source code is available under that licence, at the address
that the list above gives for each.";

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
    resolve: Graph,
}

#[derive(Deserialize)]
struct Package {
    id: String,
    name: String,
    version: String,
    authors: Vec<String>,
    license: Option<String>,
    repository: Option<String>,
    manifest_path: PathBuf,
    /// The workspace's own have none.
    source: Option<String>,
}

#[derive(Deserialize)]
struct Graph {
    nodes: Vec<Node>,
}

#[derive(Deserialize)]
struct Node {
    id: String,
    deps: Vec<Dependency>,
}

#[derive(Deserialize)]
struct Dependency {
    pkg: String,
    dep_kinds: Vec<Use>,
}

#[derive(Deserialize)]
struct Use {
    /// `dev` or `build`, unless it is linked in.
    kind: Option<String>,
}

/// The notices for the builds for these targets.
pub fn text(targets: &[&str]) -> Result<String> {
    let mut command = cargo("metadata --locked --format-version 1");
    for target in targets {
        command.args(["--filter-platform", target]);
    }
    let metadata: Metadata = serde_json::from_str(&command.read()?)?;
    describe(&metadata.shipped_crates())
}

/// A list of the crates, and then each text once, with the crates that have it.
fn describe(crates: &[&Package]) -> Result<String> {
    let mut notices = INTRODUCTION.to_owned();
    let mut crates_by_text = BTreeMap::<String, BTreeSet<String>>::new();
    for package in crates {
        let title = format!("{} {}", package.name, package.version);
        writeln!(notices, "\n{title}: {}", package.license.as_deref().unwrap_or("see below"))?;
        if !package.authors.is_empty() {
            writeln!(notices, "    By {}", package.authors.join(", "))?;
        }
        if let Some(repository) = &package.repository {
            writeln!(notices, "    Source: {repository}")?;
        }
        for text in package.texts().with_context(|| format!("cannot give notice of {title}"))? {
            let text = text.replace("\r\n", "\n").trim_matches('\n').to_owned();
            crates_by_text.entry(text).or_default().insert(title.clone());
        }
    }
    let rule = "=".repeat(80);
    for (text, titles) in crates_by_text {
        let titles = Vec::from_iter(titles).join("\n");
        writeln!(notices, "\n{rule}\n{titles}\n{rule}\n\n{text}")?;
    }
    Ok(notices)
}

impl Metadata {
    /// The crates of others that the extension and the command depend on, by name.
    fn shipped_crates(&self) -> Vec<&Package> {
        let roots = self.packages.iter().filter(|package| SHIPPED.contains(&package.name.as_str()));
        let mut waiting: Vec<_> = roots.map(|package| &package.id).collect();
        let mut reached = BTreeSet::new();
        while let Some(id) = waiting.pop() {
            if reached.insert(id) {
                let nodes = self.resolve.nodes.iter().filter(|node| node.id == *id);
                let linked = nodes.flat_map(|node| &node.deps).filter(|used| used.is_linked());
                waiting.extend(linked.map(|dependency| &dependency.pkg));
            }
        }
        let is_shipped =
            |package: &&Package| package.source.is_some() && reached.contains(&package.id);
        let mut crates: Vec<_> = self.packages.iter().filter(is_shipped).collect();
        crates.sort_by_key(|package| &package.name);
        crates
    }
}

impl Dependency {
    fn is_linked(&self) -> bool {
        self.dep_kinds.iter().any(|used| used.kind.is_none())
    }
}

impl Package {
    /// Its licences and notices.
    fn texts(&self) -> Result<Vec<String>> {
        let folder = self.manifest_path.parent().context("its manifest has no folder")?;
        let mut texts = Vec::new();
        let mut has_licence = false;
        for file in paths::files(folder)? {
            let is_licence = is_named(&file, &["licen", "unlicen", "copying"]);
            if is_licence || is_named(&file, &["notice", "copyright"]) {
                texts.push(String::from_utf8_lossy(&fs::read(&file)?).into_owned());
            }
            has_licence |= is_licence && file.parent() == Some(folder);
        }
        if !has_licence {
            texts.push(self.standard_text()?);
        }
        Ok(texts)
    }

    /// For a crate that is published without its licence's file. MIT's text would not do, because
    /// it names the holder of the copyright.
    fn standard_text(&self) -> Result<String> {
        let licence = self.license.as_deref().unwrap_or("none");
        if licence.split(" OR ").any(|choice| choice == "Apache-2.0") && !licence.contains(" AND ")
        {
            Ok(fs::read_to_string(paths::root().join("LICENSE-APACHE"))?)
        } else if licence == "MPL-2.0" && self.repository.is_some() {
            Ok(MPL_NOTICE.to_owned())
        } else {
            bail!("it has no file for its licence, which is {licence}")
        }
    }
}

/// Whether a file's name has one of these starts, and it is no source code.
fn is_named(file: &Path, starts: &[&str]) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    starts.iter().any(|start| name.starts_with(start)) && !name.ends_with(".rs")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn describe_crate(licence: &str, files: &[(&str, &str)]) -> Result<String> {
        let folder = tempfile::tempdir()?;
        for (name, text) in files {
            fs::write(folder.path().join(name), text)?;
        }
        describe(&[&Package {
            id: "acme".into(),
            name: "acme".into(),
            version: "1.2.3".into(),
            authors: Vec::new(),
            license: Some(licence.into()),
            repository: None,
            manifest_path: folder.path().join("Cargo.toml"),
            source: None,
        }])
    }

    #[test]
    fn a_crate_gives_its_licence_and_its_notice() {
        let files = [("Licence.md", "the terms"), ("NOTICE", "the credit"), ("license.rs", "fn f")];
        let text = describe_crate("MIT", &files).unwrap();
        assert!(text.contains("acme 1.2.3: MIT") && text.contains("the terms"));
        assert!(text.contains("the credit") && !text.contains("fn f"));
    }

    #[test]
    fn a_missing_licence_is_an_error_unless_its_text_is_the_same_for_all() {
        let text = describe_crate("MIT OR Apache-2.0", &[("NOTICE", "the credit")]).unwrap();
        assert!(text.contains("END OF TERMS AND CONDITIONS") && text.contains("the credit"));
        for licence in ["MIT", "Apache-2.0 OR MIT AND BSD-3-Clause", "MPL-2.0"] {
            assert!(describe_crate(licence, &[]).is_err(), "{licence}");
        }
    }

    #[test]
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    fn the_notices_have_each_crate_that_cargo_builds_and_no_local_path() {
        let text = text(&["x86_64-unknown-linux-gnu"]).unwrap();
        let tree = "tree --locked -p ofml-godot -p ofml-cli --edges normal --prefix none";
        let tree = cargo(tree).read().unwrap();
        let others = tree.lines().filter(|line| !line.is_empty() && !line.starts_with("ofml-"));
        let titles: BTreeSet<_> =
            others.map(|line| line.split(" (").next().unwrap().replace(" v", " ")).collect();
        assert!(titles.len() > 100);
        for title in titles {
            assert!(text.contains(&format!("\n{title}: ")), "{title}");
        }
        assert!(text.contains(MPL_NOTICE));
        for unwanted in
            ["\nproptest ", "\nofml-scene ", "registry", paths::root().to_str().unwrap()]
        {
            assert!(!text.contains(unwanted), "{unwanted}");
        }
    }
}
