//! What surfaces look like.

use super::{PaintId, Shading};
use crate::error::{Error, require};
use crate::number::Scalar;
use crate::records::{Coloring, Finish, MaterialRecord, Optics, Rgb};

/// A surface's colour and how it takes light.
///
/// ```
/// use raystrip_core::Material;
///
/// let glaze = Material::new([200, 40, 30]).with_specular(0.6).with_shininess(120.0);
/// let glass = Material::new([255; 3]).with_transparency(0.9).with_mirror(0.1).with_shadows(false);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
    pub(crate) corners: [Rgb; 4],
    pub(crate) paint: Option<PaintId>,
    finish: Finish<f64>,
    optics: Optics<f64>,
    shadows: bool,
}

impl Material {
    /// One opaque colour, with a diffuse of 1, a specular of 0.25, a shininess of 32 and no glow.
    pub const fn new(color: Rgb) -> Self {
        Self::from_corners([color; 4])
    }

    /// Colours at each patch's corners A, B, C and D, blended across it. A ball or a box takes the first.
    pub const fn from_corners(corners: [Rgb; 4]) -> Self {
        Self {
            corners,
            paint: None,
            finish: Finish { diffuse: 1.0, specular: 0.25, shininess: 32.0, glow: 0.0 },
            optics: Optics { mirror: 0.0, transparency: 0.0, ior: 1.5 },
            shadows: true,
        }
    }

    setters! {
        /// Puts a paint in place of its colour.
        with_paint(paint: PaintId): paint = Some(paint);
        /// Sets the share of light that scatters evenly, from 0 to 10. Phong shading only.
        with_diffuse(diffuse: f64): finish.diffuse = diffuse;
        /// Sets the strength of highlights, from 0 to 10. Phong shading only.
        with_specular(specular: f64): finish.specular = specular;
        /// Sets how tight highlights are, from 1 to 1,000. Phong shading only.
        with_shininess(shininess: f64): finish.shininess = shininess;
        /// Sets the share of its colour that it shows with no light, from 0 to 10. It lights nothing else.
        with_glow(glow: f64): finish.glow = glow;
        /// Sets the share that it reflects, from 0 to 1. Reflections do not take its colour.
        with_mirror(mirror: f64): optics.mirror = mirror;
        /// Sets the share that is seen through it, from 0 to what the mirror leaves of 1. That takes its
        /// colour at each surface that it crosses.
        with_transparency(transparency: f64): optics.transparency = transparency;
        /// Sets the index of refraction, from 0.1 to 10, on the side that a shape's normal points away
        /// from. The default is 1.5.
        with_ior(ior: f64): optics.ior = ior;
        /// Sets whether it blocks light. By default it does, even if it is transparent.
        with_shadows(shadows: bool): shadows = shadows;
    }

    pub(crate) fn record<S: Scalar>(&self, shading: &Shading) -> Result<MaterialRecord<S>, Error> {
        let Finish { diffuse, specular, shininess, glow } = self.finish;
        for (what, share) in [("diffuse", diffuse), ("specular", specular)] {
            require((0.0..=10.0).contains(&share), what, "from 0 to 10")?;
        }
        check_glow(glow)?;
        require((1.0..=1000.0).contains(&shininess), "shininess", "from 1 to 1000")?;
        let Optics { mirror, transparency, ior } = self.optics;
        for (what, share) in [("mirror", mirror), ("transparency", transparency)] {
            require((0.0..=1.0).contains(&share), what, "from 0 to 1")?;
        }
        // Decimals that add up to one may not quite do so in binary.
        require(mirror + transparency <= 1.0 + 1e-9, "transparency", "at most 1 − mirror")?;
        require((0.1..=10.0).contains(&ior), "ior", "from 0.1 to 10")?;
        let [diffuse, specular, shininess, glow, mirror, transparency, ior] =
            [diffuse, specular, shininess, glow, mirror, transparency, ior].map(S::from_f64);
        let ([first, others @ ..], working) = (self.corners, |it| shading.working_color(it).cast());
        Ok(MaterialRecord {
            color: working(first),
            coloring: match self.paint {
                Some(PaintId(paint)) => Coloring::Paint(paint),
                None if others == [first; 3] => Coloring::Plain,
                None => Coloring::Corners(others.map(working)),
            },
            finish: Finish { diffuse, specular, shininess, glow },
            optics: Optics { mirror, transparency, ior },
            shadows: self.shadows,
        })
    }
}

pub(crate) fn check_glow(glow: f64) -> Result<f64, Error> {
    require((0.0..=10.0).contains(&glow), "glow", "from 0 to 10").map(|()| glow)
}
