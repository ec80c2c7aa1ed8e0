//! Calling another program, or an ancestor.

use super::{argument, arrange, draft, select};
use crate::base::Refusal;
use crate::calculus::Move;
use crate::syntax::{Reader, Token};
use crate::systems::goedel::Goedel;
use crate::systems::goedel::syntax::{GRAMMAR, Sequent, Type};
use crate::systems::kit::Goal;

/// Calls a proved program on the entries that `arguments` names. Its result closes the goal if it
/// can, and becomes a new entry otherwise or with `keep`. Without arguments that fit, the program
/// itself becomes the entry.
pub(crate) fn use_lemma(
    calculus: &Goedel,
    sequent: &Sequent,
    lemma: &Sequent,
    arguments: &str,
) -> Result<Vec<Move>, Refusal> {
    let (mut draft, mut reader) = (draft(calculus, sequent), Reader::new(&GRAMMAR, arguments)?);
    let named = matches!(reader.peek(), Token::Number(_));
    let parameters = lemma.context.iter().filter(|_| named);
    let given = parameters
        .map(|parameter| argument(&mut reader, sequent, parameter))
        .collect::<Result<Vec<_>, _>>()?;
    let closes = !reader.take_word("keep") && lemma.result == sequent.result;
    reader.finish("use FILE|NODE [K...] [keep]")?;
    let entries = if named {
        Some(given)
    } else {
        arrange::matching(&sequent.context, &lemma.context).filter(|_| closes)
    };
    let leaf = match entries {
        Some(entries) if closes => select(&mut draft, Goal::ROOT, &entries)?,
        Some(entries) => {
            let [value, _] = draft.apply(Goal::ROOT, &format!("cut {}", lemma.result))?;
            select(&mut draft, value, &entries)?
        }
        None => {
            let curried = lemma
                .context
                .iter()
                .rev()
                .try_fold(lemma.result.clone(), |to, from| Type::arrow(from.clone(), to))?;
            let [function, _] = draft.apply(Goal::ROOT, &format!("cut {curried}"))?;
            let alone = select(&mut draft, function, &[])?;
            draft.chain(alone, vec!["right"; lemma.context.len()])?
        }
    };
    draft.lemma(leaf);
    Ok(draft.finish())
}
