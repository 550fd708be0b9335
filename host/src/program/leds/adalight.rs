//! Adalight, over a serial port: to any controller, or to raystrip's own player.

use super::link::{Link, Message};
use crate::SceneFile;
use crate::board::forecast::on_wire;
use crate::console::note;
use crate::error::{Error, Result};
use crate::scene::wiring::{GREETING_END, GREETING_START};
use crate::usb::{self, Player};
use raystrip_core::internal::{FULL_DUTY, strip_record};
use raystrip_core::{Frame, Strip};
use serialport::{ClearBuffer, SerialPort};
use std::fmt;
use std::io;
use std::time::{Duration, Instant};

const MAGIC: &[u8] = b"Ada";
const HEADER_BYTES: usize = 6;

/// How to choose among several players.
const CHOICE: &str = "--to serial:PORT";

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
const BOOT: Duration = Duration::from_secs(2);

/// How long a port may take no bytes before it counts as lost, and how often it is then tried.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Adalight {
    name: String,
    baud: u32,
    /// Whether it was searched for, and so may come back under another name.
    is_found: bool,
    /// What the controller has said of its LEDs, if it is a player. That applies its own wiring.
    player: Option<(SceneFile, Strip)>,
    /// Whether the user has been told that another controller has taken its place.
    is_replaced: bool,
    /// None while the device is away.
    port: Option<Box<dyn SerialPort>>,
    last_try: Instant,
}

impl Adalight {
    pub fn open(name: &str, baud: u32) -> Result<Self> {
        let (port, said) = connect(name, baud).map_err(|cause| usb::cannot_open(name, &cause))?;
        let read = |text: String| {
            let leds = SceneFile::parse(&format!("the board at {name}"), &text)?;
            leds.wired_strip().map(|strip| (leds, strip))
        };
        let (player, last_try) = (said.map(read).transpose()?, Instant::now());
        Ok(Self {
            name: name.into(),
            baud,
            is_found: false,
            is_replaced: false,
            player,
            port: Some(port),
            last_try,
        })
    }

    /// To the one player that is plugged in.
    pub fn find(baud: u32) -> Result<Self> {
        let help = "flash it with `raystrip flash`, and use a cable that carries data";
        let missing = || Error::new("no board is playing on USB").with_help(help);
        // One that has just been flashed is still starting.
        let port =
            usb::within(BOOT, || Player::find(CHOICE).transpose()).ok_or_else(missing)??.port;
        let link = Self { is_found: true, ..Self::open(&port, baud)? };
        let silent = || Error::new(format!("the board at {port} does not say what LEDs it has"));
        link.player.is_some().then_some(link).ok_or_else(|| silent().with_help("flash it again"))
    }

    /// The size and the wiring of a player's LEDs.
    pub fn players_leds(&self) -> Option<&SceneFile> {
        self.player.as_ref().map(|(leds, _)| leds)
    }

    /// The most frames a second of so many LEDs that the port alone carries. A player's has no set speed.
    pub fn port_rate(&self, leds: usize) -> f64 {
        if self.player.is_some() {
            f64::INFINITY
        } else {
            DUTY * f64::from(self.baud) / wire_bits(leds)
        }
    }

    /// How long a frame takes to send, and how long the controller is then deaf. A player never is, and
    /// keeps up with its LEDs' own wire.
    fn seconds(&self, leds: usize) -> [f64; 2] {
        match &self.player {
            Some((_, strip)) => [on_wire(strip), 0.0],
            None => [
                wire_bits(leds) / f64::from(self.baud),
                DEAF_PER_FRAME + DEAF_PER_LED * leds as f64,
            ],
        }
    }

    fn reconnect(&mut self) -> io::Result<Box<dyn SerialPort>> {
        if self.is_found {
            let player = Player::find(CHOICE).ok().flatten();
            self.name = player.ok_or(io::ErrorKind::NotConnected)?.port;
        }
        let (port, said) = connect(&self.name, self.baud)?;
        if said.as_deref() == self.players_leds().map(SceneFile::text) {
            self.is_replaced = false;
            return Ok(port);
        } else if !std::mem::replace(&mut self.is_replaced, true) {
            note(format_args!("{self} has other LEDs now; start again to play on those\n"));
        }
        Err(io::ErrorKind::NotConnected.into())
    }
}

