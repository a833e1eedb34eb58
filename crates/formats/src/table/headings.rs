//! What a column's heading says about it.

use super::quantity::unit_name;
use crate::text;

const LONGEST: usize = 60;
/// A wider table is a matrix.
pub(super) const MOST_HEADINGS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Id,
    Name,
    X,
    Y,
    Z,
    Latitude,
    Longitude,
    Minutes,
    Seconds,
    Hemisphere,
    From,
    To,
    Value,
    Length,
}

impl Role {
    pub fn is_coordinate(self) -> bool {
        matches!(self, Self::X | Self::Y | Self::Z | Self::Latitude | Self::Longitude)
    }
}

#[derive(Clone, Default)]
pub(super) struct Heading {
    pub text: String,
    pub role: Option<Role>,
    /// Whether the heading is the role's name and no more: `lat`, but not `dropoff_lat`.
    pub is_exact: bool,
    /// The latitude and longitude that it mentions, in order.
    pub axes: Vec<Role>,
    words: Vec<String>,
}

const LATITUDES: &str =
    "φ phi lat lats lati breite breitengrad breedte breedtegraad szerokość enlem широта 纬度 緯度 위도";
const LONGITUDES: &str = "λ lambda lon lons lng long longs longi länge laenge längengrad laengengrad lengte lengtegraad \
                          długość boylam долгота 经度 經度 経度 경도";
/// Words that hold the letters of `lat` or `long` by chance.
const LOOK_ALIKES: &str = "flat plat slat late along oblong colon salon melon nylon gallon echelon";
const LENGTHS: &str = "distance dist duration miles";
const TIMES: &str = "time duration dauer durée tiempo";
const OTHER_MEASURES: &str = "length cost price entfernung distanz distancia distanza afstand";

/// Whether a word is in a list of words between spaces.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|own| own == word)
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let text = text::start_of(text, LONGEST);
        let words = words(text);
        let axes = words.iter().flat_map(|word| axes_in(word)).collect();
        let mut heading = Self { text: crate::error::excerpt(text), role: None, is_exact: false, axes, words };
        let exact = exact_role(text);
        heading.role = heading.geographic_role().or(exact).or_else(|| heading.role_by_word());
        heading.is_exact = exact.is_some() && exact == heading.role;
        heading
    }

    /// `wanted` is a list of words between spaces.
    pub fn has_word(&self, wanted: &str) -> bool {
        self.words.iter().any(|word| is_among(word, wanted))
    }

    /// As in `distance_m`, `Time (min)` or `km`.
    pub fn unit(&self) -> Option<&'static str> {
        let unit = self.words.iter().rev().find_map(|word| unit_name(word)).filter(|_| self.text.len() > 1)?;
        let is_rate = self.has_word("per") || self.text.contains('/');
        Some(if unit == "m" && self.has_word(TIMES) { "min" } else { unit }).filter(|_| !is_rate)
    }

    /// Whether it names something that a leg of a tour has: a length, a time or a cost.
    pub fn is_measure(&self) -> bool {
        self.role == Some(Role::Length)
            || self.has_word(TIMES)
            || self.has_word(OTHER_MEASURES)
            || self.unit().is_some()
    }

    fn geographic_role(&self) -> Option<Role> {
        let is_one_axis = self.axes.iter().all(|axis| *axis == self.axes[0]);
        let axis = self.axes.first().copied().filter(|_| is_one_axis);
        let is_part = axis.is_some() || self.words.iter().filter(|word| word.parse::<u32>().is_err()).count() == 1;
        // "lat (deg min sec)" has them all in one cell.
        let is_whole = self.has_word("deg degree degrees d");
        let has_letter = |letter| {
            axis.is_some()
                && self.words.iter().any(|word| axis_and_letter(word) == Some(letter) || word.chars().eq([letter]))
        };
        if is_part && !is_whole && (self.has_word("min mins minute minutes") || has_letter('m')) {
            Some(Role::Minutes)
        } else if is_part
            && !is_whole
            && (self.has_word("sec secs second seconds") || has_letter('s'))
            && !self.has_word("n")
        {
            Some(Role::Seconds)
        } else if self.has_word("hemisphere hemi hem dir direction ns ew we")
            || ["ns", "ew", "we"].contains(&self.words.concat().as_str())
        {
            Some(Role::Hemisphere)
        } else {
            axis
        }
    }

    fn role_by_word(&self) -> Option<Role> {
        let roles = [
            (Role::X, "x easting eastings"),
            (Role::Y, "y northing northings"),
            (Role::From, "from source origin src"),
            (Role::To, "to target destination dest dst"),
            (Role::Length, LENGTHS),
            (Role::Z, "z"),
            (Role::Name, "name names"),
        ];
        // "Distance from depot" is no end of an edge.
        let is_length = self.has_word(LENGTHS);
        roles
            .iter()
            .find(|(role, words)| self.has_word(words) && (!is_length || *role == Role::Length))
            .map(|(role, _)| *role)
    }
}

