//! The ways of writing a place, and what a text in each of them says. Nothing here uses the parser.

use Figures::{Angle, Metres, Packed};

use crate::position::{Grid, LatLon};

#[derive(Debug, Clone, Copy)]
pub enum Figures {
    /// So many fields: degrees, minutes and seconds.
    Angle(usize),
    /// The same in one number.
    Packed(usize),
    Metres(Grid),
}

/// `whole` has the halves at `<n>` and `<e>`. In `half`, `1` to `3` are the fields and `#` is the
/// last one's decimals; `H` is the letter, `~` a minus if there is one, and `±` either sign.
#[derive(Debug, Clone, Copy)]
pub struct Way {
    pub whole: &'static str,
    half: &'static str,
    figures: Figures,
}

const fn way(whole: &'static str, half: &'static str, figures: Figures) -> Way {
    Way { whole, half, figures }
}

pub const WAYS: [Way; 30] = [
    way("<n>, <e>", "~1.#", Angle(1)),
    way("<n> <e>", "~1,#", Angle(1)),
    way("(<n>,<e>)", "~1.#", Angle(1)),
    way("Latitud: <n> Longitud: <e>", "~1,#", Angle(1)),
    way("WGS84 <n> <e>", "1.#°H", Angle(1)),
    way("<n> <e>", "H 1.#", Angle(1)),
    way("<n> <e>", "H 1 2,#", Angle(2)),
    way("<n> <e>", "~1 2.#", Angle(2)),
    way("<n> – <e>", "H 1° 2.#′", Angle(2)),
    way("<n> <e>", "1°2'.#H", Angle(2)),
    way("<n> · <e>", "H 1° 2. #", Angle(2)),
    way("<n> <e>", "1-2.#H", Angle(2)),
    way("<n> <e>", "1°2'3.#\"H", Angle(3)),
    way("<n>, <e>", "H1d2m3.#s", Angle(3)),
    way("<n> <e>", "H 1 2 3,#", Angle(3)),
    way("<n>,<e>", "12.#,H", Packed(2)),
    way("<n> <e>", "123.#H", Packed(3)),
    way("<n><e>/", "±123.#", Packed(3)),
    way("<n><e>/", "±12.#", Packed(2)),
    way("geo:<n>,<e>;u=20", "~1.#", Angle(1)),
    way("geo:0,0?q=<n>,<e>(Hem)", "~1.#", Angle(1)),
    way("https://maps.google.com/?q=<n>,<e>", "~1.#", Angle(1)),
    way("https://maps.apple.com/?coordinate=<n>,<e>&t=m", "~1.#", Angle(1)),
    way("https://osm.org/?mlat=<n>&mlon=<e>", "~1.#", Angle(1)),
    way("<n> <e>", "1", Metres(Grid::Sweref99Tm)),
    way("N <n> E <e>", "1", Metres(Grid::Sweref99Tm)),
    way("SWEREF99 TM: <n>, <e>", "1", Metres(Grid::Sweref99Tm)),
    way("https://minkarta.lantmateriet.se/plats/3006/?n=<n>&e=<e>", "1", Metres(Grid::Sweref99Tm)),
    way("<n>, <e>", "1", Metres(Grid::Rt90)),
    way("X <n> Y <e>", "1", Metres(Grid::Rt90)),
];

impl Way {
    /// North and east, unless this is a grid that does not cover the point.
    pub fn halves(self, point: LatLon) -> Option<[String; 2]> {
        Some(match self.figures {
            Metres(grid) => {
                grid.project(point).map(|at| [at.north, at.east].map(|it| format!("{it:.0}")))?
            }
            Angle(fields) => {
                [self.angle(point.lat, fields, "NS", 1), self.angle(point.lon, fields, "EW", 1)]
            }
            Packed(fields) => {
                [self.angle(point.lat, fields, "NS", 2), self.angle(point.lon, fields, "EW", 3)]
            }
        })
    }

    pub fn join(self, [north, east]: &[String; 2]) -> String {
        self.whole.replace("<n>", north).replace("<e>", east)
    }

    fn angle(self, degrees: f64, fields: usize, letters: &str, width: usize) -> String {
        let decimals = [5, 3, 1][fields - 1];
        let (scale, sixtieths) = (10u64.pow(decimals as u32), 60u64.pow(fields as u32 - 1));
        let steps = (degrees.abs() * (scale * sixtieths) as f64).round() as u64;
        let (whole, side) = (steps / scale, usize::from(degrees < 0.0));
        let part = |c| match c {
            '1' => format!("{:0width$}", whole / sixtieths),
            '2' => format!("{:02}", whole * 60 / sixtieths % 60),
            '3' => format!("{:02}", whole % 60),
            '#' => format!("{:0decimals$}", steps % scale),
            'H' => letters[side..=side].into(),
            '~' => ["", "-"][side].into(),
            '±' => ["+", "-"][side].into(),
            c => c.to_string(),
        };
        self.half.chars().map(part).collect()
    }

