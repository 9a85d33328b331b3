//! Leaving the prices out of a catalogue that is to be shipped.

use std::borrow::Cow;

use ofml_package::File;
use ofml_package::table::{Ebase, described_files};
use ofml_scene::{Code, Diagnostic, Location};

use crate::tables::schema::price::SCHEMA;

/// A file of a catalogue without the price table; any other file as it is. Articles then have no
/// price. An error means that the file may hold prices that cannot be taken out: do not ship it.
pub fn without_prices<'a>(path: &str, bytes: &'a [u8]) -> Result<Cow<'a, [u8]>, Diagnostic> {
    let name_of = |path: &str| path.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    let (name, location) = (name_of(path), Location::file(path));
    let file = || File { bytes: bytes.to_vec(), location: location.clone() };
    let refuse = |message: &str| Err(location.error(Code::Unsupported, message));
    // This takes in copies such as `ocd_price.csv.bak` and `ocd_price_2025.csv`.
    let is_table =
        |name: &str| name.strip_prefix(SCHEMA.name).is_some_and(|end| !end.starts_with("text"));
    if is_table(&name) {
        return Ok(Cow::Borrowed(&[]));
    }
    if Ebase::is_ebase(bytes) {
        let ebase = Ebase::open(file())?;
        if ebase.table_names().any(|table| table.eq_ignore_ascii_case(SCHEMA.name)) {
            return ebase.without_records(SCHEMA.name).map(Cow::Owned);
        }
    } else if name.ends_with(".alb") {
        // An encrypted archive keeps its prices to itself; one that is refused here may not.
        let is_closed = |fault: &Diagnostic| fault.code == Code::EncryptedArchive;
        let members = file()
            .members()
            .or_else(|own| if is_closed(&own) { Ok(Vec::new()) } else { Err(own) })?;
        let mut members = members.into_iter().map(|member| name_of(&member));
        if members.any(|member| is_table(&member) || member == "pdata.ebase") {
            return refuse("prices cannot be taken out of an archive; unpack it");
        }
    } else if name.ends_with(".inp_descr") {
        let files = described_files(&file(), SCHEMA.name)?;
        if files.iter().any(|own| !is_table(&name_of(own))) {
            return refuse(
                "it keeps the prices in a file of another name; call that ocd_price.csv",
            );
        }
    }
    Ok(Cow::Borrowed(bytes))
}
