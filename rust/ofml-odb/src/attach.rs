//! The three tables of attach points (chapter 4).

use ofml_package::table::{Row, Table};
use ofml_scene::{
    AttachMode, AttachPoint, Attachments, Code, Diagnostic, Diagnostics, Location, Opposite,
    StandardPoints, excerpt,
};
use rustc_hash::FxHashMap;

use crate::cell::{Cell, Evaluator};
use crate::rpn::Names;
use crate::schema::{ATTPT, OPPATTPT, STDATTPT};

/// A table whose rows are looked up by ODB name.
pub(crate) struct KeyedTable {
    table: Table,
    rows: FxHashMap<String, Vec<usize>>,
}

impl KeyedTable {
    /// A row without a name belongs to the one above it, as in the geometry tables.
    pub fn new(table: Table, diagnostics: &mut Diagnostics) -> Self {
        let mut rows: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        let mut name = None;
        for (index, row) in table.rows.iter().enumerate() {
            name = Some(row.field(0)).filter(|name| !name.is_empty()).or(name);
            match name {
                Some(name) => rows.entry(name.to_owned()).or_default().push(index),
                None => {
                    let location = table.locate(row).in_column("odb_name");
                    diagnostics.push(location.error(Code::BadRow, "the row needs an ODB name"));
                }
            }
        }
        Self { table, rows }
    }

    /// Each ODB name with its first row, in table order.
    pub fn names(&self) -> impl Iterator<Item = (&str, Location)> {
        let mut firsts: Vec<usize> = self.rows.values().map(|rows| rows[0]).collect();
        firsts.sort_unstable();
        let rows = firsts.into_iter().map(|index| &self.table.rows[index]);
        rows.map(|row| (row.field(0), self.table.locate(row).in_column("odb_name")))
    }

    fn rows(&self, name: &str) -> impl DoubleEndedIterator<Item = &Row> {
        self.rows.get(name).into_iter().flatten().map(|index| &self.table.rows[*index])
    }
}

/// The compiled rows of one ODB name.
#[derive(Default)]
pub(crate) struct AttachRules {
    points: Vec<PointRule>,
    opposites: Vec<(Cell, Opposite)>,
    standard: StandardPoints,
    pub diagnostics: Diagnostics,
}

struct PointRule {
    name: String,
    select: Cell,
    position: [Cell; 3],
    direction: String,
    rotation: Cell,
    mode: AttachMode,
    /// The points that it fits, which the older table lists here and not in `oppattpt`.
    opposites: Vec<String>,
}

fn words(field: &str) -> Vec<String> {
    field.split_whitespace().map(str::to_owned).collect()
}

impl AttachRules {
    pub fn compile(name: &str, tables: &[KeyedTable; 3], functions: &Names) -> Self {
        let [points, opposites, standard] = tables;
        let mut rules = Self::default();
        for row in points.rows(name) {
            let point = PointRule::compile(&points.table, row, functions);
            rules.points.extend(rules.diagnostics.take(point));
        }
        for row in opposites.rows(name) {
            let select = Cell::reader(&opposites.table, row, &OPPATTPT, functions)(1);
            let (name, direction) = (row.field(2).to_owned(), row.field(3).to_owned());
            let own_points = words(row.field(4));
            rules.opposites.push((select, Opposite { name, direction, own_points }));
        }
        if let Some(row) = standard.rows(name).next_back() {
            let points = standard_points(&standard.table, row);
            rules.standard = rules.diagnostics.take(points).unwrap_or_default();
        }
        rules
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        let of_points = (self.points.iter())
            .flat_map(|point| [&point.select, &point.rotation].into_iter().chain(&point.position));
        of_points.chain(self.opposites.iter().map(|(select, _)| select))
    }

    pub fn evaluate(
        &self,
        evaluator: &mut Evaluator<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Attachments {
        diagnostics.include(&self.diagnostics);
        let mut found = Attachments { standard: self.standard.clone(), ..Attachments::default() };
        for rule in &self.points {
            let Some(Some(point)) = diagnostics.take(rule.evaluate(evaluator)) else { continue };
            found.opposites.extend(rule.opposites.iter().map(|name| Opposite {
                name: name.clone(),
                direction: String::new(),
                own_points: vec![point.name.clone()],
            }));
            found.points.push(point);
        }
        for (select, opposite) in &self.opposites {
            if diagnostics.take(evaluator.condition(select)) == Some(true) {
                found.opposites.push(opposite.clone());
            }
        }
        found
    }
}

impl PointRule {
    fn compile(table: &Table, row: &Row, functions: &Names) -> Result<Self, Diagnostic> {
        let fault = |column, message: String| {
            table.locate(row).in_column(column).error(Code::BadRow, message)
        };
        if row.field(1).is_empty() {
            return Err(fault("name", "an attach point needs a name".into()));
        }
        let mode = match row.field(9) {
            "C" | "c" => AttachMode::Child,
            "S" | "s" | "" => AttachMode::Sibling,
            other => {
                return Err(fault("mode", format!("expected C or S, found {}", excerpt(other))));
            }
        };
        let cell = Cell::reader(table, row, &ATTPT, functions);
        Ok(Self {
            name: row.field(1).to_owned(),
            select: cell(2),
            position: [4, 5, 6].map(&cell),
            direction: row.field(7).to_owned(),
            rotation: cell(8),
            mode,
            opposites: words(row.field(10)),
        })
    }

    fn evaluate(&self, evaluator: &mut Evaluator<'_>) -> Result<Option<AttachPoint>, Diagnostic> {
        if !evaluator.condition(&self.select)? {
            return Ok(None);
        }
        Ok(Some(AttachPoint {
            name: self.name.clone(),
            position: evaluator.vector(&self.position)?,
            direction: self.direction.clone(),
            rotation: evaluator.measure(&self.rotation)?.to_radians(),
            mode: self.mode,
            standard: false,
        }))
    }
}

fn standard_points(table: &Table, row: &Row) -> Result<StandardPoints, Diagnostic> {
    let fault = |index: usize, message: String| {
        table.locate(row).in_column(STDATTPT.columns[index].name).error(Code::BadRow, message)
    };
    let flag = |index: usize, default: bool| match row.field(index) {
        "" => Ok(default),
        field => ofml_package::text::number(field).map(|n| n != 0.0).map_err(|e| fault(index, e)),
    };
    let known = |name: &str| {
        let found = StandardPoints::NAMES.into_iter().find(|known| *known == name);
        found.ok_or_else(|| fault(3, format!("{} is not a standard attach point", excerpt(name))))
    };
    let names = match (flag(1, true)?, row.field(3)) {
        (false, _) => Vec::new(),
        (true, "") => StandardPoints::NAMES.to_vec(),
        (true, list) => list.split_whitespace().map(known).collect::<Result<_, _>>()?,
    };
    Ok(StandardPoints { names, first: flag(2, false)? })
}
