//! SQLite, Lua, zlib and the system's headers, as `gcc -E` leaves them.

use crate::grammar::c::External;
use crate::{gcc, parse_every_way};
use std::path::PathBuf;

/// The path and text of each file.
fn read(package: &str) -> Vec<(String, String)> {
    let root = std::env::var_os("SENTENTIAL_REAL_INPUTS").expect("SENTENTIAL_REAL_INPUTS names a folder");
    let folder = PathBuf::from(root).join("c").join(package);
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    paths.sort();
    paths.iter().map(|path| (path.display().to_string(), std::fs::read_to_string(path).unwrap())).collect()
}

fn count_definitions(name: &str, source: &str) -> usize {
    let count = parse_every_way(name, source).iter().filter(|it| matches!(it, External::Function(_))).count();
    assert_eq!(count, gcc::count_definitions(source), "{name}");
    count
}

#[test]
#[ignore = "needs the corpus and GCC"]
fn real_programs_have_the_definitions_that_gcc_finds() {
    for package in ["sqlite3", "lua5.4", "zlib"] {
        let files = read(package);
        let count: usize = files.iter().map(|(name, source)| count_definitions(name, source)).sum();
        println!("{package}: {} files, {count} definitions", files.len());
        assert!(count > 100);
    }
}

#[test]
#[ignore = "needs GCC"]
fn the_headers_of_the_system_parse() {
    let headers = "assert complex ctype errno fenv float inttypes limits locale math setjmp signal stdalign stdarg \
        stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype aio \
        argp arpa/inet dirent dlfcn fcntl glob link netdb obstack poll pthread regex spawn sys/epoll sys/mman \
        sys/select sys/socket sys/stat sys/wait termios ucontext unistd";
    let mut source = String::from_iter(headers.split(' ').map(|header| format!("#include <{header}.h>\n")));
    source += "struct s { atomic_int n[2]; };
        double f(struct s *s, fd_set *set, ...) {
            va_list list; va_start(list, set); FD_ZERO(set); FD_SET(1, set);
            assert(isalpha(toupper(atomic_load(s->n))) + offsetof(struct s, n[1]));
            return va_arg(list, double) + sqrt(I) + isnan(HUGE_VAL) + DBL_MAX;
        }";
    for flags in [&["-std=c17"][..], &["-D_GNU_SOURCE", "-D_FORTIFY_SOURCE=2", "-O2", "-C"]] {
        assert!(count_definitions("the headers", &gcc::preprocess(flags, &source)) > 0);
    }
}
