//! What keys and the mouse do, the same in a window and a terminal.

pub const HELP: &str =
    "wasd rf move | arrows, drag turn | space pause | , . scrub | 0 reset | q quit";
pub const TURNING_HELP: &str =
    "arrows, drag turn the LEDs | space pause | , . scrub | 0 reset | q quit";
pub const STILL_HELP: &str = "space pause | , . scrub | q quit";
pub const LIT_HELP: &str = " | l as lit";
pub const HIDDEN_HELP: &str =
    "tg yh uj move along the 4th, 5th and 6th axes | capitals turn towards them";

/// The keys that move the eye up and down each of its own axes.
const AXIS_KEYS: [[char; 2]; 6] =
    [['w', 's'], ['a', 'd'], ['r', 'f'], ['t', 'g'], ['y', 'h'], ['u', 'j']];

const DEGREES_PER_KEY: f64 = 3.0;

/// What a drag across the whole display does.
const DEGREES_PER_DRAG: f64 = 90.0;
const STEPS_PER_DRAG: f64 = 40.0;

const SCRUB_MICROS: i64 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// Along one of the eye's axes, by so many steps.
    Move(usize, f64),
    /// From forward towards one of the eye's axes, by so many degrees.
    Turn(usize, f64),
    /// Through time, by so many microseconds.
    Scrub(i64),
    Pause,
    /// Between the scene's colours and the light that the LEDs give.
    ToggleLit,
    Reset,
    Quit,
}

pub const LEFT: Action = Action::Turn(1, DEGREES_PER_KEY);
pub const RIGHT: Action = Action::Turn(1, -DEGREES_PER_KEY);
pub const UP: Action = Action::Turn(2, DEGREES_PER_KEY);
pub const DOWN: Action = Action::Turn(2, -DEGREES_PER_KEY);

pub fn typed(key: char) -> Option<Action> {
    Some(match key {
        'q' | 'Q' => Action::Quit,
        ' ' => Action::Pause,
        'l' | 'L' => Action::ToggleLit,
        '0' => Action::Reset,
        ',' => Action::Scrub(-SCRUB_MICROS),
        '.' => Action::Scrub(SCRUB_MICROS),
        '<' => Action::Scrub(-10 * SCRUB_MICROS),
        '>' => Action::Scrub(10 * SCRUB_MICROS),
        _ => {
            let axis =
                AXIS_KEYS.iter().position(|keys| keys.contains(&key.to_ascii_lowercase()))?;
            let sign = if AXIS_KEYS[axis][0].eq_ignore_ascii_case(&key) { 1.0 } else { -1.0 };
            if key.is_uppercase() && axis > 0 {
                Action::Turn(axis, sign * DEGREES_PER_KEY)
            } else {
                Action::Move(axis, sign)
            }
        }
    })
}

/// A drag by shares of the display's width, rightwards and downwards. The left button turns the eye
/// and the right one moves it; with control held, they work on the fourth and fifth axes.
pub fn dragged(shares: [f64; 2], left_button: bool, control: bool) -> [Action; 2] {
    [0, 1].map(|i| {
        let axis = 1 + i + 2 * usize::from(control);
        if left_button {
            Action::Turn(axis, shares[i] * DEGREES_PER_DRAG)
        } else {
            Action::Move(axis, shares[i] * STEPS_PER_DRAG)
        }
    })
}
