//! Replaces a file's contents, and nothing else about it, in one step. The new contents go to a
//! draft beside the file, which takes its name once it is safely on disk, and is otherwise removed.

use super::attributes;
use super::folder::Folder;
use libc::{EACCES, EBUSY, EEXIST, ELOOP, ENOENT, EPERM, EROFS, EXDEV, O_CREAT, O_EXCL, O_WRONLY};
use std::ffi::{CString, OsStr};
use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::process;

const MOST_LINKS: usize = 40;
const PRIVATE: u32 = 0o600;
const SET_GROUP_ID: u32 = 0o2000;

/// What the system said, and what that means here if it is not plain.
pub struct Refusal {
    pub errno: i32,
    pub cause: Option<String>,
}

impl Refusal {
    pub(super) fn because(cause: impl Into<String>, error: io::Error) -> Self {
        Self { cause: Some(cause.into()), ..error.into() }
    }

    fn only(cause: &str) -> Self {
        Self { errno: 0, cause: Some(cause.into()) }
    }
}

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Self { errno: error.raw_os_error().unwrap_or(libc::EIO), cause: None }
    }
}

pub(super) type Result<T> = std::result::Result<T, Refusal>;

pub struct Draft {
    /// Held open, so that neither a `chdir` nor a rename makes us lose it.
    folder: Folder,
    target: CString,
    old: Option<File>,
    name: CString,
    file: File,
    /// The one that may write and remove it. None once it is saved.
    process: Option<u32>,
}

impl Draft {
    pub fn beside(path: &[u8]) -> Result<Self> {
        // The system has its own rules on which links may be followed.
        let exists = match fs::metadata(OsStr::from_bytes(path)) {
            Ok(metadata) if !metadata.is_file() => return Err(not_regular()),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.into()),
            found => found.is_ok(),
        };
        let (folder, target) = follow_links(path)?;
        let old = open_old(&folder, &target)?;
        if exists && old.is_none() {
            return Err(Refusal::only("it leads to a file that has no name"));
        }
        let (name, file) = create(&folder, if old.is_some() { PRIVATE } else { 0o666 })?;
        let draft = Self { folder, target, old, name, file, process: Some(process::id()) };
        if let Some(old) = &draft.old {
            // Better to fail now than after the last record.
            keep_owner(old, &draft.file)?;
        }
        Ok(draft)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.check_process()?;
        Ok(self.file.write_all(bytes)?)
    }

    pub fn save(&mut self) -> Result<()> {
        self.check_process()?;
        // Its rights may have been narrowed meanwhile.
        if let Some(old) = open_old(&self.folder, &self.target)?.or(self.old.take()) {
            self.file.set_permissions(Permissions::from_mode(PRIVATE))?;
            // In this order, as a new owner clears capabilities and set-ID bits.
            keep_owner(&old, &self.file)?;
            attributes::copy(&old, &self.file)?;
            self.file.set_permissions(old.metadata()?.permissions())?;
        }
        self.file.sync_all()?;
        self.folder.rename(&self.name, &self.target).map_err(|error| {
            match error.raw_os_error() {
                Some(EBUSY | EXDEV) => Refusal::because(
                    "it is a mount point, such as a bind mount, which a rename cannot replace",
                    error,
                ),
                Some(EACCES | EPERM | EROFS) => {
                    Refusal::because("its folder does not let a rename replace it", error)
                }
                _ => error.into(),
            }
        })?;
        self.process = None;
        Ok(())
    }

    fn check_process(&self) -> Result<()> {
        let is_ours = self.process == Some(process::id());
        is_ours.then_some(()).ok_or_else(|| Refusal::only("another process began to write it"))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if self.check_process().is_ok() {
            self.folder.remove(&self.name);
        }
    }
}

fn not_regular() -> Refusal {
    Refusal::only("it is not a regular file")
}

/// The folder and the name of what the path finally leads to, which need not exist.
fn follow_links(path: &[u8]) -> io::Result<(Folder, CString)> {
    let (mut folder, mut name) = Folder::of(path, None)?;
    for _ in 0..=MOST_LINKS {
        let Some(link) = folder.read_link(&name) else { return Ok((folder, name)) };
        (folder, name) = Folder::of(&link, Some(&folder))?;
    }
    Err(io::Error::from_raw_os_error(ELOOP))
}

/// A rename would not ask whether we may write the file, so this does.
fn open_old(folder: &Folder, name: &CString) -> Result<Option<File>> {
    match folder.open(name, O_WRONLY | libc::O_NONBLOCK | libc::O_NOFOLLOW, 0) {
        Ok(file) if file.metadata()?.is_file() => Ok(Some(file)),
        Ok(_) => Err(not_regular()),
        Err(error) if error.raw_os_error() == Some(ENOENT) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

fn create(folder: &Folder, mode: u32) -> Result<(CString, File)> {
    let mut attempt = 0_u64;
    loop {
        let name = CString::new(format!(".json-xs-{}-{attempt}", process::id())).expect("no NUL");
        let error = match folder.open(&name, O_WRONLY | O_CREAT | O_EXCL, mode) {
            Ok(file) => return Ok((name, file)),
            Err(error) => error,
        };
        match error.raw_os_error() {
            Some(EEXIST) => attempt += 1,
            Some(EACCES | EPERM | EROFS) => {
                let cause = "its folder is not writable, so a rename cannot put a new file there";
                return Err(Refusal::because(cause, error));
            }
            _ => return Err(error.into()),
        }
    }
}

/// Only root may give a file away, but anyone may give it a group of theirs.
fn keep_owner(old_file: &File, draft: &File) -> Result<()> {
    let (old, new) = (old_file.metadata()?, draft.metadata()?);
    if old.uid() != new.uid() {
        fchown(draft, Some(old.uid()), None)
            .map_err(|error| Refusal::because("a new file cannot keep its owner", error))?;
    }
    if old.gid() == new.gid() {
        return Ok(());
    }
    let (group, others) = (old.mode() >> 3 & 7, old.mode() & 7);
    let matters =
        group != others || old.mode() & SET_GROUP_ID != 0 || attributes::has_acl(old_file);
    match fchown(draft, None, Some(old.gid())) {
        Err(error) if matters => Err(Refusal::because("a new file cannot keep its group", error)),
        _ => Ok(()),
    }
}
