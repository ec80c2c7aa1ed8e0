//! The sequents that are known to be provable. Each settles every sequent that holds it.

struct TrieNode<F> {
    /// In order.
    children: Vec<(F, u32)>,
    lemma: Option<u32>,
}

/// A trie from sorted sets of formulas to the plans that prove them.
pub(crate) struct Lemmas<F> {
    trie: Vec<TrieNode<F>>,
}

impl<F> Default for Lemmas<F> {
    fn default() -> Self {
        Self { trie: vec![TrieNode { children: Vec::new(), lemma: None }] }
    }
}

impl<F: Copy + Ord> Lemmas<F> {
    pub(crate) fn bytes(&self) -> usize {
        80 * self.trie.len()
    }

    /// Of two plans for one sequent, the first counts.
    pub(crate) fn insert(&mut self, sequent: &[F], plan: u32) {
        let mut at = 0;
        for &formula in sequent {
            let new = self.trie.len() as u32;
            let children = &mut self.trie[at].children;
            at = match children.binary_search_by_key(&formula, |child| child.0) {
                Ok(place) => children[place].1 as usize,
                Err(place) => {
                    children.insert(place, (formula, new));
                    self.trie.push(TrieNode { children: Vec::new(), lemma: None });
                    new as usize
                }
            };
        }
        self.trie[at].lemma.get_or_insert(plan);
    }

    /// A plan below `older` for some of these formulas, which are in order.
    pub(crate) fn within(&self, formulas: &[F], older: u32) -> Option<u32> {
        let mut stack: smallvec::SmallVec<[(u32, &[F]); 32]> = smallvec::smallvec![(0, formulas)];
        while let Some((at, rest)) = stack.pop() {
            let TrieNode { children, lemma } = &self.trie[at as usize];
            if lemma.is_some_and(|lemma| lemma < older) {
                return *lemma;
            }
            if children.len() <= rest.len() {
                let step = |&(formula, child)| {
                    Some((child, &rest[rest.binary_search(&formula).ok()? + 1..]))
                };
                stack.extend(children.iter().filter_map(step));
            } else {
                stack.extend(rest.iter().enumerate().filter_map(|(place, formula)| {
                    let found = children.binary_search_by_key(formula, |child| child.0).ok()?;
                    Some((children[found].1, &rest[place + 1..]))
                }));
            }
        }
        None
    }
}
