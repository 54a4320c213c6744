//! The parts that figures are made of, and the Swedish and English words for them.

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Token {
    Number(Number),
    Sign(Sign),
    /// Says which half this is, as "Lat" and "X" do.
    Label(Axis),
    /// Says the hemisphere too, as "N" and "väst" do.
    Letter {
        axis: Axis,
        is_negative: bool,
    },
    /// Says how many fields an angle has, as "DMS" does.
    Notation(usize),
    /// Stands between the halves, and never within one.
    Break,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Number {
    pub whole: String,
    /// Empty where there are none.
    pub decimals: String,
    pub unit: Option<Unit>,
}

impl Number {
    /// With a decimal point, where it has decimals.
    pub fn digits(&self) -> String {
        format!("{}.{}", self.whole, self.decimals).trim_end_matches('.').into()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Degrees,
    Minutes,
    Seconds,
    Metres,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Plus,
    /// Close before its number, and apart from whatever comes before it.
    Minus,
    /// Any other dash before a number: a minus, or only a separator.
    Dash,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    North,
    East,
    /// North to a surveyor, and east to most software.
    X,
    Y,
}

const UNITS: [(Unit, &str); 4] = [
    // In ASCII, Pejl itself writes 59.3°N as 59.3dN.
    (Unit::Degrees, "° * D DEG DEGREE DEGREES GR GRAD GRADER"),
    (Unit::Minutes, "' MIN MINUT MINUTER MINUTE MINUTES"),
    (Unit::Seconds, "\" SEK SEKUND SEKUNDER SEC SECOND SECONDS"),
    (Unit::Metres, "M METER METRES METERS"),
];

const WORDS: [(Token, &str); 12] = [
    (Token::Letter { axis: Axis::North, is_negative: false }, "N NORD NORR NORDLIG NORTH"),
    (Token::Letter { axis: Axis::North, is_negative: true }, "S SYD SÖDER SYDLIG SOUTH"),
    (
        Token::Letter { axis: Axis::East, is_negative: false },
        "E O Ö OST ÖST ÖSTER OSTLIG ÖSTLIG EAST",
    ),
    (Token::Letter { axis: Axis::East, is_negative: true }, "W V VÄST VAST VÄSTER VÄSTLIG WEST"),
    (Token::Label(Axis::North), "LAT LATITUD LATITUDE BREDD BREDDGRAD NORTHING NORDKOORDINAT"),
    (
        Token::Label(Axis::East),
        "LON LONG LNG LONGITUD LONGITUDE LÄNGD LANGD LÄNGDGRAD EASTING ÖSTKOORDINAT OSTKOORDINAT",
    ),
    (Token::Label(Axis::X), "X"),
    (Token::Label(Axis::Y), "Y"),
    (Token::Notation(1), "DD DECIMALGRADER DEG DEGREES GR GRAD GRADER"),
    (Token::Notation(2), "DM DDM DMM GM DECIMALMINUTER MIN MINUTER MINUTES"),
    (Token::Notation(3), "DMS GMS SEK SEKUNDER SEC SECONDS"),
    (Token::Break, ", ; / \\ | · • ∙ ⋅ & OCH AND DECIMAL DECIMALA"),
];

/// What a word or a mark means straight after a number.
pub fn unit(word: &str) -> Option<Unit> {
    meaning(&UNITS, word)
}

/// What a word or a mark means anywhere else.
pub fn token(word: &str) -> Option<Token> {
    meaning(&WORDS, word)
}

fn meaning<T: Clone>(table: &[(T, &str)], word: &str) -> Option<T> {
    let row = table.iter().find(|(_, words)| words.split(' ').any(|it| it == word))?;
    Some(row.0.clone())
}
