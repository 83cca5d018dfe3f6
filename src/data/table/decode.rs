//! Bytes to text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

/// The text with plain line ends, and a note if its encoding had to be guessed.
pub(super) fn decode(file: &str, bytes: &[u8]) -> Result<(String, Option<String>)> {
    let (marked, mark) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark.unwrap_or(0)..];
    let encoding = match marked.or_else(|| unmarked_utf16(bytes)).unwrap_or(UTF_8) {
        encoding if encoding == UTF_8 && str::from_utf8(bytes).is_err() => code_page(bytes),
        encoding => encoding,
    };
    let text = encoding.decode_without_bom_handling(bytes).0;
    // Old programs end a file with Ctrl-Z or with padding.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        return Err(Error::new(format!("{file} is neither text nor a workbook. Save it as CSV or .xlsx.")));
    }
    let note = (![UTF_8, UTF_16BE, UTF_16LE].contains(&encoding)).then(|| {
        format!(
            "{file} is not UTF-8, and was read as {}. If names look wrong, save it as \"CSV UTF-8\".",
            encoding.name()
        )
    });
    Ok((text.replace('\u{feff}', "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"), note))
}

/// A few accents are too little to tell the Latin code pages apart, so only whole words of other letters are detected.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let Some(start) = bytes.windows(4).position(|run| run.iter().all(|byte| !byte.is_ascii())) else {
        return WINDOWS_1252;
    };
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let line = bytes[..start].iter().rposition(|byte| *byte == b'\n').unwrap_or(0);
    detector.feed(&bytes[line..bytes.len().min(line + 100_000)], false);
    detector.guess(None, Utf8Detection::Deny)
}

/// In UTF-16 every other byte of a table of numbers is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = &bytes.as_chunks::<2>().0[..(bytes.len() / 2).min(500)];
    let mostly_zero = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count() * 2 > pairs.len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(side, _)| mostly_zero(*side)).map(|(_, encoding)| encoding)
}
