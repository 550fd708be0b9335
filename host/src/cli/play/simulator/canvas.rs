//! The pixels that the simulator draws, whichever display shows them.

use raystrip_core::Rgb;

pub const BACKDROP: Rgb = [12, 13, 17];

/// A rectangle of a canvas.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub left: usize,
    pub top: usize,
    pub width: usize,
    pub height: usize,
}

impl Area {
    /// Its first rows, and the rest.
    pub fn split(self, rows: usize) -> (Self, Self) {
        let rows = rows.min(self.height);
        (
            Self { height: rows, ..self },
            Self { top: self.top + rows, height: self.height - rows, ..self },
        )
    }
}

pub struct Canvas {
    pub width: usize,
    pub pixels: Vec<Rgb>,
}

impl Canvas {
    pub fn new([width, height]: [usize; 2]) -> Self {
        Self { width: width.max(1), pixels: vec![BACKDROP; width.max(1) * height] }
    }

    pub fn area(&self) -> Area {
        Area { left: 0, top: 0, width: self.width, height: self.pixels.len() / self.width }
    }

    /// One row of an area, counted from its top.
    pub fn row(&mut self, area: Area, y: usize) -> &mut [Rgb] {
        &mut self.pixels[(area.top + y) * self.width + area.left..][..area.width]
    }

    /// A smooth line between two points of an area, cut off at its edges.
    pub fn line(&mut self, area: Area, from: [f64; 2], to: [f64; 2], color: Rgb, opacity: f64) {
        let steep = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
        let (size, along, across) = ([area.width, area.height], steep, 1 - steep);
        let (first, last) =
            (from[along].min(to[along]).round().max(0.0), from[along].max(to[along]).round());
        let slope = if from[along] == to[along] {
            0.0
        } else {
            (to[across] - from[across]) / (to[along] - from[along])
        };
        for step in (first as usize..size[along]).take_while(|&step| step as f64 <= last) {
            let middle = from[across] + slope * (step as f64 - from[along]);
            for side in [middle.floor(), middle.floor() + 1.0]
                .into_iter()
                .filter(|side| (0.0..size[across] as f64).contains(side))
            {
                let [x, y] = if steep == 1 { [side as usize, step] } else { [step, side as usize] };
                let pixel = &mut self.row(area, y)[x];
                *pixel = mix(*pixel, color, opacity * (1.0 - (side - middle).abs()));
            }
        }
    }
}

pub fn mix(from: Rgb, to: Rgb, share: f64) -> Rgb {
    std::array::from_fn(|i| {
        (f64::from(from[i]) + (f64::from(to[i]) - f64::from(from[i])) * share + 0.5) as u8
    })
}
