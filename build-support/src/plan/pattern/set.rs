//! Sets of code points.

pub(super) const LAST: u32 = char::MAX as u32;
pub(super) const HIGH_SURROGATES: (u32, u32) = (0xD800, 0xDBFF);
pub(super) const LOW_SURROGATES: (u32, u32) = (0xDC00, 0xDFFF);

/// Inclusive ranges, sorted, of which no two touch. Surrogates can be members, though no text holds one.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct CharSet(Vec<(u32, u32)>);

#[allow(missing_docs, reason = "public only to the command")]
impl CharSet {
    pub fn new(ranges: impl Into<Vec<(u32, u32)>>) -> Self {
        let mut ranges = ranges.into();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub fn single(c: impl Into<u32>) -> Self {
        let c = c.into();
        Self(vec![(c, c)])
    }

    /// From the first and last character of each range: `"azAZ"`.
    pub fn pairs(ends: &str) -> Self {
        let ends: Vec<u32> = ends.chars().map(u32::from).collect();
        Self::new(ends.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>())
    }

    pub fn any() -> Self {
        Self(vec![(0, LAST)])
    }

    pub fn line_ends() -> Self {
        Self::pairs("\n\n\r\r\u{2028}\u{2029}")
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn has(&self, c: char) -> bool {
        let c = u32::from(c);
        self.0.get(self.0.partition_point(|range| range.1 < c)).is_some_and(|range| range.0 <= c)
    }

    pub fn is_within(&self, (low, high): (u32, u32)) -> bool {
        matches!((self.0.first(), self.0.last()), (Some(first), Some(last)) if low <= first.0 && last.1 <= high)
    }

    pub fn not(&self) -> Self {
        let mut gaps = Vec::with_capacity(self.0.len() + 1);
        let mut next = 0;
        for &(low, high) in self.0.iter().chain(&[(LAST + 1, LAST + 1)]) {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        Self(gaps)
    }

    pub fn not_if(self, negated: bool) -> Self {
        if negated { self.not() } else { self }
    }

    pub fn and(&self, other: &Self) -> Self {
        Self::new([self.not().0, other.not().0].concat()).not()
    }

    /// The ranges of members that are characters.
    pub fn chars(&self) -> impl Iterator<Item = (char, char)> {
        self.0.iter().filter_map(|&(low, high)| {
            let (low, high) = (char::from_u32(low).unwrap_or('\u{E000}'), char::from_u32(high).unwrap_or('\u{D7FF}'));
            (low <= high).then_some((low, high))
        })
    }

    /// Whether the characters beyond ASCII are members, if the answer is the same for all of them.
    pub fn has_wide(&self) -> Option<bool> {
        let has_some = |set: &Self| set.chars().any(|(_, high)| !high.is_ascii());
        if has_some(self) { (!has_some(&self.not())).then_some(true) } else { Some(false) }
    }

    /// With the other case of each letter. Beyond ASCII, a range of thousands is taken to hold both already.
    pub fn ignoring_case(&self) -> Self {
        let mut ranges = self.0.clone();
        for (low, high) in self.chars() {
            let high = if u32::from(high) - u32::from(low) > 2_000 { '\x7F' } else { high };
            for c in low..=high {
                let (lower, upper) = (c.to_lowercase(), c.to_uppercase());
                let others = [(lower.len() == 1).then(|| lower.last()), (upper.len() == 1).then(|| upper.last())];
                let others = others.into_iter().flatten().flatten().filter(|other| other.is_ascii() == c.is_ascii());
                ranges.extend(others.map(|other| (u32::from(other), u32::from(other))));
            }
        }
        Self::new(ranges)
    }

    /// The characters that UTF-16 encodes as one of these high surrogates and then one of `lows`.
    pub fn paired_with(&self, lows: &Self) -> Self {
        let highs = self.0.iter().flat_map(|&(first, last)| first..=last);
        let pairs = highs.flat_map(|high| lows.0.iter().map(move |&(a, b)| (paired(high, a), paired(high, b))));
        Self::new(pairs.collect::<Vec<_>>())
    }
}

pub(super) fn paired(high: u32, low: u32) -> u32 {
    0x10000 + ((high - HIGH_SURROGATES.0) << 10) + (low - LOW_SURROGATES.0)
}
