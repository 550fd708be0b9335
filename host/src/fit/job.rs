//! Chooses among the ways to fit a model, and holds each to the tolerance.

use super::attempt::{Attempt, NORMALS_BYTES, PATCH_BYTES};
use super::cover::cover;
use super::distance::{Piece, Proximity};
use super::net::rounded;
use super::shell::Star;
use super::thickness::Shares;
use super::triangle::{corners_of, mesh_of};
use super::{Tolerance, shell, tessellate};
use crate::error::{Error, Result};
use crate::model::Mesh;
use raystrip_core::FreeForm;

/// Shares of the tolerance to aim at, in turn, should the measurement find what the fit did not.
const AIMS: [f64; 3] = [1.0, 0.85, 0.6];

/// Beyond this share of the diagonal, overlaps outgrow a model's details, and patches get no fewer.
const LOOSEST: f64 = 0.01;

/// Bézier patches are fitted within each of these shares in turn, for as long as they have details that
/// are too small for a patch. Each of those would be many triangles.
const FOR_FORMS: [f64; 3] = [0.005, 0.002, 0.001];

/// What a triangle takes in a mesh, with its share of the vertices and the hierarchy.
const TRIANGLE_BYTES: f64 = 54.0;

/// What the second object takes, in a fit that has both patches and triangles.
const OBJECT_BYTES: usize = 256;

/// The highest step between overlapping pieces, in tolerances: each may be nearly one off the mesh.
const CLEARANCE: f64 = 1.8;

/// Shading normals light what a patch's own would not, where its slightest bump casts a shadow.
const SHADED_CLEARANCE: f64 = 2.5;

/// Exact seams and no overlap are worth this many times the bytes.
const SHELL_PREMIUM: f64 = 1.5;

/// A shell of up to 3×3 patches a side is taken without looking for a cover, which would hardly beat it.
const SMALL_SHELL: usize = 54;

/// Roughly the share of the time that goes to looking for a larger one. It only paces the progress bar.
const SHELL_TIME: f64 = 0.1;

pub struct Job<'a> {
    pub tolerance: Tolerance,
    /// Is told the share that is done.
    pub progress: &'a dyn Fn(f64),
}

