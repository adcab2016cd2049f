//! The lines and components of an iCalendar file (RFC 5545, sections 3.1 and 3.4).

use crate::limits;

#[derive(Default)]
pub struct Component {
    /// In upper case, like that of a property.
    pub name: String,
    pub properties: Vec<Property>,
    pub parts: Vec<Component>,
}

pub struct Property {
    pub name: String,
    /// Its `TZID`.
    pub zone: Option<String>,
    /// Whether it has `RANGE=THISANDFUTURE`.
    pub is_onwards: bool,
    /// Without its escapes.
    pub value: String,
}

impl Component {
    pub fn find(&self, name: &str) -> Option<&Property> {
        self.properties.iter().find(|own| own.name == name)
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Property> {
        self.properties.iter().filter(move |own| own.name == name)
    }

    /// Empty if there is no such property.
    pub fn value(&self, name: &str) -> &str {
        self.find(name).map_or("", |property| &property.value)
    }
}

/// Joins the lines of a calendar before it is decoded, since a fold may fall inside a letter. Other bytes stay as they are.
pub fn unfolded(bytes: Vec<u8>) -> Vec<u8> {
    if !super::is_calendar(&String::from_utf8_lossy(&bytes[..bytes.len().min(64)])) {
        return bytes;
    }
    let mut joined = Vec::with_capacity(bytes.len());
    for byte in bytes {
        if matches!(byte, b' ' | b'\t') && joined.pop_if(|last| *last == b'\n').is_some() {
            joined.pop_if(|last| *last == b'\r');
        } else {
            joined.push(byte);
        }
    }
    joined
}

/// The outermost components. A line that is no property is passed over.
pub fn components(text: &str) -> Result<Vec<Component>, String> {
    let damaged = || "the calendar is damaged or cut short".to_owned();
    let unfolded = text
        .replace("\r\n", "\n")
        .replace("\n\t", "\n ")
        .replace("\n ", "")
        // Files that were joined as they stood.
        .replace('\u{feff}', "")
        .replace("END:VCALENDARBEGIN:", "END:VCALENDAR\nBEGIN:");
    let (mut outer, mut current) = (Vec::new(), Component::default());
    for property in unfolded.lines().filter_map(property) {
        let name = || property.value.trim().to_uppercase();
        match property.name.as_str() {
            "BEGIN" => {
                outer.push(std::mem::take(&mut current));
                current.name = name();
                limits::at_most(outer.len(), limits::NESTING, "parts within parts")?;
            }
            "END" => {
                let parent = outer.pop().filter(|_| current.name == name());
                let whole = std::mem::replace(&mut current, parent.ok_or_else(damaged)?);
                current.parts.push(whole);
            }
            _ => current.properties.push(property),
        }
    }
    let is_whole = outer.is_empty() && current.properties.is_empty();
    is_whole.then_some(current.parts).ok_or_else(damaged)
}

/// `NAME;PARAMETER=…:VALUE`, where a parameter may have a colon within quotation marks.
fn property(line: &str) -> Option<Property> {
    let mut is_quoted = false;
    let colon = line.find(|letter| {
        is_quoted ^= letter == '"';
        letter == ':' && !is_quoted
    });
    let (head, value) = line.split_at(colon.or(line.find(':'))?);
    let mut parts = head.split(';').map(str::trim);
    let name = parts.next()?.to_uppercase();
    let zone = parts
        .filter_map(|parameter| parameter.split_once('='))
        .find(|(key, zone)| key.eq_ignore_ascii_case("TZID") && !zone.is_empty());
    Some(Property {
        name,
        zone: zone.map(|(_, zone)| zone.trim_matches('"').to_owned()),
        is_onwards: head.to_uppercase().contains("RANGE=THISANDFUTURE"),
        value: unescaped(&value[1..]),
    })
}

/// A backslash that escapes nothing stays.
fn unescaped(text: &str) -> String {
    let (mut plain, mut letters) = (String::new(), text.chars().peekable());
    while let Some(letter) = letters.next() {
        plain.push(
            match letters.next_if(|&next| letter == '\\' && "\\,;:nN".contains(next)) {
                Some('n' | 'N') => '\n',
                escaped => escaped.unwrap_or(letter),
            },
        );
    }
    plain
}
