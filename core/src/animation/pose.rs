//! Where each moving part is at a moment.

use super::{Joint, Part, Rider, Rig, Time, Tracks};
use crate::algebra::{Transform, Turn};
use crate::error::Error;
use crate::number::Scalar;
use crate::storage::List;

impl<S: Scalar, const N: usize> Part<S, N> {
    /// Its transform into the world, given those of the parts before it.
    pub(crate) fn pose(
        &self,
        tracks: &Tracks<'_, S>,
        poses: &[Transform<S, N>],
        time: Time,
    ) -> Transform<S, N> {
        let mut movement = Transform::identity();
        match &self.joint {
            Joint::Still => {}
            Joint::Move(track) => movement.origin = tracks.sample(track, time),
            Joint::Stretch(track) => {
                movement = Transform::stretch_or_vanish(tracks.sample(track, time))
            }
            Joint::Turn(plane, track) => movement.turn(
                axes_of(plane),
                Turn(tracks.sample::<1>(track, time)[0].to_fraction()).sin_cos(),
            ),
            Joint::Spin(plane, rate) => {
                movement.turn(axes_of(plane), Turn(time.phase(*rate)).sin_cos())
            }
        }
        let in_parent = movement.then(&self.parent_from_joint);
        self.parent
            .get()
            .and_then(|&parent| poses.get(parent as usize))
            .map_or(in_parent, |parent| in_parent.then(parent))
    }
}

#[inline]
fn axes_of(&[from, to]: &[u32; 2]) -> [usize; 2] {
    [from as usize, to as usize]
}

impl<S: Scalar, const N: usize> Rider<S, N> {
    /// Its transform into the world, given those of the parts.
    #[inline(never)]
    pub(crate) fn place(&self, poses: &[Transform<S, N>]) -> Option<Transform<S, N>> {
        Some(self.part_from_local.then(poses.get(self.part as usize)?))
    }
}

impl<S: Scalar, const N: usize> Rig<'_, S, N> {
    /// Fills a list with each part's transform into the world.
    #[inline(always)]
    pub fn pose_parts(
        &self,
        time: Time,
        poses: &mut impl List<Transform<S, N>>,
    ) -> Result<(), Error> {
        poses.cut_to(0);
        for part in self.parts {
            let pose = part.pose(&self.tracks, poses, time);
            poses.add(pose, "moving parts")?;
        }
        Ok(())
    }
}
