//! DXF of release 2007, the first in UTF-8: the header, the tables and the blocks.

use std::borrow::Cow;
use std::fmt::Display;

use glam::DVec2;
use indexmap::{IndexMap, IndexSet};
use ofml_scene::{Mark, Pattern, Pen};

use super::{NO_LAYER, Short, layers, legible};
use crate::Page;
use crate::sheet::POINT;

/// The handles that others refer to. The rest follow them.
pub(super) const MODEL_SPACE: &str = "1";
const PAPER_SPACE: &str = "2";
const ROOT_DICTIONARY: &str = "3";
const GROUPS: &str = "4";
const PLOT_STYLES: &str = "5";
const NORMAL_STYLE: &str = "6";
const LAYOUTS: &str = "7";
const LAST_FIXED: u32 = 9;

/// A block that every document has, and the layout that says how it is printed.
struct Space {
    block: &'static str,
    record: &'static str,
    layout_name: &'static str,
    layout: &'static str,
}

const SPACES: [Space; 2] = [
    Space { block: "*Model_Space", record: MODEL_SPACE, layout_name: "Model", layout: "8" },
    Space { block: "*Paper_Space", record: PAPER_SPACE, layout_name: "Layout1", layout: "9" },
];

/// The text of a document: pairs of a group code and a value.
pub(super) struct Groups {
    text: String,
    last_handle: u32,
}

impl Groups {
    pub fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        self.text += &format!("{code:3}\n{value}\n");
        self
    }

    pub fn number(&mut self, code: u16, number: f64) -> &mut Self {
        self.put(code, Short(number, 9))
    }

    pub fn point(&mut self, code: u16, point: DVec2) -> &mut Self {
        self.number(code, point.x).number(code + 10, point.y)
    }

    fn handle(&mut self) -> String {
        self.last_handle += 1;
        format!("{:X}", self.last_handle)
    }

    /// Starts an entity of the block `owner`.
    pub fn entity(&mut self, kind: &str, owner: &str, layer: &str) -> &mut Self {
        let handle = self.handle();
        self.put(0, kind).put(5, handle).put(330, owner).put(100, "AcDbEntity").put(8, layer)
    }

    fn section(&mut self, name: &str, fill: impl FnOnce(&mut Self)) {
        fill(self.put(0, "SECTION").put(2, name));
        self.put(0, "ENDSEC");
    }

    /// Writes a table with a record of this class for each name. `fill` gets its index.
    fn table(&mut self, kind: &str, class: &str, names: &[&str], fill: impl Fn(&mut Self, usize)) {
        let table = self.handle();
        self.put(0, "TABLE").put(2, kind).put(5, &table).put(330, 0);
        self.put(100, "AcDbSymbolTable").put(70, names.len());
        if kind == "DIMSTYLE" {
            self.put(100, "AcDbDimStyleTable");
        }
        for (index, name) in names.iter().enumerate() {
            let handle =
                if kind == "BLOCK_RECORD" { SPACES[index].record.into() } else { self.handle() };
            self.put(0, kind)
                .put(if kind == "DIMSTYLE" { 105 } else { 5 }, handle)
                .put(330, &table);
            self.put(100, "AcDbSymbolTableRecord").put(100, format!("AcDb{class}TableRecord"));
            fill(self.put(2, name).put(70, 0), index);
        }
        self.put(0, "ENDTAB");
    }
}

/// The name of a pen's line type.
pub(super) fn line_type(pen: &Pen) -> String {
    let dash = Short(pen.dash, 2).to_string().replace('.', "_");
    match pen.pattern {
        Pattern::Solid => "Continuous".to_owned(),
        Pattern::Dashed(dots) => format!("DASH{}_{dash}", "DOT".repeat(dots.into())),
        Pattern::Dotted => format!("DOT_{dash}"),
    }
}

/// A valid name that is not `taken` yet. Letter case does not tell layers apart.
fn layer_name(name: &str, taken: &mut IndexSet<String>) -> String {
    let valid = |character| if r#"<>/\":;?*|,=`^"#.contains(character) { '_' } else { character };
    let stem: String = legible(name.trim()).take(240).map(valid).collect();
    let (mut name, mut number) = (stem.clone(), 1);
    while name.is_empty() || !taken.insert(name.to_lowercase()) {
        number += 1;
        name = format!("{stem}_{number}");
    }
    name
}

