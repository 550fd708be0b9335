//! The Distributed Display Protocol, as WLED takes it.

use super::Link;
use crate::error::{Error, Result};
use raystrip_core::{Frame, Strip};
use std::fmt;
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket};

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
    receiver: SocketAddr,
    /// From 1 to 15, one for each packet.
    sequence: u8,
}

impl Ddp {
    pub fn open(host: &str) -> Result<Self> {
        let failure = |cause: io::Error| Error::new(format!("cannot reach ddp://{host}: {cause}"));
        let receiver = resolve(host).map_err(failure)?;
        let any = if receiver.is_ipv4() {
            IpAddr::from(Ipv4Addr::UNSPECIFIED)
        } else {
            Ipv6Addr::UNSPECIFIED.into()
        };
        // Not connected, so that a receiver which is restarting makes no error of the next packet.
        Ok(Self { socket: UdpSocket::bind((any, 0)).map_err(failure)?, receiver, sequence: 0 })
    }
}

/// Prefers IPv4, which is all that most controllers speak.
fn resolve(host: &str) -> io::Result<SocketAddr> {
    let addresses = match host.trim_matches(['[', ']']).parse::<IpAddr>() {
        Ok(address) => vec![(address, PORT).into()].into_iter(),
        Err(_) if host.contains(':') => host.to_socket_addrs()?,
        Err(_) => (host, PORT).to_socket_addrs()?,
    };
    addresses
        .filter(|address| address.port() != 0)
        .min_by_key(SocketAddr::is_ipv6)
        .ok_or_else(|| io::Error::other("it has no address and port"))
}

impl Link for Ddp {
    fn carries(&self, _: &Strip) -> Result<()> {
        Ok(())
    }

    /// WLED applies its own colour order and layout, so pixels go as plain rows.
    fn send(&mut self, frame: Frame<'_>) -> io::Result<()> {
        let (channels, kind) =
            if frame.strip().chip().has_white() { (4, RGBW_8_BITS) } else { (3, RGB_8_BITS) };
        let bytes: Vec<u8> =
            frame.in_rows().flat_map(|pixel| pixel.into_iter().take(channels)).collect();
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
            self.socket.send_to(&packet, self.receiver)?;
        }
        Ok(())
    }
}

impl fmt::Display for Ddp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ddp://{}", self.receiver)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_port_may_be_left_off() {
        for (host, address) in [
            ("127.0.0.1", "127.0.0.1:4048"),
            ("127.0.0.1:9", "127.0.0.1:9"),
            ("[::1]", "[::1]:4048"),
            ("[::1]:9", "[::1]:9"),
        ] {
            assert_eq!(resolve(host).unwrap().to_string(), address);
        }
        assert!(resolve("127.0.0.1:0").is_err() && resolve("127.0.0.1:99999").is_err());
    }
}
