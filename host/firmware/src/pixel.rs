//! A scene's pixels, by their index along the strip.

use raystrip_core::{Scalar, Scene};

pub fn pixel_at<S: Scalar, const N: usize>(scene: &Scene<'_, S, N>, index: usize) -> [u16; 3] {
    let ([width, height, _], index) = (scene.size().map(|length| length.max(1)), index as u32);
    scene.fine_pixel(if index < width {
        [index, 0, 0]
    } else {
        [index % width, index / width % height, index / width / height]
    })
}
