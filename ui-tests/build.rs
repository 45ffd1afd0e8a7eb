//! Lists the pages of the manual for `manual.rs`, so that a new one is checked from the start.

use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=../docs");
    let names = fs::read_dir("../docs").unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let page = |name: String| Some(format!("{} = \"docs/{name}\",", name.strip_suffix(".md")?.replace('-', "_")));
    let mut pages: Vec<_> = names.filter_map(page).collect();
    pages.sort();
    let call = format!("pages! {{ readme = \"README.md\", {} }}", pages.concat());
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("pages.rs"), call).unwrap();
}
