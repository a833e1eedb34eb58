//! Natural Earth's countries, from the TopoJSON of the `world-atlas` package to the page's `Outlines`.

use anyhow::{Context, Result};
use serde::Deserialize;

pub const PACKAGE: &str = "node_modules/world-atlas";

#[derive(Deserialize)]
struct Topology {
    transform: Transform,
    /// Each is a first corner, and then steps.
    arcs: Vec<Vec<[f64; 2]>>,
    objects: Objects,
}

#[derive(Deserialize)]
struct Transform {
    scale: [f64; 2],
    translate: [f64; 2],
}

#[derive(Deserialize)]
struct Objects {
    countries: Collection,
}

#[derive(Deserialize)]
struct Collection {
    geometries: Vec<Geometry>,
}

/// A ring lists its arcs. The complement of an index stands for that arc backwards.
#[derive(Deserialize)]
#[serde(tag = "type", content = "arcs")]
enum Geometry {
    Polygon(Vec<Vec<isize>>),
    MultiPolygon(Vec<Vec<Vec<isize>>>),
}

pub fn outlines() -> Result<Vec<u8>> {
    let topology: Topology = serde_json::from_slice(&std::fs::read(format!("{PACKAGE}/countries-50m.json"))?)?;
    let mut outlines = Vec::new();
    for geometry in &topology.objects.countries.geometries {
        let polygons = match geometry {
            Geometry::Polygon(rings) => std::slice::from_ref(rings),
            Geometry::MultiPolygon(polygons) => polygons,
        };
        for ring in polygons.iter().flatten() {
            outlines.push(topology.steps(ring).context("a ring names an arc that does not exist")?);
        }
    }
    Ok(postcard::to_allocvec(&outlines)?)
}

impl Topology {
    fn steps(&self, ring: &[isize]) -> Option<Vec<[i32; 2]>> {
        let (mut steps, mut last) = (Vec::new(), [0; 2]);
        for &index in ring {
            let mut corners = self.corners(self.arcs.get(index.max(!index) as usize)?);
            if index < 0 {
                corners.reverse();
            }
            for corner in corners {
                if corner != last {
                    steps.push([corner[0] - last[0], corner[1] - last[1]]);
                }
                last = corner;
            }
        }
        Some(steps)
    }

    /// In hundredths of a degree: to the north, and to the east.
    fn corners(&self, arc: &[[f64; 2]]) -> Vec<[i32; 2]> {
        let Transform { scale, translate } = self.transform;
        let mut at = [0.0; 2];
        let corner = |step: &[f64; 2]| {
            at = [at[0] + step[0], at[1] + step[1]];
            [1, 0].map(|axis| (100.0 * (at[axis] * scale[axis] + translate[axis])).round() as i32)
        };
        arc.iter().map(corner).collect()
    }
}
