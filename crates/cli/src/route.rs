//! The flags that say which route is wanted, for `solve` and `verify --optimal`.

use anyhow::Result;
use domino_formats::Problem;
use domino_tasks::find_city;

#[derive(clap::Args)]
pub struct RouteFlags {
    /// Find an open path, without the way back
    #[arg(long)]
    pub path: bool,
    /// The first city, by its name or its own number
    #[arg(long, value_name = "CITY")]
    start: Option<String>,
    /// The last city of the path
    #[arg(long, value_name = "CITY", requires = "path")]
    end: Option<String>,
}

impl RouteFlags {
    pub fn are_given(&self) -> bool {
        self.path || self.start.is_some()
    }

    /// The first city and the last.
    pub fn ends(&self, problem: &Problem) -> Result<[Option<usize>; 2]> {
        let city = |name: &Option<String>| name.as_deref().map(|name| find_city(problem, name)).transpose();
        Ok([city(&self.start)?, city(&self.end)?])
    }
}
