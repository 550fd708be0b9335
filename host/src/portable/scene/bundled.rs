//! The scenes that come with the program.

pub struct Bundled {
    pub name: &'static str,
    pub text: &'static str,
}

impl Bundled {
    pub fn named(name: &str) -> Option<&'static Self> {
        BUNDLED.iter().find(|scene| scene.name.eq_ignore_ascii_case(name))
    }

    /// The comment on its first line.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or("").trim_start_matches("# ")
    }
}

macro_rules! bundle {
    ($($name:literal),* $(,)?) => {
        &[$(Bundled { name: $name, text: include_str!(concat!("../../../scenes/", $name, ".toml")) }),*]
    };
}

pub const BUNDLED: &[Bundled] = bundle![
    "fire",
    "ocean",
    "aurora",
    "sunrise",
    "comet",
    "fireflies",
    "candles",
    "loupe",
    "eclipse",
    "mirrors",
    "plasma",
    "lava",
    "planet",
    "lighthouse",
    "snow",
    "glassware",
    "still-life",
    "ball",
    "jar",
    "top",
    "mug",
    "bracket",
    "flatland",
    "orbit",
    "lens",
    "kaleidoscope",
    "slice",
    "nearest",
    "mean",
    "tesseract",
    "robot",
    "car"
];
