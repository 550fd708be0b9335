//! Finds the drive that a board shows in BOOTSEL mode, and writes to it.

use crate::board::{BOARDS, BoardKind};
use crate::error::{Error, Result};
use crate::files;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs, thread};

const INFO: &str = "INFO_UF2.TXT";

/// The end of a file, which is sent by itself: a whole page of the system's cache.
const TAIL_BYTES: usize = 4096;

/// How long the system may take to notice that a drive has gone.
const LINGERING: Duration = Duration::from_secs(3);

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

    /// The one board that is plugged in, if there is any.
    pub fn find() -> Result<Option<Self>> {
        let mut drives = Vec::from_iter(folders().iter().filter_map(|it| Self::at(it).ok()));
        let mut seen = std::collections::HashSet::new();
        drives.retain(|drive| seen.insert(fs::canonicalize(&drive.folder).ok()));
        if drives.len() <= 1 {
            return Ok(drives.pop());
        }
        let named = |drive: &Self| format!("a {} at {}", drive.board.name, drive.folder.display());
        let all = Vec::from_iter(drives.iter().map(named)).join(", and ");
        Err(Error::new(format!("there are {} boards: {all}", drives.len()))
            .with_help("choose one with `--drive FOLDER`"))
    }

    /// Writes straight to a file on the drive: the ROM takes each block as it comes, so a draft would do no good.
    pub fn write(&self, name: &Path, uf2: &[u8]) -> Result<()> {
        let path = self.folder.join(name);
        let sent = fs::File::create(&path).and_then(|mut file| {
            let send = |bytes: &[u8]| file.write_all(bytes).and_then(|()| file.sync_all());
            deliver(uf2, send, || self.goes_away())
        });
        sent.map_err(|cause| Error::file("write", &path, cause))
    }

    fn goes_away(&self) -> bool {
        (0..30).any(|_| {
            thread::sleep(LINGERING / 30);
            Self::at(&self.folder).is_err()
        })
    }
}

/// The ROM restarts the board as soon as it has the last block, so the drive may vanish before that write
/// returns. A failure any earlier is a real one.
fn deliver(
    uf2: &[u8],
    mut send: impl FnMut(&[u8]) -> io::Result<()>,
    has_restarted: impl FnOnce() -> bool,
) -> io::Result<()> {
    let (most, tail) = uf2.split_at(uf2.len().saturating_sub(TAIL_BYTES));
    send(most)?;
    send(tail).or_else(|cause| if has_restarted() { Ok(()) } else { Err(cause) })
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
        fat_mounts(&String::from_utf8_lossy(&fs::read("/proc/self/mounts").unwrap_or_default()))
    }
}

/// The FAT drives in Linux's table of mounts, and those that WSL borrows from Windows. Others are left
/// alone, since a look at a network's folder can hang.
fn fat_mounts(table: &str) -> Vec<PathBuf> {
    let unescaped = |folder: &str| {
        let escapes = [("\\040", " "), ("\\011", "\t"), ("\\012", "\n"), ("\\134", "\\")];
        escapes.iter().fold(folder.to_owned(), |text, (code, plain)| text.replace(code, plain))
    };
    let folder = |line: &str| match Vec::from_iter(line.split(' '))[..] {
        [_, folder, "vfat" | "msdos" | "drvfs", ..] => Some(unescaped(folder).into()),
        [_, folder, "9p", options, ..] if options.contains("drvfs") => {
            Some(unescaped(folder).into())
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
        assert_eq!(fat_mounts(table), ["/media/a b\\040/RPI-RP2", "/mnt/e"].map(PathBuf::from));
    }

    #[test]
    fn a_drive_may_vanish_at_the_last_block_and_no_sooner() {
        let succeeds = |mut room: usize, has_restarted: bool| {
            let send = |bytes: &[u8]| {
                room = room.checked_sub(bytes.len()).ok_or(io::ErrorKind::NotFound)?;
                Ok(())
            };
            deliver(&[0; 16_384], send, || has_restarted).is_ok()
        };
        assert!(succeeds(16_384, false) && succeeds(16_000, true));
        assert!(!succeeds(16_000, false) && !succeeds(8192, true));
    }
}
