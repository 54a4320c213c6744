//! Makes a looping GIF of images: one palette, and of each frame only the rectangle that changed.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use gif::{DisposalMethod, Encoder, Frame, Repeat};

use crate::paint::{Image, Rgb};

const MAX_BYTES: usize = 1 << 20;
const COLOURS: usize = 256;

/// Each image is shown for its time. All have one size.
pub fn gif(frames: &[(Image, Duration)]) -> Vec<u8> {
    let mut counts = BTreeMap::new();
    for pixel in frames.iter().flat_map(|(image, _)| &image.pixels) {
        *counts.entry(*pixel).or_insert(0) += 1;
    }
    let palette = palette(&counts);
    let nearest = |colour| (0..=u8::MAX).zip(&palette).min_by_key(|it| distance(colour, *it.1));
    let indices: BTreeMap<Rgb, u8> =
        counts.keys().map(|&it| (it, nearest(it).unwrap().0)).collect();

    let Image { width, height, .. } = frames[0].0;
    let mut encoder =
        Encoder::new(Vec::new(), width as u16, height as u16, palette.as_flattened()).unwrap();
    encoder.set_repeat(Repeat::Infinite).unwrap();
    let mut before = None;
    for (image, time) in frames {
        let [xs, ys] = before.and_then(|it| changed(it, image)).unwrap_or([0..width, 0..height]);
        let pixels = ys.clone().flat_map(|y| &image.pixels[y * width..][xs.clone()]);
        let frame = Frame {
            left: xs.start as u16,
            top: ys.start as u16,
            width: xs.len() as u16,
            height: ys.len() as u16,
            delay: (time.as_millis() / 10) as u16,
            dispose: DisposalMethod::Keep,
            buffer: pixels.map(|pixel| indices[pixel]).collect(),
            ..Frame::default()
        };
        encoder.write_frame(&frame).unwrap();
        before = Some(image);
    }
    let bytes = encoder.into_inner().unwrap();
    assert!(bytes.len() < MAX_BYTES, "the animation is {} bytes, not under 1 MiB", bytes.len());
    bytes
}

/// Takes in turn the colour that those taken so far serve worst, by its distance and its use.
fn palette(counts: &BTreeMap<Rgb, u64>) -> Vec<Rgb> {
    let mut errors: Vec<_> =
        counts.iter().map(|(&colour, &count)| (u64::MAX, count, colour)).collect();
    let take_worst = |_| {
        let (.., worst) = *errors.iter().max().unwrap();
        for (error, count, colour) in &mut errors {
            *error = (*count * distance(*colour, worst)).min(*error);
        }
        worst
    };
    (0..COLOURS).map(take_worst).collect()
}

/// Squared.
fn distance(a: Rgb, b: Rgb) -> u64 {
    a.into_iter().zip(b).map(|(a, b)| u64::from(a.abs_diff(b)).pow(2)).sum()
}

/// The columns and the rows that differ, if any do.
fn changed(before: &Image, after: &Image) -> Option<[Range<usize>; 2]> {
    let differing = || (0..after.pixels.len()).filter(|&at| before.pixels[at] != after.pixels[at]);
    let xs = || differing().map(|at| at % after.width);
    let ys = || differing().map(|at| at / after.width);
    Some([xs().min()?..xs().max()? + 1, ys().min()?..ys().max()? + 1])
}
