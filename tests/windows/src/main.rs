//! usage: raystrip-windows PROGRAM SCENE
//!
//! Has the program play one LED of the colour #102030 over loopback, and checks that closing its
//! console blanks the strip. `tests/other-machines` runs this under Wine.

#[cfg(any(windows, clippy))]
mod console;

#[cfg(any(windows, clippy))]
fn main() -> std::io::Result<()> {
    let [_, program, scene] = &Vec::from_iter(std::env::args())[..] else {
        return Err(std::io::Error::other("usage: raystrip-windows PROGRAM SCENE"));
    };
    let receiver = std::net::UdpSocket::bind("127.0.0.1:0")?;
    receiver.set_read_timeout(Some(std::time::Duration::from_secs(30)))?;
    let pixel = || {
        let mut packet = [0; 13];
        receiver.recv(&mut packet).map(|_| [packet[10], packet[11], packet[12]])
    };
    let target = format!("ddp://{}", receiver.local_addr()?);
    let mut playing =
        std::process::Command::new(program).args(["play", scene, "--to", &target]).spawn()?;
    let first = pixel();
    console::close(&mut playing)?;
    assert_eq!(first?, [0x10, 0x20, 0x30]);
    for _ in 0..3 {
        while pixel()? != [0; 3] {}
    }
    println!("DDP arrives, and closing the console blanks the strip");
    Ok(())
}

#[cfg(not(any(windows, clippy)))]
fn main() -> Result<(), &'static str> {
    Err("this is for Windows; tests/other-machines builds it and runs it")
}
