//! The start of a row, put together in place. A dump has a hundred million tokens, and a call to
//! `memcpy` for each of their fields would take most of the time.

/// A line holds this much, and has as much again behind it for copies of fixed size to spill into.
pub(crate) const MAX_LINE: usize = 256;

const GROUP: u64 = 10_000;
static DIGITS: [[u8; 4]; GROUP as usize] = {
    let (mut all, mut n) = ([[0; 4]; _], 0);
    const fn digit(number: usize) -> u8 {
        b'0' + (number % 10) as u8
    }
    while n < all.len() {
        all[n] = [digit(n / 1000), digit(n / 100), digit(n / 10), digit(n)];
        n += 1;
    }
    all
};

pub(crate) struct Line<'a> {
    bytes: &'a mut [u8; 2 * MAX_LINE],
    /// As a `u8` it needs no bounds checks.
    len: u8,
}

impl<'a> Line<'a> {
    #[inline]
    pub(crate) fn new(bytes: &'a mut [u8; 2 * MAX_LINE]) -> Self {
        Self { bytes, len: 0 }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len.into()
    }

    /// Adds text of a few bytes, in at most two overlapping copies.
    #[inline(always)]
    pub(crate) fn put(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        let text = text.as_ref();
        let to = &mut self.bytes[usize::from(self.len)..][..text.len()];
        let mut copy_ends = |size: usize| {
            to[..size].copy_from_slice(&text[..size]);
            to[text.len() - size..].copy_from_slice(&text[text.len() - size..]);
        };
        match text.len() {
            0 => {}
            1 => copy_ends(1),
            2..4 => copy_ends(2),
            4..8 => copy_ends(4),
            8..=16 => copy_ends(8),
            len => copy_ends(len),
        }
        self.len += text.len() as u8;
        self
    }

    /// Adds the first `len` of `padded`, in one copy of fixed size.
    #[inline]
    pub(crate) fn put_padded<const N: usize>(&mut self, padded: &[u8; N], len: usize) -> &mut Self {
        self.bytes[usize::from(self.len)..][..N].copy_from_slice(padded);
        self.len += len as u8;
        self
    }

    #[inline]
    pub(crate) fn number(&mut self, number: u64) -> &mut Self {
        if number < GROUP {
            return self.short_number(number as usize);
        }
        self.long_number(number / GROUP);
        self.put_padded(&DIGITS[(number % GROUP) as usize], 4)
    }

    #[inline]
    fn short_number(&mut self, number: usize) -> &mut Self {
        let digits = u32::from_le_bytes(DIGITS[number]);
        let zeros = (digits & 0x0f0f_0f0f | 1 << 24).trailing_zeros() / 8;
        self.put_padded(&(digits >> (8 * zeros)).to_le_bytes(), 4 - zeros as usize)
    }

    #[inline(never)]
    fn long_number(&mut self, number: u64) {
        self.number(number);
    }

    /// Adds blanks until the text from `start` on is `width` long, and then one more.
    #[inline]
    pub(crate) fn pad(&mut self, start: usize, width: usize) -> &mut Self {
        self.bytes[usize::from(self.len)..][..32].fill(b' ');
        self.len = (self.len().max(start + width) + 1) as u8;
        self
    }
}

/// Text that is copied in one move of fixed size.
#[derive(Clone, Copy)]
pub(crate) struct Padded<const N: usize>([u8; N], u8);

impl<const N: usize> Padded<N> {
    pub(crate) fn of(write: impl FnOnce(&mut Line<'_>)) -> Self {
        let mut bytes = [0; 2 * MAX_LINE];
        let mut line = Line::new(&mut bytes);
        write(&mut line);
        let len = line.len;
        Self(std::array::from_fn(|i| bytes[i]), len)
    }

    #[inline]
    pub(crate) fn put(&self, line: &mut Line<'_>) {
        line.put_padded(&self.0, self.1.into());
    }
}

/// Writes numbers that are near each other, so that all but their last four digits are known.
pub(crate) struct Counter {
    base: u64,
    head: Padded<16>,
}

impl Counter {
    #[cold]
    pub(crate) fn near(number: u64) -> Self {
        let groups = number / GROUP;
        Self { base: groups * GROUP, head: Padded::of(|line| _ = line.number(groups)) }
    }

    #[inline(always)]
    pub(crate) fn put(&mut self, line: &mut Line<'_>, number: u64) {
        if number.wrapping_sub(self.base) >= GROUP {
            *self = Self::near(number);
        }
        let last = (number - self.base).min(GROUP - 1) as usize;
        if self.base == 0 {
            line.short_number(last);
        } else {
            self.head.put(line);
            line.put_padded(&DIGITS[last], 4);
        }
    }
}

#[test]
fn numbers_have_the_digits_that_the_standard_library_gives() {
    let mut counter = Counter::near(0);
    let powers = (0..20).map(|exponent| 10u64.pow(exponent)).flat_map(|power| [power - 1, power]);
    for number in (0..10_000).map(|n| n * 10_001).chain(0..10_000).chain(powers).chain([u64::MAX]) {
        let Padded::<48>(bytes, len) =
            Padded::of(|line| counter.put(line.number(number).put(" "), number));
        assert_eq!(&bytes[..len.into()], format!("{number} {number}").as_bytes());
    }
}
