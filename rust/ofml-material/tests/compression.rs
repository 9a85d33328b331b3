//! Compressed textures, as another library's decoders read them.

use ofml_material::{BlockFormat, Channels, Family};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use texture2ddecoder as decoder;

const FAMILIES: [Family; 2] = [Family::Bc, Family::Etc2];

type Pixel = [u8; 4];

/// An image at all levels. Only the first matters here, so the others are black.
fn levels(width: usize, height: usize, pixel: impl Fn(usize, usize) -> Pixel) -> Vec<u8> {
    let halve = |&(width, height): &(usize, usize)| {
        (width * height > 1).then(|| ((width / 2).max(1), (height / 2).max(1)))
    };
    let sizes = std::iter::successors(Some((width, height)), halve);
    let mut bytes: Vec<u8> =
        (0..width * height).flat_map(|at| pixel(at % width, at / width)).collect();
    bytes.resize(sizes.map(|(width, height)| 4 * width * height).sum(), 0);
    bytes
}

/// The library's decoder for these reads a block's bytes in the wrong order. Its decoder for alpha,
/// whose blocks are laid out alike, does not.
fn decode_two_channels(
    blocks: &[u8],
    width: usize,
    height: usize,
    pixels: &mut [u32],
) -> Result<(), &'static str> {
    for (start, shift) in [(0, 16), (8, 8)] {
        let as_alpha =
            blocks.chunks(16).flat_map(|block| [&block[start..start + 8], &[0; 8]].concat());
        let mut channel = vec![0; pixels.len()];
        decoder::decode_etc2_rgba8(&as_alpha.collect::<Vec<_>>(), width, height, &mut channel)?;
        pixels.iter_mut().zip(channel).for_each(|(pixel, value)| *pixel |= value >> 24 << shift);
    }
    Ok(())
}

fn round_trip(format: BlockFormat, side: usize, levels: &[u8]) -> Vec<Pixel> {
    let blocks = format.compress(side as u32, side as u32, levels).unwrap().blocks;
    let decode = match (format.family, format.channels) {
        (Family::Bc, Channels::Rgb) => decoder::decode_bc1,
        (Family::Bc, Channels::Rgba) => decoder::decode_bc3,
        (Family::Bc, Channels::Rg) => decoder::decode_bc5,
        (Family::Etc2, Channels::Rgb) => decoder::decode_etc2_rgb,
        (Family::Etc2, Channels::Rgba) => decoder::decode_etc2_rgba8,
        (Family::Etc2, Channels::Rg) => decode_two_channels,
    };
    let mut pixels = vec![0u32; side * side];
    decode(&blocks, side, side, &mut pixels).unwrap();
    let rgba = |[blue, green, red, alpha]: [u8; 4]| [red, green, blue, alpha];
    pixels.into_iter().map(u32::to_le_bytes).map(rgba).collect()
}

/// The root of the mean square error, of the channels that the format keeps.
fn error(format: BlockFormat, side: usize, pixel: impl Fn(usize, usize) -> Pixel) -> f64 {
    let kept = match format.channels {
        Channels::Rg => 2,
        Channels::Rgb => 3,
        Channels::Rgba => 4,
    };
    let levels = levels(side, side, pixel);
    let decoded = round_trip(format, side, &levels);
    let pairs = decoded.iter().zip(levels.chunks(4)).flat_map(|(a, b)| a.iter().zip(b).take(kept));
    let squares: f64 = pairs.map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2)).sum();
    (squares / (side * side * kept) as f64).sqrt()
}

fn formats() -> impl Iterator<Item = BlockFormat> {
    let channels = [Channels::Rgb, Channels::Rgba, Channels::Rg];
    FAMILIES
        .into_iter()
        .flat_map(move |family| channels.map(|channels| BlockFormat { family, channels }))
}

#[test]
fn grain_stays_within_a_fiftieth_of_the_range() {
    let grain = |x: usize, y: usize| {
        let wave = 30.0 * (x as f64 * 0.9 + (y as f64 * 0.2).sin() * 3.0).sin();
        [170.0 + wave, 120.0 + wave * 0.9, 70.0 + wave * 0.8, 4.0 * y as f64].map(|it| it as u8)
    };
    for format in formats() {
        let error = error(format, 64, grain);
        assert!(error < 255.0 / 50.0, "{format:?} is off by {error}");
    }
}

#[test]
fn each_level_has_whole_blocks_and_the_sides_become_multiples_of_four() {
    for format in formats() {
        let compressed = format.compress(66, 64, &levels(66, 64, |_, _| [9; 4])).unwrap();
        assert_eq!((compressed.width, compressed.height), (68, 64));
        // 68×64, 34×32, 17×16, 8×8, 4×4, 2×2 and 1×1
        let blocks = 17 * 16 + 9 * 8 + 5 * 4 + 2 * 2 + 3;
        let bytes = if format.channels == Channels::Rgb { 8 } else { 16 };
        assert_eq!(compressed.blocks.len(), blocks * bytes);
        assert!(format.compress(64, 64, &[0; 16]).is_none());
    }
}

#[test]
fn a_cut_out_keeps_its_edge() {
    for family in FAMILIES {
        let levels = levels(8, 8, |x, y| [90, 140, 60, if x > y { 255 } else { 0 }]);
        let decoded = round_trip(BlockFormat { family, channels: Channels::Rgba }, 8, &levels);
        for (pixel, original) in decoded.iter().zip(levels.chunks(4)) {
            assert!(pixel[3].abs_diff(original[3]) < 16, "{family:?}: {pixel:?}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::with_cases(200) })]

    /// Five bits leave steps of eight.
    #[test]
    fn a_plain_colour_is_off_by_less_than_a_step(color: Pixel) {
        for format in formats() {
            prop_assert!(error(format, 4, |_, _| color) < 5.0, "{format:?}");
        }
    }
}
