//! A page as SVG: a group for each view, and in it one for each object's hidden and visible lines.

use super::page::Page;
use super::{Line, Pen};
use raystrip_core::Vector;
use std::io::{Result, Write};

pub fn write(out: &mut dyn Write, page: &Page, title: &str, names: &[Option<&str>]) -> Result<()> {
    let [width, height] = page.size;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, "<title>{}</title>", escaped(title))?;
    writeln!(out, r##"<rect width="{width}" height="{height}" fill="#ffffff"/>"##)?;
    for panel in &page.panels {
        writeln!(out, "<g>")?;
        if let Some((name, Vector([x, y]))) = panel.label {
            writeln!(
                out,
                r#"<text x="{x}" y="{}" font-family="sans-serif" font-size="13">{name}</text>"#,
                y + 12.0
            )?;
        }
        for lines in panel.lines.chunk_by(|a, b| (a.object, a.is_hidden) == (b.object, b.is_hidden))
        {
            write_group(out, lines, &page.style.pen(lines[0].is_hidden), names[lines[0].object])?;
        }
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

fn write_group(
    out: &mut dyn Write,
    lines: &[Line],
    Pen { color: [r, g, b], width, dashes }: &Pen,
    name: Option<&str>,
) -> Result<()> {
    let class = if lines[0].is_hidden { "hidden" } else { "visible" };
    let ends = dashes.map_or(r#"stroke-linecap="round""#.into(), |[on, off]| {
        format!(r#"stroke-dasharray="{on} {off}""#)
    });
    writeln!(
        out,
        r##"<g class="{class}" fill="none" stroke="#{r:02x}{g:02x}{b:02x}" stroke-width="{width}" stroke-linejoin="round" {ends}>"##
    )?;
    if let Some(name) = name {
        writeln!(out, "<title>{}</title>", escaped(name))?;
    }
    for line in lines {
        let points: Vec<_> =
            line.dots.iter().map(|Vector([x, y])| format!("{x:.2},{y:.2}")).collect();
        writeln!(out, r#"<polyline points="{}"/>"#, points.join(" "))?;
    }
    writeln!(out, "</g>")
}

/// XML has no way at all to write most control characters.
fn escaped(text: &str) -> String {
    let text =
        text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    quick_xml::escape::escape(text).into_owned()
}
