//! Unaligned PER (ITU-T X.691), as far as an MSD needs it: fields follow each other bit by bit.

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum BadBits {
    #[error("it is cut off")]
    CutOff,
    #[error("it states a length that no MSD has")]
    Fragments,
}

pub struct Bits<'a> {
    octets: &'a [u8],
    /// How many have been read.
    place: usize,
}

impl<'a> Bits<'a> {
    pub fn new(octets: &'a [u8]) -> Self {
        Self { octets, place: 0 }
    }

    pub fn flag(&mut self) -> Result<bool, BadBits> {
        let octet = self.octets.get(self.place / 8).ok_or(BadBits::CutOff)?;
        let is_set = octet << (self.place % 8) & 0x80 != 0;
        self.place += 1;
        Ok(is_set)
    }

    pub fn flags<const N: usize>(&mut self) -> Result<[bool; N], BadBits> {
        let number = self.number(N)?;
        Ok(std::array::from_fn(|index| number >> (N - 1 - index) & 1 == 1))
    }

    /// Of at most 32 bits, the highest first.
    pub fn number(&mut self, width: usize) -> Result<u32, BadBits> {
        (0..width).try_fold(0, |number, _| Ok(number << 1 | u32::from(self.flag()?)))
    }

    pub fn octet(&mut self) -> Result<u8, BadBits> {
        Ok(self.number(8)? as u8)
    }

    /// Clause 11.9.
    pub fn length(&mut self) -> Result<usize, BadBits> {
        match usize::from(self.octet()?) {
            short @ ..128 => Ok(short),
            high @ ..192 => Ok((high - 128) * 256 + usize::from(self.octet()?)),
            _ => Err(BadBits::Fragments),
        }
    }

    /// A length, and that many octets.
    pub fn octets(&mut self) -> Result<Vec<u8>, BadBits> {
        (0..self.length()?).map(|_| self.octet()).collect()
    }

    /// The octets that have not been begun.
    pub fn rest(&self) -> &'a [u8] {
        &self.octets[self.place.div_ceil(8)..]
    }

    /// Clause 11.6.
    pub fn skip_small_number(&mut self) -> Result<(), BadBits> {
        if self.flag()? { self.octets().map(drop) } else { self.number(6).map(drop) }
    }

    /// The fields that a later edition has added (clause 19.7).
    pub fn skip_extensions(&mut self) -> Result<(), BadBits> {
        let count = if self.flag()? { self.length()? } else { self.number(6)? as usize + 1 };
        let present = (0..count).try_fold(0, |sum, _| Ok(sum + usize::from(self.flag()?)))?;
        (0..present).try_for_each(|_| self.octets().map(drop))
    }
}
