//! What the records mean (section C.5).

use std::sync::Arc;

use glam::{DAffine2, DVec2, Vec3};
use ofml_scene::limits::MAX_REACH;
use ofml_scene::{Ellipse, Figure, Mark, Pattern, Pen, Text};

use super::{Bracket, Fields, Head, Kind, Result, points};

/// The most marks of one file.
const MAX_MARKS: usize = 1_000_000;

/// Section C.5.3.
#[derive(Clone)]
struct Attributes {
    pen: Pen,
    point_size: f64,
    point_style: u32,
    font_height: f64,
    font_aspect: f64,
    alignment: f64,
    layer: Option<Arc<str>>,
}

impl Default for Attributes {
    fn default() -> Self {
        Self {
            pen: Pen::default(),
            point_size: 0.1,
            point_style: u32::MAX,
            font_height: 0.1,
            font_aspect: 1.0,
            alignment: -1.0,
            layer: None,
        }
    }
}

/// A compound that has begun.
struct Compound {
    /// To the symbol's frame. `None` if it is unknown or faulty, so that its contents are skipped.
    frame: Option<DAffine2>,
    /// How many sets of attributes had been pushed at its start.
    pushed: usize,
    /// The attributes at its start, which defaults fall back on.
    outer: Attributes,
}

#[derive(Default)]
pub(super) struct Painter {
    pub marks: Vec<Mark>,
    attributes: Attributes,
    pushed: Vec<Attributes>,
    compounds: Vec<Compound>,
}

impl Painter {
    pub fn is_open(&self) -> bool {
        !self.compounds.is_empty()
    }

    /// Carries out a record. Gives false for a graphic one that is not known.
    pub fn record(&mut self, head: &Head, fields: &mut dyn Fields) -> Result<bool> {
        let frame = self.compounds.last().map_or(Some(DAffine2::IDENTITY), |own| own.frame);
        match (head.bracket, head.kind, frame) {
            (Some(Bracket::End), ..) => return self.end().map(|()| true),
            (Some(Bracket::Begin), kind, frame) => {
                let outer = frame.filter(|_| kind == Some(Kind::Compound));
                let own = outer.map(|outer| transform(head.flags, fields).map(|own| outer * own));
                let (frame, pushed) = (own.clone().and_then(Result::ok), self.pushed.len());
                self.compounds.push(Compound { frame, pushed, outer: self.attributes.clone() });
                own.transpose()?;
            }
            (None, Some(kind), Some(frame)) => {
                let marks = self.object(kind, head.flags, fields)?;
                fields.finish()?;
                self.add(marks, frame)?;
            }
            _ => {}
        }
        Ok(head.kind.is_some() || !head.is_graphic || frame.is_none())
    }

    fn end(&mut self) -> Result<()> {
        let compound = self.compounds.pop().ok_or("no compound has begun that could end here")?;
        if let Some(first) = self.pushed.drain(compound.pushed..).next() {
            self.attributes = first;
        }
        Ok(())
    }

    fn add(&mut self, marks: Vec<Mark>, frame: DAffine2) -> Result<()> {
        let inherited = self.compounds.last().and_then(|own| own.outer.layer.as_ref());
        for mark in marks {
            let layer = self.attributes.layer.as_ref().or(inherited).cloned();
            let mark = Mark { layer, ..mark.transformed(frame) };
            if self.marks.len() == MAX_MARKS {
                return Err(format!("the symbol has more than {MAX_MARKS} figures"));
            } else if !mark.figure.is_within(MAX_REACH) {
                return Err("the compounds around it make it flat or too large".into());
            }
            self.marks.push(mark);
        }
        Ok(())
    }

    fn object(&mut self, kind: Kind, flags: u8, fields: &mut dyn Fields) -> Result<Vec<Mark>> {
        let own = &self.attributes;
        let round = |centre, radius| Ellipse::new(centre, DVec2::splat(radius), 0.0);
        let figures = match kind {
            Kind::Lines => {
                let ends = counted(fields, 1, 2)?;
                ends.chunks(2).map(|ends| Figure::Line(ends.to_vec())).collect()
            }
            Kind::Polyline if flags & 1 == 0 => vec![Figure::Line(counted(fields, 2, 1)?)],
            Kind::Polyline => vec![Figure::closed(counted(fields, 2, 1)?)],
            Kind::Polygon => vec![Figure::Area(counted(fields, 3, 1)?, &[])],
            Kind::Circle => vec![Figure::Arc(round(point(fields)?, size(fields)?))],
            Kind::Arc => {
                let circle = round(point(fields)?, size(fields)?);
                vec![Figure::Arc(circle.between(fields.number()?, fields.number()?))]
            }
            Kind::Ellipse => {
                let (centre, radii) = (point(fields)?, DVec2::new(size(fields)?, size(fields)?));
                vec![Figure::Arc(Ellipse::new(centre, radii, fields.number()?))]
            }
            Kind::Text => vec![Figure::Text(own.text(fields)?)],
            Kind::Points => {
                let pen = Pen { color: own.pen.color, ..Pen::default() };
                let figures = points::figures(own.point_style, own.point_size);
                let marks = counted(fields, 1, 1)?.into_iter().flat_map(|centre| {
                    let place = DAffine2::from_translation(centre);
                    figures.iter().map(move |figure| Mark::new(figure.transformed(place), pen))
                });
                return Ok(marks.take(MAX_MARKS + 1).collect());
            }
            _ => return self.attribute(kind, fields).map(|()| Vec::new()),
        };
        Ok(figures.into_iter().map(|figure| Mark::new(figure, own.pen)).collect())
    }

