//! The pipeline's settings.

use crate::algebra::{Vector, checked};
use crate::description::half_tangent;
use crate::error::{Error, require};

const MOST_PLANES: usize = 4;

/// Which triangles that face away from the eye are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BackFaces {
    /// Those that could be seen: the faces of open shapes, and of closed ones that the eye or the
    /// near plane may be inside. The picture is the same as with all of them.
    #[default]
    WhereSeen,
    /// None, so that a room can be seen into from outside if its walls face inwards.
    Removed,
    /// All of them.
    Kept,
}

/// How the polygon pipeline draws. [`view`](Self::view) starts it on a scene.
#[derive(Clone, Debug, PartialEq)]
pub struct Raster {
    pub(super) density: u32,
    pub(super) is_flat: bool,
    pub(super) back_faces: BackFaces,
    pub(super) depth_cue: Option<[f64; 2]>,
    /// A point and the unit normal of each.
    pub(super) planes: heapless::Vec<[Vector<f64, 3>; 2], MOST_PLANES>,
    pub(super) shadow_samples: u32,
    /// A light's radius over its distance.
    pub(super) light_radius: f64,
}

impl Default for Raster {
    fn default() -> Self {
        Self::new()
    }
}

impl Raster {
    /// A density of 8 and shading at each pixel, with no shadows and no depth cue.
    pub const fn new() -> Self {
        Self {
            density: 8,
            is_flat: false,
            back_faces: BackFaces::WhereSeen,
            depth_cue: None,
            planes: heapless::Vec::new(),
            shadow_samples: 1,
            light_radius: 0.0,
        }
    }

    /// Sets how many cells run along each side of a patch or of a box's face. A ball has eight times
    /// as many around it.
    ///
    /// # Errors
    /// It is not from 1 to 256.
    pub fn with_density(self, density: u32) -> Result<Self, Error> {
        require((1..=256).contains(&density), "density", "from 1 to 256")?;
        Ok(Self { density, ..self })
    }

    setters! {
        /// Sets whether each triangle is shaded once, by its own normal, rather than at each pixel.
        with_flat_shading(is_flat: bool): is_flat = is_flat;
        /// Sets which triangles that face away are drawn.
        with_back_faces(back_faces: BackFaces): back_faces = back_faces;
    }

    /// Fades surfaces into the background, from not at all at one depth to wholly at another.
    ///
    /// # Errors
    /// The second depth is not beyond the first.
    pub fn with_depth_cue(self, start: f64, end: f64) -> Result<Self, Error> {
        let is_ordered = start < end && (end - start).is_finite();
        require(is_ordered, "depth_cue", "two depths, the nearer one first")?;
        Ok(Self { depth_cue: Some([start, end]), ..self })
    }

    /// Adds a plane. Surfaces that lie in it take the shadows of whatever is between it and a light.
    ///
    /// # Errors
    /// The normal is zero, a number is not finite, or there are four planes already.
    pub fn with_shadow_plane(mut self, point: [f64; 3], normal: [f64; 3]) -> Result<Self, Error> {
        let plane =
            [checked::finite_point("the point", point)?, checked::direction("the normal", normal)?];
        self.planes.push(plane).or(Err(Error::invalid("the shadow planes", "four at most")))?;
        Ok(self)
    }

    /// Softens shadows by adding up those of so many lights, spread over a disc that is so many
    /// degrees across as seen from each plane's point.
    ///
    /// # Errors
    /// The samples are not from 1 to 32, or the angle is not from 0 to 90.
    pub fn with_soft_shadows(self, samples: u32, degrees: f64) -> Result<Self, Error> {
        require((1..=u32::BITS).contains(&samples), "shadow_samples", "from 1 to 32")?;
        require((0.0..=90.0).contains(&degrees), "penumbra", "from 0 to 90 degrees")?;
        Ok(Self { shadow_samples: samples, light_radius: half_tangent(degrees), ..self })
    }
}
