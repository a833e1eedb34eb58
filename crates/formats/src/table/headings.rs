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

pub(super) static NO_HEADING: Heading =
    Heading { text: String::new(), role: None, is_exact: false, axes: Vec::new(), words: Vec::new() };

const LATITUDES: &str =
    "φ phi lat lats lati breite breitengrad breedte breedtegraad szerokość enlem широта 纬度 緯度 위도";
const LONGITUDES: &str = "λ lambda lon lons lng long longs longi länge laenge längengrad laengengrad lengte lengtegraad \
                          długość boylam долгота 经度 經度 経度 경도";
/// Words that hold the letters of `lat` or `long` by chance.
const LOOK_ALIKES: &str = "flat plat slat late along oblong colon salon melon nylon gallon echelon";
const NAMES_OF_ROLES: [(Role, &str); 11] = [
    (Role::Id, "id index no nr number node nodeid city cityid"),
    (Role::Name, "name nom nombre nome naam navn namn nazwa"),
    (Role::X, "x easting"),
    (Role::Y, "y northing"),
    (Role::Z, "z"),
    (Role::Latitude, "lat latitude latitud breite breitengrad"),
    (Role::Longitude, "lon lng long longitude longitud längengrad"),
    (Role::From, "u i from source src tail origin start node1 city1 end1 level0"),
    (Role::To, "v j to target dst head destination end node2 city2 end2 level1"),
    (Role::Value, "value val varvalue xij xe xstar solution"),
    (Role::Length, "distance dist length cost d km"),
];
/// The first counts, since "Distance from depot" is no end of an edge.
const WORDS_OF_ROLES: [(Role, &str); 7] = [
    (Role::Length, "distance dist duration miles"),
    (Role::X, "x easting eastings"),
    (Role::Y, "y northing northings"),
    (Role::From, "from source origin src"),
    (Role::To, "to target destination dest dst"),
    (Role::Z, "z"),
    (Role::Name, "name names"),
];
const TIMES: &str = "time duration dauer durée tiempo";
const COSTS: &str = "length cost price entfernung distanz distancia distanza afstand";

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
        let by_word = WORDS_OF_ROLES.iter().find(|(_, words)| heading.has_word(words)).map(|(role, _)| *role);
        heading.role = heading.geographic_role().or(exact).or(by_word);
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
        self.role == Some(Role::Length) || self.has_word(TIMES) || self.has_word(COSTS) || self.unit().is_some()
    }

    fn geographic_role(&self) -> Option<Role> {
        let axis = self.axes.first().copied().filter(|first| self.axes.iter().all(|axis| axis == first));
        let is_one_word = self.words.iter().filter(|word| word.parse::<u32>().is_err()).count() == 1;
        // "lat (deg min sec)" has them all in one cell.
        let is_part = (axis.is_some() || is_one_word) && !self.has_word("deg degree degrees d");
        let says = |words, with_axis| is_part && (self.has_word(words) || (axis.is_some() && self.has_word(with_axis)));
        if says("min mins minute minutes", "m latm lonm longm lngm") {
            Some(Role::Minutes)
        } else if says("sec secs second seconds", "s lats lons longs lngs") && !self.has_word("n") {
            Some(Role::Seconds)
        } else {
            let is_side = self.has_word("hemisphere hemi hem dir direction ns ew we");
            if is_side || is_among(&self.words.concat(), "ns ew we") { Some(Role::Hemisphere) } else { axis }
        }
    }
}

fn exact_role(heading: &str) -> Option<Role> {
    let heading = heading.split(['(', '[']).next().unwrap_or_default().to_lowercase();
    let plain = heading.replace(|c: char| !c.is_alphanumeric(), "");
    let plain = "coordinate coord position pos deg".split(' ').fold(plain, |name, part| name.replace(part, ""));
    NAMES_OF_ROLES.iter().find(|(_, names)| is_among(&plain, names)).map(|(role, _)| *role)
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

/// Also for words that run together, such as `stoplat`, `latdd` and `lnglat`.
fn axes_in(word: &str) -> Vec<Role> {
    let position = |words: &str, stems: &str, shorts: &str| {
        let is_suffix = |rest: &str| rest.is_empty() || is_among(rest, "d m dd deg dec wgs lat lon lng long");
        let short = shorts.split(' ').find_map(|own| word.find(own).filter(|&at| is_suffix(&word[at + own.len()..])));
        let stem = is_among(word, words).then_some(0).or(stems.split(' ').find_map(|stem| word.find(stem)));
        stem.or(short.filter(|_| !is_among(word, LOOK_ALIKES)))
    };
    let latitude = (position(LATITUDES, "latitud lattitud", "lat"), Role::Latitude);
    let mut found = [latitude, (position(LONGITUDES, "longitud longtitud logitud", "long lon lng"), Role::Longitude)];
    found.sort_by_key(|&(at, _)| at);
    found.into_iter().filter_map(|(at, axis)| at.map(|_| axis)).collect()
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
