//! Draws a scene's surfaces into a band.

use super::band::{Band, Cell, interpolate, is_clockwise};
use super::clip::{self, SIDES, Verdict};
use super::shadow::Shadows;
use super::sheet::{Sheet, SheetPoint};
use super::visit::{in_view_of, sheets, world_from_local};
use super::{BackFaces, Projective, Raster};
use crate::algebra::{Matrix, Vector};
use crate::hierarchy::items;
use crate::number::Float;
use crate::records::{MaterialRecord, Object, Records};
use crate::shading::{ShadingPoint, shade_spot};
use crate::shape::Bounds;

/// The near plane's bit in a region code.
const NEAR: u8 = 1 << 4;

/// What stays the same over one object.
struct Brush<'a, S> {
    shadows: &'a Shadows<'a, S>,
    object: &'a Object<S, 3>,
    material: &'a MaterialRecord<S>,
    /// From unit space to points less the eye's position.
    to_eye: Projective<S>,
    /// Whether the object's box is wholly in view, so that nothing needs clipping.
    is_accepted: bool,
    keeps_back_faces: bool,
    /// Whether the way to the screen turns anticlockwise into clockwise.
    is_mirrored: bool,
    parallel: Option<Vector<S, 3>>,
}

struct Vertex<S> {
    place: SheetPoint<S>,
    /// Less the eye's position.
    point: Vector<S, 3>,
    /// Its region code against the band.
    region: u8,
}

/// What shading needs of a triangle. Most cover nothing in a band, so it is worked out on demand.
struct TriangleShading<S> {
    /// On the eye's side.
    normals: Matrix<S, 3>,
    /// The colour of a flat one under some shadows.
    flat: Option<(u32, Vector<S, 3>)>,
}

// Out of line, so that the loop over bands is small enough to be specialised for a baked scene.
#[inline(never)]
pub fn paint<S: Float>(raster: &Raster, scene: &Records<'_, S, 3>, band: &mut Band<'_, S>) {
    let shadows = Shadows { raster, scene };
    shadows.project(band);
    let in_band = in_view_of(Projective::translation(-scene.eye.position).then(&band.narrowed));
    for (index, bounds) in items(scene.nodes, scene.root.as_slice(), in_band) {
        let Some(brush) = Brush::new(&shadows, index, bounds, band) else { continue };
        let in_band = in_view_of(brush.to_eye.then(&band.narrowed));
        sheets(scene, brush.object, in_band, |sheet| brush.sheet(&sheet, band));
    }
}

impl<'a, S: Float> Brush<'a, S> {
    fn new(
        shadows: &'a Shadows<'a, S>,
        index: usize,
        bounds: &Bounds<S, 3>,
        band: &Band<'_, S>,
    ) -> Option<Self> {
        let (scene, object) = (shadows.scene, shadows.scene.objects.get(index)?);
        let region = |corner: Vector<S, 3>| {
            clip::region(&band.window.projection.point(corner - scene.eye.position))
        };
        let outside = bounds.corners().map(region).fold(0, |any, code| any | code);
        Some(Self {
            shadows,
            object,
            material: scene.materials.get(object.material as usize)?,
            to_eye: world_from_local(object, scene.eye.position),
            is_accepted: outside == 0,
            keeps_back_faces: match shadows.raster.back_faces {
                BackFaces::WhereSeen => !object.form.is_closed() || outside & NEAR != 0,
                BackFaces::Removed => false,
                BackFaces::Kept => true,
            },
            is_mirrored: (scene.eye.axes.determinant()
                * object.placement.local_from_world.determinant())
            .negative(),
            parallel: band.window.parallel,
        })
    }

    fn sheet(&self, sheet: &Sheet<'_, S>, band: &mut Band<'_, S>) {
        let (to_band, to_view) = (band.narrowed, band.window.projection);
        let vertex = |place| {
            let point = self.to_eye.point(sheet.point(place)).resized();
            Vertex { place, point, region: clip::region(&to_band.point(point)) }
        };
        let is_mirrored = self.is_mirrored != sheet.is_mirrored();
        sheet.triangles(self.shadows.raster.density, vertex, |vertices, at_rim| {
            if Verdict::of(vertices.map(|vertex| vertex.region)) == Verdict::Rejected {
                return;
            }
            // After x, y, z and w come the corners' weights, which survive clipping.
            let projected = [0, 1, 2]
                .map(|i| to_view.point(vertices[i].point).resized::<7>() + Vector::axis(4 + i));
            let verdict = if self.is_accepted {
                Verdict::Accepted
            } else {
                Verdict::of(projected.iter().map(clip::region))
            };
            band.clip::<7, SIDES>(projected, verdict, |band, corners| {
                let (faces_away, mut facet) = (is_clockwise(&corners) != is_mirrored, None);
                if faces_away && !self.keeps_back_faces {
                    return;
                }
                band.fill(&corners, at_rim && sheet.has_seams(), |cell, weights| {
                    let Vector([.., a, b, c]) = interpolate(&corners, weights);
                    self.fragment(cell, sheet, vertices, Vector([a, b, c]), faces_away, &mut facet);
                });
            });
        });
    }

