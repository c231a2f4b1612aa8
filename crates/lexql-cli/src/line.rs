//! The start of a row, put together in place. A dump has a hundred million tokens, and a call to
//! `memcpy` for each of their fields would take most of the time.

/// A line holds this much, and has as much again behind it for copies of fixed size to spill into.
pub(crate) const MAX_LINE: usize = 256;

pub(crate) struct Line<'a> {
    bytes: &'a mut [u8; 2 * MAX_LINE],
    /// As a `u8` it needs no bounds checks.
    len: u8,
}

impl<'a> Line<'a> {
    #[inline(always)]
    pub(crate) fn new(bytes: &'a mut [u8; 2 * MAX_LINE]) -> Self {
        Self { bytes, len: 0 }
    }

    #[inline(always)]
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

    /// Writes the digits where they belong. Copying them from a buffer would wait on each store.
    #[inline(always)]
    pub(crate) fn number(&mut self, mut number: u64) -> &mut Self {
        let digits = (number | 1).ilog10() as usize + 1;
        for pair in self.bytes[usize::from(self.len)..][..digits].rchunks_mut(2) {
            let low = (number % 100) as u8;
            match pair {
                [tens, ones] => (*tens, *ones) = (b'0' + low / 10, b'0' + low % 10),
                ones => ones[0] = b'0' + low,
            }
            number /= 100;
        }
        self.len += digits as u8;
        self
    }

    /// Adds blanks until the text from `start` on is `width` long, and then one more.
    #[inline(always)]
    pub(crate) fn pad(&mut self, start: usize, width: usize) -> &mut Self {
        self.bytes[usize::from(self.len)..][..32].fill(b' ');
        self.len = (self.len().max(start + width) + 1) as u8;
        self
    }
}
