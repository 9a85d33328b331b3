//! The pictures of an article's choices: the data's swatch, else the material that a choice selects.
//!
//! `naming` follows the control table from a value to a file's name, and `trials` finds the
//! materials that no table names outright.

mod naming;
mod trials;

use std::sync::Arc;

use ofml_material::Picture;
use ofml_package::ResourceKind;
use ofml_scene::{Code, MaterialRef, PackageName, QualifiedName, Value};

use self::naming::Naming;
use self::trials::Trials;
use crate::pictures::{find_stem, stem};
use crate::{Article, Catalog, ChildArticle, Configuration, Property, PropertyKind};

/// How many choices of one property get a swatch.
const MAX_CHOICES: usize = 2000;

/// The picture of one choice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Swatch {
    /// The data's file, from the catalogue's root. `None` if it is made from a material.
    pub path: Option<String>,
    /// Its pixels.
    pub picture: Arc<Picture>,
}

/// Finds the swatches of one article in its present state, which it does not change.
pub struct Swatches<'a> {
    catalog: &'a Catalog,
    article: &'a Article,
    /// The package that the article was found in.
    package: &'a PackageName,
    children: Vec<ChildArticle>,
    trials: Trials<'a>,
}

impl Catalog {
    /// The swatches of the article that was made from this name.
    pub fn swatches<'a>(&'a self, name: &'a QualifiedName, article: &'a Article) -> Swatches<'a> {
        Swatches {
            catalog: self.edition(article.product().map(|product| product.database().region())),
            article,
            package: &name.package,
            children: article.children(),
            trials: Trials::new(article),
        }
    }
}

/// The article that has a property: the one that is asked, or a child of a metatype.
struct Owner<'a> {
    product: Option<&'a Configuration>,
    package: &'a PackageName,
    /// The property's key there.
    key: &'a str,
}

impl Swatches<'_> {
    /// One for each of a property's choices, and then for each of those that are disabled. A
    /// measure has none.
    pub fn of(&mut self, property: &Property) -> Vec<Option<Swatch>> {
        let all = property.choices.iter().chain(&property.disabled_choices);
        let count = all.clone().count();
        let values: Vec<_> = all.map(|(value, _)| value).take(MAX_CHOICES).collect();
        let is_list = matches!(property.kind, PropertyKind::Choice | PropertyKind::Custom);
        let mut swatches = Vec::new();
        if is_list && property.unit.is_none() && count > 0 {
            swatches = self.of_files(property, &values);
        }
        if swatches.iter().any(Option::is_none) {
            let materials = self.materials(property, &values);
            let owner = self.owner(property);
            for (swatch, material) in swatches.iter_mut().zip(materials) {
                if let (None, Some(material)) = (&swatch, material) {
                    *swatch = self.of_material(&material, &owner);
                }
            }
        }
        swatches.resize(count, None);
        swatches
    }

    fn owner<'b>(&'b self, property: &'b Property) -> Owner<'b> {
        let (product, key) = match property.key.rsplit_once('/') {
            Some((name, key)) => {
                let child = self.children.iter().find(|child| child.name == name);
                (child.and_then(|child| child.product.as_ref()), key)
            }
            None => (self.article.product(), &*property.key),
        };
        let package = product.map_or(self.package, |product| &product.number().package);
        Owner { product, package, key }
    }

    fn of_files(&self, property: &Property, values: &[&Value]) -> Vec<Option<Swatch>> {
        let owner = self.owner(property);
        let mut homes = vec![owner.package, self.package];
        homes.dedup();
        let library = &self.catalog.library;
        let namings: Vec<_> =
            homes.into_iter().map(|home| Naming::new(library, home, owner.key)).collect();
        let of_class = self.article.picture_names(&property.key, values);
        let find = |(value, named): (&&Value, Option<String>)| {
            let named = named.map(|name| owner.package.qualify(&name));
            let by_table = namings.iter().filter_map(|naming| naming.name(value));
            named.into_iter().chain(by_table).find_map(|name| self.of_file(&name, &owner))
        };
        values.iter().zip(of_class).map(find).collect()
    }

    /// Looks in the name's package, and then in the one that has that package's materials.
    fn of_file(&self, name: &QualifiedName, owner: &Owner) -> Option<Swatch> {
        let region = owner.product.map(|product| product.database().region());
        let stem = stem(&name.base);
        let find = |package: &PackageName| {
            let (_, folder) = self.catalog.shelves.get(package, ResourceKind::Swatches, region)?;
            // The square ones first. The newer sizes put the older out of use (DSR section 6.4.2).
            let newer = ["m", "s", "l"].map(|size| format!("{size}/{stem}"));
            let older = [format!("{stem}_"), stem.to_owned()];
            let has_newer = folder.has_folder("s") && folder.has_folder("m");
            let stems = older.iter().filter(|_| !has_newer).chain(&newer);
            stems.filter_map(|stem| find_stem(folder, stem)).find_map(|path| {
                let picture = self.catalog.picture(path).ok()?;
                Some(Swatch { path: Some(path.to_owned()), picture })
            })
        };
        find(&name.package).or_else(|| find(&self.catalog.library.material_package(&name.package)?))
    }

    /// Those that OAM names, else those that trials show.
    fn materials(&mut self, property: &Property, values: &[&Value]) -> Vec<Option<MaterialRef>> {
        let Owner { product, key, .. } = self.owner(property);
        let mapped = product.map(|product| product.mapped_materials(key, values));
        let mapped = mapped.unwrap_or_default();
        if mapped.iter().any(Option::is_some) { mapped } else { self.trials.materials(property) }
    }

    fn of_material(&self, material: &MaterialRef, owner: &Owner) -> Option<Swatch> {
        let (name, _) = material.split();
        if let found @ Some(_) = name.and_then(|name| self.of_file(&name, owner)) {
            return found;
        }
        let resolved = self.catalog.materials.get(material);
        // The grey that stands in for it would pass for a finish.
        let lacks = [Code::MissingMaterial, Code::Unreadable];
        let is_missing = resolved.diagnostics.iter().any(|fault| lacks.contains(&fault.code));
        (!is_missing).then(|| Swatch {
            path: None,
            picture: Arc::new(Picture::of_material(&resolved.material)),
        })
    }
}
