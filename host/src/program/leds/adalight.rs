//! Adalight, over a serial port.

use super::link::{Link, Message};
use crate::error::{Error, Result};
use raystrip_core::{Frame, Strip};
use serialport::{ClearBuffer, SerialPort};
use std::fmt;
use std::io;
use std::time::{Duration, Instant};

const HEADER_BYTES: usize = 6;

/// A start bit, eight data bits and a stop bit.
const BITS_PER_BYTE: f64 = 10.0;

/// The share of the wire's time that frames may take, which allows for a slow clock at either end.
const DUTY: f64 = 0.85;

/// Seconds for which a controller is deaf after a frame: for each LED that it drives, and to latch
/// them and to allow for USB's delays.
const DEAF_PER_LED: f64 = 30e-6;
const DEAF_PER_FRAME: f64 = 2e-3;

/// Opening a port resets an Arduino, whose boot loader stays for as long as bytes arrive. So nothing
/// is sent until the sketch greets, or for this long.
const GREETING: &[u8] = b"Ada";
const BOOT: Duration = Duration::from_secs(2);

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
    /// The most frames a second of so many LEDs that the wire alone carries.
    pub fn wire_rate(baud: u32, leds: usize) -> f64 {
        DUTY * f64::from(baud) / wire_bits(leds)
    }

    pub fn open(name: &str, baud: u32) -> Result<Self> {
        let port = connect(name, baud)
            .map_err(|cause| Error::new(format!("cannot open the serial port {name}: {cause}")))?;
        Ok(Self { name: name.into(), baud, port: Some(port), last_try: Instant::now() })
    }
}

fn connect(name: &str, baud: u32) -> io::Result<Box<dyn SerialPort>> {
    let mut port = serialport::new(name, baud).timeout(PATIENCE).open()?;
    // A board with native USB reads nothing until both are up, and Windows leaves them down. RTS
    // alone would reset an ESP32, so it comes second. A port that has no such lines is no worse off.
    port.write_data_terminal_ready(true).ok();
    port.write_request_to_send(true).ok();
    // A greeting from before the reset says nothing.
    port.clear(ClearBuffer::Input).ok();
    let (opened, mut heard) = (Instant::now(), Vec::new());
    while !heard.ends_with(GREETING) && opened.elapsed() < BOOT {
        let mut byte = [0];
        match port.read(&mut byte) {
            Ok(count) => heard.extend(&byte[..count]),
            Err(cause)
                if matches!(cause.kind(), io::ErrorKind::TimedOut | io::ErrorKind::Interrupted) => {
            }
            Err(cause) => return Err(cause),
        }
    }
    Ok(port)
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

    fn fastest(&self, leds: usize) -> f64 {
        let with_pause = wire_bits(leds) / f64::from(self.baud) + deaf_seconds(leds);
        Self::wire_rate(self.baud, leds).min(1.0 / with_pause)
    }

    /// The controller knows its colour order but no layout, so pixels go as RGB along the wire.
    fn encode(&self, frame: Frame<'_>) -> Message {
        Message {
            bytes: frame.along_wire().flat_map(|[r, g, b, _]| [r, g, b]).collect(),
            has_white: false,
        }
    }

    fn send(&mut self, Message { bytes, .. }: &Message) -> io::Result<Instant> {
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
        let (leds, start) = (bytes.len() / 3, Instant::now());
        let [high, low] = ((leds - 1) as u16).to_be_bytes();
        port.write_all(&[GREETING, &[high, low, high ^ low ^ 0x55], bytes].concat())?;
        self.port = Some(port);
        // A write may return at once or when the last byte is out, by the system and by its length.
        let after = |start: Instant, seconds: f64| start + Duration::from_secs_f64(seconds);
        let last_byte = after(start, wire_bits(leds) / f64::from(self.baud)).max(Instant::now());
        Ok(after(last_byte, deaf_seconds(leds)))
    }
}

fn wire_bits(leds: usize) -> f64 {
    BITS_PER_BYTE * (HEADER_BYTES + 3 * leds) as f64
}

fn deaf_seconds(leds: usize) -> f64 {
    DEAF_PER_FRAME + DEAF_PER_LED * leds as f64
}

impl fmt::Display for Adalight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "serial:{}", self.name)
    }
}
