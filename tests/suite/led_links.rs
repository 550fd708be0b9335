//! DDP over loopback, and Adalight over a pseudo-terminal.

use crate::ports::Port;
use crate::support::*;
use ddp_rs::packet::Packet;
use ddp_rs::protocol::{DataType, ID, PixelFormat};
use raystrip::core::Rgb;
use std::net::UdpSocket;
use std::process::Stdio;
use std::time::{Duration, Instant};

/// A still scene of many colours, whose pixels reach the LEDs unchanged but for `strip`.
pub fn scene(size: &str, strip: &str) -> String {
    format!(
        "screen.size = [{size}]\ncamera.position = [0, 0, 0]\nambient = 0.9\nstrip = {{ gamma = 1, current_limit = 100000, {strip} }}
         object = [{{ type = 'shell', cuts = 4, rotate = {{ yz = 30 }}, corners = ['#12f', '#f32', '#fe4', '#5f6'] }}]"
    )
}

fn plain(color: &str) -> String {
    format!("dimensions = 2\nscreen.size = [1]\nbackground = '{color}'\nstrip.gamma = 1")
}

pub fn play(desk: &Desk, arguments: &str) -> Running {
    let log = std::fs::File::create(desk.path("log")).unwrap();
    Running(
        desk.command(&format!("play s.toml --scalar f64 {arguments}"))
            .stdout(Stdio::null())
            .stderr(log)
            .spawn()
            .unwrap(),
    )
}

pub fn logged(desk: &Desk, words: &str) {
    eventually(words, || String::from_utf8_lossy(&desk.read("log")).contains(words).then_some(()));
}

struct Wled(UdpSocket);

impl Wled {
    fn on(port: u16) -> Self {
        let socket = UdpSocket::bind(("127.0.0.1", port)).unwrap();
        socket.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        Self(socket)
    }

    fn target(&self) -> String {
        format!("--to ddp://{}", self.0.local_addr().unwrap())
    }

    fn packet(&self) -> Vec<u8> {
        let mut bytes = vec![0; 2000];
        let length = self.0.recv(&mut bytes).unwrap();
        bytes[..length].to_vec()
    }

    fn wait_for(&self, pixel: Rgb) {
        eventually("the colour arrives", || (self.packet()[10..] == pixel).then_some(()));
    }
}

#[test]
fn a_playlist_takes_turns_and_fades() {
    let (desk, wled) = (Desk::new(), Wled::on(0));
    desk.write("s.toml", plain("#c80000"));
    desk.write("next.toml", plain("#0000c8"));
    let _program = play(&desk, &format!("next.toml --each 3 --fade 2 {}", wled.target()));
    wled.wait_for([200, 0, 0]);
    let pixels = std::iter::repeat_with(|| Rgb::try_from(&wled.packet()[10..]).unwrap());
    let fading = Vec::from_iter(pixels.take_while(|pixel| pixel[2] < 200));
    let is_blend = |&[r, g, b]: &Rgb| (u32::from(r) + u32::from(b)).abs_diff(200) <= 1 && g == 0;
    assert!(fading.iter().all(is_blend) && fading.is_sorted_by_key(|pixel| pixel[2]), "{fading:?}");
    assert!(fading.iter().any(|pixel| (10..190).contains(&pixel[2])));
    wled.wait_for([200, 0, 0]);
    desk.refuses(&format!("play fire plasma {}", wled.target()), "a playlist has one size");
}

