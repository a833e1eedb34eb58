//! The files that people have. Most spell one of three things: a kite in the plane, its distances, or four harbours.

use domino_formats::{Content, Error, FileKind, Hint, Problem, ProblemDocument, read, read_for, read_problem};

const KITE: &str = "name,x,y\nAsh,0,0\nOld Birch,3,0\nCedar,6,4\nElm,3,8\nFir,0,4";
const DISTANCES: &str = "0,3,7,9\n3,0,5,8\n7,5,0,6\n9,8,6,0";
const HARBOURS: &str = "lat,lon\n54.5,10.25\n-33.75,18.5\n40.25,-74\n1.5,103.75";

fn problem_with(text: &str, hints: &[Hint]) -> Result<ProblemDocument, Error> {
    read_problem("file", text.as_bytes(), hints)
}

fn distances(problem: &Problem) -> Vec<f64> {
    let cities = 0..problem.nodes();
    cities.clone().flat_map(|u| cities.clone().map(move |v| (problem.distance(u, v) * 1e6).round() / 1e6)).collect()
}

/// Each text is the same problem as `plain`. It has no warning, or one with these words.
fn assert_all_are(plain: &str, spellings: &[(&str, &str)]) {
    let wanted = distances(&problem_with(plain, &[]).unwrap().problem);
    let mut faults = Vec::new();
    for (text, warning) in spellings {
        match problem_with(text, &[]) {
            Ok(ProblemDocument { problem, warnings, .. }) => {
                let is_told = warnings.concat().contains(warning) && warnings.is_empty() == warning.is_empty();
                if distances(&problem) != wanted || !is_told {
                    faults.push(format!("{text}\n  {warnings:?} {:?}", distances(&problem)));
                }
            }
            Err(error) => faults.push(format!("{text}\n  {error}")),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn printed_and_saved_tables_of_coordinates() {
    let spellings = [
        ("   x  y\n0  0  0\n1  3  0\n2  6  4\n3  3  8\n4  0  4\n\n[5 rows x 2 columns]", ""),
        ("    y  x\n17  0  0\n3   0  3\n25  4  6\n8   8  3\n11  4  0", "column 1"),
        ("   0  1\n0  0  0\n1  3  0\n2  6  4\n3  3  8\n4  0  4", ""),
        (",0,1\n0,0,0\n1,3,0\n2,6,4\n3,3,8\n4,0,4", ""),
        ("0,1,2\nA,0,0\nB,3,0\nC,6,4\nD,3,8\nE,0,4", ""),
        ("       x  y\nname\nAsh    0  0\nOld Birch  3  0\nCedar  6  4\nElm    3  8\nFir    0  4", "name"),
        ("\"x\" \"y\"\n\"1\" 0 0\n\"2\" 3 0\n\"3\" 6 4\n\"4\" 3 8\n\"5\" 0 4", ""),
        ("x,y\n1,0,0\n2,3,0\n3,6,4\n4,3,8\n5,0,4", ""),
        ("id,x,y\n1,0,0,7\n2,3,0,7\n3,6,4,2\n4,3,8,1\n5,0,4,9", "column 4"),
        ("     [,1] [,2]\n[1,]    0    0\n[2,]    3    0\n[3,]    6    4\n[4,]    3    8\n[5,]    0    4", ""),
        (
            "# A tibble: 5 × 3\n  name      x     y\n  <chr> <dbl> <dbl>\n1 A 0 0\n2 B 3 0\n3 C 6 4\n4 D 3 8\n5 E 0 4",
            "<chr>",
        ),
        (
            "| town | x | y |\n|---|---|---|\n| A | 0 | 0 |\n| B | 3 | 0 |\n| C | 6 | 4 |\n| D | 3 | 8 |\n| E | 0 | 4 |",
            "",
        ),
        ("CUST NO.  XCOORD.  YCOORD.  READY TIME\n1 0 0 5\n2 3 0 5\n3 6 4 2\n4 3 8 1\n5 0 4 7", "READY TIME"),
        ("Ash 0 0\nOld Birch 3 0\nCedar on Sea 6 4\nElm 3 8\nFir 0 4", ""),
        ("Ash 0 0\nPier 39 3 0\nShop #3 6 4\nElm 3 8\nFir 0 4", "Pier 39"),
        ("1 0 0 Ash\n2 3 0 Old Birch\n3 6 4 Cedar\n4 3 8 Elm\n5 0 4 Fir", ""),
        ("City name x y\n\"Ash\" 0 0\n\"Route 66\" 3 0\nCedar 6 4\nElm 3 8\nFir 0 4", ""),
        ("Ash 0,0 0,0\nOld Birch 3,0 0,0\nCedar 6,0 4,0\nElm 3,0 8,0\nFir 0,0 4,0", ""),
        ("Ash: (0, 0)\nOld Birch: (3, 0)\nCedar: (6, 4)\nElm: (3, 8)\nFir: (0, 4)", ""),
        ("town,position\nA,\"(0, 0)\"\nB,\"(3, 0)\"\nC,\"(6, 4)\"\nD,\"(3, 8)\"\nE,\"(0, 4)\"", ""),
        ("stock,pos_y,pos_x\n4,0,0\n4,0,3\n7,4,6\n1,8,3\n2,4,0", "stock"),
        ("across,up\n0,0\n3,0\n6,4\n3,8\n0,4", "in the plane"),
        (",,\n,x,y\n,0,0\n,3,0\n,6,4\n,3,8\n,0,4", ""),
        ("town,x,y\n,-,-\n,0,0\n,3,0\n,6,4\n,3,8\n,0,4", "line 2"),
        ("5\n22.5\n1 0 0\n2 3 0\n3 6 4\n4 3 8\n5 0 4", "line 2"),
        ("22\n5\n0 0\n3 0\n6 4\n3 8\n0 4", "line 1"),
        ("5\n0 0\n3 0\n6 4\n3 8\n0 4\n22", "line 7"),
        (&format!("{KITE}\nGrand total,12,16\nMean,2.4,3.2\nMax,6,8"), "line 9"),
        (&format!("{KITE}\n,2.40,3.20"), "line 7"),
        (&format!("{KITE}\n\nAverage:,2,3\nSource: our survey,,"), "line 8"),
        (&KITE.replace("Fir", "Max"), ""),
        (&KITE.replace("Fir", "Somme"), ""),
        ("A,0,0,8:30\nB,3,0,9:00\nC,6,4,9:15\nD,3,8.0,10:00\nE,0,4,8:00", ""),
        ("0 0 3 0 6 4 3 8 0 4 output 1 2 3 4 5 1", ""),
        (&KITE.replace("Ash", "Total,12,16\nAsh"), "line 2"),
    ];
    assert_all_are(KITE, &spellings);
}

#[test]
fn lists_as_programs_print_them() {
    let spellings = [
        ("[(0, 0), (3, 0), (6, 4), (3, 8), (0, 4)]", ""),
        ("[[0. 0.]\n [3. 0.]\n [6. 4.]\n [3. 8.]\n [0. 4.]]", ""),
        ("import numpy as np\nxy = np.array([[0, 0], [3, 0], # east\n [6, 4], [3, 8], [0, 4],], dtype=float)", ""),
        ("[(np.float64(0.0), np.int64(0)), (3, 0), (6, 4), (3, 8), (0, 4)]", ""),
        ("(0, 0)\n(3, 0)\n(6, 4)\n(3, 8)\n(0, 4)", ""),
        ("P = [0 0; 3 0; 6 4; 3 8; 0 4];", ""),
        ("{'A': (0, 0), 'B': (3, 0), 'C': (6, 4), 'D': (3, 8), 'E': (0, 4)}", ""),
        ("{10: (0, 0), 20: (3, 0), 30: (6, 4), 40: (3, 8), 50: (0, 4)}", ""),
        ("[('A', (0, 0)), ('B', (3, 0)), ('C', (6, 4)), ('D', (3, 8)), ('E', (0, 4))]", ""),
        (r#"{"0":{"0":0,"1":0},"1":{"0":3,"1":0},"2":{"0":6,"1":4},"3":{"0":3,"1":8},"4":{"0":0,"1":4}}"#, ""),
        (r#"[{"0":0,"1":0},{"0":3,"1":0},{"0":6,"1":4},{"0":3,"1":8},{"0":0,"1":4}]"#, ""),
        ("x = [0, 3, 6, 3, 0]\ny = [0, 0, 4, 8, 4]", ""),
        (r#"{"x":{"0":0,"1":3,"2":6,"3":3,"4":0},"y":{"0":0,"1":0,"2":4,"3":8,"4":4}}"#, ""),
        (r#"{"columns":["x","y"],"index":[0,1,2,3,4],"data":[[0,0],[3,0],[6,4],[3,8],[0,4]]}"#, ""),
        (r#"{"depot": 0, "stops": [{"x":0,"y":0},{"y":0,"x":3},{"x":6,"y":4},{"x":3,"y":8},{"x":0,"y":4}]}"#, "depot"),
        ("[P(x=0, y=0), P(x=3, y=0), P(x=6, y=4), P(x=3, y=8), P(x=0, y=4)]", ""),
    ];
    assert_all_are(KITE, &spellings);
}

#[test]
fn latitudes_and_longitudes() {
    let under = |header: &str| HARBOURS.replace("lat,lon", header);
    let headers = [
        "stop_lat,stop_lon",
        "GeoLat,GeoLng",
        "Y (latitude),X (longitude)",
        "Breite,Länge",
        "LAT_DD,LONG_DD",
        "纬度,经度",
        "custlat,custlong",
    ];
    let tables = headers.map(under);
    assert_all_are(HARBOURS, &tables.each_ref().map(|text| (text.as_str(), "")));
    let kml = |place| format!("<Placemark><Point><coordinates> {place},0 </coordinates></Point></Placemark>");
    let kml = ["10.25,54.5", "18.5,-33.75", "-74,40.25", "103.75, 1.5"].map(kml).concat();
    let spellings = [
        ("A,54°30′N,10°15′E\nB,33°45′S,18°30′E\nC,40°15′N,74°W\nD,1°30′N,103°45′E", ""),
        (
            "A 54° 30' 0\" N 10° 15' 0\" E\nB b 33° 45' 0\" S 18° 30' 0\" E\nC 40° 15' 0\" N 74° 0' 0\" W\nD 1° 30' 0\" N 103° 45' 0\" E",
            "",
        ),
        ("A;E 10,25;N 54,5\nB;E 18,5;S 33,75\nC;W 74;N 40,25\nD;E 103,75;N 1,5", ""),
        ("lat,lon\n54:30:00,10:15:00\n-33:45:00,18:30:00\n40:15:00,-74:00:00\n1:30:00,103:45:00", ""),
        ("A 54 30 N 10 15 E\nB 33 45 S 18 30 E\nC 40 15 N 74 0 W\nD 1 30 N 103 45 E", ""),
        (
            "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n54,29,60,N,10,15,0,E\n33,45,0,S,18,30,0,E\n40,15,0,N,74,0,0,W\n1,30,0,N,103,45,0,E",
            "",
        ),
        ("St Ives 54.5 N 10.25 E\nB 33.75 S 18.5 E\nC 40.25 N 74 W\nD 1.5 N 103.75 E", ""),
        ("lat,min,lon,min\n54,30,10,15\n-33,45,18,30\n40,15,-74,0\n1,30,103,45", ""),
        ("lat,lon,N/S,E/W\n54.5,10.25,N,E\n33.75,18.5,S,E\n40.25,74,N,W\n1.5,103.75,N,E", ""),
        ("lat,lon,region\n54.5,10.25,South\n-33.75,18.5,North\n40.25,-74,South\n1.5,103.75,North", "region"),
        ("lat,lon,minutes\n54.5,10.25,5\n-33.75,18.5,9\n40.25,-74,5\n1.5,103.75,20", "minutes"),
        ("a,GPS\nA,\"54.5, 10.25\"\nB,\"-33.75,18.5\"\nC,40.25 -74\nD,\"1.5, 103.75\"", "latitude, then longitude"),
        ("a,lon/lat\nA,10.25 54.5\nB,18.5 -33.75\nC,-74 40.25\nD,103.75 1.5", ""),
        ("WKT,a\nPOINT (10.25 54.5),A\nPOINT (18.5 -33.75),B\nPOINT (-74 40.25),C\nPOINT (103.75 1.5),D", ""),
        ("A,54°30'N 10°15'E\nB,33°45'S 18°30'E\nC,40°15'N 74°0'W\nD,1°30'N 103°45'E", ""),
        (
            r#"[{"at":{"lat":54.5,"lng":10.25}},{"at":{"lat":-33.75,"lng":18.5}},{"at":{"lat":40.25,"lng":-74}},{"at":{"lat":1.5,"lng":103.75}}]"#,
            "",
        ),
        (r#"{"type":"MultiPoint","coordinates":[[10.25,54.5],[18.5,-33.75],[-74,40.25],[103.75,1.5,9]]}"#, ""),
        (&format!("<kml><Folder>{kml}\n<Placemark><Polygon/></Placemark></Folder></kml>"), "line 2"),
        (
            "<gpx><rte><rtept lat='54.5' lon='10.25'/><rtept lon='18.5' lat='-33.75'><time>noon</time></rtept>\
             <rtept lat='40.25' lon='-74'/><rtept lat='1.5' lon='103.75'/></rte><trk><trkpt lat='1' lon='1'/></trk></gpx>",
            "track points",
        ),
    ];
    assert_all_are(HARBOURS, &spellings);
    let first = |text: &str| problem_with(text, &[]).unwrap().problem.degrees().unwrap()[0];
    assert_eq!(first("lat,lon,min,max\n48,11,5,9\n50,3,10,20\n44,7,3,8"), [48.0, 11.0]);
    assert_eq!(first("Latitude (°N),Longitude (°W)\n48,11\n50,3\n44,7"), [48.0, -11.0]);
    assert_eq!(first("lat_rad,lon_rad\n0,3.141592653589793\n1,1\n0.5,2"), [0.0, 180.0]);
}

#[test]
fn matrices_triangles_and_edge_lists() {
    let spellings = [
        ("3\n7 5\n9 8 6", ""),
        ("4\n0\n3 0\n7 5 0\n9 8 6 0", ""),
        ("3 7 9\n5 8\n6", ""),
        ("0 3 7 9\n0 5 8\n0 6\n0", ""),
        ("0,3,7,9\n,0,5,8\n,,0,6\n,,,0", ""),
        ("0\t3\t7\t9\n\t0\t5\t8\n\t\t0\t6\n\t\t\t0", ""),
        ("0 3 7 9\n0 0 5 8\n0 0 0 6\n0 0 0 0", ""),
        (",A,B,C,D\nA,-,3,7,9\nB,,-,5,8\nC,,,-,6\nD,,,,-", ""),
        (",A,B,C,D\nA,,,,\nB,3,,,\nC,7,5,,\nD,9,8,6,", ""),
        (",D,C,B,A\nA,9,7,3,0\nB,8,5,0,\nC,6,0,,\nD,0,,,", ""),
        ("  1 2 3\n2 3\n3 7 5\n4 9 8 6", ""),
        ("0,1,2,3\n,3,7,9\n,,5,8\n,,,6\n,,,", ""),
        ("1,2,{'w': 3}\n1,3,{'w': 7}\n1,4,{'w': 9}\n2,3,{'w': 5}\n2,4,{'w': 8}\n3,4,{'w': 6}", ""),
        ("4\nA\nB 3\nC 7 5\nD 9 8 6", ""),
        ("A\n3,B\n7,5,C\n9,8,6,D", ""),
        ("   D  A  B  C\nA  9  0  3  7\nB  8  3  0  5\nC  6  7  5  0\nD  0  9  8  6", ""),
        (",A,B,C,D,Sum\nA,0,3,7,9,19\nB,3,0,5,8,16\nC,7,5,0,6,18\nD,9,8,6,0,23\nSum,19,16,18,23,76", "\"Sum\""),
        ("0 km 3 km 7 km 9 km\n3 km 0 km 5 km 8 km\n7 km 5 km 0 km 6 km\n9 km 8 km 6 km 0 km", ""),
        ("0;3000 m;7km;9 km\n3,0 km;0;5 km;8 km\n7 km;5 km;0;6 km\n9 km;8 km;6 km;0", ""),
        ("[[], [3], [7, 5], [9, 8, 6]]", ""),
        ("[3, 7, 9.0000000001, 5, 8, 6]", "upper triangle"),
        ("matrix(c(0,3,7,9, 3,0,5,8, 7,5,0,6, 9,8,6,0), nrow = 4)", ""),
        ("D = [0 3 7 9\n     3 0 5 8\n     7 5 0 6\n     9 8 6 0]", ""),
        (
            "static const std::array<std::array<float, 4>, 4> d{{\n{0, 3.f, 7, 9}, /* Ash */\n{3,0,5,8},\n{7,5,0,6},\n{9,8,6,0}}};",
            "",
        ),
        ("long[][] d = new long[][] {\nnew long[] {0L, 3L, 7L, 9L},\n{3,0,5,8},\n{7,5,0,6},\n{9,8,6,0}};", ""),
        ("let d: Vec<Vec<u32>> = vec![vec![0,3,7,9], vec![3,0,5,8], vec![7,5,0,6], vec![9,8,6,0]];", ""),
        ("func main() {\n  d := [][]int{{0,3,7,9}, {3,0,5,8}, {7,5,0,6}, {9,8,6,0}}\n  solve(d, 4)\n}", ""),
        ("1,A,0,3,7,9\n2,B,3,0,5,8\n3,C,7,5,0,6\n4,D,9,8,6,0", ""),
        ("1e30 3 7 9\n3 1e30 5 8\n7 5 1e30 6\n9 8 6 1e30", ""),
        ("n,a,b,km\n0,A,B,3\n1,A,C,7\n2,A,D,9\n3,B,C,5\n4,B,D,8\n5,C,D,6", ""),
        ("a,b,rank,metres\nA,B,1,3\nA,C,2,7\nA,D,3,9\nB,C,1,5\nB,D,2,8\nC,D,1,6", "\"rank\" were not used"),
        ("data['distance_matrix'] = [[0,3,7,9],[3,0,5,8],[7,5,0,6],[9,8,6,0]]", ""),
        (r#"{"names":["A","B","C","D"],"matrix":[[0,3,7,9],[3,0,5,8],[7,5,0,6],[9,8,6,0]]}"#, ""),
        (r#"{"code":"Ok","distances":[[0,3,7,9],[3,0,5,8],[7,5,0,6],[9,8,6,null]]}"#, ""),
        ("{'A': {'B': 3, 'C': 7, 'D': 9}, 'B': {'C': 5, 'D': 8}, 'C': {'D': 6}}", ""),
        ("{(1, 2): 3, (1, 3): 7, (1, 4): 9, (2, 3): 5, (2, 4): 8, (3, 4): 6}", ""),
        (
            "a b {'weight': 3}\na c {'weight': 7}\na d {'weight': 9}\nb c {'weight': 5}\nb d {'weight': 8}\nc d {'weight': 6}",
            "",
        ),
        ("10 20 3\n10 35 7\n10 70 9\n20 35 5\n20 70 8\n35 70 6", ""),
        ("from_id,to_id,dist_km\nDepot,7,3\nDepot,2,7\nDepot,9000000000,9\n7,2,5\n7,9000000000,8\n2,9000000000,6", ""),
        (",source,target,weight\n0,1,2,3\n1,1,3,7\n2,1,4,9\n3,2,3,5\n4,2,4,8\n5,3,4,6", ""),
        (
            "TYPE: CVRP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW (km)\nEDGE_WEIGHT_SECTION\n3 7 9 5 8 6",
            "only its cities",
        ),
    ];
    assert_all_are(DISTANCES, &spellings);
}

#[test]
fn gaps_times_and_rounding_in_matrices() {
    let gaps = [
        "0,3,7,\n3,0,5,8\n7,5,0,6\n,8,6,0",
        "0 3 7 NA\n3 0 5 8\n7 5 0 6\nNA 8 6 0",
        "[[0,3,7,None],[3,0,5,8],[7,5,0,6],[None,8,6,0]]",
    ];
    assert_all_are(&DISTANCES.replace('9', "inf"), &gaps.map(|text| (text, "is missing")));
    let on_a_line = ["0\n1 0\n2 1 0\n3 2 1 0", "1\n2 1\n3 2 1", "0 1 2 3\n0 1 2\n0 1\n0", "1 2 3\n1 2\n1"];
    assert_all_are("x,y\n0,0\n1,0\n2,0\n3,0", &on_a_line.map(|text| (text, "")));
    assert_all_are("0 65 5\n65 0 7\n5 7 0", &[("0,1 h 5 min,5 mins\n65 min,0,7 min\n5 min,420 s,0", "")]);
    let times = [
        ("0:00:00,1:05:00,0:05:00\n1:05:00,0:00:00,0:07:00\n0:05:00,0:07:00,0:00:00", ""),
        ("0:00 1:05 0:05\n1:05 0:00 0:07\n0:05 0:07 0:00", "hours and minutes"),
        ("0m,1h 5m,5m\n1h05,0m,7m\n5m,7m,0m", ""),
        ("from,to,time\n1,2,PT1H5M\n1,3,0 days 00:05:00\n2,3,6m60s", ""),
    ];
    assert_all_are("0 65 5\n65 0 7\n5 7 0", &times);
    assert!(!problem_with("0 3 7\n3.0000000000000004 0 5\n7 5 0", &[]).unwrap().problem.is_directed());
}

#[test]
fn names_and_units_are_kept() {
    let names = |text: &str| {
        let problem = problem_with(text, &[]).unwrap().problem;
        let names: Vec<&str> = (0..problem.nodes()).filter_map(|city| problem.city_name(city)).collect();
        format!("{} {:?}", names.join("/"), problem.unit())
    };
    assert_eq!(names("  A B C\nB 3 km\nC 7 km 5 km\nD 9 km 8 km 6 km"), "A/B/C/D Some(\"km\")");
    assert_eq!(
        names("St Ives 0 0\nRye 1 5\nWells next the Sea 4 4\nDeal 7 7"),
        "St Ives/Rye/Wells next the Sea/Deal None"
    );
    assert_eq!(
        names("Phone,Name,x,y\n+1 555 0101,007,1,2\n+1 555 0102,1.50,3,4\n+1 555 0103,007,5,7"),
        "007/1.50/007 None"
    );
    assert_eq!(names("x,y,notes\n1,2,key under mat\n3,4,dog\n5,7,ring twice"), " None");
    assert_eq!(names("0171-555-0101,A,1,2\n0171-555-0102,B,3,4\n0171-555-0103,A,5,7"), "A/B/A None");
    assert_eq!(names("from,to,Time (min)\nA,B,3\nB,C,4\nA,C,5"), "A/B/C Some(\"min\")");
    assert_eq!(names(r#"{"M\u00fcnster": [1, 2], "b": [3, 4], "c": [5, 7]}"#), "Münster/b/c None");
    assert_eq!(
        names("<gpx><wpt lat='1' lon='2'><name>A &amp; <![CDATA[<B>]]></name></wpt></gpx>"),
        "A & <B> Some(\"km\")"
    );
}

#[test]
fn what_is_unclear_is_asked_and_each_answer_works() {
    let questions = [
        ("0,1\n4,5\n6,2\n3,8", "could be a city, or a header"),
        ("0,1,2\n1,4,5\n2,6,2\n3,3,8\n4,9,9", "or a header"),
        ("x,y\n17,0,0\n3,3,0\n25,6,4", "one heading fewer"),
        ("name,lat,lon\nAsh,,\nB,1,2\nC,3,4\nD,5,6", "line 2: the coordinates of \"Ash\" are missing"),
        ("name,a,b\nAsh,NA,NA\nB,1,2\nC,3,4\nD,5,6", "line 2"),
        ("id,x,y\n1,,\n2,1,2\n3,3,4\n4,5,6", "line 2"),
        (&format!("{KITE}\nOld Oak,,"), "line 7"),
        ("A 1 2\nB 3 4\nC 5 7\nOld Oak", "line 4"),
        ("[{'x': 1, 'y': 2}, {'x': 3}, {'x': 5, 'y': 2}, {'x': 7, 'y': 7}]", "entry 2"),
        ("from_lat,from_lon,to_lat,to_lon\n1,2,3,4\n5,6,7,8\n9,8,7,6", "several pairs"),
        ("A,48°,11°\nB,52°,13°\nC,50°,8°", "which is the latitude"),
        ("stop_lat,stop_lg\n48.5,11\n52,13\n50,8", "but not the other"),
        ("0 1\n1 2\n2 3\n3 4\n4 0\n0 2", "edges of a graph"),
        ("0 1 15\n1 2 16\n2 3 17\n3 4 12\n4 0 11", "several ways"),
        ("0,3,7,9\n3,0,5,8\n7,,0,6\n9,8,6,0", "the way back is given"),
        (r#"{"durations":[[0,1,2],[1,0,3],[2,3,0]],"distances":[[0,4,5],[4,0,6],[5,6,0]]}"#, "several tables"),
    ];
    for (text, cause) in questions {
        let Err(error) = problem_with(text, &[]) else { panic!("no question about {text}") };
        assert!(error.to_string().contains(cause) && !error.choices.is_empty(), "{text}: {error}");
        for hint in error.choices {
            assert!(problem_with(text, std::slice::from_ref(&hint)).is_ok(), "{text}: {hint}");
        }
    }
    let with_header = |is_header| problem_with(questions[0].0, &[Hint::Header(is_header)]).unwrap().problem.nodes();
    assert_eq!([with_header(true), with_header(false)], [3, 4]);
}

#[test]
fn what_is_incomplete_or_contradictory_is_refused() {
    let cases = [
        ("    x  y\n0   1  2\n1   3  4\n.. .. ..\n98  5  6\n99  7  9", "line 4: this printout leaves out"),
        ("# A tibble: 50 × 2\n  x y\n1 1 2\n2 3 4\n3 5 7\n# ℹ 47 more rows", "line 6: this printout"),
        ("[[1 2]\n [3 4]\n ...\n [5 6]]", "line 3: this printout"),
        ("[[1, 2], [3, 4],\n [5, 6", "line 2: the file is cut off"),
        ("name,x,y\nA,1,2\n\"B,3,4\nC,5,6\nD,7,9", "line 3: a quotation mark"),
        ("  from to km\n0 A B 3\n1 A Old C 4\n2 B D 5\n3 D A 7", "the names have spaces"),
        ("lat,lon\n1°70′N,2°E\n3°N,4°E\n5°N,6°E", "line 2"),
        ("A,1.5N,2.5E\nB,3.5E,4.5N\nC,5.5N,6.5E", "line 2"),
        ("lat,NS,lon,EW\n1,N,2,O\n3,N,4,O\n5,N,6,W", "line 2: the hemisphere is \"O\""),
        ("0,3 km,7 km\n3 km,0,5 min\n7 km,5 min,0", "one kind of unit"),
        (r#"{"code":"Ok","durations":[[1,2,3],[4,5,6]]}"#, "not its destinations"),
        (
            "<kml><Placemark><name>A</name>\n<Point><coordinates>1,x</coordinates></Point></Placemark></kml>",
            "line 2: \"x\"",
        ),
        (
            r#"{"code":"NoSegment","message":"Could not find a matching segment"}"#,
            "\"Could not find a matching segment\"",
        ),
        (r#"[{"error":{"code":403,"message":"Billing is off","status":"PERMISSION_DENIED"}}]"#, "Billing is off"),
        (r#"{"rows":[],"status":"REQUEST_DENIED","error_message":"The key is invalid"}"#, "The key is invalid"),
        (r#"{"vehicles":[{"id":1}],"jobs":[{"location":[1,2]},{"location":[3,4]},{"location":[5,7]}]}"#, "VROOM"),
        ("M48\nMETRIC\n%\nX1.0Y2.0\nX3.0Y4.0\nX5.0Y7.0", "Excellon"),
        ("<svg><circle cx='1' cy='2'/></svg>", "SVG drawing"),
        ("param d: 1 2 3 :=\n1 0 4 5\n2 4 0 6\n3 5 7 0;", "AMPL"),
        ("structure(c(0, 4, 5, 4, 0, 6, 5, 7, 0), dim = c(3L, 3L))", "write.csv"),
        ("PAR1", "Parquet"),
        ("0,0:30,1:02:10\n0:30,0,0:45\n1:02:10,0:45,0", "one kind of unit"),
        ("c Problem:\ns bas 3 3 f f 3\nj 1 b 1 0", "no names of variables"),
    ];
    for (text, cause) in cases {
        let Err(error) = problem_with(text, &[]) else { panic!("{text} was read") };
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn points_from_modelling_tools_meet_the_cities_by_name() {
    let kite = problem_with(KITE, &[]).unwrap().problem;
    let (names, edges) = (["Ash", "Old Birch", "Cedar", "Elm", "Fir"], [(2, 4), (0, 2), (1, 4), (1, 3), (0, 3)]);
    let formats = [
        ("", "x[U,V] 1\n", ""),
        ("", "x_('U',_'V') = 1.0\n", ""),
        ("", "x[U,V].val = 1\n", ""),
        ("[", "<gurobi.Var x[U,V] (value 1.0)>, ", "]"),
        ("{", "('U', 'V'): 1.0, ", "}"),
        ("{", "\"x[U,V]\": 1, ", "\"t\": 4}"),
        ("Optimal - objective 5\n", "7 x(U,V) 1 10\n", ""),
        ("variable,value,reduced cost\n", "\"x(U,V)\",1,0\n", ""),
        ("Variables:\n  x : Size=5, Index=E\n Key : Lower : Value : Upper\n", " ('U', 'V') : 0 : 1.0 : 1\n", ""),
        ("Problem:\nSolution:\n- Gap: 0\n  Variable:\n", "    x[U,V]:\n      Value: 1\n", "  Constraint: No values"),
        ("{\"Solution\": [{}, {\"Variable\": {", "\"x[U,V]\": {\"Value\": 1},", "}}]}"),
        ("from,to,value\n", "U,V,1\n", ""),
    ];
    let wanted = Content::Point(domino_separator::Point::new(5, edges.map(|(u, v)| (u, v, 1.0))).unwrap());
    for (start, each, end) in formats {
        for labels in [names, ["1", "2", "3", "4", "5"]] {
            let edge = |(u, v): (usize, usize)| {
                each.replacen('U', labels[u], 1).replace("V'", "@'").replace(",V", ",@").replace('@', labels[v])
            };
            let text = [start, &edges.map(edge).concat(), end].concat();
            let document = read_for(&kite, "file", text.as_bytes(), &[Hint::Expect(FileKind::Point)]);
            assert_eq!(document.map(|document| document.content).as_ref(), Ok(&wanted), "{text}");
            assert_eq!(
                read("file", text.as_bytes(), &[]).map(|document| document.awaits_names),
                Ok(labels == names),
                "{text}"
            );
        }
    }
}

#[test]
fn tours_by_names_lists_and_arrows() {
    let kite = problem_with(KITE, &[]).unwrap().problem;
    let tour = |problem: &Problem, text: &str| {
        let hints = text.starts_with("x,y").then_some(Hint::Expect(FileKind::Tour));
        read_for(problem, "file", text.as_bytes(), hints.as_slice()).map(|document| document.content)
    };
    let wanted = Content::Tour(vec![0, 2, 1, 4, 3]);
    for text in [
        "Ash\nCedar\nOld Birch\nFir\nElm",
        "Our route\n1. ash\n2. cedar\n3. old birch\n4. fir\n5. elm\n6. ash",
        "Ash, Cedar, Old Birch, Fir, Elm",
        "Best: Ash → Cedar → Old Birch →\nFir → Elm → Ash",
        "['Ash', 'Cedar', 'Old Birch', 'Fir', 'Elm']",
        "tour = [0, 2, 1, 4, 3, 0]",
        "1-3-2-5-4-1",
        "Best tour: 0 - 2 - 1 - 4 - 3\nLength 31",
        "x,y\n0,0\n6,4\n3,0\n0,4\n3,8",
        "array([0, 2, 1,\n 4, 3])",
        "[1] 1 3 2\n[4] 5 4",
        "Objective: 22 miles\nRoute for vehicle 0:\n 0 Load(0) -> 2 Load(1) -> 1 -> 4 -> 3 -> 0\nRoute distance: 22miles",
    ] {
        assert_eq!(tour(&kite, text).as_ref(), Ok(&wanted), "{text}");
    }
    let own_ids = problem_with("id,x,y\n10,0,0\n25,3,0\n30,6,4\n47,3,8\n50,0,4", &[]).unwrap().problem;
    assert_eq!(tour(&own_ids, "10 30 25 50 47"), Ok(wanted));
    for (text, cause) in [
        ("Ash\nCedar\nOak\nFir\nElm", "line 3: the instance has no city \"Oak\""),
        ("Ash\nCedar\nFir\nElm", "leaves out \"Old Birch\""),
        ("Ash\nCedar\nFir\nCedar\nElm", "line 4: the tour visits \"Cedar\" twice"),
    ] {
        assert!(tour(&kite, text).unwrap_err().to_string().contains(cause), "{text}");
    }
}

#[test]
fn lkh_rounds_down_or_not_at_all() {
    for (rule, distance) in [("EXACT_2D", 2.5), ("FLOOR_2D", 2.0)] {
        let text = format!("EDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n1 0 0\n2 1.5 2\n3 30 40");
        assert_eq!(problem_with(&text, &[]).unwrap().problem.distance(0, 1), distance);
    }
}
