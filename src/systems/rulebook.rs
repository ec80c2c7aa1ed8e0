//! The rules of a logic as a paper would state them, for `safra rules`.

/// A rule with letters, in Unicode.
#[derive(Clone, Debug, Default)]
pub(crate) struct Schema {
    pub(crate) name: String,
    /// What is typed.
    pub(crate) word: String,
    pub(crate) conclusion: String,
    pub(crate) premises: Vec<String>,
    /// Its side conditions or its traces.
    pub(crate) remarks: Vec<String>,
}

/// The rules of a logic. Make one with [`Rulebook::of_table`], for
/// [`Catalogue::add_rulebook`](super::Catalogue::add_rulebook).
#[derive(Clone, Debug, Default)]
pub struct Rulebook {
    /// Where the calculus is from, if it says.
    pub(crate) source: String,
    /// A line for each sort.
    pub(crate) syntax: Vec<String>,
    pub(crate) normal_form: Vec<String>,
    /// What the traces follow, in sentences.
    pub(crate) traces: String,
    pub(crate) rules: Vec<Schema>,
}

impl Rulebook {
    /// `traces` says in sentences what the traces follow. Each line of `table` has a rule's word, its
    /// name, its conclusion, its premises with `;` between them, and perhaps a remark, with `|`
    /// between these: `and | ∧ | Γ, A ∧ B | Γ, A; Γ, B`.
    pub fn of_table(traces: &str, table: &str) -> Self {
        let list = |cell: &str| {
            cell.split(';').map(str::trim).filter(|it| !it.is_empty()).map(String::from).collect()
        };
        let schema = |line: &str| {
            let mut cells = line.split('|').map(str::trim);
            let [word, name, conclusion, premises, remarks] =
                std::array::from_fn(|_| cells.next().unwrap_or(""));
            let (word, name, conclusion) = (word.into(), name.into(), conclusion.into());
            Schema { word, name, conclusion, premises: list(premises), remarks: list(remarks) }
        };
        Self {
            traces: traces.to_owned(),
            rules: table.trim().lines().map(schema).collect(),
            ..Self::default()
        }
    }
}
