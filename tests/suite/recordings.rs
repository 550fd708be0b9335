//! GIFs and animated PNGs, against the frames that they record.

use crate::support::*;
use raystrip::core::Rgb;
use std::fs::File;
use std::io::BufReader;

/// A ball with a small highlight passes before a patch with very many colours.
const COLORFUL: &str = "screen.size = [160, 120]\nduration = 1\ncamera.position = [-3, 0, 0]
    object = [
        { type = 'shell', cuts = 2, center = [2, 0, 0], radius = 2.5, specular = 1, shininess = 2, corners = ['#00f', '#f00', '#ff0', '#0f0'] },
        { type = 'ball', center = [-1, 0.6, 0], radius = 0.2, color = '#401000', specular = 1, shininess = 300, spin.yz = 360 },
    ]";

/// Each frame's pixels, and its delay in hundredths of a second.
fn read_gif(desk: &Desk, name: &str) -> (Vec<Vec<Rgb>>, Vec<u16>) {
    let decoder = gif::Decoder::new(File::open(desk.path(name)).unwrap()).unwrap();
    assert_eq!(decoder.repeat(), gif::Repeat::Infinite);
    let palette: Vec<Rgb> = decoder.global_palette().unwrap().as_chunks().0.to_vec();
    let frames = decoder.into_iter().map(Result::unwrap).map(|frame| {
        assert!(frame.palette.is_none());
        (frame.buffer.iter().map(|&entry| palette[usize::from(entry)]).collect(), frame.delay)
    });
    frames.unzip()
}

/// Each frame's pixels, and its delay in seconds.
fn read_apng(desk: &Desk, name: &str) -> (Vec<Vec<Rgb>>, Vec<f64>) {
    let file = BufReader::new(File::open(desk.path(name)).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let control = reader.info().animation_control.unwrap();
    assert_eq!(control.num_plays, 0);
    let frame = |_| {
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut bytes).unwrap();
        let own = reader.info().frame_control.unwrap();
        (bytes.as_chunks().0.to_vec(), f64::from(own.delay_num) / f64::from(own.delay_den))
    };
    (0..control.num_frames).map(frame).unzip()
}

#[test]
fn an_apng_loses_nothing_and_a_gif_stays_near_and_still() {
    let desk = Desk::new();
    desk.write("s.toml", COLORFUL);
    for name in ["a.apng", "a.gif"] {
        desk.run(&format!("render s.toml --fps 8 -o {name}"));
    }
    let ((exact, _), (shown, _)) = (read_apng(&desk, "a.apng"), read_gif(&desk, "a.gif"));
    assert_eq!([exact.len(), shown.len()], [8; 2]);
    for index in 0..8 {
        assert!(exact[index] == render_in(raystrip::ScalarKind::F32, COLORFUL, index as f64 / 8.0));
        assert!(difference(&exact[index], &shown[index]) <= 24);
        let is_still = |frames: &[Vec<Rgb>], pixel: usize| frames[index][pixel] == frames[0][pixel];
        assert!((0..160 * 120).all(|pixel| is_still(&shown, pixel) || !is_still(&exact, pixel)));
    }
    assert!(shown[0] != shown[3]);
}

#[test]
fn each_lasts_one_loop_and_few_colours_are_kept_as_they_are() {
    let desk = Desk::new();
    let ball = "{ type = 'ball', center = [0, 2], color = '#fe0', spin.xy = 120 }";
    desk.write("s.toml", format!("dimensions = 2\nambient = 1\nlight = []\nobject = [{ball}]"));
    for name in ["a.apng", "a.GIF"] {
        desk.run(&format!("render s.toml --size 30 --fps 30 -o {name}"));
    }
    let ((exact, seconds), (shown, hundredths)) =
        (read_apng(&desk, "a.apng"), read_gif(&desk, "a.GIF"));
    assert_eq!((shown.len(), shown[0].len(), hundredths.iter().sum::<u16>()), (90, 720 * 48, 300));
    assert!((seconds.iter().sum::<f64>() - 3.0).abs() < 1e-9 && exact == shown);
}

#[test]
fn too_long_a_recording_gets_advice_that_would_help() {
    let desk = Desk::new();
    let scene = "screen.size = 4\nobject = [{ type = 'box', spin.xy = 0.1 }]";
    desk.write("loop.toml", scene);
    desk.refuses("render loop.toml --history -o a.png", "give the scene a `duration`");
    desk.write("long.toml", format!("duration = 1000\n{scene}"));
    desk.refuses(
        "render long.toml --history -o a.png",
        "`--frames 25000` records it all; or ask for fewer, or lower `--fps`",
    );
}
