//! The separator's intermediate values as a series of pictures with words.

use crate::elimination_steps::elimination_steps;
use crate::layout::{self, FacePlace, Layout};
use crate::slide::{Slide, lines, step};
use crate::{Figure, Ink, Mark, Place, between, counted, distance, fraction};
use domino_separator::Cut;
use domino_separator::internals::{PlanarTrace, Trace, TracedDomino};

/// The planar graph, drawn in the very embedding that the separator used, and the steps. Where it made none, all
/// steps show the original.
pub fn walkthrough(original: &Figure, trace: &Trace) -> (Figure, Vec<Slide>) {
    let (plane, planar_steps) = trace.planar.as_ref().map(|planar| planar_search(original, planar)).unzip();
    let mut steps = vec![shrinking(original, trace)];
    steps.extend(planar_steps.into_iter().flatten());
    if let Some(elimination) = &trace.elimination {
        steps.extend(elimination_steps(original, elimination, plane.is_some()));
    }
    (plane.unwrap_or_else(|| original.clone()), steps)
}

fn planar_search(original: &Figure, trace: &PlanarTrace) -> (Figure, Vec<Slide>) {
    let layout = layout::of_faces(&vec![false; trace.plane.nodes()], &trace.faces);
    let plane =
        Figure::at(trace.plane.clone(), layout.nodes.clone(), Default::default()).named_after(original, &trace.members);
    let dual = DualDrawing { trace, layout };
    let mut steps = vec![dual.planar_step(), dual.dual_step()];
    steps.extend(trace.thetas.iter().take(3).enumerate().map(|(index, theta)| dual.domino_step(index, theta)));
    steps.push(dual.cycle_step());
    if let Some(cycle) = &trace.cycle {
        let (before, after) = (&cycle.cut, &cycle.tightened);
        let on_original = |title: &str, text, cut: &Cut| Slide {
            cut: cut.clone(),
            focus: original.focus(cut),
            ..step(title, text, false, Vec::new())
        };
        let text = format!(
            "The cycle's plain edges and one path of each domino form a closed curve, and the nodes inside it are the handle. \
             Back on the original nodes this is a {} inequality with {}, violated by {}.",
            before.kind.name(),
            counted(before.cut.dominoes.len(), "domino", "dominoes"),
            fraction(before.violation),
        );
        steps.push(on_original("The cut", text, &before.cut));
        let outcome = match after.cut.size() {
            _ if after.violation > before.violation + 1e-5 => {
                format!("The violation rose from {} to {}.", fraction(before.violation), fraction(after.violation))
            }
            size if size < before.cut.size() => {
                format!("No move raised the violation, but the sets shrank from {} nodes to {size}.", before.cut.size())
            }
            _ => "Here no move helps: the cut stays as it is.".into(),
        };
        let text = format!(
            "Single nodes move into or out of the handle and the dominoes while that helps. It needs no planarity. {outcome}"
        );
        steps.push(on_original("Tightening", text, &after.cut));
    }
    (plane, steps)
}

fn shrinking(original: &Figure, trace: &Trace) -> Slide {
    let outcome = match (original.point.nodes(), trace.shrunk.len()) {
        (before, after) if before == after => format!("Here nothing is merged, and all {before} nodes stay."),
        (before, after) => format!("Each shaded group becomes one node, which leaves {after} of {before}."),
    };
    let text = format!(
        "The ends of a 1-edge can merge if together they send 1 to a third node: a most violated cut survives that. {outcome}"
    );
    step(
        "Shrinking",
        text,
        false,
        vec![Mark::Regions(trace.shrunk.iter().filter(|group| group.len() > 1).cloned().collect(), Ink::Accent)],
    )
}

struct DualDrawing<'a> {
    trace: &'a PlanarTrace,
    layout: Layout,
}

