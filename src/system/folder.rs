//! An open folder, and the calls on the names in it, which the standard library lacks.

use libc::c_int;
use std::ffi::{CStr, CString};
use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, FromRawFd};

/// `O_PATH` needs no right to list the folder.
#[cfg(target_os = "linux")]
const ONLY_SEARCH: c_int = libc::O_PATH;
#[cfg(not(target_os = "linux"))]
const ONLY_SEARCH: c_int = libc::O_RDONLY;

pub struct Folder(File);

impl Folder {
    /// Opens the folder of a path, and gives its last name too. A relative path starts from `start`,
    /// or else from the current folder.
    pub fn of(path: &[u8], start: Option<&Self>) -> io::Result<(Self, CString)> {
        let last_name = path.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
        let (folder, name) = path.split_at(last_name);
        if name.is_empty() {
            return Err(io::Error::from_raw_os_error(libc::ENOENT));
        }
        let folder = CString::new(if folder.is_empty() { b"." } else { folder })?;
        let start = start.map_or(libc::AT_FDCWD, Self::descriptor);
        let folder = open_at(start, &folder, ONLY_SEARCH | libc::O_DIRECTORY, 0)?;
        Ok((Self(folder), CString::new(name)?))
    }

    pub fn open(&self, name: &CStr, flags: c_int, mode: u32) -> io::Result<File> {
        open_at(self.descriptor(), name, flags, mode)
    }

    /// `None` if there is no link of that name.
    pub fn read_link(&self, name: &CStr) -> Option<Vec<u8>> {
        let mut link = vec![0_u8; libc::PATH_MAX as usize];
        // SAFETY: the name ends with a NUL, and the buffer has the length that is given.
        let length = unsafe {
            libc::readlinkat(self.descriptor(), name.as_ptr(), link.as_mut_ptr().cast(), link.len())
        };
        link.truncate(length.try_into().ok()?);
        Some(link)
    }

    pub fn rename(&self, from: &CStr, to: &CStr) -> io::Result<()> {
        let folder = self.descriptor();
        // SAFETY: both names end with a NUL.
        match unsafe { libc::renameat(folder, from.as_ptr(), folder, to.as_ptr()) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }

    /// A failure is ignored: this tidies up after another one.
    pub fn remove(&self, name: &CStr) {
        // SAFETY: the name ends with a NUL.
        unsafe { libc::unlinkat(self.descriptor(), name.as_ptr(), 0) };
    }

    fn descriptor(&self) -> c_int {
        self.0.as_raw_fd()
    }
}

fn open_at(folder: c_int, name: &CStr, flags: c_int, mode: u32) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    let flags = flags | libc::O_LARGEFILE;
    loop {
        // SAFETY: the name ends with a NUL.
        let opened = unsafe { libc::openat(folder, name.as_ptr(), flags | libc::O_CLOEXEC, mode) };
        if opened >= 0 {
            // SAFETY: the descriptor is new, so nothing else owns it.
            return Ok(unsafe { File::from_raw_fd(opened) });
        }
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
}