fn exact_role(heading: &str) -> Option<Role> {
    let heading = heading.split(['(', '[']).next().unwrap_or_default().to_lowercase();
    let plain: String = heading.chars().filter(|c| c.is_alphanumeric()).collect();
    let plain =
        ["coordinate", "coord", "position", "pos", "deg"].iter().fold(plain, |name, part| name.replace(part, ""));
    Some(match plain.as_str() {
        "id" | "index" | "no" | "nr" | "number" | "node" | "nodeid" | "city" | "cityid" => Role::Id,
        "name" | "nom" | "nombre" | "nome" | "naam" | "navn" | "namn" | "nazwa" => Role::Name,
        "x" | "easting" => Role::X,
        "y" | "northing" => Role::Y,
        "z" => Role::Z,
        "lat" | "latitude" | "latitud" | "breite" | "breitengrad" => Role::Latitude,
        "lon" | "lng" | "long" | "longitude" | "longitud" | "längengrad" => Role::Longitude,
        "u" | "i" | "from" | "source" | "src" | "tail" | "origin" | "start" | "node1" | "city1" | "end1" | "level0" => {
            Role::From
        }
        "v" | "j" | "to" | "target" | "dst" | "head" | "destination" | "end" | "node2" | "city2" | "end2"
        | "level1" => Role::To,
        "value" | "val" | "varvalue" | "xij" | "xe" | "xstar" | "solution" => Role::Value,
        "distance" | "dist" | "length" | "cost" | "d" | "km" => Role::Length,
        _ => return None,
    })
}

/// In lower case. A capital after a small letter starts a word, and so does a digit.
fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for character in text.chars() {
        let continues = previous.is_alphanumeric()
            && previous.is_numeric() == character.is_numeric()
            && !(previous.is_lowercase() && character.is_uppercase());
        match words.last_mut() {
            _ if !character.is_alphanumeric() => {}
            Some(word) if continues => word.extend(character.to_lowercase()),
            _ => words.push(character.to_lowercase().collect()),
        }
        previous = character;
    }
    words
}

/// The letter in `latm` or `lond`.
fn axis_and_letter(word: &str) -> Option<char> {
    let rest = ["lat", "long", "lon", "lng"].iter().find_map(|axis| word.strip_prefix(axis))?;
    rest.chars().next().filter(|_| rest.len() == 1)
}

/// Also for words that run together, such as `stoplat`, `latdd` and `lnglat`.
fn axes_in(word: &str) -> Vec<Role> {
    if is_among(word, LATITUDES) {
        return vec![Role::Latitude];
    }
    if is_among(word, LONGITUDES) {
        return vec![Role::Longitude];
    }
    let position = |stems: &[&str], shorts: &[&str]| {
        let is_suffix =
            |rest: &str| ["", "d", "m", "dd", "deg", "dec", "wgs", "lat", "lon", "lng", "long"].contains(&rest);
        let short = shorts.iter().find_map(|short| word.find(short).filter(|&at| is_suffix(&word[at + short.len()..])));
        stems.iter().find_map(|stem| word.find(stem)).or(short.filter(|_| !is_among(word, LOOK_ALIKES)))
    };
    let latitude = position(&["latitud", "lattitud"], &["lat"]).map(|at| (at, Role::Latitude));
    let longitude =
        position(&["longitud", "longtitud", "logitud"], &["long", "lon", "lng"]).map(|at| (at, Role::Longitude));
    let mut found: Vec<(usize, Role)> = latitude.into_iter().chain(longitude).collect();
    found.sort_by_key(|&(at, _)| at);
    found.into_iter().map(|(_, axis)| axis).collect()
}

/// How many of a row's cells are headings with a role.
pub(super) fn count_roles<'t>(cells: impl Iterator<Item = &'t str>) -> usize {
    cells.take(MOST_HEADINGS).filter(|cell| Heading::new(cell).role.is_some()).count()
}

/// Whether these are the headings of a table's columns, rather than the names of its rows.
pub(crate) fn are_headings<'t>(keys: impl Iterator<Item = &'t str>) -> bool {
    let roles: Vec<_> = keys.take(MOST_HEADINGS).filter_map(|key| Heading::new(key).role).collect();
    let pairs = [[Role::X, Role::Y], [Role::Latitude, Role::Longitude], [Role::From, Role::To]];
    pairs.iter().any(|pair| pair.iter().all(|role| roles.contains(role)))
}
