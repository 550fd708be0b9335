//! Finds the drive that a board shows in BOOTSEL mode, and writes to it.

use crate::board::{BOARDS, BoardKind};
use crate::error::{Error, Result};
use crate::files;
use crate::usb::within;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

const INFO: &str = "INFO_UF2.TXT";

/// The end of a file, which is sent by itself: a whole page of the system's cache.
const TAIL_BYTES: usize = 4096;

/// How long a board may take to restart, and the system to mount its drive or to notice that it has gone.
const PATIENCE: Duration = Duration::from_secs(15);

pub struct Drive {
    pub folder: PathBuf,
    pub board: &'static BoardKind,
}

impl Drive {
    /// The board whose drive is this folder.
    pub fn at(folder: &Path) -> Result<Self> {
        let refusal = |cause: String| {
            Error::new(format!("{} is not a Pico's drive: {cause}", folder.display()))
        };
        let path = files::find(folder, INFO);
        if !path.is_file() {
            let cause = if folder.is_dir() {
                format!("it has no {INFO}")
            } else {
                "there is no such folder".into()
            };
            return Err(refusal(cause).with_help("hold BOOTSEL while you plug the board in"));
        }
        let info = files::read_text(&path, 1 << 20)?;
        let fields = info.lines().filter_map(|line| line.split_once(':'));
        let mut ids = fields.filter(|(key, _)| key.trim().eq_ignore_ascii_case("Board-ID"));
        let id = ids.next().ok_or_else(|| refusal(format!("its {INFO} has no Board-ID")))?.1.trim();
        match BOARDS.iter().find(|board| board.drive_id.eq_ignore_ascii_case(id)) {
            Some(board) => Ok(Self { folder: folder.to_owned(), board }),
            None => Err(refusal(format!("its Board-ID is `{}`", id.escape_debug()))),
        }
    }

    fn all() -> Vec<Self> {
        let mut drives = Vec::from_iter(folders().iter().filter_map(|it| Self::at(it).ok()));
        let mut seen = std::collections::HashSet::new();
        drives.retain(|drive| seen.insert(fs::canonicalize(&drive.folder).ok()));
        drives
    }

    /// The drive that appears once a board has been restarted.
    pub fn brought_up(board: &BoardKind, restart: impl FnOnce() -> Result<()>) -> Result<Self> {
        let others = Self::all();
        restart()?;
        let is_new =
            |it: &Self| it.board.id == board.id && others.iter().all(|old| old.folder != it.folder);
        within(PATIENCE, || Self::all().into_iter().find(is_new)).ok_or_else(|| {
            let (name, label) = (board.name, board.drive_id);
            Error::new(format!("the {name} was asked to restart, but its drive has not appeared"))
                .with_help(format!(
                    "mount the drive {label} and flash again; if there is none, hold BOOTSEL while you plug the board in"
                ))
        })
    }

    /// The one board that is in BOOTSEL mode, if there is any.
    pub fn find() -> Result<Option<Self>> {
        let mut drives = Self::all();
        if drives.len() <= 1 {
            return Ok(drives.pop());
        }
        let named = |drive: &Self| format!("a {} at {}", drive.board.name, drive.folder.display());
        let all = Vec::from_iter(drives.iter().map(named)).join(", and ");
        Err(Error::new(format!("there are {} boards: {all}", drives.len()))
            .with_help("choose one with `--drive FOLDER`"))
    }

    /// Writes straight to a file on the drive: the ROM takes each block as it comes, so a draft would do no good.
    /// It drops a block that it refuses with no error, so the only sign of success is that the drive goes away.
    pub fn write(&self, name: &Path, uf2: &[u8]) -> Result<()> {
        let (path, device) = (self.folder.join(name), self.device());
        let has_gone =
            || Self::at(&self.folder).is_err() || device.as_ref().is_some_and(|it| !it.exists());
        let sent = fs::File::create(&path).and_then(|mut file| {
            let send = move |bytes: &[u8]| file.write_all(bytes).and_then(|()| files::flush(&file));
            deliver(uf2, send, || within(PATIENCE, || has_gone().then_some(())).is_some())
        });
        let has_restarted = sent.map_err(|cause| Error::file("write", &path, cause))?;
        has_restarted.then_some(()).ok_or_else(|| {
            Error::new(format!("wrote {}, but the board has not restarted", path.display())).with_help(
                "check that this folder is the board's own drive, and eject it in case the system holds the \
                 file back; if the drive comes back, the board has refused the file",
            )
        })
    }

