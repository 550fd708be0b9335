//! Shadows that are projected onto planes.
//!
//! Each sample of each light on each plane has one bit of every cell. It is set, before anything is
//! drawn, where that shadow covers the plane. A surface then takes the bits of the planes it lies in.

use super::band::Band;
use super::clip::{self, SIDES, Verdict};
use super::visit::{in_view_of, sheets, world_from_local};
use super::{Projective, Raster};
use crate::algebra::{Turn, Vector};
use crate::error::{Error, require};
use crate::hierarchy::items;
use crate::number::Float;
use crate::records::{LightRecord, Records, Spread};
use crate::scene::Scene;

/// A point lies in a plane if it is this close, as a share of its distance from the eye.
const THICKNESS: f64 = 1e-4;

/// The golden angle, which spreads any number of samples evenly over a disc.
const SAMPLE_TURN: u32 = 0x61c8_8647;

/// A shadow plane, with points measured from the eye.
#[derive(Clone, Copy)]
struct Plane<S> {
    point: Vector<S, 3>,
    normal: Vector<S, 3>,
    /// What the rounding of coordinates adds to its thickness.
    rounding: S,
}

pub struct Shadows<'a, S> {
    pub raster: &'a Raster,
    pub scene: &'a Records<'a, S, 3>,
}

impl Raster {
    /// Checks that a scene's lights, where they now are, can throw shadows on the planes. While
    /// drawing, one that moves through a plane simply throws none on it at that moment.
    ///
    /// # Errors
    /// A light lies in a plane.
    pub fn check_lights<S: Float>(&self, scene: &Scene<'_, S, 3>) -> Result<(), Error> {
        let shadows = Shadows { raster: self, scene: &scene.0 };
        shadows
            .pairs()
            .try_for_each(|(plane, _, light)| plane.shadow_of(shadows.source(light)).map(drop))
    }
}

