//! A finite automaton, as one byte string.

/// A column number for each ASCII character, the count of states, and then the columns.
/// A column holds, for each state, the state that follows it.
#[derive(Clone, Copy)]
pub struct PatternDfa(pub(super) &'static [u8]);

impl PatternDfa {
    /// The state in which the pattern can no longer match.
    pub const REFUSED: u8 = 0;
    /// The state in which it has matched.
    pub const MATCHED: u8 = 1;
    /// The state in which the DFA cannot tell.
    pub const UNDECIDED: u8 = 2;
    /// The first state that reads on, and so the first to have a row.
    pub const FIRST: u8 = 3;

    /// The column for the end of the text.
    pub const END: u8 = 0;
    /// The column for any character beyond ASCII.
    pub const WIDE: u8 = 1;

    /// Encodes a DFA. `rows` holds at most 253 states, and the search starts in the first.
    pub fn encode(columns: &[u8; 128], rows: &[Vec<u8>]) -> Vec<u8> {
        let mut bytes = columns.to_vec();
        bytes.push(rows.len() as u8);
        for column in 0..rows.first().map_or(0, Vec::len) {
            bytes.extend(rows.iter().map(|row| row[column]));
        }
        bytes
    }

    /// Whether the pattern matches, or `None` if an engine must tell.
    #[inline]
    pub(super) fn decide(&self, text: &str) -> Option<bool> {
        let (columns, [height, cells @ ..]) = self.0.split_first_chunk::<128>()? else { return None };
        let next = |state: u8, column: u8| {
            let top = usize::from(column) * usize::from(*height);
            cells.get(top + usize::from(state) - usize::from(Self::FIRST)).copied()
        };
        let mut state = Self::FIRST;
        for byte in text.bytes() {
            state = match byte {
                ..0x80 => next(state, columns[usize::from(byte)])?,
                // The first byte of a wide character has stood for all of it.
                0x80..0xC0 => continue,
                0xC0.. => next(state, Self::WIDE)?,
            };
            if state < Self::FIRST {
                return (state != Self::UNDECIDED).then_some(state == Self::MATCHED);
            }
        }
        Some(next(state, Self::END)? == Self::MATCHED)
    }
}
