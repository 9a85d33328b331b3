//! Where bytes come from: catalogues, their packages, archives, text and tables.
//!
//! No other crate reads input files. All access goes through [`Storage`], so a folder and a
//! packed game behave alike, and no name in the data can lead outside the catalogue. Output
//! goes through [`write_whole`].

mod archive;
mod controls;
mod discovery;
mod layout;
mod library;
mod limits;
mod package;
mod per_package;
mod record;
mod regions;
mod registry;
mod replace;
mod resources;
mod storage;
pub mod table;
pub mod text;

pub use controls::{Control, Controls};
pub use library::Library;
pub use limits::{MAX_FILE_BYTES, too_large};
pub use package::{File, Package};
pub use per_package::{PerPackage, packages_used};
pub use record::Record;
pub use regions::{ANY_REGION, Region};
pub use registry::Titles;
pub use replace::write_whole;
pub use resources::{ResourceFolder, ResourceKind, Resources};
pub use storage::{Disk, Entry, Fingerprint, Memory, Ranges, Stamp, Storage, Watch};
