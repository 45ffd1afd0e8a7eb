//! Real Lua files to a tree, against PUC Lua's `load` and the `full_moon` crate. Freeing is off the clock for all.

#[path = "../../../examples/lua/grammar.rs"]
pub mod grammar;

use crate::arena::lua::lua as arena;
use crate::timing::{megabytes, timed};
use crate::{Result, files_in, read, real_inputs};
use full_moon::LuaVersion;
use sentential::Arena;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const ROUNDS: usize = 25;

pub struct File {
    path: PathBuf,
    pub code: Vec<u8>,
}

/// The seconds for each file, or `None` where it was rejected.
type Times = Vec<Option<f64>>;

pub fn run() -> Result {
    let files = corpus()?;
    for File { path, code } in &files {
        if format!("{:?}", grammar::lua::block::parse(code))
            != format!("{:?}", arena::block::parse(code, &Arena::new()))
        {
            return Err(format!("{}: the tree in the arena differs", path.display()).into());
        }
    }
    let mut least = [(); 4].map(|()| vec![None; files.len()]);
    for _ in 0..ROUNDS {
        for (least, times) in
            least.iter_mut().zip([sentential(&files)?, in_arena(&files), puc_lua(&files)?, full_moon(&files)])
        {
            for (least, time) in least.iter_mut().zip(times) {
                *least = time.map(|time| time.min(least.unwrap_or(time)));
            }
        }
    }
    println!("| Peer | Files that it takes | MB | Sentential, MB/s | Peer, MB/s | Ratio |\n|---|--:|--:|--:|--:|--:|");
    let [boxed, in_arena, puc, full_moon] = &least;
    let rows = [
        ("`load()` of PUC Lua 5.4", boxed, puc),
        ("the same, against `#[arena]`", in_arena, puc),
        ("`full_moon`", boxed, full_moon),
    ];
    for (name, own, times) in rows {
        let taken = Vec::from_iter((0..files.len()).filter(|&file| times[file].is_some()));
        let size = megabytes(taken.iter().map(|&file| files[file].code.len()).sum());
        let speed = |times: &Times| size / taken.iter().filter_map(|&file| times[file]).sum::<f64>();
        let (ours, theirs) = (speed(own), speed(times));
        println!("| {name} | {} | {size:.1} | {ours:.0} | {theirs:.1} | {:.2}× |", taken.len(), ours / theirs);
    }
    Ok(())
}

pub fn corpus() -> Result<Vec<File>> {
    let file = |path: PathBuf| Ok(File { code: grammar::code(&read(&path)?).to_vec(), path });
    let files = files_in(real_inputs("lua")?, &[])?.into_iter().map(file).collect::<Result<Vec<_>>>()?;
    if files.is_empty() { Err("the folder of Lua files is empty".into()) } else { Ok(files) }
}

fn sentential(files: &[File]) -> Result<Times> {
    let time = |File { path, code }: &File| {
        // The peers read a fresh copy too, so all find the text in the cache.
        let code = code.clone();
        match timed(|| grammar::lua::block::parse(&code)) {
            (seconds, Ok(_)) => Ok(Some(seconds)),
            (_, Err(error)) => Err(error.render(path.display(), &code[..]).into()),
        }
    };
    files.iter().map(time).collect()
}

fn in_arena(files: &[File]) -> Times {
    let time = |file: &File| {
        let (code, arena) = (file.code.clone(), Arena::new());
        let (seconds, block) = timed(|| arena::block::parse(&code, &arena));
        block.is_ok().then_some(seconds)
    };
    files.iter().map(time).collect()
}

fn full_moon(files: &[File]) -> Times {
    let time = |file: &File| {
        let code = String::from_utf8(file.code.clone()).ok()?;
        let (seconds, tree) = timed(|| full_moon::parse_fallible(&code, LuaVersion::lua54()));
        tree.errors().is_empty().then_some(seconds)
    };
    files.iter().map(time).collect()
}

fn puc_lua(files: &[File]) -> Result<Times> {
    let program = std::env::var("LUA").unwrap_or_else(|_| "lua5.4".into());
    let mut command = Command::new(&program);
    command.arg(concat!("-e", include_str!("load.lua"))).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().map_err(|error| format!("cannot run {program} (LUA names another): {error}"))?;
    let mut input = child.stdin.take().expect("it is piped");
    let output = std::thread::scope(|scope| {
        scope.spawn(move || files.iter().try_for_each(|file| writeln!(input, "{}", file.path.display())));
        child.wait_with_output()
    })?;
    if !output.status.success() {
        return Err(format!("{program} failed: {}", output.status).into());
    }
    str::from_utf8(&output.stdout)?.lines().map(|line| Ok(Some(line.parse()?))).collect()
}
