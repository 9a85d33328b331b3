//! The GDExtension
