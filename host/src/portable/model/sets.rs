//! Disjoint sets of the numbers below a count.

/// For each number, another of its set, or itself if it stands for the set.
pub struct Sets(Vec<u32>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The least member of the set, which stands for it.
    pub fn of(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    pub fn join(&mut self, one: usize, other: usize) {
        let [one, other] = [one, other].map(|member| self.of(member));
        self.0[one.max(other)] = one.min(other) as u32;
    }
}
