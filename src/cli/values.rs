//! Reads the sizes that flags take.

pub fn size(text: &str) -> Result<(usize, usize), &'static str> {
    let size = text
        .split_once(['x', 'X', '×'])
        .and_then(|(cols, rows)| cols.parse().ok().zip(rows.parse().ok()));
    let fits =
        |(cols, rows): &(usize, usize)| (10..=1_000).contains(cols) && (5..=500).contains(rows);
    size.filter(fits).ok_or("give columns and rows, from 10x5 to 1000x500")
}

pub fn across(text: &str) -> Result<f64, &'static str> {
    let text = text.to_lowercase().replace(',', ".").replace(' ', "");
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = [("m", 1.0), ("km", 1_000.0)].into_iter().find(|(name, _)| *name == unit);
    let metres = number.parse::<f64>().ok().zip(unit).map(|(number, (_, metres))| number * metres);
    metres
        .filter(|metres| (20.0..=4e7).contains(metres))
        .ok_or("give a width with its unit, from 20m to 40000km")
}
