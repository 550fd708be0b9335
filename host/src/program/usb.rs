//! Finds the boards that are playing, by what their serial ports say of themselves. Looking opens no port.

use crate::board::{BOARDS, BoardKind, USB_SERIAL, USB_VENDOR};
use crate::error::{Error, Result};
use serialport::{ErrorKind, SerialPort, SerialPortType};
use std::path::Path;
use std::time::{Duration, Instant};
use std::{env, fs, io, thread};

/// By Arduino's convention, this speed restarts a board in its boot loader.
const RESTART_BAUD: u32 = 1200;

/// A board that runs the player.
pub struct Player {
    pub port: String,
    pub board: &'static BoardKind,
}

/// A serial port on USB: its vendor and product IDs, its serial number, and its name.
type Listed = ([u16; 2], String, String);

impl Player {
    /// The one that is plugged in, if there is any. `choice` is how to choose among several.
    pub fn find(choice: &str) -> Result<Option<Self>> {
        let mut players = Self::all()?;
        if players.len() <= 1 {
            return Ok(players.pop());
        }
        let named = |player: &Self| format!("a {} at {}", player.board.name, player.port);
        let all = Vec::from_iter(players.iter().map(named)).join(", and ");
        Err(Error::new(format!("{} boards are playing: {all}", players.len()))
            .with_help(format!("choose one with `{choice}`")))
    }

    /// The one on a port, which may be named through a link.
    pub fn at(port: &str) -> Result<Self> {
        // On Windows, to follow a name would be to open the port.
        let target = |name: &str| match cfg!(windows) {
            true => name.trim_start_matches(r"\\.\").to_uppercase().into(),
            false => fs::canonicalize(name).unwrap_or(name.into()),
        };
        let found = Self::all()?.into_iter().find(|it| target(&it.port) == target(port));
        found.ok_or_else(|| {
            Error::new(format!("{port} is not the port of a board that raystrip has flashed"))
                .with_help("hold BOOTSEL while you plug the board in, and name no port")
        })
    }

    fn all() -> Result<Vec<Self>> {
        let ours = |(ids, serial, port): Listed| {
            let board = BOARDS.iter().find(|board| ids == [USB_VENDOR, board.usb_product])?;
            serial.eq_ignore_ascii_case(USB_SERIAL).then_some(Self { port, board })
        };
        Ok(ports()?.into_iter().filter_map(ours).collect())
    }

    /// Has it restart in BOOTSEL mode.
    pub fn restart(&self) -> Result<()> {
        // The speed is set last, and a failure to set it is no news: the port may go at once.
        let mut port =
            open(&self.port, 115_200).map_err(|cause| cannot_open(&self.port, &cause))?;
        port.set_baud_rate(RESTART_BAUD).ok();
        Ok(())
    }
}

/// What `look` finds, as soon as it does. A device takes a while to come or to go.
pub fn within<T>(patience: Duration, mut look: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        match look() {
            None if start.elapsed() < patience => thread::sleep(Duration::from_millis(50)),
            found => return found,
        }
    }
}

pub fn open(name: &str, baud: u32) -> io::Result<Box<dyn SerialPort>> {
    serialport::new(name, baud).open().map_err(|cause| match cause.kind() {
        ErrorKind::NoDevice => io::Error::new(io::ErrorKind::ResourceBusy, cause.description),
        _ => cause.into(),
    })
}

pub fn cannot_open(name: &str, cause: &io::Error) -> Error {
    let error = Error::new(format!("cannot open the serial port {name}: {cause}"));
    match cause.kind() {
        io::ErrorKind::ResourceBusy => error.with_help("end any other program that is using it"),
        io::ErrorKind::PermissionDenied if cfg!(target_os = "linux") => {
            error.with_help("join the port's group, which is usually `dialout`, and log in again")
        }
        _ => error,
    }
}

/// The system's list, unless `RAYSTRIP_PORTS` gives one.
fn ports() -> Result<Vec<Listed>> {
    if let Some(list) = env::var_os("RAYSTRIP_PORTS") {
        return list.to_string_lossy().split_terminator(';').map(parse).collect();
    } else if cfg!(target_os = "linux") && !Path::new("/sys/class/tty").is_dir() {
        // `serialport` would panic, as it does in a bare container.
        return Ok(Vec::new());
    }
    let on_usb = |port: serialport::SerialPortInfo| match port.port_type {
        // macOS lists each port twice, and this one of the two waits for a modem's carrier.
        _ if port.port_name.starts_with("/dev/tty.") => None,
        SerialPortType::UsbPort(it) => Some(([it.vid, it.pid], it.serial_number?, port.port_name)),
        _ => None,
    };
    Ok(serialport::available_ports().into_iter().flatten().filter_map(on_usb).collect())
}

fn parse(entry: &str) -> Result<Listed> {
    let listed = || {
        let [vendor, product, serial, name] = Vec::from_iter(entry.splitn(4, ':'))[..] else {
            return None;
        };
        let [vendor, product] = [vendor, product].map(|id| u16::from_str_radix(id, 16).ok());
        Some(([vendor?, product?], serial.into(), name.into()))
    };
    listed().ok_or_else(|| {
        Error::new(format!("RAYSTRIP_PORTS has `{entry}`"))
            .with_help("write each port as VENDOR:PRODUCT:SERIAL:NAME, with `;` between them")
    })
}
