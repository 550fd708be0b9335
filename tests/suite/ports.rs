//! Pseudo-terminals, which stand in for serial ports.

use crate::support::*;
use raystrip::board::{FLASH, PLAYER, SETUP};
use raystrip::core::internal::Setup;
use raystrip_boards::program::Uf2;
use serialport::{SerialPort, TTYPort};
use std::io::{Read, Write};

/// The controller's end of one.
pub struct Port {
    pub controller: TTYPort,
    /// Held open, or the controller would see the line hang up.
    _device: std::fs::File,
}

impl Port {
    /// The computer's end gets a name in the desk's folder.
    pub fn plug_in(desk: &Desk, name: &str) -> Self {
        let (mut controller, device) = TTYPort::pair().unwrap();
        controller.set_timeout(std::time::Duration::from_secs(60)).unwrap();
        let path = device.name().unwrap();
        // A copy is closed on exec, so the programs that other tests start cannot keep the line up.
        let plugged = Self {
            controller: controller.try_clone_native().unwrap(),
            _device: std::fs::File::open(&path).unwrap(),
        };
        std::os::unix::fs::symlink(path, desk.path(name)).unwrap();
        plugged
    }

    /// Greets, as a controller that has started does, until the first frame comes.
    pub fn greet(&mut self, greeting: &[u8]) {
        eventually("a frame comes", || {
            self.controller.write_all(greeting).unwrap();
            self.has_bytes().then_some(())
        });
    }

    pub fn has_bytes(&self) -> bool {
        self.controller.bytes_to_read().unwrap() > 0
    }

    pub fn take(&mut self, count: usize) -> Vec<u8> {
        let mut bytes = vec![0; count];
        self.controller.read_exact(&mut bytes).unwrap();
        bytes
    }
}

/// What a board says once it has been flashed with these arguments.
pub fn greeting_of(desk: &Desk, arguments: &str) -> Vec<u8> {
    desk.run(&format!("flash {arguments} -o it.uf2"));
    let flash = Uf2::parse(&desk.read("it.uf2")).flash;
    Setup::load(&flash[SETUP.start - FLASH..], PLAYER).unwrap().1.to_vec()
}
