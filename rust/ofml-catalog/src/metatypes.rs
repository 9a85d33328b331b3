//! The catalogue's metatypes, and an article of any kind by its name.

use ofml_product::Terms;
use ofml_scene::{Diagnostic, Diagnostics, PackageName, QualifiedName};

use crate::{Article, Catalog, Kind};

impl Catalog {
    /// Finds an article number, a class or a metatype by a name that is qualified as far as needed,
    /// and makes it, with its texts in a language such as `en`.
    pub fn article(
        &self,
        name: &str,
        language: &str,
        terms: &Terms,
    ) -> Result<(QualifiedName, Article), Vec<Diagnostic>> {
        let found = self.find(name, &Kind::ARTICLES);
        let (kind, name) = found.map_err(|error| self.not_found(error).diagnostics.to_vec())?;
        let article = self.make(kind, &name, language, terms).map_err(|fault| vec![fault])?;
        Ok((name, article))
    }

    /// Makes what [`find`](Self::find) gave for one of [`Kind::ARTICLES`].
    pub fn make(
        &self,
        kind: Kind,
        name: &QualifiedName,
        language: &str,
        terms: &Terms,
    ) -> Result<Article, Diagnostic> {
        match kind {
            Kind::Number => self.order(name, language, terms),
            Kind::Metatype => {
                let region = self.metatypes.region(name, terms);
                let metatypes = &self.edition(region.as_deref()).metatypes;
                metatypes.create(name, language, terms).map(Article::from)
            }
            Kind::Class | Kind::Block => self.create(name, language),
        }
    }

    /// All metatypes: by package, then in table order.
    pub fn metatype_names(&self) -> Vec<QualifiedName> {
        self.of_each_package(|package| self.names_in(package, Kind::Metatype)).flatten().collect()
    }

    /// What a metatype is called in a language such as `en`.
    pub fn metatype_text(&self, name: &QualifiedName, language: &str) -> Option<String> {
        self.metatypes.text(name, language)
    }

    /// The metatype that a variant code such as `[@man, @desk1]` names, where the catalogue tree of
    /// a package has it. [`Article::set_variant_code`] takes the same code.
    pub fn metatype_of_code(&self, package: &PackageName, code: &str) -> Option<QualifiedName> {
        self.metatypes.named_by_code(package, code)
    }

    /// The problems of the metatypes' tables as such.
    pub fn metatype_diagnostics(&self) -> Diagnostics {
        self.articles("en", None).flat_map(|(_, articles)| articles.metatype_diagnostics).collect()
    }
}