impl DualDrawing<'_> {
    /// The outer face is drawn as a ring this much wider than its graph.
    const RING: f64 = 1.17;

    /// Where a curve that crosses an edge at `from` meets a face.
    fn end(&self, face: usize, from: Place) -> Place {
        match self.layout.faces[face] {
            FacePlace::Inner(place) => place,
            FacePlace::Outer { centre, radius } => {
                between(centre, from, Self::RING * radius / distance(centre, from).max(1e-9))
            }
        }
    }

    fn crossing(&self, edge: usize) -> Vec<Place> {
        let ends = self.trace.plane.edges()[edge];
        let middle = between(self.layout.nodes[ends.u], self.layout.nodes[ends.v], 0.5);
        let [one, other] = self.trace.faces_at[edge].map(|face| self.end(face, middle));
        vec![one, middle, other]
    }

    fn rings(&self) -> Vec<Vec<Place>> {
        let ring = |face: &FacePlace| {
            let FacePlace::Outer { centre: [x, y], radius } = *face else { return None };
            let turns = (0..=120).map(|step| (f64::from(step) * std::f64::consts::TAU / 120.0).sin_cos());
            Some(
                turns
                    .map(|(sine, cosine)| [x + Self::RING * radius * sine, y + Self::RING * radius * cosine])
                    .collect(),
            )
        };
        self.layout.faces.iter().filter_map(ring).collect()
    }

    /// A step on the dual, which shows what `focus` holds, or for a small graph everything.
    fn on_dual(&self, title: &str, text: String, mut marks: Vec<Mark>, focus: Vec<Place>) -> Slide {
        marks.insert(0, lines(self.rings(), Ink::Faint, 2.5, false));
        let focus = if focus.is_empty() || self.layout.nodes.len() <= 30 { self.rings().concat() } else { focus };
        Slide { focus, ..step(title, text, true, marks) }
    }

    fn planar_step(&self) -> Slide {
        let trace = self.trace;
        let mut text = match (trace.was_planar, trace.contracted) {
            (true, _) => "The shrunk graph is planar, and here it is drawn without crossings.".to_owned(),
            (false, contracted) => format!(
                "No drawing of the shrunk graph is free of crossings. The separator tries several ways out; this one sets aside {} \
                 (dotted red){}. Edges set aside still count in every weight.",
                if trace.set_aside.len() == 1 { "1 edge".into() } else { format!("{} edges", trace.set_aside.len()) },
                if contracted == 0 { String::new() } else { format!(" and contracts {contracted}") },
            ),
        };
        if trace.members.iter().any(|group| group.len() > 1) {
            text += " A label such as 7+2 stands for node 7 and two more.";
        }
        if trace.was_repaired {
            text += " Some values were raised, so that the subtour constraints hold.";
        }
        let aside = trace.set_aside.iter().map(|ends| ends.map(|node| self.layout.nodes[node]).to_vec());
        Slide {
            focus: self.rings().concat(),
            ..step("Making it planar", text, true, vec![lines(aside, Ink::Warning, 2.2, true)])
        }
    }

    fn dual_step(&self) -> Slide {
        let text = format!(
            "Each of the {} faces becomes a node: a square, or the ring for the outside. Each edge is crossed by one dual edge \
             with the same value. A closed curve in the dual is a cut of the graph, so it weighs at least 2.",
            self.trace.faces.len(),
        );
        let centres = self
            .layout
            .faces
            .iter()
            .filter_map(|face| if let FacePlace::Inner(place) = face { Some(*place) } else { None });
        let edges = lines((0..self.trace.faces_at.len()).map(|edge| self.crossing(edge)), Ink::Faint, 1.2, false);
        self.on_dual("The dual", text, vec![edges, Mark::Squares(centres.collect(), Ink::Accent)], Vec::new())
    }

    /// Where the first path meets the domino's two faces.
    fn ends(&self, theta: &TracedDomino) -> [Place; 2] {
        let path = &theta.paths[0];
        [(theta.faces[0], path[path.len() - 1]), (theta.faces[1], path[0])]
            .map(|(face, edge)| self.end(face, self.crossing(edge)[1]))
    }

    fn domino_step(&self, index: usize, theta: &TracedDomino) -> Slide {
        let length = |path: &Vec<usize>| path.iter().map(|&edge| self.trace.plane.edges()[edge].x).sum::<f64>();
        let lengths: Vec<String> = theta.paths.iter().map(|path| fraction(length(path))).collect();
        let owed = theta.weight + 3.0 - theta.paths.iter().map(length).sum::<f64>();
        let text = format!(
            "Three separate paths between two faces split the nodes into three parts: A, B and the rest. That is a domino, and its weight \
             is what the paths weigh beyond 3: {}{} − 3 = {}. The separator found {} lighter than 1.",
            lengths.join(" + "),
            if owed > 1e-4 { format!(" + {} (set aside)", fraction(owed)) } else { String::new() },
            fraction(theta.weight),
            counted(self.trace.dominoes, "domino", "dominoes"),
        );
        let curves: Vec<Vec<Place>> = theta.paths.iter().flatten().map(|&edge| self.crossing(edge)).collect();
        let [s, t] = self.ends(theta);
        let marks = vec![
            lines(curves.clone(), Ink::Accent, 2.2, false),
            Mark::Squares(vec![s, t], Ink::Accent),
            Mark::Text(s, "s".into(), Ink::Accent),
            Mark::Text(t, "t".into(), Ink::Accent),
        ];
        // Empty dominoes before it give this one the hue and number that it has in the cycle.
        let mut dominoes = vec![Default::default(); index];
        dominoes.push(theta.domino.clone());
        let title = format!("Three paths: domino {} of {}", index + 1, self.trace.thetas.len());
        Slide { cut: Cut { handle: Vec::new(), dominoes }, ..self.on_dual(&title, text, marks, curves.concat()) }
    }

    fn cycle_step(&self) -> Slide {
        let rule = "Each domino is a jump between its two faces, and each dual edge a plain step (red). \
                    A round trip with an odd number of jumps and a weight below 1 is a violated cut.";
        let Some(cycle) = &self.trace.cycle else {
            return self.on_dual(
                "The odd cycle",
                format!("{rule} This pass found none that reaches the least violation in the settings."),
                Vec::new(),
                Vec::new(),
            );
        };
        let mut marks = vec![lines(cycle.even_edges.iter().map(|&edge| self.crossing(edge)), Ink::Warning, 2.5, false)];
        let mut focus = Vec::new();
        for (index, theta) in self.trace.thetas.iter().enumerate() {
            let jump: Vec<Vec<Place>> = theta
                .paths
                .iter()
                .min_by_key(|path| path.len())
                .into_iter()
                .flatten()
                .map(|&edge| self.crossing(edge))
                .collect();
            marks.push(Mark::Text(
                jump[jump.len() / 2][1],
                format!("jump {}: {}", index + 1, fraction(theta.weight)),
                Ink::Hue(index),
            ));
            focus.extend(jump.concat());
            marks.insert(0, lines(jump, Ink::Hue(index), 3.5, true));
        }
        let text = format!(
            "{rule} The lightest has {} jumps (dotted) and {} plain steps, and weighs {}{}.",
            self.trace.thetas.len(),
            cycle.even_edges.len(),
            fraction(cycle.weight),
            if self.trace.was_repaired { " with the values as they were before they were raised" } else { "" },
        );
        self.on_dual("The odd cycle", text, marks, focus)
    }
}
