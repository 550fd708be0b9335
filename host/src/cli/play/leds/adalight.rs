//! Adalight, over a serial port.

use super::Link;
use crate::error::{Error, Result};
use raystrip_core::{Frame, Strip};
use serialport::SerialPort;
use std::fmt;
use std::io;
use std::time::{Duration, Instant};

const HEADER_BYTES: usize = 6;

/// A start bit, eight data bits and a stop bit.
const BITS_PER_BYTE: f64 = 10.0;

/// The share of the wire's time that frames may take: a controller is deaf while it drives its LEDs.
const DUTY: f64 = 0.85;

/// How long a port may take no bytes before it counts as lost, and how often it is then tried.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Adalight {
    name: String,
    baud: u32,
    /// None while the device is away.
    port: Option<Box<dyn SerialPort>>,
    last_try: Instant,
}

impl Adalight {
    /// The most frames a second of so many LEDs that a port carries.
    pub fn fastest(baud: u32, leds: usize) -> f64 {
        DUTY * f64::from(baud) / (BITS_PER_BYTE * (HEADER_BYTES + 3 * leds) as f64)
    }

    pub fn open(name: &str, baud: u32) -> Result<Self> {
        let port = connect(name, baud)
            .map_err(|cause| Error::new(format!("cannot open the serial port {name}: {cause}")))?;
        Ok(Self { name: name.into(), baud, port: Some(port), last_try: Instant::now() })
    }
}

fn connect(name: &str, baud: u32) -> io::Result<Box<dyn SerialPort>> {
    Ok(serialport::new(name, baud).timeout(PATIENCE).open()?)
}

impl Link for Adalight {
    fn carries(&self, strip: &Strip) -> Result<()> {
        if strip.chip().has_white() {
            return Err(Error::new("Adalight has no white channel").with_help(
                "use DDP, or set `chip = \"ws2812b\"` and let the controller work out white",
            ));
        }
        Ok(())
    }

    /// The controller knows its colour order but no layout, so pixels go as RGB along the wire.
    fn send(&mut self, frame: Frame<'_>) -> io::Result<()> {
        let mut port = match self.port.take() {
            Some(port) => port,
            None if self.last_try.elapsed() < PATIENCE => {
                return Err(io::ErrorKind::NotConnected.into());
            }
            None => {
                self.last_try = Instant::now();
                connect(&self.name, self.baud)?
            }
        };
        let [high, low] = ((frame.strip().count() - 1) as u16).to_be_bytes();
        let mut bytes = vec![b'A', b'd', b'a', high, low, high ^ low ^ 0x55];
        bytes.extend(frame.along_wire().flat_map(|[r, g, b, _]| [r, g, b]));
        port.write_all(&bytes)?;
        self.port = Some(port);
        Ok(())
    }
}

impl fmt::Display for Adalight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "serial:{}", self.name)
    }
}