impl<S: Float> Shadows<'_, S> {
    /// Checks that a cell has a bit for every shadow.
    pub fn check(&self) -> Result<(), Error> {
        require(
            self.pairs().count().saturating_mul(self.raster.shadow_samples as usize)
                <= u32::BITS as usize,
            "shadow_samples",
            "at most 32 over all the shadow planes and the lights that have shadows",
        )
    }

    /// Sets every shadow's bit in the cells that it covers.
    pub fn project(&self, band: &mut Band<'_, S>) {
        let samples = self.raster.shadow_samples;
        for ((plane, _, light), pair) in self.pairs().zip(0..) {
            for sample in 0..samples {
                let source = self.scattered(self.source(light), &plane, sample);
                let bit = 1 << (pair * samples + sample);
                self.project_one(band, plane.facing(source), light, source, bit);
            }
        }
    }

    /// Those of a cell's shadows that fall on a point: it has to lie in their plane, not just cross it.
    pub fn on_point(&self, point: Vector<S, 3>, normal: Vector<S, 3>, shadows: u32) -> u32 {
        if shadows == 0 {
            return 0;
        }
        let holds = |plane: &Plane<S>| {
            plane.height(point).abs() <= plane.thickness(point)
                && plane.normal.dot(normal).abs() > S::from_f64(0.5)
        };
        self.pairs()
            .zip(0..)
            .filter(|((plane, ..), _)| holds(plane))
            .fold(0, |bits, (_, pair)| bits | shadows & self.bits_of(pair))
    }

    /// The share of a light that these shadows let through.
    pub fn share_of(&self, light: usize, shadows: u32) -> S {
        if shadows == 0 {
            return S::from_int(1);
        }
        let own = self.pairs().zip(0..).filter(|((_, index, _), _)| *index == light);
        let blocked =
            own.map(|(_, pair)| (shadows & self.bits_of(pair)).count_ones()).max().unwrap_or(0);
        S::from_int(1)
            - S::from_int(blocked as i32) / S::from_int(self.raster.shadow_samples as i32)
    }

    fn bits_of(&self, pair: u32) -> u32 {
        let samples = self.raster.shadow_samples;
        u32::MAX >> (u32::BITS - samples) << (pair * samples)
    }

    /// Each plane with each light that has shadows, and that light's index.
    fn pairs(&self) -> impl Iterator<Item = (Plane<S>, usize, &LightRecord<S, 3>)> {
        let eye = self.scene.eye.position;
        self.raster.planes.iter().flat_map(move |&[point, normal]| {
            let rounding = eye.reach().rounding() * S::from_int(16);
            let plane = Plane { point: point.cast() - eye, normal: normal.cast(), rounding };
            self.scene
                .lights
                .iter()
                .enumerate()
                .filter(|(_, light)| light.shadows)
                .map(move |(index, light)| (plane, index, light))
        })
    }

    /// A light as a homogeneous point.
    fn source(&self, light: &LightRecord<S, 3>) -> Vector<S, 4> {
        match light.spread {
            Spread::Point | Spread::Spot { .. } => {
                (light.position - self.scene.eye.position).resized() + Vector::axis(3)
            }
            Spread::Plane | Spread::Distant => -light.direction.resized(),
        }
    }

    /// One of the lights on a disc that faces the plane's point.
    fn scattered(&self, source: Vector<S, 4>, plane: &Plane<S>, sample: u32) -> Vector<S, 4> {
        if self.raster.shadow_samples == 1 {
            return source;
        }
        let toward = source.resized().along(plane.point, -source[3]);
        let smaller = |a: usize, b: usize| if toward[b].abs() < toward[a].abs() { b } else { a };
        let least = smaller(smaller(0, 1), 2);
        let across = toward.cross(Vector::axis(least)).normalized();
        let area =
            S::from_int(2 * sample as i32 + 1) / S::from_int(2 * self.raster.shadow_samples as i32);
        let (sin, cos) = Turn(SAMPLE_TURN.wrapping_mul(sample)).sin_cos::<S>();
        let offset = across * (toward.length() * cos) + toward.cross(across) * sin;
        source.along(offset.resized(), area.sqrt() * S::from_f64(self.raster.light_radius))
    }

    fn project_one(
        &self,
        band: &mut Band<'_, S>,
        plane: Plane<S>,
        light: &LightRecord<S, 3>,
        source: Vector<S, 4>,
        bit: u32,
    ) {
        let (scene, Ok(flatten)) = (self.scene, plane.shadow_of(source)) else { return };
        let (eye, to_band) = (self.scene.eye.position, flatten.then(&band.narrowed));
        let to_view = flatten.then(&band.window.projection);
        // Only what lies between the plane and the light throws a shadow.
        let before_light = |point: Vector<S, 3>| match light.spread {
            Spread::Plane => (point + eye - light.position).dot(light.direction),
            _ => flatten.point(point)[3],
        };
        // After x, y, z and w come the distances above the plane and before the light, to clip by.
        let vertex = |point: Vector<S, 3>| {
            let mut clipped: Vector<S, 6> = to_view.point(point).resized();
            (clipped[4], clipped[5]) =
                (plane.height(point) - plane.thickness(point), before_light(point));
            let is_clear =
                clipped[4].positive() && clipped[5].positive() && clip::region(&clipped) == 0;
            let below = u8::from(clipped[4].negative()) << SIDES;
            (clipped, clip::region(&to_band.point(point)) | below, is_clear)
        };
        let in_band = in_view_of(Projective::translation(-eye).then(&to_band));
        for (index, _) in items(scene.nodes, scene.root.as_slice(), in_band) {
            let object = scene.objects.get(index).filter(|object| !scene.is_shadowless(object));
            let Some(object) = object else { continue };
            let to_eye = world_from_local(object, eye);
            sheets(scene, object, in_view_of(to_eye.then(&to_band)), |sheet| {
                let vertex = |place| vertex(to_eye.point(sheet.point(place)).resized());
                sheet.triangles(self.raster.density, vertex, |vertices, at_rim| {
                    let verdict = match Verdict::of(vertices.map(|vertex| vertex.1)) {
                        Verdict::Rejected => Verdict::Rejected,
                        _ if vertices.iter().all(|vertex| vertex.2) => Verdict::Accepted,
                        _ => Verdict::Undecided,
                    };
                    let (corners, at_seam) =
                        (vertices.map(|vertex| vertex.0), at_rim && sheet.has_seams());
                    band.clip::<6, { SIDES + 2 }>(corners, verdict, |band, corners| {
                        band.fill(&corners, at_seam, |cell, _| cell.shadows |= bit);
                    });
                });
            });
        }
    }
}

impl<S: Float> Plane<S> {
    fn height(&self, point: Vector<S, 3>) -> S {
        (point - self.point).dot(self.normal)
    }

    fn thickness(&self, point: Vector<S, 3>) -> S {
        point.reach().mul_add(S::from_f64(THICKNESS), self.rounding)
    }

    fn equation(&self) -> Vector<S, 4> {
        self.normal.resized() + Vector::axis(3) * self.height(Vector::zero())
    }

    /// The same plane, with its normal on a light's side.
    fn facing(self, source: Vector<S, 4>) -> Self {
        Self {
            normal: if self.equation().dot(source).negative() { -self.normal } else { self.normal },
            ..self
        }
    }

    fn shadow_of(&self, source: Vector<S, 4>) -> Result<Projective<S>, Error> {
        Projective::shadow(self.equation().0, source.0)
    }
}
