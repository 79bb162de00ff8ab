// Groups made-up words by their sorted letters.
fn word(n) {
    let text = "";
    for place in 0..6 {
        text += "etaoinshr"[n % 9];
        n /= 9;
    }
    text
}

let groups = #{};
for n in 0..80000 {
    let text = word(n * 13);
    let letters = text.to_chars();
    letters.sort();
    let key = letters.reduce(|key, letter| key + letter, "");
    if key in groups {
        groups[key].push(text);
    } else {
        groups[key] = [text];
    }
}
print(`${groups.len()} ${groups.values().filter(|group| group.len() > 50).len()}`);
