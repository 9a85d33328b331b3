//! The keyframer's tree of nodes. Each node shows one object, as it stands at its first key.

use glam::{DAffine3, DMat3, DQuat, DVec3};
use ofml_scene::{Code, Location, excerpt};
use rustc_hash::FxHashMap;

use super::chunks::{Chunk, Reading};
use super::object::{Object, is_sound};
use crate::flaws::{Flaws, Loss};

const FIRST_NODE: u16 = 0xb001;
const OBJECT_NODE: u16 = 0xb002;
const LAST_NODE: u16 = 0xb007;
const HEADER: u16 = 0xb010;
const PIVOT: u16 = 0xb013;
const POSITIONS: u16 = 0xb020;
const ROTATIONS: u16 = 0xb021;
const SCALES: u16 = 0xb022;
const NODE_ID: u16 = 0xb030;

const NO_PARENT: u16 = 0xffff;

/// The name of a node that only groups others.
const DUMMY: &str = "$$$DUMMY";

/// A longer line of parents is taken for a cycle.
const MAX_DEPTH: usize = 256;

pub(super) struct Node {
    id: u16,
    parent: u16,
    /// The name of the object that it shows.
    object: Option<String>,
    pivot: DVec3,
    position: Option<DVec3>,
    rotation: Option<DQuat>,
    scale: Option<DVec3>,
    is_damaged: bool,
}

pub(super) fn read(section: Chunk<'_>, flaws: &mut Flaws) -> Vec<Node> {
    let mut chunks = section.children(flaws);
    chunks.retain(|chunk| (FIRST_NODE..=LAST_NODE).contains(&chunk.id));
    if chunks.len() > usize::from(NO_PARENT) {
        flaws.add(section.fault("the keyframer has more nodes than it can number"), Loss::Rest);
    }
    // A node without an id is known by its number.
    let node = |(id, chunk): (u16, Chunk<'_>)| {
        let mut node = Node {
            id,
            parent: NO_PARENT,
            object: None,
            pivot: DVec3::ZERO,
            position: None,
            rotation: None,
            scale: None,
            is_damaged: false,
        };
        for property in chunk.children(flaws) {
            let outcome = node.apply(property, chunk.id == OBJECT_NODE, flaws);
            node.is_damaged |= flaws.take(outcome, Loss::Place).is_none();
        }
        node
    };
    (0..NO_PARENT).zip(chunks).map(node).collect()
}