/// The port, and what a player on it says of its LEDs.
fn connect(name: &str, baud: u32) -> io::Result<(Box<dyn SerialPort>, Option<String>)> {
    let mut port = usb::open(name, baud)?;
    port.set_timeout(PATIENCE)?;
    // A board with native USB reads nothing until both are up, and Windows leaves them down. RTS
    // alone would reset an ESP32, so it comes second. A port that has no such lines is no worse off.
    port.write_data_terminal_ready(true).ok();
    port.write_request_to_send(true).ok();
    // A greeting from before the reset says nothing.
    port.clear(ClearBuffer::Input).ok();
    let (opened, mut heard) = (Instant::now(), String::new());
    while opened.elapsed() < BOOT {
        let mut byte = [0];
        match port.read(&mut byte) {
            Ok(count) => heard.extend(byte[..count].iter().map(|&byte| char::from(byte))),
            Err(cause)
                if matches!(cause.kind(), io::ErrorKind::TimedOut | io::ErrorKind::Interrupted) => {
            }
            Err(cause) => return Err(cause),
        }
        // A player repeats itself, so one whose start has been missed is listened to again.
        if let Some(before) = heard.strip_suffix(GREETING_END.trim_end()) {
            match before.rfind(GREETING_START) {
                Some(start) => return Ok((port, Some(before[start..].into()))),
                None if before.contains(" = ") => heard.clear(),
                None => break,
            }
        }
    }
    Ok((port, None))
}

impl Link for Adalight {
    fn carries(&self, strip: &Strip) -> Result<()> {
        if strip.chip().has_white() && self.player.is_none() {
            return Err(Error::new("Adalight has no white channel").with_help(
                "use DDP, or set `chip = \"ws2812b\"` and let the controller work out white",
            ));
        }
        Ok(())
    }

    fn fastest(&self, leds: usize) -> f64 {
        self.port_rate(leds).min(1.0 / self.seconds(leds).iter().sum::<f64>())
    }

    /// Most controllers know their colour order but no layout, so pixels go as RGB along the wire. A
    /// player takes rows, and finds the white in them again.
    fn encode(&self, frame: Frame<'_>) -> Message {
        let (tint, full) = (strip_record(frame.strip()).tint(), u32::from(FULL_DUTY));
        let mixed = |steps: [u8; 4]| {
            let white = |i: usize| ((u32::from(steps[3]) * tint[i] + full / 2) / full) as u8;
            [0, 1, 2].map(|i| steps[i].saturating_add(white(i)))
        };
        let bytes = match self.player {
            Some(_) => frame.in_rows().flat_map(mixed).collect(),
            None => frame.along_wire().flat_map(mixed).collect(),
        };
        Message { bytes, has_white: false }
    }

    fn send(&mut self, Message { bytes, .. }: &Message) -> io::Result<Instant> {
        let mut port = match self.port.take() {
            Some(port) => port,
            None if self.last_try.elapsed() < PATIENCE => {
                return Err(io::ErrorKind::NotConnected.into());
            }
            None => {
                self.last_try = Instant::now();
                self.reconnect()?
            }
        };
        let (leds, start) = (bytes.len() / 3, Instant::now());
        let [high, low] = ((leds - 1) as u16).to_be_bytes();
        port.write_all(&[MAGIC, &[high, low, high ^ low ^ 0x55], bytes].concat())?;
        self.port = Some(port);
        // A write may return at once or when the last byte is out, by the system and by its length.
        let [sending, deaf] = self.seconds(leds).map(Duration::from_secs_f64);
        Ok((start + sending).max(Instant::now()) + deaf)
    }
}

fn wire_bits(leds: usize) -> f64 {
    BITS_PER_BYTE * (HEADER_BYTES + 3 * leds) as f64
}

impl fmt::Display for Adalight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "serial:{}", self.name)
    }
}
