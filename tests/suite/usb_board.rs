//! The very file that `raystrip flash` writes, in `rp2040js`: from its boot loader and its USB port to the pin.

use crate::player::expected::{Host, scene_file};
use crate::player::uf2;
use raystrip::SceneFile;
use raystrip::board::SETUP;
use raystrip_boards::usb::{INTERRUPT_STACK, Shown, UsbPico};

const NAMES: &str = "2e8a:a:raystrip:raystrip player:raystrip";

/// A scene of one colour, which no frame below has.
fn blue(size: &str, strip: &str) -> String {
    format!("screen.size = [{size}]\nbackground = '#000010'\nstrip = {{ gamma = 1, {strip} }}")
}

fn is_blue(frame: &Shown) -> bool {
    frame.bytes.chunks(3).all(|led| led == [0, 0, 0x10])
}

/// A board that is playing, with its port open.
pub fn plugged_in(scene: &str) -> UsbPico {
    let mut pico = UsbPico::boot(&uf2(&[scene_file(scene).path()], ""), 15);
    pico.run(15);
    assert_eq!(pico.ask("plug"), NAMES);
    pico.ask("open 115200");
    pico.run(0);
    pico
}

fn adalight(pixels: &[u8]) -> Vec<u8> {
    let [high, low] = (pixels.len() as u16 / 3 - 1).to_be_bytes();
    [b"Ada", &[high, low, high ^ low ^ 0x55], pixels].concat()
}

/// The frame that the LEDs are left with.
pub fn shown(pico: &mut UsbPico, bytes: &[u8]) -> Vec<u8> {
    pico.send(bytes);
    pico.run(40).pop().unwrap().bytes
}

#[test]
#[ignore = "needs Node and rp2040js; tests/run runs it"]
fn it_boots_on_the_slow_flash_with_its_stack_guarded_and_with_no_host_runs_none_of_usb() {
    const SSI: u32 = 0x1800_0000;
    let mut pico = UsbPico::boot(&uf2(&["orbit".as_ref()], "--size 30"), 15);
    let mut host = Host::new(&[SceneFile::open("orbit").unwrap().with_size(&[30])]);
    let mut plays_from_ram = |pico: &mut UsbPico, millis| {
        let (mut frames, before) = (pico.run(12), pico.ask("fetches"));
        frames.extend(pico.run(millis));
        frames.iter().take(12).for_each(|frame| host.expect(&frame.bytes, frame.millis as u64));
        assert!(frames.len() > millis as usize / 4 && pico.ask("fetches") == before);
    };
    plays_from_ram(&mut pico, 300);

    let [format, divider, command] =
        [0, 0x14, 0xf4].map(|at| pico.ask(&format!("peek {}", SSI + at)).parse::<u32>().unwrap());
    assert_eq!(
        [format >> 21 & 3, divider, command >> 24],
        [0, 4, 0x03],
        "one bit at a time, at a quarter of the clock"
    );
    // It is on, and forbids the first 32 of the 256 bytes at the start of RAM.
    assert_eq!(pico.ask("mpu"), format!("5:{}:{}", 0x2000_0010, 0x1000_fe0f));
}

#[test]
#[ignore = "needs Node and rp2040js; tests/run runs it"]
fn it_greets_in_short_packets_and_shows_every_level_until_a_silence_of_two_and_a_half_seconds() {
    let mut pico = plugged_in(&blue("86", "order = 'rgb', current_limit = 5000"));
    let levels = Vec::from_iter((0..258).map(|level| level as u8));
    for pixels in [levels.clone(), levels.into_iter().rev().collect()] {
        assert_eq!(shown(&mut pico, &adalight(&pixels)), pixels);
    }
    let last = pico.millis - 35.0;
    assert!(pico.run(2440).is_empty());
    let frames = pico.run(50);
    assert!(
        frames.iter().all(is_blue) && (frames[0].millis - last - 2500.0).abs() < 10.0,
        "{frames:?}"
    );

    let said = String::from_utf8(pico.said.concat()).unwrap();
    let greeting = said.split_inclusive("Ada\n").next().unwrap();
    assert!(
        greeting.starts_with("# raystrip\n[strip]\nsize = [86]\n")
            && said.matches(greeting).count() >= 9
    );
    assert!(pico.said.iter().all(|packet| packet.len() <= 50) && pico.restart.is_none());
}

#[test]
#[ignore = "needs Node and rp2040js; tests/run runs it"]
fn frames_go_through_its_wiring_and_its_limit() {
    let strip = "chip = 'sk6812-rgbw', order = 'wbgr', serpentine = true, reversed = true, current_limit = 46, brightness = 0.1";
    let mut pico = plugged_in(&blue("3, 2", strip));
    let rows = Vec::from_iter((1..=6).flat_map(|led| [10 * led + 3, led + 3, 3]));
    let along_wire = [6, 5, 4, 1, 2, 3].map(|led| [3, 0, led, 10 * led]);
    assert_eq!(shown(&mut pico, &adalight(&rows)), along_wire.as_flattened());
    // Full white would draw 20 mA an LED, and 40 mA are left for the six.
    let white = shown(&mut pico, &adalight(&[255; 18]));
    let steps: u32 = white.iter().map(|&level| u32::from(level)).sum();
    assert!(
        (490..=510).contains(&steps) && white.chunks(4).all(|led| led[1..] == [0; 3]),
        "{white:?}"
    );
}