impl Job<'_> {
    pub fn mesh(&self, given: &Mesh) -> Result<Attempt> {
        let mesh = given.tidied();
        let whole = if mesh.faces.len() < given.faces.len() { &mesh } else { given };
        let Shares { needed, worthwhile } = Shares::of(&mesh, self.tolerance)?;
        if needed < worthwhile {
            let remark = Some(format!(
                "its walls are too thin for patches to look right as glass, so its triangles are kept; \
                 a tolerance of {:.1e} would fit them",
                0.9 * needed
            ));
            return Ok(Attempt { remark, ..Attempt::new(Vec::new(), whole.clone(), 0.0)? });
        }
        let is_finer = needed < self.tolerance.share;
        let tolerance = if is_finer { self.tolerance.at(needed) } else { self.tolerance };
        Job { tolerance, ..*self }.tidy_mesh(&mesh, whole)
    }

    /// `whole` is what to keep if nothing is smaller.
    fn tidy_mesh(&self, mesh: &Mesh, whole: &Mesh) -> Result<Attempt> {
        let corners = corners_of(mesh);
        let (model, star) = (Proximity::new(&corners)?, Star::new(mesh)?);
        let shell = |counts, progress: &dyn Fn(f64)| match &star {
            Some(star) => shell::fit(star, &model, self.tolerance, counts, progress),
            None => Ok(None),
        };
        let as_it_is = Attempt::new(Vec::new(), whole.clone(), 0.0)?.bytes;
        let most = as_it_is / PATCH_BYTES;
        if let Some(shell) = shell(1..=most.min(SMALL_SHELL), &|_| ())? {
            return Ok(shell);
        }
        let price = (PATCH_BYTES + NORMALS_BYTES) as f64 / TRIANGLE_BYTES;
        let for_shell = if star.is_some() { SHELL_TIME } else { 0.0 };
        let covering = Job { progress: &|done| (self.progress)(done * (1.0 - for_shell)), ..*self };
        let covered =
            covering.covered((mesh, &[]), &model, self.tolerance.share.min(LOOSEST), price)?;
        let covered = covered.filter(|covered| covered.bytes + OBJECT_BYTES < as_it_is);
        let bytes =
            covered.as_ref().map_or(f64::MAX, |covered| SHELL_PREMIUM * covered.bytes as f64);
        let larger = SMALL_SHELL + 1..=most.min(bytes as usize / PATCH_BYTES);
        match shell(larger, &|done| (self.progress)(1.0 - for_shell * (1.0 - done)))?.or(covered) {
            Some(attempt) => Ok(attempt),
            None => Attempt::new(Vec::new(), whole.clone(), 0.0),
        }
    }

    pub fn free_forms(&self, forms: &[FreeForm]) -> Result<Attempt> {
        let mut first = self.tolerance.share.min(FOR_FORMS[0]);
        let (rough, _) = tessellate::mesh(forms, self.tolerance.at(first))?;
        if !rough.faces.is_empty() {
            first = first.min(Shares::of(&rough, self.tolerance)?.worthwhile);
        }
        let mut best = self.tessellated(forms, first)?;
        for share in FOR_FORMS.into_iter().filter(|&share| share < first) {
            if !best.kept.faces.is_empty() {
                let finer = self.tessellated(forms, share)?;
                best = if finer.bytes < best.bytes { finer } else { best };
            }
        }
        Ok(best)
    }

    fn tessellated(&self, forms: &[FreeForm], share: f64) -> Result<Attempt> {
        let (mesh, sag) = tessellate::mesh(forms, self.tolerance.at(share))?;
        if mesh.faces.is_empty() {
            return Err(Error::new("it has no surface"));
        }
        let model = Proximity::new(forms)?;
        let mut tidy = mesh.tidied();
        tidy.turn_outwards();
        match self.covered((&tidy, forms), &model, (1.0 - sag) * share, 0.0)? {
            Some(attempt) => Ok(attempt),
            None => Attempt::new(Vec::new(), mesh, 0.0)?
                .measured(&model, 0, self.tolerance)?
                .ok_or_else(|| {
                    Error::new("it bends too tightly to be followed")
                        .with_help("give a larger `--tolerance`")
                }),
        }
    }

    /// A cover of a mesh that stands for a model, within a share of the diagonal of that mesh.
    fn covered<T: Piece>(
        &self,
        mesh: (&Mesh, &[FreeForm]),
        model: &Proximity<'_, T>,
        share: f64,
        price: f64,
    ) -> Result<Option<Attempt>> {
        for (seed, aim) in AIMS.into_iter().enumerate() {
            let aim = self.tolerance.at(aim * share);
            let (nets, kept) = cover(mesh, aim, price, self.progress)?;
            let is_shaded = nets.iter().any(|net| net.normals.is_some());
            let clearance = if is_shaded { SHADED_CLEARANCE } else { CLEARANCE };
            let clearance = rounded(clearance * aim.length, aim.length);
            let nets = nets.iter().map(|net| net.rounded(aim)).collect();
            let attempt = Attempt::new(nets, mesh_of(&kept, aim), clearance)?;
            if let Some(attempt) = attempt.measured(model, seed, self.tolerance)? {
                return Ok(Some(attempt));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Polygons;
    use raystrip_core::Vector;
    use std::cell::RefCell;
    use std::f64::consts::PI;

    /// Star-shaped, but too lumpy for a small shell.
    fn lumpy_ball() -> Mesh {
        const RINGS: usize = 32;
        let point = |(ring, step): (usize, usize)| {
            let [down, around] = [ring, step % (2 * RINGS)].map(|it| PI * it as f64 / RINGS as f64);
            let width = if ring == RINGS { 0.0 } else { down.sin() };
            let way = Vector([width * around.cos(), width * around.sin(), down.cos()]);
            way * (1.0 + 0.08 * way.0.iter().map(|part| (5.0 * part).sin()).sum::<f64>())
        };
        let mut polygons = Polygons::default();
        for (i, j) in (0..RINGS).flat_map(|i| (0..2 * RINGS).map(move |j| (i, j))) {
            polygons.push_points(&[(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(point));
        }
        polygons.into_mesh()
    }

    #[test]
    fn progress_goes_in_small_steps_through_the_cover_and_on_into_the_shell() {
        let shares = RefCell::new(vec![0.0]);
        let job = Job {
            tolerance: Tolerance { length: 0.0036, share: 0.001 },
            progress: &|share| shares.borrow_mut().push(share),
        };
        job.mesh(&lumpy_ball()).unwrap();
        let (shares, mut reached) = (shares.take(), 0.0_f64);
        for &share in &shares {
            assert!((0.0..=1.0).contains(&share) && share < reached + 0.3, "{shares:.2?}");
            reached = reached.max(share);
        }
        assert!(reached > 1.0 - 0.9 * SHELL_TIME, "{shares:.2?}");
    }
}
