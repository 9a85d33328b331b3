//! The options of a series' control tables that change what is shown or priced (AN-2006-01).

use std::sync::Arc;

use ofml_package::{Control, Controls};
use ofml_scene::{Code, Diagnostics, excerpt};

use crate::relation::{Dialect, Relation};

/// The versions of OCD in which several factors for one variant condition multiply.
const MULTIPLYING_VERSIONS: [&str; 5] = ["2", "2.0", "2.1", "3", "3.0"];

/// Which restrictable properties get a value without the user's choice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Preselection {
    Never,
    /// Those whose default value is left.
    Defaults,
    /// All: with the default value, else the first that is left.
    All,
}

/// Each field names its option.
pub(crate) struct Options {
    /// `@PreselectRestrictable`
    pub preselection: Preselection,
    /// `@ObligatoryPropCheck`
    pub misses_valueless: bool,
    /// `@MultiplyPricingFactors`
    pub multiplies_factors: bool,
    /// `@GenerateLimits4NumProps`
    pub limits_numbers: bool,
    /// `@OptPropsWithBaseValues`
    pub keeps_void_with_base_values: bool,
    /// `@IgnoreUnknownPropInKeyValueVC`
    pub skips_unknown_keys: bool,
    /// `@SetVisibilityMode`
    pub describes_hidden: bool,
    /// `@ShowExtraCharge4Value`
    pub surcharge_pattern: Option<String>,
    /// `@DeactivateValuePreconds`
    pub frees_values: Option<Arc<Relation>>,
    /// `@PricesOnRequest`
    pub prices_on_request: bool,
    /// `@CheckPrice4Consistency`
    pub needs_price: bool,
    /// `@EPDFPropValPrefix`
    pub value_prefix: String,
    /// `@UseVoidPropVal4OdbInfo`
    pub passes_void: bool,
    /// `@VarCodeType` and those that go with it.
    pub coding: Option<Coding>,
    /// `@NeedPropGroupDescriptions`: each row's condition, and its value.
    grouping: Vec<(String, bool)>,
}

/// The code scheme of the articles that have none in OCD.
pub(crate) struct Coding {
    /// What stands between the values, if the code has no keys.
    pub value_separator: Option<String>,
    pub separator: String,
    pub shows_invalid: bool,
    pub invalid: char,
    pub unselected: char,
    pub trims: bool,
}

impl Options {
    /// `format` is the version of OCD.
    pub fn read(
        controls: &Controls,
        format: &str,
        dialect: &Dialect,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        diagnostics.include(&controls.diagnostics);
        let mut reader = Reader { controls, diagnostics };
        let preselections =
            [("0", Preselection::Never), ("1", Preselection::Defaults), ("2", Preselection::All)];
        let visibilities = [("Standard", false), ("PropEditOnly", true)];
        let needs_price = reader.flag("CheckPrice4Consistency").unwrap_or(false);
        let groupings = controls.all("NeedPropGroupDescriptions");
        Self {
            preselection: (reader.one_of("PreselectRestrictable", &preselections))
                .unwrap_or(Preselection::Defaults),
            misses_valueless: reader.flag("ObligatoryPropCheck").unwrap_or(false),
            multiplies_factors: MULTIPLYING_VERSIONS.contains(&format)
                && reader.flag("MultiplyPricingFactors").unwrap_or(true),
            limits_numbers: reader.flag("GenerateLimits4NumProps").unwrap_or(false),
            keeps_void_with_base_values: reader.flag("OptPropsWithBaseValues").unwrap_or(false),
            skips_unknown_keys: reader.flag("IgnoreUnknownPropInKeyValueVC").unwrap_or(false),
            describes_hidden: reader.one_of("SetVisibilityMode", &visibilities).unwrap_or(false),
            surcharge_pattern: reader.text("ShowExtraCharge4Value").map(str::to_owned),
            frees_values: controls.get("DeactivateValuePreconds").map(|row| {
                Relation::condition("@DeactivateValuePreconds", &row.value, &row.location, dialect)
            }),
            prices_on_request: reader.flag("PricesOnRequest").unwrap_or(false) && !needs_price,
            needs_price,
            value_prefix: reader.text("EPDFPropValPrefix").unwrap_or("S").to_owned(),
            passes_void: reader.flag("UseVoidPropVal4OdbInfo").unwrap_or(true),
            grouping: groupings
                .filter_map(|row| Some((row.argument.clone(), reader.meaning(row, &FLAGS)?)))
                .collect(),
            coding: reader.coding(),
        }
    }

    /// Whether an article's properties are shown in groups. Of the conditions that a row can have,
    /// those on the article number are known; a row with another never applies.
    pub fn shows_groups(&self, number: &str) -> bool {
        let holds = |condition: &str| {
            let mut roots = condition.split('"').skip(1).step_by(2);
            let fits = roots.any(|root| number.starts_with(root));
            match condition.split(',').next().unwrap_or_default().trim() {
                "Article" => fits,
                "ArticleNOT" => !fits,
                _ => false,
            }
        };
        let applies = |row: &&(String, bool)| row.0.split("[@").skip(1).all(holds);
        self.grouping.iter().find(applies).is_none_or(|(_, is_shown)| *is_shown)
    }
}

const FLAGS: [(&str, bool); 4] = [("0", false), ("1", true), ("false", false), ("true", true)];

struct Reader<'a> {
    controls: &'a Controls,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Reader<'a> {
    fn text(&self, option: &str) -> Option<&'a str> {
        Some(&*self.controls.get(option)?.value).filter(|text| !text.is_empty())
    }

    fn flag(&mut self, option: &str) -> Option<bool> {
        self.one_of(option, &FLAGS)
    }

    fn one_of<T: Copy>(&mut self, option: &str, meanings: &[(&str, T)]) -> Option<T> {
        self.meaning(self.controls.get(option)?, meanings)
    }

    fn meaning<T: Copy>(&mut self, row: &Control, meanings: &[(&str, T)]) -> Option<T> {
        let word = row.value.trim().trim_start_matches('@');
        let found = meanings.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        if found.is_none() {
            let names: Vec<_> = meanings.iter().map(|(name, _)| *name).collect();
            let message = format!(
                "{} is not one of {}; the row is not used",
                excerpt(word),
                names.join(", ")
            );
            self.diagnostics.push(row.location.warning(Code::BadRow, message));
        }
        found.map(|(_, meaning)| *meaning)
    }

    fn coding(&mut self) -> Option<Coding> {
        let has_keys = self.one_of("VarCodeType", &[("Complete", true), ("ValuesOnly", false)])?;
        let separator = |option| self.controls.get(option).map_or(" ", |row| &row.value).to_owned();
        let character = |option| self.text(option)?.chars().next();
        let value_separator = separator("VarCodeValueSep");
        let is_fixed_by_default = value_separator.is_empty();
        Some(Coding {
            value_separator: (!has_keys).then_some(value_separator),
            separator: separator("SpecSeparator"),
            invalid: character("InvalidVarCodeChar").unwrap_or('-'),
            unselected: character("VoidValVarCodeChar").unwrap_or('X'),
            shows_invalid: self.flag("VarCodeMode").unwrap_or(false),
            trims: !self.flag("FixVarCodeValLen").unwrap_or(is_fixed_by_default),
        })
    }
}
