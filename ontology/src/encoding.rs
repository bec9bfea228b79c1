//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text, and a warning if its encoding had to be guessed or did not fit.
pub fn decode(bytes: &[u8]) -> (Cow<'_, str>, Option<String>) {
    let (text, warning) = characters(bytes);
    // Where lines end in a carriage return alone, a comment would run to the end of the file.
    (if text.contains('\n') { text } else { text.replace('\r', "\n").into() }, warning)
}

fn characters(bytes: &[u8]) -> (Cow<'_, str>, Option<String>) {
    if cfg!(all(feature = "utf8-only", target_family = "wasm")) {
        return (
            String::from_utf8_lossy(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)),
            None,
        );
    }
    let stated = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, _)), _) => Some(encoding),
        (_, [1..=255, 0, ..]) => Some(UTF_16LE),
        (_, [0, 1..=255, ..]) => Some(UTF_16BE),
        // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
        _ => {
            xml_encoding(bytes).map(Encoding::output_encoding).filter(|&encoding| encoding != UTF_8)
        }
    };
    let (text, _, is_damaged) = stated.unwrap_or(UTF_8).decode(bytes);
    match stated {
        _ if !is_damaged => (text, None),
        Some(encoding) => (
            text,
            Some(format!("some bytes are not {}, and are read as \u{fffd}", encoding.name())),
        ),
        None => (
            WINDOWS_1252.decode(bytes).0,
            Some("it is not UTF-8, and is read as Windows-1252".into()),
        ),
    }
}

fn xml_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let end = bytes.iter().take(200).position(|&byte| byte == b'>')?;
    let declaration =
        std::str::from_utf8(&bytes[..end]).ok()?.trim_start().strip_prefix("<?xml")?;
    Encoding::for_label(declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?.as_bytes())
}
