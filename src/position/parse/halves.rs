//! Parts tokens into the two halves of a coordinate.

use super::vocabulary::{Axis, Number, Sign, Token};

/// Far more than any coordinate has. It bounds the work on a long paste.
const MOST_TOKENS: usize = 60;

/// One coordinate of the two.
#[derive(Debug, Clone, Default)]
pub struct Half {
    pub numbers: Vec<Number>,
    pub sign: Option<Sign>,
    pub axis: Option<Axis>,
    /// Whether its letter is S or W, if it has a letter.
    pub letter_is_negative: Option<bool>,
    pub is_named_before: bool,
    pub is_named_after: bool,
}

impl Half {
    /// The tokens as one half: a run of numbers, with whatever names it before and after.
    pub fn of(tokens: &[Token]) -> Option<Self> {
        let is_number = |token: &Token| matches!(token, Token::Number(_));
        let (first, last) =
            (tokens.iter().position(is_number)?, tokens.iter().rposition(is_number)?);
        let mut half = Self::default();
        for (at, token) in tokens.iter().enumerate() {
            let is_within = (first..=last).contains(&at);
            match token {
                Token::Number(number) => half.numbers.push(number.clone()),
                Token::Sign(Sign::Dash) if is_within => {}
                _ if is_within => return None,
                Token::Sign(sign) if at + 1 == first => half.sign = Some(*sign),
                Token::Sign(_) => return None,
                Token::Label(axis) => half.name(*axis, at < first)?,
                Token::Letter { axis, is_negative } => {
                    half.name(*axis, at < first)?;
                    let known = half.letter_is_negative.get_or_insert(*is_negative);
                    (known == is_negative).then_some(())?;
                }
                Token::Break | Token::Notation(_) => {}
            }
        }
        Some(half)
    }

    /// Fails where the half already has another axis. North and east outrank X and Y.
    fn name(&mut self, axis: Axis, is_before: bool) -> Option<()> {
        self.axis = Some(match (self.axis, axis) {
            (None, _) | (Some(Axis::X | Axis::Y), Axis::North | Axis::East) => axis,
            (Some(known @ (Axis::North | Axis::East)), Axis::X | Axis::Y) => known,
            (Some(known), _) => (known == axis).then_some(axis)?,
        });
        *(if is_before { &mut self.is_named_before } else { &mut self.is_named_after }) = true;
        Some(())
    }
}

/// The halves in the order that they were written.
#[derive(Debug, Clone)]
pub struct Pair(pub [Half; 2]);

impl Pair {
    /// Every way of parting the tokens in two. Letters and breaks leave only one.
    pub fn all(tokens: &[Token]) -> Vec<Self> {
        if tokens.len() > MOST_TOKENS {
            return Vec::new();
        }
        let (heading, tokens) = take_heading(tokens);
        let parted_at = |at| {
            let mut halves = [Half::of(&tokens[..at])?, Half::of(&tokens[at..])?];
            for (half, axis) in halves.iter_mut().zip(heading.into_iter().flatten()) {
                half.name(axis, true)?;
            }
            let [first, second] = &halves;
            let are_two_axes = first.axis.is_none() || first.axis != second.axis;
            // "N 59.1 N 18.1" is not one half with two letters and one with none.
            let has_both = |half: &Half, other: &Half| {
                half.is_named_before && half.is_named_after && other.axis.is_none()
            };
            (are_two_axes && !has_both(first, second) && !has_both(second, first))
                .then_some(Self(halves))
        };
        (1..tokens.len()).filter_map(parted_at).collect()
    }

    /// Whether the north comes first, if the text says.
    pub fn is_north_first(&self) -> Option<bool> {
        match self.0.each_ref().map(|half| half.axis) {
            [Some(Axis::North), _] | [_, Some(Axis::East)] => Some(true),
            [Some(Axis::East), _] | [_, Some(Axis::North)] => Some(false),
            _ => None,
        }
    }

    pub fn has_x_or_y(&self) -> bool {
        self.0.iter().any(|half| matches!(half.axis, Some(Axis::X | Axis::Y)))
    }

    /// Both are named, on the same side. "N 57 42,4 E" is not: it is a coordinate cut in two.
    pub fn is_named_alike(&self) -> bool {
        self.0.iter().all(|half| half.is_named_before)
            || self.0.iter().all(|half| half.is_named_after)
    }
}

/// Takes a heading that names both halves, such as "lat/long", from before or after them.
fn take_heading(tokens: &[Token]) -> (Option<[Axis; 2]>, &[Token]) {
    let is_figure = |token: &Token| matches!(token, Token::Number(_) | Token::Sign(_));
    let start = tokens.iter().position(is_figure).unwrap_or(0);
    let end = tokens.iter().rposition(is_figure).map_or(0, |last| last + 1);
    let named = |at: usize| match tokens[at] {
        Token::Label(axis) | Token::Letter { axis, is_negative: false } => Some((at, axis)),
        _ => None,
    };
    let is_heading = |axes: [Axis; 2]| {
        [[Axis::North, Axis::East], [Axis::X, Axis::Y]]
            .iter()
            .any(|both| both.iter().all(|axis| axes.contains(axis)))
    };
    let is_plain = |part: &[Token]| {
        !part.iter().any(|token| matches!(token, Token::Letter { is_negative: true, .. }))
    };
    let before: Vec<_> = (0..start).filter_map(named).collect();
    let after: Vec<_> = (end..tokens.len()).filter_map(named).collect();
    match (&before[..], &after[..]) {
        (&[(_, a), (last, b), ..], _) if is_heading([a, b]) && is_plain(&tokens[..last]) => {
            (Some([a, b]), &tokens[last + 1..])
        }
        (_, &[.., (first, a), (_, b)]) if is_heading([a, b]) && is_plain(&tokens[first..]) => {
            (Some([a, b]), &tokens[..first])
        }
        _ => (None, tokens),
    }
}
