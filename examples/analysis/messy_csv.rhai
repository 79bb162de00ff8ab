#!/usr/bin/env rhaikit
// Reads a CSV file as a German spreadsheet saves it, with no options, and sums it up.
// Each guess is a warning on stderr that names the option which would settle it.
// usage: rhaikit messy_csv.rhai [FILE]

// A title, semicolons, decimal commas, dotted dates, a blank row, a gap and a footnote.
const EXPORT = `Bestellungen, 1. Quartal 2025;;;;
;;;;
Datum;Filiale;PLZ;Menge;Umsatz
07.01.2025;Köln;50667;1.200;4.310,50 €
21.01.2025;Dresden;01067;85;312,00 €
;;;;
04.02.2025;Köln;50667;940;3.377,25 €
18.02.2025;München;80331;n/a;1.045,90 €
11.03.2025;Dresden;01067;2.050;7.120,00 €
25.03.2025;München;80331;310;1.188,10 €
;;;;
Quelle: Warenwirtschaft;;;;
`;

if !args().is_empty() {
    let any_table = read_table(args()[0]);
    print(any_table);
    print(any_table.describe());
    exit();
}

let orders = parse_csv(EXPORT);
print(orders);
print("\ndetected: " + orders.dialect + "\n");

let by_branch = orders
    .group_by("Filiale")
    .agg([
        ["orders", col("Datum").count()],
        ["units", col("Menge").sum()],
        ["revenue", col("Umsatz").sum()],
    ])
    .sort_by("revenue", #{ descending: true });
print(by_branch);
print();

let by_month = orders
    .with_column("month", col("Datum").format("%Y-%m"))
    .pivot("Filiale", "month", "Umsatz", "sum");
print(by_month.to_markdown());
