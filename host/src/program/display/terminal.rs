//! The simulator in a terminal: two pixels to a character, in 24-bit colour.

use super::Display;
use crate::canvas::{BACKDROP, Canvas};
use crate::error::{Error, Result};
use crate::simulator::Caption;
use crate::simulator::controls::{self, Action};
use crossterm::event::{
    self, DisableMouseCapture, EnableMouseCapture, Event, KeyCode, KeyEvent, KeyEventKind,
    KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use crossterm::terminal::{
    self, Clear, ClearType, DisableLineWrap, EnableLineWrap, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};
use raystrip_core::Rgb;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

/// The columns and rows of output that is not a terminal.
const PLAIN_SIZE: (u16, u16) = (80, 24);

/// The wait for input in each frame. Given none at all, the poll does not look.
const GLANCE: Duration = Duration::from_millis(1);

const RESET: &str = "\x1b[0m";

pub struct Terminal {
    /// Otherwise frames are just printed, one after another.
    is_interactive: bool,
    size: (u16, u16),
    /// The lines on the screen, so that only those that change are sent.
    lines: Vec<String>,
    mouse: (u16, u16),
    is_closed: bool,
}

impl Terminal {
    pub fn open() -> Result<Self> {
        let is_interactive = io::stdout().is_terminal();
        let size = terminal::size()
            .ok()
            .filter(|&(columns, rows)| is_interactive && columns > 0 && rows > 0)
            .unwrap_or(PLAIN_SIZE);
        // Made first, so that it restores whatever the steps below get done.
        let opened =
            Self { is_interactive, size, lines: Vec::new(), mouse: (0, 0), is_closed: false };
        if is_interactive {
            // A panic's message would otherwise vanish with the alternate screen.
            let usual = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                restore();
                usual(panic);
            }));
            terminal::enable_raw_mode().map_err(failure)?;
            execute!(
                io::stdout(),
                EnterAlternateScreen,
                cursor::Hide,
                DisableLineWrap,
                EnableMouseCapture
            )
            .map_err(failure)?;
        }
        Ok(opened)
    }

    fn mouse_actions(&mut self, event: MouseEvent) -> Vec<Action> {
        let from = std::mem::replace(&mut self.mouse, (event.column, event.row));
        let to = (event.column, event.row);
        let shares =
            [f64::from(to.0) - f64::from(from.0), 2.0 * (f64::from(to.1) - f64::from(from.1))]
                .map(|cells| cells / f64::from(self.size.0.max(1)));
        match event.kind {
            MouseEventKind::Drag(button) => controls::dragged(
                shares,
                button == MouseButton::Left,
                event.modifiers.contains(KeyModifiers::CONTROL),
            )
            .into(),
            MouseEventKind::ScrollUp => vec![Action::Move(0, 1.0)],
            MouseEventKind::ScrollDown => vec![Action::Move(0, -1.0)],
            _ => Vec::new(),
        }
    }

    fn write(&mut self, lines: Vec<String>) -> io::Result<()> {
        let mut bytes = Vec::new();
        for (row, line) in lines.iter().enumerate() {
            if !self.is_interactive {
                writeln!(bytes, "{line}{RESET}")?;
            } else if self.lines.get(row) != Some(line) {
                queue!(bytes, cursor::MoveTo(0, row as u16))?;
                write!(bytes, "{line}{RESET}")?;
            }
        }
        self.lines = lines;
        io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush())
    }
}

impl Display for Terminal {
    fn actions(&mut self) -> Result<Vec<Action>> {
        let mut actions = Vec::from_iter(self.is_closed.then_some(Action::Quit));
        while self.is_interactive && event::poll(GLANCE).map_err(failure)? {
            match event::read().map_err(failure)? {
                Event::Key(key) if key.kind != KeyEventKind::Release => {
                    actions.extend(key_action(key))
                }
                Event::Mouse(event) => actions.extend(self.mouse_actions(event)),
                Event::Resize(columns, rows) => {
                    (self.size, self.lines) = ((columns, rows), Vec::new());
                    execute!(io::stdout(), Clear(ClearType::All)).map_err(failure)?;
                }
                _ => {}
            }
        }
        Ok(actions)
    }

    fn columns(&self) -> usize {
        self.size.0.into()
    }

    fn canvas_size(&self, captions: usize) -> [usize; 2] {
        [self.columns(), 2 * usize::from(self.size.1).saturating_sub(captions)]
    }

    fn show(&mut self, canvas: &Canvas, captions: &[Caption]) -> Result<()> {
        let pictures = canvas
            .pixels
            .chunks_exact(2 * canvas.width)
            .map(|rows| half_blocks(rows.split_at(canvas.width)));
        let words = captions
            .iter()
            .map(|(text, color)| format!("{}{text:<1$}", colors(*color, BACKDROP), self.columns()));
        let lines = pictures.chain(words).take(self.size.1.into()).collect();
        match self.write(lines) {
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            written => written.map_err(failure)?,
        }
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.is_interactive && !std::thread::panicking() {
            restore();
        }
    }
}

/// Failures are ignored: if the terminal has gone, there is nothing to restore.
fn restore() {
    write!(io::stdout(), "{RESET}").ok();
    execute!(io::stdout(), DisableMouseCapture, EnableLineWrap, cursor::Show, LeaveAlternateScreen)
        .ok();
    terminal::disable_raw_mode().ok();
}

fn key_action(key: KeyEvent) -> Option<Action> {
    match key.code {
        KeyCode::Char('c' | 'd') if key.modifiers.contains(KeyModifiers::CONTROL) => {
            Some(Action::Quit)
        }
        KeyCode::Char(letter) => controls::typed(letter),
        KeyCode::Esc => Some(Action::Quit),
        KeyCode::Left => Some(controls::LEFT),
        KeyCode::Right => Some(controls::RIGHT),
        KeyCode::Up => Some(controls::UP),
        KeyCode::Down => Some(controls::DOWN),
        _ => None,
    }
}

fn half_blocks((upper, lower): (&[Rgb], &[Rgb])) -> String {
    let (mut line, mut last) = (String::new(), None);
    for cell in upper.iter().zip(lower) {
        if last.replace(cell) != Some(cell) {
            line += &colors(*cell.0, *cell.1);
        }
        line.push('▀');
    }
    line
}

/// Written out, because colour is the whole content here and `NO_COLOR` must not remove it.
fn colors([r, g, b]: Rgb, [back_r, back_g, back_b]: Rgb) -> String {
    format!("\x1b[38;2;{r};{g};{b};48;2;{back_r};{back_g};{back_b}m")
}

fn failure(cause: io::Error) -> Error {
    Error::new(format!("cannot use the terminal: {cause}"))
}
