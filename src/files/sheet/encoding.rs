//! From bytes to text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The text, and the name of its encoding if that had to be guessed.
pub fn decode(bytes: &[u8], asked: Option<&str>) -> Result<(String, Option<&'static str>), String> {
    if let Some(label) = asked {
        let unknown =
            || format!("\"{label}\" is not an encoding such as utf-8, windows-1252 or shift_jis");
        let encoding = Encoding::for_label(label.as_bytes()).ok_or_else(unknown)?;
        let (text, used, has_errors) = encoding.decode(bytes);
        return if has_errors {
            Err(format!("it is not text in {}", used.name()))
        } else {
            Ok((text.into_owned(), None))
        };
    }
    let zeros_at = |parity: usize| {
        bytes
            .iter()
            .take(400)
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let mostly = bytes.len().min(400) / 8;
    let mut guess = None;
    let (encoding, mark) = match Encoding::for_bom(bytes) {
        Some(marked) => marked,
        None if zeros_at(1) > mostly && zeros_at(0) <= mostly => (UTF_16LE, 0),
        None if zeros_at(0) > mostly && zeros_at(1) <= mostly => (UTF_16BE, 0),
        None if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        None => {
            refuse_mixed(bytes)?;
            let first = bytes
                .iter()
                .position(|byte| !byte.is_ascii())
                .unwrap_or(0)
                .saturating_sub(100);
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            let sample = &bytes[first..bytes.len().min(first + (1 << 18))];
            detector.feed(sample, first + sample.len() == bytes.len());
            let encoding = detector.guess(None, Utf8Detection::Deny);
            guess = Some(encoding.name());
            (encoding, 0)
        }
    };
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) if !text.contains('\0') => Ok((text.into_owned(), guess)),
        _ => Err(
            "it is neither readable text nor a workbook; save it as CSV in UTF-8, or as xlsx"
                .to_owned(),
        ),
    }
}

/// Text that is UTF-8 but for a few bytes would be garbled throughout if it were read as a code page.
fn refuse_mixed(bytes: &[u8]) -> Result<(), String> {
    let good: usize = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count())
        .sum();
    if good
        < 3 * bytes
            .utf8_chunks()
            .filter(|chunk| !chunk.invalid().is_empty())
            .count()
    {
        return Ok(());
    }
    let line = 1 + bytes
        .utf8_chunks()
        .next()
        .map_or(0, |chunk| chunk.valid().matches('\n').count());
    Err(format!(
        "it is UTF-8, but line {line} has a character in another encoding; type that one again"
    ))
}
