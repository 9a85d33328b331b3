//! EBase, the compiled form in which manufacturers ship tables. All numbers are big-endian.

use std::collections::BTreeSet;

use ofml_scene::{Code, Diagnostic};

use super::room::{MAX_TABLES, Room};
use super::{Row, Table};
use crate::{File, text};

const MAGIC: &[u8] = b"EBDBF\0";
const VERSION_AT: usize = 0x08;
const TABLE_COUNT_AT: usize = 0x2c;
const DIRECTORY_AT: usize = 0x30;
const DIRECTORY_ENTRY_SIZE: usize = 8;
const COLUMN_SIZE: usize = 32;
const PAGE_SIZE: usize = 512;
const STRING_KIND: usize = 10;

type Reading<T> = Result<T, String>;

/// An open `.ebase` file.
pub struct Ebase {
    file: File,
    /// Each table's name and the offset of its header.
    directory: Vec<(String, usize)>,
}

struct Column {
    name: String,
    kind: usize,
    size: usize,
    offset: usize,
}

impl Ebase {
    /// Whether these bytes start like an EBase file.
    pub fn is_ebase(bytes: &[u8]) -> bool {
        bytes.starts_with(MAGIC)
    }

    /// Reads the directory of tables.
    pub fn open(file: File) -> Result<Self, Diagnostic> {
        match Bytes(&file.bytes).directory() {
            Ok(directory) => Ok(Self { file, directory }),
            Err(cause) => Err(file.location.error(Code::BadTable, cause)),
        }
    }

    /// The names of its tables.
    pub fn table_names(&self) -> impl Iterator<Item = &str> {
        self.directory.iter().map(|(name, _)| name.as_str())
    }

    /// Reads a table, if there is one of this name.
    pub fn table(&self, name: &str) -> Result<Option<Table>, Diagnostic> {
        self.table_within(name, 1, &Room::default())
    }

    /// Each row is counted with at least `width` fields.
    pub(super) fn table_within(
        &self,
        name: &str,
        width: usize,
        room: &Room,
    ) -> Result<Option<Table>, Diagnostic> {
        let entry = self.directory.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
        let Some((name, header)) = entry else { return Ok(None) };
        let (bytes, location) = (Bytes(&self.file.bytes), self.file.location.in_table(name));
        let damaged = |cause| location.error(Code::BadTable, cause);
        let mut columns = Vec::new();
        for at in bytes.columns(*header).map_err(damaged)? {
            let column = bytes.column(at).map_err(damaged)?;
            room.take([0, 1, column.name.len()], &location)?;
            columns.push(column);
        }
        let count = bytes.count(*header).map_err(damaged)?;
        room.take([count, count.saturating_mul(width.max(columns.len())), 0], &location)?;

        let mut rows = Vec::with_capacity(count);
        for (line, record) in (1..).zip(bytes.records(*header).map_err(damaged)?) {
            let mut fields = Vec::with_capacity(columns.len());
            for column in &columns {
                let field = bytes.field(record, column).map_err(damaged)?;
                // Fields can share one string, so a small file could unfold into any size.
                room.take([0, 0, field.len()], &location)?;
                fields.push(field);
            }
            rows.push(Row { line, fields });
        }
        let columns = columns.into_iter().map(|column| column.name).collect();
        Ok(Some(Table { location, columns, rows }))
    }

    /// The file with one table emptied. Its records, and the strings that nothing else refers to,
    /// are overwritten, so they cannot be recovered.
    pub fn without_records(&self, name: &str) -> Result<Vec<u8>, Diagnostic> {
        let erased = Bytes(&self.file.bytes).erase(&self.directory, name);
        erased.map_err(|cause| self.file.location.error(Code::BadTable, cause))
    }
}