    /// On Linux, a drive that was mounted by hand outlives its device, and its files may still be cached.
    fn device(&self) -> Option<PathBuf> {
        let ours = fs::canonicalize(&self.folder).ok()?;
        let (device, _) =
            fat_mounts(&mount_table()).into_iter().rfind(|(_, folder)| *folder == ours)?;
        (device.starts_with("/dev") && device.exists()).then_some(device)
    }
}

/// Returns whether the board has restarted. The ROM does that as soon as it has the last block, so the
/// drive may vanish before that write returns. A failure any earlier is a real one.
fn deliver(
    uf2: &[u8],
    mut send: impl FnMut(&[u8]) -> io::Result<()>,
    has_restarted: impl FnOnce() -> bool,
) -> io::Result<bool> {
    let (most, tail) = uf2.split_at(uf2.len().saturating_sub(TAIL_BYTES));
    send(most)?;
    let sent = send(tail);
    // A system that cannot flush the file sends it once it is closed.
    drop(send);
    if has_restarted() { Ok(true) } else { sent.map(|()| false) }
}

/// Where drives are mounted, unless `RAYSTRIP_DRIVES` lists the folders to try.
fn folders() -> Vec<PathBuf> {
    if let Some(list) = env::var_os("RAYSTRIP_DRIVES") {
        env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()).collect()
    } else if cfg!(windows) {
        ('C'..='Z').map(|letter| format!("{letter}:\\").into()).collect()
    } else if cfg!(target_os = "macos") {
        fs::read_dir("/Volumes").into_iter().flatten().flatten().map(|entry| entry.path()).collect()
    } else {
        fat_mounts(&mount_table()).into_iter().map(|(_, folder)| folder).collect()
    }
}

fn mount_table() -> String {
    String::from_utf8_lossy(&fs::read("/proc/self/mounts").unwrap_or_default()).into()
}

/// The device and the folder of each FAT drive in Linux's table of mounts, and of those that WSL borrows
/// from Windows. Others are left alone, since a look at a network's folder can hang.
fn fat_mounts(table: &str) -> Vec<(PathBuf, PathBuf)> {
    let unescaped = |folder: &str| {
        let escapes = [("\\040", " "), ("\\011", "\t"), ("\\012", "\n"), ("\\134", "\\")];
        escapes.iter().fold(folder.to_owned(), |text, (code, plain)| text.replace(code, plain))
    };
    let folder = |line: &str| match Vec::from_iter(line.split(' '))[..] {
        [device, folder, "vfat" | "msdos" | "drvfs", ..] => {
            Some((device.into(), unescaped(folder).into()))
        }
        [device, folder, "9p", options, ..] if options.contains("drvfs") => {
            Some((device.into(), unescaped(folder).into()))
        }
        _ => None,
    };
    table.lines().filter_map(folder).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_fat_drives_are_looked_at() {
        let table = "/dev/sda1 / ext4 rw 0 0\n/dev/sdb1 /media/a\\040b\\134040/RPI-RP2 vfat rw 0 0\n\
                     nas:/ /mnt/nas nfs4 rw 0 0\nE: /mnt/e 9p rw,aname=drvfs;path=E: 0 0\n\n";
        let wanted = [("/dev/sdb1", "/media/a b\\040/RPI-RP2"), ("E:", "/mnt/e")];
        assert_eq!(
            fat_mounts(table),
            wanted.map(|(device, folder)| (device.into(), folder.into()))
        );
    }

    #[test]
    fn a_drive_may_vanish_at_the_last_block_and_no_sooner() {
        let outcome = |mut room: usize, has_restarted: bool| {
            let send = |bytes: &[u8]| {
                room = room.checked_sub(bytes.len()).ok_or(io::ErrorKind::NotFound)?;
                Ok(())
            };
            deliver(&[0; 16_384], send, || has_restarted).ok()
        };
        assert_eq!([outcome(16_384, true), outcome(16_000, true)], [Some(true); 2]);
        assert_eq!(outcome(16_384, false), Some(false));
        assert_eq!([outcome(16_000, false), outcome(8192, true)], [None; 2]);
    }
}
