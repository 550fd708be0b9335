//! The simulator in a window.

use super::Display;
use crate::SceneFile;
use crate::canvas::{BACKDROP, Canvas};
use crate::error::{Error, Result};
use crate::lettering::{LETTER_WIDTH, LINE_HEIGHT, write_line};
use crate::simulator::Caption;
use crate::simulator::controls::{self, Action};
use minifb::{InputCallback, Key, KeyRepeat, MouseButton, MouseMode, WindowOptions};
use raystrip_core::Rgb;
use std::cell::RefCell;
use std::rc::Rc;

const MARGIN: usize = 6;

/// Wide enough for seven pixels to each of 144 LEDs.
const SIZE: [usize; 2] = [1008, 660];

/// What `minifb` reports for one notch of a wheel.
const NOTCH: f32 = if cfg!(windows) { 12.0 } else { 1.0 };

pub struct Window {
    window: minifb::Window,
    typed: Typed,
    /// Where the mouse was, while a button is down.
    grip: Option<(f32, f32)>,
}

impl Window {
    pub fn open(file: &SceneFile) -> Result<Self> {
        let options = WindowOptions { resize: true, ..WindowOptions::default() };
        let title = format!("raystrip: {}", file.name());
        let mut window =
            minifb::Window::new(&title, SIZE[0], SIZE[1], options).map_err(|cause| {
                Error::new(format!("cannot open a window: {cause:?}"))
                    .with_help("`--to terminal` needs no display")
            })?;
        let typed = Typed::default();
        window.set_input_callback(Box::new(Keyboard(typed.clone())));
        // The caller keeps the pace.
        window.set_target_fps(0);
        Ok(Self { window, typed, grip: None })
    }

    fn mouse_actions(&mut self) -> Vec<Action> {
        let [left, right] = [MouseButton::Left, MouseButton::Right]
            .map(|button| self.window.get_mouse_down(button));
        let grip = self.window.get_mouse_pos(MouseMode::Pass).filter(|_| left || right);
        let wheel = self.window.get_scroll_wheel().map(|(_, delta)| scrolled(delta));
        let drag = std::mem::replace(&mut self.grip, grip)
            .zip(grip)
            .filter(|(from, to)| from != to)
            .map(|(from, to)| {
                let shares = [to.0 - from.0, to.1 - from.1]
                    .map(|pixels| f64::from(pixels) / self.window.get_size().0.max(1) as f64);
                let control = self.window.is_key_down(Key::LeftCtrl)
                    || self.window.is_key_down(Key::RightCtrl);
                controls::dragged(shares, left, control)
            });
        drag.into_iter().flatten().chain(wheel).collect()
    }
}

impl Display for Window {
    fn actions(&mut self) -> Result<Vec<Action>> {
        let mut actions = self.mouse_actions();
        actions.extend(self.typed.take().chars().filter_map(controls::typed));
        actions.extend(self.window.get_keys_pressed(KeyRepeat::Yes).into_iter().filter_map(
            |key| match key {
                Key::Escape => Some(Action::Quit),
                Key::Left => Some(controls::LEFT),
                Key::Right => Some(controls::RIGHT),
                Key::Up => Some(controls::UP),
                Key::Down => Some(controls::DOWN),
                _ => None,
            },
        ));
        actions.extend((!self.window.is_open()).then_some(Action::Quit));
        Ok(actions)
    }

    fn columns(&self) -> usize {
        self.window.get_size().0.saturating_sub(2 * MARGIN) / LETTER_WIDTH
    }

    fn canvas_size(&self, captions: usize) -> [usize; 2] {
        let (width, height) = self.window.get_size();
        [width, height.saturating_sub(footer_height(captions))]
    }

    fn show(&mut self, canvas: &Canvas, captions: &[Caption]) -> Result<()> {
        let mut footer = Canvas::new([canvas.width, footer_height(captions.len())]);
        for (line, (text, color)) in captions.iter().enumerate() {
            write_line(&mut footer, text, [MARGIN, MARGIN + line * LINE_HEIGHT], *color);
        }
        let pack = |&[r, g, b]: &Rgb| u32::from_be_bytes([0, r, g, b]);
        let buffer: Vec<u32> = canvas.pixels.iter().chain(&footer.pixels).map(pack).collect();
        self.window.set_background_color(BACKDROP[0], BACKDROP[1], BACKDROP[2]);
        let shown =
            self.window.update_with_buffer(&buffer, canvas.width, buffer.len() / canvas.width);
        shown.map_err(|cause| Error::new(format!("cannot draw in the window: {cause:?}")))
    }
}

/// A step for each notch. A trackpad reports small shares of one, many times a second.
fn scrolled(delta: f32) -> Action {
    Action::Move(0, (delta / NOTCH).into())
}

fn footer_height(captions: usize) -> usize {
    2 * MARGIN + captions * LINE_HEIGHT
}

/// What has been typed since the last frame.
type Typed = Rc<RefCell<String>>;

/// Takes characters rather than keys, so that the keyboard's layout counts and no tap is missed.
struct Keyboard(Typed);

impl InputCallback for Keyboard {
    fn add_char(&mut self, code: u32) {
        self.0.borrow_mut().extend(char::from_u32(code));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scrolling_moves_as_far_as_its_delta() {
        for notches in [-3.0, 0.125, 1.0] {
            assert_eq!(scrolled(notches * NOTCH), Action::Move(0, notches.into()));
        }
    }
}
