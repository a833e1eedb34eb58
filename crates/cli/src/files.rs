//! Writing files so that none is lost: an old one stays until the new one is whole, and no two share a name.

use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

/// A longer chain of links is a circle.
const MOST_LINKS: usize = 40;

/// The file is whole at every moment: the new one is on the disk before it takes the old one's name.
pub fn replace_file(path: &Path, bytes: &[u8]) -> Result<()> {
    try_to_replace(path, bytes).with_context(|| format!("cannot write {}", path.display()))
}

fn try_to_replace(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let old = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced, and holds nothing to lose.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    if old.is_some() {
        // Renaming would get past a file's protection.
        File::options().append(true).open(path)?;
    }
    let target = resolved(path);
    let partial =
        target.with_file_name(format!(".domino-{}-{:?}.partial", std::process::id(), std::thread::current().id()));
    let mut file = match File::create(&partial) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => return fs::write(path, bytes),
        other => other?,
    };
    let written = old.map_or(Ok(()), |old| file.set_permissions(old.permissions()));
    let written = written.and_then(|()| file.write_all(bytes)).and_then(|()| file.sync_all());
    drop(file);
    let outcome = written.and_then(|()| match fs::rename(&partial, &target) {
        // A file that is mounted by itself, as in a container, can only be written in place.
        Err(error) if error.kind() == ErrorKind::ResourceBusy => fs::write(path, bytes),
        other => other,
    });
    let _ = fs::remove_file(&partial);
    outcome
}

/// The same path for all names of one file, whether or not that exists yet.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let in_folder = || Some(folder.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(path)
}

/// Leaves the file as it is, or absent.
pub fn check_writable(path: &Path) -> Result<()> {
    let old = fs::metadata(path).ok();
    // Opening a pipe would wait for its reader, and closing it would send that reader away.
    if old.as_ref().is_some_and(|old| !old.is_file() && !old.is_dir()) {
        return Ok(());
    }
    let opened = File::options().append(true).create(true).open(path).map(drop);
    let restored = opened.and_then(|()| if old.is_some() { Ok(()) } else { fs::remove_file(resolved(path)) });
    restored.with_context(|| format!("cannot write {}", path.display()))
}

/// Better to hear of a wrong folder now than after the run, or of a file that would be lost.
pub(crate) fn check_outputs(outputs: &[&Path], inputs: &[&Path]) -> Result<()> {
    for (index, &path) in outputs.iter().enumerate() {
        let (name, own) = (path.display(), resolved(path));
        let is_among = |others: &[&Path]| others.iter().any(|other| resolved(other) == own);
        ensure!(!is_among(inputs), "{name} is an input, and would be overwritten");
        ensure!(!is_among(&outputs[..index]), "{name} is named for two outputs");
        check_writable(path)?;
    }
    Ok(())
}

/// Keeps other runs from a file. It is a lock on a file beside it, since the file itself is replaced again and again.
pub(crate) struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// Fails with [`ErrorKind::WouldBlock`] if another run has it. The system frees the lock of a run that is killed.
    pub fn take(guarded: &Path) -> std::io::Result<Self> {
        let mut path = resolved(guarded).into_os_string();
        path.push(".lock");
        loop {
            let file = File::options().append(true).create(true).open(&path)?;
            file.try_lock()?;
            // The last holder may have removed the file between the opening and the locking.
            if is_still_at(&file, path.as_ref()) {
                return Ok(Self { path: path.into(), _file: file });
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // A file with content is not ours.
        if fs::metadata(&self.path).is_ok_and(|file| file.len() == 0) {
            let _ = fs::remove_file(&self.path);
        }
    }
}

#[cfg(unix)]
fn is_still_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).is_ok_and(|named| file.metadata().map_or(true, |own| own.ino() == named.ino()))
}

#[cfg(not(unix))]
fn is_still_at(_: &File, path: &Path) -> bool {
    path.exists()
}
