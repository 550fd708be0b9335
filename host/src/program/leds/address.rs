//! A receiver's address, kept up to date with its name.
//!
//! A receiver that restarts may get another address. UDP gives no sure sign that it has gone, so the
//! name is looked up again and again, on a thread of its own since that can take seconds.

use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{io, thread};

pub const LOOK_UP_EVERY: Duration = Duration::from_secs(2);

pub struct Address(Arc<Mutex<SocketAddr>>);

impl Address {
    /// A look-up that fails later on leaves the address as it was.
    pub fn follow(
        look_up: impl Fn() -> io::Result<Vec<SocketAddr>> + Send + 'static,
        interval: Duration,
    ) -> io::Result<Self> {
        let first =
            best(&look_up()?).ok_or_else(|| io::Error::other("it has no address and port"))?;
        let address = Arc::new(Mutex::new(first));
        let followed = Arc::downgrade(&address);
        thread::Builder::new().spawn(move || {
            loop {
                thread::sleep(interval);
                let Some(address) = followed.upgrade() else { return };
                let found = look_up().unwrap_or_default();
                let mut address = address.lock().unwrap_or_else(PoisonError::into_inner);
                if !found.contains(&address) {
                    *address = best(&found).unwrap_or(*address);
                }
            }
        })?;
        Ok(Self(address))
    }

    pub fn get(&self) -> SocketAddr {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The addresses of a host, with or without a port.
pub fn look_up(host: &str, usual_port: u16) -> io::Result<Vec<SocketAddr>> {
    Ok(match host.trim_matches(['[', ']']).parse::<IpAddr>() {
        Ok(address) => vec![(address, usual_port).into()],
        Err(_) if host.contains(':') => host.to_socket_addrs()?.collect(),
        Err(_) => (host, usual_port).to_socket_addrs()?.collect(),
    })
}

/// Prefers IPv4, which is all that most controllers speak.
fn best(addresses: &[SocketAddr]) -> Option<SocketAddr> {
    addresses.iter().copied().filter(|address| address.port() != 0).min_by_key(SocketAddr::is_ipv6)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc;

    #[test]
    fn the_port_may_be_left_off() {
        let first = |host| Some(best(&look_up(host, 4048).ok()?)?.to_string());
        for (host, address) in [
            ("127.0.0.1", "127.0.0.1:4048"),
            ("127.0.0.1:9", "127.0.0.1:9"),
            ("[::1]", "[::1]:4048"),
            ("[::1]:9", "[::1]:9"),
        ] {
            assert_eq!(first(host).unwrap(), address);
        }
        assert_eq!([first("127.0.0.1:0"), first("127.0.0.1:99999")], [None, None]);
    }

    #[test]
    fn it_moves_only_when_the_name_no_longer_has_it() {
        let [old, new] = [1, 2].map(|last| SocketAddr::from(([127, 0, 0, last], 9)));
        let (answers, asked) = mpsc::sync_channel(0);
        let answer = |addresses: &[SocketAddr]| answers.send(addresses.to_vec()).unwrap();
        let look_up = move || {
            asked
                .recv()
                .ok()
                .filter(|found: &Vec<_>| !found.is_empty())
                .ok_or(io::ErrorKind::NotFound.into())
        };
        let following = thread::spawn(|| Address::follow(look_up, Duration::ZERO).unwrap());
        answer(&[old]);
        let address = following.join().unwrap();
        for (found, wanted) in [(&[][..], old), (&[new, old], old), (&[new], new), (&[], new)] {
            // The second answer is taken only once the first has had its effect.
            answer(found);
            answer(found);
            assert_eq!(address.get(), wanted);
        }
    }
}
