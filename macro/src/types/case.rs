//! What a name's spelling suggests. That steers what is asked and tried; the audit has rustc confirm what is proved.

#[derive(Clone, Copy, PartialEq)]
pub enum Case {
    Lower,
    Camel,
    Screaming,
}

pub fn case(name: &str) -> Case {
    match name.as_bytes() {
        [b'a'..=b'z', ..] => return Case::Lower,
        [b'A'..=b'Z'] | [b'A'..=b'Z', b'a'..=b'z', ..] | [b'A'..=b'Z', b'0'..=b'9'] => return Case::Camel,
        _ => {}
    }
    let name = name.trim_start_matches('_');
    if !name.starts_with(char::is_uppercase) {
        Case::Lower
    } else if name.contains(char::is_lowercase) || !name.chars().skip(1).any(char::is_uppercase) {
        Case::Camel
    } else {
        Case::Screaming
    }
}
