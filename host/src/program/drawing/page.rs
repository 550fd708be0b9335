//! The views of a drawing, and where each goes.

use super::features::Placed;
use super::lookout::Lookout;
use super::{Dot, Hidden, Line, Point, Style, View, junctions, tidy};
use crate::error::Result;
use crate::parallel;
use crate::wires::wires;
use raystrip_core::internal::{self, Records, items, sheets};
use raystrip_core::{Bounds, Camera, Vector};

/// The share of a panel that the objects span, at most.
const FILL: f64 = 0.8;

/// Lines for each edge of a patch in a wireframe.
const WIRE_DENSITY: u32 = 8;

pub struct Page {
    pub size: [u32; 2],
    pub style: Style,
    pub panels: Vec<Panel>,
}

pub struct Panel {
    /// Its name and where that goes, if it is one of several.
    pub label: Option<(&'static str, Dot)>,
    pub lines: Vec<Line>,
}

impl Page {
    pub fn new(scene: &Records<'_, f64, 3>, view: View, style: Style) -> Result<Self> {
        let (size, is_sheet) = ([scene.screen.size[0], scene.screen.size[1]], view == View::Sheet);
        // Each view's column and row. The top lines up above the front, and the side beside it.
        let layout: &[_] = match view {
            View::Sheet => &[
                (View::Front, "Front", [0, 1]),
                (View::Top, "Top", [0, 0]),
                (View::Side, "Side", [1, 1]),
                (View::Camera, "Pictorial", [1, 0]),
            ],
            _ => &[(view, "", [0, 0])],
        };
        let panel_size = size.map(|length| if is_sheet { (length / 2).max(1) } else { length });
        let bounds = scene
            .root
            .map_or(Bounds { min: Vector([-1.0; 3]), max: Vector([1.0; 3]) }, |root| root.bounds);
        // One scale for them all.
        let aspect = f64::from(panel_size[0]) / f64::from(panel_size[1]);
        let needed = |[forward, up]: [Point; 2]| {
            (bounds.size().dot(forward.cross(up)).abs() / aspect).max(bounds.size().dot(up))
        };
        let extent = layout
            .iter()
            .filter_map(|(view, ..)| forward_and_up(*view))
            .map(needed)
            .fold(0.0, f64::max)
            / FILL;

        let panel = |&(view, name, cell): &(View, &'static str, [u32; 2])| {
            let mut scene = *scene;
            scene.screen.size = [panel_size[0], panel_size[1], 1];
            if let Some([forward, up]) = forward_and_up(view) {
                let position = bounds.center() - forward * bounds.size().length();
                scene.eye = internal::eye(
                    &Camera::look_at(position.0, bounds.center().0, up.0)?.orthographic(extent)?,
                );
            }
            let corner = Vector([0, 1].map(|axis| f64::from(cell[axis] * panel_size[axis])));
            let mut lines = lines(&Lookout::new(scene)?, style);
            lines.iter_mut().flat_map(|line| &mut line.dots).for_each(|dot| *dot = *dot + corner);
            Ok(Panel { label: is_sheet.then(|| (name, corner + Vector([10.0, 8.0]))), lines })
        };
        Ok(Self { size, style, panels: parallel::try_map(layout.iter(), panel)? })
    }
}

fn forward_and_up(view: View) -> Option<[Point; 2]> {
    let axes = match view {
        View::Front => [[0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        View::Top => [[0.0, 0.0, -1.0], [0.0, 1.0, 0.0]],
        View::Side => [[-1.0, 0.0, 0.0], [0.0, 0.0, 1.0]],
        View::Camera | View::Sheet => return None,
    };
    Some(axes.map(Vector))
}

fn lines(lookout: &Lookout<'_>, style: Style) -> Vec<Line> {
    let (scene, is_in_view) =
        (&lookout.scene, |it: &Bounds<_, 3>| !lookout.is_out_of_view(it.corners()));
    let mut in_view: Vec<_> = items(scene.nodes, scene.root.as_slice(), is_in_view).collect();
    in_view.sort_by_key(|(index, _)| *index);
    let of_object = |&(index, bounds): &(usize, &Bounds<f64, 3>)| {
        let (object, mut lines) = (&scene.objects[index], Vec::new());
        if style.is_wireframe {
            wires(scene, object, WIRE_DENSITY, &mut |ends| {
                lines.extend(lookout.on_page(ends).map(|(dots, _)| Line {
                    object: index,
                    is_hidden: false,
                    dots: dots.to_vec(),
                }));
            });
            return lines;
        }
        let outline = |sheet| {
            let placed = Placed::new(index, object, sheet);
            placed.edges(lookout, style.crease_cosine, &mut lines);
            placed.silhouettes(lookout, &mut lines);
        };
        sheets(scene, object, |_| true, outline);
        junctions::add(lookout, index, bounds, style.crease_cosine, &mut lines);
        lines.retain(|line| !line.is_hidden || style.hidden != Hidden::Omit);
        lines
    };
    tidy::tidy(parallel::map(&in_view, of_object).into_iter().flatten().collect())
}
