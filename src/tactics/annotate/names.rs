//! Choosing chips' names last, so that boards that are equal up to renaming become equal.

use rustc_hash::FxHashSet;

use crate::board::Chip;

/// One making of a chip by one rule application.
pub(super) type Birth = u32;

/// The constraints on chips' names. A birth is one creation of a chip. Births that must share a
/// name are merged in a union-find, whose representatives are called leaders. Births that must not
/// are rivals.
#[derive(Default)]
pub(super) struct Names {
    leader: Vec<Birth>,
    /// For each leader, births whose name must differ from its own.
    rivals: Vec<Vec<Birth>>,
    chosen: Vec<Option<Chip>>,
    /// Whether two births were ever refused one name.
    pub(super) clashed: bool,
}

impl Names {
    /// Begins with one birth for each of these chips, which keep the names that they have.
    pub(super) fn inheriting(chips: impl Iterator<Item = Chip>) -> Self {
        let mut names = Self::default();
        for (elder, chip) in (0..).zip(chips) {
            let birth = names.birth(0..elder);
            names.chosen[birth as usize] = Some(chip);
        }
        names
    }

    /// Adds a birth whose name must differ from those of `others`.
    pub(super) fn birth(&mut self, others: impl Iterator<Item = Birth>) -> Birth {
        let birth = self.leader.len() as Birth;
        let rivals: Vec<Birth> = others.collect();
        for &rival in &rivals {
            let leader = self.find(rival);
            self.rivals[leader].push(birth);
        }
        self.leader.push(birth);
        self.rivals.push(rivals);
        self.chosen.push(None);
        birth
    }

    fn find(&mut self, birth: Birth) -> usize {
        let mut birth = birth as usize;
        while self.leader[birth] as usize != birth {
            self.leader[birth] = self.leader[self.leader[birth] as usize];
            birth = self.leader[birth] as usize;
        }
        birth
    }

    /// The leaders of two births, the one with fewer rivals first.
    fn leaders(&mut self, a: Birth, b: Birth) -> (usize, usize) {
        let (a, b) = (self.find(a), self.find(b));
        if self.rivals[a].len() <= self.rivals[b].len() { (a, b) } else { (b, a) }
    }

    pub(super) fn can_share(&mut self, a: Birth, b: Birth) -> bool {
        let (small, large) = self.leaders(a, b);
        let clashes = small != large
            && (0..self.rivals[small].len())
                .any(|index| self.find(self.rivals[small][index]) == large);
        self.clashed |= clashes;
        !clashes
    }

    pub(super) fn share(&mut self, a: Birth, b: Birth) {
        let (small, large) = self.leaders(a, b);
        if small != large {
            let rivals = std::mem::take(&mut self.rivals[small]);
            self.rivals[large].extend(rivals);
            self.leader[small] = large as Birth;
            self.chosen[large] = self.chosen[large].or(self.chosen[small]);
        }
    }

    /// The name of a birth: the first of `candidates` that no rival has, unless it has one already.
    pub(super) fn name(
        &mut self,
        birth: Birth,
        mut candidates: impl Iterator<Item = Chip>,
    ) -> Option<Chip> {
        let leader = self.find(birth);
        if self.chosen[leader].is_none() {
            let rivals = std::mem::take(&mut self.rivals[leader]);
            let chosen = |rival: Birth| {
                let leader = self.find(rival);
                self.chosen[leader]
            };
            let taken: FxHashSet<Chip> = rivals.into_iter().filter_map(chosen).collect();
            self.chosen[leader] = candidates.find(|chip| !taken.contains(chip));
        }
        self.chosen[leader]
    }
}
