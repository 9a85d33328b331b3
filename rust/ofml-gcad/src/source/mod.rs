//! From files to lines and tokens.

mod document;
mod folders;
mod tables;
mod token;

pub(crate) use document::{Body, Document};
pub(crate) use folders::Folders;
pub(crate) use tables::{catalogue_row, mesh_faces, point_table};
pub(crate) use token::{Spaced, Token, tokens};
