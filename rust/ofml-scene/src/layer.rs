//! The standard names of layers (OLAYERS 1.3): `72_MANUFACTURER_SERIES_MODE_TAG`.

/// What a layer holds, by the mode in its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayerKind {
    /// `D3`: the furniture.
    Body,
    /// `D3FRONT`: doors and other fronts, which a user may hide to look inside.
    Front,
    /// `ACOUSTICS`: simple shapes for acoustic calculations.
    Acoustics,
    /// `ATTACH`: what other objects snap to.
    Attach,
    /// `ORIGIN`: the points that snap to those.
    Origin,
    /// `D2`: the plan symbol.
    Symbol,
    /// `D2DETAIL`: its details.
    SymbolDetail,
    /// `D2SNAP`: its snapping points.
    Snap,
    /// `DIMENSIONS_MM`: the sizes as text.
    Dimensions,
    /// `TEXT`: a text in one language.
    Text,
    /// `ARTICLE_INFO`: the article's number or position.
    ArticleInfo,
    /// `SPECIAL`: notes on a special article.
    Special,
    /// `MISC`: anything else.
    Misc,
}

use LayerKind::*;

/// The modes that need a tag, and are what is seen of an article.
const VISUAL: [LayerKind; 4] = [Body, Front, Symbol, SymbolDetail];

const OTHERS: [LayerKind; 9] =
    [Acoustics, Attach, Origin, Snap, Dimensions, Text, ArticleInfo, Special, Misc];

impl LayerKind {
    /// The kinds that can hold 3D geometry.
    pub const SPATIAL: [Self; 5] = [Body, Front, Acoustics, Attach, Origin];

    /// Its mode in lower case.
    pub fn as_str(self) -> &'static str {
        match self {
            Body => "d3",
            Front => "d3front",
            Acoustics => "acoustics",
            Attach => "attach",
            Origin => "origin",
            Symbol => "d2",
            SymbolDetail => "d2detail",
            Snap => "d2snap",
            Dimensions => "dimensions",
            Text => "text",
            ArticleInfo => "article_info",
            Special => "special",
            Misc => "misc",
        }
    }

    /// The kind that [`Self::as_str`] gives this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        VISUAL.into_iter().chain(OTHERS).find(|kind| kind.as_str().eq_ignore_ascii_case(name))
    }

    /// The kind of a layer, if its name is a standard one.
    ///
    /// ```
    /// use ofml_scene::LayerKind;
    ///
    /// assert_eq!(LayerKind::of("72_ACME_DESKS_D3FRONT_OAK"), Some(LayerKind::Front));
    /// assert_eq!(LayerKind::of("72_acme_my_desks_attach_ab"), Some(LayerKind::Attach));
    /// assert_eq!(LayerKind::of("DESK_TOP_ATTACH_PLATE"), None);
    /// ```
    pub fn of(layer: &str) -> Option<Self> {
        let qualified = layer.strip_prefix("72_");
        let names = qualified.unwrap_or(layer);
        // A manufacturer, a series and a tag may all hold `_`, so the mode has to be searched for.
        let tails = || names.match_indices('_').skip(1).map(|(at, _)| &names[at + 1..]);
        let find = |kinds: &[Self]| {
            tails().find_map(|tail| kinds.iter().copied().find(|kind| kind.starts(tail)))
        };
        // Data that leaves out the `72` is understood only as far as that hides nothing.
        find(&VISUAL).or_else(|| qualified.and_then(|_| find(&OTHERS)))
    }

    /// Whether the rest of a name is this mode, with what may follow it.
    fn starts(self, tail: &str) -> bool {
        let Some((mode, rest)) = tail.split_at_checked(self.as_str().len()) else { return false };
        let tag = rest.strip_prefix('_');
        mode.eq_ignore_ascii_case(self.as_str())
            && match self {
                Text => tag.is_some_and(|language| language.len() == 2),
                Special | Misc => rest.is_empty(),
                _ if VISUAL.contains(&self) => tag.is_some(),
                _ => rest.is_empty() || tag.is_some(),
            }
    }

    /// Whether it serves calculations and snapping, and is no part of what a buyer gets.
    pub fn is_helper(self) -> bool {
        matches!(self, Acoustics | Attach | Origin | Snap)
    }
}

/// Whether a layer is shown where no table and no user says otherwise.
pub fn is_shown_by_default(layer: &str) -> bool {
    !LayerKind::of(layer).is_some_and(LayerKind::is_helper)
}

/// Whether a layer holds text in another language than this one, such as `de` or `de_CH`.
pub fn is_in_other_language(layer: &str, language: &str) -> bool {
    let wanted = language.split(['_', '-']).next().unwrap_or_default();
    let differs = |code: &str| code.len() == 2 && !code.eq_ignore_ascii_case(wanted);
    !wanted.is_empty()
        && layer.rsplit('_').next().is_some_and(differs)
        && LayerKind::of(layer) == Some(Text)
}
