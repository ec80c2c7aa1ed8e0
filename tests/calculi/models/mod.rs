//! Random goals, each tried in small models. Nothing here uses Safra.

pub mod first_order;
pub mod languages;
pub mod linear;

pub struct Case {
    pub goal: String,
    pub definitions: Vec<String>,
    /// A formula to cut on.
    pub cut: String,
    /// Whether some model falsifies the goal.
    pub is_false: bool,
}
