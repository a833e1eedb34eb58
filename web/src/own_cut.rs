//! A cut that the user is building.

use domino_separator::{Cut, Domino, Error};

/// The set that clicks go to: 0 is the handle, 2j + 1 and 2j + 2 are the halves of domino j.
pub type Target = usize;

#[derive(Clone)]
pub enum CutEdit {
    Fill(Target, Vec<usize>),
    AddDomino,
    RemoveDomino(usize),
    Replace(Cut),
}

pub fn set(cut: &Cut, target: Target) -> &[usize] {
    match target.checked_sub(1) {
        None => &cut.handle,
        Some(half) => {
            cut.dominoes.get(half / 2).map_or(&[], |domino| if half % 2 == 0 { &domino.a } else { &domino.b })
        }
    }
}

pub fn apply(cut: &mut Cut, edit: CutEdit) {
    match edit {
        CutEdit::Fill(target, nodes) => fill(cut, target, nodes),
        CutEdit::AddDomino => cut.dominoes.push(Domino::default()),
        CutEdit::RemoveDomino(index) => {
            if index < cut.dominoes.len() {
                cut.dominoes.remove(index);
            }
        }
        CutEdit::Replace(other) => *cut = other,
    }
}

/// Why the sets are not a valid inequality, if they are not.
pub fn fault(cut: &Cut, nodes: usize) -> Option<String> {
    Some(match cut.validate(nodes).err()? {
        Error::EmptyCut => "Put some nodes into the handle. On its own it makes a subtour constraint.".into(),
        Error::EmptyHalf { index } => format!(
            "Domino {} has an empty half. A tour must pass between three non-empty parts at least 3 times, but between two only twice.",
            index + 1
        ),
        Error::FullDomino { index } => format!(
            "Domino {} holds every node. With nothing outside it there are two parts, not three, and a tour can pass between them just twice.",
            index + 1
        ),
        Error::EvenDominoes { count } => format!(
            "There are {count} dominoes, an even number. The left side of a tour is always even and at least 3p, which forces 3p + 1 only if 3p is odd."
        ),
        Error::FullHandle => "The handle holds every node, so no edge leaves it. Take a node out.".into(),
        other => format!("This is not valid: {other}."),
    })
}

/// A node that enters one half of a domino leaves the other.
fn fill(cut: &mut Cut, target: Target, mut nodes: Vec<usize>) {
    nodes.sort_unstable();
    nodes.dedup();
    let Some(half) = target.checked_sub(1) else { return cut.handle = nodes };
    if let Some(Domino { a, b }) = cut.dominoes.get_mut(half / 2) {
        let (own, other) = if half % 2 == 0 { (a, b) } else { (b, a) };
        other.retain(|node| nodes.binary_search(node).is_err());
        *own = nodes;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_stay_disjoint() {
        let mut cut = Cut::default();
        apply(&mut cut, CutEdit::AddDomino);
        apply(&mut cut, CutEdit::Fill(1, vec![2, 1]));
        assert!(set(&cut, 1) == [1, 2] && fault(&cut, 4).unwrap().contains("empty half"));
        apply(&mut cut, CutEdit::Fill(2, vec![2]));
        assert_eq!((set(&cut, 1), set(&cut, 2), fault(&cut, 4)), (&[1][..], &[2][..], None));
    }
}
