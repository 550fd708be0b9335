//! The Distributed Display Protocol, as WLED takes it.

use super::address::{Address, LOOK_UP_EVERY, look_up};
use super::link::{Link, Message};
use crate::error::{Error, Result};
use raystrip_core::{Frame, Strip};
use std::fmt;
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};
use std::time::Instant;

const PORT: u16 = 4048;

/// The most pixel bytes in a packet: a whole number of pixels, with white or without.
const PAYLOAD: usize = 1440;

const VERSION_1: u8 = 0x40;
/// Set on a frame's last packet, to have the frame shown.
const PUSH: u8 = 0x01;
const RGB_8_BITS: u8 = 0x0b;
const RGBW_8_BITS: u8 = 0x1b;
const DEFAULT_DISPLAY: u8 = 1;

pub struct Ddp {
    socket: UdpSocket,
    receiver: Address,
    /// From 1 to 15, one for each packet.
    sequence: u8,
}

impl Ddp {
    pub fn open(host: &str) -> Result<Self> {
        let failure = |cause: io::Error| Error::new(format!("cannot reach ddp://{host}: {cause}"));
        let name = host.to_owned();
        let receiver =
            Address::follow(move || look_up(&name, PORT), LOOK_UP_EVERY).map_err(failure)?;
        Ok(Self { socket: socket_for(receiver.get()).map_err(failure)?, receiver, sequence: 0 })
    }
}

/// Not connected, so that a receiver which is restarting makes no error of the next packet.
fn socket_for(receiver: SocketAddr) -> io::Result<UdpSocket> {
    let any: IpAddr = if receiver.is_ipv4() {
        Ipv4Addr::UNSPECIFIED.into()
    } else {
        Ipv6Addr::UNSPECIFIED.into()
    };
    UdpSocket::bind((any, 0))
}

impl Link for Ddp {
    fn carries(&self, _: &Strip) -> Result<()> {
        Ok(())
    }

    fn fastest(&self, _: usize) -> f64 {
        f64::INFINITY
    }

    /// WLED applies its own colour order and layout, so pixels go as plain rows.
    fn encode(&self, frame: Frame<'_>) -> Message {
        let has_white = frame.strip().chip().has_white();
        let channels =
            frame.in_rows().flat_map(|pixel| pixel.into_iter().take(3 + usize::from(has_white)));
        Message { bytes: channels.collect(), has_white }
    }

    fn send(&mut self, Message { bytes, has_white }: &Message) -> io::Result<Instant> {
        let (receiver, kind) =
            (self.receiver.get(), if *has_white { RGBW_8_BITS } else { RGB_8_BITS });
        if receiver.is_ipv4() != self.socket.local_addr()?.is_ipv4() {
            self.socket = socket_for(receiver)?;
        }
        for (payload, offset) in bytes.chunks(PAYLOAD).zip((0..).step_by(PAYLOAD)) {
            self.sequence = self.sequence % 15 + 1;
            let flags =
                if offset + payload.len() == bytes.len() { VERSION_1 | PUSH } else { VERSION_1 };
            let header = [flags, self.sequence, kind, DEFAULT_DISPLAY];
            let packet = [
                &header[..],
                &(offset as u32).to_be_bytes(),
                &(payload.len() as u16).to_be_bytes(),
                payload,
            ]
            .concat();
            self.socket.send_to(&packet, receiver)?;
        }
        Ok(Instant::now())
    }
}

impl fmt::Display for Ddp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ddp://{}", self.receiver.get())
    }
}