#[test]
fn ddp_sends_exact_packets_and_then_black() {
    for (count, white) in
        [1, 144, 481, 1000].into_iter().flat_map(|count| [(count, false), (count, true)])
    {
        // WLED applies its own order and layout, so these must not show.
        let text = scene(
            &count.to_string(),
            &format!(
                "order = 'bgr', reversed = true, chip = '{}'",
                if white { "sk6812-rgbw" } else { "ws2812b" }
            ),
        );
        let (desk, wled) = (Desk::new(), Wled::on(0));
        desk.write("s.toml", &text);
        assert!(play(&desk, &format!("--frames 2 {}", wled.target())).succeeds());

        let picture = render(&text, 0.0);
        let mut sequence = (1..=15).cycle();
        // A busy machine may get a frame twice.
        for frame in 0.. {
            let mut bytes = Vec::new();
            let total = count * if white { 4 } else { 3 };
            while bytes.len() < total {
                let (packet, length) = (wled.packet(), (total - bytes.len()).min(1440));
                let is_last = bytes.len() + length == total;
                let header = [
                    0x40 + u8::from(is_last),
                    sequence.next().unwrap(),
                    if white { 0x1b } else { 0x0b },
                    1,
                ];
                assert_eq!(
                    packet[..10],
                    [
                        &header[..],
                        &(bytes.len() as u32).to_be_bytes(),
                        &(length as u16).to_be_bytes()
                    ]
                    .concat()
                );

                let Packet { header, data, .. } = Packet::from_bytes(&packet);
                assert_eq!(
                    (header.packet_type.push, header.id, header.offset as usize, data.len()),
                    (is_last, ID::Default, bytes.len(), length)
                );
                assert_eq!(
                    (header.pixel_config.data_type, header.pixel_config.data_size),
                    (if white { DataType::RGBW } else { DataType::RGB }, PixelFormat::Pixel8Bits)
                );
                bytes.extend(data);
            }
            if frame >= 2 && bytes == vec![0; total] {
                break;
            } else if white {
                // Colour and white are rounded apart.
                let mixed: Vec<Rgb> = bytes
                    .chunks(4)
                    .map(|led| [0, 1, 2].map(|i| led[i].saturating_add(led[3])))
                    .collect();
                assert!(
                    difference(&mixed, &picture) <= 1
                        && bytes.chunks(4).all(|led| led[..3].contains(&0) && led[3] > 0)
                );
            } else {
                assert_eq!(bytes, picture.as_flattened());
            }
        }
    }
}

#[test]
fn ddp_follows_saves_outlives_its_receiver_and_blanks_on_a_signal() {
    for signal in ["INT", "TERM", "HUP"] {
        let (desk, wled) = (Desk::new(), Wled::on(0));
        desk.write("s.toml", plain("#102030"));
        let mut program = play(&desk, &wled.target());
        wled.wait_for([0x10, 0x20, 0x30]);

        let port = wled.0.local_addr().unwrap().port();
        drop(wled);
        desk.write("s.toml", plain("#broken"));
        logged(&desk, "s.toml:3:14: background:");
        let wled = Wled::on(port);
        assert_eq!(wled.packet()[10..], [0x10, 0x20, 0x30]);
        desk.write("s.toml", plain("#405060"));
        wled.wait_for([0x40, 0x50, 0x60]);

        program.signal(signal);
        wled.wait_for([0; 3]);
        assert!(program.succeeds());
    }
}

#[test]
fn ddp_repeats_a_slow_frame_and_spaces_out_the_dark_ones() {
    let (desk, wled) = (Desk::new(), Wled::on(0));
    desk.write("s.toml", plain("#102030"));
    // The second frame is not due for 100 s, which is longer than the receiver waits.
    let mut program = play(&desk, &format!("--fps 0.01 {}", wled.target()));
    for _ in 0..3 {
        assert_eq!(wled.packet()[10..], [0x10, 0x20, 0x30]);
    }
    let signalled = Instant::now();
    program.signal("INT");
    (0..3).for_each(|_| wled.wait_for([0; 3]));
    assert!(signalled.elapsed() >= Duration::from_millis(200) && program.succeeds());
}

#[test]
fn a_limit_that_leaves_nearly_nothing_is_warned_of() {
    let (desk, wled) = (Desk::new(), Wled::on(0));
    desk.write(
        "s.toml",
        "dimensions = 2\nbackground = '#fff'\nscreen.size = 300\nstrip.current_limit = 360",
    );
    let warning =
        "warning: 300 LEDs draw 300 mA when dark, so a limit of 360 mA leaves 0.4% of full white";
    assert!(desk.remarks("check s.toml").starts_with(warning));
    assert!(desk.remarks(&format!("play s.toml --frames 1 {}", wled.target())).contains(warning));
    assert_eq!(wled.packet()[10..], [1; 900]);
    assert_eq!(desk.remarks("check s.toml --size 30") + &desk.remarks("check orbit"), "");
}

