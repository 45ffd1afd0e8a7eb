//! Keeps the manual true: its Rust examples run as doctests, and the errors that it quotes are the compiler's.

macro_rules! pages {
    ($($name:ident = $path:literal,)*) => {
        $(
            #[cfg(doctest)]
            #[doc = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../", $path))]
            mod $name {}
        )*

        /// The path and the text of each page.
        #[cfg(test)]
        const PAGES: &[(&str, &str)] = &[$(($path, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../", $path))),)*];
    };
}

include!(concat!(env!("OUT_DIR"), "/pages.rs"));

#[cfg(test)]
mod tests {
    use super::PAGES;
    use std::fs;
    use std::path::{Path, PathBuf};

    fn root() -> &'static Path {
        Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
    }

    fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
        let paths = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
        paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
    }

    /// The parts of a page: prose at even positions, and code blocks at odd ones.
    fn parts(page: &str) -> impl Iterator<Item = &str> {
        page.split("\n```")
    }

    #[test]
    fn no_page_is_left_out() {
        for file in files("docs", "md").into_iter().chain([root().join("README.md")]) {
            assert!(PAGES.iter().any(|(path, _)| root().join(path) == file), "{} is not checked", file.display());
        }
    }

    #[test]
    fn the_readme_says_why_the_macro_has_no_angle_brackets() {
        assert!(PAGES.iter().any(|&(path, page)| path == "README.md" && page.contains("`grammar!<")));
    }

    /// The lines of messages, without the snippets and their file names.
    fn messages(output: &str) -> Vec<&str> {
        let is_snippet = |line: &str| {
            let rest = line.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
            let is_margin = rest.starts_with('|') && line.len() - rest.len() <= 4;
            is_margin || rest.starts_with("-->")
        };
        output.lines().filter(|line| !is_snippet(line)).map(str::trim).filter(|line| !line.is_empty()).collect()
    }

    #[test]
    fn each_quoted_error_is_in_a_snapshot() {
        let snapshots: Vec<_> =
            files("ui-tests/cases", "stderr").iter().map(|path| fs::read_to_string(path).unwrap()).collect();
        let mut quotes = 0;
        for (path, page) in PAGES {
            let blocks = parts(page).skip(1).step_by(2).filter_map(|block| Some(block.split_once('\n')?.1));
            for block in blocks.filter(|block| block.starts_with("error")) {
                // A line with only `…` stands for what the page leaves out.
                let lines = messages(block);
                let is_in = |snapshot: &String| {
                    let whole = messages(snapshot);
                    let mut runs = lines.split(|&line| line == "…").filter(|run| !run.is_empty());
                    runs.all(|run| whole.windows(run.len()).any(|window| window == run))
                };
                assert!(snapshots.iter().any(is_in), "{path} quotes an error that no snapshot has:\n{block}");
                quotes += 1;
            }
        }
        assert!(quotes > 0);
    }

    fn has_heading(page: &str, anchor: &str) -> bool {
        let headings = parts(page).step_by(2).flat_map(str::lines).filter(|line| line.starts_with('#'));
        headings.map(|heading| heading.trim_start_matches(['#', ' ']).to_lowercase()).any(|heading| {
            heading.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "").replace(' ', "-") == anchor
        })
    }

    #[test]
    fn each_link_leads_somewhere() {
        let mut broken = Vec::new();
        for (path, page) in PAGES {
            let links = parts(page).step_by(2).flat_map(|prose| prose.split("](").skip(1));
            for link in links.filter_map(|rest| Some(rest.split_once(')')?.0)).filter(|link| !link.contains("://")) {
                let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
                let here = root().join(path);
                let target = if file.is_empty() { here } else { here.with_file_name(file) };
                if !target.exists() || !(anchor.is_empty() || has_heading(&fs::read_to_string(target).unwrap(), anchor))
                {
                    broken.push((path, link));
                }
            }
        }
        assert_eq!(broken, []);
    }
}
