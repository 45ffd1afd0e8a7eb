-- Prints the CPU seconds that `load` takes on each file named on standard input, with the collector stopped.
for path in io.lines() do
  local file = assert(io.open(path, "rb"))
  -- Unlike `loadfile`, `load` does not drop a byte-order mark or a first line that starts with `#`.
  local code = file:read("a"):gsub("^\239\187\191", ""):gsub("^#[^\n]*", "")
  file:close()
  collectgarbage("stop")
  local start = os.clock()
  local chunk, problem = load(code, path, "t")
  print(os.clock() - start)
  assert(chunk, problem)
  chunk = nil
  collectgarbage()
end