pub(crate) fn dxf(page: &Page) -> String {
    let (mut all, mut taken) = (layers(page), IndexSet::new());
    let unnamed = all.shift_remove(NO_LAYER).unwrap_or_default();
    let layers: Vec<(String, Vec<_>)> = ([(NO_LAYER, unnamed)].into_iter().chain(all))
        .map(|(name, marks)| (layer_name(name, &mut taken), marks))
        .collect();

    let mut body = Groups { text: String::new(), last_handle: LAST_FIXED };
    body.section("CLASSES", |_| {});
    body.section("TABLES", |out| tables(out, page, &layers));
    body.section("BLOCKS", blocks);
    body.section("ENTITIES", |out| {
        for (layer, marks) in &layers {
            marks.iter().for_each(|mark| out.mark(mark, layer, page.scale));
        }
    });
    body.section("OBJECTS", |out| objects(out, page));

    let mut head = Groups { text: String::new(), last_handle: 0 };
    head.section("HEADER", |out| {
        out.put(9, "$ACADVER").put(1, "AC1021").put(9, "$DWGCODEPAGE").put(3, "ANSI_1252");
        out.put(9, "$HANDSEED").put(5, body.handle());
        out.put(9, "$INSUNITS").put(70, 6).put(9, "$MEASUREMENT").put(70, 1);
        out.put(9, "$LWDISPLAY").put(290, 1);
        out.put(9, "$EXTMIN").point(10, page.corners[0]).put(30, 0);
        out.put(9, "$EXTMAX").point(10, page.corners[1]).put(30, 0);
        out.put(9, "$LIMMIN").point(10, page.corners[0]);
        out.put(9, "$LIMMAX").point(10, page.corners[1]);
        // LibreCAD and its kin print by these and not by the layout. They are in the drawing's unit.
        out.put(9, "$PLIMMIN").point(10, DVec2::ZERO);
        out.put(9, "$PLIMMAX").point(10, page.size() / 1e3);
        out.put(9, "$PINSBASE").point(10, -page.corners[0] * page.scale.get()).put(30, 0);
        out.put(9, "$PSVPSCALE").number(40, page.scale.get());
    });
    head.text + &body.put(0, "EOF").text
}

