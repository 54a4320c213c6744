//! The layout that ISUP's number parameters share: two header octets, then packed digits.

pub const NATIONAL: u8 = 3;
pub const INTERNATIONAL: u8 = 4;

/// The second header octet of a number that the network provides, in the E.164 plan.
pub const FROM_NETWORK: u8 = 0x13;
pub const RESTRICTED: u8 = 0x04;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Number {
    pub nature: u8,
    /// The second header octet.
    pub flags: u8,
    /// Address signals as hex digits, without a closing F.
    pub digits: String,
}

impl Number {
    pub fn read(value: &[u8]) -> Option<Self> {
        let [first, flags, packed @ ..] = value else { return None };
        // Only the odd/even flag says whether the last nibble is filler: a last 0 can be a digit.
        let count = (packed.len() * 2).saturating_sub(usize::from(first >> 7));
        let signals = packed.iter().flat_map(|octet| [octet & 0xf, octet >> 4]).take(count);
        let mut digits: String =
            signals.map(|signal| char::from(b"0123456789ABCDEF"[usize::from(signal)])).collect();
        digits.truncate(digits.trim_end_matches('F').len());
        Some(Self { nature: first & 0x7f, flags: *flags, digits })
    }

    pub fn write(&self) -> Vec<u8> {
        let signals: Vec<u8> =
            self.digits.chars().filter_map(|c| c.to_digit(16)).map(|n| n as u8).collect();
        let odd = u8::from(signals.len() % 2 == 1) << 7;
        let packed = signals.chunks(2).map(|pair| pair[0] | pair.get(1).unwrap_or(&0) << 4);
        [odd | self.nature, self.flags].into_iter().chain(packed).collect()
    }

    /// Restricted by the caller (1) or by the network (3).
    pub fn is_restricted(&self) -> bool {
        self.flags & RESTRICTED != 0
    }

    /// Presentation 2 is "address not available".
    pub fn is_available(&self) -> bool {
        !self.digits.is_empty() && self.flags >> 2 & 3 != 2
    }

    /// Provided by the network (3), or by the user and then verified (1).
    pub fn is_verified(&self) -> bool {
        self.flags & 1 != 0
    }

    /// Of a calling number only. In other numbers this bit is INN, which Pejl ignores.
    pub fn is_incomplete(&self) -> bool {
        self.flags & 0x80 != 0
    }
}
