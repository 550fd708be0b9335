//! Idle keys of paints.

use super::{Report, Table};
use crate::scene::format::{Paint, PaintKind};
use crate::scene::values::Coloring;

pub fn check<'a>(color: Option<&Coloring>, table: Table<'_, 'a>, report: &mut Report<'a>) {
    let Some(paint) = color.and_then(Coloring::paint) else { return };
    let cycles = paint.cycle.is_some_and(|cycle| cycle != 0.0);
    report.keys(table, &[("wrap", cycles && paint.wrap.is_some())], "`cycle` makes it wrap");
    if paint.kind == Some(PaintKind::Checker) && (cycles || paint.wrap == Some(true)) {
        let why = "a palette that wraps has one colour at both ends, and so in every cell";
        report.keys(table, &[("type", true)], why);
    }
}

pub fn check_background<'a>(
    color: Option<&Coloring>,
    table: Table<'_, 'a>,
    report: &mut Report<'a>,
) {
    check(color, table, report);
    if let Some(Paint {
        kind: Some(PaintKind::Radial),
        center: None,
        cycle: None,
        turbulence: None,
        ..
    }) = color.and_then(Coloring::paint)
    {
        report.keys(
            table,
            &[("type", true)],
            "all directions are alike to a radial with no `center`",
        );
    }
}

/// Whether its noise changes with time.
pub fn flows(Paint { drift, churn, turbulence, .. }: &Paint) -> bool {
    let is_stirred = turbulence.as_ref().is_some_and(|it| it.drift.is_some() || it.churn.is_some());
    drift.is_some() || churn.is_some() || is_stirred
}
