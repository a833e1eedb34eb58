//! A cut that the user is building, with undo.

use domino_separator::{Cut, Domino, Error};

/// The set that clicks go to: 0 is the handle, 2j + 1 and 2j + 2 are the halves of domino j.
pub type Target = usize;

#[derive(Default)]
pub struct Draft {
    pub cut: Cut,
    pub target: Target,
    undone: Vec<Cut>,
    earlier: Vec<Cut>,
}

#[derive(Clone)]
pub enum Edit {
    Aim(Target),
    Toggle(usize),
    Fill(Target, Vec<usize>),
    AddDomino,
    RemoveDomino(usize),
    Replace(Cut),
    Undo,
    Redo,
}

impl Draft {
    pub fn of(cut: Cut) -> Self {
        Self { cut, ..Self::default() }
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn set(&self, target: Target) -> &[usize] {
        match target.checked_sub(1) {
            None => &self.cut.handle,
            Some(half) => {
                self.cut.dominoes.get(half / 2).map_or(&[], |domino| if half % 2 == 0 { &domino.a } else { &domino.b })
            }
        }
    }

    pub fn apply(&mut self, edit: Edit) {
        let mut cut = self.cut.clone();
        match edit {
            Edit::Aim(target) => self.target = target,
            Edit::Toggle(node) => {
                let mut nodes = self.set(self.target).to_vec();
                if nodes.contains(&node) {
                    nodes.retain(|&other| other != node);
                } else {
                    nodes.push(node);
                }
                fill(&mut cut, self.target, nodes);
            }
            Edit::Fill(target, nodes) => fill(&mut cut, target, nodes),
            Edit::AddDomino => {
                self.target = 2 * cut.dominoes.len() + 1;
                cut.dominoes.push(Domino::default());
            }
            Edit::RemoveDomino(index) => {
                if index < cut.dominoes.len() {
                    cut.dominoes.remove(index);
                }
            }
            Edit::Replace(other) => cut = other,
            Edit::Undo | Edit::Redo => {
                let (from, to) = if matches!(edit, Edit::Undo) {
                    (&mut self.earlier, &mut self.undone)
                } else {
                    (&mut self.undone, &mut self.earlier)
                };
                to.extend(from.pop().map(|other| std::mem::replace(&mut self.cut, other)));
                cut = self.cut.clone();
            }
        }
        if cut != self.cut {
            self.earlier.push(std::mem::replace(&mut self.cut, cut));
            self.undone.clear();
        }
        self.target = self.target.min(2 * self.cut.dominoes.len());
    }

    /// Why the sets are not a valid inequality, if they are not.
    pub fn fault(&self, nodes: usize) -> Option<String> {
        Some(match self.cut.validate(nodes).err()? {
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
    fn halves_stay_disjoint_and_edits_undo() {
        let mut draft = Draft::default();
        for edit in [Edit::AddDomino, Edit::Toggle(1), Edit::Toggle(2), Edit::Aim(2), Edit::Toggle(2)] {
            draft.apply(edit);
        }
        assert_eq!((draft.set(1), draft.set(2), draft.fault(4)), (&[1][..], &[2][..], None));
        draft.apply(Edit::Undo);
        assert!(draft.set(1) == [1, 2] && draft.fault(4).unwrap().contains("empty half"));
        for edit in [Edit::Redo, Edit::RemoveDomino(0), Edit::Toggle(3)] {
            draft.apply(edit);
        }
        assert!(draft.cut == Cut { handle: vec![3], dominoes: Vec::new() } && !draft.can_redo());
    }
}
