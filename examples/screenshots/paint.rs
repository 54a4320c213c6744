//! Paints a terminal's screen as pixels.

use std::sync::LazyLock;

use fontdue::{Font, FontSettings};
use vt100::{Cell, Color, Screen};

const WIDTH: usize = 10;
const HEIGHT: usize = 20;
const BASELINE: i32 = 15;
const FONT_PIXELS: f32 = 16.6;
/// In the order of the quarters that they fill: 1 and 2 are the upper ones, 4 and 8 the lower.
const QUADRANTS: &str = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";

static FONTS: LazyLock<[Font; 2]> = LazyLock::new(|| {
    [dejavu::sans_mono::regular(), dejavu::sans_mono::bold()]
        .map(|font| Font::from_bytes(font, FontSettings::default()).unwrap())
});

pub type Rgb = [u8; 3];

pub struct Image {
    pub width: usize,
    pub height: usize,
    /// Row by row.
    pub pixels: Vec<Rgb>,
}

impl Image {
    pub fn png(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header().unwrap().write_image_data(self.pixels.as_flattened()).unwrap();
        bytes
    }
}

pub fn paint(screen: &Screen) -> Image {
    let (rows, cols) = (screen.size().0.get(), screen.size().1.get());
    let (width, height) = (usize::from(cols) * WIDTH, usize::from(rows) * HEIGHT);
    let mut pixels = vec![[0u8; 3]; width * height];
    for (row, col) in (0..rows).flat_map(|row| (0..cols).map(move |col| (row, col))) {
        let cell = screen.cell(row, col).unwrap();
        let (foreground, background) = colours(cell);
        let cover = coverage(
            cell.contents().chars().next().unwrap_or(' '),
            &FONTS[usize::from(cell.bold())],
        );
        for (at, share) in cover.into_iter().enumerate() {
            let (x, y) =
                (usize::from(col) * WIDTH + at % WIDTH, usize::from(row) * HEIGHT + at / WIDTH);
            pixels[y * width + x] =
                [0, 1, 2].map(|i| (foreground[i] * share + background[i] * (1.0 - share)) as u8);
        }
    }
    Image { width, height, pixels }
}

/// The foreground and the background.
pub fn colours(cell: &Cell) -> ([f32; 3], [f32; 3]) {
    let rgb = |colour, default| match colour {
        Color::Rgb(red, green, blue) => [red, green, blue].map(f32::from),
        _ => [default; 3],
    };
    let (foreground, background) =
        (rgb(cell.fgcolor(), if cell.dim() { 130.0 } else { 215.0 }), rgb(cell.bgcolor(), 16.0));
    if cell.inverse() { (background, foreground) } else { (foreground, background) }
}

/// How much of each pixel of a cell the glyph covers. Like a terminal, it draws blocks and braille itself.
fn coverage(glyph: char, font: &Font) -> Vec<f32> {
    let (metrics, bitmap) = font.rasterize(glyph, FONT_PIXELS);
    let pixel = |x: usize, y: usize| match QUADRANTS.chars().position(|it| it == glyph) {
        Some(quarters) => (quarters >> (2 * (2 * y / HEIGHT) + 2 * x / WIDTH) & 1) as f32,
        None if ('\u{2800}'..='\u{28ff}').contains(&glyph) => {
            let bit = [[0, 3], [1, 4], [2, 5], [6, 7]][y / 5][x / 5];
            f32::from(
                glyph as u32 >> bit & 1 == 1
                    && (1..4).contains(&(x % 5))
                    && (1..4).contains(&(y % 5)),
            )
        }
        None => {
            let (x, y) = (
                x as i32 - metrics.xmin,
                y as i32 - BASELINE + metrics.height as i32 + metrics.ymin,
            );
            let is_within =
                (0..metrics.width as i32).contains(&x) && (0..metrics.height as i32).contains(&y);
            if is_within {
                f32::from(bitmap[y as usize * metrics.width + x as usize]) / 255.0
            } else {
                0.0
            }
        }
    };
    (0..WIDTH * HEIGHT).map(|at| pixel(at % WIDTH, at / WIDTH)).collect()
}