#[derive(Clone, Copy)]
struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    fn directory(self) -> Reading<Vec<(String, usize)>> {
        if !Ebase::is_ebase(self.0) {
            return Err("this is not an EBase file: it does not start with EBDBF".into());
        }
        let version = self.u16(VERSION_AT)?;
        if version != 1 {
            return Err(format!("EBase version {version} is not supported, only version 1"));
        }
        let (count, start) = (self.u32(TABLE_COUNT_AT)?, self.u32(DIRECTORY_AT)?);
        if count > MAX_TABLES {
            return Err(format!("the file is damaged: it claims {count} tables"));
        }
        let entries = (0..count).map(|index| start + index * DIRECTORY_ENTRY_SIZE);
        entries.map(|at| Ok((self.string(at)?, self.u32(at + 4)?))).collect()
    }

    fn erase(self, directory: &[(String, usize)], name: &str) -> Reading<Vec<u8>> {
        let (mut spans, mut own, mut kept) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        for (index, (table, header)) in directory.iter().enumerate() {
            let (is_erased, records) = (table.eq_ignore_ascii_case(name), self.records(*header)?);
            kept.insert(self.u32(self.u32(DIRECTORY_AT)? + index * DIRECTORY_ENTRY_SIZE)?);
            for at in self.columns(*header)? {
                kept.insert(self.u32(at)?);
                let column = self.column(at)?;
                for record in records.iter().filter(|_| column.kind == STRING_KIND) {
                    let strings = if is_erased { &mut own } else { &mut kept };
                    strings.insert(self.u32(record + column.offset)?);
                }
            }
            if is_erased {
                let size = self.u16(header + 10)?;
                spans.extend(records.into_iter().map(|at| (at, size)).chain([(header + 4, 4)]));
            }
        }
        for &start in own.difference(&kept).filter(|start| **start != 0) {
            spans.push((start, 2 + self.u16(start)?));
        }
        let mut bytes = self.0.to_vec();
        for (at, length) in spans {
            self.slice(at, length)?;
            bytes[at..at + length].fill(0);
        }
        Ok(bytes)
    }

    /// The offsets of a table's columns.
    fn columns(self, header: usize) -> Reading<impl Iterator<Item = usize>> {
        let first = self.u32(header + 16)?;
        Ok((0..self.u16(header + 8)?).map(move |index| first + index * COLUMN_SIZE))
    }

    fn column(self, at: usize) -> Reading<Column> {
        Ok(Column {
            name: self.string(at)?,
            kind: self.u16(at + 4)?,
            size: self.u16(at + 6)?,
            offset: self.u16(at + 8)?,
        })
    }

    /// The number of a table's records.
    fn count(self, header: usize) -> Reading<usize> {
        let (count, size) = (self.u32(header + 4)?, self.u16(header + 10)?);
        match count.saturating_mul(size.max(1)) > self.0.len() {
            true => Err(format!("the file is damaged: it is too short for {count} records")),
            false => Ok(count),
        }
    }

    /// The offsets of the records. One that would cross a page boundary starts at the next page.
    fn records(self, header: usize) -> Reading<Vec<usize>> {
        let (count, size) = (self.count(header)?, self.u16(header + 10)?);
        let (first, last) = (self.u32(header + 20)?, self.u32(header + 24)?);
        let paged = |end: usize| match end % PAGE_SIZE + size > PAGE_SIZE {
            true => end.next_multiple_of(PAGE_SIZE),
            false => end,
        };
        let offsets = std::iter::successors(Some(first), |at| Some(paged(at + size)));
        let offsets: Vec<usize> = offsets.take(count).collect();
        match offsets.last() {
            Some(end) if *end != last => Err(format!(
                "the file is damaged or laid out in an unknown way: the last record should be \
                 at byte {end}, but the header says {last}"
            )),
            _ => Ok(offsets),
        }
    }

    fn field(self, record: usize, column: &Column) -> Reading<String> {
        let at = record + column.offset;
        Ok(match column.kind {
            1 => i8::from_be_bytes(self.array(at)?).to_string(),
            2 => u8::from_be_bytes(self.array(at)?).to_string(),
            3 => i16::from_be_bytes(self.array(at)?).to_string(),
            4 => self.u16(at)?.to_string(),
            5 => i32::from_be_bytes(self.array(at)?).to_string(),
            // No standard's table has a blob (11); its offset shows that it is there.
            6 | 11 => self.u32(at)?.to_string(),
            7 => f32::from_be_bytes(self.array(at)?).to_string(),
            8 => f64::from_be_bytes(self.array(at)?).to_string(),
            9 => self.text(at, column.size)?,
            STRING_KIND => self.string(at)?,
            kind => return Err(format!("column {} has the unknown type {kind}", column.name)),
        })
    }

    /// Follows the offset at `at` to a length and that many bytes.
    fn string(self, at: usize) -> Reading<String> {
        match self.u32(at)? {
            0 => Ok(String::new()),
            start => self.text(start + 2, self.u16(start)?),
        }
    }

    fn text(self, at: usize, length: usize) -> Reading<String> {
        let bytes = self.slice(at, length)?.split(|byte| *byte == 0).next().unwrap_or_default();
        Ok(text::decode_8bit(bytes).into_owned())
    }

    fn u16(self, at: usize) -> Reading<usize> {
        Ok(u16::from_be_bytes(self.array(at)?).into())
    }

    fn u32(self, at: usize) -> Reading<usize> {
        Ok(u32::from_be_bytes(self.array(at)?) as usize)
    }

    fn array<const N: usize>(self, at: usize) -> Reading<[u8; N]> {
        let bytes = self.slice(at, N)?;
        Ok(std::array::from_fn(|index| bytes[index]))
    }

    fn slice(self, at: usize, length: usize) -> Reading<&'a [u8]> {
        let slice = self.0.get(at..).and_then(|rest| rest.get(..length));
        slice.ok_or_else(|| {
            format!("the file is cut off or damaged: it has no byte {}", at + length)
        })
    }
}
