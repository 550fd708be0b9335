//! The simulator, driven by keys in a real terminal and a real window.

use crate::support::*;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

/// A red disc in the middle of a blue strip, in four dimensions.
const SCENE: &str = "dimensions = 4\nshading = 'falloff'\nambient = 1\nfalloff = { k = 1, n = 0 }\nbackground = '#0000c8'\nscreen.size = [40]
camera.position = [-6, 0, 0, 0]\nobject = [{ type = 'ball', color = '#c80000', spin = { yz = 10 } }]\n";

fn output_of(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap_or_else(|cause| panic!("cannot run {command:?}: {cause}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// A tmux server of its own, with one shell.
struct Tmux(Desk);

impl Tmux {
    fn start() -> Self {
        let tmux = Self(Desk::new());
        tmux.0.write("s.toml", SCENE);
        tmux.run(&["-f", "/dev/null", "new-session", "-d", "-x", "100", "-y", "30", "sh"]);
        tmux
    }

    fn command(&self) -> Command {
        let mut command = Command::new("tmux");
        command
            .arg("-u")
            .arg("-S")
            .arg(self.0.path("socket"))
            .current_dir(self.0.path(""))
            .env_remove("DISPLAY")
            .env_remove("TMUX");
        command
    }

    fn run(&self, arguments: &[&str]) -> String {
        String::from_utf8(output_of(self.command().args(arguments))).unwrap()
    }

    fn keys(&self, keys: &[&str]) {
        self.run(&[&["send-keys"], keys].concat());
    }

    fn wait_for(&self, what: &str, test: impl Fn(&str) -> bool) {
        eventually(what, || test(&self.run(&["capture-pane", "-p", "-e"])).then_some(()));
    }

    fn shows(&self, words: &str) {
        self.wait_for(words, |screen| screen.contains(words));
    }

    /// Plays in a subshell that leaves its process id in `pid`, and then reports on the terminal.
    fn play(&self, arguments: &str) {
        let line = format!(
            "clear; was=$(stty -g); sh -c 'echo $$ >pid; exec {PROGRAM} {arguments}'; echo exit=$? same=$([ $was = $(stty -g) ] && echo yes)"
        );
        self.keys(&[&line, "Enter"]);
        self.shows("q quit");
    }

    fn assert_restored(&self) {
        self.shows("exit=0 same=yes");
        assert_eq!(
            self.run(&[
                "display-message",
                "-p",
                "#{alternate_on} #{cursor_flag} #{mouse_any_flag} #{wrap_flag}"
            ]),
            "0 1 0 1\n"
        );
    }
}

impl Drop for Tmux {
    fn drop(&mut self) {
        self.command().arg("kill-server").status().ok();
    }
}

#[test]
#[ignore = "needs tmux; tests/run runs it"]
fn the_terminal_follows_keys_and_saves() {
    let tmux = Tmux::start();
    let strip_has = |color: &'static str| {
        move |screen: &str| screen.lines().next().is_some_and(|leds| leds.contains(color))
    };
    tmux.play("play s.toml");
    tmux.wait_for("the disc shows", strip_has("38;2;200;0;0"));
    tmux.wait_for("the forecast shows", |screen| {
        screen.contains("Pico ") && screen.contains(" fps")
    });
    tmux.keys(&["Space"]);
    tmux.shows("paused");
    tmux.keys(&["-N", "12", "t"]);
    tmux.wait_for("the eye has passed the disc along w", |screen| {
        screen.contains("moved 0.0 0.0 0.0 1.") && !strip_has("38;2;200;0;0")(screen)
    });
    tmux.keys(&["0", "Left", "Left"]);
    tmux.shows("turned 6 deg");
    tmux.keys(&["-N", "99", "<"]);
    tmux.wait_for("time is before zero", |screen| {
        screen.lines().any(|line| line.contains("m-") && line.contains("s paused"))
    });

    tmux.0.write("s.toml", SCENE.replace("color", "colr"));
    tmux.wait_for("the error shows over the last good scene", |screen| {
        screen.contains("did you mean `color`?") && strip_has("38;2;200;0;0")(screen)
    });
    tmux.0.write("s.toml", SCENE.replace("#c80000", "#00c800"));
    tmux.wait_for("the new colour shows", |screen| {
        !screen.contains("did you mean") && strip_has("38;2;0;200;0")(screen)
    });
    tmux.keys(&["q"]);
    tmux.assert_restored();
}

#[test]
#[ignore = "needs tmux; tests/run runs it"]
fn the_terminal_is_restored_however_the_demo_ends() {
    for ending in ["C-c", "Escape", "-TERM", "-HUP", "-INT"] {
        let tmux = Tmux::start();
        tmux.play("");
        tmux.shows("fire");
        tmux.run(&["resize-window", "-x", "3", "-y", "2"]);
        tmux.run(&["resize-window", "-x", "90", "-y", "20"]);
        if ending.starts_with('-') {
            output_of(
                Command::new("sh")
                    .current_dir(tmux.0.path(""))
                    .args(["-c", &format!("kill {ending} $(cat pid)")]),
            );
        } else {
            tmux.keys(&[ending]);
        }
        tmux.assert_restored();
    }
}

#[test]
#[cfg(feature = "window")]
#[ignore = "needs Xvfb, xdotool and ImageMagick; tests/run runs it"]
fn the_window_follows_keys_and_the_mouse() {
    let desk = Desk::new();
    desk.write("s.toml", SCENE);
    desk.refuses("play s.toml --to window", "cannot open a window");

    let xvfb = Command::new("Xvfb")
        .args(["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1008x660x24"])
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn();
    let mut xvfb = Running(xvfb.expect("cannot run Xvfb"));
    let display = format!(
        ":{}",
        BufReader::new(xvfb.0.stdout.take().unwrap()).lines().next().unwrap().unwrap()
    );
    let mut program =
        Running(desk.command("play s.toml").env("DISPLAY", &display).spawn().unwrap());

    let tool =
        |line: &str| output_of(Command::new("sh").args(["-c", line]).env("DISPLAY", &display));
    // Which of the 40 LEDs are red, once the strip is there.
    let red_leds = || {
        let row = tool("import -window root -crop 1008x1+0+28 -depth 8 rgb:-");
        let led = |index: usize| &row[3 * (index * 252 + 126) / 10 / 3 * 3..][..3];
        (0..40)
            .all(|index| led(index)[0].max(led(index)[2]) > 250)
            .then(|| (0..40).filter(|&index| led(index)[0] > 250).collect::<Vec<_>>())
    };
    let wait_for = |what: &str, test: &dyn Fn(&[usize]) -> bool| {
        eventually(what, || red_leds().filter(|leds| test(leds)))
    };
    let centered =
        wait_for("the disc is in the middle", &|leds| leds.contains(&19) && leds.contains(&20));

    tool("xdotool mousemove 500 300 type aaaaaaaaaaaa");
    wait_for("a step to the left puts the disc to the right", &|leds| leds.first() > Some(&19));
    tool("xdotool type 0TTTTT");
    wait_for("a turn towards w loses the disc", &|leds| leds.is_empty());
    tool("xdotool type 0");
    wait_for("the view is reset", &|leds| leds == centered);
    tool("xdotool mousedown 1");
    eventually("a drag to the left carries the disc left", || {
        tool("xdotool mousemove_relative -- -20 0");
        red_leds().filter(|leds| leds.last().is_some_and(|&last| last < 20))
    });
    tool("xdotool mouseup 1 type q");
    assert!(program.succeeds());
    // Asked rather than killed, so that it removes its socket.
    xvfb.signal("TERM");
    xvfb.succeeds();
}
