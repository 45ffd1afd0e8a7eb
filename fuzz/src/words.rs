//! Changing bytes nearly always breaks a grammar's syntax. Changing whole words reaches the stages after the reader.

/// For `fuzz_mutator!`. It deletes, inserts or replaces a word; the new one is from the text or from `vocabulary`.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32, vocabulary: &str) -> usize {
    let mut state = u64::from(seed);
    let mut below = |count: usize| {
        // Knuth's MMIX generator.
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % count
    };
    if size == 0 || below(3) == 0 {
        return libfuzzer_sys::fuzzer_mutate(data, size, max_size);
    }
    let mut words: Vec<&[u8]> = data[..size].split_inclusive(u8::is_ascii_whitespace).collect();
    let known: Vec<&[u8]> = vocabulary.split_inclusive(' ').map(str::as_bytes).collect();
    let source = if below(2) == 0 { &known } else { &words };
    let (word, place) = (source[below(source.len())], below(words.len()));
    match below(3) {
        0 => _ = words.remove(place),
        1 => words.insert(place, word),
        _ => words[place] = word,
    }
    let text = words.concat();
    let size = text.len().min(max_size);
    data[..size].copy_from_slice(&text[..size]);
    size
}
