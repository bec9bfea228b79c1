//! Files that are compressed by gzip.

use std::borrow::Cow;
use std::io::Read;

use flate2::bufread::MultiGzDecoder;

use crate::Error;
use crate::limits::Meter;
use crate::model::MAX_FILE_BYTES;

/// This many bytes are unpacked between two looks at the limits.
const PIECE_BYTES: u64 = 1 << 20;

/// The content of a file with these `bytes`, which need not be compressed.
pub fn unpacked<'a>(bytes: &'a [u8], meter: &Meter) -> Result<Cow<'a, [u8]>, Error> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes.into());
    }
    let (mut packed, mut content) = (MultiGzDecoder::new(bytes), Vec::new());
    let damaged = |error| Error::unreadable(format_args!("its gzip data is damaged: {error}"));
    while packed.by_ref().take(PIECE_BYTES).read_to_end(&mut content).map_err(damaged)? > 0 {
        meter.allow(content.len())?;
        if content.len() as u64 > MAX_FILE_BYTES {
            return Err(Error::TooLarge);
        }
    }
    Ok(content.into())
}
