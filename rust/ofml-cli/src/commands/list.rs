//! `ofml list`
//!
//! The list of a whole installation is written package by package, as it comes from the index.

use std::cell::RefCell;
use std::io::{self, Write};

use ofml_catalog::{Block, Catalog, Leaf, Listing, Parameter, Titles, TreeNode};
use ofml_scene::{Diagnostics, PackageName, QualifiedName};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};

use crate::arguments::List;
use crate::failure::Failure;
use crate::json;
use crate::report::{Report, WIDEST_COLUMN, printable};

pub fn run(List { overview: arguments, language, region }: &List) -> Result<Report, Failure> {
    let catalog = super::open(&arguments.data)?.in_region(region.as_deref());
    let (classes, faults) = catalog.article_names();
    let contents =
        Contents { catalog, classes, language: language.clone(), region: region.clone() };
    let mut diagnostics = contents.diagnostics(&faults);
    if !arguments.json {
        let write = move |output: &mut dyn Write, _: &Diagnostics| contents.write_text(output);
        return Ok(Report::streamed(Box::new(write), diagnostics));
    }
    let tree = contents.catalog.tree(language, region.as_deref());
    diagnostics.include(&tree.diagnostics);
    let write = move |output: &mut dyn Write, diagnostics: &Diagnostics| {
        contents.write_json(output, &tree.roots, diagnostics)
    };
    Ok(Report::streamed(Box::new(write), diagnostics))
}

struct Contents {
    catalog: Catalog,
    classes: Vec<QualifiedName>,
    language: String,
    region: Option<String>,
}

impl Contents {
    fn diagnostics(&self, of_classes: &Diagnostics) -> Diagnostics {
        let mut all: Diagnostics = self.catalog.layout_diagnostics().iter().cloned().collect();
        all.extend(self.catalog.blocks().flat_map(|(_, blocks)| blocks.diagnostics));
        all.include(of_classes);
        let mut of_metatypes = Diagnostics::default();
        for (_, articles) in self.catalog.articles(&self.language, self.region.as_deref()) {
            all.extend(articles.product_diagnostics);
            of_metatypes.extend(articles.metatype_diagnostics);
        }
        all.include(&of_metatypes);
        all
    }

    fn numbers(&self) -> impl Iterator<Item = Listing> {
        let all = self.catalog.articles(&self.language, self.region.as_deref());
        all.flat_map(|(_, articles)| articles.listings)
    }

    /// Each one's qualified name and text.
    fn metatypes(&self) -> impl Iterator<Item = (String, String)> {
        let all = self.catalog.articles(&self.language, self.region.as_deref());
        all.flat_map(|(package, articles)| {
            let metatypes = articles.metatypes.into_iter();
            metatypes.map(move |(name, text)| (format!("{package}::{name}"), text))
        })
    }

    /// With qualified names. A model file counts as a block.
    fn blocks(&self) -> impl Iterator<Item = Block> {
        let of_packages = self.catalog.blocks().flat_map(|(package, all)| {
            let blocks = all.blocks.into_iter();
            blocks.map(move |block| Block { name: format!("{package}::{}", block.name), ..block })
        });
        of_packages.chain(self.catalog.model_file().map(|name| {
            let survey = self.catalog.survey_file(name).unwrap_or_default();
            let parameters = survey.parameters.clone();
            Block { name: name.to_owned(), parameters, needs_arguments: survey.needs_arguments }
        }))
    }

    fn write_text(&self, output: &mut dyn Write) -> io::Result<()> {
        let mut rows: Vec<_> =
            self.numbers().map(|listing| (listing.number.to_string(), listing.text)).collect();
        rows.extend(self.metatypes().map(|(name, text)| (name, format!("{text} (metatype)"))));
        rows.extend(self.classes.iter().map(|name| (name.to_string(), "(class)".into())));
        let mut called = Vec::new();
        for Block { name, parameters, needs_arguments } in self.blocks() {
            if needs_arguments {
                called.push((name, "(for odbref)".into()));
            } else {
                rows.push((name, parameters.iter().map(setting).collect::<Vec<_>>().join(" ")));
            }
        }
        rows.append(&mut called);
        let widest = rows.iter().map(|(name, _)| name.chars().count()).max();
        let width = widest.unwrap_or(0).min(WIDEST_COLUMN);
        rows.iter().try_for_each(|(name, text)| {
            writeln!(output, "{}", printable(format!("{name:width$}  {text}").trim_end()))
        })
    }

    fn write_json(
        &self,
        output: &mut dyn Write,
        tree: &[TreeNode],
        diagnostics: &Diagnostics,
    ) -> io::Result<()> {
        let classes = self.classes.iter().map(|name| json!({"name": name.to_string()}));
        let metatype = |(name, text)| json!({"name": name, "text": text});
        let layer = |(name, visible)| json!({"name": name, "visible": visible});
        let titles = self.catalog.titles(&self.language);

        let mut serializer = serde_json::Serializer::pretty(&mut *output);
        let mut all = serializer.serialize_map(None)?;
        all.serialize_entry("articles", &array(self.numbers().map(article).chain(classes)))?;
        all.serialize_entry("metatypes", &array(self.metatypes().map(metatype)))?;
        all.serialize_entry("odb", &array(self.blocks().map(block)))?;
        all.serialize_entry("layers", &array(self.catalog.layers().into_iter().map(layer)))?;
        all.serialize_entry("packages", &array(titles.iter().map(package)))?;
        all.serialize_entry("tree", &array(tree.iter().map(Node)))?;
        all.serialize_entry("diagnostics", &array(diagnostics.iter().map(json::diagnostic)))?;
        all.end()?;
        writeln!(output)
    }
}

/// A JSON array whose members are made while it is written.
fn array(members: impl Iterator<Item: Serialize>) -> impl Serialize {
    struct Array<I>(RefCell<I>);

    impl<I: Iterator<Item: Serialize>> Serialize for Array<I> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(&mut *self.0.borrow_mut())
        }
    }

    Array(RefCell::new(members))
}

struct Node<'a>(&'a TreeNode);

impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let TreeNode { title, image, leaf, is_for_authors, children } = self.0;
        let mut node = serializer.serialize_map(None)?;
        node.serialize_entry("title", title)?;
        node.serialize_entry("image", image)?;
        if let Some(Leaf { name, kind, code, fault }) = leaf {
            node.serialize_entry("name", &name.to_string())?;
            node.serialize_entry("code", code)?;
            node.serialize_entry("kind", kind.as_str())?;
            node.serialize_entry("fault", fault)?;
        }
        if *is_for_authors {
            node.serialize_entry("for_authors", &true)?;
        }
        node.serialize_entry("children", &array(children.iter().map(Node)))?;
        node.end()
    }
}

fn package((name, titles): &(PackageName, Titles)) -> Value {
    json!({"name": name.to_string(), "manufacturer": titles.manufacturer, "series": titles.series})
}

fn article(Listing { number, text, description }: Listing) -> Value {
    json!({"name": number.to_string(), "number": *number.base, "text": text, "description": description})
}

fn block(Block { name, parameters, needs_arguments }: Block) -> Value {
    json!({
        "name": name,
        "parameters": parameters.iter().map(json::parameter).collect::<Value>(),
        "needs_arguments": needs_arguments,
    })
}

fn setting(Parameter { name, default, .. }: &Parameter) -> String {
    default.as_ref().map_or_else(|| name.clone(), |default| format!("{name}={default}"))
}
