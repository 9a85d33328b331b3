//! Reads a model's statements in order, into a [`Drawing`](crate::drawing::Drawing).

mod attributes;
mod commands;
mod definitions;
mod expression;
mod model;
mod reader;
mod references;
mod vocabulary;

pub(crate) use reader::Reader;
