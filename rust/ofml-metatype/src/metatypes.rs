//! The entry point: the metatypes of a whole catalogue, and the articles that they are made of.

use std::sync::{Arc, OnceLock};

use ofml_mesh::Mesher;
use ofml_model::{Event, Runtime};
use ofml_odb::Database;
use ofml_package::{Library, PerPackage};
use ofml_product::Terms;
use ofml_scene::{
    Code, Diagnostic, Diagnostics, Location, PackageName, Parameters, QualifiedName, excerpt,
};

use crate::code::{GLOBAL_SERIES, MetaCode, steps};
use crate::definition::{Metatype, Series};
use crate::native::Native;
use crate::{Instance, tables};

/// The shortest name of a block that is looked for within an article number.
const LEAST_NAME: usize = 3;

/// A catalogue's metatypes. Any number of threads can use it at once.
pub struct Metatypes {
    library: Arc<Library>,
    runtime: Arc<Runtime>,
    blocks: Arc<Database>,
    pub(crate) mesher: Arc<Mesher>,
    packages: PerPackage<Vec<Regional>>,
}

/// One place of a package's tables.
struct Regional {
    /// The sales region, or `None` for the package's own folder.
    region: Option<String>,
    series: OnceLock<Option<Arc<Series>>>,
}

/// A metatype with the tables around it.
#[derive(Clone)]
pub(crate) struct Found {
    pub series: Arc<Series>,
    pub metatype: Arc<Metatype>,
}

/// What all the articles of an instance are made with.
pub(crate) struct Order {
    pub metatypes: Arc<Metatypes>,
    pub language: String,
    pub terms: Terms,
}

impl Metatypes {
    /// Reads nothing yet.
    pub fn new(
        library: Arc<Library>,
        runtime: Arc<Runtime>,
        blocks: Arc<Database>,
        mesher: Arc<Mesher>,
    ) -> Self {
        Self { packages: PerPackage::new(&library), library, runtime, blocks, mesher }
    }

    /// Takes over the tables of the packages that have not changed since `earlier` read them.
    pub fn inherit(&self, earlier: &Self, is_unchanged: &dyn Fn(&PackageName) -> bool) {
        self.packages.inherit(&earlier.packages, is_unchanged);
    }

    /// The metatypes of a package in any region, in table order.
    pub fn names(&self, package: &PackageName) -> Vec<QualifiedName> {
        let all = self.all_series(package, None).flat_map(|series| series.metatypes.values());
        let names: indexmap::IndexSet<_> = all.map(|metatype| metatype.name.clone()).collect();
        names.into_iter().collect()
    }

    /// Whether any region has this metatype.
    pub fn contains(&self, name: &QualifiedName) -> bool {
        self.find(name, None).is_some()
    }

    /// What a metatype is called in a language such as `en`: by its label, else by its id.
    pub fn text(&self, name: &QualifiedName, language: &str) -> Option<String> {
        self.find(name, None).map(|found| found.text(language))
    }

    /// The sales region whose product data a metatype's first article has on these terms.
    pub fn region(&self, name: &QualifiedName, terms: &Terms) -> Option<String> {
        let found = self.find(name, terms.region.as_deref())?;
        let number = &found.metatype.articles.first()?.number;
        Some(self.runtime.products().database_of(number, terms)?.region().to_owned())
    }

    /// Makes a metatype with its default values, and its texts in a language such as `en`.
    pub fn create(
        self: &Arc<Self>,
        name: &QualifiedName,
        language: &str,
        terms: &Terms,
    ) -> Result<Instance, Diagnostic> {
        let missing =
            || Location::default().error(Code::UnknownName, format!("there is no metatype {name}"));
        let found = self.find(name, terms.region.as_deref()).ok_or_else(missing)?;
        Ok(Instance::new(self.order(language, terms), found))
    }