    fn fragment(
        &self,
        cell: &mut Cell,
        sheet: &Sheet<'_, S>,
        vertices: [&Vertex<S>; 3],
        weights: Vector<S, 3>,
        faces_away: bool,
        facet: &mut Option<TriangleShading<S>>,
    ) {
        let (Shadows { raster, scene }, [a, b, c]) =
            (self.shadows, vertices.map(|vertex| vertex.point));
        let point = a.along(b - a, weights[1]).along(c - a, weights[2]);
        let (depth, sight) = (point.dot(scene.eye.axes.0[0]), self.sight(point));
        let square = sight.dot(sight).to_single();
        if square >= cell.depth
            || scene.eye.lens.get().and_then(|lens| lens.far.get()).is_some_and(|&far| depth > far)
        {
            return;
        }
        let facet = facet.get_or_insert_with(|| self.facet(sheet, vertices, faces_away));
        let shadows = self.shadows.on_point(point, facet.normals.0[0], cell.shadows);
        let shade = |weights| self.shade(sheet, vertices, &facet.normals, weights, shadows);
        let mut color = match facet.flat {
            _ if !raster.is_flat => shade(weights),
            Some((under, color)) if under == shadows => color,
            _ => facet.flat.insert((shadows, shade(Vector([S::from_f64(1.0 / 3.0); 3])))).1,
        };
        if let Some([start, end]) = raster.depth_cue {
            let share = (depth - S::from_f64(start)) / S::from_f64(end - start).nonzero();
            let share = share.within(S::default(), S::from_int(1));
            color = color.along(scene.shading.background - color, share);
        }
        cell.color = color
            .0
            .map(|channel| channel.mul_add(S::from_int(0xffff), S::from_f64(0.5)).to_int() as u16);
        cell.depth = square;
    }

    /// From where a line of sight starts to a point on it.
    fn sight(&self, point: Vector<S, 3>) -> Vector<S, 3> {
        self.parallel.map_or(point, |line| line * point.dot(self.shadows.scene.eye.axes.0[0]))
    }

    fn facet(
        &self,
        sheet: &Sheet<'_, S>,
        vertices: [&Vertex<S>; 3],
        faces_away: bool,
    ) -> TriangleShading<S> {
        let normals = if self.shadows.raster.is_flat {
            let [a, b, c] = vertices.map(|vertex| vertex.point);
            let normal = (b - a).normalized().cross((c - a).normalized());
            [if normal.dot(self.sight(a)).positive() { -normal } else { normal }; 3]
        } else {
            let outward = vertices
                .map(|vertex| self.object.placement.world_normal(sheet.normal(vertex.place)));
            outward.map(|normal| if faces_away { -normal } else { normal })
        };
        TriangleShading { normals: Matrix(normals), flat: None }
    }

    fn shade(
        &self,
        sheet: &Sheet<'_, S>,
        vertices: [&Vertex<S>; 3],
        normals: &Matrix<S, 3>,
        weights: Vector<S, 3>,
        shadows: u32,
    ) -> Vector<S, 3> {
        let (scene, point) =
            (self.shadows.scene, Matrix(vertices.map(|vertex| vertex.point)).mix(weights));
        let place =
            [0, 1].map(|axis| Vector(vertices.map(|vertex| vertex.place[axis])).dot(weights));
        let (sight, normal) = (self.sight(point), normals.mix(weights));
        let distance = sight.rough_length();
        let (normal, view) = (normal.shrunk(normal.rough_length()), sight.shrunk(distance));
        let spot = ShadingPoint {
            point: point + scene.eye.position,
            normal,
            view,
            distance,
            view_cosine: normal.unchecked_dot(view),
            color: self.material.color_at(sheet.uv(place)),
            finish: self.material.finish,
        };
        shade_spot(scene, &spot, |light| self.shadows.share_of(light, shadows))
    }
}
