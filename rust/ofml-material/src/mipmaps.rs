//! The smaller levels of a texture.

type Pixel = [u8; 4];

/// The bytes of all levels of an image together.
pub(crate) fn bytes(width: usize, height: usize) -> usize {
    sizes(width, height).map(|(width, height)| size_of::<Pixel>() * width * height).sum()
}

/// Each level halves the sides of the one before, rounding down.
pub(crate) fn sizes(width: usize, height: usize) -> impl Iterator<Item = (usize, usize)> {
    std::iter::successors(Some((width, height)), |&(width, height)| {
        (width > 1 || height > 1).then_some(((width / 2).max(1), (height / 2).max(1)))
    })
}

/// The size of the first level that has no side longer than `longest`.
pub(crate) fn first_within(width: u32, height: u32, longest: u32) -> (u32, u32) {
    let mut sizes = sizes(width as usize, height as usize);
    let found = sizes.find(|(width, height)| *width.max(height) <= longest as usize);
    found.map_or((1, 1), |(width, height)| (width as u32, height as u32))
}

/// Fills in the levels behind the full image, each by averaging the pixels of the one before.
pub(crate) fn fill(levels: &mut [u8], width: usize, height: usize) {
    let mut rest: &mut [Pixel] = levels.as_chunks_mut().0;
    for (width, height) in sizes(width, height) {
        let source;
        (source, rest) = rest.split_at_mut(width * height);
        let rows = source.chunks_exact(width * height.min(2));
        for (target, rows) in rest.chunks_exact_mut((width / 2).max(1)).zip(rows) {
            halve(&rows[..width], &rows[rows.len() - width..], target);
        }
    }
}

fn halve(upper: &[Pixel], lower: &[Pixel], target: &mut [Pixel]) {
    if let ([upper], [lower]) = (upper, lower) {
        target[0] = mean([*upper, *upper, *lower, *lower]);
    }
    let pairs = upper.as_chunks().0.iter().zip(lower.as_chunks().0);
    for (pixel, (&[a, b], &[c, d])) in target.iter_mut().zip(pairs) {
        *pixel = mean([a, b, c, d]);
    }
}

/// Sums every other channel within one word, a form that the compiler turns into vector code.
#[inline]
fn mean(pixels: [Pixel; 4]) -> Pixel {
    const EVEN: u32 = 0x00ff_00ff;
    const HALF: u32 = 0x0002_0002;
    let words = pixels.iter().map(|pixel| u32::from_le_bytes(*pixel));
    let (even, odd) =
        words.fold((HALF, HALF), |sum, word| (sum.0 + (word & EVEN), sum.1 + (word >> 8 & EVEN)));
    (even >> 2 & EVEN | (odd >> 2 & EVEN) << 8).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn each_pixel_is_the_mean_of_four_above_it(width in 1..20usize, height in 1..20usize, seed: u64) {
            let noise = |at: usize| (seed.wrapping_mul((at * at) as u64) >> 56) as u8;
            let mut levels: Vec<u8> = (0..bytes(width, height)).map(noise).collect();
            fill(&mut levels, width, height);
            let mut start = 0;
            for ((wide, high), (width, height)) in sizes(width, height).zip(sizes(width, height).skip(1)) {
                let (above, own) = levels[start..].split_at(4 * wide * high);
                for (at, found) in own[..4 * width * height].iter().enumerate() {
                    let (x, y) = (at / 4 % width * 2, at / 4 / width * 2);
                    let value = |(x, y): (usize, usize)| {
                        u32::from(above[4 * (y.min(high - 1) * wide + x.min(wide - 1)) + at % 4])
                    };
                    let sum: u32 = [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)].map(value).iter().sum();
                    prop_assert_eq!(u32::from(*found), (sum + 2) / 4);
                }
                start += above.len();
            }
        }
    }
}