    /// The metatype that a variant code such as `[@man, @desk1]` names, where a catalogue tree of
    /// this package has it.
    pub fn named_by_code(&self, package: &PackageName, code: &str) -> Option<QualifiedName> {
        let found = self.find_by_code(&MetaCode::parse(code)?, package, None)?;
        Some(found.metatype.name.clone())
    }

    /// The problems of a package's tables, as far as reading them shows.
    pub fn diagnostics(&self, package: &PackageName) -> Diagnostics {
        let mut all = Diagnostics::default();
        for series in self.all_series(package, None) {
            all.include(&series.diagnostics);
            series.metatypes.values().for_each(|metatype| all.include(&metatype.diagnostics));
        }
        all
    }

    /// Also translates each expression, looks for each article, and makes each metatype with each
    /// of its articles and each value that adds children.
    pub fn check(self: &Arc<Self>, package: &PackageName) -> Diagnostics {
        let mut all = self.diagnostics(package);
        for regional in self.places(package) {
            let Some(series) = self.open(package, regional) else { continue };
            all.include(&tables::syntax_faults(series));
            let terms = Terms { region: regional.region.clone(), ..Terms::default() };
            let children = series.children.values().flatten();
            for row in children.filter(|row| !MetaCode::is_one(&row.variant)) {
                if !self.runtime.products().contains(&row.number) {
                    all.extend(self.block_for(&row.number, &row.location).1);
                }
            }
            for metatype in series.metatypes.values() {
                let found = Found { series: series.clone(), metatype: metatype.clone() };
                all.include(&Instance::new(self.order("en", &terms), found).faults_of_variants());
            }
        }
        all
    }

    fn order(self: &Arc<Self>, language: &str, terms: &Terms) -> Arc<Order> {
        Arc::new(Order {
            metatypes: self.clone(),
            language: language.to_owned(),
            terms: terms.clone(),
        })
    }

    fn places(&self, package: &PackageName) -> &[Regional] {
        let list = || {
            let regions = self.library.metatype_regions(package).into_iter().map(Some);
            regions
                .chain([None])
                .map(|region| Regional { region, series: OnceLock::new() })
                .collect()
        };
        self.packages.get(package, list).map_or(&[], Vec::as_slice)
    }