fn tables(out: &mut Groups, page: &Page, layers: &[(String, Vec<Cow<'_, Mark>>)]) {
    let [low, high] = page.corners;
    out.table("VPORT", "Viewport", &["*Active"], |out, _| {
        out.point(10, DVec2::ZERO).point(11, DVec2::ONE).point(12, low.midpoint(high));
        out.number(40, high.y - low.y).number(41, (high.x - low.x) / (high.y - low.y));
    });

    let built_in = ["ByBlock", "ByLayer", "Continuous"].map(|name| (name.into(), Pen::default()));
    let used = layers.iter().flat_map(|(_, marks)| marks).map(|own| (line_type(&own.pen), own.pen));
    let pens: IndexMap<String, Pen> = built_in.into_iter().chain(used).collect();
    let names: Vec<&str> = pens.keys().map(String::as_str).collect();
    out.table("LTYPE", "Linetype", &names, |out, index| {
        let (dashes, point) = (pens[index].dashes(), page.scale.metres(POINT));
        out.put(3, "").put(72, 65).put(73, 2 * dashes.len());
        out.number(40, point * dashes.iter().flatten().sum::<f64>());
        for [stroke, gap] in dashes {
            out.number(49, stroke * point).put(74, 0).number(49, -gap * point).put(74, 0);
        }
    });

    let names: Vec<&str> = layers.iter().map(|(name, _)| name.as_str()).collect();
    out.table("LAYER", "Layer", &names, |out, index| {
        let marks = &layers[index].1;
        // A negative colour turns a layer off.
        let is_on = marks.is_empty() || marks.iter().any(|mark| mark.visible);
        out.put(62, if is_on { 7 } else { -7 }).put(6, "Continuous").put(390, NORMAL_STYLE);
    });
    out.table("STYLE", "TextStyle", &["Standard"], |out, _| {
        out.put(40, 0).put(41, 1).put(50, 0).put(71, 0).put(42, 1).put(3, "arial.ttf").put(4, "");
    });
    out.table("VIEW", "View", &[], |_, _| {});
    out.table("UCS", "UCS", &[], |_, _| {});
    out.table("APPID", "RegApp", &["ACAD"], |_, _| {});
    out.table("DIMSTYLE", "DimStyle", &["Standard"], |_, _| {});
    out.table("BLOCK_RECORD", "Block", &SPACES.map(|space| space.block), |out, index| {
        out.put(340, SPACES[index].layout);
    });
}

fn blocks(out: &mut Groups) {
    for Space { block: name, record, .. } in SPACES {
        out.entity("BLOCK", record, NO_LAYER).put(100, "AcDbBlockBegin").put(2, name).put(70, 0);
        out.point(10, DVec2::ZERO).put(30, 0).put(3, name).put(1, "");
        out.entity("ENDBLK", record, NO_LAYER).put(100, "AcDbBlockEnd");
    }
}

fn objects(out: &mut Groups, page: &Page) {
    out.put(0, "DICTIONARY").put(5, ROOT_DICTIONARY).put(330, 0).put(100, "AcDbDictionary");
    out.put(3, "ACAD_GROUP").put(350, GROUPS).put(3, "ACAD_PLOTSTYLENAME").put(350, PLOT_STYLES);
    out.put(3, "ACAD_LAYOUT").put(350, LAYOUTS);
    out.put(0, "DICTIONARY").put(5, GROUPS).put(330, ROOT_DICTIONARY).put(100, "AcDbDictionary");
    out.put(0, "ACDBDICTIONARYWDFLT").put(5, PLOT_STYLES).put(330, ROOT_DICTIONARY);
    out.put(100, "AcDbDictionary").put(3, "Normal").put(350, NORMAL_STYLE);
    out.put(100, "AcDbDictionaryWithDefault").put(340, NORMAL_STYLE);
    out.put(0, "ACDBPLACEHOLDER").put(5, NORMAL_STYLE).put(330, PLOT_STYLES);
    out.put(0, "DICTIONARY").put(5, LAYOUTS).put(330, ROOT_DICTIONARY).put(100, "AcDbDictionary");
    for space in SPACES {
        out.put(3, space.layout_name).put(350, space.layout);
    }
    SPACES.iter().enumerate().for_each(|(order, space)| layout(out, page, space, order));
}

/// The model is printed from the page's corners, at its scale, on paper of its size.
fn layout(out: &mut Groups, page: &Page, space: &Space, order: usize) {
    const OF_MODEL: u16 = 1024;
    const WITH_LINE_WIDTHS: u16 = 128;
    const MILLIMETRES: u8 = 1;
    const PLOTS_WINDOW: u8 = 4;
    const PLOTS_LAYOUT: u8 = 5;
    let is_model = space.record == MODEL_SPACE;
    let paper = page.size();
    let [low, high] = if is_model { page.corners } else { [DVec2::ZERO, paper] };
    let units_per_millimetre = if is_model { page.scale.metres(1.0) } else { 1.0 };

    out.put(0, "LAYOUT").put(5, space.layout).put(330, LAYOUTS).put(100, "AcDbPlotSettings");
    out.put(1, "").put(2, "none_device").put(4, "").put(6, "");
    // The four margins, the paper, and the origin on it.
    out.put(40, 0).put(41, 0).put(42, 0).put(43, 0);
    out.number(44, paper.x).number(45, paper.y).put(46, 0).put(47, 0);
    out.number(48, low.x).number(49, low.y).number(140, high.x).number(141, high.y);
    out.put(142, 1).number(143, units_per_millimetre);
    out.put(70, if is_model { OF_MODEL | WITH_LINE_WIDTHS } else { WITH_LINE_WIDTHS });
    out.put(72, MILLIMETRES).put(73, 0).put(74, if is_model { PLOTS_WINDOW } else { PLOTS_LAYOUT });
    out.put(7, "").put(75, 0).put(147, 1).put(148, 0).put(149, 0);

    out.put(100, "AcDbLayout").put(1, space.layout_name).put(70, 1).put(71, order);
    out.point(10, low).point(11, high).point(12, DVec2::ZERO).put(32, 0);
    out.point(14, low).put(34, 0).point(15, high).put(35, 0).put(146, 0);
    out.point(13, DVec2::ZERO).put(33, 0).point(16, DVec2::X).put(36, 0);
    out.point(17, DVec2::Y).put(37, 0).put(76, 0).put(330, space.record);
}