    fn attribute(&mut self, kind: Kind, fields: &mut dyn Fields) -> Result<()> {
        let (own, compound) = (&mut self.attributes, self.compounds.last());
        match kind {
            Kind::Push => self.pushed.push(own.clone()),
            Kind::Pop => {
                let is_own = self.pushed.len() > compound.map_or(0, |compound| compound.pushed);
                *own = self.pushed.pop_if(|_| is_own).ok_or("there are no attributes to pop")?;
            }
            Kind::Reset => *own = Attributes::default(),
            Kind::Color => {
                let color = [fields.word()?, fields.word()?, fields.word()?];
                own.pen.color = Vec3::from_array(color.map(f32::from)) / f32::from(u16::MAX);
            }
            Kind::LineWidth => {
                own.pen.width = Some(fields.number()?).filter(|own| *own > 0.0).unwrap_or(1.0);
            }
            Kind::LineStyle => {
                let (number, factor) = (fields.double_word()?.cast_signed(), fields.number()?);
                let pattern =
                    Pattern::numbered(number.into()).ok_or("no line style has this number")?;
                let outer = compound.map_or_else(Pen::default, |compound| compound.outer.pen);
                let dash = if factor > 0.0 { factor } else { outer.dash };
                (own.pen.pattern, own.pen.dash) =
                    if number < 0 { (outer.pattern, outer.dash) } else { (pattern, dash) };
            }
            Kind::PointSize => own.point_size = size(fields)?,
            Kind::PointStyle => own.point_style = fields.double_word()?,
            Kind::FontHeight => own.font_height = size(fields)?,
            Kind::FontAspect => own.font_aspect = size(fields)?,
            Kind::FontAlignment => own.alignment = fields.number()?,
            Kind::Layer => {
                own.layer = Some(fields.string()?).filter(|name| name != "DEFAULT").map(Arc::from);
            }
            _ => return Err("a compound needs `begin` or `end`".into()),
        }
        Ok(())
    }
}

impl Attributes {
    /// The font is not the author's, so the text's width counts, where it has one.
    fn text(&self, fields: &mut dyn Fields) -> Result<Text> {
        let (position, angle, width) = (point(fields)?, fields.number()?, fields.number()?);
        let text = Text::new(&fields.string()?, position, self.font_height, self.alignment);
        let fitting = Some(width / text.width()).filter(|own| *own > 0.0 && own.is_finite());
        Ok(Text { angle, aspect: fitting.unwrap_or(self.font_aspect), ..text })
    }
}

fn point(fields: &mut dyn Fields) -> Result<DVec2> {
    Ok(DVec2::new(fields.number()?, fields.number()?))
}

fn size(fields: &mut dyn Fields) -> Result<f64> {
    match fields.number()? {
        size if size > 0.0 => Ok(size),
        size => Err(format!("a size must be greater than 0, but is {size}")),
    }
}

/// A count of at least `least`, and that many times `each` points.
fn counted(fields: &mut dyn Fields, least: u32, each: u64) -> Result<Vec<DVec2>> {
    match fields.double_word()? {
        count if count < least => Err(format!("the count must be at least {least}")),
        count => (0..u64::from(count) * each).map(|_| point(fields)).collect(),
    }
}

/// Section C.5.1. The inverse that may follow a matrix is not needed.
fn transform(flags: u8, fields: &mut dyn Fields) -> Result<DAffine2> {
    let frame = match flags & 3 {
        0 => DAffine2::IDENTITY,
        1 => DAffine2::from_angle_translation(fields.number()?, point(fields)?),
        _ => {
            let mut row =
                || Ok::<_, String>([fields.number()?, fields.number()?, fields.number()?]);
            let (upper, lower) = (row()?, row()?);
            DAffine2::from_cols_array_2d(&[0, 1, 2].map(|column| [upper[column], lower[column]]))
        }
    };
    if flags & 3 < 3 {
        fields.finish()?;
    }
    Ok(frame)
}
