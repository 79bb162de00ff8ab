// Builds a trie of nested maps by recursion, and counts the words under prefixes.
fn add(word, at) {
    this.count += 1;
    if at == word.len() { return; }
    let letter = word[at].to_string();
    if letter !in this.next {
        this.next[letter] = #{ count: 0, next: #{} };
    }
    this.next[letter].add(word, at + 1);
}

fn under(node, prefix) {
    for letter in prefix {
        node = node.next[`${letter}`];
        if node == () { return 0; }
    }
    node.count
}

let root = #{ count: 0, next: #{} };
let found = 0;
for n in 0..80000 {
    let word = (n * 7919 % 30011).to_octal();
    root.add(word, 0);
    found += under(root, word.sub_string(0, 3));
}
print(found);