    fn open<'a>(&self, package: &PackageName, regional: &'a Regional) -> Option<&'a Arc<Series>> {
        let read = || {
            let home = self.library.package(package)?;
            match &regional.region {
                Some(region) => tables::read(&self.library.open_metatypes(package, region)?, home),
                None => tables::read(home, home),
            }
        };
        regional.series.get_or_init(|| read().map(Arc::new)).as_ref()
    }

    /// Those of this region come first.
    fn all_series<'a>(
        &'a self,
        package: &'a PackageName,
        region: Option<&str>,
    ) -> impl Iterator<Item = &'a Arc<Series>> + use<'a> {
        let mut places: Vec<_> = self.places(package).iter().collect();
        places.sort_by_key(|place| {
            !place.region.as_ref().zip(region).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
        });
        places.into_iter().filter_map(|place| self.open(package, place))
    }

    fn find(&self, name: &QualifiedName, region: Option<&str>) -> Option<Found> {
        self.all_series(&name.package, region).find_map(|series| {
            let metatype = series.metatypes.get(&*name.base)?.clone();
            Some(Found { series: series.clone(), metatype })
        })
    }

    pub(crate) fn find_by_code(
        &self,
        code: &MetaCode,
        near: &PackageName,
        region: Option<&str>,
    ) -> Option<Found> {
        let series = code.series.as_deref().unwrap_or(GLOBAL_SERIES);
        let named = PackageName::new(&code.manufacturer, series);
        let beside = Some(near).filter(|_| code.series.is_none());
        let mut packages = [&named].into_iter().chain(beside);
        packages.find_map(|package| self.find(&package.qualify(&code.id), region))
    }

    /// The first metatype that lists a number: in the parent's series, the number's own, or its
    /// manufacturer's global one.
    pub(crate) fn detect(
        &self,
        number: &QualifiedName,
        parent: &Arc<Series>,
        region: Option<&str>,
    ) -> Option<Found> {
        let global = PackageName::new(&steps(&number.package).0, GLOBAL_SERIES);
        let others =
            self.all_series(&number.package, region).chain(self.all_series(&global, region));
        for series in [parent].into_iter().chain(others) {
            if series.plain_numbers.contains(number) {
                return None;
            }
            let mut metatypes = series.metatypes.values();
            if let Some(metatype) = metatypes.find(|metatype| metatype.lists(number)) {
                return Some(Found { series: series.clone(), metatype: metatype.clone() });
            }
        }
        None
    }

    /// The block of a number without product data, and what is to be said about that. A series
    /// that comes without any also has no table that maps its numbers to blocks. Makers build such
    /// numbers around the block's name, so that is looked for within it.
    fn block_for(
        &self,
        number: &QualifiedName,
        row: &Location,
    ) -> (Option<QualifiedName>, Option<Diagnostic>) {
        if self.blocks.contains(number) {
            return (Some(number.clone()), None);
        }
        let wanted = number.base.to_lowercase();
        let names = self.blocks.names(&number.package);
        let within = names.filter(|name| wanted.contains(&name.base.to_lowercase()));
        let has_products = self.runtime.products().database(&number.package, None).is_some();
        let place = row.in_column("article_nr");
        match within.max_by_key(|name| name.base.len()) {
            Some(block) if block.base.len() == number.base.len() => (Some(block), None),
            Some(block)
                if !has_products && block.base.len() >= LEAST_NAME.max(wanted.len() * 2 / 5) =>
            {
                let message = format!(
                    "{} has no product data; showing the ODB block {}, whose name it holds",
                    excerpt(&number.base),
                    excerpt(&block.base)
                );
                (Some(block), Some(place.warning(Code::MissingTable, message)))
            }
            _ => {
                let message = format!(
                    "{} has no article {}, and no ODB block of that name",
                    number.package,
                    excerpt(&number.base)
                );
                (None, Some(place.warning(Code::UnknownName, message)))
            }
        }
    }
}

impl Found {
    pub fn text(&self, language: &str) -> String {
        let id = &*self.metatype.name.base;
        let label = self.metatype.constants.get("GMetaLabel").map(String::as_str);
        let text =
            label.into_iter().chain([id]).find_map(|key| self.series.texts.get(key, language));
        text.or(label).unwrap_or(id).to_owned()
    }
}

impl Metatype {
    pub fn lists(&self, number: &QualifiedName) -> bool {
        self.articles.iter().any(|article| article.number == *number)
    }
}

impl Order {
    /// The short text of an article, or else its number.
    pub fn text(&self, number: &QualifiedName) -> String {
        let database = self.metatypes.runtime.products().database_of(number, &self.terms);
        let listing = database.and_then(|database| database.listing(&number.base, &self.language));
        listing.map_or_else(|| number.base.to_string(), |listing| listing.text)
    }

    /// The article that a row names, else its block, else a placeholder.
    pub fn article(
        &self,
        number: &QualifiedName,
        row: &Location,
        events: &mut Vec<Event>,
    ) -> Native {
        let Metatypes { runtime, blocks, .. } = &*self.metatypes;
        if runtime.products().contains(number) {
            return match runtime.order(number, &self.language, &self.terms) {
                Ok(article) => Native::new(number.clone(), article, events),
                Err(fault) => Native::missing(number.clone(), fault.or_at(row)),
            };
        }
        match self.metatypes.block_for(number, row) {
            (None, Some(fault)) => Native::missing(number.clone(), fault),
            (block, remark) => {
                let scene = block.and_then(|block| blocks.evaluate(&block, &Parameters::new()));
                let mut scene = scene.unwrap_or_default();
                runtime.instantiate(&mut scene);
                scene.diagnostics.extend(remark);
                Native::of_scene(number.clone(), scene)
            }
        }
    }
}
