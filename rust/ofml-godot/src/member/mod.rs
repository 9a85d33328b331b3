//! The nodes that a plan can hold: articles, blocks, walls, solids and storeys.

mod attachment;

use std::cell::OnceCell;
use std::rc::Rc;

use glam::DAffine3;
use godot::prelude::*;
use ofml_planning::plan::{Content, Settings};
use ofml_planning::{Element, LiveArticle};

pub use self::attachment::{Attachment, HostNode};
use crate::catalog::OfmlCatalog;
use crate::refusal::LastRefusal;
use crate::session::Session;
use crate::tree;
use crate::view::{self, View, Viewer};

/// A node as a planning sees it. None of this runs users' code.
pub trait Member: Viewer {
    fn presence(&mut self) -> &mut Presence;

    /// Who builds it, if anybody does.
    fn builder(&self) -> Option<&Builder>;

    /// What it is.
    fn content(&self) -> Content;

    /// The article that it is.
    fn article(&self) -> Option<LiveArticle>;

    /// Its settings among those that a plan file calls `display`, except `visible`.
    fn display(&self) -> Settings;

    /// Takes on the content and the joints of an element, which may be this article.
    fn take_on(&mut self, element: &Element, article: Option<&LiveArticle>);
}

pub type MemberNode = DynGd<Node3D, dyn Member>;

/// What each such node holds beside its settings.
#[derive(Default)]
pub struct Presence {
    pub view: View,
    /// Looked up when it is first needed, since each borrow of the catalogue costs system calls.
    pub builder: OnceCell<Builder>,
    pub attachment: Option<Attachment>,
    pub refusal: LastRefusal,
}

/// A catalogue, and its side that nodes talk to.
#[derive(Clone)]
pub struct Builder {
    pub catalog: Gd<OfmlCatalog>,
    pub session: Rc<Session>,
}

impl Builder {
    pub fn new(catalog: Gd<OfmlCatalog>) -> Self {
        let session = catalog.bind().session().clone();
        Self { catalog, session }
    }
}

/// A node as a member, if it is one.
pub fn of(node: &Gd<Node>) -> Option<MemberNode> {
    node.clone().try_cast::<Node3D>().ok()?.try_dynify().ok()
}

/// The same for those that users know as elements, which a storey is not.
pub fn element(node: &Gd<Node>) -> Option<MemberNode> {
    of(node).filter(|member| !member.is_class("OfmlLevel"))
}

/// The elements from `root` down, parents first.
pub fn elements(root: &Gd<Node>) -> Vec<MemberNode> {
    tree::find(root, element)
}

/// Waits until all members from `root` down show their settings. Handlers of `built` may add and
/// free nodes meanwhile, `root` too.
pub fn settle_below(root: &Gd<Node>) {
    settle(tree::find(root, of));
}

/// Waits until these show their settings, and says whether it had to.
pub fn settle(nodes: impl IntoIterator<Item = MemberNode>) -> bool {
    let mut catalogs: Vec<Gd<OfmlCatalog>> = Vec::new();
    for mut node in nodes {
        let mut member = node.dyn_bind_mut();
        let is_behind = !member.view().is_current();
        let builder = member.builder().filter(|it| is_behind && !catalogs.contains(&it.catalog));
        catalogs.extend(builder.map(|builder| builder.catalog.clone()));
    }
    catalogs.iter().cloned().for_each(OfmlCatalog::wait_until_built);
    !catalogs.is_empty()
}

/// The parts of a node that are on visible layers: the index of each, and its global transform
/// with the joints as they are.
pub fn shown_parts(node: &MemberNode) -> Vec<(usize, DAffine3)> {
    let pose = tree::pose(node);
    let mut node = node.clone();
    let mut member = node.dyn_bind_mut();
    let Some(style) = member.builder().map(|builder| builder.session.style()) else {
        return Vec::new();
    };
    let built = member.view().built();
    let parts = || built.model.parts.iter().map(|built| &built.part);
    let value_of = |name: &str| view::joint_value(name, member.joint_values());
    let posed = parts().zip(ofml_planning::posed_frames(parts(), value_of)).enumerate();
    let shown =
        posed.filter(|(_, (part, _))| style.is_visible(part.layer.as_deref(), part.visible));
    shown.map(|(index, (_, frame))| (index, pose * frame)).collect()
}
