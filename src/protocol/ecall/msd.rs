//! The fields of an MSD, as they are sent (EN 15722, versions 2 and 3).

use super::bits::{BadBits, Bits};
use crate::position::Vehicle;
use crate::position::vehicle::{AdditionalData, CATEGORIES, FUELS};

/// There is no I, O or Q.
pub const VIN_LETTERS: &[u8; 33] = b"0123456789ABCDEFGHJKLMNPRSTUVWXYZ";
pub const VIN_LENGTH: usize = 17;
/// Signed values are sent with these added, and not in two's complement.
pub const ORDINATE_OFFSET: i64 = 1 << 31;
pub const STEP_OFFSET: i64 = 512;
/// Ordinates are in milliarcseconds, and steps in hundreds of those.
pub const PER_DEGREE: f64 = 3_600_000.0;
pub const PER_STEP: i64 = 100;
pub const UNKNOWN: u8 = 255;
const CATEGORIES_IN_VERSION_2: usize = 13;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum BadMsd {
    #[error(transparent)]
    Bits(#[from] BadBits),
    #[error("it is of version 1, which is withdrawn")]
    Withdrawn,
    #[error("it is of version {0}, and Pejl reads 2 and 3")]
    Version(u8),
    #[error("its VIN has a character that no VIN has")]
    Vin,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Msd {
    pub vehicle: Vehicle,
    /// Seconds since 1970, or 0.
    pub time: u32,
    /// Latitude and longitude.
    pub place: [i64; 2],
    /// To each earlier place from the one after it, for as long as that one is known.
    pub steps: Vec<[i64; 2]>,
    /// It ends too soon, but after its position.
    pub is_cut_off: bool,
}

/// Which of the parts after the position are there.
struct Present {
    steps: [bool; 2],
    occupants: bool,
    newer_core: bool,
    additional_data: bool,
}

impl Msd {
    pub fn read(bytes: &[u8]) -> Result<Self, BadMsd> {
        let mut head = Bits::new(bytes);
        let version = match head.octet()? {
            1 => return Err(BadMsd::Withdrawn),
            version @ (2 | 3) => version,
            other => return Err(BadMsd::Version(other)),
        };
        let (length, rest) = (head.length()?, head.rest());
        let bits = &mut Bits::new(rest.get(..length).unwrap_or(rest));

        // Newer fields of the body come last, and so need not be found.
        let [_, additional_data, newer_core] = bits.flags()?;
        let steps = if version == 2 { bits.flags()? } else { [true; 2] };
        let present = Present { steps, occupants: bits.flag()?, newer_core, additional_data };
        let mut msd = Self {
            vehicle: vehicle(bits, version)?,
            time: bits.number(32)?,
            place: pair(bits, 32, ORDINATE_OFFSET)?,
            ..Self::default()
        };
        msd.is_cut_off = msd.read_rest(bits, &present).is_err() || rest.len() < length;
        Ok(msd)
    }

    /// What is read before a fault stands.
    fn read_rest(&mut self, bits: &mut Bits, present: &Present) -> Result<(), BadBits> {
        self.vehicle.heading_deg =
            Some(2 * u16::from(bits.octet()?)).filter(|degrees| *degrees < 360);
        for (index, _) in present.steps.iter().enumerate().filter(|(_, is_there)| **is_there) {
            let step = pair(bits, 10, STEP_OFFSET)?;
            self.steps.extend((self.steps.len() == index).then_some(step));
        }
        if present.occupants {
            self.vehicle.occupants = Some(bits.octet()?).filter(|count| *count != UNKNOWN);
        }
        if present.newer_core {
            bits.skip_extensions()?;
        }
        if present.additional_data {
            let (oid, data) = (relative_oid(&bits.octets()?), bits.octets()?);
            let hex = data.iter().map(|octet| format!("{octet:02x}")).collect();
            self.vehicle.additional_data = Some(AdditionalData { oid, hex });
        }
        Ok(())
    }
}

fn vehicle(bits: &mut Bits, msd_version: u8) -> Result<Vehicle, BadMsd> {
    let message = bits.octet()?;
    let [automatic, test, position_trusted] = bits.flags()?;
    let (category, vin, fuels) = (category(bits, msd_version)?, vin(bits)?, fuels(bits)?);
    Ok(Vehicle {
        automatic,
        test,
        vin,
        category,
        fuels,
        position_trusted,
        msd_version,
        message,
        ..Vehicle::default()
    })
}

fn category(bits: &mut Bits, version: u8) -> Result<Option<String>, BadBits> {
    if bits.flag()? {
        return bits.skip_small_number().map(|()| None);
    }
    let (width, known) = if version == 2 {
        (4, &CATEGORIES[..CATEGORIES_IN_VERSION_2])
    } else {
        (5, &CATEGORIES[..])
    };
    Ok(known.get(bits.number(width)? as usize).map(|(category, _)| category.to_string()))
}

fn vin(bits: &mut Bits) -> Result<String, BadMsd> {
    let mut letter = || VIN_LETTERS.get(bits.number(6)? as usize).copied().ok_or(BadMsd::Vin);
    (0..VIN_LENGTH).map(|_| letter().map(char::from)).collect()
}

/// A fuel is on board only if it is both stated and set.
fn fuels(bits: &mut Bits) -> Result<Vec<String>, BadBits> {
    let (has_newer, stated) = (bits.flag()?, bits.flags::<{ FUELS.len() }>()?);
    let mut on_board = Vec::new();
    for (fuel, _) in FUELS.into_iter().zip(stated).filter(|(_, is_stated)| *is_stated) {
        on_board.extend(bits.flag()?.then(|| fuel.into()));
    }
    if has_newer {
        bits.skip_extensions()?;
    }
    Ok(on_board)
}

fn pair(bits: &mut Bits, width: usize, offset: i64) -> Result<[i64; 2], BadBits> {
    Ok([bits.number(width)?, bits.number(width)?].map(|sent| i64::from(sent) - offset))
}

/// Seven bits an octet, and a high bit goes on with the same arc.
fn relative_oid(octets: &[u8]) -> String {
    let arc =
        |octets: &[u8]| octets.iter().fold(0u64, |arc, octet| arc << 7 | u64::from(octet & 0x7f));
    let arcs = octets.split_inclusive(|octet| *octet < 0x80).map(|it| arc(it).to_string());
    arcs.collect::<Vec<_>>().join(".")
}
