//! A Pico with USB, in `rp2040js`. It has one core, and its flash takes no time.

use crate::program::Uf2;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use tempfile::NamedTempFile;

/// The most bytes of core 0's stack that an interrupt may take. USB's is the deepest.
pub const INTERRUPT_STACK: u32 = 2560;

/// A frame on the data pin.
#[derive(Clone, Debug)]
pub struct Shown {
    /// When it ended, from power-on.
    pub millis: f64,
    /// As they were on the wire.
    pub bytes: Vec<u8>,
}

/// The board and the computer that it can be plugged into, as `usb/main.mjs` runs them.
pub struct UsbPico {
    node: Child,
    output: BufReader<ChildStdout>,
    _flash: NamedTempFile,
    frames: Vec<Shown>,
    /// The time since power-on.
    pub millis: f64,
    /// The packets that it has sent through its port.
    pub said: Vec<Vec<u8>>,
    /// `watchdog`, or `bootsel` and the ROM's two arguments, once it has restarted.
    pub restart: Option<String>,
}

impl UsbPico {
    /// Flashes a UF2, and powers it on with no cable.
    pub fn boot(uf2: &[u8], pin: u8) -> Self {
        let flash = NamedTempFile::new().unwrap();
        std::fs::write(&flash, Uf2::parse(uf2).flash).unwrap();
        let mut node = Command::new("node");
        node.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("usb/main.mjs"));
        node.arg(flash.path()).arg(pin.to_string()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut node = node.spawn().expect("Node is installed");
        let (output, frames) = (BufReader::new(node.stdout.take().unwrap()), Vec::new());
        Self { node, output, _flash: flash, frames, millis: 0.0, said: Vec::new(), restart: None }
    }

    /// Gives one of the script's commands, and returns its value if it has one.
    pub fn ask(&mut self, command: &str) -> String {
        writeln!(self.node.stdin.as_mut().unwrap(), "{command}").unwrap();
        let mut value = String::new();
        for line in self.output.by_ref().lines().map(Result::unwrap) {
            match line.split_once(' ') {
                Some(("done", millis)) => {
                    self.millis = millis.parse().unwrap();
                    return value;
                }
                Some(("value", text)) => value = text.into(),
                Some(("said", hex)) => self.said.push(from_hex(hex)),
                Some(("frame", rest)) => {
                    let (millis, hex) = rest.split_once(' ').unwrap();
                    self.frames
                        .push(Shown { millis: millis.parse().unwrap(), bytes: from_hex(hex) });
                }
                _ => self.restart = Some(line),
            }
        }
        panic!("Node has ended at `{command}`")
    }

    /// Runs for so long, and returns the frames since it was last run.
    pub fn run(&mut self, millis: u32) -> Vec<Shown> {
        self.ask(&format!("run {millis}"));
        std::mem::take(&mut self.frames)
    }

    /// Writes to its port. The bytes go as it takes them, while it runs.
    pub fn send(&mut self, bytes: &[u8]) {
        self.ask(&format!(
            "send {}",
            String::from_iter(bytes.iter().map(|it| format!("{it:02x}")))
        ));
    }
}

impl Drop for UsbPico {
    fn drop(&mut self) {
        self.node.kill().and_then(|()| self.node.wait()).ok();
    }
}

fn from_hex(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}
