//! The bodies of the targets. Each goes through a crate's public interface.

pub mod egm;
pub mod gcad;
pub mod material;
pub mod meshes;
pub mod metatype;
pub mod odb;
pub mod package;
pub mod plan;
pub mod presentation;
pub mod product;
pub mod scripts;