impl Node {
    fn apply(&mut self, mut chunk: Chunk<'_>, is_object: bool, flaws: &mut Flaws) -> Reading<()> {
        let mut first_key = |chunk: &mut Chunk<'_>| {
            chunk.take(10)?;
            let keys = chunk.u32()?;
            if keys > 1 && is_object {
                flaws.pass_over(chunk.file, "the animation after its first key");
            }
            if keys > 0 {
                // The frame, and a number for each parameter of the spline that the key has.
                chunk.take(4)?;
                let parameters = (chunk.u16()? & 0x1f).count_ones();
                chunk.take(4 * parameters as usize)?;
            }
            Reading::Ok(keys > 0)
        };
        let id = chunk.id;
        match id {
            NODE_ID => self.id = chunk.u16()?,
            HEADER => {
                self.object = Some(chunk.string()?).filter(|name| is_object && name != DUMMY);
                chunk.take(4)?;
                self.parent = chunk.u16()?;
            }
            PIVOT => self.pivot = chunk.vector()?,
            POSITIONS if first_key(&mut chunk)? => self.position = Some(chunk.vector()?),
            SCALES if first_key(&mut chunk)? => self.scale = Some(chunk.vector()?),
            ROTATIONS if first_key(&mut chunk)? => {
                let clockwise = chunk.number()?;
                let axis = chunk.vector()?.try_normalize();
                let rotation = axis.map(|axis| DQuat::from_axis_angle(axis, -clockwise));
                self.rotation = Some(rotation.unwrap_or_default());
            }
            _ => {}
        }
        Ok(())
    }

    fn has_keys(&self) -> bool {
        self.position.is_some() || self.rotation.is_some() || self.scale.is_some()
    }

    /// From its frame to its parent's.
    fn transform(&self) -> DAffine3 {
        DAffine3::from_scale_rotation_translation(
            self.scale.unwrap_or(DVec3::ONE),
            self.rotation.unwrap_or_default(),
            self.position.unwrap_or_default(),
        )
    }

    /// From the stored vertices of its object to where it shows them.
    fn place(&self, object: &Object, by_id: &FxHashMap<u16, &Self>) -> Result<DAffine3, String> {
        let line = std::iter::successors(Some(self), |node| by_id.get(&node.parent).copied());
        let line: Vec<_> = line.take(MAX_DEPTH + 1).collect();
        if line.len() > MAX_DEPTH {
            return Err("its parents form a cycle".to_owned());
        } else if line.iter().any(|node| node.is_damaged)
            || !line.iter().any(|node| node.has_keys())
        {
            return Ok(DAffine3::IDENTITY);
        }
        let world = line.iter().fold(DAffine3::IDENTITY, |below, node| node.transform() * below);
        let frame = *object.frame.as_ref().map_err(|fault| fault.message.clone())?;
        // A mirrored object is stored with its own x turned over.
        let unmirror = DVec3::new(frame.matrix3.determinant().signum(), 1.0, 1.0);
        let place = world
            * DAffine3::from_translation(-self.pivot)
            * DAffine3::from_scale(unmirror)
            * frame.inverse();
        if !is_sound(place) || place.matrix3.determinant() == 0.0 {
            return Err("its frame is flat, or too large".to_owned());
        }
        // Most objects are stored where they stand. Rounding must not open gaps between them.
        let reach = 1.0 + frame.translation.length();
        let is_in_place = place.matrix3.abs_diff_eq(DMat3::IDENTITY, 1e-5)
            && place.translation.length() < 1e-5 * reach;
        Ok(if is_in_place { DAffine3::IDENTITY } else { place })
    }
}

/// For each object, a transform of its vertices for each time that it is shown. One that no node
/// names is shown once, as it is stored.
pub(super) fn instances(
    nodes: &[Node],
    objects: &[Object],
    file: &Location,
    flaws: &mut Flaws,
) -> Vec<Vec<DAffine3>> {
    let numbered = nodes.iter().filter(|node| node.id != NO_PARENT);
    let by_id: FxHashMap<u16, &Node> = numbered.map(|node| (node.id, node)).collect();
    let mut by_name = FxHashMap::<&str, Namesakes>::default();
    for (index, object) in objects.iter().enumerate() {
        by_name.entry(&object.name).or_default().objects.push(index);
    }
    let mut places = vec![Vec::new(); objects.len()];
    for node in nodes {
        let Some(name) = &node.object else { continue };
        let Some(index) = by_name.get_mut(&**name).map(Namesakes::next) else {
            let message =
                format!("the keyframer shows the object {}, which is missing", excerpt(name));
            flaws.add(file.error(Code::BadMesh, message), Loss::Rest);
            continue;
        };
        let place = node.place(&objects[index], &by_id).map_err(|cause| {
            file.error(Code::BadMesh, format!("{} cannot be placed: {cause}", excerpt(name)))
        });
        let place = flaws.take(place, Loss::Place).unwrap_or(DAffine3::IDENTITY);
        if places[index].last() != Some(&place) {
            places[index].push(place);
        }
    }
    places.iter_mut().filter(|list| list.is_empty()).for_each(|list| list.push(DAffine3::IDENTITY));
    places
}

/// Exporters cut names to ten letters, so several objects can have one. Their nodes come in the
/// same order.
#[derive(Default)]
struct Namesakes {
    objects: Vec<usize>,
    shown: usize,
}

impl Namesakes {
    fn next(&mut self) -> usize {
        self.shown += 1;
        self.objects[self.shown.min(self.objects.len()) - 1]
    }
}
