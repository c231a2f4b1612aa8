//! Builds short pieces of output in place, with copies of fixed size.
//!
//! A dump can have a hundred million tokens, and a call to `memcpy` for each of their fields would
//! take most of the time. A copy whose size is known at compile time is a move or two instead. So
//! the types here copy more bytes than they need, and then advance by the true length. The next
//! write overwrites the excess.

/// The text of a [`Line`] must be shorter than this.
const MAX_LINE: usize = 256;
/// The size of a line's buffer. Its second half takes the excess of the last copy.
pub(crate) const LINE_BUFFER: usize = 2 * MAX_LINE;
/// The widest column that [`Line::end_column`] can pad, with the space after it.
const MAX_PADDING: usize = 32;

/// Numbers are written in groups of four digits, so in this base.
const GROUP_BASE: u64 = 10_000;
const GROUP_DIGITS: usize = 4;
/// The ASCII digits of each group, with leading zeros: entry 42 is `0042`.
static DIGITS: [[u8; GROUP_DIGITS]; GROUP_BASE as usize] = {
    const fn last_digit(number: usize) -> u8 {
        b'0' + (number % 10) as u8
    }
    let mut table = [[0; GROUP_DIGITS]; GROUP_BASE as usize];
    let mut group = 0;
    while group < table.len() {
        table[group] = [
            last_digit(group / 1000),
            last_digit(group / 100),
            last_digit(group / 10),
            last_digit(group),
        ];
        group += 1;
    }
    table
};

/// Appends text to a buffer, up to [`MAX_LINE`] bytes in all. The caller must keep to that limit.
pub(crate) struct Line<'a> {
    buffer: &'a mut [u8; LINE_BUFFER],
    /// A `u8` is always inside the first half of the buffer, so no copy needs a bounds check.
    len: u8,
}

impl<'a> Line<'a> {
    #[inline]
    pub(crate) fn new(buffer: &'a mut [u8; LINE_BUFFER]) -> Self {
        Self { buffer, len: 0 }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len.into()
    }

    /// Appends `text`. Up to 16 bytes take two copies of fixed size, which may overlap.
    #[inline(always)]
    pub(crate) fn put(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        let text = text.as_ref();
        let target = &mut self.buffer[usize::from(self.len)..][..text.len()];
        match text.len() {
            0 => {}
            1 => copy_both_ends(target, text, 1),
            2..4 => copy_both_ends(target, text, 2),
            4..8 => copy_both_ends(target, text, 4),
            8..=16 => copy_both_ends(target, text, 8),
            len => copy_both_ends(target, text, len),
        }
        self.len += text.len() as u8;
        self
    }

    /// Appends the first `len` bytes of `padded`, in one copy of fixed size.
    #[inline]
    pub(crate) fn put_prefix<const N: usize>(&mut self, padded: &[u8; N], len: usize) -> &mut Self {
        self.buffer[usize::from(self.len)..][..N].copy_from_slice(padded);
        self.len += len as u8;
        self
    }

    /// Appends text that was prepared for one copy of fixed size.
    #[inline]
    pub(crate) fn put_padded<const N: usize>(&mut self, text: &Padded<N>) -> &mut Self {
        self.put_prefix(&text.bytes, text.len.into())
    }

    /// Appends `number` in decimal.
    #[inline]
    pub(crate) fn put_number(&mut self, number: u64) -> &mut Self {
        if number < GROUP_BASE {
            return self.put_first_group(number as usize);
        }
        self.put_leading_groups(number / GROUP_BASE);
        self.put_prefix(&DIGITS[(number % GROUP_BASE) as usize], GROUP_DIGITS)
    }

    /// Appends a number below 10,000 without its leading zeros. This does not branch.
    #[inline]
    fn put_first_group(&mut self, group: usize) -> &mut Self {
        /// Keeps the value of each ASCII digit, so that `0` becomes a zero byte.
        const DIGIT_VALUES: u32 = 0x0f0f_0f0f;
        /// A bit in the last digit, which is printed even if it is `0`.
        const LAST_DIGIT: u32 = 1 << 24;
        // In little-endian order the first digit is the lowest byte.
        let digits = u32::from_le_bytes(DIGITS[group]);
        let leading_zeros = ((digits & DIGIT_VALUES) | LAST_DIGIT).trailing_zeros() / u8::BITS;
        let significant = digits >> (u8::BITS * leading_zeros);
        self.put_prefix(&significant.to_le_bytes(), GROUP_DIGITS - leading_zeros as usize)
    }

