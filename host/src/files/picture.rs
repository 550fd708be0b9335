//! Still picture files.

use super::write::{WriteError, write_whole};
use crate::Picture;
use crate::error::{Error, Result};
use std::io::Write;
use std::path::Path;

impl Picture {
    /// Saves it as PNG or binary PPM, by the name's extension. Layers go one below another.
    ///
    /// # Errors
    /// The extension is another, or the file cannot be written. An older file is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let format = StillFormat::of(path.as_ref())?;
        write_whole(path.as_ref(), |out| self.encode(format, out))
    }

    pub(crate) fn encode(
        &self,
        format: StillFormat,
        out: &mut dyn Write,
    ) -> Result<(), WriteError> {
        let ([width, height], bytes) =
            (self.flat_size(), self.pixels().collect::<Vec<_>>().into_flattened());
        match format {
            StillFormat::Ppm => {
                write!(out, "P6\n{width} {height}\n255\n")?;
                out.write_all(&bytes)?;
            }
            StillFormat::Png => {
                let mut encoder = png::Encoder::new(out, width, height);
                encoder.set_color(png::ColorType::Rgb);
                let mut writer = encoder.write_header()?;
                writer.write_image_data(&bytes)?;
                writer.finish()?;
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub enum StillFormat {
    Png,
    Ppm,
}

impl StillFormat {
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "png" => Ok(Self::Png),
            Some(extension) if extension == "ppm" => Ok(Self::Ppm),
            _ => Err(Error::file("write", path, "a still picture's name ends in .png or .ppm")),
        }
    }
}
