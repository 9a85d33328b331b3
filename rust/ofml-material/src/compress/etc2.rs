//! Blocks of ETC2 and EAC, as the Khronos Data Format Specification has them. No pure Rust library
//! writes these. Colours use only the two modes that ETC2 has from ETC1.
//!
//! A block is a big-endian word, and numbers its pixels column by column.

use super::{BLOCK, Block};

/// What a pixel can add to its half's colour, or take from it: a little or a lot.
const BRIGHTNESS_STEPS: [[i32; 2]; 8] =
    [[2, 8], [5, 17], [9, 29], [13, 42], [18, 60], [24, 80], [33, 106], [47, 183]];

/// The tables of EAC that are tried, each with its number. The others lie between these.
const CHANNEL_STEPS: [(u64, [i32; 8]); 4] = [
    (0, [-3, -6, -9, -15, 2, 5, 8, 14]),
    (4, [-3, -6, -8, -12, 2, 5, 7, 11]),
    (13, [-1, -2, -3, -10, 0, 1, 2, 9]),
    (15, [-3, -5, -7, -9, 2, 4, 6, 8]),
];

/// Some of a block's bits, and the sum of the squared errors that they leave.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    error: i32,
    bits: u64,
}

/// The numbers of a half's pixels.
type Half = [usize; 8];

/// Side by side, and one above the other.
const HALVES: [[Half; 2]; 2] = [
    [[0, 1, 2, 3, 4, 5, 6, 7], [8, 9, 10, 11, 12, 13, 14, 15]],
    [[0, 1, 4, 5, 8, 9, 12, 13], [2, 3, 6, 7, 10, 11, 14, 15]],
];

fn by_column<T: Copy>(rows: &[T; 16]) -> [T; 16] {
    std::array::from_fn(|number| rows[number % BLOCK * BLOCK + number / BLOCK])
}

/// The colours of a block.
pub(super) fn color(block: &Block) -> [u8; 8] {
    let pixels = by_column(block).map(|[red, green, blue, _]| [red, green, blue].map(i32::from));
    fit_halves(&pixels, 0).min(fit_halves(&pixels, 1)).bits.to_be_bytes()
}

fn fit_halves(pixels: &[[i32; 3]; 16], flip: usize) -> Fit {
    let sums = HALVES[flip].map(|half| {
        [0, 1, 2].map(|channel| half.iter().map(|number| pixels[*number][channel]).sum::<i32>())
    });
    let means_up_to = |most: i32| sums.map(|sum| sum.map(|sum| (sum * most + 4 * 255) / (8 * 255)));
    // Two colours that are close get five bits a channel, and others four.
    let [first, second] = means_up_to(31);
    let offsets = [0, 1, 2].map(|channel| second[channel] - first[channel]);
    let is_close = offsets.iter().all(|offset| (-4..=3).contains(offset));
    let (bases, bytes) = if is_close {
        let bytes = [0, 1, 2].map(|channel| first[channel] << 3 | offsets[channel] & 7);
        ([first, second].map(|base| base.map(|value| value << 3 | value >> 2)), bytes)
    } else {
        let [first, second] = means_up_to(15);
        let bytes = [0, 1, 2].map(|channel| first[channel] << 4 | second[channel]);
        ([first, second].map(|base| base.map(|value| value * 17)), bytes)
    };
    let [red, green, blue] = bytes.map(|byte| byte as u64);
    let mode = u64::from(is_close) << 33 | (flip as u64) << 32;
    let mut fit = Fit { error: 0, bits: red << 56 | green << 48 | blue << 40 | mode };
    for ((half, base), table_at) in HALVES[flip].iter().zip(bases).zip([37, 34]) {
        let with_table = |(table, steps): (u64, [i32; 2])| {
            let Fit { error, bits } = fit_half(pixels, half, base, steps);
            Fit { error, bits: bits | table << table_at }
        };
        let best = (0..).zip(BRIGHTNESS_STEPS).map(with_table).min().unwrap_or_default();
        fit.error += best.error;
        fit.bits |= best.bits;
    }
    fit
}

fn fit_half(pixels: &[[i32; 3]; 16], half: &Half, base: [i32; 3], steps: [i32; 2]) -> Fit {
    let mut fit = Fit::default();
    for &number in half {
        let pixel = pixels[number];
        let excess: i32 = (0..3).map(|channel| pixel[channel] - base[channel]).sum();
        let is_large = 2 * excess.abs() > 3 * (steps[0] + steps[1]);
        let is_darker = excess < 0;
        let step = if is_darker { -1 } else { 1 } * steps[usize::from(is_large)];
        let error = |channel: usize| ((base[channel] + step).clamp(0, 255) - pixel[channel]).pow(2);
        fit.error += (0..3).map(error).sum::<i32>();
        fit.bits |= u64::from(is_darker) << (16 + number) | u64::from(is_large) << number;
    }
    fit
}

/// One channel of a block, from its values row by row.
pub(super) fn channel(rows: [u8; 16]) -> [u8; 8] {
    let values = by_column(&rows).map(i32::from);
    let least = values.into_iter().fold(255, i32::min);
    let most = values.into_iter().fold(0, i32::max);
    let with_table = |(table, steps): (u64, [i32; 8])| {
        let span = steps[7] - steps[3];
        let factor = ((most - least + span - 1) / span).clamp(1, 15);
        let base = ((least + most + 1) / 2 - (steps[3] + steps[7]) * factor / 2).clamp(0, 255);
        let choices = steps.map(|step| (base + step * factor).clamp(0, 255));
        let head = (base as u64) << 56 | (factor as u64) << 52 | table << 48;
        let mut fit = Fit { error: 0, bits: head };
        for (number, value) in values.into_iter().enumerate() {
            let errors = choices.into_iter().map(|choice| (choice - value).pow(2));
            let (error, index) = errors.zip(0u64..).min().unwrap_or_default();
            fit.error += error;
            fit.bits |= index << (45 - 3 * number);
        }
        fit
    };
    CHANNEL_STEPS.into_iter().map(with_table).min().unwrap_or_default().bits.to_be_bytes()
}