    /// The recursion of `put_number` goes through here, so that `put_number` itself can be inlined.
    #[inline(never)]
    fn put_leading_groups(&mut self, number: u64) {
        self.put_number(number);
    }

    /// Ends the column that starts at offset `start`: pads it with spaces to `width`, and adds one
    /// more space. `width` must be less than [`MAX_PADDING`].
    #[inline]
    pub(crate) fn end_column(&mut self, start: usize, width: usize) -> &mut Self {
        self.buffer[usize::from(self.len)..][..MAX_PADDING].fill(b' ');
        self.len = (self.len().max(start + width) + 1) as u8;
        self
    }
}

/// Copies the first and the last `size` bytes, which is all of `text` if it is at most twice that.
#[inline(always)]
fn copy_both_ends(target: &mut [u8], text: &[u8], size: usize) {
    let last = text.len() - size;
    target[..size].copy_from_slice(&text[..size]);
    target[last..].copy_from_slice(&text[last..]);
}

/// Text of at most `N` bytes, padded to exactly `N` so that it can be copied in one move.
#[derive(Clone, Copy)]
pub(crate) struct Padded<const N: usize> {
    bytes: [u8; N],
    len: u8,
}

impl<const N: usize> Padded<N> {
    pub(crate) const fn new(text: &str) -> Self {
        // A `const fn` cannot use a `for` loop. The caller must keep `text` within `N` bytes.
        let mut bytes = [0; N];
        let mut index = 0;
        while index < text.len() && index < N {
            bytes[index] = text.as_bytes()[index];
            index += 1;
        }
        Self { bytes, len: text.len() as u8 }
    }

    /// Holds the decimal digits of `number`.
    fn from_number(number: u64) -> Self {
        let mut buffer = [0; LINE_BUFFER];
        let len = Line::new(&mut buffer).put_number(number).len;
        Self { bytes: std::array::from_fn(|index| buffer[index]), len }
    }
}

/// Writes numbers that are close to each other, such as the offsets of successive tokens, without
/// dividing. It remembers all but the last four digits: after 1,234,567 it has `123` ready.
pub(crate) struct NumberWriter {
    /// The last number, rounded down to a multiple of 10,000.
    base: u64,
    /// The digits of `base` without its last four. A `u64` has at most 20 in all.
    leading_digits: Padded<16>,
}

impl NumberWriter {
    /// Prepares to write numbers that differ from `number` only in their last four digits.
    #[cold]
    pub(crate) fn near(number: u64) -> Self {
        let leading = number / GROUP_BASE;
        Self { base: leading * GROUP_BASE, leading_digits: Padded::from_number(leading) }
    }

    /// Appends `number` to `line`. Any number is written correctly, but a distant one is slower.
    #[inline(always)]
    pub(crate) fn put(&mut self, line: &mut Line<'_>, number: u64) {
        // A number below `base` wraps to a huge difference, so this tests both directions.
        if number.wrapping_sub(self.base) >= GROUP_BASE {
            *self = Self::near(number);
        }
        // The `min` changes nothing, but spares the lookup its bounds check.
        let last_group = (number - self.base).min(GROUP_BASE - 1) as usize;
        if self.base == 0 {
            line.put_first_group(last_group);
        } else {
            line.put_padded(&self.leading_digits).put_prefix(&DIGITS[last_group], GROUP_DIGITS);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(write: impl FnOnce(&mut Line<'_>)) -> String {
        let mut buffer = [0; LINE_BUFFER];
        let mut line = Line::new(&mut buffer);
        write(&mut line);
        let len = line.len();
        String::from_utf8(buffer[..len].to_vec()).unwrap()
    }

    #[test]
    fn numbers_have_the_digits_that_the_standard_library_gives() {
        let two_groups = (0..10_000).map(|group| group * 10_001);
        let powers = (0..20).map(|exponent| 10u64.pow(exponent));
        let edges = powers.flat_map(|power| [power - 1, power]);
        let mut writer = NumberWriter::near(0);
        for number in two_groups.chain(0..10_000).chain(edges).chain([u64::MAX]) {
            let both_ways = written(|line| writer.put(line.put_number(number).put(" "), number));
            assert_eq!(both_ways, format!("{number} {number}"));
        }
    }

    #[test]
    fn a_column_is_padded_but_never_truncated() {
        let columns = written(|line| {
            line.put("ab").end_column(0, 4).put("too long").end_column(5, 4).put("|");
        });
        assert_eq!(columns, "ab   too long |");
    }
}