#[test]
#[ignore = "needs Node and rp2040js; tests/run runs it"]
fn wrong_frames_garbage_and_a_pulled_cable_leave_the_show_running() {
    let (mut pico, mut rng) =
        (plugged_in(&blue("40", "order = 'rgb'")), fastrand::Rng::with_seed(1));
    let good = adalight(&[9; 120]);
    let goes_on = |pico: &mut UsbPico, millis: u32| {
        let frames = pico.run(millis);
        assert!(frames.len() as u32 >= millis / 2 && frames.iter().all(is_blue), "{frames:?}");
    };
    let garbage = Vec::from_iter((0..3000).map(|_| rng.u8(..)));
    let unchecked = [b"Ada\0\x27\0", &good[6..]].concat();
    for bytes in [
        &adalight(&[255; 117])[..],
        &adalight(&[255; 123]),
        b"Ada\xff\xff\x55",
        &unchecked,
        &garbage,
    ] {
        pico.send(bytes);
        goes_on(&mut pico, 30);
    }
    // What follows a pause is not taken for the rest of the frame.
    pico.send(&good[..70]);
    goes_on(&mut pico, 260);
    pico.send(&garbage);
    goes_on(&mut pico, 30);

    pico.send(&good[..70]);
    goes_on(&mut pico, 5);
    pico.ask("unplug");
    goes_on(&mut pico, 260);
    let before = pico.ask("fetches");
    goes_on(&mut pico, 260);
    assert_eq!(pico.ask("fetches"), before);
    assert_eq!(pico.ask("plug"), NAMES);
    assert_eq!(shown(&mut pico, &[b"AdaAd", &good[..]].concat()), good[6..]);
    let stack: u32 = pico.ask("stack").parse().unwrap();
    assert!((100..=INTERRUPT_STACK).contains(&stack), "{stack}");
}

#[test]
#[ignore = "needs Node and rp2040js; tests/run runs it"]
fn a_flood_of_garbage_takes_little_from_the_show() {
    let mut pico = plugged_in(
        "screen.size = 20\nobject = [{ type = 'shell', radius = 3 }]\ncamera.position = [0, 0, 0]",
    );
    let undisturbed = pico.run(100).len();
    pico.send(&[b'A'; 100_000]);
    let flooded = pico.run(100).len();
    assert!(undisturbed >= 20 && 100 * flooded >= 85 * undisturbed, "{flooded} of {undisturbed}");
}

#[test]
#[ignore = "needs Node and rp2040js; tests/run runs it"]
fn frames_that_come_faster_than_the_wire_wait_their_turn_whole() {
    let mut pico = plugged_in(&blue("100", ""));
    pico.send(&Vec::from_iter((1..=8).flat_map(|level| adalight(&[level; 300]))));
    let frames = pico.run(50).into_iter().skip_while(is_blue);
    assert_eq!(
        Vec::from_iter(frames.map(|it| it.bytes)),
        Vec::from_iter((1..=8).map(|level| vec![level; 300]))
    );
}

#[test]
#[ignore = "needs Node and rp2040js; tests/run runs it"]
fn it_enumerates_and_restarts_at_1200_baud_in_the_middle_of_a_pixel_of_many_seconds() {
    let mut pico = plugged_in(
        "screen = { size = 2, collapse = 'mean', samples = 256, antialias = 64, aperture = 5 }
         object = [{ type = 'shell' }]",
    );
    // The second of these has to wait for the pixel.
    pico.send(&adalight(&[1; 6]).repeat(2));
    assert!(pico.run(5).is_empty() && pico.restart.is_none());
    pico.ask("open 1200");
    assert!(pico.run(210).is_empty());
    assert_eq!(pico.restart.as_deref(), Some("bootsel 0 0"));
}

#[test]
#[ignore = "needs Node and rp2040js; tests/run runs it"]
fn a_board_that_has_lost_its_setup_can_still_be_flashed_by_usb() {
    let mut file = uf2(&["orbit".as_ref()], "");
    let address = (SETUP.start as u32).to_le_bytes();
    file.chunks_mut(512).find(|block| block[12..16] == address).unwrap()[32] ^= 1;
    let mut pico = UsbPico::boot(&file, 15);
    pico.run(15);
    assert_eq!(pico.ask("plug"), NAMES);
    pico.ask("open 1200");
    pico.run(210);
    assert_eq!(pico.restart.as_deref(), Some("bootsel 0 0"));
}
