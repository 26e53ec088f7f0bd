//! Ranges of numbers, as patterns.

use crate::model::{LONGEST, Line, nan_key};
use crate::types::FloatType;
use pmatch_checker::Int;

pub fn ranges(line: &Line, ranges: &[(Int, Int)]) -> String {
    ranges.iter().map(|&(low, high)| range(line, low, high)).collect::<Vec<_>>().join(" | ")
}

/// The range as a pattern that compiles for every type that the line could have, if it has any such value.
pub fn range_pattern(line: &Line, (low, high): (Int, Int)) -> Option<proc_macro2::TokenStream> {
    let (least, greatest) = if let Line::Integer(integers) = line { integers.certain() } else { line.ends() };
    (low <= greatest && high >= least).then(|| range(line, low, high).parse().ok())?
}

fn range(line: &Line, low: Int, high: Int) -> String {
    let (least, greatest) = match line {
        Line::Float(ty, _) => return floats(*ty, low, high),
        Line::Char => return chars(low, high),
        Line::Integer(integers) => {
            let (least, greatest) = integers.certain();
            match integers.ty {
                Some(_) if low <= least && high == least => return least.to_string(),
                Some(_) if high >= greatest && low == greatest => return greatest.to_string(),
                Some(_) if least == Int::ZERO && low <= least && (least..greatest).contains(&high) => {
                    return format!("0..={high}");
                }
                Some(_) => (least, greatest),
                None => (least - Int::ONE, greatest + Int::ONE),
            }
        }
        Line::Length | Line::Undecided => (-Int::ONE, LONGEST),
    };
    match (low <= least, high >= greatest) {
        _ if low == high => low.to_string(),
        (true, true) => "_".to_owned(),
        (true, false) => format!("..={high}"),
        (false, true) => format!("{low}.."),
        (false, false) => format!("{low}..={high}"),
    }
}

fn chars(low: Int, high: Int) -> String {
    let [low, high] = [low, high].map(|number| number.to_u32().and_then(char::from_u32).unwrap_or(char::MAX));
    match high {
        _ if low == high => format!("{low:?}"),
        char::MAX => format!("{low:?}.."),
        _ => format!("{low:?}..={high:?}"),
    }
}

fn floats(ty: Option<FloatType>, low: Int, high: Int) -> String {
    let (nan, infinity) = (nan_key(ty), nan_key(ty) - Int::ONE);
    if high == nan {
        return if low == nan { "NaN".to_owned() } else { format!("{} | NaN", floats(ty, low, infinity)) };
    }
    let show = |key: Int| {
        let (sign, bits) = (if key.is_negative() { "-" } else { "" }, key.max(-key).to_u128().unwrap_or(0));
        match ty {
            _ if key.max(-key) == infinity => format!(
                "{}::{}INFINITY",
                if ty == Some(FloatType::Single) { "f32" } else { "f64" },
                if key.is_negative() { "NEG_" } else { "" }
            ),
            Some(FloatType::Single) => format!("{sign}{:?}", f32::from_bits(bits as u32)),
            _ => format!("{sign}{:?}", f64::from_bits(bits as u64)),
        }
    };
    // A bound just past one of the user's literals reads better as that literal.
    let shorter =
        |key: Int, neighbour: Int| if show(neighbour).len() < show(key).len() { neighbour } else { key };
    let start = if low == -infinity { String::new() } else { show(shorter(low, low - Int::ONE)) };
    match high {
        _ if low == high => show(low),
        _ if high == infinity && start.is_empty() => "..0.0 | 0.0..".to_owned(),
        _ if high == infinity => format!("{start}.."),
        _ if shorter(high, high + Int::ONE) != high => format!("{start}..{}", show(high + Int::ONE)),
        _ => format!("{start}..={}", show(high)),
    }
}
