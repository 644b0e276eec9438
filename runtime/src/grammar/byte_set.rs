//! A set of bytes, with one load for each test.

pub(crate) struct ByteSet([bool; 256]);

impl ByteSet {
    /// ASCII letters and digits, and `others`.
    pub const fn alphanumeric_and(others: &[u8]) -> Self {
        let mut members = [false; 256];
        let mut byte = 0u8;
        while byte < 128 {
            members[byte as usize] = byte.is_ascii_alphanumeric();
            byte += 1;
        }
        Self(members).and(others)
    }

    pub const fn and(mut self, mut others: &[u8]) -> Self {
        while let [first, rest @ ..] = others {
            self.0[*first as usize] = true;
            others = rest;
        }
        self
    }

    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }
}
