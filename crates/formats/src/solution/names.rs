//! The two indices in a variable's name.

use crate::labels::Label;

pub(crate) fn is_edge_variable(name: &str) -> bool {
    split_name(name).is_some()
}

/// The family and the two indices, which may be names as in `x[Ash,Birch]`, `x_('Ash',_'Birch')` or `x_Ash_Birch`.
pub(super) fn split_name(name: &str) -> Option<(&str, [Label<'_>; 2])> {
    // GLPK's `display` adds this.
    let name = name.strip_suffix(".val").unwrap_or(name);
    let in_brackets = name.strip_suffix([']', ')']).and_then(|open| open.split_once(['[', '(']));
    let named = match in_brackets {
        Some((family, indices)) => split_indices(indices).map(|ends| (family.trim_end_matches('_'), ends)),
        None => None,
    };
    let numbered = || split_numbered(name).map(|(family, ends)| (family, ends.map(Label::Number)));
    let joined = || match name.splitn(4, '_').collect::<Vec<_>>()[..] {
        [family, u, v] if in_brackets.is_none() => Some((family, [label(u)?, label(v)?])),
        _ => None,
    };
    let has_names = |(family, ends): &(&str, [Label; 2])| {
        family.starts_with(char::is_alphabetic)
            && !family.contains(' ')
            && ends.iter().any(|end| matches!(end, Label::Name(_)))
    };
    named.filter(has_names).or_else(numbered).or_else(|| joined().filter(has_names))
}

/// `3,7` or `'Ash', 'Birch'`, perhaps in brackets.
pub(super) fn split_indices(indices: &str) -> Option<[Label<'_>; 2]> {
    let indices = indices.trim().trim_start_matches('(').trim_end_matches(')');
    let (u, v) = indices.split_once(',').or(indices.split_once("][")).or(indices.split_once(")("))?;
    (!v.contains([',', '[', '('])).then_some([label(u)?, label(v)?])
}

fn label(index: &str) -> Option<Label<'_>> {
    match index.trim_matches([' ', '_', '\'', '"']) {
        "" => None,
        index => Some(index.parse::<u32>().map_or(Label::Name(index.into()), |number| Label::Number(number as usize))),
    }
}

/// `x[3,7]`, `x_3_7`, `x(3)(7)`, `x_(3,_7)`, `x#3#7` and the like, as the family and the two indices.
fn split_numbered(name: &str) -> Option<(&str, [usize; 2])> {
    let is_mark = |c: char| "_[](){},#$.'- ".contains(c);
    let strip_index = |name| -> Option<(&str, usize)> {
        let name = str::trim_end_matches(name, is_mark);
        let rest = name.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((rest, name[rest.len()..].parse::<u32>().ok()? as usize))
    };
    let (rest, v) = strip_index(name)?;
    let (rest, u) = strip_index(rest).filter(|_| rest.ends_with(is_mark))?;
    let family = rest.trim_end_matches(is_mark);
    let has_third_index = strip_index(family).is_some_and(|(before, _)| before.ends_with(is_mark));
    (family.starts_with(char::is_alphabetic) && !has_third_index).then_some((family, [u, v]))
}
