// Keeps scores in a map, and ranks the players after each round.
let scores = #{};
let checksum = 0;
for round in 0..400 {
    for game in 0..200 {
        let name = "player" + (round * 31 + game * 17) % 300;
        scores[name] = (scores[name] ?? 0) + (round + game) % 10;
    }
    let rows = scores.keys().map(|name| #{ name: name, score: scores[name] });
    rows.sort(|a, b| if a.score != b.score {
        b.score - a.score
    } else if a.name < b.name {
        -1
    } else {
        1
    });
    for (row, rank) in rows.extract(0, 10) {
        checksum += row.score * rank + row.name.len();
    }
}
print(checksum);
