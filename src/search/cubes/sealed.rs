//! Text files that end in a line with the CRC-32 of the rest, so that damage shows.

use std::path::Path;
use std::{fs, io};

use super::CubeError;

pub(super) const DAMAGED: &str = "it is damaged";

pub(super) fn checksum(body: &str) -> String {
    format!("{:08x}", crc32fast::hash(body.as_bytes()))
}

/// `body` is whole lines. Folders are made as needed.
pub(super) fn write(path: &Path, body: &str) -> Result<(), CubeError> {
    let fill = |out: &mut dyn io::Write| writeln!(out, "{body}crc32 {}", checksum(body));
    let written =
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| cnf_out::write_atomically(path, fill));
    written.map_err(|cause| CubeError::File(path.into(), format!("cannot write: {cause}")))
}

/// The body, or `None` if there is no such file.
pub(super) fn read(path: &Path) -> Result<Option<String>, CubeError> {
    let fault = |cause: String| CubeError::File(path.into(), cause);
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        read => read.map_err(|cause| fault(format!("cannot read: {cause}")))?,
    };
    let mut text = String::from_utf8(bytes).map_err(|_| fault(DAMAGED.into()))?;
    let seal = text.trim_end().rsplit_once("crc32 ").filter(|(body, stated)| checksum(body) == *stated);
    text.truncate(seal.ok_or_else(|| fault(DAMAGED.into()))?.0.len());
    Ok(Some(text))
}
