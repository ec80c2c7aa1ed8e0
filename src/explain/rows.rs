//! What the rows of a board stand for.

use crate::calculus::Shown;
use crate::proof::{Node, Value};

/// For each row of the board of `node`, whose sequent is `shown`, what its name leaves unsaid.
pub(crate) fn row_meanings(node: Node<'_>, shown: &Shown) -> Vec<String> {
    let (items, values) = (shown.items(), node.proof().system().rows(node.annotated()));
    values.iter().map(|value| meaning(value, &items)).collect()
}

/// What a row stands for, if it is named only by its position: the formula of `2:X`, or the entry of `N2`.
fn meaning(value: &Value, items: &[String]) -> String {
    let (&[item], name) = (value.items.as_slice(), &value.name) else { return String::new() };
    let (position, text) = (item + 1, items.get(item).map_or("", |text| text.trim()));
    if name.starts_with(&format!("{position}:")) {
        text.to_owned()
    } else if *name == format!("{text}{position}") {
        format!("entry {position}")
    } else {
        String::new()
    }
}
