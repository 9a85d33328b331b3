//! Looks through a whole catalogue for faults.

use ofml_odb::Survey;
use ofml_package::Package;
use ofml_scene::{Code, Diagnostic, Diagnostics, MaterialRef, QualifiedName, Severity, Value};
use rayon::prelude::*;

use crate::{Article, Catalog, Kind, Model, Request, Terms};

/// How many configurations of one block are tried.
const MAX_CONFIGURATIONS: usize = 64;

impl Catalog {
    /// Reads every table, expression and material, and builds every block and its symbol: as it is by default,
    /// and with each string or symbol that a parameter is compared with. Makes and builds each
    /// class that can be an article, each article number and each metatype. Reads each tree and picture.
    pub fn check(&self) -> Diagnostics {
        self.check_counting(&|_| {})
    }

    /// As [`check`](Self::check). After each block and article, some thread calls `done` with the
    /// number of all of them.
    pub fn check_counting(&self, done: &(dyn Fn(usize) + Sync)) -> Diagnostics {
        if self.model_file.is_some() {
            return self.faults(&Request::default()).into_iter().collect();
        }
        let names = self.odb_names();
        let (classes, faults) = self.article_names();
        let numbers = self.databases().into_iter().map(|database| database.numbers().count());
        let metatypes = self.metatype_names();
        let total = names.len() + classes.len() + numbers.sum::<usize>() + metatypes.len();
        let counted = |found: Vec<Diagnostic>| {
            done(total);
            found
        };
        let mut diagnostics = self.diagnostics();
        diagnostics.extend(self.library.missing_dependencies());
        diagnostics
            .extend(self.library.names().flat_map(|name| self.database.function_faults(name)));
        diagnostics.extend(self.library.names().flat_map(|name| self.database.symbol_faults(name)));
        let of_blocks: Vec<_> =
            names.par_iter().flat_map_iter(|name| counted(self.check_block(name))).collect();
        diagnostics.extend(of_blocks);
        diagnostics.extend(
            self.packages().into_iter().flat_map(|name| self.database.stray_attach_rows(name)),
        );
        diagnostics.include(&faults);
        diagnostics.extend(
            classes
                .par_iter()
                .flat_map_iter(|class| counted(self.check_article(class, self.create(class, "en"))))
                .collect::<Vec<_>>(),
        );
        diagnostics.extend(self.check_products(&|| done(total)));
        let of_tables =
            self.packages().into_par_iter().map(|package| self.metatypes.check(package));
        of_tables.collect::<Vec<_>>().iter().for_each(|found| diagnostics.include(found));
        let of_metatype = |name| {
            counted(
                self.check_article(name, self.make(Kind::Metatype, name, "en", &Terms::default())),
            )
        };
        diagnostics.extend(metatypes.par_iter().flat_map_iter(of_metatype).collect::<Vec<_>>());
        diagnostics.include(&self.check_trees());

        let packages = self.packages().into_iter().filter_map(|name| self.library.package(name));
        diagnostics.extend(packages.clone().flat_map(Package::text_faults));
        let materials: Vec<_> = (packages.flat_map(|package| {
            package.file_names("mat").map(|file| MaterialRef {
                package: package.name().clone(),
                text: file.trim_end_matches(".mat").into(),
            })
        }))
        .collect();
        let faults = |material| self.materials.get(material).diagnostics.to_vec();
        diagnostics.extend(materials.par_iter().flat_map_iter(faults).collect::<Vec<_>>());
        diagnostics
    }

    fn check_block(&self, name: &QualifiedName) -> Vec<Diagnostic> {
        let Some(survey) = self.survey(name) else { return Vec::new() };
        let mut found = survey.diagnostics.to_vec();
        // A block that needs arguments is checked through the blocks that call it.
        if !survey.needs_arguments {
            found.extend(configurations(name, &survey).flat_map(|request| self.faults(&request)));
        }
        // A class or product data may well supply the parameter.
        let unset = found.iter_mut().filter(|found| found.code == Code::MissingParameter);
        unset.for_each(|found| found.severity = Severity::Warning);
        found
    }

    pub(crate) fn check_article(
        &self,
        name: &QualifiedName,
        article: Result<Article, Diagnostic>,
    ) -> Vec<Diagnostic> {
        match article {
            Ok(mut article) => {
                self.faults(&Request { scene: Some(article.scene().into()), ..Request::new(name) })
            }
            Err(fault) => vec![fault],
        }
    }

    fn faults(&self, request: &Request) -> Vec<Diagnostic> {
        match self.build_parts(request) {
            Ok(Model { symbols, region, mut diagnostics, .. }) => {
                let database = &self.edition(region.as_deref()).database;
                symbols.iter().for_each(|symbol| drop(database.marks(symbol, &mut diagnostics)));
                diagnostics.to_vec()
            }
            Err(error) => vec![error.into()],
        }
    }
}

/// A number that a parameter is compared with is a threshold, and need not be a valid value.
fn configurations(name: &QualifiedName, survey: &Survey) -> impl Iterator<Item = Request> {
    let variants = survey.parameters.iter().flat_map(move |parameter| {
        (parameter.suggestions.iter())
            .filter(|value| !matches!(value, Value::Number(_)))
            .filter(|value| parameter.default.as_ref() != Some(value))
            .map(move |value| Request::new(name).with(&parameter.name, value.clone()))
    });
    [Request::new(name)].into_iter().chain(variants).take(MAX_CONFIGURATIONS)
}