#[test]
fn adalight_sends_exact_frames_and_then_black() {
    for (count, header) in [
        (1, b"Ada\x00\x00\x55"),
        (144, b"Ada\x00\x8f\xda"),
        (481, b"Ada\x01\xe0\xb4"),
        (1000, b"Ada\x03\xe7\xb1"),
    ] {
        let (desk, text) = (Desk::new(), scene(&count.to_string(), "reversed = true"));
        desk.write("s.toml", &text);
        let mut arduino = Port::plug_in(&desk, "port");
        let mut program = play(&desk, "--to serial:port --baud 2000000 --frames 1");
        let reversed: Vec<u8> = render(&text, 0.0).into_iter().rev().flatten().collect();
        let [lit, dark] =
            [reversed, vec![0; 3 * count]].map(|pixels| [&header[..], &pixels].concat());
        arduino.greet(b"Ada\n");
        assert_eq!(arduino.take(lit.len()), lit);
        // A busy machine may get a frame twice.
        let mut later =
            std::iter::repeat_with(|| arduino.take(lit.len())).skip_while(|frame| *frame == lit);
        assert!(later.by_ref().take(3).all(|frame| frame == dark));
        assert!(program.succeeds());
    }
}

#[test]
fn adalight_refuses_a_rate_that_the_port_cannot_carry() {
    let desk = Desk::new();
    let arduino = Port::plug_in(&desk, "port");
    desk.refuses("play flatland --to serial:port --fps 60", "at most 22.3 frames a second");
    assert!(!arduino.has_bytes());
}

/// Only the least time is held to, which no load on the machine can shorten.
#[test]
fn adalight_leaves_the_controller_time_to_drive_its_leds_after_a_reload_too() {
    let desk = Desk::new();
    desk.write("s.toml", scene("30", ""));
    let mut arduino = Port::plug_in(&desk, "port");
    let _program = play(&desk, "--to serial:port --baud 500000");
    arduino.greet(b"Ada\n");
    let saved = Instant::now();
    desk.write("s.toml", scene("300", ""));
    let mut long_frames = 0;
    while long_frames <= 100 {
        let header = arduino.take(6);
        let leds = 1 + usize::from(u16::from_be_bytes([header[3], header[4]]));
        arduino.take(3 * leds);
        long_frames += u32::from(leds == 300);
    }
    // Each takes 18.1 ms on the wire, and 9 ms to drive.
    assert!(saved.elapsed() >= 100 * Duration::from_micros(27_100));
    logged(&desk, "allow 34.3 frames a second");
}

#[test]
fn adalight_picks_up_a_controller_that_is_plugged_in_again() {
    let desk = Desk::new();
    desk.write("s.toml", plain("#102030"));
    let mut arduino = Port::plug_in(&desk, "port");
    // This one never greets, so each time it is opened it is left to boot for two seconds.
    let boots = |arduino: &mut Port, since: Instant| {
        assert_eq!(arduino.take(9), b"Ada\0\0\x55\x10\x20\x30");
        assert!(since.elapsed() >= Duration::from_secs(2));
    };
    let (started, mut program) = (Instant::now(), play(&desk, "--to serial:port"));
    boots(&mut arduino, started);

    std::fs::remove_file(desk.path("port")).unwrap();
    drop(arduino);
    logged(&desk, "lost serial:port");
    let (plugged, mut arduino) = (Instant::now(), Port::plug_in(&desk, "port"));
    boots(&mut arduino, plugged);
    program.signal("INT");
    eventually("the strip is blanked", || (arduino.take(9) == b"Ada\0\0\x55\0\0\0").then_some(()));
    assert!(program.succeeds());
}