    /// The places that a damaged text is a well-formed coordinate of, which no reader could tell
    /// from the truth. It has no more numbers than this way has, all its fields are there and
    /// within their widths and ranges, and they are read in the same way. Only the last decimals
    /// may be gone, and only `geo:` may have gained a number, as its altitude.
    pub fn well_formed(self, damaged: &str) -> Vec<LatLon> {
        if let Metres(_) = self.figures {
            return well_formed_metres(damaged);
        }
        let (before, after) = self.whole.split_once("<n>").unwrap();
        let [before, after] = [before, after].map(|frame| runs(frame).len());
        let runs = runs(damaged);
        let each = if let Angle(fields) = self.figures { fields + 1 } else { 2 };
        let altitude = usize::from(self.whole.starts_with("geo:<n>"));
        let own = runs.get(before..).unwrap_or_default();
        if own.len() > 2 * each + altitude + after || own.len() <= each {
            return Vec::new();
        }
        let (north, east) = (&own[..each], &own[each..own.len().min(2 * each)]);
        let signed = |runs: &[Run], letter| {
            let has_letter = self.half.contains('H') && damaged.replace("WGS", "").contains(letter);
            let is_negative = has_letter || runs[0].has_minus;
            Some(self.degrees(runs)? * if is_negative { -1.0 } else { 1.0 })
        };
        let point = signed(north, 'S').zip(signed(east, 'W'));
        point.map(|(lat, lon)| LatLon::new(lat, lon)).into_iter().collect()
    }

    fn degrees(self, runs: &[Run]) -> Option<f64> {
        let digits: Vec<&str> = runs.iter().map(|run| run.digits.as_str()).collect();
        let (fields, decimals) = match self.figures {
            Packed(fields) => {
                let degrees =
                    digits[0].len().checked_sub(2 * (fields - 1)).filter(|it| *it >= 2)?;
                let sixtieths =
                    (degrees..digits[0].len()).step_by(2).map(|at| &digits[0][at..at + 2]);
                ([&digits[0][..degrees]].into_iter().chain(sixtieths).collect(), digits.get(1))
            }
            Angle(fields) => (digits.get(..fields)?.to_vec(), digits.get(fields)),
            Metres(_) => return None,
        };
        let mut degrees = 0.0;
        for (index, field) in fields.iter().enumerate() {
            let decimals = decimals.filter(|_| index + 1 == fields.len()).unwrap_or(&"0");
            let value: f64 = format!("{field}.{decimals}").parse().ok()?;
            let fits =
                if index == 0 { field.len() <= 3 } else { field.len() <= 2 && value <= 60.0 };
            degrees += fits.then(|| value / 60f64.powi(index as i32))?;
        }
        Some(degrees)
    }
}

/// The last two numbers, in whose digits a space is allowed, as a place in Sweden in a Swedish
/// grid. A digit before the N is a zone of UTM.
fn well_formed_metres(damaged: &str) -> Vec<LatLon> {
    let runs = runs(damaged);
    let digits: Vec<&str> = runs.iter().map(|run| run.digits.as_str()).collect();
    let pairs = match digits[..] {
        [.., a, b, c] if damaged.contains(&format!("{b} {c}")) => {
            vec![[a.into(), format!("{b}{c}")], [b.into(), c.into()]]
        }
        [.., north, east] => vec![[north.into(), east.into()]],
        _ => Vec::new(),
    };
    let utm = damaged.starts_with("1N").then_some(Grid::Utm { zone: 1, north: true });
    let grids = [Grid::Sweref99Tm, Grid::Rt90].into_iter().chain(Grid::local_zones()).chain(utm);
    let pairs =
        pairs.iter().map(|pair: &[String; 2]| pair.each_ref().map(|it| it.parse().unwrap()));
    let in_grid =
        |grid: Grid| pairs.clone().filter_map(move |[north, east]| grid.unproject(north, east));
    grids.flat_map(in_grid).collect()
}

/// An unbroken run of digits.
struct Run {
    digits: String,
    /// A dash is close before it. One that follows a digit is a minus only in ISO 6709, which
    /// ends in a slash.
    has_minus: bool,
}

fn runs(text: &str) -> Vec<Run> {
    let is_digit = |c: char| c.is_ascii_digit();
    let starts = text.match_indices(is_digit).filter(|(at, _)| !text[..*at].ends_with(is_digit));
    let run = |(at, _): (usize, &str)| Run {
        digits: text[at..].chars().take_while(|c| is_digit(*c)).collect(),
        has_minus: text[..at].strip_suffix('-').is_some_and(|before| {
            !before.ends_with(is_digit) || text.starts_with(['+', '-']) && !text.contains(' ')
        }),
    };
    starts.map(run).collect()
}
