//! Builds what a command line names: a block, a class, an article number, a metatype or a model file.

use ofml_catalog::{
    Article, Catalog, ChildArticle, Event, Kind, Model, Parameter, Price, Property, Request,
    Structure,
};
use ofml_scene::{Code, Diagnostic, Location, QualifiedName, Severity};

use crate::arguments::Configuration;
use crate::failure::Failure;
use crate::report::{print_error, print_event};

/// A model, and what configures it.
#[derive(Default)]
pub struct Subject {
    pub model: Model,
    /// A block's.
    pub parameters: Vec<Parameter>,
    /// An article's.
    pub properties: Vec<Property>,
    /// That of an article with a number.
    pub product: Option<ofml_catalog::Configuration>,
    /// The base number. The main article of a metatype can have one without product data.
    pub number: Option<QualifiedName>,
    pub variant_code: Option<String>,
    /// With the children.
    pub price: Option<Price>,
    /// A metatype's.
    pub children: Vec<ChildArticle>,
    /// What can be set of each of those.
    pub child_properties: Vec<Property>,
    /// The article itself, with the name that it was made from.
    pub article: Option<(QualifiedName, Article)>,
}

impl Subject {
    /// The base and the final number under which it is ordered.
    pub fn numbers(&self) -> Option<[String; 2]> {
        self.product
            .as_ref()
            .map(|product| [product.number().base.to_string(), product.final_number()])
    }
}

pub struct Builder<'a> {
    pub catalog: &'a Catalog,
    pub configuration: &'a Configuration,
    pub structure: Structure,
}

impl Builder<'_> {
    /// The one thing that the configuration names.
    pub fn named(&self) -> Result<Subject, Failure> {
        let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
        let name = match (self.catalog.model_file(), &self.configuration.name) {
            (None, None) => return usage("NAME is missing; `ofml list DATA` shows the names"),
            (Some(_), Some(_)) => return usage("a model file takes no NAME"),
            (Some(_), None) => return Ok(self.model_file()),
            (None, Some(name)) => name,
        };
        match self.catalog.find(name, &[Kind::Block, Kind::Class, Kind::Number, Kind::Metatype]) {
            // An article's block is often named after it.
            Ok((_, name)) if self.catalog.is_number(&name) => Ok(self.subject(Kind::Number, &name)),
            Ok((kind, name)) => Ok(self.subject(kind, &name)),
            Err(error) => {
                let model = self.catalog.not_found(error.clone());
                let unread = &model.diagnostics[..model.diagnostics.len() - 1];
                // If files are damaged, the fault is the data's and not the user's.
                if unread.iter().any(|found| found.severity == Severity::Error) {
                    return Ok(Subject { model, ..Subject::default() });
                }
                unread.iter().for_each(|found| print_error(&found.to_string()));
                usage(&error.to_string())
            }
        }
    }

    pub fn subject(&self, kind: Kind, name: &QualifiedName) -> Subject {
        match kind {
            Kind::Block => self.block(name),
            Kind::Class | Kind::Number | Kind::Metatype => {
                self.article(name, self.create(kind, name))
            }
        }
    }

    pub fn create(&self, kind: Kind, name: &QualifiedName) -> Result<Article, Diagnostic> {
        self.catalog.make(kind, name, &self.configuration.language, &self.configuration.terms())
    }

    fn model_file(&self) -> Subject {
        let parameters = self.configuration.settings.iter().cloned().collect();
        let built = self.build(Request { parameters, ..self.request("") });
        // A model that runs away would do so again to list its variables.
        if built.model.diagnostics.iter().any(|found| found.code == Code::Limit) {
            return built;
        }
        Subject {
            parameters: self.catalog.survey_file("").unwrap_or_default().parameters.clone(),
            ..built
        }
    }

    fn block(&self, name: &QualifiedName) -> Subject {
        let parameters = self.configuration.settings.iter().cloned().collect();
        let mut built = self.build(Request { parameters, ..self.request(name) });
        if self.configuration.code.is_some() {
            let message = "--code needs an article number, and this is an ODB block";
            built.model.diagnostics.push(Location::default().error(Code::BadParameter, message));
        }
        Subject {
            parameters: self.catalog.survey(name).unwrap_or_default().parameters.clone(),
            ..built
        }
    }

    /// Sets the values in order, as a user would. One that is refused is an error.
    fn article(&self, name: &QualifiedName, article: Result<Article, Diagnostic>) -> Subject {
        let mut article = match article {
            Ok(article) => article,
            Err(fault) => {
                return Subject {
                    model: Model::failed(&name.to_string(), [fault]),
                    ..Subject::default()
                };
            }
        };
        let settings = self.configuration.settings.iter();
        let code = self.configuration.code.as_ref();
        let mut refusals =
            Vec::from_iter(code.and_then(|code| article.set_variant_code(code).err()));
        refusals.extend(settings.filter_map(|(key, value)| article.set_property(key, value).err()));
        let product = article.product().cloned();
        let number = article.number().cloned();
        let is_metatype = article.metatype().is_some();
        let name = number.as_ref().filter(|_| !is_metatype).unwrap_or(name).clone();
        let mut built =
            self.build(Request { scene: Some(article.scene().into()), ..self.request(&name) });
        built.model.diagnostics.extend(refusals.iter().map(|refusal| refusal.to_diagnostic()));
        // A refusal already holds what the class said about it.
        let is_told = |event: &Event| matches!(event, Event::Output { text, .. } if refusals.iter().any(|r| r.to_string().contains(text)));
        article.take_events().iter().filter(|event| !is_told(event)).for_each(print_event);
        let (child_properties, properties) = (article.properties().into_iter())
            .partition(|property| is_metatype && ofml_catalog::belongs_to_a_piece(&property.key));
        Subject {
            properties,
            product,
            number,
            variant_code: article.variant_code(),
            price: article.price(),
            children: article.children(),
            child_properties,
            article: Some((name, article)),
            ..built
        }
    }

    pub fn request(&self, name: impl ToString) -> Request {
        Request {
            resolution: self.configuration.resolution,
            structure: self.structure,
            layers: self.configuration.layers(),
            ..Request::new(name)
        }
    }

    pub fn build(&self, request: Request) -> Subject {
        let model =
            self.catalog.build(&request).unwrap_or_else(|error| self.catalog.not_found(error));
        Subject { model, ..Subject::default() }
    }
}
