//! Finite sets of trace maps, as the letters that automata read.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::base::Refusal;
use crate::trace::{Algebra, NamedGraph, TraceMap};

/// A morphism τ: X → Y of the trace category.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Letter {
    /// The object X, by its number in the [`Alphabet`].
    pub from: usize,
    /// The map.
    pub map: TraceMap,
    /// The object Y.
    pub to: usize,
}

/// Distinct trace maps M, and the objects O between which they lead, both numbered as they came.
///
/// An object is a list of named trace values, so nodes with the same values are one object, and
/// edges with the same map between them are one letter. Object 0 is where paths start.
#[derive(Clone, Debug)]
pub struct Alphabet {
    algebra: Algebra,
    objects: IndexSet<Vec<String>, FxBuildHasher>,
    /// Each letter, with where it was first seen.
    letters: IndexMap<Letter, String, FxBuildHasher>,
    /// The letters that leave each object.
    leaving: Vec<Vec<usize>>,
}

impl Alphabet {
    /// No letters yet, and the starting object with these values.
    pub fn new(algebra: Algebra, start: Vec<String>) -> Self {
        let objects = IndexSet::from_iter([start]);
        Self { algebra, objects, letters: IndexMap::default(), leaving: vec![Vec::new()] }
    }

    /// The maps of all edges of a graph, starting from the values of its first node.
    pub fn of_graph(named: &NamedGraph) -> Result<Self, Refusal> {
        let (graph, names) = (named.graph(), named.names());
        let mut alphabet = Self::new(graph.algebra().clone(), names[0].values.clone());
        let objects: Vec<usize> =
            names.iter().map(|node| alphabet.object(node.values.clone())).collect();
        for (from, node) in names.iter().enumerate() {
            for (place, edge) in graph.edges(from).iter().enumerate() {
                let origin = format_args!("edge {place} of {}", node.name);
                alphabet.letter(objects[from], edge.map.clone(), objects[edge.to], origin)?;
            }
        }
        Ok(alphabet)
    }

    /// The number of the object with these values, which is added if it is new.
    pub fn object(&mut self, values: Vec<String>) -> usize {
        let number = self.objects.insert_full(values).0;
        self.leaving.resize(self.objects.len(), Vec::new());
        number
    }

    /// The number of the letter with this map between these objects. If it is new it is added, and
    /// `origin` tells readers where it is from.
    pub fn letter(
        &mut self,
        from: usize,
        map: TraceMap,
        to: usize,
        origin: impl std::fmt::Display,
    ) -> Result<usize, Refusal> {
        let ends = self.objects.get_index(from).zip(self.objects.get_index(to));
        if !ends.is_some_and(|(from, to)| map.fits(from.len(), &self.algebra, to.len())) {
            return Err(Refusal::new(format!(
                "the map of {origin} names an object, value or element that does not exist"
            )));
        }
        let entry = self.letters.entry(Letter { from, map, to });
        let number = entry.index();
        entry.or_insert_with(|| {
            self.leaving[from].push(number);
            origin.to_string()
        });
        Ok(number)
    }

    /// The algebra of its maps.
    pub fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    /// How many objects it has.
    pub fn object_count(&self) -> usize {
        self.objects.len()
    }

    /// The names of the values of an object.
    pub fn values(&self, object: usize) -> &[String] {
        self.objects.get_index(object).map_or(&[], Vec::as_slice)
    }

    /// Its letters in order, each with its origin.
    pub fn letters(&self) -> impl ExactSizeIterator<Item = (&Letter, &str)> {
        self.letters.iter().map(|(letter, origin)| (letter, origin.as_str()))
    }

    /// The letters that can be read at an object, each with its number.
    pub(super) fn leaving(&self, object: usize) -> impl Iterator<Item = (usize, &Letter)> {
        let numbers = self.leaving.get(object).into_iter().flatten();
        numbers.filter_map(|&number| Some((number, self.letters.get_index(number)?.0)))
    }

    /// The name of one value of an object.
    pub(crate) fn value(&self, object: usize, value: u32) -> &str {
        self.values(object).get(value as usize).map_or("?", String::as_str)
    }

    /// An object as a set, such as `{m, n}`.
    pub(crate) fn show(&self, object: usize) -> String {
        format!("{{{}}}", self.values(object).join(", "))
    }
}
