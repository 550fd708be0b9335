//! Draws LEDs where they are, each as a dot with a glow around it.

use crate::canvas::{Area, Canvas};
use crate::map::Map;
use crate::model::Point;
use crate::{Picture, SceneFile};
use raystrip_core::internal::{decode_srgb, encode_srgb};
use raystrip_core::{Rgb, Vector};

/// The degrees round and down from which LEDs with depth are seen at first. No layer of a cube then
/// hides another.
const USUAL_TURN: [f64; 2] = [24.0, 14.0];

/// The eye's distance from the LEDs, in radii of a ball around them.
const DISTANCE: f64 = 5.0;

/// The share of an area that they span.
const FILL: f64 = 0.9;

/// A dot's radius as a share of the room that its LED has, with depth and without, and at most as a share
/// of the area.
const RADIUS: [f64; 2] = [0.19, 0.36];
const LARGEST: f64 = 0.025;

/// The glow's reach in radii, and its share of the LED's light at its brightest.
const GLOW_RADII: f64 = 4.5;
const GLOW: f32 = 0.16;

/// A dark LED still shows, so that the shape can be seen. This is in linear light.
const UNLIT: f32 = 0.008;

pub struct Dots {
    /// Around the origin, within a radius of one.
    positions: Vec<Option<Point>>,
    has_depth: bool,
    spacing: f64,
    /// The degrees that they have been turned to the right, and towards the eye.
    pub turn: [f64; 2],
}

impl Dots {
    /// For a scene's LEDs, if they are mapped or are a cube.
    pub fn of(file: &SceneFile) -> Option<Self> {
        let is_cube = file.size().len() == 3 && file.is_for_leds();
        let cube = || is_cube.then(|| Self::new(&Map::grid(file.full_size(), true)));
        file.map().map(|map| Self::new(map)).or_else(cube)
    }

    fn new(map: &Map) -> Self {
        let (center, has_depth) = (map.bounds().center(), map.has_depth);
        let radius = Some(0.5 * map.bounds().size().length()).filter(|&it| it > 0.0).unwrap_or(1.0);
        let positions =
            map.positions.iter().map(|it| it.map(|at| (at - center) / radius)).collect();
        let turn = if has_depth { USUAL_TURN } else { [0.0; 2] };
        Self { positions, has_depth, spacing: map.spacing() / radius, turn }
    }

    pub fn has_depth(&self) -> bool {
        self.has_depth
    }

    /// The size of a picture of them that is so many pixels along its longer side.
    pub fn picture_size(&self, longer: u32) -> [u32; 3] {
        let half = self.half_size();
        let length = |it: f64| (f64::from(longer) * (it / half[0].max(half[1])).max(0.1)) as u32;
        [length(half[0]), length(half[1]), 1]
    }

    pub fn picture(&self, size: [u32; 3], colors: &Picture) -> Picture {
        let mut canvas = Canvas::new([size[0] as usize, size[1] as usize]);
        let area = canvas.area();
        self.draw(&mut canvas, area, &Vec::from_iter(colors.pixels()));
        let levels = canvas.pixels.iter().map(|pixel| pixel.map(|it| u16::from(it) << 8)).collect();
        Picture { size, levels }
    }

    /// What gives where a position is seen, to the right and up, and how large it looks.
    fn view(&self, round: f64) -> impl Fn(&Point) -> [f64; 3] {
        let ((sin, cos), (down, level)) =
            (round.to_radians().sin_cos(), self.turn[1].to_radians().sin_cos());
        move |&Vector([x, y, z])| {
            let (right, away) = (x * cos - y * sin, x * sin + y * cos);
            let (up, away) = (z * level + away * down, away * level - z * down);
            let size = DISTANCE / (DISTANCE + away);
            [right * size, up * size, size]
        }
    }

    /// Half the width and the height that they take however far they are turned round, so that they
    /// keep their size meanwhile.
    fn half_size(&self) -> [f64; 2] {
        let rounds = (0..if self.has_depth { 12 } else { 1 }).map(|step| f64::from(30 * step));
        let places = rounds.flat_map(|round| self.positions.iter().flatten().map(self.view(round)));
        let most = |most: [f64; 2], place: [f64; 3]| [0, 1].map(|i| most[i].max(place[i].abs()));
        places.fold([0.0; 2], most).map(|half| half + 0.25 * self.spacing.min(0.5))
    }

    /// Light adds up, so no LED hides another.
    pub fn draw(&self, canvas: &mut Canvas, area: Area, colors: &[Rgb]) {
        let (size, half) = ([area.width, area.height].map(|it| it as f64), self.half_size());
        let scale = 0.5 * FILL * (size[0] / half[0]).min(size[1] / half[1]);
        // With depth, LEDs overlap whatever their spacing is, so they share out the area instead.
        let each = (4.0 * half[0] * half[1] / self.positions.len() as f64).sqrt();
        let radius = if self.has_depth { RADIUS[0] * each } else { RADIUS[1] * self.spacing };
        let radius = (scale * radius).min(LARGEST * size[0].max(size[1]));
        let mut light = vec![[0.0_f32; 3]; area.width * area.height];
        let seen = self.view(self.turn[0]);
        for (position, color) in self.positions.iter().zip(colors) {
            let Some([right, up, nearness]) = position.as_ref().map(&seen) else { continue };
            let center = [0.5 * size[0] + scale * right, 0.5 * size[1] - scale * up];
            let color = decode_srgb(*color).cast::<f32>().0;
            add_dot((&mut light, area), center, (radius * nearness).max(0.5), color);
        }
        for (y, row) in light.chunks(area.width.max(1)).enumerate() {
            for (pixel, light) in
                canvas.row(area, y).iter_mut().zip(row).filter(|it| *it.1 != [0.0; 3])
            {
                // Dimming all three keeps the hue where dots overlap.
                let most = light.iter().fold(1.0_f32, |most, &it| most.max(it));
                for (level, light) in pixel.iter_mut().zip(light) {
                    let lit = encode_srgb(light / most);
                    *level = (f32::from(*level) * (1.0 - lit) + 255.0 * lit + 0.5) as u8;
                }
            }
        }
    }
}

fn add_dot((light, area): (&mut [[f32; 3]], Area), center: [f64; 2], radius: f64, color: [f32; 3]) {
    let reach = GLOW_RADII * radius;
    // The grey gives way to the light, so that it does not wash dim colours out.
    let grey = color.iter().fold(UNLIT, |grey, channel| grey.min(UNLIT - channel)).max(0.0);
    let [columns, rows] =
        [(center[0], area.width), (center[1], area.height)].map(|(middle, length)| {
            (middle - reach) as usize..((middle + reach + 1.0) as usize).min(length)
        });
    for y in rows {
        for x in columns.clone() {
            let [across, down] = [x as f64 + 0.5 - center[0], y as f64 + 0.5 - center[1]];
            let distance = (across * across + down * down).sqrt();
            let cover = (radius + 0.5 - distance).clamp(0.0, 1.0) as f32;
            let glow = GLOW * ((1.0 - distance / reach).max(0.0) as f32).powi(4);
            for (sum, channel) in light[y * area.width + x].iter_mut().zip(color) {
                *sum += cover * (grey + channel) + (1.0 - cover) * glow * channel;
            }
        }
    }
}
