//! Hexadecimal as people paste it: any case, with spaces, colons, commas, `0x` and line breaks.

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum BadHex {
    #[error("{0:?} on line {1} is not a hex digit")]
    Digit(char, usize),
    #[error("line {0} has an odd number of hex digits in a row, so one is missing")]
    Odd(usize),
}

pub fn decode(text: &str) -> Result<Vec<u8>, BadHex> {
    let mut bytes = Vec::with_capacity(text.len() / 2);
    // A wrapped line may break in the middle of an octet; a space or a colon may not.
    let mut high = None;
    let mut last_line = 1;
    for (line, number) in text.lines().zip(1..) {
        let words = line.split(|c: char| c.is_whitespace() || ":,-\"".contains(c));
        for (index, word) in words.filter(|word| !word.is_empty()).enumerate() {
            if index > 0 && high.is_some() {
                return Err(BadHex::Odd(number));
            }
            let word = word.strip_prefix("0x").or(word.strip_prefix("0X")).unwrap_or(word);
            for c in word.chars() {
                let nibble = c.to_digit(16).ok_or(BadHex::Digit(c, number))? as u8;
                match high.take() {
                    Some(high) => bytes.push(high << 4 | nibble),
                    None => high = Some(nibble),
                }
            }
            last_line = number;
        }
    }
    if high.is_some() { Err(BadHex::Odd(last_line)) } else { Ok(bytes) }
}

/// Octets with a space between each.
pub fn encode(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hex_is_read_however_it_is_pasted() {
        for text in ["010aFF", "01 0a ff\n", "01:0A:ff", "0x01, 0x0a,\n0XFF", "010\naff"] {
            assert_eq!(decode(text), Ok(vec![1, 10, 255]), "{text}");
        }
    }

    #[test]
    fn a_lost_digit_is_an_error_and_never_shifts_the_rest() {
        assert_eq!(decode("01\n0 a ff"), Err(BadHex::Odd(2)));
        assert_eq!(decode("010"), Err(BadHex::Odd(1)));
        assert_eq!(decode("0g"), Err(BadHex::Digit('g', 1)));
    }
}
